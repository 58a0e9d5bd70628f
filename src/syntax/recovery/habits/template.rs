//! Templates: text in which `$x` stands for what the hole `x` of a pattern has matched.
//!
//! Three names are worked out from the holes. `$declare` is `var` if the variable `$x` is assigned later, and
//! otherwise `let`. `$zero` is a first value for the type `$t`. `$owner` is the struct or enum before the
//! match.

use logos::Logos;

use super::pattern::Found;
use super::phrases::Spelling;
use super::uses;
use crate::syntax::recovery::site::Site;
use crate::syntax::{Token, TokenKind, table};

/// The most bytes of a hole that a message repeats.
const MOST_QUOTED: usize = 48;

/// None if something is left for the user to fill in.
pub fn complete_text(template: &str, found: &Found, site: &Site) -> Option<String> {
    let texts = pieces(template, found, site).into_iter().map(|piece| piece.spelling.text);
    texts.map(|text| if text == "…" { None } else { Some(text) }).collect()
}

/// The text for a message, with `…` for each long hole.
pub fn abridged(template: &str, found: &Found, site: &Site) -> String {
    let mut text = String::new();
    for Piece { spelling, is_hole } in pieces(template, found, site) {
        let on_one_line = Vec::from_iter(spelling.text.lines().map(str::trim)).join(" ");
        text += match is_hole {
            true if on_one_line.len() > MOST_QUOTED || on_one_line.contains("//") => "…",
            true if spelling.text.contains('\n') => &on_one_line,
            _ => &spelling.text,
        };
    }
    text.trim().to_owned()
}

/// The user's own tokens, with made-up ones between them.
pub fn tokens(template: &str, found: &Found, site: &Site) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut place = site.span(found.tokens.start).before();
    for piece in pieces(template, found, site) {
        for token in piece.spelling.tokens {
            if token.is_made_up() {
                tokens.push(Token { span: place, ..token });
            } else {
                place = token.span.after();
                tokens.push(token);
            }
        }
    }
    tokens
}

struct Piece {
    spelling: Spelling,
    is_hole: bool,
}

fn pieces(template: &str, found: &Found, site: &Site) -> Vec<Piece> {
    let mut pieces = Vec::new();
    let mut rest = template;
    while let Some(start) = next_hole(rest) {
        pieces.push(Piece { spelling: made_up(&rest[..start]), is_hole: false });
        let after = &rest[start + 1..];
        let length = after.find(|c: char| !c.is_ascii_lowercase()).unwrap_or(after.len());
        let (name, later) = after.split_at(length);
        let is_receiver = later.starts_with('.') && later[1..].starts_with(char::is_alphabetic);
        pieces.push(Piece { spelling: hole(name, is_receiver, found, site), is_hole: true });
        rest = later;
    }
    pieces.push(Piece { spelling: made_up(rest), is_hole: false });
    pieces
}

fn next_hole(text: &str) -> Option<usize> {
    let mut dollars = text.match_indices('$').map(|(at, _)| at);
    dollars.find(|&at| text[at + 1..].starts_with(char::is_lowercase))
}

/// A `…` counts as a name, which will fit any type.
fn made_up(text: &str) -> Spelling {
    let kinds = TokenKind::lexer(text).map(|kind| kind.unwrap_or(TokenKind::Name));
    Spelling { text: text.to_owned(), tokens: kinds.map(Token::made_up).collect() }
}

fn hole(name: &str, is_receiver: bool, found: &Found, site: &Site) -> Spelling {
    let Some(part) = found.part(name) else { return worked_out(name, found, site) };
    let mut spelling =
        part.spelling.clone().unwrap_or_else(|| Spelling::of(site, part.tokens.clone()));
    let postfix = table::nonterminal("Postfix");
    if is_receiver && !site.ends_of(postfix, part.tokens.start).contains(&part.tokens.end) {
        spelling.text = format!("({})", spelling.text);
    }
    spelling
}

fn worked_out(name: &str, found: &Found, site: &Site) -> Spelling {
    match name {
        "declare" => {
            let variable = hole("x", false, found, site).text;
            let later = uses::in_rest_of_block(site, found.tokens.end, &variable);
            let changes = later.into_iter().any(|index| uses::is_assigned(site, index));
            made_up(if changes { "var" } else { "let" })
        }
        "zero" => {
            let text = first_value(&hole("t", false, found, site).text).to_owned();
            Spelling { text, ..made_up("…") }
        }
        "owner" => {
            let is_keyword =
                |index: usize| matches!(site.kind(index), TokenKind::Struct | TokenKind::Enum);
            let opener = site.open_brackets(found.tokens.start).pop().unwrap_or(0);
            let keyword = (0..opener).rfind(|&index| is_keyword(index));
            keyword.map_or(made_up("…"), |keyword| Spelling::of(site, keyword + 1..opener))
        }
        _ => unreachable!("the pattern has no hole `{name}`"),
    }
}

fn first_value(type_in_let: &str) -> &'static str {
    match type_in_let {
        "int" => "0",
        "float" => "0.0",
        "bool" => "false",
        "char" => "' '",
        "str" => "\"\"",
        other if other.starts_with('[') => "[]",
        other if other.starts_with("Map[") => "[:]",
        other if other.starts_with("Set[") => "set([])",
        other if other.starts_with("Deque[") => "deque([])",
        other if other.starts_with("Heap[") => "heap([])",
        _ => "…",
    }
}
