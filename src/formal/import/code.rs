//! Skipping the code in a Bison or ANTLR file, and reading its escapes.
//!
//! A bracket in one of its comments or literals does not count.

/// The length of the comment at the start of `text`. One that is never closed takes the rest.
pub fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    let inside = text.strip_prefix("/*")?;
    Some(inside.find("*/").map_or(text.len(), |length| length + "/**/".len()))
}

/// The length of the string or character at the start of `text`, if it is closed on its line.
pub fn literal_length(text: &str) -> Option<usize> {
    let mut chars = text.char_indices();
    let (_, quote) = chars.next().filter(|&(_, c)| c == '"' || c == '\'')?;
    loop {
        match chars.next()? {
            (_, '\n') => return None,
            (_, '\\') => {
                chars.next();
            }
            (at, c) if c == quote => return Some(at + 1),
            _ => {}
        }
    }
}

/// A comment, a literal, or else one character.
fn piece_length(text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    Some(comment_length(text).or_else(|| literal_length(text)).unwrap_or(first.len_utf8()))
}

/// The length of the `{ … }` at the start of `text`.
pub fn braces_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let mut at = 0;
    loop {
        let rest = &text[at..];
        if rest.starts_with('{') {
            depth += 1;
        } else if rest.starts_with('}') {
            depth -= 1;
        }
        at += piece_length(rest)?;
        if depth == 0 {
            return Some(at);
        }
    }
}

/// The length of the `%{ … %}` at the start of `text`.
pub fn prologue_length(text: &str) -> Option<usize> {
    let mut at = "%{".len();
    while !text[at..].starts_with("%}") {
        at += piece_length(&text[at..])?;
    }
    Some(at + "%}".len())
}

/// The length of a type such as `<std::vector<int>>` at the start of `text`.
pub fn tag_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    for (at, c) in text.char_indices() {
        match c {
            '<' => depth += 1,
            '>' if text[..at].ends_with('-') => {}
            '>' if depth == 1 => return Some(at + 1),
            '>' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// What stands between a literal's quotes, with C's escapes read.
pub fn unescaped(mut text: &str) -> String {
    let mut meant = String::new();
    while let Some((before, after)) = text.split_once('\\') {
        meant += before;
        let (c, length) = escape(after).unwrap_or(('\\', 0));
        meant.push(c);
        text = &after[length..];
    }
    meant + text
}

/// The character that the text after a backslash stands for, and the length of its spelling.
fn escape(text: &str) -> Option<(char, usize)> {
    let numbered = |skipped: usize, radix: u32, most_digits: usize| {
        let digits = text[skipped..].chars().take(most_digits);
        let end = skipped + digits.take_while(|c| c.is_digit(radix)).count();
        let number = u32::from_str_radix(&text[skipped..end], radix).ok()?;
        Some((char::from_u32(number)?, end))
    };
    let c = match text.chars().next()? {
        '0'..='7' => return numbered(0, 8, 3),
        'x' => return numbered(1, 16, usize::MAX),
        'u' if text.starts_with("u{") => {
            let (c, length) = numbered(2, 16, 6)?;
            return text[length..].starts_with('}').then_some((c, length + 1));
        }
        'u' => return numbered(1, 16, 4),
        'U' => return numbered(1, 16, 8),
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0b',
        c @ ('\\' | '\'' | '"' | '?') => c,
        _ => return None,
    };
    Some((c, 1))
}
