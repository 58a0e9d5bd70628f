//! The predictive parser. Its stack holds what is still expected, and it finds the leftmost derivation.

use super::moves::{Layer, Move, Run};
use crate::formal::grammar::{Grammar, ProductionId, Symbol, Terminal};
use crate::formal::limits::{Budget, Limited};
use crate::formal::ll::table::{FIRST_ROW, LlTable, Row};
use crate::formal::tree::{Order, ParseTree};

/// The table must have no conflicts.
pub fn parse(
    grammar: &Grammar,
    table: &LlTable,
    word: &[Terminal],
    keeps_all_steps: bool,
    budget: &Budget,
) -> Limited<Run> {
    let input = [word, &[Terminal::END]].concat();
    let mut run = Run::new(keeps_all_steps);
    let mut stack = vec![Layer { symbol: grammar.start().into(), row: FIRST_ROW }];
    let mut position = 0;
    let mut derivation = Vec::new();
    loop {
        let lookahead = &input[position..input.len().min(position + table.sets.k)];
        let next = choose(stack.last().copied(), lookahead, table);
        run.record(&stack, position, next, budget)?;
        match (next, stack.pop()) {
            (Move::Expand(production), Some(top)) => {
                push_body(&mut stack, grammar, production, &table.rows[top.row]);
                derivation.push(production);
            }
            (Move::Match, _) => position += 1,
            (Move::Accept, _) => {
                run.tree = Some(ParseTree::from_derivation(grammar, Order::Leftmost, derivation));
                return Ok(run);
            }
            _ => return Ok(run),
        }
    }
}

fn choose(top: Option<Layer>, lookahead: &[Terminal], table: &LlTable) -> Move {
    let Some(Layer { symbol, row }) = top else {
        return if lookahead == [Terminal::END] { Move::Accept } else { Move::InputLeft };
    };
    match symbol {
        Symbol::Terminal(wanted) if wanted == lookahead[0] => Move::Match,
        Symbol::Terminal(_) => Move::Mismatch,
        Symbol::Nonterminal(_) => match table.rows[row].cells.get(lookahead) {
            Some(cell) => Move::Expand(cell[0]),
            None => Move::EmptyCell,
        },
    }
}

/// The body's first symbol ends up on top. Each nonterminal comes with the row that it calls.
fn push_body(stack: &mut Vec<Layer>, grammar: &Grammar, production: ProductionId, from: &Row) {
    let mut calls = from.calls[&production].iter().rev();
    for &symbol in grammar.production(production).body.iter().rev() {
        let row = match symbol {
            Symbol::Nonterminal(_) => *calls.next().expect("there is a call for each"),
            Symbol::Terminal(_) => FIRST_ROW,
        };
        stack.push(Layer { symbol, row });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{budget, grammar, word};

    #[test]
    fn it_expands_before_it_matches() {
        let grammar = grammar("S -> a S b | ε");
        let table = LlTable::of(&grammar, 1, &budget()).unwrap();
        let run = parse(&grammar, &table, &word(&grammar, "ab"), true, &budget()).unwrap();
        let [nested, empty] = [0, 1].map(|index| Move::Expand(ProductionId::new(index)));
        let moves = Vec::from_iter(run.steps.iter().map(|step| step.next));
        assert_eq!(moves, [nested, Move::Match, empty, Move::Match, Move::Accept]);
    }
}
