//! The ways in which notations differ from the plain one, as changes to its lexemes.

use std::ops::Range;

use super::super::notation::Remark;
use super::super::notation::expand::{is_decoration, is_lone_capital};
use super::super::notation::rules::Name;
use super::super::notation::scan::{EPSILONS, Kind, Lexeme, Style, quoted};

fn bare(lexeme: &Lexeme) -> Option<&str> {
    if let Kind::Symbol(text, Style::Bare) = &lexeme.kind { Some(text) } else { None }
}

fn symbol(text: &str, start: usize) -> Lexeme {
    let kind = if EPSILONS.contains(&text) {
        Kind::Epsilon
    } else {
        Kind::Symbol(text.to_owned(), Style::Bare)
    };
    Lexeme { kind, place: start..start + text.len() }
}

/// Blanks out `(* … *)` and `/* … */`, and keeps every position.
pub fn without_block_comments(text: &str) -> String {
    let mut result = String::new();
    while let Some(first) = text[result.len()..].chars().next() {
        let rest = &text[result.len()..];
        let comment = [("(*", "*)"), ("/*", "*/")]
            .iter()
            .find_map(|(open, close)| Some(rest.strip_prefix(open)?.find(close)? + 4));
        let starts_word = result.ends_with(|c: char| !c.is_alphanumeric());
        match comment {
            Some(length) => result.extend(
                rest.bytes().take(length).map(|byte| if byte == b'\n' { '\n' } else { ' ' }),
            ),
            None => {
                result += &rest[..quoted(rest)
                    .filter(|_| starts_word)
                    .map_or(first.len_utf8(), |(_, length)| length)]
            }
        }
    }
    result
}

/// NLTK's `%start S`.
pub fn take_start_directive(lexemes: &mut Vec<Lexeme>) -> Option<Name> {
    let starts_line = |at: usize| at == 0 || lexemes[at - 1].kind == Kind::LineEnd;
    // The directive is written `%start S` or `% start S`.
    let name_after = |at: usize| match (bare(&lexemes[at]), lexemes.get(at + 1).and_then(bare)) {
        (Some("%start"), _) => Some((at, at + 1)),
        (Some("%"), Some("start")) => Some((at, at + 2)),
        _ => None,
    };
    let (at, last) = (0..lexemes.len()).filter(|&at| starts_line(at)).find_map(name_after)?;
    let name = Name {
        text: bare(lexemes.get(last)?)?.to_owned(),
        style: Style::Bare,
        place: lexemes[last].place.clone(),
    };
    lexemes.drain(at..=last);
    Some(name)
}

/// NLTK's `[0.25]`.
pub fn is_probability(lexeme: &Lexeme) -> bool {
    let inside = bare(lexeme).and_then(|text| text.strip_prefix('[')?.strip_suffix(']'));
    inside.is_some_and(|number| number.contains('.') && number.parse::<f64>().is_ok())
}

/// If each rule ends in `.` or `;`, or those set rules apart on one line: the lexemes with those ends
/// marked and without line ends, and the place of the first.
pub fn with_rule_ends(lexemes: &[Lexeme]) -> Option<(Vec<Lexeme>, Range<usize>)> {
    let mut marked: Vec<Lexeme> = Vec::new();
    let mut first_end = None;
    let mut end_rule = |marked: &mut Vec<Lexeme>| {
        let last = marked.last()?.clone();
        let text = if last.kind == Kind::Operator(';') { ";" } else { bare(&last)? };
        let rest = text.strip_suffix(['.', ';'])?;
        marked.pop();
        marked.extend((!rest.is_empty()).then(|| symbol(rest, last.place.start)));
        let place = last.place.end - 1..last.place.end;
        first_end.get_or_insert(place.clone());
        marked.push(Lexeme { kind: Kind::Operator(';'), place });
        Some(())
    };
    let (mut shares_a_line, mut arrows_on_line, mut has_rule) = (false, 0, false);
    for lexeme in lexemes {
        match lexeme.kind {
            Kind::LineEnd => arrows_on_line = 0,
            Kind::Arrow => {
                let head = marked.pop()?;
                if std::mem::replace(&mut has_rule, true) {
                    end_rule(&mut marked)?;
                }
                marked.extend([head, lexeme.clone()]);
                arrows_on_line += 1;
                shares_a_line |= arrows_on_line > 1;
            }
            _ => marked.push(lexeme.clone()),
        }
    }
    (end_rule(&mut marked).is_some() || shares_a_line).then_some(())?;
    Some((marked, first_end?))
}

