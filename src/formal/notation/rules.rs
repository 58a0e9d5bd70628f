//! The rules of a grammar as they are written, before symbols are told apart.

use std::fmt;
use std::ops::Range;

use super::quotes::quote;
use super::scan::{Kind, Lexeme, Style, place_of};
use crate::formal::remark::Remark;

/// How deep EBNF's brackets and operators may nest.
const MAX_DEPTH: usize = 200;
/// How many symbols a repetition such as `x³` may have when it is written out.
pub const MAX_REPEATED: usize = 10_000;
const QUOTE_IT: &str = "quote it to use it as a terminal";

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub style: Style,
    pub place: Range<usize>,
}

/// The right side of a rule: a regular expression over symbols.
#[derive(Clone, Debug)]
pub enum Term {
    Symbol(Name),
    Group(Vec<Sequence>),
    Optional(Box<Term>),
    Star(Box<Term>),
    Plus(Box<Term>),
}

pub type Sequence = Vec<Term>;

impl Term {
    /// The number of its symbols and operators.
    fn size(&self) -> usize {
        match self {
            Term::Symbol(_) => 1,
            Term::Group(alternatives) => {
                1 + alternatives.iter().flatten().map(Term::size).sum::<usize>()
            }
            Term::Optional(inner) | Term::Star(inner) | Term::Plus(inner) => 1 + inner.size(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// One symbol, unless the grammar is of type 1 or 0.
    pub left: Vec<Name>,
    pub alternatives: Vec<Sequence>,
}

impl Rule {
    /// The first symbol of the left side.
    pub fn head(&self) -> &Name {
        &self.left[0]
    }
}

/// Reads all the rules of a file. In EBNF any line without an arrow continues the rule above it.
pub fn by_lines(lexemes: &[Lexeme], is_ebnf: bool) -> Result<Vec<Rule>, Remark> {
    let mut rules = Vec::new();
    for text in join_lines(lexemes, is_ebnf)? {
        for part in text.split(|lexeme| lexeme.kind == Kind::Operator(';')) {
            if !part.is_empty() {
                rules.push(rule(part)?);
            }
        }
    }
    Ok(rules)
}

/// Each line with an arrow starts a rule, and the lines up to the next such line continue it.
fn join_lines(lexemes: &[Lexeme], is_ebnf: bool) -> Result<Vec<Vec<Lexeme>>, Remark> {
    let mut texts: Vec<Vec<Lexeme>> = Vec::new();
    for line in lexemes.split(|lexeme| lexeme.kind == Kind::LineEnd) {
        let Some(first) = line.first() else { continue };
        let has_arrow = line.iter().any(|lexeme| lexeme.kind == Kind::Arrow);
        match texts.last_mut() {
            Some(rule) if first.kind == Kind::Bar => rule.extend_from_slice(line),
            // An arrow on its own gives the left side above another alternative.
            Some(rule) if first.kind == Kind::Arrow => {
                rule.push(Lexeme { kind: Kind::Bar, place: first.place.clone() });
                rule.extend_from_slice(&line[1..]);
            }
            None if first.kind == Kind::Arrow => {
                return Err(Remark::new(first.place.clone(), "this rule has no left side"));
            }
            _ if has_arrow => texts.push(line.to_vec()),
            Some(rule) if is_ebnf || is_left_open(rule) => rule.extend_from_slice(line),
            _ => {
                let help = "write a rule as `A -> b C`; a line that continues one starts with `|`";
                return Err(Remark::new(place_of(line), "this line has no arrow").help(help));
            }
        }
    }
    Ok(texts)
}

fn is_left_open(rule: &[Lexeme]) -> bool {
    rule.last().is_some_and(|last| matches!(last.kind, Kind::Bar | Kind::Arrow))
}

/// rule → symbol+ arrow alternatives
pub fn rule(lexemes: &[Lexeme]) -> Result<Rule, Remark> {
    let Some(arrow) = lexemes.iter().position(|lexeme| lexeme.kind == Kind::Arrow) else {
        return Err(Remark::new(place_of(lexemes), "this rule has no arrow"));
    };
    let mut left = Vec::new();
    for lexeme in &lexemes[..arrow] {
        match name(lexeme) {
            Some(name) => left.push(name),
            None => {
                return Err(Remark::new(lexeme.place.clone(), "a left side holds only symbols"));
            }
        }
    }
    if left.is_empty() {
        return Err(Remark::new(place_of(lexemes), "this rule has no left side"));
    }
    let mut parser = Parser { rest: &lexemes[arrow + 1..] };
    let alternatives = parser.alternatives(0)?;
    match parser.rest.first() {
        None => Ok(Rule { left, alternatives }),
        Some(stray) => Err(left_over(stray)),
    }
}

fn left_over(Lexeme { kind, place }: &Lexeme) -> Remark {
    if *kind == Kind::Arrow {
        Remark::new(place.clone(), "this rule has a second arrow")
            .help("put each rule on its own line, or quote the arrow to use it as a terminal")
    } else {
        Remark::new(place.clone(), "this operator has nothing to apply to or to close")
            .help(QUOTE_IT)
    }
}

fn name(lexeme: &Lexeme) -> Option<Name> {
    let Kind::Symbol(text, style) = &lexeme.kind else { return None };
    Some(Name { text: text.clone(), style: *style, place: lexeme.place.clone() })
}

/// Recursive descent over a right side.
struct Parser<'a> {
    rest: &'a [Lexeme],
}

impl<'a> Parser<'a> {
    fn take_if(&mut self, is_wanted: impl Fn(&Kind) -> bool) -> Option<&'a Lexeme> {
        let (next, rest) = self.rest.split_first()?;
        if !is_wanted(&next.kind) {
            return None;
        }
        self.rest = rest;
        Some(next)
    }

    fn take(&mut self, wanted: Kind) -> bool {
        self.take_if(|kind| *kind == wanted).is_some()
    }

    /// alternatives → (sequence | ∅) ('|' (sequence | ∅))*
    fn alternatives(&mut self, depth: usize) -> Result<Vec<Sequence>, Remark> {
        let mut all = Vec::new();
        loop {
            let sequence = self.sequence(depth)?;
            let is_nothing = sequence.is_empty() && self.take(Kind::Nothing);
            if !is_nothing {
                all.push(sequence);
            }
            if !self.take(Kind::Bar) {
                return Ok(all);
            }
        }
    }

    /// sequence → term*
    fn sequence(&mut self, depth: usize) -> Result<Sequence, Remark> {
        let starts_term = |kind: &Kind| {
            matches!(kind, Kind::Symbol(..) | Kind::Epsilon | Kind::Operator('(' | '[' | '{'))
        };
        let mut sequence = Vec::new();
        while let Some(first) = self.take_if(starts_term) {
            sequence.extend(self.term(first, depth)?);
        }
        Ok(sequence)
    }

    /// term → (symbol | ε | '(' alternatives ')' | '[' … ']' | '{' … '}') ('*' | '+' | '?' | power)*
    ///
    /// It gives none for ε.
    fn term(&mut self, first: &Lexeme, mut depth: usize) -> Result<Option<Term>, Remark> {
        if let Kind::Operator(_) = first.kind {
            depth = deeper(depth, first)?;
        }
        let mut term = match first.kind {
            Kind::Operator('(') => Some(self.group(first, ')', depth)?),
            Kind::Operator('[') => Some(Term::Optional(self.group(first, ']', depth)?.into())),
            Kind::Operator('{') => Some(Term::Star(self.group(first, '}', depth)?.into())),
            _ => name(first).map(Term::Symbol),
        };
        let is_postfix =
            |kind: &Kind| matches!(kind, Kind::Operator('*' | '+' | '?') | Kind::Power(_));
        while let Some(operator) = self.take_if(is_postfix) {
            depth = deeper(depth, first)?;
            let Some(operand) = term else { continue };
            term = Some(match operator.kind {
                Kind::Operator('*') => Term::Star(operand.into()),
                Kind::Operator('+') => Term::Plus(operand.into()),
                Kind::Power(times) => {
                    Term::Group(vec![repeated(&operand, times, &operator.place)?])
                }
                _ => Term::Optional(operand.into()),
            });
        }
        Ok(term)
    }

    fn group(&mut self, opening: &Lexeme, closing: char, depth: usize) -> Result<Term, Remark> {
        let inside = self.alternatives(depth)?;
        if let Some(stray @ Lexeme { kind: Kind::Operator('*' | '+' | '?'), .. }) =
            self.rest.first()
        {
            return Err(left_over(stray));
        }
        if !self.take(Kind::Operator(closing)) {
            let message = format!("this bracket is not closed by `{closing}`");
            return Err(Remark::new(opening.place.clone(), message).help(QUOTE_IT));
        }
        Ok(Term::Group(inside))
    }
}

/// A term so many times in a row.
pub fn repeated(term: &Term, times: usize, place: &Range<usize>) -> Result<Sequence, Remark> {
    if term.size().saturating_mul(times) > MAX_REPEATED {
        let message = format!("written out, this repetition has more than {MAX_REPEATED} symbols");
        return Err(Remark::new(place.clone(), message));
    }
    Ok(vec![term.clone(); times])
}

fn deeper(depth: usize, at: &Lexeme) -> Result<usize, Remark> {
    if depth >= MAX_DEPTH {
        let message = format!("this rule is nested more than {MAX_DEPTH} deep");
        return Err(Remark::new(at.place.clone(), message));
    }
    Ok(depth + 1)
}

/// The symbols of a sequence, from left to right.
pub fn names_in(sequence: &[Term]) -> Vec<&Name> {
    let mut names = Vec::new();
    let mut pending = Vec::from_iter(sequence.iter().rev());
    while let Some(term) = pending.pop() {
        match term {
            Term::Symbol(name) => names.push(name),
            Term::Group(alternatives) => pending.extend(alternatives.iter().flatten().rev()),
            Term::Optional(inner) | Term::Star(inner) | Term::Plus(inner) => pending.push(inner),
        }
    }
    names
}

fn spell_sequence(terms: &Sequence) -> String {
    if terms.is_empty() {
        return "ε".into();
    }
    Vec::from_iter(terms.iter().map(Term::to_string)).join(" ")
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Term::Symbol(name) if name.style == Style::Quoted => f.write_str(&quote(&name.text)),
            Term::Symbol(name) => f.write_str(&name.text),
            Term::Group(alternatives) => {
                write!(
                    f,
                    "({})",
                    Vec::from_iter(alternatives.iter().map(spell_sequence)).join(" | ")
                )
            }
            Term::Optional(term) => write!(f, "{term}?"),
            Term::Star(term) => write!(f, "{term}*"),
            Term::Plus(term) => write!(f, "{term}+"),
        }
    }
}
