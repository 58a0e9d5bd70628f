//! The table of places at which run-time errors are reported. `runtime::fail` reads it.

use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

use crate::runtime::fail;
use crate::source::{Sources, Span, excerpt};

/// The offset of an entry in the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place(pub u32);

impl Place {
    pub const NOWHERE: Place = Place(fail::NOWHERE as u32);
}

pub struct Places {
    pub table: Vec<u8>,
    entries: FxHashMap<Span, Place>,
    texts: FxHashMap<String, u32>,
}

impl Places {
    /// A table that goes on from another, which may be empty. The first byte of any table is no entry.
    pub fn after(earlier: &[u8]) -> Places {
        let table = if earlier.is_empty() { vec![0] } else { earlier.to_vec() };
        Places { table, entries: FxHashMap::default(), texts: FxHashMap::default() }
    }

    pub fn add(&mut self, sources: &Sources, span: Span) -> Place {
        let span = sources.origin(span);
        if let Some(&place) = self.entries.get(&span) {
            return place;
        }
        let ((line, column), (source, marked)) = (sources.position(span), excerpt(sources, span));
        let untabbed = |text: &str| text.replace('\t', "    ");
        let entry = fail::Place {
            file: self.text(sources.file_of(span).name.clone()),
            line: line as u32,
            column: column as u32,
            source: self.text(untabbed(&source)),
            indent: untabbed(&source[..marked.start]).width() as u32,
            width: untabbed(&source[marked]).width().max(1) as u32,
        };
        let place = Place(self.table.len() as u32);
        let words = [entry.file, entry.line, entry.column, entry.source, entry.indent, entry.width];
        self.table.extend(words.into_iter().flat_map(u32::to_ne_bytes));
        self.entries.insert(span, place);
        place
    }

    fn text(&mut self, text: String) -> u32 {
        *self.texts.entry(text).or_insert_with_key(|text| {
            self.table.extend(text.bytes().chain([0]));
            (self.table.len() - text.len() - 1) as u32
        })
    }
}
