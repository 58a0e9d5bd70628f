//! ABNF: RFC 5234, with the case-sensitive strings of RFC 7405.
//!
//! ```text
//! flags = flag *( "," flag )    ; a comment
//! flag  = "on" / %x30-31 / 2*3DIGIT
//! ```
//!
//! Its terminals are characters. Neither names nor strings tell capitals from small letters.

use rustc_hash::FxHashMap;

use super::tokens::{Count, Cursor, Kind, Scanned, Token, heads};
use crate::formal::notation::characters::CharacterSet;
use crate::formal::remark::Remark;

const DIALECT: &str = "ABNF";

/// The rules of appendix B, which any grammar may use. Each comes before those that it uses.
const CORE: [(&str, &str); 16] = [
    ("LWSP", "*(WSP / CRLF WSP)"),
    ("WSP", "SP / HTAB"),
    ("CRLF", "CR LF"),
    ("HEXDIG", "DIGIT / %x41-46 / %x61-66"),
    ("ALPHA", "%x41-5A / %x61-7A"),
    ("BIT", "%x30-31"),
    ("CHAR", "%x01-7F"),
    ("CR", "%x0D"),
    ("CTL", "%x00-1F / %x7F"),
    ("DIGIT", "%x30-39"),
    ("DQUOTE", "%x22"),
    ("HTAB", "%x09"),
    ("LF", "%x0A"),
    ("OCTET", "%x00-FF"),
    ("SP", "%x20"),
    ("VCHAR", "%x21-7E"),
];

pub fn scan(text: &str) -> Result<Scanned, Remark> {
    let mut scanned = scan_rules(text)?;
    let tokens = &mut scanned.tokens;
    for (name, body) in CORE {
        let is_it = |other: &str| other.eq_ignore_ascii_case(name);
        if tokens.iter().filter_map(Token::name).any(is_it) && !heads(tokens).any(is_it) {
            let core = scan_rules(&format!("{name} = {body}"))?.tokens;
            tokens.extend(core.into_iter().map(|token| Token { place: 0..0, ..token }));
        }
    }
    spell_as_heads(tokens);
    Ok(scanned)
}

fn spell_as_heads(tokens: &mut [Token]) {
    let mut spellings = FxHashMap::default();
    for head in heads(tokens) {
        spellings.entry(head.to_lowercase()).or_insert(head.to_owned());
    }
    for token in tokens {
        if let Kind::Name(name) = &mut token.kind {
            *name = spellings.entry(name.to_lowercase()).or_insert(name.clone()).clone();
        }
    }
}

fn scan_rules(text: &str) -> Result<Scanned, Remark> {
    let mut cursor = Cursor::new(text);
    while let Some(first) = cursor.next_token() {
        match first {
            ';' => {
                cursor.skip_line();
            }
            // Two rules for one name are its alternatives anyway.
            _ if cursor.take("=/") || cursor.take("=") => cursor.push(Kind::Defines),
            _ if cursor.take("/") => cursor.push(Kind::Bar),
            _ if cursor.take("%s") || cursor.take("%S") => string(&mut cursor, true)?,
            _ if first == '"' || cursor.take("%i") || cursor.take("%I") => {
                string(&mut cursor, false)?
            }
            '%' => numbers(&mut cursor)?,
            '<' => prose(&mut cursor)?,
            '0'..='9' | '*' | '#' => count(&mut cursor)?,
            '(' | ')' | '[' | ']' | '|' => cursor.operator(first, DIALECT)?,
            _ if first.is_ascii_alphabetic() => {
                let name = cursor.take_while(is_in_name);
                cursor.push(Kind::Name(name.to_owned()));
            }
            _ => return Err(cursor.stray(DIALECT)),
        }
    }
    Ok(cursor.out)
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '-' || c == '_'
}

/// Adds characters that follow each other, as one element.
fn push_sequence(cursor: &mut Cursor, sets: Vec<CharacterSet>) {
    let needs_brackets = sets.len() != 1;
    if needs_brackets {
        cursor.push(Kind::Open('('));
    }
    for set in sets {
        cursor.push(Kind::Characters(set));
    }
    if needs_brackets {
        cursor.push(Kind::Close(')'));
    }
}

fn string(cursor: &mut Cursor, is_exact: bool) -> Result<(), Remark> {
    if !cursor.rest().starts_with('"') {
        return Err(Remark::new(cursor.place(), "a string in double quotes must follow this"));
    }
    let cases = |c: char| {
        let both = if is_exact { [c, c] } else { [c.to_ascii_lowercase(), c.to_ascii_uppercase()] };
        CharacterSet::from_iter(both.map(|each| each..=each))
    };
    let sets = cursor.take_enclosed('"')?.chars().map(cases).collect();
    push_sequence(cursor, sets);
    Ok(())
}

/// numbers → '%' ('b' | 'd' | 'x') number ('-' number | ('.' number)*)
fn numbers(cursor: &mut Cursor) -> Result<(), Remark> {
    cursor.advance(1);
    let written = cursor.take_while(|c| c.is_ascii_alphanumeric() || c == '-' || c == '.');
    let wrong = || {
        Remark::new(cursor.place(), "this is no character")
            .help("write `%x41`, `%d13.10` or `%x30-39`")
    };
    let sets = numbered_sets(written).ok_or_else(wrong)?;
    push_sequence(cursor, sets);
    Ok(())
}

fn numbered_sets(text: &str) -> Option<Vec<CharacterSet>> {
    let radix = match text.chars().next()?.to_ascii_lowercase() {
        'b' => 2,
        'd' => 10,
        'x' => 16,
        _ => return None,
    };
    let set = |part: &str| {
        let (first, last) = part.split_once('-').unwrap_or((part, part));
        CharacterSet::of_numbers(
            u32::from_str_radix(first, radix).ok()?,
            u32::from_str_radix(last, radix).ok()?,
        )
    };
    text[1..].split('.').map(set).collect()
}

/// Angle brackets may also stand around a name.
fn prose(cursor: &mut Cursor) -> Result<(), Remark> {
    let words = cursor.take_enclosed('>')?;
    if !words.is_empty() && words.chars().all(is_in_name) {
        cursor.push(Kind::Name(words.to_owned()));
    } else {
        cursor.push_prose(words);
    }
    Ok(())
}

/// count → number | number? '*' number?
fn count(cursor: &mut Cursor) -> Result<(), Remark> {
    let least = cursor.take_number().unwrap_or(0);
    if cursor.take("#") {
        let error = Remark::new(cursor.place(), "a list with `#` is HTTP's addition to ABNF");
        return Err(error.help("write `x *( \",\" x )`"));
    }
    let count = if cursor.take("*") {
        Count { least, most: cursor.take_number() }
    } else {
        Count::exactly(least)
    };
    cursor.push(Kind::Prefix(count));
    Ok(())
}
