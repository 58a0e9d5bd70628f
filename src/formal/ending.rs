//! How a parser meets the end of its word. Bison and the textbooks differ in that, and so in their numbers of
//! states.

use super::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};
use super::items::Item;
use super::notation::signs::PRIMES;

/// What books call their end markers.
const MARKERS: [&str; 11] = ["$", "$$", "⊣", "-|", "⊥", "#", "¶", "EOF", "eof", "<EOF>", "$end"];

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Ending {
    /// `S' -> S $` is added, and there is a state after `$`.
    #[default]
    ShiftsEnd,
    /// `S' -> S` is added, and the parser accepts on `$`.
    AcceptsOnEnd,
    /// The grammar has that `S' -> S` itself.
    OwnStart { production: ProductionId },
    /// The grammar starts with a production such as `Z -> S ⊣`, and the parser accepts on its last symbol.
    OwnMarker { production: ProductionId, marker: Terminal },
}

impl Ending {
    pub fn as_in_textbooks(grammar: &Grammar) -> Ending {
        Ending::own(grammar).unwrap_or(Ending::AcceptsOnEnd)
    }

    /// The start symbol has one production and stands in no body, and a marker stands nowhere else.
    fn own(grammar: &Grammar) -> Option<Ending> {
        let &[production] = grammar.alternatives(grammar.start()) else { return None };
        let uses = |wanted: Symbol| {
            grammar.rules().flat_map(|rule| &rule.body).filter(|&&symbol| symbol == wanted).count()
        };
        let is_primed = |old: Nonterminal| {
            grammar.name(grammar.start()).strip_suffix(PRIMES) == Some(grammar.name(old))
        };
        match grammar.production(production).body[..] {
            _ if uses(grammar.start().into()) > 0 => None,
            [Symbol::Nonterminal(old)] if is_primed(old) => Some(Ending::OwnStart { production }),
            [.., Symbol::Terminal(marker)]
                if MARKERS.contains(&grammar.name(marker)) && uses(marker.into()) == 1 =>
            {
                Some(Ending::OwnMarker { production, marker })
            }
            _ => None,
        }
    }

    /// The grammar's production that stands in the place of an added one.
    pub fn own_production(self) -> Option<ProductionId> {
        match self {
            Ending::OwnStart { production } | Ending::OwnMarker { production, .. } => {
                Some(production)
            }
            Ending::ShiftsEnd | Ending::AcceptsOnEnd => None,
        }
    }

    pub fn own_marker(self) -> Option<Terminal> {
        match self {
            Ending::OwnMarker { marker, .. } => Some(marker),
            _ => None,
        }
    }

    /// The look-ahead on which the parser accepts.
    pub fn last_symbol(self) -> Terminal {
        self.own_marker().unwrap_or(Terminal::END)
    }

    /// The algorithms always work with `S' -> S $`. This says whether a book would write an item down.
    pub fn shows(self, item: Item) -> bool {
        match self {
            _ if item.production.is_some() => true,
            Ending::ShiftsEnd => true,
            Ending::AcceptsOnEnd => item.dot <= 1,
            Ending::OwnStart { .. } | Ending::OwnMarker { .. } => false,
        }
    }

    pub fn spell_item(self, grammar: &Grammar, item: Item) -> String {
        let text = grammar.spell_item(item);
        match text.strip_suffix(" $") {
            Some(rest) if item.production.is_none() && self != Ending::ShiftsEnd => rest.to_owned(),
            _ => text,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::grammar;

    #[test]
    fn a_marker_must_end_every_word_and_look_like_one() {
        let has_marker = |text| Ending::as_in_textbooks(&grammar(text)).own_marker().is_some();
        assert!(has_marker("Z -> S ⊣; S -> x"));
        assert!(!has_marker("Z -> S y; S -> x"));
        assert!(!has_marker("Z -> S ⊣; S -> x | ⊣"));
        assert!(!has_marker("Z -> S ⊣; S -> x | ( Z )"));
        assert!(!has_marker("Z -> S ⊣ | S; S -> x"));
    }
}
