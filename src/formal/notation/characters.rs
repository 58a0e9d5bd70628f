//! Sets of characters, as in `[a-z]` or `[^"]`.

use std::ops::RangeInclusive;

/// Its ranges are in order, and neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CharacterSet {
    ranges: Vec<RangeInclusive<char>>,
}

pub fn next_character(c: char) -> Option<char> {
    (c..=char::MAX).nth(1)
}

pub fn previous_character(c: char) -> Option<char> {
    (char::MIN..=c).nth_back(1)
}

impl FromIterator<RangeInclusive<char>> for CharacterSet {
    fn from_iter<I: IntoIterator<Item = RangeInclusive<char>>>(ranges: I) -> CharacterSet {
        let mut sorted = Vec::from_iter(ranges.into_iter().filter(|range| !range.is_empty()));
        sorted.sort_by_key(|range| *range.start());
        let mut ranges: Vec<RangeInclusive<char>> = Vec::new();
        for range in sorted {
            match ranges.last_mut() {
                Some(last) if next_character(*last.end()).is_none_or(|c| c >= *range.start()) => {
                    *last = *last.start()..=*last.end().max(range.end());
                }
                _ => ranges.push(range),
            }
        }
        CharacterSet { ranges }
    }
}

impl CharacterSet {
    /// The characters with the numbers from `first` to `last`. Not every number is a character.
    pub fn of_numbers(first: u32, last: u32) -> Option<CharacterSet> {
        let numbers = first..=last.min(char::MAX.into());
        let low = numbers.clone().find_map(char::from_u32);
        let high = numbers.rev().find_map(char::from_u32);
        (first <= last).then(|| low.zip(high).map(|(low, high)| low..=high).into_iter().collect())
    }

    pub fn ranges(&self) -> &[RangeInclusive<char>] {
        &self.ranges
    }

    pub fn contains(&self, c: char) -> bool {
        self.ranges.iter().any(|range| range.contains(&c))
    }

    pub fn complement(&self) -> CharacterSet {
        let mut ranges = Vec::new();
        let mut first_free = Some(char::MIN);
        for range in &self.ranges {
            if let (Some(first), Some(last)) = (first_free, previous_character(*range.start())) {
                ranges.push(first..=last);
            }
            first_free = next_character(*range.end());
        }
        ranges.extend(first_free.map(|first| first..=char::MAX));
        CharacterSet { ranges }
    }
}

/// Cuts ranges at each other's ends, so that each of them is the union of some pieces.
pub fn common_pieces(ranges: &[RangeInclusive<char>]) -> Vec<RangeInclusive<char>> {
    let mut cuts = Vec::from_iter(ranges.iter().map(|range| *range.start()));
    cuts.extend(ranges.iter().filter_map(|range| next_character(*range.end())));
    cuts.sort();
    cuts.dedup();
    let covered = CharacterSet::from_iter(ranges.iter().cloned());
    let mut pieces = Vec::new();
    for (index, &first) in cuts.iter().enumerate().filter(|&(_, &cut)| covered.contains(cut)) {
        let last = cuts.get(index + 1).and_then(|&next| previous_character(next));
        pieces.push(first..=last.unwrap_or(char::MAX));
    }
    pieces
}

/// The terminal that stands for any character of a range: `[#x100-#x17F]`, or the only character itself.
pub fn range_name(range: &RangeInclusive<char>) -> String {
    if range.start() == range.end() {
        return range.start().to_string();
    }
    format!("[#x{:X}-#x{:X}]", u32::from(*range.start()), u32::from(*range.end()))
}

/// A choice among terminals, written short.
pub fn spell_class(members: &[String]) -> String {
    let Some(set) =
        members.iter().map(|name| characters_of(name)).collect::<Option<CharacterSet>>()
    else {
        return format!("({})", members.join(" | "));
    };
    let spell =
        |&c: &char| if c.is_ascii_graphic() { c.into() } else { format!("#x{:X}", u32::from(c)) };
    let mut text = String::new();
    for range in set.ranges() {
        text += &spell(range.start());
        if range.start() < range.end() {
            text.extend(["-", &spell(range.end())]);
        }
    }
    format!("[{text}]")
}

/// The range that a terminal stands for, if it has the name of one.
pub fn named_range(name: &str) -> Option<RangeInclusive<char>> {
    let (first, last) = name.strip_prefix("[#x")?.strip_suffix(']')?.split_once("-#x")?;
    let character = |digits: &str| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
    Some(character(first)?..=character(last)?)
}

/// The characters that a terminal stands for, if it is one character or a range.
pub fn characters_of(terminal: &str) -> Option<RangeInclusive<char>> {
    named_range(terminal).or(only_character(terminal).map(|c| c..=c))
}

/// The one character that a text is.
pub fn only_character(text: &str) -> Option<char> {
    text.parse().ok()
}

/// A run of digits, of small letters or of capitals that goes upwards: what `a-z` and `0 … 9` can mean.
pub fn natural_range(first: char, last: char) -> Option<RangeInclusive<char>> {
    let has_both = |kind: &RangeInclusive<char>| kind.contains(&first) && kind.contains(&last);
    let is_natural = first < last && ['0'..='9', 'a'..='z', 'A'..='Z'].iter().any(has_both);
    is_natural.then_some(first..=last)
}

/// Whether a word is a range even without brackets. `a-b` is rather a difference.
pub fn is_usual_range(word: &str) -> bool {
    ["0-9", "1-9", "0-7", "a-z", "A-Z", "a-f", "A-F"].contains(&word)
}

/// The characters of `a-z`, or of `[a-z_0-9]` if it has a range in it.
pub fn written_ranges(text: &str) -> Option<Vec<char>> {
    let bracketed = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let written = Vec::from_iter(bracketed.unwrap_or(text).chars());
    if bracketed.is_none() && written.len() != "a-z".len() {
        return None;
    }
    let mut members = Vec::new();
    let mut has_range = false;
    let mut rest = &written[..];
    while let Some(&first) = rest.split_off_first() {
        if let ['-' | '–' | '−', last, after @ ..] = rest {
            members.extend(natural_range(first, *last)?);
            has_range = true;
            rest = after;
        } else if first.is_alphanumeric() || first == '_' {
            members.push(first);
        } else {
            return None;
        }
    }
    has_range.then_some(members)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_are_joined_and_cut() {
        let set = CharacterSet::from_iter(['d'..='f', 'a'..='c', 'x'..='x']);
        assert_eq!(set.ranges(), ['a'..='f', 'x'..='x']);
        assert_eq!(set.complement().complement(), set);
        let pieces = common_pieces(&['a'..='m', 'k'..='p', 'z'..='z']);
        assert_eq!(pieces, ['a'..='j', 'k'..='m', 'n'..='p', 'z'..='z']);
    }
}
