//! Writing a grammar so that it reads back as the same grammar.

use std::borrow::Cow;

use super::super::grammar::{Grammar, ProductionId, Symbol, Terminal};
use super::expand::is_lone_capital;
use super::scan::{Kind, Style, scan};

/// Whether `name`, written as it is, reads as one bare symbol.
pub fn is_plain(name: &str) -> bool {
    let is_bare = |kind: &Kind| matches!(kind, Kind::Symbol(text, Style::Bare) if text == name);
    let is_one = scan(name, "").is_ok_and(|all| matches!(&all[..], [one] if is_bare(&one.kind)));
    // A quote or an angle could pair up with another one further along the line.
    let opens =
        name.starts_with(['\'', '"', '‘', '“', '%']) || (name.len() > 1 && name.contains('<'));
    // At the end of a rule, or after its head, these would be taken for another tool's notation.
    let is_a_mark = name.ends_with(['.', ';']) || (name.starts_with('[') && name.len() > 1);
    is_one && !opens && !is_a_mark
}

pub fn quote(name: &str) -> String {
    let escaped = name.replace('\\', "\\\\").replace('\'', "\\'");
    format!("'{}'", escaped.replace('\n', "\\n").replace('\r', "\\r").replace('\t', "\\t"))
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
        symbols.iter().map(|&symbol| self.spell(symbol)).collect::<Vec<_>>().join(" ")
    }

    /// A production, as in `A -> a B`.
    pub fn spell_production(&self, id: ProductionId) -> String {
        let production = self.production(id);
        format!("{} -> {}", self.name(production.head), self.spell_all(&production.body))
    }
}

impl std::fmt::Display for Grammar {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        // Where no symbols stand apart, a word such as `ab` would look like blackboard spelling.
        let has_no_spaces = self.productions().all(|(_, rule)| rule.body.len() < 2);
        let body = |&id: &ProductionId| match self.production(id).body[..] {
            [Symbol::Terminal(only)] if has_no_spaces && self.name(only).chars().count() > 1 => {
                quote(self.name(only))
            }
            ref symbols => self.spell_all(symbols),
        };
        let width =
            self.nonterminals().map(|a| self.name(a).chars().count()).max().unwrap_or(0).min(20);
        for a in self.nonterminals() {
            let bodies: Vec<String> = self.alternatives(a).iter().map(body).collect();
            writeln!(
                f,
                "{:width$} -> {}",
                self.name(a),
                if bodies.is_empty() { "∅".into() } else { bodies.join(" | ") }
            )?;
        }
        Ok(())
    }
}
