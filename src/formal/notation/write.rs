//! Writing a grammar so that it reads back as the same grammar.

use std::borrow::Cow;
use std::fmt;

use super::characters::{is_usual_range, natural_range};
use super::names::{IsHead, around_nonterminals, is_clearly_letters};
use super::quotes::quote;
use super::scan::{Kind, NO_OPERATORS, Style, scan};
use super::signs::{
    ANGLES, DOUBTFUL_EPSILONS, ELLIPSES, EMPTY_SETS, Exponent, LONE_EPSILONS, OPENING_QUOTES,
    exponent, is_lone_capital, plainly_decorated,
};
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

/// Whether the reader would see more than a symbol in a word: a range, an exponent, a label, or the empty word.
fn has_a_meaning(name: &str) -> bool {
    if name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
        return LONE_EPSILONS.contains(&name);
    }
    let is_raised = |at: usize| match exponent(&name[at..]) {
        Some((Exponent::Star | Exponent::Plus, _)) => true,
        other => other.is_some() && !name[at..].starts_with('^'),
    };
    let is_a_range = |ellipsis: &&str| {
        let Some((before, after)) = name.split_once(ellipsis) else { return false };
        match (before.chars().last(), after.chars().next()) {
            (Some(first), Some(last)) => natural_range(first, last).is_some(),
            (first, last) => first.or(last).map_or(!ellipsis.is_ascii(), char::is_alphanumeric),
        }
    };
    let is_long = name.chars().count() > 1;
    LONE_EPSILONS.contains(&name)
        || name.strip_prefix(EMPTY_SETS) == Some("")
        || is_usual_range(name)
        || (is_long && name.ends_with(','))
        || ELLIPSES.iter().any(is_a_range)
        || name.char_indices().skip(1).any(|(at, _)| is_raised(at))
        || (name.contains('[') && name.contains('-'))
        || (name.starts_with('(') && name.contains(|c: char| c.is_ascii_digit()))
        || (is_long && ANGLES.iter().any(|&[opening, _]| name.contains(opening)))
}

/// Whether a terminal, written as it is, would read as something else.
pub fn needs_quotes(name: &str, is_head: IsHead) -> bool {
    !is_plain(name)
        || name == "$"
        || is_lone_capital(name)
        || has_a_meaning(name)
        || is_head(name)
        || around_nonterminals(name, is_head).is_some()
        || is_clearly_letters(name, is_head)
}

impl Grammar {
    /// Whether a terminal that is a whole alternative may have been meant as the empty word. `e` is rather a
    /// letter if its neighbours in the alphabet are, or if the grammar has another way to say ε.
    pub(crate) fn may_be_meant_as_epsilon(&self, name: &str) -> bool {
        let is_an_operator = name == "^" && self.terminal("*").is_some();
        let is_a_letter =
            name == "e" && ["d", "f", "i"].iter().any(|each| self.terminal(each).is_some());
        DOUBTFUL_EPSILONS.contains(&name)
            && !is_an_operator
            && !is_a_letter
            && self.rules().all(|rule| !rule.body.is_empty())
    }

    /// Whether a word is a nonterminal, perhaps with its subscripts or primes spelt otherwise.
    fn is_head(&self, word: &str) -> bool {
        let plain = plainly_decorated(word);
        let is_decorated = !word.is_ascii() || (plain.len() > 1 && is_lone_capital(&plain));
        self.nonterminal(word).is_some()
            || (is_decorated
                && self.nonterminals().any(|a| plainly_decorated(self.name(a)) == plain))
    }

    /// A symbol as it is written in a rule: in quotes where it would read as something else.
    pub fn spell(&self, symbol: impl Into<Symbol>) -> Cow<'_, str> {
        let symbol = symbol.into();
        let name = self.name(symbol);
        let is_bare = match symbol {
            Symbol::Nonterminal(_) | Symbol::Terminal(Terminal::END) => true,
            Symbol::Terminal(_) => !needs_quotes(name, &|word| self.is_head(word)),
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
            [Symbol::Terminal(only)] if self.may_be_meant_as_epsilon(self.name(only)) => {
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
