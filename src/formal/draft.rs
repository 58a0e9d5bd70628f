//! A text that is tidied before it is read, and remembers where each part of it comes from.

use std::borrow::Cow;
use std::ops::Range;

use super::remark::{Remark, Remarks};

pub struct Draft {
    pub text: String,
    /// For each round of edits, its changes from left to right.
    rounds: Vec<Vec<Change>>,
}

pub struct Edit {
    pub place: Range<usize>,
    pub replacement: String,
}

impl Edit {
    pub fn new(place: Range<usize>, replacement: impl Into<String>) -> Edit {
        Edit { place, replacement: replacement.into() }
    }
}

struct Change {
    old: Range<usize>,
    new: Range<usize>,
}

impl Draft {
    pub fn of(text: &str) -> Draft {
        Draft { text: text.to_owned(), rounds: Vec::new() }
    }

    /// Of two edits that overlap, the one that starts first is made.
    pub fn apply(&mut self, mut edits: Vec<Edit>) {
        if edits.is_empty() {
            return;
        }
        edits.sort_by_key(|edit| edit.place.start);
        let mut text = String::new();
        let mut changes = Vec::new();
        let mut copied = 0;
        for Edit { place, replacement } in edits {
            if place.start < copied {
                continue;
            }
            text += &self.text[copied..place.start];
            copied = place.end;
            changes.push(Change { old: place, new: text.len()..text.len() + replacement.len() });
            text += &replacement;
        }
        self.text = text + &self.text[copied..];
        self.rounds.push(changes);
    }

    /// A remark on the text as it is now becomes one on the text as it was written.
    pub fn original(&self, mut remark: Remark) -> Remark {
        for changes in self.rounds.iter().rev() {
            let start = old_start(changes, remark.place.start);
            remark.place = start..old_end(changes, remark.place.end).max(start);
        }
        remark
    }

    pub fn originals(&self, remarks: Remarks) -> Remarks {
        remarks.map(|remark| self.original(remark))
    }
}

fn old_start(changes: &[Change], at: usize) -> usize {
    match changes[..changes.partition_point(|change| change.new.start <= at)].last() {
        Some(change) if at < change.new.end => change.old.start,
        Some(change) => change.old.end + (at - change.new.end),
        None => at,
    }
}

fn old_end(changes: &[Change], at: usize) -> usize {
    match changes[..changes.partition_point(|change| change.new.start < at)].last() {
        Some(change) => change.old.end + at.saturating_sub(change.new.end),
        None => at,
    }
}

/// A line without its line end, and where it starts.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub text: &'a str,
    pub start: usize,
}

impl<'a> Line<'a> {
    pub fn place(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// Without the white space at its ends.
    pub fn trimmed(self) -> Line<'a> {
        let rest = self.after(self.text.len() - self.text.trim_start().len());
        Line { text: rest.text.trim_end(), ..rest }
    }

    /// Without the comma, the semicolon or the full stop at its end.
    pub fn without_final_stop(self) -> Line<'a> {
        let text = self.text.trim_end();
        Line { text: text.strip_suffix([',', ';', '.']).unwrap_or(text), ..self }
    }

    /// Only its first bytes.
    pub fn first(self, length: usize) -> Line<'a> {
        Line { text: &self.text[..length], ..self }
    }

    /// Without its first bytes.
    pub fn after(self, length: usize) -> Line<'a> {
        Line { text: &self.text[length..], start: self.start + length }
    }

    /// Whether it holds nothing, or only a comment.
    pub fn is_aside(self) -> bool {
        let text = self.text.trim_start();
        text.is_empty() || text.starts_with('#') || text.starts_with("//")
    }
}

pub fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let mut next = 0;
    text.split('\n').map(move |line| {
        let start = next;
        next += line.len() + 1;
        Line { text: line, start }
    })
}

/// Puts spaces in the place of Markdown's ```` ``` ```` lines, and so keeps every position.
pub fn without_fences(text: &str) -> Cow<'_, str> {
    let mut text = Cow::from(text);
    for place in
        Vec::from_iter(lines(&text).filter(|line| line.text.starts_with("```")).map(Line::place))
    {
        text.to_mut().replace_range(place.clone(), &" ".repeat(place.len()));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_place_is_traced_back_through_the_edits() {
        let mut draft = Draft::of("1. S \\to a");
        draft.apply(vec![Edit::new(5..8, "->")]);
        draft.apply(vec![Edit::new(0..3, "")]);
        assert_eq!(draft.text, "S -> a");
        let traced = |place| draft.original(Remark::new(place, "")).place;
        assert_eq!([traced(0..1), traced(2..4), traced(5..6)], [3..4, 5..8, 9..10]);
    }
}
