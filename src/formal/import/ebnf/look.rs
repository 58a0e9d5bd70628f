//! Telling a dialect by its look.

use super::tokens::{Kind, Scanned, Token, head_set};
use super::{abnf, antlr, lark, patterns, w3c, wirth};
use crate::formal::import::code;
use crate::formal::import::notations::Dialect;
use crate::formal::notation::characters::written_ranges;
use crate::formal::notation::signs::{DEFINING_SIGNS, at_start, has_arrow};
use crate::formal::remark::Remark;

/// None for a textbook's notation. Less is asked of a file that is known to be some kind of EBNF.
pub fn dialect_by_look(text: &str, is_ebnf: bool) -> Option<Dialect> {
    let first_rule = without_opening_comments(text);
    if is_antlr(first_rule) {
        return Some(Dialect::Antlr);
    }
    if is_lark(text) {
        return Some(Dialect::Lark);
    }
    match defining_sign(first_rule)? {
        "::=" => is_w3c(text, is_ebnf).then_some(Dialect::W3c),
        "=" if is_abnf(text) => Some(Dialect::Abnf),
        ":" if is_lark_without_heading(text) => Some(Dialect::Lark),
        ":" if !is_ebnf
            && first_rule.starts_with(char::is_lowercase)
            && if_well_formed(antlr::scan(text)).is_some() =>
        {
            Some(Dialect::Antlr)
        }
        _ if is_ebnf && !has_arrow(text) => Some(Dialect::Wirth),
        _ => {
            let tokens = if_well_formed(wirth::scan(text))?;
            (is_ebnf || has_quotes(text, &tokens)).then_some(Dialect::Wirth)
        }
    }
}

fn without_opening_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let length = if text.starts_with(['#', ';', '@']) {
            text.find('\n')
        } else {
            wirth::comment_length(text).or_else(|| code::comment_length(text))
        };
        match length {
            Some(length) => text = &text[length..],
            None => return text,
        }
    }
}

/// The sign after the first name.
fn defining_sign(text: &str) -> Option<&'static str> {
    let is_in_head = |c: char| c.is_alphanumeric() || c.is_whitespace() || "_-.<>[]?".contains(c);
    let rest = text.trim_start_matches(is_in_head);
    let is_textbook = rest.starts_with("=>") || has_arrow(&text[..text.len() - rest.len()]);
    at_start(rest, &["::="]).or(at_start(rest, &DEFINING_SIGNS)).filter(|_| !is_textbook)
}

fn if_well_formed(scanned: Result<Scanned, Remark>) -> Option<Vec<Token>> {
    let tokens = scanned.ok()?.tokens;
    patterns::rules(&tokens).is_ok().then_some(tokens)
}

fn has_quotes(text: &str, tokens: &[Token]) -> bool {
    tokens.iter().any(|token| text[token.place.clone()].starts_with(['"', '\'', '“', '`']))
}

/// It starts with `grammar Name;`.
fn is_antlr(text: &str) -> bool {
    let header = text.split_once(';').map_or("", |(header, _)| header);
    let words = Vec::from_iter(header.split_whitespace().take(4));
    matches!(words[..], ["grammar", _] | ["lexer" | "parser", "grammar", _]) && !has_arrow(header)
}

fn is_lark(text: &str) -> bool {
    let has_line = |starts: &[&str]| text.lines().any(|line| at_start(line, starts).is_some());
    let has_ends =
        text.lines().any(|line| line.trim_end().ends_with(';') || line.starts_with("%%"));
    let has_start_rule = has_line(&["start:", "start :"])
        && !has_line(&["start ::", "start::"])
        && text.contains('"');
    let has_textbook_rule = text.lines().any(|line| {
        line.split_once("->").is_some_and(|(left, _)| !left.contains([':', '|', '"', '/']))
    });
    has_line(&["%import ", "%ignore ", "?start"])
        || (has_start_rule && !has_ends && !has_textbook_rule)
}

/// It has a rule such as `?name:`, or a terminal such as `NAME: /…/`.
fn is_lark_without_heading(text: &str) -> bool {
    let is_larks = |line: &str| {
        line.split_once(':')
            .is_some_and(|(head, body)| head.starts_with('?') || body.trim_start().starts_with('/'))
    };
    text.lines().any(is_larks) && if_well_formed(lark::scan(text)).is_some()
}

/// It has a `/`, a count or a number, which Wirth's has not; and a string or a core rule, which a
/// blackboard's has not.
fn is_abnf(text: &str) -> bool {
    let Some(tokens) = if_well_formed(abnf::scan(text)) else { return false };
    let starts_with =
        |signs: &[char]| tokens.iter().any(|token| text[token.place.clone()].starts_with(signs));
    let heads = head_set(&tokens);
    let has_count = tokens.array_windows().any(|[count, next]| {
        let is_sure = text[count.place.clone()].contains('*')
            || next.name().is_some_and(|name| heads.contains(name) && name.len() > 1);
        matches!(count.kind, Kind::Prefix(_)) && count.place.end == next.place.start && is_sure
    });
    let has_characters = tokens.iter().any(|token| matches!(token.kind, Kind::Characters(_)));
    (starts_with(&['/', '%']) || has_count) && has_characters && !starts_with(&['|'])
}

/// Numbers of rules and of characters are W3C's alone. A class will do if the brackets cannot be terminals.
fn is_w3c(text: &str, is_ebnf: bool) -> bool {
    let is_numbered = |line: &str| {
        let label = line.trim_start().strip_prefix('[').and_then(|rest| rest.split_once(']'));
        label.is_some_and(|(number, rest)| w3c::is_a_number(number) && w3c::starts_rule(rest))
    };
    let Some(tokens) = if_well_formed(w3c::scan(text)) else {
        let has_numbers =
            text.match_indices("#x").any(|(at, _)| w3c::numbered(&text[at..]).is_some());
        return has_numbers && (is_ebnf || text.lines().any(is_numbered));
    };
    let mut written = tokens.iter().map(|token| &text[token.place.clone()]);
    let is_surely_a_class = |class: &str| {
        let has_range = class
            .as_bytes()
            .windows(3)
            .any(|three| str::from_utf8(three).is_ok_and(|range| written_ranges(range).is_some()));
        class.starts_with('[')
            && (has_range || class.starts_with("[^") || ["[+-]", "[-+]"].contains(&class))
    };
    let is_spelt_out = is_ebnf || has_quotes(text, &tokens);
    written
        .clone()
        .any(|token| token.starts_with("#x") || (token.starts_with('[') && token.contains("#x")))
        || (is_spelt_out && (text.lines().any(is_numbered) || written.any(is_surely_a_class)))
}
