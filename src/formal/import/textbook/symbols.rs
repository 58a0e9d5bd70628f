//! The several ways to write one symbol.

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::recut::{Found, Spot, recut};
use crate::formal::draft::Edit;
use crate::formal::notation::names::around_nonterminals;
use crate::formal::notation::quotes::quoted;
use crate::formal::notation::scan::{Kind, Lexeme, Style, stands_alone};
use crate::formal::notation::signs::{
    ANGLES, EMPTY_SETS, LONE_EPSILONS, PRIMES, plainly_decorated, split_at_arrow,
};
use crate::formal::notation::write::is_plain;

/// The symbols that stand before an arrow.
#[derive(Default)]
pub struct Heads {
    /// In the order of the file.
    pub all: Vec<String>,
    styles: FxHashMap<String, Style>,
    by_plain_spelling: FxHashMap<String, String>,
    longest: usize,
}

impl Heads {
    pub fn of(lexemes: &[Lexeme]) -> Heads {
        let mut heads = Heads::default();
        for [head, next] in lexemes.array_windows() {
            if let (Kind::Symbol(name, style), Kind::Arrow) = (&head.kind, &next.kind) {
                heads.longest = heads.longest.max(name.len());
                heads.all.push(name.clone());
                heads.styles.insert(name.clone(), *style);
                heads.by_plain_spelling.entry(plainly_decorated(name)).or_insert(name.clone());
            }
        }
        heads
    }

    /// The head that a word is, perhaps with its subscripts or primes spelt otherwise.
    fn meant_by<'a>(&'a self, word: &'a str) -> Option<&'a str> {
        // No spelling of a name is so much longer than another.
        if word.len() > 3 * self.longest + "_{}".len() {
            return None;
        } else if self.styles.contains_key(word) {
            return Some(word);
        }
        let head = self.by_plain_spelling.get(&plainly_decorated(word))?;
        // `x1` may well be a terminal beside the helper `x_1`.
        let may_differ = word.starts_with(char::is_lowercase) && word.is_ascii() && head.is_ascii();
        if may_differ { None } else { Some(head) }
    }

    pub fn has(&self, word: &str) -> bool {
        self.meant_by(word).is_some()
    }
}

/// Gives each use of a nonterminal the spelling of its head. If a head is quoted, so may its uses be.
pub fn spell_as_heads(lexemes: &mut [Lexeme], quotes_mean_nothing: bool) {
    let heads = Heads::of(lexemes);
    for lexeme in lexemes {
        let Kind::Symbol(name, style) = &mut lexeme.kind else { continue };
        if *style != Style::Quoted {
            *name = heads.meant_by(name).unwrap_or(name).to_owned();
        } else if let Some(&of_head) = heads.styles.get(name)
            && (of_head == Style::Quoted || quotes_mean_nothing)
            && is_plain(name)
        {
            *style = Style::Bare;
        }
    }
}

/// Reads signs such as `Λ`, where they are a whole alternative, and stand nowhere among other symbols.
pub fn read_epsilons(lexemes: &mut [Lexeme], heads: &Heads) {
    let among_others = (0..lexemes.len())
        .filter(|&at| !stands_alone(lexemes, at))
        .filter_map(|at| lexemes[at].bare());
    let letters = FxHashSet::from_iter(
        among_others.filter(|word| LONE_EPSILONS.contains(word)).map(str::to_owned),
    );
    for at in 0..lexemes.len() {
        let Kind::Symbol(name, Style::Bare | Style::Angled) = &lexemes[at].kind else { continue };
        if !stands_alone(lexemes, at) || heads.has(name) || letters.contains(name) {
            continue;
        }
        if LONE_EPSILONS.contains(&&**name) {
            lexemes[at].kind = Kind::Epsilon;
        } else if name.strip_prefix(EMPTY_SETS) == Some("") {
            lexemes[at].kind = Kind::Nothing;
        }
    }
}

/// A formula that is copied from a PDF has letters such as `𝑆`. If a head is one of them, they are all
/// ordinary letters.
pub fn upright_letters(text: &str) -> Vec<Edit> {
    let is_mathematical = |c: char| ('𝐀'..='𝟿').contains(&c) || c == 'ℎ';
    let mut left_sides = text.lines().filter_map(split_at_arrow).map(|(left, _)| left);
    if !left_sides.any(|left| left.contains(is_mathematical)) {
        return Vec::new();
    }
    let upright = |(at, letter): (usize, &str)| {
        Edit::new(at..at + letter.len(), String::from_iter(letter.nfkc()))
    };
    text.match_indices(is_mathematical).map(upright).collect()
}

/// Makes one symbol of each name such as `⟨noun phrase⟩`, if some head is written so.
pub fn join_angled(text: &str, lexemes: &[Lexeme]) -> Vec<Lexeme> {
    let joined = recut(text, lexemes, |Spot { rest, .. }| {
        let length = angled_length(rest)?;
        let name = Kind::Symbol(rest[..length].to_owned(), Style::Angled);
        Some(Found { kinds: vec![name], length })
    });
    let is_angled = |head: &String| angled_length(head).is_some();
    if Heads::of(&joined).all.iter().any(is_angled) { joined } else { lexemes.to_vec() }
}

/// With any primes, or the number of a helper.
fn angled_length(text: &str) -> Option<usize> {
    let [opening, closing] = ANGLES.into_iter().find(|&[opening, _]| text.starts_with(opening))?;
    let inside =
        text.strip_prefix(opening).filter(|rest| rest.starts_with(char::is_alphanumeric))?;
    let rest = inside[inside.find([opening, closing, '\n', '|'])?..].strip_prefix(closing)?;
    let rest = match rest.strip_prefix('_') {
        Some(number) => number.trim_start_matches(|c: char| c.is_ascii_digit()),
        None => rest,
    };
    Some(text.len() - rest.trim_start_matches(PRIMES).len())
}

/// Cuts `Sum+Term` and `(T)` into their symbols.
pub fn cut_around_nonterminals(lexemes: &[Lexeme], heads: &Heads) -> Vec<Lexeme> {
    cut_words(lexemes, |word| around_nonterminals(word, &|name| heads.has(name)))
}

/// Replaces each bare word by its pieces, if it has any.
pub fn cut_words<'a>(
    lexemes: &'a [Lexeme],
    mut pieces_of: impl FnMut(&'a str) -> Option<Vec<&'a str>>,
) -> Vec<Lexeme> {
    let mut result = Vec::new();
    for lexeme in lexemes {
        let Some(pieces) = lexeme.bare().and_then(&mut pieces_of) else {
            result.push(lexeme.clone());
            continue;
        };
        let mut start = lexeme.place.start;
        for piece in pieces {
            let mut part = Lexeme::of_word(piece, start);
            if let Some(inside) = quoted(piece).filter(|inside| !inside.text.is_empty()) {
                part.kind = Kind::Symbol(inside.text, Style::Quoted);
            }
            result.push(part);
            start += piece.len();
        }
    }
    result
}

/// The bare words of a file.
pub fn words(lexemes: &[Lexeme]) -> FxHashSet<&str> {
    lexemes.iter().filter_map(Lexeme::bare).collect()
}
