//! The ACTION and GOTO table. The four methods differ only in the look-aheads on which they reduce.

use super::automaton::{State, canonical_collection};
use super::closure::{ItemSet, closure};
use super::lalr;
use crate::formal::definition::ConflictCounts;
use crate::formal::ending::Ending;
use crate::formal::grammar::{Grammar, Nonterminal, ProductionId, Terminal};
use crate::formal::health;
use crate::formal::items::{Item, Items};
use crate::formal::limits::{Budget, Exceeded};
use crate::formal::sets::{Sets, TerminalSet};

/// How an LR parser decides when to reduce.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum LrMethod {
    /// Whatever comes next.
    Lr0,
    /// On what can follow the production's head anywhere.
    Slr,
    /// On what can follow it in this state of the LR(0) automaton.
    Lalr,
    /// On what can follow it in this state of the canonical LR(1) automaton.
    Lr1,
}

/// What a cell of an [`LrTable`] tells the parser to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LrAction {
    /// Take the look-ahead, and go to this state.
    Shift(usize),
    /// Replace this production's body by its head.
    Reduce(ProductionId),
    /// The word is in the language.
    Accept,
}

/// A cell of an [`LrTable`] that holds more than one action.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LrConflict {
    /// The row.
    pub state: usize,
    /// The column.
    pub lookahead: Terminal,
    /// The actions that compete.
    pub actions: Vec<LrAction>,
}

impl LrConflict {
    pub(crate) fn is_shift_reduce(&self) -> bool {
        self.actions.iter().any(|action| !matches!(action, LrAction::Reduce(_)))
    }
}

/// The item automaton of a grammar, with its actions. States are numbered from 0, which is the first.
///
/// ```
/// use letc::formal::{Budget, Grammar, LrAction, LrMethod, LrTable};
///
/// let grammar: Grammar = "E -> E + P | P \n P -> P * F | F \n F -> n".parse()?;
/// let table = |method| LrTable::of(&grammar, method, &Budget::default());
/// assert_eq!(table(LrMethod::Slr)?.state_count(), 10);
/// assert!(table(LrMethod::Slr)?.is_deterministic());
///
/// let lr0 = table(LrMethod::Lr0)?;
/// let conflict = lr0.conflicts().next().unwrap();
/// assert_eq!(Some(conflict.state), lr0.goto(0, grammar.nonterminal("P").unwrap()));
/// assert!(matches!(conflict.actions[..], [LrAction::Shift(_), LrAction::Reduce(_)]));
/// let items: Vec<_> = lr0.items(conflict.state).iter().map(|&item| grammar.spell_item(item)).collect();
/// assert_eq!(items, ["E -> P •", "P -> P • * F"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct LrTable {
    pub(crate) method: LrMethod,
    pub(crate) items: Items,
    /// Those of the grammar's useful part.
    sets: Sets,
    pub(crate) states: Vec<State>,
    /// How many conflicts precedence has settled.
    pub(crate) settled: usize,
    pub(crate) ending: Ending,
}

