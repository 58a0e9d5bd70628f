//! The rules of a grammar as they are written, before symbols are told apart.

use std::ops::Range;

use super::Remark;
use super::scan::{Kind, Lexeme, Style};

/// How deep EBNF's brackets and operators may nest.
const MAX_DEPTH: usize = 200;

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

#[derive(Clone, Debug)]
pub struct Rule {
    /// One symbol, unless the grammar is of type 1 or 0.
    pub left: Vec<Name>,
    pub alternatives: Vec<Sequence>,
}

/// Each line with an arrow starts a rule, and the lines up to the next such line continue it.
pub fn by_lines(lexemes: &[Lexeme], is_ebnf: bool) -> Result<Vec<Rule>, Remark> {
    let mut texts: Vec<Vec<Lexeme>> = Vec::new();
    for line in lexemes.split(|lexeme| lexeme.kind == Kind::LineEnd) {
        let Some(first) = line.first() else { continue };
        let has_arrow = line.iter().any(|lexeme| lexeme.kind == Kind::Arrow);
        match texts.last_mut() {
            Some(rule) if first.kind == Kind::Bar => rule.extend_from_slice(line),
            _ if has_arrow && first.kind != Kind::Arrow => texts.push(line.to_vec()),
            Some(rule) if has_arrow => {
                // An arrow on its own gives the left side above another alternative.
                rule.push(Lexeme { kind: Kind::Bar, place: first.place.clone() });
                rule.extend_from_slice(&line[1..]);
            }
            Some(rule) if is_ebnf || is_left_open(rule) => rule.extend_from_slice(line),
            _ if has_arrow => {
                return Err(Remark::new(first.place.clone(), "this rule has no left side"));
            }
            _ => {
                let place = first.place.start..line[line.len() - 1].place.end;
                return Err(Remark::new(place, "this line has no arrow").help(
                    "write a rule as `A -> b C`; a line that continues one starts with `|`",
                ));
            }
        }
    }
    let ended = texts.iter().flat_map(|text| text.split(|l| l.kind == Kind::Operator(';')));
    ended.filter(|text| !text.is_empty()).map(rule).collect()
}

fn is_left_open(rule: &[Lexeme]) -> bool {
    rule.last().is_some_and(|last| matches!(last.kind, Kind::Bar | Kind::Arrow))
}

/// rule → symbol+ arrow alternatives
pub fn rule(lexemes: &[Lexeme]) -> Result<Rule, Remark> {
    let whole = lexemes[0].place.start..lexemes[lexemes.len() - 1].place.end;
    let Some(arrow) = lexemes.iter().position(|lexeme| lexeme.kind == Kind::Arrow) else {
        return Err(Remark::new(whole, "this rule has no arrow"));
    };
    let name = |lexeme: &Lexeme| {
        name(lexeme)
            .ok_or_else(|| Remark::new(lexeme.place.clone(), "a left side holds only symbols"))
    };
    let left = lexemes[..arrow].iter().map(name).collect::<Result<Vec<_>, _>>()?;
    if left.is_empty() {
        return Err(Remark::new(whole, "this rule has no left side"));
    }
    let mut rest = &lexemes[arrow + 1..];
    let alternatives = alternatives(&mut rest, 0)?;
    match rest.first() {
        None => Ok(Rule { left, alternatives }),
        Some(Lexeme { kind: Kind::Arrow, place }) => {
            Err(Remark::new(place.clone(), "this rule has a second arrow")
                .help("put each rule on its own line, or quote the arrow to use it as a terminal"))
        }
        Some(other) => Err(Remark::new(
            other.place.clone(),
            "this operator has nothing to apply to or to close",
        )
        .help("quote it to use it as a terminal")),
    }
}

fn name(lexeme: &Lexeme) -> Option<Name> {
    let Kind::Symbol(text, style) = &lexeme.kind else { return None };
    Some(Name { text: text.clone(), style: *style, place: lexeme.place.clone() })
}

