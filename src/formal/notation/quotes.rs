//! Quoted symbols, and their escapes.

use super::signs::{OPENING_QUOTES, closing_quote};

pub struct Quoted {
    /// What is between the quotes, with its escapes read.
    pub text: String,
    /// The bytes of the whole.
    pub length: usize,
}

/// The quotation at the start of `text`, if there is one that closes on the same line.
pub fn quoted(text: &str) -> Option<Quoted> {
    let mut chars = text.chars();
    let closing = closing_quote(chars.next().filter(|first| OPENING_QUOTES.contains(first))?);
    let mut inside = String::new();
    loop {
        let c = chars.next().filter(|&c| c != '\n')?;
        let rest = chars.as_str();
        if c == closing {
            return Some(Quoted { text: inside, length: text.len() - rest.len() });
        }
        // A lone backslash between quotes is taken at its word.
        let is_alone = inside.is_empty() && rest.strip_prefix(closing).is_some_and(is_end_of_word);
        if c == '\\'
            && !is_alone
            && let Some(meant) = rest.chars().next().and_then(escape)
        {
            inside.push(meant);
            chars.next();
        } else {
            inside.push(c);
        }
    }
}

/// What a character means after a backslash.
fn escape(c: char) -> Option<char> {
    match c {
        'n' => Some('\n'),
        't' => Some('\t'),
        'r' => Some('\r'),
        '\\' | '\'' | '"' => Some(c),
        _ => None,
    }
}

fn is_end_of_word(rest: &str) -> bool {
    rest.chars().next().is_none_or(char::is_whitespace)
}

/// A name in quotes, so that [`quoted`] reads it back.
pub fn quote(name: &str) -> String {
    // `'\' ` would be read as a lone backslash.
    let starts_like_one =
        name.strip_prefix('\'').is_some_and(|rest| rest.starts_with(char::is_whitespace));
    let mark = if starts_like_one { '"' } else { '\'' };
    let escaped = name.replace('\\', "\\\\").replace(mark, &format!("\\{mark}"));
    let escaped = escaped.replace('\n', "\\n").replace('\r', "\\r").replace('\t', "\\t");
    format!("{mark}{escaped}{mark}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quoted_name_reads_back() {
        for name in ["a", "it's", "\\", "two\nlines", "' '"] {
            assert_eq!(quoted(&quote(name)).unwrap().text, name);
        }
        assert_eq!(quoted(r"'\' b").unwrap().text, "\\");
        assert!(quoted("'open\n'").is_none());
    }
}
