//! Settling shift/reduce conflicts by precedence, as Yacc does.

use std::cmp::Ordering;

use super::automaton::{State, remove_unreachable};
use super::table::{LrMethod, LrTable};
use crate::formal::definition::{Associativity, Definition, Operator, Precedence};
use crate::formal::grammar::Terminal;
use crate::formal::limits::{Budget, Limited};

#[derive(PartialEq)]
enum Winner {
    Shift,
    Reduce,
    /// The input is an error.
    Neither,
}

/// The table of a definition, in which each conflict between a production and a terminal that both have a
/// level is settled. A state that only a ruled-out shift leads to is gone, with its conflicts.
pub fn settled_table(
    definition: &Definition,
    method: LrMethod,
    budget: &Budget,
) -> Limited<LrTable> {
    let mut table = match definition.directives.end_token {
        Some(token) => LrTable::of(&definition.grammar.with_end_for(token), method, budget)?,
        None => LrTable::of(&definition.grammar, method, budget)?,
    };
    if !definition.precedence.terminals.is_empty() {
        settle_all(&mut table, definition);
    }
    table.end_with(definition.ending, &definition.grammar);
    Ok(table)
}

fn settle_all(table: &mut LrTable, definition: &Definition) {
    for conflict in Vec::from_iter(table.conflicts()) {
        let state = &mut table.states[conflict.state];
        table.settled += settle(state, conflict.lookahead, &definition.precedence);
    }
    if !definition.directives.keeps_unreachable_states {
        remove_unreachable(&mut table.states);
    }
}

/// Sets the shift against each reduction in turn, for as long as it stands. Gives the number that are
/// settled.
fn settle(state: &mut State, lookahead: Terminal, precedence: &Precedence) -> usize {
    let Some(&operator) = precedence.terminals.get(&lookahead) else { return 0 };
    let mut settled = 0;
    for index in 0..state.reductions.len() {
        let reduction = &state.reductions[index];
        if state.goto(lookahead).is_none() || !reduction.lookaheads.contains(lookahead) {
            continue;
        }
        let Some(&level) = precedence.productions.get(&reduction.production) else { continue };
        let Some(winner) = winner(level, operator) else { continue };
        settled += 1;
        if winner != Winner::Reduce {
            state.reductions[index].lookaheads.remove(lookahead);
        }
        if winner != Winner::Shift {
            state.transitions.retain(|transition| transition.symbol != lookahead.into());
        }
        if winner == Winner::Neither {
            make_an_error(state, lookahead);
        }
    }
    settled
}

/// The error also beats one other reduction. Two others stay, as the conflict that they are.
fn make_an_error(state: &mut State, lookahead: Terminal) {
    let others = state.reductions.iter_mut().filter(|each| each.lookaheads.contains(lookahead));
    if let [only] = &mut Vec::from_iter(others)[..] {
        only.lookaheads.remove(lookahead);
    }
}

fn winner(level_of_production: usize, next: Operator) -> Option<Winner> {
    match (level_of_production.cmp(&next.level), next.associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Some(Winner::Reduce),
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Some(Winner::Shift),
        (Ordering::Equal, Associativity::Neither) => Some(Winner::Neither),
        (Ordering::Equal, Associativity::Unstated) => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::import;
    use crate::formal::testing::budget;

    #[test]
    fn an_operator_without_a_level_keeps_its_conflicts() {
        let conflicts = |declarations: &str| {
            let text = format!("{declarations}\n%%\ne: e '+' e | e '*' e | 'n' ;");
            let definition = import::read(&text, None, None).unwrap();
            settled_table(&definition, LrMethod::Lalr, &budget()).unwrap().conflicts().count()
        };
        assert_eq!(conflicts(""), 4);
        assert_eq!(conflicts("%left '+'"), 3);
        assert_eq!(conflicts("%left '+' %left '*'"), 0);
    }
}