impl LrTable {
    /// Builds the table, conflicts and all.
    pub fn of(grammar: &Grammar, method: LrMethod, budget: &Budget) -> Result<LrTable, Exceeded> {
        let useful = health::useful_part(grammar);
        let sets = Sets::of(&useful);
        let items = Items::of(grammar, &useful);
        let mut states = canonical_collection(&items, &sets, method == LrMethod::Lr1, budget)?;
        match method {
            LrMethod::Lr0 => reduce_on(&mut states, |_| TerminalSet::full(grammar)),
            LrMethod::Slr => {
                reduce_on(&mut states, |id| sets.follow(grammar.production(id).head).clone())
            }
            LrMethod::Lalr => lalr::add_lookaheads(&mut states, &items, &sets, budget)?,
            LrMethod::Lr1 => {}
        }
        Ok(LrTable { method, items, sets, states, settled: 0, ending: Ending::ShiftsEnd })
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// The items of a state: its kernel, and then what the closure adds.
    pub fn items(&self, state: usize) -> Vec<Item> {
        self.closure(state).iter().map(|item| self.items.get(item.core)).collect()
    }

    pub(crate) fn closure(&self, state: usize) -> ItemSet {
        closure(&self.states[state].kernel, &self.items, &self.sets)
    }

    /// The actions in one cell: none for an error, several for a conflict. Reductions come last.
    pub fn actions(&self, state: usize, lookahead: Terminal) -> Vec<LrAction> {
        let mut actions = Vec::new();
        match self.states[state].goto(lookahead) {
            Some(target) if self.states[target].accepts() => actions.push(LrAction::Accept),
            Some(target) => actions.push(LrAction::Shift(target)),
            None if self.states[state].accepts_on == Some(lookahead) => {
                actions.push(LrAction::Accept)
            }
            None => {}
        }
        for reduction in &self.states[state].reductions {
            if reduction.lookaheads.contains(lookahead) {
                actions.push(LrAction::Reduce(reduction.production));
            }
        }
        actions
    }

    /// The state that follows a reduction to `head`, if that has uncovered `state`.
    pub fn goto(&self, state: usize, head: Nonterminal) -> Option<usize> {
        self.states[state].goto(head)
    }

    /// Whether it has no conflict, so that the grammar is in the method's class.
    pub fn is_deterministic(&self) -> bool {
        self.conflicts().next().is_none()
    }

    /// Whether it has a conflict that the LR(1) table has too. Merging the states of that table never makes a
    /// shift/reduce conflict.
    pub(crate) fn rules_out_lr1(&self) -> bool {
        match self.method {
            LrMethod::Lr0 | LrMethod::Slr => false,
            LrMethod::Lalr => self.conflicts().any(|conflict| conflict.is_shift_reduce()),
            LrMethod::Lr1 => !self.is_deterministic(),
        }
    }

    /// The conflicts, state by state.
    pub fn conflicts(&self) -> impl Iterator<Item = LrConflict> {
        (0..self.states.len()).flat_map(move |state| {
            self.contested(state).into_iter().map(move |lookahead| LrConflict {
                state,
                lookahead,
                actions: self.actions(state, lookahead),
            })
        })
    }

    /// As Bison counts them: a cell with a shift and three reductions has one of the first kind and two of
    /// the second.
    pub(crate) fn conflict_counts(&self) -> ConflictCounts {
        let mut counts = ConflictCounts::default();
        for conflict in self.conflicts() {
            let shifts = usize::from(conflict.is_shift_reduce());
            counts.shift_reduce += shifts;
            counts.reduce_reduce += conflict.actions.len() - shifts - 1;
        }
        counts
    }

    /// The look-aheads on which a state has more than one action.
    fn contested(&self, state: usize) -> Vec<Terminal> {
        let state = &self.states[state];
        if state.reductions.is_empty() {
            return Vec::new();
        }
        let mut taken = self.sets.no_terminals();
        let shifted =
            state.transitions.iter().filter_map(|transition| transition.symbol.terminal());
        for terminal in shifted.chain(state.accepts_on) {
            taken.insert(terminal);
        }
        let mut contested = self.sets.no_terminals();
        for reduction in &state.reductions {
            contested.absorb(&taken.common(&reduction.lookaheads));
            taken.absorb(&reduction.lookaheads);
        }
        contested.iter().collect()
    }
}

fn reduce_on(states: &mut [State], lookaheads_of: impl Fn(ProductionId) -> TerminalSet) {
    for reduction in states.iter_mut().flat_map(|state| &mut state.reductions) {
        reduction.lookaheads = lookaheads_of(reduction.production);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{budget, grammar};

    fn weakest_method(text: &str) -> Option<LrMethod> {
        let suits = |&method: &_| {
            LrTable::of(&grammar(text), method, &budget()).unwrap().is_deterministic()
        };
        [LrMethod::Lr0, LrMethod::Slr, LrMethod::Lalr, LrMethod::Lr1].into_iter().find(suits)
    }

    #[test]
    fn each_method_takes_a_grammar_that_the_one_before_does_not() {
        assert_eq!(weakest_method("S -> ( S ) | x"), Some(LrMethod::Lr0));
        assert_eq!(weakest_method("S -> x S | x"), Some(LrMethod::Slr));
        assert_eq!(weakest_method("S -> L = R | R; L -> * R | x; R -> L"), Some(LrMethod::Lalr));
        let crossed = "S -> a A d | b B d | a B e | b A e; A -> c; B -> c";
        assert_eq!(weakest_method(crossed), Some(LrMethod::Lr1));
        assert_eq!(weakest_method("S -> S + S | x"), None);
    }
}
