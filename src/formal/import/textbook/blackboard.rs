//! Grammars in which a character is a symbol, as in `S -> aSb`.

use rustc_hash::FxHashSet;

use super::symbols::{Heads, cut_words, words};
use crate::formal::notation::names::{
    around_nonterminals, characters, first_character, is_clearly_letters, is_token_name,
};
use crate::formal::notation::scan::{Kind, Lexeme};
use crate::formal::notation::signs::{DOUBTFUL_EPSILONS, is_lone_capital, plainly_decorated};
use crate::formal::remark::Remark;

const KEEP_WHOLE: &str = "`--notation plain` keeps words whole";

fn is_a_capital(name: &str) -> bool {
    is_lone_capital(&plainly_decorated(name))
}

fn some_stand_apart(lexemes: &[Lexeme]) -> bool {
    let is_symbol = |lexeme: &Lexeme| matches!(lexeme.kind, Kind::Symbol(..));
    lexemes.windows(2).any(|pair| pair.iter().all(is_symbol))
}

/// The first bare word of several characters that is no head and passes a test.
fn first_word<'a>(
    lexemes: &'a [Lexeme],
    heads: &Heads,
    test: impl Fn(&str) -> bool,
) -> Option<&'a Lexeme> {
    let is_long = |word: &str| first_character(word, &|name| heads.has(name)) != Some(word);
    let is_wanted = |word: &str| !heads.has(word) && is_long(word) && test(word);
    lexemes.iter().find(|lexeme| lexeme.bare().is_some_and(is_wanted))
}

fn holds_nonterminal(word: &str, heads: &Heads) -> bool {
    let pieces = characters(word, &|name| heads.has(name));
    pieces.into_iter().any(|piece| is_a_capital(piece) && heads.has(piece))
}

/// The note that says so, if the start symbol is a capital, no symbols stand apart, and some word has a
/// nonterminal in it.
pub fn evidence(lexemes: &[Lexeme], heads: &Heads) -> Option<Remark> {
    if some_stand_apart(lexemes) || !is_a_capital(heads.all.first()?) {
        return None;
    }
    let word = first_word(lexemes, heads, |word| holds_nonterminal(word, heads))?;
    let mut message = "this grammar is read a character a symbol".to_owned();
    let names = token_names(lexemes);
    if !names.is_empty() {
        message += &format!(", but for `{}`", names.join("`, `"));
    }
    Some(Remark::new(word.place.clone(), message).help(KEEP_WHOLE))
}

/// The note on a word that may be several symbols, and is read as one.
pub fn doubt(lexemes: &[Lexeme], heads: &Heads) -> Option<Remark> {
    let stand_apart = some_stand_apart(lexemes);
    let are_capitals = heads.all.iter().all(|head| is_a_capital(head));
    let is_shouted = |word: &str| word.chars().all(|c| c.is_uppercase() || c == '_');
    let word = first_word(lexemes, heads, |word| match (stand_apart, are_capitals) {
        _ if is_token_name(word) => false,
        (true, true) => !is_shouted(word) && holds_nonterminal(word, heads),
        (false, true) => true,
        (false, false) => {
            heads.all.iter().any(|head| word.strip_prefix(head).is_some_and(|rest| heads.has(rest)))
        }
        (true, false) => false,
    })?;
    let help = "put spaces between symbols, or use `--notation blackboard`";
    Some(Remark::new(word.place.clone(), "this is read as one terminal").help(help))
}

/// The runs of small letters such as `id`, unless the grammar has each of their letters elsewhere too.
fn token_names(lexemes: &[Lexeme]) -> Vec<&str> {
    let runs =
        words(lexemes).into_iter().flat_map(|word| word.split(|c: char| !c.is_ascii_lowercase()));
    let (mut names, others): (Vec<&str>, Vec<&str>) = runs
        .partition(|run| is_token_name(run) || (run.len() > 1 && DOUBTFUL_EPSILONS.contains(run)));
    let letters = FxHashSet::from_iter(others.iter().flat_map(|run| run.chars()));
    names.retain(|name| !name.chars().all(|c| letters.contains(&c)));
    names.sort_unstable();
    names.dedup();
    names
}

/// The heads such as `Expr`. They could be the left sides of a grammar of type 1, but some right side has them
/// between punctuation, and their first letter stands nowhere else.
fn long_heads<'a>(lexemes: &[Lexeme], heads: &'a Heads) -> Vec<&'a str> {
    let mut pieces = FxHashSet::default();
    for [lexeme, next] in lexemes.array_windows() {
        if let Some(word) = lexeme.bare().filter(|_| next.kind != Kind::Arrow) {
            pieces.extend(around_nonterminals(word, &|name| heads.has(name)).unwrap_or(vec![word]));
        }
    }
    pieces.extend(lexemes.last().and_then(Lexeme::bare));
    let is_a_name = |head: &&str| {
        let mut letters = head.chars();
        let initial = letters.next().unwrap_or_default();
        let is_elsewhere = |piece: &&str| !heads.has(piece) && piece.contains(initial);
        head.len() > 2
            && letters.all(|c| c.is_ascii_lowercase())
            && pieces.contains(head)
            && !pieces.iter().any(is_elsewhere)
    };
    heads.all.iter().map(String::as_str).filter(is_a_name).collect()
}

/// Cuts each bare word into its characters.
pub fn by_characters(lexemes: &[Lexeme], heads: &Heads, keeps_names: bool) -> Vec<Lexeme> {
    let mut names = Vec::new();
    if keeps_names {
        names = token_names(lexemes);
        names.extend(long_heads(lexemes, heads));
    }
    let is_small = |c: char| c.is_ascii_lowercase();
    cut_words(lexemes, |word| {
        let mut pieces = Vec::new();
        let mut rest = word;
        while let Some(character) = first_character(rest, &|name| heads.has(name)) {
            let starts_run = !word[..word.len() - rest.len()].ends_with(is_small);
            let is_next = |name: &&&str| {
                rest.strip_prefix(**name).is_some_and(|after| !after.starts_with(is_small))
            };
            let length =
                names.iter().find(is_next).filter(|_| starts_run).unwrap_or(&character).len();
            pieces.push(&rest[..length]);
            rest = &rest[length..];
        }
        Some(pieces)
    })
}

/// Where other symbols stand apart, cuts words such as `aSb`; and then also those that are made of
/// their letters.
pub fn cut_clear_cases(lexemes: &[Lexeme], heads: &Heads, notes: &mut Vec<Remark>) -> Vec<Lexeme> {
    let is_head = |name: &str| heads.has(name);
    let is_clear = |word: &str| is_clearly_letters(word, &is_head);
    let Some(first) = first_word(lexemes, heads, is_clear) else { return lexemes.to_vec() };
    notes.push(
        Remark::new(first.place.clone(), "this is read a character a symbol").help(KEEP_WHOLE),
    );

    let mut letters = words(lexemes);
    for word in words(lexemes).into_iter().filter(|word| is_clear(word)) {
        letters.extend(characters(word, &is_head));
    }
    cut_words(lexemes, |word| {
        let pieces = characters(word, &is_head);
        let is_made_of_letters = pieces.iter().all(|piece| letters.contains(piece));
        (is_made_of_letters && !is_head(word) && !is_token_name(word)).then_some(pieces)
    })
}
