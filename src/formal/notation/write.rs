//! Writing a grammar so that it reads back as the same grammar.

use std::borrow::Cow;
use std::fmt;

use super::quotes::quote;
use super::scan::{Kind, NO_OPERATORS, Style, scan};
use super::signs::{OPENING_QUOTES, is_lone_capital};
use crate::formal::grammar::{Grammar, ProductionId, Symbol, Terminal};

/// Arrows are aligned after the heads, but no further to the right than this.
const WIDEST_ALIGNED_HEAD: usize = 20;

/// Whether `name`, written as it is, reads as one bare symbol.
pub fn is_plain(name: &str) -> bool {
    let Ok(lexemes) = scan(name, NO_OPERATORS) else { return false };
    let [only] = &lexemes[..] else { return false };
    let is_bare = matches!(&only.kind, Kind::Symbol(text, Style::Bare) if text == name);
    // A quote or an angle could pair up with another one further along the line.
    let opens = name.starts_with(OPENING_QUOTES) || (name.len() > 1 && name.contains('<'));
    // At the start or the end of a rule, these would be taken for another tool's notation.
    let is_a_mark = name.starts_with('%')
        || name.ends_with(['.', ';'])
        || (name.len() > 1 && name.starts_with('['));
    is_bare && !opens && !is_a_mark
}

impl Grammar {
    /// A symbol as it is written in a rule: in quotes where it would read as something else.
    pub fn spell(&self, symbol: impl Into<Symbol>) -> Cow<'_, str> {
        let symbol = symbol.into();
        let name = self.name(symbol);
        let is_bare = match symbol {
            Symbol::Nonterminal(_) | Symbol::Terminal(Terminal::END) => true,
            Symbol::Terminal(_) => {
                is_plain(name)
                    && name != "$"
                    && !is_lone_capital(name)
                    && self.nonterminal(name).is_none()
            }
        };
        if is_bare { name.into() } else { quote(name).into() }
    }

    /// Symbols apart by spaces, or `ε` for none.
    pub fn spell_all<S: Into<Symbol> + Copy>(&self, symbols: &[S]) -> String {
        if symbols.is_empty() {
            return "ε".to_owned();
        }
        Vec::from_iter(symbols.iter().map(|&symbol| self.spell(symbol))).join(" ")
    }

    /// A production, as in `A -> a B`.
    pub fn spell_production(&self, id: ProductionId) -> String {
        let production = self.production(id);
        format!("{} -> {}", self.name(production.head), self.spell_all(&production.body))
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Where no symbols stand apart, a word such as `ab` would look like blackboard spelling.
        let has_no_spaces = self.rules().all(|rule| rule.body.len() < 2);
        let spell_body = |body: &[Symbol]| match *body {
            [Symbol::Terminal(only)] if has_no_spaces && self.name(only).chars().count() > 1 => {
                quote(self.name(only))
            }
            _ => self.spell_all(body),
        };
        let widest = self.nonterminals().map(|a| self.name(a).chars().count()).max().unwrap_or(0);
        let width = widest.min(WIDEST_ALIGNED_HEAD);
        for a in self.nonterminals() {
            let bodies = Vec::from_iter(self.bodies(a).map(spell_body));
            let right = if bodies.is_empty() { "∅".into() } else { bodies.join(" | ") };
            writeln!(f, "{:width$} -> {right}", self.name(a))?;
        }
        Ok(())
    }
}
