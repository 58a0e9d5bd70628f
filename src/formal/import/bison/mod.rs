//! Bison and Yacc grammars. Actions are skipped, and precedence is kept for the LR tables.

mod declarations;
mod tokens;

use self::declarations::Declarations;
use self::tokens::{is, is_symbol, tokens};
use super::assemble;
use crate::formal::definition::Definition;
use crate::formal::notation::expand;
use crate::formal::notation::rules::{Name, Rule, Term};
use crate::formal::notation::scan::Style;
use crate::formal::notation::signs::has_arrow;
use crate::formal::remark::Remark;

/// Whether a text has Bison's sections, or is just rules that are written `a : b c ;`.
pub fn is_bison(text: &str) -> bool {
    let has_sections = text.lines().any(|line| line.trim_end() == "%%");
    let is_rules = |tokens: Vec<Name>| {
        tokens.get(1).is_some_and(|second| is(second, ":"))
            && tokens.iter().any(|token| is(token, ";"))
    };
    has_sections || (!has_arrow(text) && tokens(text).is_ok_and(is_rules))
}

pub fn read(text: &str) -> Result<Definition, Remark> {
    let tokens = tokens(text)?;
    let divide = tokens.iter().position(|token| is(token, "%%"));
    let (before, after) = match divide {
        Some(at) => (&tokens[..at], &tokens[at + 1..]),
        None => (&[][..], &tokens[..]),
    };
    let declared = Declarations::read(before);
    let alternatives = alternatives(after, &declared)?;

    // Without declarations, whatever has no rule is a token.
    let is_undefined = |name: &Name| {
        divide.is_some()
            && name.style == Style::Bare
            && name.text != "error"
            && !declared.has_token(&name.text)
    };
    let rules = Vec::from_iter(alternatives.iter().map(Alternative::rule));
    let mut definition = assemble::definition(&rules, declared.start.as_ref(), is_undefined)?;
    add_precedence(&mut definition, &alternatives, &declared);
    Ok(definition)
}

struct Alternative {
    head: Name,
    body: Vec<Name>,
    /// The token that `%prec` gives it.
    stated_precedence: Option<String>,
}

impl Alternative {
    fn of(head: &Name) -> Alternative {
        Alternative { head: head.clone(), body: Vec::new(), stated_precedence: None }
    }

    fn rule(&self) -> Rule {
        let body = self.body.iter().cloned().map(Term::Symbol).collect();
        Rule { left: vec![self.head.clone()], alternatives: vec![body] }
    }
}

fn alternatives(mut rest: &[Name], declared: &Declarations) -> Result<Vec<Alternative>, Remark> {
    let mut all: Vec<Alternative> = Vec::new();
    while let Some(token) = rest.split_off_first() {
        match (rest.first(), all.last_mut()) {
            (Some(next), _) if is_symbol(token) && is(next, ":") => {
                all.push(Alternative::of(token));
                rest = &rest[1..];
            }
            (_, Some(current)) if is(token, "|") => {
                let next = Alternative::of(&current.head);
                all.push(next);
            }
            (Some(next), Some(current)) if is(token, "%prec") => {
                current.stated_precedence = Some(declared.name_of(next));
                rest = &rest[1..];
            }
            // These are for GLR parsers. The `<function>` after `%merge` is no token.
            (Some(_), Some(_)) if is(token, "%dprec") || is(token, "%expect") => rest = &rest[1..],
            (Some(_), Some(_)) if is(token, "%merge") => {}
            _ if is(token, ";") || is(token, "%empty") => {}
            (_, Some(current)) if is_symbol(token) => {
                current.body.push(Name { text: declared.name_of(token), ..token.clone() });
            }
            _ => {
                let message = format!("`{}` does not belong in a Bison rule", token.text);
                let help = "a rule is written `a : b c | d ;`";
                return Err(Remark::new(token.place.clone(), message).help(help));
            }
        }
    }
    Ok(all)
}

/// A rule has the precedence of its last terminal, unless it states another.
fn add_precedence(definition: &mut Definition, all: &[Alternative], declared: &Declarations) {
    let Definition { grammar, precedence, .. } = definition;
    for (name, &operator) in &declared.operators {
        if let Some(terminal) = grammar.terminal(name) {
            precedence.terminals.insert(terminal, operator);
        }
    }
    for alternative in all {
        let body =
            Vec::from_iter(alternative.body.iter().map(|name| expand::symbol(grammar, name)));
        let last_terminal = body.iter().rev().find_map(|symbol| symbol.terminal());
        // The grammar has both already, so these only find their numbers.
        let head = grammar.add_nonterminal(&alternative.head.text);
        let id = grammar.add(head, body);

        let stated = alternative.stated_precedence.as_deref();
        let decider = stated.or(last_terminal.map(|terminal| grammar.name(terminal)));
        if let Some(operator) = decider.and_then(|name| declared.operators.get(name)) {
            precedence.productions.insert(id, operator.level);
        }
    }
}
