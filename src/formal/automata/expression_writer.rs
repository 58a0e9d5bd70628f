//! Writing an expression so that it reads back as the same expression.

use std::collections::BTreeSet;
use std::fmt;

use super::expression::{Expression, Shape};
use super::expression_reader::{Dialect, MAX_RANGE, Written};
use crate::formal::notation::signs::{
    BARS, EMPTY_SETS, SIGMAS, exponent, is_epsilon, is_unusual_letter, subscript_digit, upright,
};
use crate::formal::remark::Remarks;
use crate::formal::stack::deeper;

/// `a|b|c|d` stays as a textbook has it.
const SHORTEST_RANGE: usize = 5;

/// How tightly an operator binds, or how tightly what stands in some place must bind to need no brackets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tightness {
    Choice,
    Sequence,
    Repetition,
    Letter,
}

pub struct Writer<'a> {
    out: String,
    dialect: Dialect,
    /// Whether to write `(a+)b`, so that nobody takes it for a union.
    brackets_plus: bool,
    /// Whether to write `[0-9]` for a choice among many letters.
    has_classes: bool,
    spell: &'a mut dyn FnMut(&str) -> String,
}

impl<'a> Writer<'a> {
    /// It writes each letter as `spell` says.
    pub fn new(dialect: Dialect, spell: &'a mut dyn FnMut(&str) -> String) -> Self {
        Writer { out: String::new(), dialect, brackets_plus: false, has_classes: false, spell }
    }

    /// In brackets, if it binds less tightly than is `needed`.
    pub fn text(mut self, expression: &Expression, needed: Tightness) -> String {
        self.write(expression, needed);
        self.out
    }

    fn tightness(&self, expression: &Expression) -> Tightness {
        match &*expression.shape {
            Shape::Choice(parts) | Shape::Sequence(parts) if parts.is_empty() => Tightness::Letter,
            Shape::Choice(parts)
                if self.class(parts).is_some_and(|(_, others)| others.is_empty()) =>
            {
                Tightness::Letter
            }
            Shape::Choice(_) => Tightness::Choice,
            Shape::Sequence(_) => Tightness::Sequence,
            Shape::Plus(_) if self.dialect == Dialect::Jflap => Tightness::Sequence,
            Shape::Star(_) | Shape::Plus(_) => Tightness::Repetition,
            Shape::Letter(_) => Tightness::Letter,
        }
    }

    fn write(&mut self, expression: &Expression, needed: Tightness) {
        let is_bracketed = self.tightness(expression) < needed;
        if is_bracketed {
            self.out.push('(');
        }
        deeper(|| self.write_bare(expression));
        if is_bracketed {
            self.out.push(')');
        }
    }

    fn write_bare(&mut self, expression: &Expression) {
        let is_jflap = self.dialect == Dialect::Jflap;
        match &*expression.shape {
            _ if expression.is_epsilon() => self.out.push(if is_jflap { '!' } else { 'ε' }),
            _ if expression.is_nothing() => self.out.push('∅'),
            Shape::Letter(name) => self.out += &(self.spell)(name),
            Shape::Sequence(parts) => {
                for part in parts {
                    let is_bracketed = self.brackets_plus && matches!(*part.shape, Shape::Plus(_));
                    self.write(
                        part,
                        if is_bracketed { Tightness::Letter } else { Tightness::Sequence },
                    );
                }
            }
            Shape::Choice(alternatives) => self.write_choice(alternatives),
            Shape::Star(inner) => self.write_repeated(inner, "*"),
            Shape::Plus(inner) => match self.dialect {
                Dialect::Usual => self.write_repeated(inner, "+"),
                Dialect::PlusIsUnion => self.write_repeated(inner, "^+"),
                Dialect::Jflap => {
                    self.write(inner, Tightness::Sequence);
                    self.write_repeated(inner, "*");
                }
            },
        }
    }

