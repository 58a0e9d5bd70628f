//! From the written rules of any dialect to a definition.

use crate::formal::definition::{Definition, Rewriting};
use crate::formal::grammar::{Grammar, Symbol};
use crate::formal::notation::expand::{Expansion, expand};
use crate::formal::notation::rules::{Name, Rule, Term};
use crate::formal::notation::scan::Style;
use crate::formal::notation::write::is_plain;
use crate::formal::remark::Remark;

const CAPITALS_ARE_NONTERMINALS: &str =
    "where a rule has several symbols on its left, the nonterminals are the capitalised ones";

pub fn no_rules() -> Remark {
    Remark::about_the_file("this file has no rules")
}

/// The start symbol is the first left side, unless one is given. For `is_undefined`, see [`expand`].
pub fn definition(
    rules: &[Rule],
    start: Option<&Name>,
    is_undefined: impl Fn(&Name) -> bool,
) -> Result<Definition, Remark> {
    let first = rules.first().ok_or_else(no_rules)?;
    let start = start.unwrap_or(first.head());
    if rules.iter().all(|rule| rule.head().text != start.text) {
        let message = format!("the start symbol `{}` has no rule", start.text);
        return Err(Remark::new(start.place.clone(), message));
    }
    if rules.iter().any(|rule| rule.left.len() > 1) {
        return unrestricted(rules);
    }
    for head in rules.iter().map(Rule::head) {
        if head.style == Style::Quoted && !is_plain(&head.text) {
            let message = "a quoted symbol is a terminal, and cannot have a rule";
            let help = "write a name with spaces as `<like this>`";
            return Err(Remark::new(head.place.clone(), message).help(help));
        }
    }
    let Expansion { grammar, helpers, warnings } = expand(rules, &start.text, is_undefined);
    Ok(Definition { helpers, warnings, ..Definition::new(grammar) })
}

fn is_capitalised(name: &Name) -> bool {
    name.style == Style::Angled
        || (name.style == Style::Bare && name.text.starts_with(char::is_uppercase))
}

/// A grammar of type 1 or 0.
fn unrestricted(rules: &[Rule]) -> Result<Definition, Remark> {
    let start = rules[0].head();
    if rules[0].left.len() > 1 || !is_capitalised(start) {
        let message = "the first left side must be one nonterminal, the start symbol";
        return Err(Remark::new(start.place.clone(), message).help(CAPITALS_ARE_NONTERMINALS));
    }
    let mut grammar = Grammar::new(&start.text);
    let mut rewritings = Vec::new();
    for rule in rules {
        let place = rule.head().place.start..rule.left[rule.left.len() - 1].place.end;
        if !rule.left.iter().any(is_capitalised) {
            let error = Remark::new(place, "this left side has no nonterminal");
            return Err(error.help(CAPITALS_ARE_NONTERMINALS));
        }
        for alternative in &rule.alternatives {
            let left = rule.left.iter().map(|name| symbol(&mut grammar, name)).collect();
            let mut right = Vec::new();
            for term in alternative {
                let Term::Symbol(name) = term else {
                    return Err(Remark::new(place, "EBNF's operators need a context-free grammar"));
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
