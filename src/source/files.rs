//! The files of one run, and spans in them.
//!
//! The files lie end to end in one range of offsets, so a span names its file too.

use std::cell::OnceCell;
use std::ops::Range;
use std::path::{Path, PathBuf};

use index_vec::IndexVec;

use super::decode::Legacy;
use super::{Code, Decoded, Diagnostic};

index_vec::define_index_type! { pub struct FileId = u32; }

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end.max(self.end) }
    }

    pub fn first_bytes(self, length: u32) -> Span {
        Span { start: self.start, end: self.start + length }
    }

    /// Its last byte, if it has any.
    pub fn last_byte(self) -> Span {
        Span { start: self.end.saturating_sub(1).max(self.start), end: self.end }
    }

    /// The empty span right before this one.
    pub fn before(self) -> Span {
        Span { start: self.start, end: self.start }
    }

    /// What lies between this span and a later one.
    pub fn until(self, next: Span) -> Span {
        self.after().to(next.before())
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// The empty span right after this one.
    pub fn after(self) -> Span {
        Span { start: self.end, end: self.end }
    }

    pub fn contains(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }
}

#[derive(Clone)]
pub struct File {
    /// What messages call it.
    pub name: String,
    /// Where it was read from, or `-` for standard input. A path need not be text, as a name is.
    pub path: Option<PathBuf>,
    pub text: String,
    /// The offset of its first byte.
    pub base: u32,
    /// If it was generated: where its pieces come from, in order.
    origins: Vec<Origin>,
    index: OnceCell<Index>,
}

/// A piece of a generated file, up to the next piece.
#[derive(Clone)]
pub struct Origin {
    pub from: usize,
    /// The text that it is a copy of, or that it is made for.
    pub span: Span,
    pub is_copy: bool,
}

/// What finds a line and a column without reading a whole file, or a whole line.
#[derive(Clone)]
struct Index {
    line_starts: Vec<u32>,
    /// The number of characters before each multiple of `STRIDE` bytes.
    characters: Vec<u32>,
}

const STRIDE: usize = 64;

fn characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

impl File {
    /// A text that belongs to no [`Sources`].
    pub fn alone(text: String) -> File {
        File {
            name: String::new(),
            path: None,
            text,
            base: 0,
            origins: Vec::new(),
            index: OnceCell::new(),
        }
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let breaks = self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
            let running = self.text.as_bytes().chunks(STRIDE).scan(0, |total, chunk| {
                *total += characters(chunk) as u32;
                Some(*total)
            });
            Index {
                line_starts: [0].into_iter().chain(breaks).collect(),
                characters: [0].into_iter().chain(running).collect(),
            }
        })
    }

    pub fn span(&self, range: Range<usize>) -> Span {
        Span { start: self.base + range.start as u32, end: self.base + range.end as u32 }
    }

    /// A part of the text as a file of its own, with the same spans.
    pub fn part(&self, range: Range<usize>) -> File {
        let base = self.span(range.clone()).start;
        let text = self.text[range].to_owned();
        let name = self.name.clone();
        File { name, path: None, text, base, origins: Vec::new(), index: OnceCell::new() }
    }

    pub fn range(&self, span: Span) -> Range<usize> {
        let within = |offset: u32| (offset.saturating_sub(self.base) as usize).min(self.text.len());
        within(span.start)..within(span.end)
    }

    pub fn text_of(&self, span: Span) -> &str {
        &self.text[self.range(span)]
    }

    /// The line, from 0, that holds a byte.
    pub fn line_of(&self, at: usize) -> usize {
        self.index().line_starts.partition_point(|&start| start as usize <= at) - 1
    }

    pub fn line_count(&self) -> usize {
        self.index().line_starts.len()
    }

    /// The bytes of a line, without its line end.
    pub fn line(&self, line: usize) -> Range<usize> {
        let starts = &self.index().line_starts;
        starts[line] as usize
            ..starts.get(line + 1).map_or(self.text.len(), |&next| next as usize - 1)
    }

    /// The line, from 0, on which a span starts.
    pub fn line_at(&self, span: Span) -> usize {
        self.line_of(self.range(span).start)
    }

    /// The white space at the start of that line.
    pub fn indentation(&self, span: Span) -> &str {
        let line = &self.text[self.line(self.line_at(span))];
        &line[..line.len() - line.trim_start().len()]
    }

    /// The line and the column of a byte, both from 1. Columns count characters.
    pub fn position(&self, at: usize) -> (usize, usize) {
        let before = |at: usize| {
            let rest = &self.text.as_bytes()[at - at % STRIDE..at];
            self.index().characters[at / STRIDE] as usize + characters(rest)
        };
        let line = self.line_of(at);
        (line + 1, before(at) - before(self.line(line).start) + 1)
    }
}

