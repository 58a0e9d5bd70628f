//! Context-free grammars.
//!
//! Symbols and productions are numbered in the order in which they first appear, so everything
//! that is computed from a grammar comes out in the order in which its author wrote it.

use std::hash::{Hash, Hasher};

use indexmap::{Equivalent, IndexSet};

macro_rules! numbered {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            pub(crate) fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// Its position among its kind, from 0.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

numbered! {
    /// A letter of a grammar's alphabet, or [`Terminal::END`].
    Terminal
}
numbered! {
    /// A symbol that productions rewrite.
    Nonterminal
}
numbered! {
    /// The number of a production.
    ProductionId
}

impl Terminal {
    /// The end of the input, written `$`. Every grammar has it, and no word contains it.
    pub const END: Terminal = Terminal(0);
}

/// A symbol of a production's body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A letter of the alphabet.
    Terminal(Terminal),
    /// A symbol to rewrite.
    Nonterminal(Nonterminal),
}

impl Symbol {
    /// The terminal that this is, if it is one.
    pub fn terminal(self) -> Option<Terminal> {
        match self {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Nonterminal(_) => None,
        }
    }

    /// The nonterminal that this is, if it is one.
    pub fn nonterminal(self) -> Option<Nonterminal> {
        match self {
            Symbol::Terminal(_) => None,
            Symbol::Nonterminal(nonterminal) => Some(nonterminal),
        }
    }
}

impl From<Terminal> for Symbol {
    fn from(terminal: Terminal) -> Symbol {
        Symbol::Terminal(terminal)
    }
}

impl From<Nonterminal> for Symbol {
    fn from(nonterminal: Nonterminal) -> Symbol {
        Symbol::Nonterminal(nonterminal)
    }
}

/// A rule `head -> body`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Production {
    /// The left side.
    pub head: Nonterminal,
    /// The right side, empty for ε.
    pub body: Vec<Symbol>,
}

impl Production {
    /// The nonterminals of the body, each with its position.
    pub(crate) fn nonterminals(&self) -> impl Iterator<Item = (usize, Nonterminal)> {
        self.body.iter().enumerate().filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?)))
    }
}

/// A production in a grammar's list. Only in Bison's grammars may one stand there again.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Listed {
    production: Production,
    /// If it is a repetition, its own number.
    repetition: Option<ProductionId>,
}

/// With these two, a production finds its first place in the list.
impl Hash for Listed {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.production.hash(state);
        if let Some(id) = self.repetition {
            id.hash(state);
        }
    }
}

impl Equivalent<Listed> for Production {
    fn equivalent(&self, listed: &Listed) -> bool {
        listed.repetition.is_none() && *self == listed.production
    }
}

/// A context-free grammar. Its first nonterminal is its start symbol.
///
/// It is read from text in any of the workbench's notations, and prints in a form that reads back.
///
/// ```
/// let grammar: letc::formal::Grammar = "S → aSb | ε".parse()?;
/// assert_eq!(grammar.to_string(), "S -> a S b | ε\n");
/// # Ok::<(), letc::formal::Remark>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grammar {
    terminals: IndexSet<String>,
    nonterminals: IndexSet<String>,
    productions: IndexSet<Listed>,
    alternatives: Vec<Vec<ProductionId>>,
}

impl Grammar {
    /// A grammar with a start symbol and no productions.
    pub(crate) fn new(start: &str) -> Grammar {
        let mut grammar = Grammar {
            // No terminal has an empty name, so a user's own `$` stays apart from the end marker.
            terminals: IndexSet::from([String::new()]),
            nonterminals: IndexSet::new(),
            productions: IndexSet::new(),
            alternatives: Vec::new(),
        };
        grammar.add_nonterminal(start);
        grammar
    }

