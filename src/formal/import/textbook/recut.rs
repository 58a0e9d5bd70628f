//! Finding a sign that the scanner has taken for a part of a word, or for several lexemes.

use std::ops::Range;

use crate::formal::notation::scan::{Kind, Lexeme};

/// Where a sign is looked for.
pub struct Spot<'a> {
    /// The lexeme that it is in, or at the start of.
    pub lexeme: &'a Lexeme,
    pub at: usize,
    /// The whole text from here on.
    pub rest: &'a str,
}

/// What some bytes from a spot on stand for.
pub struct Found {
    pub kinds: Vec<Kind>,
    pub length: usize,
}

/// Asks `find` at each lexeme, and at each character of a bare word.
pub fn recut(
    text: &str,
    lexemes: &[Lexeme],
    mut find: impl FnMut(Spot) -> Option<Found>,
) -> Vec<Lexeme> {
    let mut result = Vec::new();
    // All before this is in the result.
    let mut done = 0;
    for lexeme in lexemes {
        let Range { start, end } = lexeme.place;
        let is_bare = lexeme.bare() == Some(&text[start..end]);
        let searched = if is_bare { start..end } else { start..end.min(start + 1) };
        for at in searched.filter(|&at| text.is_char_boundary(at)) {
            if at >= done
                && let Some(Found { kinds, length }) = find(Spot { lexeme, at, rest: &text[at..] })
            {
                result.extend(part_of_word(text, start.max(done)..at));
                done = at + length;
                result.extend(kinds.into_iter().map(|kind| Lexeme { kind, place: at..done }));
            }
        }
        if done <= start {
            result.push(lexeme.clone());
        } else {
            result.extend(part_of_word(text, done..end));
        }
    }
    result
}

fn part_of_word(text: &str, place: Range<usize>) -> Option<Lexeme> {
    if place.is_empty() { None } else { Some(Lexeme::of_word(&text[place.clone()], place.start)) }
}
