//! Transformations of grammars. Each keeps the language, the empty word included.

mod cleanup;
mod factoring;
mod normal_forms;
mod recursion;

pub(crate) use cleanup::omissions;

use super::grammar::{Grammar, Nonterminal, Symbol};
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
    /// No two bodies of one head start with the same symbol.
    LeftFactored,
    /// As near to LL(1) as removing left recursion, substituting and factoring get.
    TowardsLl1,
}

/// What one stage of a transformation has found out.
pub(crate) enum Finding {
    /// The nonterminals that each round of a fixed point adds to a set of this name.
    Rounds(&'static str, Vec<Vec<String>>),
    /// For each nonterminal, those that it derives by unit productions alone.
    UnitPairs(Vec<(String, Vec<String>)>),
}

pub(crate) struct Stage {
    pub title: String,
    pub finding: Option<Finding>,
    /// None if nothing changed.
    pub result: Option<Grammar>,
}

/// A grammar on its way, and the stages so far if they are wanted.
pub(crate) struct Transformation<'a> {
    grammar: Grammar,
    stages: Option<Vec<Stage>>,
    budget: &'a Budget,
}

impl Transformation<'_> {
    fn stage(
        &mut self,
        title: impl Into<String>,
        finding: impl FnOnce(&Grammar) -> Option<Finding>,
        result: Grammar,
    ) -> Limited<()> {
        self.budget.spend(result.productions().map(|(_, rule)| 8 + rule.body.len()).sum())?;
        if let Some(stages) = &mut self.stages {
            let is_same = result
                .productions()
                .map(|(_, rule)| rule)
                .eq(self.grammar.productions().map(|(_, rule)| rule));
            stages.push(Stage {
                title: title.into(),
                finding: finding(&self.grammar),
                result: (!is_same).then(|| result.compacted()),
            });
        }
        self.grammar = result;
        Ok(())
    }

    /// Tries something with a share of the budget, and keeps its work only if it says that it succeeded.
    fn attempt(
        &mut self,
        divisor: u64,
        work: impl FnOnce(&mut Transformation) -> Limited<bool>,
    ) -> bool {
        let budget = self.budget.part(divisor);
        let mut trial = Transformation {
            grammar: self.grammar.clone(),
            stages: self.stages.as_ref().map(|_| Vec::new()),
            budget: &budget,
        };
        let has_succeeded = work(&mut trial) == Ok(true);
        if has_succeeded {
            self.grammar = trial.grammar;
            self.stages.iter_mut().zip(trial.stages).for_each(|(all, more)| all.extend(more));
        }
        has_succeeded
    }

    fn bring_into(&mut self, form: Form) -> Limited<()> {
        match form {
            Form::Clean => self.clean(),
            Form::NoEpsilon => self.remove_epsilon().and_then(|()| self.tidy()),
            Form::NoUnit => self.remove_units().and_then(|()| self.tidy()),
            Form::Chomsky => self.chomsky(true),
            Form::Greibach => self.greibach(),
            Form::NoLeftRecursion => self.remove_left_recursion(),
            Form::LeftFactored => self.factor(),
            Form::TowardsLl1 => self.towards_ll1(),
        }
    }
}

/// The result, and the stages that lead to it if they are wanted.
pub(crate) fn apply(
    grammar: &Grammar,
    form: Form,
    keeps_stages: bool,
    budget: &Budget,
) -> Limited<(Grammar, Vec<Stage>)> {
    let mut transformation =
        Transformation { grammar: grammar.clone(), stages: keeps_stages.then(Vec::new), budget };
    transformation.bring_into(form)?;
    Ok((transformation.grammar.compacted(), transformation.stages.unwrap_or_default()))
}

/// The Chomsky normal form without ε and without a last clean-up, so that each symbol keeps its
/// number, and each useful nonterminal its other words.
pub(crate) fn binary_form(grammar: &Grammar, budget: &Budget) -> Limited<Grammar> {
    let mut transformation = Transformation { grammar: grammar.clone(), stages: None, budget };
    transformation.chomsky(false)?;
    Ok(transformation.grammar)
}

/// Each nonterminal's bodies, to be changed freely and then put back.
struct Bodies {
    symbols: Grammar,
    of: Vec<Vec<Vec<Symbol>>>,
    /// The order in which the heads are written; a new one goes after the one that it is made for.
    order: Vec<Nonterminal>,
}

impl Bodies {
    fn of(grammar: &Grammar) -> Bodies {
        let bodies = |a: Nonterminal| {
            grammar.alternatives(a).iter().map(|&p| grammar.production(p).body.clone()).collect()
        };
        Bodies {
            symbols: grammar.filtered(|_| false),
            of: grammar.nonterminals().map(bodies).collect(),
            order: grammar.heads(),
        }
    }

    /// A new nonterminal, named after `a` with primes, or with a number if it would need many.
    fn fresh(&mut self, a: Nonterminal, bodies: Vec<Vec<Symbol>>) -> Nonterminal {
        let name = self.symbols.name(a).to_owned();
        let (stem, closing) = name
            .strip_suffix('>')
            .map_or((name.trim_end_matches('\''), ""), |open| (open.trim_end_matches('\''), ">"));
        let marks = (1..=3)
            .map(|primes| "'".repeat(primes))
            .chain((self.of.len()..).map(|number| format!("_{number}")));
        let fresh = self.symbols.add_fresh(marks.map(|mark| format!("{stem}{mark}{closing}")));
        self.of.push(bodies);
        let after =
            self.order.iter().position(|&other| other == a).map_or(self.order.len(), |at| at + 1);
        self.order.insert(after, fresh);
        fresh
    }

    /// Replaces the first symbol by each of its bodies, in those of `a` for which `wanted` says so.
    fn substitute(
        &mut self,
        a: Nonterminal,
        wanted: impl Fn(&[Symbol], Nonterminal) -> bool,
        budget: &Budget,
    ) -> Limited<()> {
        let mut bodies = indexmap::IndexSet::new();
        for body in &self.of[a.index()] {
            match body.first().and_then(|first| first.nonterminal()).filter(|&b| wanted(body, b)) {
                None => _ = bodies.insert(body.clone()),
                Some(b) => {
                    budget.spend(
                        self.of[b.index()]
                            .iter()
                            .map(|start| 64 + 4 * (start.len() + body.len()))
                            .sum(),
                    )?;
                    bodies.extend(
                        self.of[b.index()].iter().map(|start| [start, &body[1..]].concat()),
                    );
                }
            }
        }
        self.of[a.index()] = bodies.into_iter().collect();
        Ok(())
    }

    fn grammar(&self) -> Grammar {
        let mut grammar = self.symbols.clone();
        self.order.iter().for_each(|&a| {
            self.of[a.index()].iter().for_each(|body| _ = grammar.add(a, body.clone()))
        });
        grammar
    }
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
        Ok(apply(self, form, false, budget)?.0)
    }
}
