//! Nullable, FIRST, FOLLOW and guide sets, for one symbol of look-ahead.
//!
//! Each is a least fixed point, found in rounds over the productions as it is on paper.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;

use super::grammar::{Grammar, Nonterminal, Production, Symbol, Terminal};

/// A set of one grammar's terminals, which may include [`Terminal::END`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TerminalSet(FixedBitSet);

impl TerminalSet {
    pub(crate) fn empty(grammar: &Grammar) -> TerminalSet {
        TerminalSet(FixedBitSet::with_capacity(grammar.lookahead_count()))
    }

    pub(crate) fn insert(&mut self, terminal: Terminal) {
        self.0.insert(terminal.index());
    }

    pub(crate) fn remove(&mut self, terminal: Terminal) {
        self.0.remove(terminal.index());
    }

    pub(crate) fn common(&self, other: &TerminalSet) -> TerminalSet {
        TerminalSet(&self.0 & &other.0)
    }

    /// How many machine words it takes.
    pub(crate) fn words(&self) -> usize {
        self.0.as_slice().len()
    }

    /// Adds all of `other`, and says whether the set grew.
    pub(crate) fn absorb(&mut self, other: &TerminalSet) -> bool {
        let grows = !other.0.is_subset(&self.0);
        self.0.union_with(&other.0);
        grows
    }

    /// Whether `terminal` is in the set.
    pub fn contains(&self, terminal: Terminal) -> bool {
        self.0.contains(terminal.index())
    }

    /// The members in the grammar's order, with the end marker last.
    pub fn iter(&self) -> impl Iterator<Item = Terminal> {
        let letters = self.0.ones().filter(|&index| index > 0).map(Terminal::new);
        letters.chain(self.contains(Terminal::END).then_some(Terminal::END))
    }
}

/// The sets that predictive and SLR parsers are built from.
///
/// ```
/// use letc::formal::{Grammar, Ll1Table, Sets};
///
/// let grammar: Grammar = "S -> A b \n A -> a | ε".parse()?;
/// let (sets, a) = (Sets::of(&grammar), grammar.nonterminal("A").unwrap());
/// assert!(sets.is_nullable(a));
/// assert_eq!(sets.follow(a).iter().map(|t| grammar.name(t)).collect::<Vec<_>>(), ["b"]);
/// assert_eq!(Ll1Table::of(&grammar, &sets).conflicts().count(), 0);
/// # Ok::<(), letc::formal::Remark>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sets {
    nullable: Vec<bool>,
    first: Vec<TerminalSet>,
    follow: Vec<TerminalSet>,
    empty: TerminalSet,
}

impl Sets {
    /// Computes the sets of `grammar`.
    pub fn of(grammar: &Grammar) -> Sets {
        let (count, empty) = (grammar.nonterminals().len(), TerminalSet::empty(grammar));
        let mut sets = Sets {
            nullable: nullable(grammar),
            first: vec![empty.clone(); count],
            follow: vec![empty.clone(); count],
            empty,
        };
        while sets.grow_first(grammar) {}
        sets.follow[grammar.start().index()].insert(Terminal::END);
        let reachable = reachable(grammar);
        while sets.grow_follow(grammar, &reachable) {}
        sets
    }

    /// FIRST(A) ⊇ FIRST(α) for each A → α. Rules are mostly written from the top down, so a round
    /// that goes from the last to the first carries most of the way.
    fn grow_first(&mut self, grammar: &Grammar) -> bool {
        let mut grew = false;
        let productions: Vec<_> = grammar.productions().collect();
        for (_, Production { head, body }) in productions.into_iter().rev() {
            let first = self.first_of(body);
            grew |= self.first[head.index()].absorb(&first);
        }
        grew
    }

    /// For each A → α B β: FOLLOW(B) ⊇ FIRST(β), and ⊇ FOLLOW(A) if β is nullable.
    fn grow_follow(&mut self, grammar: &Grammar, reachable: &[bool]) -> bool {
        let mut grew = false;
        for (_, rule) in grammar.productions().filter(|(_, rule)| reachable[rule.head.index()]) {
            let mut after = self.follow(rule.head).clone();
            for &symbol in rule.body.iter().rev() {
                if let Symbol::Nonterminal(b) = symbol {
                    grew |= self.follow[b.index()].absorb(&after);
                }
                if !self.is_nullable(symbol) {
                    after.0.clear();
                }
                self.add_first(symbol, &mut after);
            }
        }
        grew
    }

    fn add_first(&self, symbol: Symbol, set: &mut TerminalSet) {
        match symbol {
            Symbol::Terminal(terminal) => set.insert(terminal),
            Symbol::Nonterminal(a) => set.0.union_with(&self.first(a).0),
        }
    }

    /// Whether `symbol` derives the empty word.
    pub fn is_nullable(&self, symbol: impl Into<Symbol>) -> bool {
        symbol.into().nonterminal().is_some_and(|a| self.nullable[a.index()])
    }

    /// Whether a string of symbols derives the empty word.
    pub fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.is_nullable(symbol))
    }

    /// FIRST(A): the terminals that can start what A derives. For ε, see [`Sets::is_nullable`].
    pub fn first(&self, a: Nonterminal) -> &TerminalSet {
        &self.first[a.index()]
    }

    /// FIRST of a string of symbols.
    pub fn first_of(&self, symbols: &[Symbol]) -> TerminalSet {
        let mut set = self.empty.clone();
        for &symbol in symbols {
            self.add_first(symbol, &mut set);
            if !self.is_nullable(symbol) {
                break;
            }
        }
        set
    }

    /// FOLLOW(A): the terminals that can come right after A in a sentential form.
    pub fn follow(&self, a: Nonterminal) -> &TerminalSet {
        &self.follow[a.index()]
    }

    /// The look-aheads on which a predictive parser chooses `production`.
    pub fn guide(&self, production: &Production) -> TerminalSet {
        let mut set = self.first_of(&production.body);
        if self.all_nullable(&production.body) {
            set.absorb(self.follow(production.head));
        }
        set
    }
}

/// For each nonterminal, whether it derives the empty word.
pub(crate) fn nullable(grammar: &Grammar) -> Vec<bool> {
    let shortest = super::shortest::Shortest::of(grammar);
    grammar.nonterminals().map(|a| shortest.length(a) == Some(0)).collect()
}

/// For each nonterminal, whether it appears in some sentential form.
pub(crate) fn reachable(grammar: &Grammar) -> Vec<bool> {
    let mentioned = |a: Nonterminal| {
        grammar
            .alternatives(a)
            .iter()
            .flat_map(|&p| &grammar.production(p).body)
            .filter_map(|symbol| symbol.nonterminal())
            .collect()
    };
    let reached = reachable_from(grammar.start(), mentioned);
    grammar.nonterminals().map(|a| reached.contains(&a)).collect()
}

/// The nonterminals that can be reached from one, itself first.
pub(crate) fn reachable_from(
    start: Nonterminal,
    successors: impl Fn(Nonterminal) -> Vec<Nonterminal>,
) -> IndexSet<Nonterminal> {
    let mut seen = IndexSet::from([start]);
    for index in 0.. {
        let Some(&a) = seen.get_index(index) else { break };
        seen.extend(successors(a));
    }
    seen
}
