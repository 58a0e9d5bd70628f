//! Search among sentential forms, which works for grammars of any type: forwards from the start
//! symbol, or backwards from the word by reductions.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::formal::definition::{Rewriting, is_noncontracting};
use crate::formal::grammar::{Nonterminal, Symbol, Terminal};
use crate::formal::limits::{Budget, Limited};

/// Beside its symbols.
const COST_OF_A_FORM: usize = 16;

type Form = Vec<Symbol>;

/// How a form was first reached: from which other, by which rule, at which position.
#[derive(Clone, Copy)]
pub struct Step {
    pub from: usize,
    pub rule: usize,
    pub position: usize,
}

pub struct Search {
    /// In the order in which they are found.
    pub forms: IndexMap<Form, Option<Step>, FxBuildHasher>,
    pub goal: Option<usize>,
    is_backwards: bool,
}

/// A form that the search has still to go on from.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Open {
    priority: usize,
    number: usize,
}

/// Breadth first. A form is given up when it has more of something than the word has, and no rule
/// can lessen that.
pub fn forwards(
    rules: &[Rewriting],
    start: Nonterminal,
    word: &[Terminal],
    budget: &Budget,
) -> Limited<Search> {
    let goal = as_form(word);
    let lasting = lasting_terminals(rules);
    let longest = if is_noncontracting(rules, start) { goal.len() } else { usize::MAX };
    let priority = |form: &[Symbol]| {
        let has_room = |&letter: &Symbol| count(form, letter) <= count(&goal, letter);
        (form.len() <= longest && lasting.iter().all(has_room)).then_some(0)
    };
    search(rules, vec![start.into()], &goal, priority, budget)
}

/// The shortest forms first, so that no form waits for ever where rules for ε lengthen them.
pub fn backwards(
    rules: &[Rewriting],
    start: Nonterminal,
    word: &[Terminal],
    budget: &Budget,
) -> Limited<Search> {
    let turned =
        |rule: &Rewriting| Rewriting { left: rule.right.clone(), right: rule.left.clone() };
    let reductions = Vec::from_iter(rules.iter().map(turned));
    let longest = if is_noncontracting(rules, start) { word.len().max(1) } else { usize::MAX };
    let priority = |form: &[Symbol]| (form.len() <= longest).then_some(form.len());
    let search = search(&reductions, as_form(word), &[start.into()], priority, budget)?;
    Ok(Search { is_backwards: true, ..search })
}

fn as_form(word: &[Terminal]) -> Form {
    word.iter().map(|&letter| letter.into()).collect()
}

fn count(symbols: &[Symbol], wanted: Symbol) -> usize {
    symbols.iter().filter(|&&symbol| symbol == wanted).count()
}

/// The terminals of which no rule leaves fewer than it finds.
fn lasting_terminals(rules: &[Rewriting]) -> BTreeSet<Symbol> {
    let mut letters = BTreeSet::from_iter(rules.iter().flat_map(|rule| &rule.right).copied());
    letters.retain(|&letter| {
        let lasts = |rule: &Rewriting| count(&rule.left, letter) <= count(&rule.right, letter);
        letter.terminal().is_some() && rules.iter().all(lasts)
    });
    letters
}

/// The form after a rule is applied at a position.
pub fn rewrite(form: &[Symbol], rule: &Rewriting, position: usize) -> Form {
    [&form[..position], &rule.right, &form[position + rule.left.len()..]].concat()
}

/// Applies the rules wherever they fit, and goes on from the open form of least `priority`. A form with no
/// priority is given up.
fn search(
    rules: &[Rewriting],
    first: Form,
    goal: &[Symbol],
    priority: impl Fn(&[Symbol]) -> Option<usize>,
    budget: &Budget,
) -> Limited<Search> {
    let mut forms: IndexMap<Form, Option<Step>, FxBuildHasher> =
        IndexMap::from_iter([(first, None)]);
    let mut open = BinaryHeap::from([Reverse(Open { priority: 0, number: 0 })]);
    while !forms.contains_key(goal)
        && let Some(Reverse(Open { number: from, .. })) = open.pop()
    {
        let (form, _) = forms.get_index(from).expect("it was found");
        let form = form.clone();
        budget.spend(form.len() * rules.len() / 2)?;
        for (rule, rewriting) in rules.iter().enumerate() {
            for position in (0..=form.len()).filter(|&at| form[at..].starts_with(&rewriting.left)) {
                let next = rewrite(&form, rewriting, position);
                budget.spend(COST_OF_A_FORM + next.len())?;
                if let Some(priority) = priority(&next)
                    && !forms.contains_key(&next)
                {
                    open.push(Reverse(Open { priority, number: forms.len() }));
                    forms.insert(next, Some(Step { from, rule, position }));
                }
            }
        }
    }
    Ok(Search { goal: forms.get_index_of(goal), forms, is_backwards: false })
}

impl Search {
    /// The steps from the start symbol to the word, whichever way the search went. None if it has failed.
    pub fn derivation(&self) -> Option<Vec<Step>> {
        let back = std::iter::successors(self.forms[self.goal?], |step| self.forms[step.from]);
        let mut steps = Vec::from_iter(back);
        if !self.is_backwards {
            steps.reverse();
        }
        Some(steps)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::import;
    use crate::formal::testing::{budget, word};

    #[test]
    fn both_ways_decide_a_context_sensitive_language() {
        let text = "S -> a S B c | a b c \n c B -> B c \n b B -> b b";
        let definition = import::read(text, None, None).unwrap();
        let grammar = &definition.grammar;
        let rules = definition.rewritings.as_ref().unwrap();
        for search in [forwards, backwards] {
            let steps = |text| {
                search(rules, grammar.start(), &word(grammar, text), &budget())
                    .unwrap()
                    .derivation()
            };
            assert_eq!(
                Vec::from_iter(steps("aabbcc").unwrap().iter().map(|step| step.rule)),
                [0, 1, 2, 3]
            );
            assert!(steps("aabbc").is_none());
        }
    }
}
