//! The shift-reduce parser. Its stack holds what has been seen, and it finds the rightmost derivation,
//! from the end to the start.

use super::moves::{Layer, Move, Run};
use crate::formal::grammar::{Grammar, Terminal};
use crate::formal::limits::{Budget, Limited};
use crate::formal::lr::automaton::FIRST_STATE;
use crate::formal::lr::table::{LrAction, LrTable};
use crate::formal::tree::{Order, ParseTree};

/// At a conflict it does as Yacc does: it shifts if it can, and otherwise takes the earliest production.
pub fn parse(
    grammar: &Grammar,
    table: &LrTable,
    word: &[Terminal],
    keeps_all_steps: bool,
    budget: &Budget,
) -> Limited<Run> {
    let mut run = Run::new(keeps_all_steps);
    let mut stack: Vec<Layer> = Vec::new();
    let mut position = 0;
    let mut reductions = Vec::new();
    loop {
        let lookahead = word.get(position).copied().unwrap_or(Terminal::END);
        let actions = table.actions(state(&stack), lookahead);
        run.has_guessed |= actions.len() > 1;
        let next = match actions.first() {
            Some(&LrAction::Shift(target)) => Move::Shift(target),
            Some(&LrAction::Reduce(production)) => Move::Reduce(production),
            // A grammar's own end marker can stand in the middle of a word.
            Some(LrAction::Accept) if position + 1 < word.len() => Move::EmptyCell,
            Some(LrAction::Accept) => Move::Accept,
            None => Move::EmptyCell,
        };
        run.record(&stack, position, next, budget)?;
        match next {
            Move::Shift(target) => {
                stack.push(Layer { symbol: lookahead.into(), row: target });
                // After the end there is the end again.
                position = word.len().min(position + 1);
            }
            Move::Reduce(production) => {
                let rule = grammar.production(production);
                stack.truncate(stack.len() - rule.body.len());
                let target =
                    table.goto(state(&stack), rule.head).expect("a reduction has its goto");
                stack.push(Layer { symbol: rule.head.into(), row: target });
                reductions.push(production);
            }
            Move::Accept => {
                reductions.extend(table.ending.own_production());
                reductions.reverse();
                run.tree = Some(ParseTree::from_derivation(grammar, Order::Rightmost, reductions));
                return Ok(run);
            }
            _ => return Ok(run),
        }
    }
}

pub fn state(stack: &[Layer]) -> usize {
    stack.last().map_or(FIRST_STATE, |top| top.row)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::LrMethod;
    use crate::formal::testing::{budget, grammar, names, word};

    #[test]
    fn a_handle_on_top_of_the_stack_is_reduced() {
        let grammar = grammar("E -> E + n | n");
        let table = LrTable::of(&grammar, LrMethod::Lr0, &budget()).unwrap();
        let run = parse(&grammar, &table, &word(&grammar, "n+n"), true, &budget()).unwrap();
        let stacks = run
            .steps
            .iter()
            .map(|step| names(&grammar, step.stack.iter().map(|layer| layer.symbol)));
        assert_eq!(Vec::from_iter(stacks), ["", "n", "E", "E +", "E + n", "E"]);
    }
}
