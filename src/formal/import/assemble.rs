//! From the written rules of any dialect to a definition.

use std::ops::Range;

use crate::formal::definition::{Definition, Rewriting};
use crate::formal::grammar::{Grammar, Symbol};
use crate::formal::notation::expand::{Expansion, expand};
use crate::formal::notation::rules::{Name, Rule, Term};
use crate::formal::notation::scan::Style;
use crate::formal::notation::write::is_plain;
use crate::formal::remark::{Remark, Remarks};

const CAPITALS_ARE_NONTERMINALS: &str =
    "where a rule has several symbols on its left, the nonterminals are the capitalised ones";

pub fn no_rules() -> Remark {
    Remark::about_the_file("this file has no rules")
}

pub fn start_without_rule(name: &str, place: Range<usize>) -> Remark {
    Remark::new(place, format!("the start symbol `{name}` has no rule"))
}

/// The head that a user means by `name`, who need not type its angle brackets.
pub fn chosen_start<'a>(
    heads: impl Iterator<Item = &'a str> + Clone,
    name: &str,
) -> Result<&'a str, Remark> {
    let without_brackets = |head: &&str| head.trim_matches(['<', '>', '⟨', '⟩']) == name;
    let exact = heads.clone().find(|&head| head == name);
    exact.or(heads.clone().find(without_brackets)).ok_or_else(|| start_without_rule(name, 0..0))
}

/// The start symbol: the one that is chosen, or that the file states, or else the first left side.
pub fn start<'a>(
    rules: &'a [Rule],
    chosen: Option<&str>,
    stated: Option<&Name>,
) -> Result<&'a str, Remark> {
    let first = rules.first().ok_or_else(no_rules)?;
    let heads = rules.iter().map(|rule| &*rule.head().text);
    match (chosen, stated) {
        (Some(name), _) => chosen_start(heads, name),
        (None, Some(Name { text, place, .. })) => {
            chosen_start(heads, text).map_err(|_| start_without_rule(text, place.clone()))
        }
        (None, None) if first.left.len() > 1 => Err(not_a_start(first.head())),
        (None, None) => Ok(&first.head().text),
    }
}

fn not_a_start(name: &Name) -> Remark {
    let message = "the first left side must be one nonterminal, the start symbol";
    Remark::new(name.place.clone(), message).help(CAPITALS_ARE_NONTERMINALS)
}

/// For `is_undefined`, see [`expand`].
pub fn definition(
    rules: &[Rule],
    start: &str,
    is_undefined: impl Fn(&Name) -> bool,
) -> Result<Definition, Remark> {
    if rules.iter().any(|rule| rule.left.len() > 1) {
        if let Some(rule) = rules.iter().find(|rule| !rule.left.iter().any(is_capitalised)) {
            let error = Remark::new(place_of_left(rule), "this left side has no nonterminal");
            return Err(error.help(CAPITALS_ARE_NONTERMINALS));
        }
        return unrestricted(rules, start);
    }
    for head in rules.iter().map(Rule::head) {
        if head.style == Style::Quoted && !is_plain(&head.text) {
            let message = "a quoted symbol is a terminal, and cannot have a rule";
            let help = "write a name with spaces as `<like this>`";
            return Err(Remark::new(head.place.clone(), message).help(help));
        }
    }
    let Expansion { grammar, helpers, warnings } = expand(rules, start, is_undefined);
    let remarks = Remarks { warnings, notes: Vec::new() };
    Ok(Definition { helpers, remarks, ..Definition::new(grammar) })
}

fn is_capitalised(name: &Name) -> bool {
    name.style == Style::Angled
        || (name.style == Style::Bare && name.text.starts_with(char::is_uppercase))
}

fn place_of_left(rule: &Rule) -> Range<usize> {
    rule.head().place.start..rule.left[rule.left.len() - 1].place.end
}

/// A grammar of type 1 or 0.
pub fn unrestricted(rules: &[Rule], start: &str) -> Result<Definition, Remark> {
    let mut heads = rules.iter().map(Rule::head);
    if let Some(terminal) = heads.find(|head| head.text == start && !is_capitalised(head)) {
        return Err(not_a_start(terminal));
    }
    let mut grammar = Grammar::new(start);
    let mut rewritings = Vec::new();
    for rule in rules {
        for alternative in &rule.alternatives {
            let left = rule.left.iter().map(|name| symbol(&mut grammar, name)).collect();
            let mut right = Vec::new();
            for term in alternative {
                let Term::Symbol(name) = term else {
                    return Err(Remark::new(
                        place_of_left(rule),
                        "EBNF's operators need a context-free grammar",
                    ));
                };
                right.push(symbol(&mut grammar, name));
            }
            rewritings.push(Rewriting { left, right });
        }
    }
    Ok(Definition { rewritings: Some(rewritings), ..Definition::new(grammar) })
}

fn symbol(grammar: &mut Grammar, name: &Name) -> Symbol {
    if is_capitalised(name) {
        grammar.add_nonterminal(&name.text).into()
    } else {
        grammar.add_terminal(&name.text).into()
    }
}
