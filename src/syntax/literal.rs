//! The values of literal tokens.

use crate::source::{Advice, Code, Diagnostic, Span, brief};

type Outcome<T> = Result<T, Box<Diagnostic>>;

fn bad_number(text: &str, span: Span, fault: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(Code::BadNumber, span, format!("`{}` {fault}", brief(text, 40))))
}

/// The digits without their `_`s, each of which must stand between two digits.
fn without_separators(text: &str, radix: u32) -> Option<std::borrow::Cow<'_, str>> {
    let is_digit = |c: Option<char>| c.is_some_and(|c| c == '_' || c.is_digit(radix));
    let is_between = |(at, _): (usize, &str)| {
        is_digit(text[..at].chars().last()) && is_digit(text[at + 1..].chars().next())
    };
    if !text.contains('_') {
        Some(text.into())
    } else if text.match_indices('_').all(is_between) {
        Some(text.replace('_', "").into())
    } else {
        None
    }
}

/// An integer. A `-` before it lets it be one larger.
pub fn int(text: &str, is_negated: bool, span: Span) -> Outcome<i64> {
    let (radix, digits) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, text),
    };
    let is_valid = |digits: &_| !str::is_empty(digits) && digits.chars().all(|c| c.is_digit(radix));
    let digits = without_separators(digits, radix).filter(|digits| is_valid(digits));
    let digits = digits.ok_or_else(|| bad_number(text, span, "is not a number"))?;
    let magnitude = u64::from_str_radix(&digits, radix).ok().map(i128::from);
    let value = magnitude
        .and_then(|magnitude| i64::try_from(if is_negated { -magnitude } else { magnitude }).ok());
    value.ok_or_else(|| {
        let range = format!("an `int` goes from {} to {}", i64::MIN, i64::MAX);
        Box::new(bad_number(text, span, "does not fit an `int`").help(range))
    })
}

pub fn float(text: &str, span: Span) -> Outcome<f64> {
    match without_separators(text, 10).and_then(|digits| digits.parse::<f64>().ok()) {
        Some(value) if value.is_finite() => Ok(value),
        Some(_) => Err(bad_number(text, span, "does not fit a `float`")),
        None => Err(bad_number(text, span, "is not a number")),
    }
}

/// A character; `inside` is the text between its quotes, and `span` includes them.
pub fn character(inside: &str, span: Span) -> Outcome<char> {
    let text = unescape(inside, span.start + 1)?;
    let mut chars = text.chars();
    let error = |message: &str| Diagnostic::new(Code::BadCharacter, span, message);
    match (chars.next(), chars.next()) {
        (Some(c), None) => Ok(c),
        (None, _) => Err(Box::new(
            error("these quotes hold no character")
                .help(Advice::from("the empty string is `\"\"`").replacing(span, "\"\"")),
        )),
        _ => {
            let escaped = inside.replace("\\\"", "\"").replace('"', "\\\"");
            let help = format!("a string takes double quotes: `\"{}\"`", brief(&escaped, 30));
            let mut advice = Advice::from(help);
            if !inside.contains(['"', '$']) {
                advice = advice.replacing(span, format!("\"{inside}\""));
            }
            Err(Box::new(error("single quotes hold exactly one character").help(advice)))
        }
    }
}

/// The text that stands for `written`, which starts at the offset `start`.
pub fn unescape(written: &str, start: u32) -> Outcome<String> {
    let mut text = String::with_capacity(written.len());
    let mut rest = written;
    while let Some((before, after)) = rest.split_once('\\') {
        text.push_str(before);
        let (value, length) = escape(after);
        let Some(value) = value else {
            let start = start + (written.len() - after.len() - 1) as u32;
            return Err(Box::new(bad_escape(&after[..length], start)));
        };
        text.push(value);
        rest = &after[length..];
    }
    text.push_str(rest);
    Ok(text)
}

/// `escape` is what follows the backslash, which is at the offset `start`.
fn bad_escape(escape: &str, start: u32) -> Diagnostic {
    let span = Span { start, end: start + 1 + escape.len() as u32 };
    let message = format!("`\\{}` is not an escape", escape.replace('\n', ""));
    let help = if escape.starts_with('u') {
        r"write a Unicode scalar value in hexadecimal, as in `\u{3b5}`"
    } else {
        r#"write a backslash as `\\`; the escapes are \n \r \t \0 \\ \' \" \$ and \u{…}"#
    };
    Diagnostic::new(Code::BadEscape, span, message).help(help)
}

/// The character that an escape stands for, and the length of what follows its backslash.
fn escape(after: &str) -> (Option<char>, usize) {
    match after.chars().next() {
        Some('n') => (Some('\n'), 1),
        Some('r') => (Some('\r'), 1),
        Some('t') => (Some('\t'), 1),
        Some('0') => (Some('\0'), 1),
        Some(c @ ('\\' | '\'' | '"' | '$')) => (Some(c), 1),
        Some('u') => match after.strip_prefix("u{").and_then(|rest| rest.split_once('}')) {
            Some((digits, _))
                if digits.len() <= 8 && digits.chars().all(|c| c.is_ascii_hexdigit()) =>
            {
                (u32::from_str_radix(digits, 16).ok().and_then(char::from_u32), digits.len() + 3)
            }
            _ => (None, 1),
        },
        other => (None, other.map_or(0, char::len_utf8)),
    }
}
