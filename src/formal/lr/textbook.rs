//! An LR table as textbooks print it: the parser accepts on the end marker, and no state follows that.

use super::automaton::{FIRST_STATE, remove_unreachable};
use super::table::LrTable;
use crate::formal::ending::Ending;
use crate::formal::grammar::{Grammar, Terminal};

impl LrTable {
    /// The other states keep their order.
    pub(crate) fn end_with(&mut self, ending: Ending, grammar: &Grammar) {
        if ending == Ending::ShiftsEnd {
            return;
        }
        self.ending = ending;
        let last = ending.last_symbol();
        for number in 0..self.states.len() {
            let Some(target) = self.states[number].goto(last) else { continue };
            if ending.own_marker().is_some() || self.states[target].accepts() {
                let state = &mut self.states[number];
                state.transitions.retain(|transition| transition.symbol != last.into());
                state.accepts_on = Some(last);
            }
        }
        if ending.own_marker().is_some() {
            self.remove_added_production(grammar);
        }
        remove_unreachable(&mut self.states);
    }

    fn remove_added_production(&mut self, grammar: &Grammar) {
        let first = &mut self.states[FIRST_STATE];
        first.transitions.retain(|transition| transition.symbol != grammar.start().into());
        for reduction in self.states.iter_mut().flat_map(|state| &mut state.reductions) {
            reduction.lookaheads.remove(Terminal::END);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::LrMethod;
    use crate::formal::testing::{budget, grammar};

    #[test]
    fn an_own_marker_saves_the_added_production() {
        let states = |text| {
            let grammar = grammar(text);
            let mut table = LrTable::of(&grammar, LrMethod::Slr, &budget()).unwrap();
            table.end_with(Ending::as_in_textbooks(&grammar), &grammar);
            table.state_count()
        };
        assert_eq!(states("E -> E + T | T; T -> T * F | F; F -> ( E ) | id"), 12);
        assert_eq!(states("Z -> E $; E -> E + T | T; T -> T * F | F; F -> ( E ) | id"), 12);
    }
}