/// What speaks for a character being a symbol, as in `S -> aSb`.
pub enum Evidence {
    None,
    /// No symbols stand apart, and this word has a nonterminal in it.
    Certain(Lexeme),
    /// Only one of the two holds.
    Doubtful(Lexeme),
}

pub fn blackboard_evidence(lexemes: &[Lexeme]) -> Evidence {
    let heads = lexemes
        .windows(2)
        .filter(|pair| pair[1].kind == Kind::Arrow)
        .filter_map(|pair| bare(&pair[0]));
    let heads: rustc_hash::FxHashSet<&str> = heads.collect();
    let is_word = |lexeme: &&Lexeme| {
        bare(lexeme).is_some_and(|text| !heads.contains(text) && characters(text).count() > 1)
    };
    let holds_nonterminal = |lexeme: &&Lexeme| {
        bare(lexeme).is_some_and(|text| {
            characters(text).any(|piece| is_lone_capital(piece) && heads.contains(piece))
        })
    };
    let is_symbol = |lexeme: &Lexeme| matches!(lexeme.kind, Kind::Symbol(..));
    let stand_apart = lexemes.windows(2).any(|pair| pair.iter().all(is_symbol));
    let is_mixed = |lexeme: &&Lexeme| {
        bare(lexeme).is_some_and(|text| !text.chars().all(|c| c.is_uppercase() || c == '_'))
    };
    let has_short_names = heads.iter().all(|head| is_lone_capital(head));
    let mut words = lexemes.iter().filter(is_word);
    match words.clone().find(holds_nonterminal) {
        Some(word) if !stand_apart => Evidence::Certain(word.clone()),
        _ if !has_short_names => Evidence::None,
        _ if stand_apart => words
            .filter(is_mixed)
            .find(holds_nonterminal)
            .cloned()
            .map_or(Evidence::None, Evidence::Doubtful),
        _ => words.next().cloned().map_or(Evidence::None, Evidence::Doubtful),
    }
}

impl Evidence {
    pub fn note(self) -> Option<Remark> {
        let (word, message, help) = match self {
            Evidence::None => return None,
            Evidence::Certain(word) => (
                word,
                "this grammar is read a character a symbol",
                "`--notation plain` keeps words whole",
            ),
            Evidence::Doubtful(word) => (
                word,
                "this is read as one terminal",
                "put spaces between symbols, or use `--notation blackboard`",
            ),
        };
        Some(Remark::new(word.place, message).help(help))
    }
}

/// The characters of a word. A capital keeps its primes and subscripts.
fn characters(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let rest = &text[first.len_utf8()..];
        let rest = if first.is_ascii_uppercase() {
            rest.trim_start_matches(|c: char| is_decoration(c) && !c.is_ascii_digit())
        } else {
            rest
        };
        let piece = &text[..text.len() - rest.len()];
        text = rest;
        Some(piece)
    })
}

pub fn by_characters(lexemes: Vec<Lexeme>) -> Vec<Lexeme> {
    // `S1` is one symbol if it has a rule, and otherwise `S` and `1`.
    let heads = lexemes
        .windows(2)
        .filter(|pair| pair[1].kind == Kind::Arrow)
        .filter_map(|pair| bare(&pair[0]));
    let numbered: Vec<&str> =
        heads.filter(|head| is_lone_capital(head) && characters(head).count() > 1).collect();
    let mut split = Vec::new();
    for lexeme in &lexemes {
        let Some(mut rest) = bare(lexeme) else {
            split.push(lexeme.clone());
            continue;
        };
        while let Some(next) = characters(rest).next() {
            let piece = numbered
                .iter()
                .copied()
                .filter(|head| rest.starts_with(head))
                .max_by_key(|head| head.len())
                .unwrap_or(next);
            split.push(symbol(piece, lexeme.place.end - rest.len()));
            rest = &rest[piece.len()..];
        }
    }
    split
}
