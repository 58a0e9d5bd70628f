//! The words of a grammar of type 1. No rule shortens a sentential form, so the forms of one length come only
//! from forms that are no longer, and there are finitely many of those.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::formal::definition::Rewriting;
use crate::formal::grammar::{Grammar, Symbol};
use crate::formal::limits::{Budget, Limited};
use crate::formal::parsing::rewriting::rewrite;

/// Beside its symbols.
const COST_OF_A_FORM: usize = 16;

type Forms = IndexSet<Vec<Symbol>, FxBuildHasher>;

pub struct Words<'a> {
    grammar: &'a Grammar,
    rules: &'a [Rewriting],
    /// By length, the forms that no rule has been applied to yet.
    waiting: BTreeMap<usize, Forms>,
}

impl<'a> Words<'a> {
    pub fn new(grammar: &'a Grammar, rules: &'a [Rewriting]) -> Self {
        let start = Forms::from_iter([vec![grammar.start().into()]]);
        Words { grammar, rules, waiting: BTreeMap::from([(1, start)]) }
    }

    /// It must be asked for the lengths 0, 1, 2, … in turn. The words are in the order of their letters'
    /// names.
    pub fn of_length(&mut self, length: usize, budget: &Budget) -> Limited<Vec<Vec<String>>> {
        // Only `S -> ε` may shorten a form.
        if length == 0 {
            let has_empty_word = self.rules.iter().any(|rule| rule.right.is_empty());
            return Ok(if has_empty_word { vec![Vec::new()] } else { Vec::new() });
        }
        budget.spend(COST_OF_A_FORM)?;
        let mut forms = self.waiting.remove(&length).unwrap_or_default();
        let mut done = 0;
        while let Some(form) = forms.get_index(done) {
            for next in self.successors(form, budget)? {
                if next.len() == length {
                    forms.insert(next);
                } else if !next.is_empty() {
                    self.waiting.entry(next.len()).or_default().insert(next);
                }
            }
            done += 1;
        }
        forms.retain(|form| form.iter().all(|symbol| symbol.terminal().is_some()));
        let named = |form: &Vec<Symbol>| {
            form.iter().map(|&letter| self.grammar.name(letter).to_owned()).collect()
        };
        let mut words: Vec<Vec<String>> = forms.iter().map(named).collect();
        words.sort();
        Ok(words)
    }

    fn successors(&self, form: &[Symbol], budget: &Budget) -> Limited<Vec<Vec<Symbol>>> {
        budget.spend(form.len() * self.rules.len() / 2)?;
        let mut all = Vec::new();
        for rule in self.rules {
            for position in (0..form.len()).filter(|&at| form[at..].starts_with(&rule.left)) {
                budget.spend(COST_OF_A_FORM + form.len() + rule.right.len())?;
                all.push(rewrite(form, rule, position));
            }
        }
        Ok(all)
    }
}
