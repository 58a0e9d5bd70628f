//! Cutting what is pushed and popped into symbols, where they are written without spaces, as in `XZ`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::moves::Move;
use super::tokens::{Token, symbols};
use crate::formal::remark::{Remark, Remarks};
use crate::formal::word::Alphabet;

pub struct StackSymbols {
    /// Top first.
    pub initial: Vec<String>,
    /// The symbols of each unquoted word that is several.
    pieces: FxHashMap<String, Vec<String>>,
}

fn is_one_character(name: &str) -> bool {
    name.chars().count() == 1
}

impl StackSymbols {
    pub fn of(initial: &[Token], moves: &[Move], remarks: &mut Remarks) -> StackSymbols {
        let popped = Vec::from_iter(
            moves.iter().flat_map(|each| &each.pop).filter(|token| !token.is_epsilon()),
        );
        let pushed = Vec::from_iter(moves.iter().filter_map(|each| each.push.clone()).flatten());
        let initial = symbols(initial);

        // What is on the stack at first, or is popped as a whole, is a symbol.
        let mut known = FxHashSet::from_iter(
            popped.iter().map(|token| token.text.clone()).chain(initial.clone()),
        );
        let mut all = StackSymbols { initial, pieces: pieces(&pushed, &known) };

        // But a long name that is never on the stack could never be popped, so it is several symbols.
        let stacked =
            FxHashSet::from_iter(all.symbols(&pushed).into_iter().chain(all.initial.clone()));
        for token in
            popped.iter().filter(|token| !token.is_quoted && !is_one_character(&token.text))
        {
            if !stacked.contains(&token.text) {
                known.remove(&token.text);
            }
        }
        known.extend(stacked.into_iter().filter(|name| is_one_character(name)));
        all.pieces = pieces(pushed.iter().chain(popped.iter().copied()), &known);

        remarks.warnings.extend(popped.iter().find_map(|token| doubt(token, &known)));
        all
    }

    pub fn symbols(&self, written: &[Token]) -> Vec<String> {
        let cut = |token: &Token| {
            let pieces = token.bare().and_then(|word| self.pieces.get(word));
            pieces.cloned().unwrap_or_else(|| vec![token.text.clone()])
        };
        written.iter().filter(|token| !token.is_epsilon()).flat_map(cut).collect()
    }
}

/// `AZ` is two symbols if both are known. Where all known symbols are one character, it is enough that one is.
fn pieces<'a>(
    words: impl IntoIterator<Item = &'a Token>,
    known: &FxHashSet<String>,
) -> FxHashMap<String, Vec<String>> {
    let alphabet = Alphabet::new(known.iter().map(String::as_str));
    let are_characters = known.iter().all(|symbol| is_one_character(symbol));
    let mut all = FxHashMap::default();
    for word in words.into_iter().filter_map(Token::bare).filter(|&word| !known.contains(word)) {
        let pieces = alphabet.split(word).letters;
        let known_pieces = pieces.iter().filter(|&piece| known.contains(piece)).count();
        if known_pieces == pieces.len() || (are_characters && known_pieces > 0) {
            all.insert(word.to_owned(), pieces);
        }
    }
    all
}

/// `XX` is pushed and popped as a whole, though `X` is a symbol too.
fn doubt(token: &Token, known: &FxHashSet<String>) -> Option<Remark> {
    let name = token.bare().filter(|name| !is_one_character(name) && known.contains(*name))?;
    let is_made_of_symbols =
        name.chars().all(|c| c.is_uppercase() && known.contains(&c.to_string()));
    let warning = Remark::new(token.place.clone(), format!("`{name}` is read as one stack symbol"));
    is_made_of_symbols.then(|| warning.help("put spaces between several, or quote one"))
}