fn take<'a>(rest: &mut &'a [Lexeme], wanted: impl Fn(&Kind) -> bool) -> Option<&'a Lexeme> {
    rest.first().is_some_and(|next| wanted(&next.kind)).then(|| rest.split_off_first())?
}

/// alternatives → term* ('|' term*)*
fn alternatives(rest: &mut &[Lexeme], depth: usize) -> Result<Vec<Sequence>, Remark> {
    let mut all = Vec::new();
    loop {
        let mut sequence = Vec::new();
        let starts_term = |kind: &Kind| {
            matches!(kind, Kind::Symbol(..) | Kind::Epsilon | Kind::Operator('(' | '[' | '{'))
        };
        while let Some(first) = take(rest, starts_term) {
            sequence.extend(term(first, rest, depth)?);
        }
        if !sequence.is_empty() || take(rest, |kind| *kind == Kind::Nothing).is_none() {
            all.push(sequence);
        }
        if take(rest, |kind| *kind == Kind::Bar).is_none() {
            return Ok(all);
        }
    }
}

/// term → (symbol | ε | '(' alternatives ')' | '[' … ']' | '{' … '}') ('*' | '+' | '?')*
fn term(first: &Lexeme, rest: &mut &[Lexeme], mut depth: usize) -> Result<Option<Term>, Remark> {
    let mut deeper = || {
        depth += 1;
        let message = || format!("this rule is nested more than {MAX_DEPTH} deep");
        (depth <= MAX_DEPTH)
            .then_some(depth)
            .ok_or_else(|| Remark::new(first.place.clone(), message()))
    };
    let mut group = |closing: char| {
        let inside = Term::Group(alternatives(rest, deeper()?)?);
        match take(rest, |kind| *kind == Kind::Operator(closing)) {
            Some(_) => Ok(inside),
            None => Err(Remark::new(
                first.place.clone(),
                format!("this bracket is not closed by `{closing}`"),
            )
            .help("quote it to use it as a terminal")),
        }
    };
    let mut term = match first.kind {
        Kind::Operator('(') => Some(group(')')?),
        Kind::Operator('[') => Some(Term::Optional(Box::new(group(']')?))),
        Kind::Operator('{') => Some(Term::Star(Box::new(group('}')?))),
        _ => name(first).map(Term::Symbol),
    };
    while let Some(operator) = take(rest, |kind| matches!(kind, Kind::Operator('*' | '+' | '?'))) {
        deeper()?;
        term = term.map(Box::new).map(match operator.kind {
            Kind::Operator('*') => Term::Star,
            Kind::Operator('+') => Term::Plus,
            _ => Term::Optional,
        });
    }
    Ok(term)
}

impl Term {
    /// Calls `visit` on each symbol, from left to right.
    pub fn for_each_name<'a>(&'a self, visit: &mut impl FnMut(&'a Name)) {
        match self {
            Term::Symbol(name) => visit(name),
            Term::Group(all) => all.iter().flatten().for_each(|term| term.for_each_name(visit)),
            Term::Optional(term) | Term::Star(term) | Term::Plus(term) => term.for_each_name(visit),
        }
    }
}

impl std::fmt::Display for Term {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let sequence = |terms: &Sequence| {
            if terms.is_empty() {
                "ε".into()
            } else {
                terms.iter().map(Term::to_string).collect::<Vec<_>>().join(" ")
            }
        };
        match self {
            Term::Symbol(name) if name.style == Style::Quoted => {
                f.write_str(&super::write::quote(&name.text))
            }
            Term::Symbol(name) => f.write_str(&name.text),
            Term::Group(all) => {
                write!(f, "({})", all.iter().map(sequence).collect::<Vec<_>>().join(" | "))
            }
            Term::Optional(term) => write!(f, "{term}?"),
            Term::Star(term) => write!(f, "{term}*"),
            Term::Plus(term) => write!(f, "{term}+"),
        }
    }
}
