//! Replaying the productions that a user names.

use super::definitions::spell_rewriting;
use crate::formal::definition::{Definition, Rewriting};
use crate::formal::notation::signs::{is_epsilon, split_at_arrow};
use crate::formal::parsing::rewriting::rewrite;
use crate::formal::tree::{Derivation, Order};
use crate::formal::{ProductionId, Symbol};
use crate::workbench::bench::Bench;
use crate::workbench::outcome::{Outcome, Status, Stop};
use crate::workbench::trees;

pub fn replay(
    bench: &mut Bench,
    definition: &Definition,
    steps: &[String],
    order: Order,
) -> Outcome {
    let grammar = &definition.grammar;
    let rules = match &definition.rewritings {
        Some(rules) => rules.clone(),
        None => grammar
            .rules()
            .map(|rule| Rewriting { left: vec![rule.head.into()], right: rule.body.clone() })
            .collect(),
    };
    let replayer = Replayer { definition, rules: &rules, order };
    // Only a context-free derivation has a tree.
    let mut derivation = match definition.rewritings {
        None => Some(Derivation::new(grammar)),
        Some(_) => None,
    };
    let mut table =
        trees::start_derivation(if derivation.is_some() { "production" } else { "rule" }, grammar);
    let mut form = vec![grammar.start().into()];
    for (index, step) in steps.iter().enumerate() {
        let refusal = |why: String| Stop::Refused(format!("step {}, `{step}`: {why}", index + 1));
        let (rule, position) = replayer.resolve(step, &form).map_err(refusal)?;
        form = rewrite(&form, &rules[rule], position);
        bench.budget.spend(trees::COST_OF_A_SHOWN_SYMBOL * form.len())?;
        table.row([spell_rewriting(grammar, &rules[rule]), grammar.spell_all(&form)]);
        if let Some(derivation) = &mut derivation {
            derivation.apply(ProductionId::new(rule), position);
        }
    }
    trees::end_derivation(&mut bench.document, table);
    if let Some(derivation) = derivation {
        let tree = trees::drawn(definition, &derivation.tree);
        bench.document.set("tree", || tree.json());
        bench.document.tree(tree);
    }
    Ok(Status::Yes)
}

struct Replayer<'a> {
    definition: &'a Definition,
    rules: &'a [Rewriting],
    order: Order,
}

impl Replayer<'_> {
    /// The number of a step's rule, and the position in the form at which it applies.
    fn resolve(&self, step: &str, form: &[Symbol]) -> Result<(usize, usize), String> {
        let grammar = &self.definition.grammar;
        let is_context_free = self.definition.rewritings.is_none();
        let (text, position) = split_off_position(step);
        let Some(rule) = self.rule(text) else {
            let command = if is_context_free { "sets" } else { "check" };
            let last = self.rules.len();
            return Err(format!(
                "there is no such production; `letc grammar {command}` lists them, from 1 to {last}"
            ));
        };
        let left = &self.rules[rule].left;
        let fits = |&at: &usize| form.get(at..).is_some_and(|rest| rest.starts_with(left));
        let is_open = |&at: &usize| form[at].nonterminal().is_some();
        let (at, which) = match position {
            Some(position) => (position.checked_sub(1), format!("symbol {position}")),
            None if is_context_free => {
                (self.outermost(form, is_open), format!("the {} nonterminal", self.side()))
            }
            None => (self.outermost(form, fits), String::new()),
        };
        let [form, left] = [form, left].map(|symbols| grammar.spell_all(symbols));
        match at.filter(fits) {
            Some(at) => Ok((rule, at)),
            None if is_context_free => Err(format!("{which} of `{form}` is not {left}")),
            None if position.is_some() => {
                Err(format!("`{left}` does not start at {which} of `{form}`"))
            }
            None => Err(format!("`{form}` has no `{left}`")),
        }
    }

    fn outermost(&self, form: &[Symbol], is_wanted: impl Fn(&usize) -> bool) -> Option<usize> {
        match self.order {
            Order::Leftmost => (0..form.len()).find(is_wanted),
            Order::Rightmost => (0..form.len()).rfind(is_wanted),
        }
    }

    fn side(&self) -> &'static str {
        if self.order == Order::Leftmost { "leftmost" } else { "rightmost" }
    }

    /// A rule by its number, or by its text with any spacing, any arrow, and with or without its quotes.
    fn rule(&self, text: &str) -> Option<usize> {
        if let Ok(number) = text.trim().parse::<usize>() {
            return number.checked_sub(1).filter(|&index| index < self.rules.len());
        }
        let grammar = &self.definition.grammar;
        let wanted = squeezed(text)?;
        self.rules.iter().position(|rule| {
            let [left, right] = [&rule.left, &rule.right]
                .map(|side| side.iter().map(|&it| grammar.name(it)).collect());
            let as_printed = squeezed(&spell_rewriting(grammar, rule));
            wanted == Squeezed { left, right } || as_printed.as_ref() == Some(&wanted)
        })
    }
}

/// `S -> a S @2` rewrites the second symbol.
fn split_off_position(step: &str) -> (&str, Option<usize>) {
    if let Some((text, number)) = step.rsplit_once('@')
        && let Ok(position) = number.trim().parse()
    {
        return (text, Some(position));
    }
    (step, None)
}

/// A rule without its spaces.
#[derive(PartialEq)]
struct Squeezed {
    left: String,
    right: String,
}

fn squeezed(text: &str) -> Option<Squeezed> {
    let (left, right) = split_at_arrow(text)?;
    let mut right = String::from_iter(right.split_whitespace());
    if is_epsilon(&right) {
        right.clear();
    }
    Some(Squeezed { left: left.split_whitespace().collect(), right })
}
