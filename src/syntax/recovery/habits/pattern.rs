//! Patterns of tokens with holes. Their pieces stand apart by spaces.
//!
//! | piece | matches |
//! | --- | --- |
//! | `for`, `++` | tokens with this text |
//! | `$x:Or` | what a nonterminal of `let.ebnf` derives, as much as lets the rest match |
//! | `$x:NAME` | one token of a class |
//! | `$x:def/func` | one of these tokens |
//! | `$x:<type>` | a [phrase](super::phrases) of another language, which has a spelling in Let |
//! | `$x` | the same text as the earlier hole `x` |
//!
//! After a hole, `?` makes it optional, and `+` lets a nonterminal repeat.

use std::ops::Range;

use logos::Logos;

use super::phrases::{self, Reading, Spelling};
use crate::syntax::TokenKind;
use crate::syntax::recovery::site::Site;
use crate::syntax::table::{self, Symbol};

pub struct Pattern {
    pieces: Vec<Piece>,
}

struct Piece {
    /// Empty unless it is a hole.
    name: &'static str,
    wanted: Wanted,
    is_optional: bool,
}

enum Wanted {
    OneOf(&'static str),
    Text(&'static str),
    Class(TokenKind),
    Derived(Symbol),
    Repeated(Symbol),
    Phrase(phrases::Reader),
    Again(&'static str),
}

/// Where a pattern has matched.
pub struct Found {
    pub tokens: Range<usize>,
    /// One for each piece.
    parts: Vec<Part>,
}

pub struct Part {
    name: &'static str,
    pub tokens: Range<usize>,
    /// None if Let writes it as it stands.
    pub spelling: Option<Spelling>,
}

impl Pattern {
    pub fn new(written: &'static str) -> Pattern {
        let mut pieces = Vec::new();
        for word in written.split(' ') {
            match word.strip_prefix('$') {
                Some(hole) => pieces.push(Piece::hole(hole)),
                None => pieces.extend(Piece::tokens(word)),
            }
        }
        Pattern { pieces }
    }

    pub fn find(&self, site: &Site, start: usize) -> Option<Found> {
        let mut found = Found { tokens: start..start, parts: Vec::new() };
        if match_rest(&self.pieces, site, &mut found) { Some(found) } else { None }
    }
}

/// Extends `found` by the pieces. Where one can match in several ways, each is tried in turn.
fn match_rest(pieces: &[Piece], site: &Site, found: &mut Found) -> bool {
    let Some((piece, later)) = pieces.split_first() else { return true };
    let start = found.tokens.end;
    for Reading { end, spelling } in piece.readings(site, start, found) {
        found.tokens.end = end;
        found.parts.push(Part { name: piece.name, tokens: start..end, spelling });
        if match_rest(later, site, found) {
            return true;
        }
        found.parts.pop();
    }
    false
}

impl Piece {
    fn tokens(text: &'static str) -> impl Iterator<Item = Piece> {
        let ranges = TokenKind::lexer(text).spanned().map(|(_, range)| range);
        ranges.map(|range| Piece {
            name: "",
            wanted: Wanted::Text(&text[range]),
            is_optional: false,
        })
    }

    fn hole(written: &'static str) -> Piece {
        let Some((name, kind)) = written.split_once(':') else {
            return Piece { name: "", wanted: Wanted::Again(written), is_optional: false };
        };
        let is_optional = kind.ends_with('?');
        let wanted = match kind.trim_end_matches('?') {
            "NAME" => Wanted::Class(TokenKind::Name),
            "INT" => Wanted::Class(TokenKind::Int),
            rule if rule.starts_with(char::is_uppercase) && !rule.contains('/') => {
                match rule.strip_suffix('+') {
                    Some(rule) => Wanted::Repeated(table::nonterminal(rule)),
                    None => Wanted::Derived(table::nonterminal(rule)),
                }
            }
            other => phrases::reader(other).map_or(Wanted::OneOf(other), Wanted::Phrase),
        };
        Piece { name, wanted, is_optional }
    }

    /// The ways in which it matches from a token on, the longest first.
    fn readings(&self, site: &Site, start: usize, found: &Found) -> Vec<Reading> {
        let text = site.text(start);
        let one_token_if = |fits: bool| if fits { vec![start + 1] } else { Vec::new() };
        let mut ends = match self.wanted {
            Wanted::Text(wanted) => one_token_if(text == wanted),
            Wanted::OneOf(words) => one_token_if(words.split('/').any(|word| word == text)),
            Wanted::Class(kind) => one_token_if(site.kind(start) == kind && !text.is_empty()),
            Wanted::Again(name) => {
                let earlier = found.part(name).expect("the hole comes earlier");
                one_token_if(text == site.text(earlier.tokens.start))
            }
            Wanted::Derived(symbol) => site.ends_of(symbol, start),
            Wanted::Repeated(symbol) => {
                let next = |&end: &usize| site.ends_of(symbol, end).pop();
                Vec::from_iter(std::iter::successors(next(&start), next))
            }
            Wanted::Phrase(_) => Vec::new(),
        };
        if self.is_optional {
            ends.insert(0, start);
        }
        let phrase = if let Wanted::Phrase(read) = self.wanted { read(site, start) } else { None };
        phrase.into_iter().chain(ends.into_iter().rev().map(Reading::as_written)).collect()
    }
}

impl Found {
    pub fn part(&self, name: &str) -> Option<&Part> {
        self.parts.iter().find(|part| part.name == name)
    }

    /// From the first to the last token that a template does not keep as it is.
    pub fn foreign_part(&self, template: &str) -> Option<Range<usize>> {
        let is_kept = |part: &Part| {
            let is_used = !part.name.is_empty() && template.contains(&format!("${}", part.name));
            part.tokens.is_empty() || (is_used && part.spelling.is_none())
        };
        let first = self.parts.iter().find(|part| !is_kept(part))?;
        let last = self.parts.iter().rfind(|part| !is_kept(part))?;
        Some(first.tokens.start..last.tokens.end)
    }
}
