//! Search among sentential forms, which works for grammars of any type: forwards from the start
//! symbol, or backwards from the word by reductions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::super::definition::{Rewriting, is_noncontracting};
use super::super::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};
use super::super::limits::{Budget, Limited};
use super::super::shortest::Shortest;
use super::super::transform::omissions;
use super::super::tree::{Derivation, ParseTree};

/// How a form was first reached: from which other, by which rule, at which position.
#[derive(Clone, Copy)]
pub struct Step {
    pub from: usize,
    pub rule: usize,
    pub position: usize,
}

pub struct Search {
    /// In the order in which they are found.
    pub forms: IndexMap<Vec<Symbol>, Option<Step>, FxBuildHasher>,
    pub goal: Option<usize>,
}

impl Search {
    /// Applies the rules wherever they fit, and goes on from the form of least `priority` that it has
    /// not gone on from yet. A form with no priority is given up.
    fn run(
        rules: &[Rewriting],
        from: Vec<Symbol>,
        goal: &[Symbol],
        priority: impl Fn(&[Symbol]) -> Option<usize>,
        budget: &Budget,
    ) -> Limited<Search> {
        let mut search = Search {
            goal: (from == goal).then_some(0),
            forms: [(from, None)].into_iter().collect(),
        };
        let mut frontier = BinaryHeap::from([Reverse((0, 0))]);
        while let Some(Reverse((_, from))) = frontier.pop().filter(|_| search.goal.is_none()) {
            let form = search.forms.get_index(from).expect("it was found").0.clone();
            budget.spend(form.len() * rules.len() / 2)?;
            for (rule, Rewriting { left, right }) in rules.iter().enumerate() {
                for position in
                    (0..=form.len()).filter(|&position| form[position..].starts_with(left))
                {
                    let next = [&form[..position], right, &form[position + left.len()..]].concat();
                    budget.spend(16 + next.len())?;
                    if let Some(priority) =
                        priority(&next).filter(|_| !search.forms.contains_key(&next))
                    {
                        search.goal = search.goal.or((next == goal).then_some(search.forms.len()));
                        frontier.push(Reverse((priority, search.forms.len())));
                        search.forms.insert(next, Some(Step { from, rule, position }));
                    }
                }
            }
        }
        Ok(search)
    }

    /// Breadth first. A form is given up when it has more of something than the word has, and no rule
    /// can lessen that.
    pub fn forwards(
        rules: &[Rewriting],
        start: Nonterminal,
        word: &[Terminal],
        budget: &Budget,
    ) -> Limited<Search> {
        let goal: Vec<Symbol> = word.iter().map(|&letter| letter.into()).collect();
        let count = |symbols: &[Symbol], wanted: Symbol| {
            symbols.iter().filter(|&&symbol| symbol == wanted).count()
        };
        let letters: std::collections::BTreeSet<Symbol> = rules
            .iter()
            .flat_map(|rule| &rule.right)
            .copied()
            .filter(|symbol| symbol.terminal().is_some())
            .collect();
        let lasting: Vec<Symbol> = letters
            .into_iter()
            .filter(|&letter| {
                rules.iter().all(|rule| count(&rule.left, letter) <= count(&rule.right, letter))
            })
            .collect();
        let longest = if is_noncontracting(rules, start) { goal.len() } else { usize::MAX };
        let may_lead_there = |form: &[Symbol]| {
            form.len() <= longest
                && lasting.iter().all(|&letter| count(form, letter) <= count(&goal, letter))
        };
        Search::run(
            rules,
            vec![start.into()],
            &goal,
            |form| may_lead_there(form).then_some(0),
            budget,
        )
    }

    /// The shortest forms first, so that no form waits for ever where rules for ε lengthen them.
    pub fn backwards(
        rules: &[Rewriting],
        start: Nonterminal,
        word: &[Terminal],
        budget: &Budget,
    ) -> Limited<Search> {
        let reversed: Vec<_> = rules
            .iter()
            .map(|rule| Rewriting { left: rule.right.clone(), right: rule.left.clone() })
            .collect();
        let longest = if is_noncontracting(rules, start) { word.len().max(1) } else { usize::MAX };
        Search::run(
            &reversed,
            word.iter().map(|&letter| letter.into()).collect(),
            &[start.into()],
            |form| Some(form.len()).filter(|&length| length <= longest),
            budget,
        )
    }

    /// The steps back from the goal to where the search began.
    pub fn steps_back(&self) -> impl Iterator<Item = Step> {
        std::iter::successors(self.goal.and_then(|goal| self.forms[goal]), |step| {
            self.forms[step.from]
        })
    }
}

/// Bottom-up search in a context-free grammar. Nullable symbols may be missing from a handle, and ε
/// is never reduced by itself, so forms never grow and the search ends. Also gives the production
/// behind each rule of the search.
pub fn bottom_up(
    grammar: &Grammar,
    word: &[Terminal],
    budget: &Budget,
) -> Limited<(Search, Vec<ProductionId>, Option<ParseTree>)> {
    let shortest = Shortest::of(grammar);
    let (mut rules, mut origins) = (Vec::new(), Vec::new());
    for (id, rule) in grammar.productions() {
        for kept in
            omissions(&rule.body, &shortest, budget)?.into_values().filter(|kept| !kept.is_empty())
        {
            rules.push(Rewriting {
                left: vec![rule.head.into()],
                right: kept.iter().map(|&at| rule.body[at]).collect(),
            });
            origins.push((id, kept));
        }
    }
    let search = Search::backwards(&rules, grammar.start(), word, budget)?;
    let mut derivation = Derivation::new(grammar);
    let erase = |derivation: &mut Derivation, position: usize| {
        let mut remaining = 1;
        while let Some(id) = (remaining > 0)
            .then(|| derivation.symbol(position))
            .and_then(|symbol| shortest.production(symbol.nonterminal()?))
        {
            budget.spend(16)?;
            remaining = remaining + grammar.production(id).body.len() - 1;
            derivation.apply(id, position);
        }
        Ok(())
    };
    for Step { rule, position, .. } in search.steps_back() {
        let (id, kept) = &origins[rule];
        derivation.apply(*id, position);
        (0..grammar.production(*id).body.len())
            .rev()
            .filter(|at| !kept.contains(at))
            .try_for_each(|at| erase(&mut derivation, position + at))?;
    }
    let is_empty_word = word.is_empty() && shortest.length(grammar.start()) == Some(0);
    if is_empty_word {
        erase(&mut derivation, 0)?;
    }
    let tree = (search.goal.is_some() || is_empty_word).then_some(derivation.tree);
    Ok((search, origins.into_iter().map(|origin| origin.0).collect(), tree))
}
