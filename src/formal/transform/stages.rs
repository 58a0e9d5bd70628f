//! A grammar on its way through a transformation, and the record of its stages.

use super::bodies::Bodies;
use crate::formal::grammar::Grammar;
use crate::formal::limits::{Budget, Limited};

const COST_OF_A_PRODUCTION: usize = 8;

pub struct Transformation<'a> {
    pub grammar: Grammar,
    pub keeps_stages: bool,
    pub stages: Vec<Stage>,
    pub budget: &'a Budget,
}

pub struct Stage {
    pub title: String,
    pub finding: Option<Finding>,
    /// None if nothing changed.
    pub result: Option<Grammar>,
}

/// What a stage has found out about the grammar before it.
pub enum Finding {
    /// The nonterminals that each round of a fixed point adds to the set of those with a property.
    Rounds { property: &'static str, added: Vec<Vec<String>> },
    /// For each nonterminal, those that it derives by unit productions alone.
    UnitPairs(Vec<(String, Vec<String>)>),
}

impl<'a> Transformation<'a> {
    pub fn new(grammar: Grammar, keeps_stages: bool, budget: &'a Budget) -> Self {
        Transformation { grammar, keeps_stages, stages: Vec::new(), budget }
    }

    /// Goes on with `result`.
    pub fn stage(&mut self, title: &str, result: Grammar) -> Limited<()> {
        self.stage_with_finding(title, result, |_| None)
    }

    /// `finding` is given the grammar as it was, and is only called if stages are kept.
    pub fn stage_with_finding(
        &mut self,
        title: &str,
        result: Grammar,
        finding: impl FnOnce(&Grammar) -> Option<Finding>,
    ) -> Limited<()> {
        self.budget
            .spend(result.rules().map(|rule| COST_OF_A_PRODUCTION + rule.body.len()).sum())?;
        if self.keeps_stages {
            let is_same = result.rules().eq(self.grammar.rules());
            self.stages.push(Stage {
                title: title.to_owned(),
                finding: finding(&self.grammar),
                result: if is_same { None } else { Some(result.compacted()) },
            });
        }
        self.grammar = result;
        Ok(())
    }

    /// A stage in the middle of some work, which costs nothing unless stages are kept.
    pub fn show(&mut self, title: &str, bodies: &Bodies) -> Limited<()> {
        if self.keeps_stages { self.stage(title, bodies.grammar()) } else { Ok(()) }
    }

    /// Tries something with one `divisor`th of the budget, and keeps its work only if it says that it succeeded.
    pub fn attempt(
        &mut self,
        divisor: u64,
        work: impl FnOnce(&mut Transformation) -> Limited<bool>,
    ) -> bool {
        let budget = self.budget.part(divisor);
        let mut trial = Transformation::new(self.grammar.clone(), self.keeps_stages, &budget);
        let has_succeeded = work(&mut trial) == Ok(true);
        if has_succeeded {
            self.grammar = trial.grammar;
            self.stages.append(&mut trial.stages);
        }
        has_succeeded
    }
}
