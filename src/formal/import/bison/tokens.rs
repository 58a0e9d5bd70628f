//! The tokens of a Bison file, without its comments, its code, its `<types>` and its `[labels]`.

use crate::formal::notation::rules::Name;
use crate::formal::notation::scan::Style;
use crate::formal::notation::signs::quoted;
use crate::formal::remark::Remark;

pub fn is(token: &Name, text: &str) -> bool {
    token.style == Style::Bare && token.text == text
}

pub fn is_symbol(token: &Name) -> bool {
    token.style == Style::Quoted
        || token.text.starts_with(|c: char| c.is_alphabetic() || c == '_' || c == '.')
}

/// The tokens up to the second `%%`, after which there is only code.
pub fn tokens(text: &str) -> Result<Vec<Name>, Remark> {
    let mut tokens = Vec::new();
    let mut is_past_declarations = false;
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        if let Some(length) = skipped(first, rest).map_err(|error| error.shifted(at))? {
            at += length;
            continue;
        }
        let token = token(first, rest, at)?;
        at = token.place.end;
        if is(&token, "%%") {
            if is_past_declarations {
                break;
            }
            is_past_declarations = true;
        }
        if !token.text.is_empty() {
            tokens.push(token);
        }
    }
    Ok(tokens)
}

fn unclosed(what: &str) -> Remark {
    Remark::new(0..1, format!("this {what} is never closed"))
}

/// The length of what stands at the start of `text`, if it is no token.
fn skipped(first: char, text: &str) -> Result<Option<usize>, Remark> {
    let through = |closing: char| text.find(closing).map(|at| at + 1);
    Ok(match first {
        _ if first.is_whitespace() => Some(first.len_utf8()),
        '#' => Some(text.find('\n').unwrap_or(text.len())),
        '{' => Some(action_length(text).ok_or_else(|| unclosed("action"))?),
        '<' => Some(through('>').ok_or_else(|| unclosed("bracket"))?),
        '[' => Some(through(']').ok_or_else(|| unclosed("bracket"))?),
        _ => comment_length(text),
    })
}

/// The token at the start of `text`, which stands at `at` in its file.
fn token(first: char, text: &str, at: usize) -> Result<Name, Remark> {
    if first == '\'' || first == '"' {
        let inside = quoted(text).ok_or_else(|| unclosed("quote").shifted(at))?;
        return Ok(Name { text: inside.text, style: Style::Quoted, place: at..at + inside.length });
    }
    let mut rest = &text[first.len_utf8()..];
    if let Some(after) = text.strip_prefix("%%") {
        rest = after;
    } else if first.is_alphanumeric() || "%_.".contains(first) {
        rest = rest.trim_start_matches(|c: char| c.is_alphanumeric() || "_.-".contains(c));
    }
    let length = text.len() - rest.len();
    Ok(Name { text: text[..length].to_owned(), style: Style::Bare, place: at..at + length })
}

/// A comment, or the code of the prologue. One that is never closed takes the rest of the text.
fn comment_length(text: &str) -> Option<usize> {
    [("/*", "*/"), ("//", "\n"), ("%{", "%}")].into_iter().find_map(|(open, close)| {
        let inside = text.strip_prefix(open)?.find(close);
        Some(inside.map_or(text.len(), |inside| open.len() + inside + close.len()))
    })
}

/// The code in braces at the start of `text`. A brace in one of its comments or strings does not count.
fn action_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let mut at = 0;
    loop {
        let rest = &text[at..];
        let first = rest.chars().next()?;
        match first {
            '{' => depth += 1,
            '}' => depth -= 1,
            _ => {}
        }
        let quotation = quoted(rest).map(|inside| inside.length);
        at += comment_length(rest).or(quotation).unwrap_or(first.len_utf8());
        if depth == 0 {
            return Some(at);
        }
    }
}
