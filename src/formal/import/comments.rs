//! The block comments of EBNF.

use crate::formal::notation::quotes::quoted;

/// Puts spaces in the place of `(* … *)` and `/* … */`, and so keeps every position and line.
pub fn blanked_out(text: &str) -> String {
    let mut result = String::new();
    while let Some(first) = text[result.len()..].chars().next() {
        let rest = &text[result.len()..];
        // After a letter, a quote is a prime.
        let may_open_quote = result.ends_with(|c: char| !c.is_alphanumeric());
        if let Some(length) = comment_length(rest) {
            let blank = |byte: u8| if byte == b'\n' { '\n' } else { ' ' };
            result.extend(rest.bytes().take(length).map(blank));
        } else if may_open_quote && let Some(quotation) = quoted(rest) {
            result += &rest[..quotation.length];
        } else {
            result.push(first);
        }
    }
    result
}

fn comment_length(text: &str) -> Option<usize> {
    [("(*", "*)"), ("/*", "*/")].into_iter().find_map(|(open, close)| {
        let inside = text.strip_prefix(open)?.find(close)?;
        Some(open.len() + inside + close.len())
    })
}
