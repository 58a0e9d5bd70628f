//! Classes of letters, escapes, and letters with long names.

use std::ops::RangeInclusive;

use indexmap::IndexSet;

use crate::formal::remark::Remark;

/// The most letters in a range such as `a-z`.
pub const MAX_RANGE: usize = 1000;

/// Each has the ends of its ranges, two by two.
const NAMED: [(&str, &str); 9] = [
    ("\\d", "09"),
    ("\\w", "azAZ09__"),
    ("\\s", "  \t\r"),
    ("[:digit:]", "09"),
    ("[:lower:]", "az"),
    ("[:upper:]", "AZ"),
    ("[:alpha:]", "azAZ"),
    ("[:alnum:]", "azAZ09"),
    ("[:space:]", "  \t\r"),
];

pub struct Class {
    pub members: IndexSet<char>,
    pub is_negated: bool,
}

/// The letters of the class such as `\d` that `text` starts with, and the length of its name.
fn named(text: &str) -> Option<(IndexSet<char>, usize)> {
    let (name, ends) = NAMED.iter().find(|(name, _)| text.starts_with(name))?;
    let ranges = ends.as_bytes().chunks(2).flat_map(|pair| pair[0]..=pair[1]);
    Some((ranges.map(char::from).collect(), name.len()))
}

/// `\d`, `\w` or `\s`; with a capital, all other letters.
pub fn shorthand(text: &str) -> Option<Class> {
    let written = text.get(.."\\d".len())?;
    let (members, _) = named(&written.to_ascii_lowercase())?;
    Some(Class { members, is_negated: written.ends_with(char::is_uppercase) })
}

/// The letter that the backslash at the start of `text` and what follows it stand for, and their length.
pub fn escaped(text: &str) -> Option<(char, usize)> {
    let next = text[1..].chars().next()?;
    let numbered = |digits: usize| {
        let number = u32::from_str_radix(text.get(2..2 + digits)?, 16).ok()?;
        Some((char::from_u32(number)?, 2 + digits))
    };
    let itself = (next, 1 + next.len_utf8());
    Some(match next {
        'n' => ('\n', 2),
        't' => ('\t', 2),
        'r' => ('\r', 2),
        'x' => numbered(2).unwrap_or(itself),
        'u' => numbered(4).unwrap_or(itself),
        _ => itself,
    })
}

/// The `⟨name⟩` at the start of `text`, and its length.
pub fn long_name(text: &str) -> Result<(String, usize), Remark> {
    let mut name = String::new();
    let mut chars = text.char_indices().skip(1);
    while let Some((at, c)) = chars.next() {
        let length = at + c.len_utf8();
        match c {
            '⟩' if name.is_empty() => {
                return Err(Remark::new(0..length, "these brackets are empty"));
            }
            '⟩' => return Ok((name, length)),
            '\\' => name.extend(chars.next().map(|(_, escaped)| escaped)),
            _ => name.push(c),
        }
    }
    Err(Remark::new(0..text.len(), "this is never closed by `⟩`"))
}

/// class → '[' '^'? (named | letter ('-' letter)?)+ ']', with its length. Spaces do not count.
pub fn in_brackets(text: &str) -> Result<(Class, usize), Remark> {
    let mut rest = text[1..].trim_start();
    let negated = rest.strip_prefix('^').filter(|after| !after.starts_with(']'));
    rest = negated.unwrap_or(rest);
    let mut members = IndexSet::new();
    loop {
        rest = rest.trim_start();
        if let Some(after) = rest.strip_prefix(']') {
            let length = text.len() - after.len();
            if members.is_empty() {
                return Err(Remark::new(0..length, "these brackets are empty")
                    .help("write `\\ ` for a space"));
            }
            return Ok((Class { members, is_negated: negated.is_some() }, length));
        }
        if let Some((more, length)) = named(rest) {
            members.extend(more);
            rest = &rest[length..];
        } else if shorthand(rest).is_some() || rest.starts_with("[:") && rest.contains(":]") {
            let at = text.len() - rest.len();
            return Err(Remark::new(at..at + 2, "letc does not know this class within brackets"));
        } else {
            let unclosed = || Remark::new(0..text.len(), "this is never closed by `]`");
            members.extend(letters_of(take_range(&mut rest).ok_or_else(unclosed)?)?);
        }
    }
}

fn take_range(rest: &mut &str) -> Option<RangeInclusive<char>> {
    let low = take_letter(rest)?;
    match rest.trim_start().strip_prefix('-').map(str::trim_start) {
        Some(after) if !after.starts_with(']') => {
            *rest = after;
            Some(low..=take_letter(rest)?)
        }
        _ => Some(low..=low),
    }
}

fn take_letter(rest: &mut &str) -> Option<char> {
    let first = rest.chars().next()?;
    let (c, length) = match rest.as_bytes() {
        // Outside a class, these could start a command of LaTeX.
        [b'\\', b'f', ..] => ('\x0c', 2),
        [b'\\', b'v', ..] => ('\x0b', 2),
        [b'\\', b'0', ..] => ('\0', 2),
        [b'\\', ..] => escaped(rest)?,
        _ => (first, first.len_utf8()),
    };
    *rest = &rest[length..];
    Some(c)
}

fn letters_of(range: RangeInclusive<char>) -> Result<Vec<char>, Remark> {
    if !(1..=MAX_RANGE).contains(&range.clone().count()) {
        let written = format!("{}-{}", range.start(), range.end());
        let message =
            format!("the range `{written}` must go upwards, over at most {MAX_RANGE} letters");
        return Err(Remark::new(0..1, message));
    }
    Ok(range.collect())
}

/// To a programming language, the space in `[a-z ]` is a letter; one in `[a b c]` only sets the others
/// apart. To some books, `[a|b]` is a group.
pub fn doubt(class: &str) -> Option<Remark> {
    let inside = class[1..class.len() - 1].trim_start_matches('^');
    let ends_in_space = inside.ends_with(' ') && !inside.ends_with("\\ ");
    let is_between_operands = |(at, sign): (usize, &str)| {
        inside[..at].trim_end().ends_with(|c: char| c.is_alphanumeric() || c == '*')
            && inside[at + sign.len()..]
                .trim_start()
                .starts_with(|c: char| c.is_alphanumeric() || c == '(')
    };
    let (message, help) = if inside.match_indices(['|', '+', '∪']).any(is_between_operands) {
        (
            "this is read as a class, with each sign in it as a letter",
            "a group stands in round brackets",
        )
    } else if inside.starts_with(' ') != ends_in_space {
        ("the space in this class does not count", "write `\\ ` for the letter")
    } else {
        return None;
    };
    Some(Remark::new(0..class.len(), message).help(help))
}
