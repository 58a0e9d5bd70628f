//! The terminals that a grammar's strings and classes stand for.
//!
//! A class is a choice of characters. Where that would be thousands, one terminal such as `[#x100-#x17F]`
//! stands for a whole range that no class of the grammar tells apart.

use std::ops::RangeInclusive;

use super::patterns::{Exception, Pattern, Rule};
use crate::formal::import::notations::Dialect;
use crate::formal::notation::characters::{
    CharacterSet, common_pieces, only_character, range_name,
};

const PRINTABLE_ASCII: RangeInclusive<char> = ' '..='~';
/// A class that is no larger has a terminal for each character.
const SMALL_CLASS: usize = 128;

pub struct Terminals {
    /// Whether a string is its characters, and not one terminal.
    pub are_characters: bool,
    pieces: Vec<RangeInclusive<char>>,
}

impl Terminals {
    pub fn of(rules: &[Rule], dialect: Dialect) -> Terminals {
        let parts = Vec::from_iter(rules.iter().flat_map(|rule| rule.body.parts()));
        let are_characters = parts.iter().any(|part| match part {
            _ if dialect == Dialect::Abnf => true,
            Pattern::Characters(set) => dialect == Dialect::W3c && set.contains(' '),
            Pattern::Text(text) => dialect == Dialect::W3c && text == " ",
            Pattern::Except(exception) => compares_characters(exception, rules),
            _ => false,
        });
        let mut ranges = Vec::new();
        let mut singles = Vec::from_iter(PRINTABLE_ASCII);
        for part in parts {
            match part {
                Pattern::Characters(set) if is_small(set) => {
                    singles.extend(set.ranges().iter().cloned().flatten())
                }
                Pattern::Characters(set) => ranges.extend_from_slice(set.ranges()),
                Pattern::Text(text) if are_characters => singles.extend(text.chars()),
                Pattern::Text(text) => singles.extend(only_character(text)),
                _ => {}
            }
        }
        ranges.extend(singles.into_iter().map(|c| c..=c));
        Terminals { are_characters, pieces: common_pieces(&ranges) }
    }

    /// The terminals to choose from.
    pub fn of_class(&self, set: &CharacterSet) -> Vec<String> {
        let mut members = Vec::new();
        for range in set.ranges() {
            let before = self.pieces.partition_point(|piece| piece.start() < range.start());
            let within =
                self.pieces[before..].iter().take_while(|piece| piece.end() <= range.end());
            members.extend(within.map(range_name));
        }
        members
    }

    /// The terminals that follow each other.
    pub fn of_text(&self, text: &str) -> Vec<String> {
        if self.are_characters || text.is_empty() {
            text.chars().map(String::from).collect()
        } else {
            vec![text.to_owned()]
        }
    }
}

fn is_small(set: &CharacterSet) -> bool {
    set.ranges().iter().cloned().flatten().nth(SMALL_CLASS).is_none()
}

/// In `letter+ - "if"`, the string is dropped although only its characters are kept. Strings can stay whole if
/// all are one character, or if both sides are only lists of strings.
fn compares_characters(exception: &Exception, rules: &[Rule]) -> bool {
    let mut has_long_string = false;
    let mut joins_strings = false;
    let mut unvisited = Vec::from_iter(rules);
    let mut pending = exception.kept.parts();
    pending.extend(exception.dropped.parts());
    while let Some(part) = pending.pop() {
        match part {
            Pattern::Text(text) => has_long_string |= text.chars().count() > 1,
            Pattern::Sequence(terms) => joins_strings |= terms.len() > 1,
            Pattern::Repeat(..) => joins_strings = true,
            Pattern::Name { name, .. } => {
                let its_rules = unvisited.extract_if(.., |rule| rule.head == *name);
                pending.extend(its_rules.flat_map(|rule| rule.body.parts()));
            }
            _ => {}
        }
    }
    has_long_string && joins_strings
}
