//! What stands between two tokens: comments and blank lines.
//!
//! A comment keeps its place among the tokens, and its kind: it ends a line of code, or has a line of its
//! own, or is a `/* … */` in the middle of a line.

use super::document::Piece;
use super::writer::Writer;
use crate::source::Span;

/// Which of the author's blank lines in a gap stay.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blank {
    Kept,
    /// All but one right after an opening bracket.
    NotFirst,
    /// All but one right before a closing bracket.
    NotLast,
    Dropped,
}

impl<'a> Writer<'a> {
    /// The comments before a token, where the layout has no break of its own.
    pub fn gap_inside(&mut self, next: Span) {
        if self.has_comment_before(next) {
            self.gap(next, None, Blank::Dropped);
        }
    }

    pub fn has_comment_before(&self, next: Span) -> bool {
        self.comments.first().is_some_and(|comment| comment.start < next.start)
    }

    /// Writes all that stands before `next`. The separator comes after a comment that ends the line.
    pub fn gap(&mut self, next: Span, separator: Option<Piece<'a>>, blank: Blank) {
        self.end_of_line(next);
        if let Some(separator) = separator {
            self.out.push(separator);
        }
        let mut may_be_blank = matches!(blank, Blank::Kept | Blank::NotLast);
        while self.has_comment_before(next) {
            let comment = *self.comments.split_off_first().expect("there is one");
            if may_be_blank && self.line_ends_before(comment) > 1 {
                self.out.push(Piece::BlankLine);
            }
            self.comment(comment, next);
            may_be_blank = blank != Blank::Dropped;
        }
        if may_be_blank && blank != Blank::NotLast && self.line_ends_before(next) > 1 {
            self.out.push(Piece::BlankLine);
        }
        self.written = next.before();
    }

    /// Writes the comments that end the line of the latest token, if that line ends before `next`.
    pub fn end_of_line(&mut self, next: Span) {
        let mut count = 0;
        let mut previous = self.written;
        while let Some(&comment) =
            self.comments.get(count).filter(|comment| comment.start < next.start)
            && self.line_ends_between(previous, comment) == 0
        {
            previous = comment;
            count += 1;
        }
        let after = self.comments.get(count).map_or(next, |&comment| comment.min(next));
        let is_last_in_file = self.file.range(after).start == self.file.text.len();
        let ends_line = is_last_in_file || self.line_ends_between(previous, after) > 0;
        if count == 0 || !ends_line || self.written.is_empty() {
            return;
        }
        for &comment in self.comments.split_off(..count).expect("they are counted") {
            self.out.push(Piece::EndOfLineComment(self.file.text_of(comment).trim_end()));
        }
        self.written = previous;
        self.out.push(Piece::Line);
    }

    fn comment(&mut self, comment: Span, next: Span) {
        let after = self.comments.first().map_or(next, |&other| other.min(next));
        let text = self.file.text_of(comment).trim_end();
        let ends_line = text.starts_with("//") || self.line_ends_between(comment, after) > 0;
        let starts_line = self.line_ends_before(comment) > 0;
        let earlier = &self.file.text[..self.file.range(comment).start];
        let follows_opener = earlier.trim_end().ends_with(['(', '[']);
        if starts_line && ends_line {
            self.out.push(Piece::Line);
        } else if !follows_opener {
            self.out.push(Piece::Space);
        }
        self.out.push(Piece::Text(text));
        let is_before_sign =
            self.file.text[self.file.range(after).start..].starts_with([')', ']', ',', ';']);
        if ends_line {
            self.out.push(Piece::Line);
        } else if !is_before_sign {
            self.out.push(Piece::Space);
        }
        self.written = comment;
    }

    fn line_ends_before(&self, next: Span) -> usize {
        self.line_ends_between(self.written, next)
    }

    fn line_ends_between(&self, previous: Span, next: Span) -> usize {
        self.file.text_of(previous.until(next)).matches('\n').count()
    }
}
