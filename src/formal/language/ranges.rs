//! Two grammars can be compared only if they cut the characters into the same ranges.

use std::ops::RangeInclusive;

use crate::formal::grammar::{Grammar, Symbol};
use crate::formal::notation::characters::{characters_of, common_pieces, named_range, range_name};

/// Whether some terminal stands for many characters.
pub fn has_ranges(grammar: &Grammar) -> bool {
    grammar.alphabet().any(|name| named_range(name).is_some())
}

/// The two grammars, with each range as a choice among the pieces that their terminals have in common.
pub fn with_common_terminals(both: [&Grammar; 2]) -> [Grammar; 2] {
    let ranges = Vec::from_iter(
        both.iter().flat_map(|grammar| grammar.alphabet()).filter_map(characters_of),
    );
    let pieces = common_pieces(&ranges);
    both.map(|grammar| in_pieces(grammar, &pieces))
}

fn in_pieces(grammar: &Grammar, pieces: &[RangeInclusive<char>]) -> Grammar {
    let mut result = grammar.without_productions();
    let mut replacements = vec![None; grammar.lookahead_count()];
    for terminal in grammar.terminals() {
        let Some(range) = named_range(grammar.name(terminal)) else { continue };
        let choice = result.add_fresh((terminal.index()..).map(|number| format!("Range{number}")));
        for piece in pieces.iter().filter(|piece| range.contains(piece.start())) {
            let body = vec![result.add_terminal(&range_name(piece)).into()];
            result.add(choice, body);
        }
        replacements[terminal.index()] = Some(Symbol::from(choice));
    }
    let replaced = |&symbol: &Symbol| {
        symbol.terminal().and_then(|it| replacements[it.index()]).unwrap_or(symbol)
    };
    for rule in grammar.rules() {
        result.add(rule.head, rule.body.iter().map(replaced).collect());
    }
    result
}
