//! What a Bison file declares before its first `%%`: tokens, their precedence, and the start symbol.

use rustc_hash::FxHashMap;

use super::tokens::is_symbol;
use crate::formal::definition::{Associativity, Operator};
use crate::formal::notation::rules::Name;
use crate::formal::notation::scan::Style;

#[derive(Default)]
pub struct Declarations {
    /// For each token, and each string that stands for one, the token's name.
    tokens: FxHashMap<String, String>,
    pub operators: FxHashMap<String, Operator>,
    pub start: Option<Name>,
}

impl Declarations {
    pub fn read(tokens: &[Name]) -> Declarations {
        let mut found = Declarations::default();
        let is_directive = |token: &Name| token.style == Style::Bare && token.text.starts_with('%');
        // A later line binds more tightly, so its number serves as its level.
        for (level, line) in tokens.chunk_by(|_, next| !is_directive(next)).enumerate() {
            let symbols = Vec::from_iter(line[1..].iter().filter(|token| is_symbol(token)));
            let operator = |associativity: Associativity| Operator { level, associativity };
            match &*line[0].text {
                "%left" => found.add_operators(&symbols, operator(Associativity::Left)),
                "%right" => found.add_operators(&symbols, operator(Associativity::Right)),
                "%nonassoc" => found.add_operators(&symbols, operator(Associativity::Neither)),
                "%precedence" => found.add_operators(&symbols, operator(Associativity::Unstated)),
                "%token" | "%term" => found.add_tokens(&symbols),
                "%start" => found.start = symbols.first().map(|&name| name.clone()),
                _ => {}
            }
        }
        found
    }

    /// A string right after a name stands for that name.
    fn add_tokens(&mut self, symbols: &[&Name]) {
        let mut previous: Option<&Name> = None;
        for &symbol in symbols {
            let meant = match previous {
                Some(name) if name.style == Style::Bare && symbol.style == Style::Quoted => name,
                _ => symbol,
            };
            self.tokens.entry(symbol.text.clone()).or_insert(meant.text.clone());
            previous = Some(symbol);
        }
    }

    fn add_operators(&mut self, symbols: &[&Name], operator: Operator) {
        for symbol in symbols {
            let name = self.tokens.entry(symbol.text.clone()).or_insert(symbol.text.clone());
            self.operators.insert(name.clone(), operator);
        }
    }

    pub fn has_token(&self, name: &str) -> bool {
        self.tokens.contains_key(name)
    }

    /// The name of the token that a symbol stands for.
    pub fn name_of(&self, symbol: &Name) -> String {
        match self.tokens.get(&symbol.text) {
            Some(name) if symbol.style == Style::Quoted => name.clone(),
            _ => symbol.text.clone(),
        }
    }
}
