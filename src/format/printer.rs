//! From a document to text. Each group is decided where it begins, by a look ahead of at most a line.

use unicode_width::UnicodeWidthStr;

use super::document::{Document, Group, Hug, Piece, When};
use super::{INDENT, WIDTH};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Layout {
    Flat,
    /// Its own breaks are flat, and the groups in it decide for themselves.
    Hugging,
    Broken,
}

#[derive(Default)]
struct Line {
    code: String,
    comment: String,
}

pub fn print(document: &Document) -> String {
    let mut printer = Printer { pieces: &document.pieces, ..Printer::default() };
    for (index, &piece) in document.pieces.iter().enumerate() {
        printer.piece(index, piece);
    }
    with_aligned_comments(&printer.lines)
}

#[derive(Default)]
struct Printer<'a> {
    pieces: &'a [Piece<'a>],
    /// Of the groups that are open, outermost first.
    layouts: Vec<Layout>,
    /// The indentation inside each `Indent` that is open.
    indents: Vec<usize>,
    lines: Vec<Line>,
    column: usize,
    /// White space is written only when text follows it.
    owed: Owed,
    marks: Vec<Mark>,
}

struct Mark {
    /// How many lines there were.
    lines: usize,
    next_line: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Owed {
    Nothing,
    Space,
    #[default]
    Line,
    BlankLine,
}

impl Printer<'_> {
    fn piece(&mut self, index: usize, piece: Piece) {
        let is_broken = self.layouts.last().is_none_or(|&layout| layout == Layout::Broken);
        match piece {
            Piece::Text(text) => self.text(text),
            Piece::Break | Piece::TightBreak if is_broken => self.owe(Owed::Line),
            Piece::Space | Piece::Break => self.owe(Owed::Space),
            Piece::Line => self.owe(Owed::Line),
            Piece::BlankLine => self.owe(Owed::BlankLine),
            Piece::Mark => {
                self.marks.push(Mark { lines: self.lines.len(), next_line: self.next_line() })
            }
            Piece::Apart { from_previous, from_next } => self.set_apart(from_previous, from_next),
            Piece::TrailingComma if is_broken => self.text(","),
            Piece::TrailingComma | Piece::TightBreak => {}
            Piece::EndOfLineComment(text) => self.comment(text),
            Piece::Begin(group) => self.layouts.push(self.layout(index, group)),
            Piece::End => {
                self.layouts.pop();
            }
            Piece::Indent => self.indents.push(self.indent() + if is_broken { INDENT } else { 0 }),
            Piece::Dedent => {
                self.indents.pop();
            }
        }
    }

    fn indent(&self) -> usize {
        self.indents.last().copied().unwrap_or(0)
    }

    fn owe(&mut self, owed: Owed) {
        self.owed = self.owed.max(owed);
    }

    /// The column at which the next text would start.
    fn next_column(&self) -> usize {
        match self.owed {
            Owed::Nothing => self.column,
            Owed::Space => self.column + 1,
            Owed::Line | Owed::BlankLine => self.indent(),
        }
    }

    /// The number of the line on which the next text would start, from 1.
    fn next_line(&self) -> usize {
        match self.owed {
            Owed::Nothing | Owed::Space => self.lines.len(),
            Owed::BlankLine if !self.lines.is_empty() => self.lines.len() + 2,
            Owed::Line | Owed::BlankLine => self.lines.len() + 1,
        }
    }

    fn text(&mut self, text: &str) {
        let start = self.next_column();
        if self.owed >= Owed::Line {
            self.lines.resize_with(self.next_line(), Line::default);
            self.column = 0;
        }
        let line = self.lines.last_mut().expect("the first text starts a line");
        line.code += &" ".repeat(start - self.column);
        line.code += text;
        self.column = match text.rsplit_once('\n') {
            Some((_, last_line)) => last_line.width(),
            None => start + text.width(),
        };
        self.owed = Owed::Nothing;
    }

    fn set_apart(&mut self, from_previous: bool, from_next: bool) {
        let item = self.marks.pop().expect("an item has two marks");
        let comments = self.marks.pop().expect("an item has two marks");
        if self.lines.len() == item.next_line {
            return;
        }
        if from_previous && !self.lines[comments.lines].code.is_empty() {
            self.lines.insert(comments.lines, Line::default());
        }
        if from_next {
            self.owe(Owed::BlankLine);
        }
    }

