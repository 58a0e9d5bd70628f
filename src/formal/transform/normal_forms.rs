//! The Chomsky and the Greibach normal form.

use indexmap::IndexMap;

use super::bodies::Bodies;
use super::cleanup::{remove_epsilon, remove_units, tidy};
use super::left_corner::left_corner;
use super::recursion::{Ending, paull};
use super::stages::Transformation;
use crate::formal::grammar::{Grammar, Nonterminal, Production, Symbol, Terminal};
use crate::formal::limits::Limited;
use crate::formal::notation::write::is_plain;
use crate::formal::{graph, relations};

/// The textbook's way to Greibach's form can take exponential room, so it gets only a share of the budget.
const SHARE_OF_THE_TEXTBOOK: u64 = 200;

/// Bodies are split before ε goes, so that each has at most three variants and not 2ⁿ.
pub fn chomsky(work: &mut Transformation) -> Limited<()> {
    shorten_bodies(work)?;
    remove_epsilon(work)?;
    remove_units(work)?;
    tidy(work)
}

/// Leaves each body with one symbol at most, or with two nonterminals.
pub fn shorten_bodies(work: &mut Transformation) -> Limited<()> {
    tidy(work)?;
    let lifted = lift_terminals(&work.grammar, |body, _| body.len() > 1);
    work.stage("Give each terminal in a longer body a nonterminal", lifted)?;
    work.stage("Split the long bodies", split_long_bodies(&work.grammar))
}

pub fn greibach(work: &mut Transformation) -> Limited<()> {
    tidy(work)?;
    remove_epsilon(work)?;
    remove_units(work)?;
    tidy(work)?;
    let is_done_by_the_textbook = work.attempt(SHARE_OF_THE_TEXTBOOK, |trial| {
        paull(trial, Ending::NoEpsilon)?;
        substitute_first_symbols(trial)?;
        Ok(true)
    });
    // This way gives a less familiar result, of polynomial size.
    if !is_done_by_the_textbook {
        chomsky(work)?;
        left_corner(work)?;
        remove_epsilon(work)?;
        tidy(work)?;
        substitute_first_symbols(work)?;
    }
    let lifted = lift_terminals(&work.grammar, |_, at| at > 0);
    work.stage("Give each terminal after the first a nonterminal", lifted)
}

/// With no left recursion, each nonterminal can take in those that it starts with, in turn.
fn substitute_first_symbols(work: &mut Transformation) -> Limited<()> {
    let mut bodies = Bodies::of(&work.grammar);
    for a in graph::components(&relations::starts_with(&work.grammar)).members.concat() {
        bodies.substitute(Nonterminal::new(a), |_| true, work.budget)?;
    }
    work.stage("Substitute until each body starts with a terminal", bodies.grammar())?;
    tidy(work)
}

/// Gives a nonterminal of its own to each terminal at a position of a body for which `is_misplaced` holds.
fn lift_terminals(grammar: &Grammar, is_misplaced: impl Fn(&[Symbol], usize) -> bool) -> Grammar {
    let mut result = grammar.without_productions();
    let mut lifted: IndexMap<Terminal, Nonterminal> = IndexMap::new();
    for Production { head, body } in grammar.rules() {
        let mut new_body = body.clone();
        for (at, symbol) in new_body.iter_mut().enumerate() {
            if let Symbol::Terminal(terminal) = *symbol
                && is_misplaced(body, at)
            {
                let own = lifted.entry(terminal).or_insert_with(|| stand_in(&mut result, terminal));
                *symbol = Symbol::Nonterminal(*own);
            }
        }
        result.add(*head, new_body);
    }
    for (terminal, own) in lifted {
        result.add(own, vec![terminal.into()]);
    }
    result
}

/// A new nonterminal `T_a` for `a`; or a numbered one, where that name is taken or would not read back.
fn stand_in(grammar: &mut Grammar, terminal: Terminal) -> Nonterminal {
    let named = Some(format!("T_{}", grammar.name(terminal))).filter(|name| is_plain(name));
    grammar.add_fresh(named.into_iter().chain((1..).map(|number| format!("T_{number}"))))
}

/// A → X Y Z becomes A → X N and N → Y Z. Bodies that end alike share their nonterminals.
fn split_long_bodies(grammar: &Grammar) -> Grammar {
    let mut result = grammar.without_productions();
    let mut pairs: IndexMap<[Symbol; 2], Nonterminal> = IndexMap::new();
    for Production { head, body } in grammar.rules() {
        let mut body = body.clone();
        while let [_, .., second_last, last] = body[..] {
            let names = (pairs.len() + 1..).map(|number| format!("X{number}"));
            let pair = *pairs.entry([second_last, last]).or_insert_with(|| result.add_fresh(names));
            body.truncate(body.len() - 2);
            body.push(pair.into());
        }
        result.add(*head, body);
    }
    for (pair, own) in pairs {
        result.add(own, pair.to_vec());
    }
    result
}

#[cfg(test)]
mod tests {
    use crate::formal::Form;
    use crate::formal::testing::transformed;

    #[test]
    fn the_two_normal_forms_of_one_grammar() {
        let grammar = "S -> a S b | c";
        let chomsky = "S -> T_a X1 | c; T_a -> a; T_b -> b; X1 -> S T_b";
        assert_eq!(transformed(grammar, Form::Chomsky), chomsky);
        assert_eq!(transformed(grammar, Form::Greibach), "S -> a S T_b | c; T_b -> b");
    }
}