    fn write_choice(&mut self, alternatives: &[Expression]) {
        let (class, others) =
            self.class(alternatives).unwrap_or((String::new(), alternatives.iter().collect()));
        self.out += &class;
        for (index, alternative) in others.into_iter().enumerate() {
            if index > 0 || !class.is_empty() {
                self.out.push(if self.dialect == Dialect::Jflap { '+' } else { '|' });
            }
            self.write(alternative, Tightness::Choice);
        }
    }

    /// A class for the letters among some alternatives, if they have a range, and the other alternatives.
    fn class<'e>(&self, alternatives: &'e [Expression]) -> Option<(String, Vec<&'e Expression>)> {
        if !self.has_classes || alternatives.len() < SHORTEST_RANGE {
            return None;
        }
        let member =
            |part: &Expression| part.as_letter()?.parse().ok().filter(|&c| can_be_in_a_class(c));
        let members = BTreeSet::from_iter(alternatives.iter().filter_map(member));
        let others = alternatives.iter().filter(|part| member(part).is_none()).collect();
        Some((spell_class(&Vec::from_iter(members))?, others))
    }

    fn write_repeated(&mut self, inner: &Expression, operator: &str) {
        self.write(inner, Tightness::Letter);
        self.out += operator;
    }
}

impl Expression {
    pub fn spelt(&self, dialect: Dialect, needed: Tightness) -> String {
        let mut spell = spell_letter;
        Writer { has_classes: dialect != Dialect::Jflap, ..Writer::new(dialect, &mut spell) }
            .text(self, needed)
    }

    /// As a result, which is to be read again without a remark on its `+`.
    pub fn saved(&self, dialect: Dialect) -> String {
        let text = self.spelt(dialect, Tightness::Choice);
        let mut remarks = Remarks::default();
        let is_doubtful = !text.contains('|')
            && Written::of(&text, dialect, &mut remarks).is_ok()
            && !remarks.notes.is_empty();
        if !is_doubtful {
            return text;
        }
        let mut spell = spell_letter;
        Writer {
            brackets_plus: true,
            has_classes: dialect != Dialect::Jflap,
            ..Writer::new(dialect, &mut spell)
        }
        .text(self, Tightness::Choice)
    }
}

/// A reader may take the others for something else there.
fn can_be_in_a_class(c: char) -> bool {
    c.is_alphanumeric() || "_.,;!?'\"#$%&/<=>@~".contains(c)
}

/// `[0-9_a-z]` for some sorted letters; none if no range would shorten them.
fn spell_class(members: &[char]) -> Option<String> {
    let are_neighbours = |&a: &char, &b: &char| {
        a.is_alphanumeric() && b.is_alphanumeric() && a as u32 + 1 == b as u32
    };
    let mut text = String::new();
    let mut has_a_range = false;
    for run in members.chunk_by(are_neighbours).flat_map(|run| run.chunks(MAX_RANGE)) {
        match run {
            [first, .., last] if run.len() >= SHORTEST_RANGE => {
                text.extend([*first, '-', *last]);
                has_a_range = true;
            }
            _ => text.extend(run),
        }
    }
    has_a_range.then(|| format!("[{text}]"))
}

/// A letter as it is written in an expression. A name of several characters stands in `⟨ ⟩`.
pub fn spell_letter(name: &str) -> String {
    const SIGNS: &str = "*+?()[]\\⟨:.{^φϕΦø€Єєᴿ";
    let Ok(c) = name.parse::<char>() else {
        return format!("⟨{}⟩", name.replace('\\', "\\\\").replace('⟩', "\\⟩"));
    };
    let is_a_sign = SIGNS.contains(c)
        || [&BARS[..], &EMPTY_SETS, &SIGMAS].iter().any(|signs| signs.contains(&c))
        || is_epsilon(name)
        || is_unusual_letter(c)
        || upright(c) != c
        || subscript_digit(c).is_some()
        || exponent(name).is_some();
    match c {
        '\n' | '\t' | '\r' => c.escape_default().to_string(),
        _ if is_a_sign || c.is_whitespace() => format!("\\{c}"),
        _ => c.to_string(),
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelt(Dialect::Usual, Tightness::Choice))
    }
}
