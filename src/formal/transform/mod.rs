//! Transformations of grammars. Each keeps the language, the empty word included.
//!
//! Each is a function that takes a [`Transformation`] through some stages.

mod bodies;
mod cleanup;
mod factoring;
mod hidden_prefixes;
mod left_corner;
mod normal_forms;
mod recursion;
mod stages;

pub(crate) use self::cleanup::omissions;
pub(crate) use self::hidden_prefixes::{Obstacle, Unfactored};
use self::stages::Transformation;
pub(crate) use self::stages::{Finding, Stage};
use super::grammar::Grammar;
use super::limits::{Budget, Exceeded, Limited};

/// A form that a grammar can be brought into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// No unproductive and no unreachable symbols.
    Clean,
    /// No empty body, but for that of a start symbol that is on no right side.
    NoEpsilon,
    /// No body that is one nonterminal.
    NoUnit,
    /// Each body is one terminal or two nonterminals, but for ε as in [`Form::NoEpsilon`].
    Chomsky,
    /// Each body is a terminal and then nonterminals, but for ε as in [`Form::NoEpsilon`].
    Greibach,
    /// No left recursion: direct, indirect, or behind nullable symbols.
    NoLeftRecursion,
    /// No two bodies of one head start with the same symbol; nor with the same terminal, where substituting
    /// for their first nonterminals can bring that about.
    LeftFactored,
    /// As near to LL(1) as removing left recursion, substituting and factoring get.
    TowardsLl1,
}

pub(crate) struct Transformed {
    pub grammar: Grammar,
    /// Empty unless they were asked for.
    pub stages: Vec<Stage>,
    /// What left factoring has had to leave.
    pub unfactored: Vec<Unfactored>,
}

pub(crate) fn apply(
    grammar: &Grammar,
    form: Form,
    keeps_stages: bool,
    budget: &Budget,
) -> Limited<Transformed> {
    let mut work = Transformation::new(grammar.clone(), keeps_stages, budget);
    let mut unfactored = Vec::new();
    match form {
        Form::Clean => cleanup::clean(&mut work)?,
        Form::NoEpsilon => {
            cleanup::remove_epsilon(&mut work)?;
            cleanup::tidy(&mut work)?;
        }
        Form::NoUnit => {
            cleanup::remove_units(&mut work)?;
            cleanup::tidy(&mut work)?;
        }
        Form::Chomsky => normal_forms::chomsky(&mut work)?,
        Form::Greibach => normal_forms::greibach(&mut work)?,
        Form::NoLeftRecursion => recursion::remove_left_recursion(&mut work)?,
        Form::LeftFactored => {
            factoring::factor(&mut work)?;
            unfactored = hidden_prefixes::factor(&mut work)?;
        }
        Form::TowardsLl1 => {
            if !factoring::towards_ll1(&mut work)? {
                hidden_prefixes::factor_if_that_makes_ll1(&mut work);
            }
        }
    }
    Ok(Transformed { grammar: work.grammar.compacted(), stages: work.stages, unfactored })
}

/// The Chomsky normal form without ε and without a last clean-up, so that each symbol keeps its
/// number, and each useful nonterminal its other words.
pub(crate) fn binary_form(grammar: &Grammar, budget: &Budget) -> Limited<Grammar> {
    let mut work = Transformation::new(grammar.clone(), false, budget);
    normal_forms::shorten_bodies(&mut work)?;
    work.grammar = cleanup::without_empty_bodies(&work.grammar, budget)?;
    cleanup::remove_units(&mut work)?;
    Ok(work.grammar)
}

impl Grammar {
    /// A grammar of the same language in the given form.
    ///
    /// ```
    /// use letc::formal::{Budget, Form, Grammar};
    ///
    /// let grammar: Grammar = "E -> E + n | n".parse()?;
    /// let mended = grammar.transformed(Form::NoLeftRecursion, &Budget::default())?;
    /// assert_eq!(mended.to_string(), "E  -> n E'\nE' -> + n E' | ε\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn transformed(&self, form: Form, budget: &Budget) -> Result<Grammar, Exceeded> {
        Ok(apply(self, form, false, budget)?.grammar)
    }
}