    pub(crate) fn add_terminal(&mut self, name: &str) -> Terminal {
        let index = match self.terminals.get_index_of(name) {
            Some(known) => known,
            None => {
                self.terminals.insert(name.to_owned());
                self.terminals.len() - 1
            }
        };
        Terminal::new(index)
    }

    pub(crate) fn add_nonterminal(&mut self, name: &str) -> Nonterminal {
        let (index, is_new) = self.nonterminals.insert_full(name.to_owned());
        if is_new {
            self.alternatives.push(Vec::new());
        }
        Nonterminal::new(index)
    }

    /// Adds a nonterminal under the first of `names` that no symbol has.
    pub(crate) fn add_fresh(&mut self, mut names: impl Iterator<Item = String>) -> Nonterminal {
        let name = names.find(|name| !self.has_symbol(name)).expect("the names never run out");
        self.add_nonterminal(&name)
    }

    /// Adds a production, unless the grammar has it already.
    pub(crate) fn add(&mut self, head: Nonterminal, body: Vec<Symbol>) -> ProductionId {
        self.add_listed(Listed { production: Production { head, body }, repetition: None })
    }

    pub(crate) fn add_even_if_known(&mut self, production: Production) -> ProductionId {
        let next = ProductionId::new(self.productions.len());
        let repetition = self.has_production(&production).then_some(next);
        self.add_listed(Listed { production, repetition })
    }

    fn add_listed(&mut self, listed: Listed) -> ProductionId {
        let head = listed.production.head;
        let (index, is_new) = self.productions.insert_full(listed);
        if is_new {
            self.alternatives[head.index()].push(ProductionId::new(index));
        }
        ProductionId::new(index)
    }

    pub(crate) fn has_symbol(&self, name: &str) -> bool {
        self.terminals.contains(name) || self.nonterminals.contains(name)
    }

    pub(crate) fn has_production(&self, production: &Production) -> bool {
        self.productions.contains(production)
    }

    /// A grammar with the same terminals and the first so many nonterminals, and no productions.
    pub(crate) fn with_symbols_only(&self, nonterminals: usize) -> Grammar {
        Grammar {
            terminals: self.terminals.clone(),
            nonterminals: self.nonterminals.iter().take(nonterminals).cloned().collect(),
            productions: IndexSet::new(),
            alternatives: vec![Vec::new(); nonterminals],
        }
    }

    pub(crate) fn without_productions(&self) -> Grammar {
        self.with_symbols_only(self.nonterminals.len())
    }

    /// A grammar with the same symbols, and some of the productions.
    pub(crate) fn filtered(&self, keeps: impl Fn(&Production) -> bool) -> Grammar {
        let mut result = self.without_productions();
        for rule in self.rules() {
            if keeps(rule) {
                result.add(rule.head, rule.body.clone());
            }
        }
        result
    }

    /// The same productions under the same numbers, with the end marker in the place of a terminal.
    pub(crate) fn with_end_for(&self, terminal: Terminal) -> Grammar {
        let replaced = |&symbol: &Symbol| {
            if symbol == terminal.into() { Terminal::END.into() } else { symbol }
        };
        let mut result = self.without_productions();
        for rule in self.rules() {
            let body = rule.body.iter().map(replaced).collect();
            result.add_even_if_known(Production { head: rule.head, body });
        }
        result
    }

    /// The productions without their numbers.
    pub(crate) fn rules(&self) -> impl DoubleEndedIterator<Item = &Production> {
        self.productions.iter().map(|listed| &listed.production)
    }

    /// The bodies of the productions that rewrite `head`.
    pub(crate) fn bodies(&self, head: Nonterminal) -> impl Iterator<Item = &[Symbol]> {
        self.alternatives(head).iter().map(|&id| self.production(id).body.as_slice())
    }

    /// The names of the terminals.
    pub(crate) fn alphabet(&self) -> impl Iterator<Item = &str> {
        self.terminals().map(|terminal| self.name(terminal))
    }

