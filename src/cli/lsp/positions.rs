//! The protocol counts lines from 0, and within a line it counts the code units of UTF-16.

use serde_json::{Value, json};

use crate::source::{File, Span};

/// The byte at a position. One that lies beyond its line or its file is taken to be at that end.
pub fn offset(file: &File, position: &Value) -> Option<usize> {
    let line = usize::try_from(position["line"].as_u64()?).ok()?;
    let wanted = position["character"].as_u64()?;
    if line >= file.line_count() {
        return Some(file.text.len());
    }
    let bytes = file.line(line);
    let mut units = 0;
    for (at, c) in file.text[bytes.clone()].char_indices() {
        units += c.len_utf16() as u64;
        if units > wanted {
            return Some(bytes.start + at);
        }
    }
    Some(bytes.end)
}

pub fn span(file: &File, range: &Value) -> Option<Span> {
    let start = offset(file, &range["start"])?;
    Some(file.span(start..offset(file, &range["end"])?.max(start)))
}

fn position(file: &File, offset: usize) -> Value {
    let line = file.line_of(offset);
    let before = &file.text[file.line(line).start..file.text.floor_char_boundary(offset)];
    json!({ "line": line, "character": length(before) })
}

pub fn range(file: &File, span: Span) -> Value {
    let bytes = file.range(span);
    json!({ "start": position(file, bytes.start), "end": position(file, bytes.end) })
}

pub fn length(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.encode_utf16().count() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_emoji_is_four_bytes_and_two_units() {
        let file = File::alone("x\né😀y".into());
        let at = |character: u64| offset(&file, &json!({ "line": 1, "character": character }));
        assert_eq!([0, 1, 2, 3, 4, 99].map(at), [2, 4, 4, 8, 9, 9].map(Some));
        assert_eq!(position(&file, 8), json!({ "line": 1, "character": 3 }));
    }
}
