//! Replaying the productions that a user names.

use crate::formal::definition::Definition;
use crate::formal::notation::signs::{is_epsilon, split_at_arrow};
use crate::formal::tree::{Derivation, Order};
use crate::formal::{Grammar, ProductionId, Symbol};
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
    let mut derivation = Derivation::new(grammar);
    for (index, step) in steps.iter().enumerate() {
        if let Err(why) = apply(&mut derivation, grammar, step, order) {
            return Err(Stop::Refused(format!("step {}, `{step}`: {why}", index + 1)));
        }
    }
    trees::show_derivation(bench, grammar, &derivation.tree, &derivation.steps)?;
    let tree = trees::drawn(definition, &derivation.tree);
    bench.document.set("tree", || tree.json());
    bench.document.tree(tree);
    Ok(Status::Yes)
}

fn apply(
    derivation: &mut Derivation,
    grammar: &Grammar,
    step: &str,
    order: Order,
) -> Result<(), String> {
    let (text, position) = split_off_position(step);
    let Some(id) = production(grammar, text) else {
        let last = grammar.productions().len();
        return Err(format!(
            "there is no such production; `letc grammar sets` lists them, from 1 to {last}"
        ));
    };
    let form = derivation.form();
    let is_open = |symbol: &Symbol| symbol.nonterminal().is_some();
    let (at, which) = match (position, order) {
        (Some(position), _) => (position.checked_sub(1), format!("symbol {position}")),
        (None, Order::Leftmost) => {
            (form.iter().position(is_open), "the leftmost nonterminal".into())
        }
        (None, Order::Rightmost) => {
            (form.iter().rposition(is_open), "the rightmost nonterminal".into())
        }
    };
    let head = grammar.production(id).head;
    let Some(at) = at.filter(|&at| form.get(at) == Some(&head.into())) else {
        return Err(format!(
            "{which} of `{}` is not {}",
            grammar.spell_all(&form),
            grammar.name(head)
        ));
    };
    derivation.apply(id, at);
    Ok(())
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

/// A production without its spaces.
#[derive(PartialEq)]
struct Squeezed {
    head: String,
    body: String,
}

fn squeezed(text: &str) -> Option<Squeezed> {
    let (head, body) = split_at_arrow(text)?;
    let mut body = String::from_iter(body.split_whitespace());
    if is_epsilon(&body) {
        body.clear();
    }
    Some(Squeezed { head: head.trim().to_owned(), body })
}

/// A production by its number, or by its text with any spacing, any arrow, and with or without its quotes.
fn production(grammar: &Grammar, text: &str) -> Option<ProductionId> {
    if let Ok(number) = text.trim().parse::<usize>() {
        let (id, _) = grammar.productions().nth(number.checked_sub(1)?)?;
        return Some(id);
    }
    let wanted = squeezed(text)?;
    grammar.productions().find_map(|(id, rule)| {
        let body = rule.body.iter().map(|&symbol| grammar.name(symbol)).collect();
        let unquoted = Squeezed { head: grammar.name(rule.head).to_owned(), body };
        let as_printed = squeezed(&grammar.spell_production(id));
        (unquoted == wanted || as_printed.as_ref() == Some(&wanted)).then_some(id)
    })
}
