//! The lines that a diagnostic shows, with very long ones cut down to the part that matters.

use std::ops::Range;

use codespan_reporting::files::{self, Files};

use super::{File, FileId, Sources, Span};

/// A longer line is shown as an excerpt.
const MAX_LINE: usize = 240;

/// The part of its line to show around the byte `at`: all of it, unless it is very long.
fn window(file: &File, at: usize) -> Range<usize> {
    let line = file.line(file.line_of(at));
    if line.len() <= MAX_LINE {
        return line;
    }
    let start = file.text.floor_char_boundary(at.saturating_sub(MAX_LINE / 6).max(line.start));
    start..file.text.floor_char_boundary((at + MAX_LINE / 4).min(line.end))
}

/// The line on which a span starts, as it is shown, and the span's bytes in that text.
pub fn excerpt(sources: &Sources, span: Span) -> (String, Range<usize>) {
    let file = sources.file_of(span);
    let range = file.range(span);
    let line = file.line(file.line_of(range.start));
    let shown = window(file, range.start);
    let opening = if shown.start > line.start { "…" } else { "" };
    let closing = if shown.end < line.end { "…" } else { "" };
    let text = file.text[shown.clone()].replace(|c: char| c.is_ascii_control() && c != '\t', " ");
    let moved = |at: usize| at.min(shown.end) - shown.start + opening.len();
    (format!("{opening}{text}{closing}"), moved(range.start)..moved(range.end))
}

/// What codespan sees of the files: just the lines that one diagnostic points at.
#[derive(Default)]
pub struct View {
    files: Vec<Shown>,
}

struct Shown {
    id: FileId,
    name: String,
    text: String,
    /// In the order of the file.
    lines: Vec<ShownLine>,
}

struct ShownLine {
    number: usize,
    /// Its bytes in `Shown::text`.
    range: Range<usize>,
    /// Its bytes in the file.
    original: Range<usize>,
    anchor: Anchor,
}

/// One position in a line, counted in three ways.
#[derive(Clone, Copy)]
struct Anchor {
    in_shown: usize,
    in_file: usize,
    column: usize,
}

impl View {
    fn shown_file(&mut self, id: FileId, name: &str) -> &mut Shown {
        let index = self.files.iter().position(|shown| shown.id == id).unwrap_or(self.files.len());
        if index == self.files.len() {
            let name = name.to_owned();
            self.files.push(Shown { id, name, text: String::new(), lines: Vec::new() });
        }
        &mut self.files[index]
    }

    /// Adds the line on which a span starts.
    pub fn include(&mut self, sources: &Sources, span: Span) {
        let file = sources.file_of(span);
        let shown = self.shown_file(sources.file_id(span), &file.name);
        let at = file.range(span).start;
        let (number, column) = file.position(at);
        let Err(position) = shown.lines.binary_search_by_key(&number, |line| line.number) else {
            return;
        };
        let (text, inside) = excerpt(sources, span);
        let start = shown.lines.get(position).map_or(shown.text.len(), |next| next.range.start);
        let length = text.len() + 1;
        shown.text.insert_str(start, &(text + "\n"));
        for later in &mut shown.lines[position..] {
            later.range = later.range.start + length..later.range.end + length;
            later.anchor.in_shown += length;
        }
        let anchor = Anchor { in_shown: start + inside.start, in_file: at, column };
        let line =
            ShownLine { number, range: start..start + length, original: window(file, at), anchor };
        shown.lines.insert(position, line);
    }

    /// The first line's worth of a span, if it is in sight.
    pub fn locate(&self, sources: &Sources, span: Span) -> Option<(usize, Range<usize>)> {
        let index = self.files.iter().position(|shown| shown.id == sources.file_id(span))?;
        let range = sources.file_of(span).range(span);
        let holds =
            |line: &&ShownLine| (line.original.start..=line.original.end).contains(&range.start);
        let line = self.files[index].lines.iter().find(holds)?;
        let moved =
            |at: usize| at.min(line.original.end) + line.anchor.in_shown - line.anchor.in_file;
        Some((index, moved(range.start)..moved(range.end)))
    }
}

impl<'a> Files<'a> for View {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<&'a str, files::Error> {
        Ok(&self.files[id].name)
    }

    fn source(&'a self, id: usize) -> Result<&'a str, files::Error> {
        Ok(&self.files[id].text)
    }

    fn line_index(&'a self, id: usize, at: usize) -> Result<usize, files::Error> {
        let lines = &self.files[id].lines;
        let position = lines.partition_point(|line| line.range.start <= at) - 1;
        Ok(indices(lines)[position])
    }

    fn line_range(&'a self, id: usize, index: usize) -> Result<Range<usize>, files::Error> {
        Ok(self.line(id, index)?.range.clone())
    }

    fn line_number(&'a self, id: usize, index: usize) -> Result<usize, files::Error> {
        Ok(self.line(id, index)?.number)
    }

    fn column_number(&'a self, id: usize, index: usize, at: usize) -> Result<usize, files::Error> {
        let Anchor { in_shown: anchor, column, .. } = self.line(id, index)?.anchor;
        let between = self.files[id].text[at.min(anchor)..at.max(anchor)].chars().count();
        Ok(if at < anchor { column - between } else { column + between })
    }
}

/// Codespan's index for each line: one more for a neighbour, and otherwise enough to mark a gap.
fn indices(lines: &[ShownLine]) -> Vec<usize> {
    let mut indices = Vec::new();
    let mut index = 0;
    let mut previous = 0;
    for line in lines {
        index += if line.number == previous + 1 { 1 } else { 3 };
        previous = line.number;
        indices.push(index);
    }
    indices
}

impl View {
    fn line(&self, id: usize, index: usize) -> Result<&ShownLine, files::Error> {
        let lines = &self.files[id].lines;
        match indices(lines).binary_search(&index) {
            Ok(position) => Ok(&lines[position]),
            Err(_) => Err(files::Error::LineTooLarge { given: index, max: lines.len() }),
        }
    }
}
