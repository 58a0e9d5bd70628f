//! Grammars in which a character is a symbol, as in `S -> aSb`.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::formal::notation::scan::{Kind, Lexeme};
use crate::formal::notation::signs::{is_lone_capital, is_prime_or_subscript};
use crate::formal::remark::Remark;

/// What speaks for this notation, with the place of a word that shows it.
pub enum Evidence {
    None,
    /// No symbols stand apart, and this word has a nonterminal in it.
    Certain(Range<usize>),
    /// Only one of the two holds.
    Doubtful(Range<usize>),
}

impl Evidence {
    pub fn is_certain(&self) -> bool {
        matches!(self, Evidence::Certain(_))
    }

    pub fn note(self) -> Option<Remark> {
        match self {
            Evidence::None => None,
            Evidence::Certain(word) => Some(
                Remark::new(word, "this grammar is read a character a symbol")
                    .help("`--notation plain` keeps words whole"),
            ),
            Evidence::Doubtful(word) => Some(
                Remark::new(word, "this is read as one terminal")
                    .help("put spaces between symbols, or use `--notation blackboard`"),
            ),
        }
    }
}

pub fn evidence(lexemes: &[Lexeme]) -> Evidence {
    let heads: FxHashSet<&str> = heads(lexemes).collect();
    // The first bare word of several characters that is no head and passes a test.
    let first_word = |test: &dyn Fn(&str) -> bool| {
        let is_wanted =
            |text: &str| !heads.contains(text) && characters(text).len() > 1 && test(text);
        let found = lexemes.iter().find(|lexeme| lexeme.bare().is_some_and(is_wanted));
        found.map(|lexeme| lexeme.place.clone())
    };
    let holds_nonterminal = |text: &str| {
        characters(text).into_iter().any(|piece| is_lone_capital(piece) && heads.contains(piece))
    };
    let is_symbol = |lexeme: &Lexeme| matches!(lexeme.kind, Kind::Symbol(..));
    let stand_apart = lexemes.windows(2).any(|pair| pair.iter().all(is_symbol));

    if !stand_apart && let Some(word) = first_word(&holds_nonterminal) {
        return Evidence::Certain(word);
    }
    if !heads.iter().all(|head| is_lone_capital(head)) {
        return Evidence::None;
    }
    let is_a_token_name = |text: &str| text.chars().all(|c| c.is_uppercase() || c == '_');
    let doubtful = if stand_apart {
        first_word(&|text| !is_a_token_name(text) && holds_nonterminal(text))
    } else {
        first_word(&|_| true)
    };
    doubtful.map_or(Evidence::None, Evidence::Doubtful)
}

/// The bare words that stand before an arrow.
fn heads(lexemes: &[Lexeme]) -> impl Iterator<Item = &str> {
    let before_arrows = lexemes.array_windows().filter(|[_, next]| next.kind == Kind::Arrow);
    before_arrows.filter_map(|[head, _]| head.bare())
}

/// The first character of a word. A capital keeps its primes and subscripts.
fn first_character(text: &str) -> Option<&str> {
    let first = text.chars().next()?;
    let mut rest = &text[first.len_utf8()..];
    if first.is_ascii_uppercase() {
        rest = rest.trim_start_matches(is_prime_or_subscript);
    }
    Some(&text[..text.len() - rest.len()])
}

fn characters(mut text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    while let Some(piece) = first_character(text) {
        pieces.push(piece);
        text = &text[piece.len()..];
    }
    pieces
}

/// Cuts each bare word into its characters. `S1` is one symbol if it has a rule, and otherwise `S` and `1`.
pub fn by_characters(lexemes: &[Lexeme]) -> Vec<Lexeme> {
    let is_numbered = |head: &&str| is_lone_capital(head) && characters(head).len() > 1;
    let numbered = Vec::from_iter(heads(lexemes).filter(is_numbered));
    let mut split = Vec::new();
    for lexeme in lexemes {
        let Some(mut rest) = lexeme.bare() else {
            split.push(lexeme.clone());
            continue;
        };
        while let Some(character) = first_character(rest) {
            let matching = numbered.iter().copied().filter(|head| rest.starts_with(head));
            let piece = matching.max_by_key(|head| head.len()).unwrap_or(character);
            split.push(Lexeme::of_word(piece, lexeme.place.end - rest.len()));
            rest = &rest[piece.len()..];
        }
    }
    split
}