    fn comment(&mut self, text: &str) {
        let line = self.lines.last_mut().expect("the comment follows a token");
        if !line.comment.is_empty() {
            line.comment.push(' ');
        }
        line.comment += text;
    }

    fn layout(&self, begin: usize, group: Group) -> Layout {
        let is_in_flat = self.layouts.last() == Some(&Layout::Flat);
        if is_in_flat || (!group.has_line && self.fits(begin, usize::MAX)) {
            Layout::Flat
        } else if group.hug.is_some_and(|hug| self.hugs(begin, hug)) {
            Layout::Hugging
        } else {
            Layout::Broken
        }
    }

    fn hugs(&self, begin: usize, hug: Hug) -> bool {
        match hug.when {
            When::Gladly => self.fits(begin, hug.start),
            When::IfLong => !self.fits_on_own_line(hug.start) && self.fits(begin, hug.start),
            When::IfHopeless => !self.fits_on_own_line(hug.start),
        }
    }

    /// Whether the line has room for the group at `begin`, and for what follows it up to the next place
    /// where a line can end. Groups that begin from `breakable` on count as such places too.
    fn fits(&self, begin: usize, breakable: usize) -> bool {
        let mut column = self.next_column();
        // For each group that has begun since, whether it is taken to be flat.
        let mut inner: Vec<bool> = Vec::new();
        let mut outer = &self.layouts[..];
        let mut has_ended = false;
        for (index, &piece) in self.pieces.iter().enumerate().skip(begin) {
            let is_flat = inner
                .last()
                .copied()
                .unwrap_or(outer.last().is_some_and(|&layout| layout != Layout::Broken));
            match piece {
                Piece::Begin(_) => inner.push(!has_ended && index < breakable),
                Piece::End => {
                    if inner.pop().is_none() {
                        outer.split_off_last();
                    }
                    has_ended |= inner.is_empty();
                }
                Piece::Break | Piece::TightBreak if !is_flat => return true,
                Piece::Line | Piece::BlankLine => return true,
                Piece::TrailingComma if !is_flat => column += 1,
                Piece::Text(text) if text.contains('\n') => {
                    return column + first_line(text).width() <= WIDTH;
                }
                other => column += flat_width(other),
            }
            if column > WIDTH {
                return false;
            }
        }
        true
    }

    /// Whether the last part of a group fits, flat and with its comma, one step further in.
    fn fits_on_own_line(&self, start: usize) -> bool {
        let mut column = self.indent() + INDENT + ",".len();
        let mut depth = 0;
        for &piece in &self.pieces[start..] {
            match piece {
                Piece::Begin(Group { has_line: true, .. }) => return false,
                Piece::Text(text) if text.contains('\n') => return false,
                Piece::Begin(_) => depth += 1,
                Piece::TightBreak | Piece::End if depth == 0 => break,
                Piece::End => depth -= 1,
                other => column += flat_width(other),
            }
            if column > WIDTH {
                return false;
            }
        }
        true
    }
}

fn first_line(text: &str) -> &str {
    text.lines().next().unwrap_or_default()
}

fn flat_width(piece: Piece) -> usize {
    match piece {
        Piece::Text(text) => text.width(),
        Piece::Space | Piece::Break => 1,
        _ => 0,
    }
}

/// The comments at the ends of neighbouring lines start in one column, if they then stay within the width.
fn with_aligned_comments(lines: &[Line]) -> String {
    let width = |line: &Line| line.code.rsplit('\n').next().unwrap_or_default().width();
    let mut text = String::new();
    for run in lines.chunk_by(|one, next| !one.comment.is_empty() && !next.comment.is_empty()) {
        let column = run.iter().map(width).max().unwrap_or(0);
        let has_room = run.iter().all(|line| column + 1 + line.comment.width() <= WIDTH);
        for line in run {
            text += &line.code;
            if !line.comment.is_empty() {
                text += &" ".repeat(if has_room { column - width(line) + 1 } else { 1 });
                text += &line.comment;
            }
            text.push('\n');
        }
    }
    text
}
