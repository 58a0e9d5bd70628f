//! The types of other languages, and lists of names with types.

use super::{MODIFIERS, Reading, Spelling, after_words};
use crate::syntax::TokenKind::{
    Ampersand, Arrow, CloseBrace, CloseBracket, CloseParen, Colon, Comma, Fn, Greater, Less, Name,
    OpenBracket, OpenParen, Question, SelfValue, Semicolon, ShiftRight, Star,
};
use crate::syntax::recovery::site::Site;
use crate::syntax::{Token, foreign, table};

/// `int`, `Vec<String>`, `double[]`, `char *` or `&str`; or a type as Let writes it.
pub fn type_phrase(site: &Site, at: usize) -> Option<Reading> {
    let (end, text) = read_type(site, at)?;
    Some(Reading::spelt(end, &text, &[Name]))
}

/// A type that a function of the prelude converts to.
pub fn scalar(site: &Site, at: usize) -> Option<Reading> {
    let name = foreign::type_name(site.text(at)).unwrap_or(site.text(at));
    ["int", "float", "char", "str"].contains(&name).then(|| Reading::spelt(at + 1, name, &[Name]))
}

/// `<>` or `<String, Integer>`
pub fn angles(site: &Site, at: usize) -> Option<Reading> {
    if site.kind(at) != Less {
        return None;
    }
    Some(Reading::as_written(closing_angle(site, at)? + 1))
}

/// The token after a type, and the type in Let.
fn read_type(site: &Site, at: usize) -> Option<(usize, String)> {
    let mut start = after_words(site, at, &["&", "mut", "const", "unsigned", "struct"]);
    if site.text(start) == "std" {
        start = after_words(site, start + 1, &[":"]);
    }
    if site.kind(start) == Name && !is_type_name(site.text(start)) {
        return None;
    }
    let mut end = match site.kind(start + 1) {
        Less => closing_angle(site, start + 1)? + 1,
        // The brackets of `int[n]` hold a length.
        OpenBracket if site.kind(start + 2) == Name && !is_type_name(site.text(start + 2)) => {
            start + 1
        }
        _ => site.ends_of(table::nonterminal("Type"), start).pop()?,
    };
    let mut text = (start..end).map(|index| spelt_in_type(site, index)).collect();
    if site.text(start) == "long" {
        end = after_words(site, end, &["long", "int"]);
    }
    loop {
        text = match (site.kind(end), site.kind(end + 1)) {
            (OpenBracket, CloseBracket) => format!("[{text}]"),
            (Star, _) if text == "char" => "str".to_owned(),
            (Star, _) if text == "int" || text == "float" || text == "str" => format!("[{text}]"),
            (Star | Ampersand, _) => text,
            (Question, _) => format!("Option[{text}]"),
            _ => return Some((end, text)),
        };
        end += if site.kind(end) == OpenBracket { 2 } else { 1 };
    }
}

fn is_type_name(name: &str) -> bool {
    ["int", "float", "bool", "char", "str"].contains(&name)
        || foreign::type_name(name).is_some()
        || name.starts_with(char::is_uppercase)
}

fn spelt_in_type<'a>(site: &'a Site, index: usize) -> &'a str {
    let has_arguments = matches!(site.kind(index + 1), Less | OpenBracket);
    match site.kind(index) {
        Less => "[",
        Greater => "]",
        ShiftRight => "]]",
        Comma => ", ",
        Arrow => " -> ",
        _ => match foreign::type_name(site.text(index)) {
            Some(name) if has_arguments || !name.is_empty() => name,
            _ => site.text(index),
        },
    }
}

/// The `>` that closes a `<`, if only types stand between them.
fn closing_angle(site: &Site, open: usize) -> Option<usize> {
    let mut depth = 0;
    for index in open.. {
        match site.kind(index) {
            Less => depth += 1,
            Greater => depth -= 1,
            ShiftRight => depth -= 2,
            Name | Comma | OpenParen | CloseParen | OpenBracket | CloseBracket | Fn | Arrow => {}
            _ => break,
        }
        if depth <= 0 {
            return Some(index);
        }
    }
    None
}

/// Parameters or fields, each with its type before or after it, apart by `,` or `;`.
pub fn declarations(site: &Site, mut at: usize) -> Option<Reading> {
    let mut spelling = Spelling { text: String::new(), tokens: Vec::new() };
    let mut latest_type = None;
    while !matches!(site.kind(at), CloseParen | CloseBrace) {
        if !spelling.tokens.is_empty() {
            spelling.text += ",";
            spelling.text += site.file.text_of(site.gap_before(at));
            spelling.tokens.push(Token::made_up(Comma));
        }
        let Declared { name, its_type, end } = declaration(site, at)?;
        spelling.text += site.text(name);
        spelling.tokens.push(site.tokens[name]);
        // In `int x, y` the one type is for both.
        latest_type = its_type.or(latest_type);
        if site.kind(name) == Name {
            spelling.text += &format!(": {}", latest_type.as_ref()?);
            spelling.tokens.extend([Colon, Name].map(Token::made_up));
        }
        at = if matches!(site.kind(end), Comma | Semicolon) { end + 1 } else { end };
    }
    Some(Reading { end: at, spelling: Some(spelling) })
}

struct Declared {
    name: usize,
    its_type: Option<String>,
    end: usize,
}

/// `x: int`, `x int`, `int x`, `int x[]`, `&self`, or only `x`.
fn declaration(site: &Site, at: usize) -> Option<Declared> {
    let start = after_words(site, after_words(site, at, &MODIFIERS), &["&", "mut", "let", "var"]);
    if let Some((name, its_type)) = read_type(site, start)
        && site.kind(name) == Name
    {
        let is_array = site.reads(name + 1, &[OpenBracket, CloseBracket]);
        let its_type = if is_array { format!("[{its_type}]") } else { its_type };
        return Some(Declared {
            name,
            its_type: Some(its_type),
            end: name + if is_array { 3 } else { 1 },
        });
    }
    if !matches!(site.kind(start), Name | SelfValue) {
        return None;
    }
    Some(match read_type(site, after_words(site, start + 1, &[":"])) {
        Some((end, its_type)) => Declared { name: start, its_type: Some(its_type), end },
        None => Declared { name: start, its_type: None, end: start + 1 },
    })
}
