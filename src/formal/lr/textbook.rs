//! An LR table as textbooks print it: the parser accepts on the end marker, and no state follows that.

use super::automaton::{FIRST_STATE, remove_unreachable};
use super::table::LrTable;
use crate::formal::ending::Ending;
use crate::formal::grammar::{Grammar, ProductionId, Terminal};

impl LrTable {
    /// The other states keep their order.
    pub(crate) fn end_with(&mut self, ending: Ending, grammar: &Grammar) {
        if ending == Ending::ShiftsEnd {
            return;
        }
        self.ending = ending;
        match ending {
            Ending::OwnStart { production } => self.accept_in_place_of(production),
            _ => self.accept_in_place_of_shifting(ending.last_symbol()),
        }
        if ending.own_production().is_some() {
            let first = &mut self.states[FIRST_STATE];
            first.transitions.retain(|transition| transition.symbol != grammar.start().into());
        }
        remove_unreachable(&mut self.states);
    }

    fn accept_in_place_of(&mut self, production: ProductionId) {
        for state in &mut self.states {
            if let Some(reduction) = state.reduction_by(production) {
                state.reductions.remove(reduction);
                state.accepts_on = Some(Terminal::END);
            }
        }
    }

    fn accept_in_place_of_shifting(&mut self, marker: Terminal) {
        let is_own = marker != Terminal::END;
        for number in 0..self.states.len() {
            let is_last = self.states[number]
                .goto(marker)
                .is_some_and(|target| is_own || self.states[target].accepts());
            let state = &mut self.states[number];
            if is_last {
                state.transitions.retain(|transition| transition.symbol != marker.into());
                state.accepts_on = Some(marker);
            }
            for reduction in state.reductions.iter_mut().filter(|_| is_own) {
                reduction.lookaheads.remove(Terminal::END);
            }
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