/// What messages call the file at a path.
pub fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".into() } else { written(path) }
}

/// A path with `/` between its parts. Windows takes that too, and so a message is the same everywhere.
pub fn written(path: &Path) -> String {
    path.display().to_string().replace(std::path::MAIN_SEPARATOR, "/")
}

#[derive(Clone, Default)]
pub struct Sources {
    files: IndexVec<FileId, File>,
}

impl Sources {
    pub fn add(&mut self, name: String, text: String) -> FileId {
        self.files.push(File {
            name,
            path: None,
            text,
            base: self.size() as u32,
            origins: Vec::new(),
            index: OnceCell::new(),
        })
    }

    /// Adds the text of a file, whose imports are found beside it.
    pub fn add_at(&mut self, path: &Path, text: String) -> FileId {
        let id = self.add(name_of(path), text);
        self.files[id].path = Some(path.to_owned());
        id
    }

    /// Adds a file that nobody has written, and that is made from `source`. Errors in it are shown where its
    /// pieces come from, and its imports are found beside `source`.
    pub fn add_generated(&mut self, source: FileId, text: String, origins: Vec<Origin>) -> FileId {
        let id = self.add("<generated>".into(), text);
        self.files[id].path = self.files[source].path.clone();
        self.files[id].origins = origins;
        id
    }

    fn piece(&self, span: Span) -> Option<(&Origin, u32)> {
        let file = self.file_of(span);
        let at = file.range(span).start;
        let origin =
            file.origins[..file.origins.partition_point(|origin| origin.from <= at)].last()?;
        Some((origin, (at - origin.from) as u32))
    }

    /// Whether a user has written the text of a span, here or in the file that it is copied from.
    pub fn is_written(&self, span: Span) -> bool {
        self.piece(span).is_none_or(|(origin, _)| origin.is_copy)
    }

    /// The span to show for a span: itself, unless it is in a generated file.
    pub fn origin(&self, span: Span) -> Span {
        match self.piece(span) {
            None => span,
            Some((origin, offset)) if origin.is_copy => {
                let start = origin.span.start + offset;
                Span { start, end: origin.span.end.min(start + span.end - span.start) }
            }
            Some((origin, _)) => origin.span,
        }
    }

    /// Adds a file that was read, with a warning if its encoding had to be guessed.
    pub fn add_decoded(
        &mut self,
        path: &Path,
        decoded: Decoded,
        warnings: &mut Vec<Diagnostic>,
    ) -> FileId {
        let id = self.add_at(path, decoded.text);
        let file = self.file(id);
        if let Some(Legacy { encoding, at }) = decoded.legacy {
            let span = file.span(at..file.text.ceil_char_boundary(at + 1));
            let message = format!("this file is not UTF-8, and is read as {encoding}");
            let help = "if this character is not the one that you typed, save the file as UTF-8";
            warnings.push(Diagnostic::new(Code::LegacyEncoding, span, message).help(help));
        }
        id
    }

    /// The offsets in use. One more than each file's length gives its end an offset of its own.
    pub fn size(&self) -> usize {
        self.files.last().map_or(0, |file| file.base as usize + file.text.len() + 1)
    }

    pub fn iter(&self) -> impl Iterator<Item = &File> {
        self.files.iter()
    }

    pub fn file(&self, id: FileId) -> &File {
        &self.files[id]
    }

    pub fn file_id(&self, span: Span) -> FileId {
        FileId::new(self.files.raw.partition_point(|file| file.base <= span.start) - 1)
    }

    pub fn file_of(&self, span: Span) -> &File {
        self.file(self.file_id(span))
    }

    pub fn text(&self, span: Span) -> &str {
        self.file_of(span).text_of(span)
    }

    /// The line and column at which a span starts, both from 1.
    pub fn position(&self, span: Span) -> (usize, usize) {
        let file = self.file_of(span);
        file.position(file.range(span).start)
    }
}
