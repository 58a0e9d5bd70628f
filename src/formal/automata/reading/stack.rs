//! Cutting what is pushed and popped into symbols, where they are written without spaces, as in `XZ`.

use rustc_hash::FxHashSet;

use super::moves::Move;
use super::tokens::{Token, symbols};
use crate::formal::remark::{Remark, Remarks};
use crate::formal::word::Alphabet;

pub struct StackSymbols {
    /// Top first.
    pub initial: Vec<String>,
    /// Those that are on the stack at first, or that something pops as a whole.
    known: FxHashSet<String>,
}

fn is_one_character(name: &str) -> bool {
    name.chars().count() == 1
}

impl StackSymbols {
    pub fn of(initial: &[Token], moves: &[Move], remarks: &mut Remarks) -> StackSymbols {
        let popped = Vec::from_iter(
            moves.iter().flat_map(|each| &each.pop).filter(|token| !token.is_epsilon()),
        );
        let mut all = StackSymbols { initial: symbols(initial), known: FxHashSet::default() };
        all.known.extend(popped.iter().map(|token| token.text.clone()).chain(symbols(initial)));

        // A long name that is never on the stack could never be popped, so it is several symbols.
        let pushes = moves.iter().filter_map(|each| each.push.as_deref());
        let stacked =
            FxHashSet::from_iter(pushes.flat_map(|push| all.symbols(push)).chain(symbols(initial)));
        for token in
            popped.iter().filter(|token| !token.is_quoted && !stacked.contains(&token.text))
        {
            all.known.remove(&token.text);
        }
        all.known.extend(stacked.into_iter().filter(|name| is_one_character(name)));
        all.known.extend(
            popped.iter().map(|token| token.text.clone()).filter(|name| is_one_character(name)),
        );

        remarks.warnings.extend(popped.iter().find_map(|token| all.doubt(token)));
        all
    }

    /// `XX` is pushed and popped as a whole, though `X` is a symbol too.
    fn doubt(&self, token: &Token) -> Option<Remark> {
        let name =
            token.bare().filter(|name| !is_one_character(name) && self.known.contains(*name))?;
        let is_made_of_symbols =
            name.chars().all(|c| c.is_uppercase() && self.known.contains(&c.to_string()));
        let warning =
            Remark::new(token.place.clone(), format!("`{name}` is read as one stack symbol"));
        is_made_of_symbols.then(|| warning.help("put spaces between several, or quote one"))
    }

    pub fn symbols(&self, written: &[Token]) -> Vec<String> {
        written
            .iter()
            .filter(|token| !token.is_epsilon())
            .flat_map(|token| self.cut(token))
            .collect()
    }

    /// `AZ` is two symbols if both are known. Where all known symbols are one character, it is enough that one is.
    fn cut(&self, token: &Token) -> Vec<String> {
        if token.is_quoted || self.known.contains(&token.text) {
            return vec![token.text.clone()];
        }
        let pieces =
            Alphabet::new(self.known.iter().map(String::as_str)).split(&token.text).letters;
        let known_pieces = pieces.iter().filter(|&piece| self.known.contains(piece)).count();
        let are_characters = self.known.iter().all(|symbol| is_one_character(symbol));
        let is_several = known_pieces == pieces.len() || (are_characters && known_pieces > 0);
        if is_several { pieces } else { vec![token.text.clone()] }
    }
}