    /// The start symbol, and then the other nonterminals with productions, in the order of those.
    pub(crate) fn heads(&self) -> Vec<Nonterminal> {
        let mut heads = IndexSet::from([self.start()]);
        heads.extend(self.rules().map(|rule| rule.head));
        heads.into_iter().collect()
    }

    /// `a`, and all that it leads to, if each body leads to the nonterminal that `next` picks from it.
    pub(crate) fn closure(
        &self,
        a: Nonterminal,
        next: impl Fn(&[Symbol]) -> Option<Nonterminal>,
    ) -> IndexSet<Nonterminal> {
        let mut found = IndexSet::from([a]);
        let mut done = 0;
        while let Some(&b) = found.get_index(done) {
            found.extend(self.bodies(b).filter_map(&next));
            done += 1;
        }
        found
    }

    /// The same productions with another start symbol, grouped by head. Symbols are numbered anew, and
    /// those that no production mentions are dropped.
    pub(crate) fn starting_from(&self, start: Nonterminal) -> Grammar {
        let mut heads = self.heads();
        heads.retain(|&a| a != start && !self.alternatives(a).is_empty());
        heads.insert(0, start);

        let mut result = Grammar::new(self.name(start));
        let new_heads = Vec::from_iter(heads.iter().map(|&a| result.add_nonterminal(self.name(a))));
        for (old, new) in heads.into_iter().zip(new_heads) {
            for body in self.bodies(old) {
                let body = body.iter().map(|&symbol| result.adopt(symbol, self)).collect();
                result.add(new, body);
            }
        }
        result
    }

    /// This grammar's symbol of the same kind and name as one of another grammar.
    fn adopt(&mut self, symbol: Symbol, other: &Grammar) -> Symbol {
        match symbol {
            Symbol::Terminal(_) => self.add_terminal(other.name(symbol)).into(),
            Symbol::Nonterminal(_) => self.add_nonterminal(other.name(symbol)).into(),
        }
    }

    /// Without the symbols that no production mentions.
    pub(crate) fn compacted(&self) -> Grammar {
        self.starting_from(self.start())
    }

    /// The start symbol.
    pub fn start(&self) -> Nonterminal {
        Nonterminal::new(0)
    }

    /// The alphabet, without [`Terminal::END`].
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = Terminal> + Clone + use<> {
        (1..self.terminals.len()).map(Terminal::new)
    }

    /// The number of look-aheads: the alphabet and the end marker.
    pub(crate) fn lookahead_count(&self) -> usize {
        self.terminals.len()
    }

    /// The nonterminals, the start symbol first.
    pub fn nonterminals(&self) -> impl ExactSizeIterator<Item = Nonterminal> + Clone + use<> {
        (0..self.nonterminals.len()).map(Nonterminal::new)
    }

    /// The productions with their numbers.
    pub fn productions(&self) -> impl ExactSizeIterator<Item = (ProductionId, &Production)> {
        self.productions
            .iter()
            .enumerate()
            .map(|(i, each)| (ProductionId::new(i), &each.production))
    }

    /// The production with this number.
    pub fn production(&self, id: ProductionId) -> &Production {
        &self.productions[id.index()].production
    }

    /// The productions that rewrite `head`.
    pub fn alternatives(&self, head: Nonterminal) -> &[ProductionId] {
        &self.alternatives[head.index()]
    }

    /// The terminal of this name.
    pub fn terminal(&self, name: &str) -> Option<Terminal> {
        self.terminals.get_index_of(name).filter(|&index| index > 0).map(Terminal::new)
    }

    /// The nonterminal of this name.
    pub fn nonterminal(&self, name: &str) -> Option<Nonterminal> {
        self.nonterminals.get_index_of(name).map(Nonterminal::new)
    }

    /// The name of a symbol, without quotes.
    pub fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Terminal(Terminal::END) => "$",
            Symbol::Terminal(terminal) => &self.terminals[terminal.index()],
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal.index()],
        }
    }
}
