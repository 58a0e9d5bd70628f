//! Writing an expression or a grammar for JFLAP 7. Each gives the file, or says why there can be none.

use html_escape::encode_text;

use super::write::{element, impossible, is_possible, structure};
use crate::formal::automata::expression::{Expression, Shape};
use crate::formal::automata::expression_reader::Dialect;
use crate::formal::automata::expression_writer::{Tightness, Writer};
use crate::formal::grammar::{Grammar, Symbol};
use crate::formal::import::jflap::Kind;
use crate::formal::stack::deeper;

const MOST_LETTERS: usize = 10_000_000;

pub fn expression(expression: &Expression) -> Result<String, String> {
    if letters_written(expression)? > MOST_LETTERS {
        return Err(format!(
            "without `+` for repetition, as JFLAP needs it, this has more than {MOST_LETTERS} letters"
        ));
    }
    let text = Writer::new(Dialect::Jflap, &mut str::to_owned).text(expression, Tightness::Choice);
    Ok(structure(Kind::Expression, &format!("\t<expression>{}</expression>\n", encode_text(&text))))
}

/// How many letters JFLAP's form has, if it has one. There x⁺ is x x*.
fn letters_written(expression: &Expression) -> Result<usize, String> {
    deeper(|| match &*expression.shape {
        _ if expression.is_nothing() => {
            Err("JFLAP has no expression for the empty language".to_owned())
        }
        Shape::Letter(name) if is_possible(name) && !"()+*! ϵ∅⟨".contains(name) => Ok(1),
        Shape::Letter(name) => Err(impossible("letter", name)),
        Shape::Star(inner) => letters_written(inner),
        Shape::Plus(inner) => Ok(letters_written(inner)?.saturating_mul(2)),
        Shape::Sequence(parts) | Shape::Choice(parts) => parts
            .iter()
            .try_fold(0, |sum: usize, part| Ok(sum.saturating_add(letters_written(part)?))),
    })
}

/// The start symbol's productions come first, for that is how JFLAP knows it.
pub fn grammar(original: &Grammar) -> Result<String, String> {
    let grammar = original.compacted();
    if grammar.alternatives(grammar.start()).is_empty() {
        return Err("JFLAP has no grammar whose start symbol has no production".to_owned());
    }
    if let Some(name) =
        grammar.alphabet().find(|name| !is_possible(name) || name.contains(char::is_uppercase))
    {
        return Err(impossible("terminal", name) + ", and a capital is a variable");
    }
    let capitals = capitals(&grammar)?;
    let spell = |&symbol: &Symbol| match symbol {
        Symbol::Terminal(terminal) => grammar.name(terminal).to_owned(),
        Symbol::Nonterminal(a) => capitals[a.index()].to_string(),
    };
    let mut productions = String::new();
    for rule in grammar.rules() {
        let left = element("left", &spell(&rule.head.into()));
        let right = element("right", &String::from_iter(rule.body.iter().map(spell)));
        productions += &format!("\t<production>\n{left}{right}\t</production>\n");
    }
    Ok(structure(Kind::Grammar, &productions))
}

/// One for each nonterminal. A nonterminal that is a capital keeps it, and any other gets its initial
/// if that is free.
fn capitals(grammar: &Grammar) -> Result<Vec<char>, String> {
    let mut free =
        Vec::from_iter(('A'..='Z').filter(|c| grammar.nonterminal(&c.to_string()).is_none()));
    let mut capitals = Vec::new();
    for a in grammar.nonterminals() {
        let name = grammar.name(a);
        if let Ok(capital @ 'A'..='Z') = name.parse() {
            capitals.push(capital);
        } else if free.is_empty() {
            return Err(format!(
                "JFLAP has 26 variables, and this grammar needs {}",
                grammar.nonterminals().len()
            ));
        } else {
            let initial =
                name.chars().find(char::is_ascii_alphabetic).map(|c| c.to_ascii_uppercase());
            capitals.push(free.remove(free.iter().position(|&c| Some(c) == initial).unwrap_or(0)));
        }
    }
    Ok(capitals)
}
