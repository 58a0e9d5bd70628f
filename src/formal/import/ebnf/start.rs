//! The start symbol of a dialect that does not name one. Many such grammars are written from the bottom up.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::patterns::Rule;
use crate::formal::graph;
use crate::formal::import::assemble;
use crate::formal::import::notations::Dialect;
use crate::formal::remark::{Remark, Remarks};

/// So many of the rules that nothing uses are compared.
const MOST_CANDIDATES: usize = 100;

pub fn symbol<'a>(
    rules: &'a [Rule],
    dialect: Dialect,
    chosen: Option<&str>,
    remarks: &mut Remarks,
) -> Result<&'a str, Remark> {
    let none = || match dialect {
        Dialect::Antlr | Dialect::Lark => {
            Remark::about_the_file("this grammar has only lexer rules")
                .help("letc reads the parser rules, and takes each lexer rule for a terminal")
        }
        _ => assemble::no_rules(),
    };
    let first = rules.first().ok_or_else(none)?;
    let heads = rules.iter().map(|rule| rule.head.as_str());
    if let Some(name) = chosen {
        return assemble::chosen_start(heads, name);
    }
    if dialect == Dialect::Lark && heads.clone().any(|head| head == "start") {
        return Ok("start");
    }
    let Some(top) = rule_above_the_first(rules) else { return Ok(&first.head) };
    // With `::=`, as with any arrow, the first rule is the start.
    let (start, why, other) = match dialect {
        Dialect::W3c => (first, "it has the first rule", top),
        _ => (top, "no other rule uses it", first),
    };
    let message = format!("`{}` is taken for the start symbol, because {why}", start.head);
    let help = format!("`--start {}` chooses another", other.head.trim_matches(['<', '>']));
    remarks.note(Remark::new(start.place.clone(), message).help(help));
    Ok(&start.head)
}

/// Of the rules that lead to the first one and that no other uses, the one that leads to the most.
fn rule_above_the_first(rules: &[Rule]) -> Option<&Rule> {
    let heads = IndexSet::<&str>::from_iter(rules.iter().map(|rule| rule.head.as_str()));
    let mut uses = vec![Vec::new(); heads.len()];
    let mut first_rules = FxHashMap::default();
    for rule in rules {
        let head = heads.get_index_of(rule.head.as_str())?;
        first_rules.entry(head).or_insert(rule);
        uses[head].extend(rule.body.names().filter_map(|name| heads.get_index_of(name)));
        uses[head].retain(|&used| used != head);
    }
    let used = FxHashSet::from_iter(uses.iter().flatten().copied());
    let mut best = None;
    let mut most_reached = 0;
    for unused in (1..heads.len()).filter(|head| !used.contains(head)).take(MOST_CANDIDATES) {
        let is_reached = graph::reached_from(&uses, [unused]);
        let reached = is_reached.iter().filter(|&&is| is).count();
        if is_reached[0] && reached > most_reached {
            best = Some(first_rules[&unused]);
            most_reached = reached;
        }
    }
    best
}
