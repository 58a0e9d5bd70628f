//! Nullable, FIRST, FOLLOW and guide sets, for one symbol of look-ahead.
//!
//! Each is a least fixed point, found in rounds over the productions as it is on paper.

use fixedbitset::FixedBitSet;

use super::grammar::{Grammar, Nonterminal, Production, Symbol, Terminal};
use super::graph;
use super::shortest::Shortest;

/// A set of one grammar's terminals, which may include [`Terminal::END`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TerminalSet {
    bits: FixedBitSet,
}

impl TerminalSet {
    pub(crate) fn empty(grammar: &Grammar) -> TerminalSet {
        TerminalSet { bits: FixedBitSet::with_capacity(grammar.lookahead_count()) }
    }

    pub(crate) fn full(grammar: &Grammar) -> TerminalSet {
        let mut set = TerminalSet::empty(grammar);
        set.bits.insert_range(..);
        set
    }

    pub(crate) fn insert(&mut self, terminal: Terminal) {
        self.bits.insert(terminal.index());
    }

    pub(crate) fn remove(&mut self, terminal: Terminal) {
        self.bits.remove(terminal.index());
    }

    pub(crate) fn common(&self, other: &TerminalSet) -> TerminalSet {
        TerminalSet { bits: &self.bits & &other.bits }
    }

    /// How many machine words it takes.
    pub(crate) fn words(&self) -> usize {
        self.bits.as_slice().len()
    }

    /// Adds all of `other`, and says whether the set grew.
    pub(crate) fn absorb(&mut self, other: &TerminalSet) -> bool {
        let grows = !other.bits.is_subset(&self.bits);
        self.bits.union_with(&other.bits);
        grows
    }

    pub(crate) fn meets(&self, other: &TerminalSet) -> bool {
        !self.bits.is_disjoint(&other.bits)
    }

    /// Whether `terminal` is in the set.
    pub fn contains(&self, terminal: Terminal) -> bool {
        self.bits.contains(terminal.index())
    }

    /// The members in the grammar's order, with the end marker last.
    pub fn iter(&self) -> impl Iterator<Item = Terminal> {
        let letters = self.bits.ones().filter(|&index| index > 0).map(Terminal::new);
        letters.chain(self.contains(Terminal::END).then_some(Terminal::END))
    }
}

/// The sets that predictive and SLR parsers are built from.
///
/// ```
/// use letc::formal::{Grammar, Ll1Table, Sets};
///
/// let grammar: Grammar = "S -> A b \n A -> a | ε".parse()?;
/// let sets = Sets::of(&grammar);
/// let a = grammar.nonterminal("A").unwrap();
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
        let empty = TerminalSet::empty(grammar);
        let all_empty = vec![empty.clone(); grammar.nonterminals().len()];
        let mut sets = Sets {
            nullable: nullable(grammar),
            first: all_empty.clone(),
            follow: all_empty,
            empty,
        };

        let mut changed = true;
        while changed {
            changed = sets.grow_first(grammar);
        }

        sets.follow[grammar.start().index()].insert(Terminal::END);
        let reachable = reachable(grammar);
        let mut changed = true;
        while changed {
            changed = sets.grow_follow(grammar, &reachable);
        }
        sets
    }

    /// FIRST(A) ⊇ FIRST(α) for each A → α. Rules are mostly written from the top down, so a round
    /// that goes from the last to the first carries most of the way.
    fn grow_first(&mut self, grammar: &Grammar) -> bool {
        let mut grew = false;
        for Production { head, body } in grammar.rules().rev() {
            let first = self.first_of(body);
            grew |= self.first[head.index()].absorb(&first);
        }
        grew
    }

    /// For each A → α B β: FOLLOW(B) ⊇ FIRST(β), and ⊇ FOLLOW(A) if β is nullable.
    fn grow_follow(&mut self, grammar: &Grammar, reachable: &[bool]) -> bool {
        let mut grew = false;
        for rule in grammar.rules().filter(|rule| reachable[rule.head.index()]) {
            // Going from right to left, this is what can come after the current symbol.
            let mut after = self.follow(rule.head).clone();
            for &symbol in rule.body.iter().rev() {
                if let Symbol::Nonterminal(b) = symbol {
                    grew |= self.follow[b.index()].absorb(&after);
                }
                if !self.is_nullable(symbol) {
                    after.bits.clear();
                }
                self.add_first(symbol, &mut after);
            }
        }
        grew
    }

    fn add_first(&self, symbol: Symbol, set: &mut TerminalSet) {
        match symbol {
            Symbol::Terminal(terminal) => set.insert(terminal),
            Symbol::Nonterminal(a) => set.bits.union_with(&self.first(a).bits),
        }
    }

    pub(crate) fn no_terminals(&self) -> TerminalSet {
        self.empty.clone()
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
        let mut set = self.no_terminals();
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

/// For each nonterminal, whether it derives the empty word: whether its shortest word has no letter.
pub(crate) fn nullable(grammar: &Grammar) -> Vec<bool> {
    let shortest = Shortest::of(grammar);
    grammar.nonterminals().map(|a| shortest.is_nullable(a)).collect()
}

/// For each nonterminal, whether it appears in some sentential form.
pub(crate) fn reachable(grammar: &Grammar) -> Vec<bool> {
    let mut mentions = vec![Vec::new(); grammar.nonterminals().len()];
    for rule in grammar.rules() {
        mentions[rule.head.index()].extend(rule.nonterminals().map(|(_, b)| b.index()));
    }
    graph::reached_from(&mentions, [grammar.start().index()])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{grammar, names};

    #[test]
    fn the_sets_of_the_expression_grammar() {
        let grammar = grammar("E -> T R; R -> + T R | ε; T -> ( E ) | n");
        let sets = Sets::of(&grammar);
        let [e, r, t] = ["E", "R", "T"].map(|name| grammar.nonterminal(name).unwrap());
        assert!(sets.is_nullable(r) && !sets.is_nullable(e));
        assert_eq!(names(&grammar, sets.first(e).iter()), "( n");
        assert_eq!(names(&grammar, sets.follow(r).iter()), ") $");
        assert_eq!(names(&grammar, sets.follow(t).iter()), "+ ) $");
    }
}
