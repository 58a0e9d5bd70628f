//! The EBNF of XML 1.0, section 6, and of other W3C standards.
//!
//! ```text
//! [14] CharData ::= [^<&]* - ([^<&]* ']]>' [^<&]*)    [WFC: a constraint in words]
//! ```

use rustc_hash::FxHashSet;

use super::tokens::{Cursor, Kind, Scanned};
use crate::formal::notation::characters::CharacterSet;
use crate::formal::notation::signs::is_epsilon;
use crate::formal::remark::Remark;

const DIALECT: &str = "W3C's EBNF";

pub fn scan(text: &str) -> Result<Scanned, Remark> {
    let before_signs = text.match_indices("::=").map(|(at, _)| text[..at].trim_end());
    let heads = FxHashSet::from_iter(
        before_signs.filter_map(|before| before.rsplit(|c| !is_in_name(c)).next()),
    );
    let mut cursor = Cursor::new(text);
    while let Some(first) = cursor.next_token() {
        if cursor.take("/*") {
            cursor.take_through("*/")?;
        } else if cursor.take("(*") {
            cursor.take_through("*)")?;
        } else if is_aside(cursor.rest()) {
            cursor.skip_line();
        } else if first == '[' && !is_an_option(cursor.rest(), &heads) {
            in_square_brackets(&mut cursor)?;
        } else {
            token(&mut cursor, first)?;
        }
    }
    Ok(cursor.out)
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || "_-.".contains(c)
}

/// A comment, or a line that tells some tool where the tokens start.
fn is_aside(text: &str) -> bool {
    ["//", "@", "<?"].iter().any(|start| text.starts_with(start))
        || (text.starts_with('#') && numbered(text).is_none())
}

fn token(cursor: &mut Cursor, first: char) -> Result<(), Remark> {
    let kind = match first {
        _ if cursor.take("::=") => Kind::Defines,
        _ if cursor.take("-") => Kind::Minus,
        _ if cursor.take(";") || cursor.take(".") => Kind::End,
        _ if let Some((c, length)) = numbered(cursor.rest()) => {
            cursor.advance(length);
            Kind::Text(c.into())
        }
        '"' | '\'' => {
            let inside = cursor.take_enclosed(first)?;
            cursor.warn_of_escape(inside);
            Kind::Text(inside.to_owned())
        }
        '<' => Kind::Name(format!("<{}>", cursor.take_enclosed('>')?)),
        _ if first.is_alphanumeric() || first == '_' => {
            let word = cursor.take_while(is_in_name);
            let name = word.trim_end_matches(['-', '.']);
            cursor.at -= word.len() - name.len();
            if is_epsilon(name) { Kind::Text(String::new()) } else { Kind::Name(name.to_owned()) }
        }
        _ => return cursor.operator(first, DIALECT),
    };
    cursor.push(kind);
    Ok(())
}

/// The character that `#x41` at the start of `text` stands for, and the length of that.
pub fn numbered(text: &str) -> Option<(char, usize)> {
    let digits = text.strip_prefix("#x")?.split(|c: char| !c.is_ascii_hexdigit()).next()?;
    Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, "#x".len() + digits.len()))
}

/// Many files have Wirth's `[ … ]` beside their classes. It starts with a nonterminal or a string, or is a word
/// such as `static`: the letters of a class are in order.
fn is_an_option(text: &str, heads: &FxHashSet<&str>) -> bool {
    let inside = text[1..].trim_start();
    let word = inside.split(|c| !is_in_name(c)).next().unwrap_or_default();
    let is_a_word = word.len() > 2
        && word.chars().all(|c| c.is_ascii_lowercase())
        && word.contains(['a', 'e', 'i', 'o', 'u'])
        && !word.as_bytes().is_sorted()
        && inside[word.len()..].starts_with([']', ' ']);
    let is_a_string = |quote: char| {
        let after = inside.strip_prefix(quote).and_then(|rest| rest.split_once(quote));
        after.is_some_and(|(string, _)| !string.is_empty() && !string.contains([']', '\n']))
    };
    let is_angled =
        inside.strip_prefix('<').and_then(|rest| rest.split_once('>')).is_some_and(|(name, _)| {
            name.starts_with(char::is_alphabetic) && !name.contains([']', '\n'])
        });
    is_a_word
        || (!word.is_empty() && heads.contains(word))
        || is_a_string('"')
        || is_a_string('\'')
        || is_angled
}

/// A class, the number of a rule, or a constraint.
fn in_square_brackets(cursor: &mut Cursor) -> Result<(), Remark> {
    let inside = cursor.take_enclosed(']')?;
    let is_a_constraint = inside
        .split_once(':')
        .is_some_and(|(kind, _)| ["wfc", "vc", "nsc"].contains(&&*kind.trim().to_lowercase()));
    if is_a_constraint || (is_a_number(inside) && starts_rule(cursor.rest())) {
        return Ok(());
    }
    cursor.warn_of_escape(inside);
    let wrong =
        || Remark::new(cursor.place(), "a class has characters, and ranges that go upwards");
    let set = class(inside).ok_or_else(wrong)?;
    cursor.push(Kind::Characters(set));
    Ok(())
}

/// `12` or `4a`
pub fn is_a_number(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
        && text.chars().all(|c| c.is_ascii_alphanumeric())
}

/// Whether the rest of a line is a rule.
pub fn starts_rule(text: &str) -> bool {
    let after_name = text.trim_start_matches([' ', '\t', '\u{a0}']).strip_prefix(is_in_name);
    after_name
        .is_some_and(|rest| rest.trim_start_matches(is_in_name).trim_start().starts_with("::="))
}

/// class → '^'? (character ('-' character)?)+
fn class(text: &str) -> Option<CharacterSet> {
    let negated = text.strip_prefix('^').filter(|rest| !rest.is_empty());
    let mut rest = negated.unwrap_or(text);
    let mut ranges = Vec::new();
    while let Some(first) = take_character(&mut rest) {
        let mut last = first;
        if let Some(after) = rest.strip_prefix('-').filter(|after| !after.is_empty()) {
            rest = after;
            last = take_character(&mut rest).filter(|&last| last >= first)?;
        }
        ranges.push(first..=last);
    }
    let set = Some(CharacterSet::from_iter(ranges)).filter(|set| !set.ranges().is_empty())?;
    Some(if negated.is_some() { set.complement() } else { set })
}

fn take_character(rest: &mut &str) -> Option<char> {
    let first = rest.chars().next()?;
    let (c, length) = numbered(rest).unwrap_or((first, first.len_utf8()));
    *rest = &rest[length..];
    Some(c)
}
