//! Which edits of one token are likely to be what the author meant.
//!
//! Many edits make a program fit the grammar, and most of those are nonsense, such as a `,` for an `as`.
//! Any of them will do to go on parsing, but only a likely one is offered as advice.

use super::site::{Edit, Site};
use crate::source::closest;
use crate::syntax::TokenKind::{self, *};

/// What is typed, and what is often meant by it.
const CONFUSED: [(TokenKind, TokenKind); 17] = [
    (Semicolon, Comma),
    (Comma, Semicolon),
    (Colon, Semicolon),
    (Semicolon, Colon),
    (Dot, Comma),
    (Colon, Arrow),
    (FatArrow, Arrow),
    (Arrow, FatArrow),
    (Colon, FatArrow),
    (Equal, FatArrow),
    (FatArrow, GreaterEqual),
    (Equal, Colon),
    (FatArrow, Colon),
    (EqualEqual, Equal),
    (Equal, In),
    (Else, Underscore),
    (DotDot, DotDotEqual),
];

pub fn is_likely(site: &Site, edit: &Edit) -> bool {
    let at = edit.replaced.start;
    match (edit.replaced.len(), &edit.with[..]) {
        (0, [new]) => is_often_forgotten(site, at, new.kind),
        (1, []) => is_often_surplus(site, at),
        (1, [new]) => is_often_mistyped(site, at, new.kind),
        _ => false,
    }
}

fn is_often_forgotten(site: &Site, at: usize, kind: TokenKind) -> bool {
    let next = site.kind(at);
    match kind {
        OpenParen | OpenBracket | OpenBrace | CloseParen | CloseBracket | CloseBrace => {
            site.surplus(kind) < 0
        }
        Semicolon => site.starts_line(at) || next.is_keyword() || next == CloseBrace,
        _ if at != site.at => false,
        // Between two operands on one line, an operator may be missing just as well.
        Comma => site.starts_line(at) || !site.expected(at).contains(Star) || is_in_list(site, at),
        Colon | Arrow | FatArrow | Equal | In => !site.expected(at).contains(Star),
        Fn => site.reads(at, &[Name, OpenParen]),
        _ => false,
    }
}

/// Whether the innermost brackets around a token have a comma in them already.
fn is_in_list(site: &Site, at: usize) -> bool {
    let Some(opener) = site.open_brackets(at).pop() else { return false };
    let closer = site.closer_of(opener).unwrap_or(opener);
    site.kind(opener) != OpenBrace && (opener..closer).any(|index| site.kind(index) == Comma)
}

fn is_often_surplus(site: &Site, at: usize) -> bool {
    let is_doubled = at > 0 && site.text(at) == site.text(at - 1);
    let is_stray_separator = at + 1 >= site.at && matches!(site.kind(at), Semicolon | Comma);
    site.surplus(site.kind(at)) > 0 || is_doubled || is_stray_separator
}

fn is_often_mistyped(site: &Site, at: usize, meant: TokenKind) -> bool {
    let typed = site.kind(at);
    let is_other_bracket = site.surplus(typed) > 0 && site.surplus(meant) < 0;
    let is_misspelt =
        typed == Name && meant.is_keyword() && closest(site.text(at), [meant.spelling()]).is_some();
    is_other_bracket || is_misspelt || (at + 1 >= site.at && CONFUSED.contains(&(typed, meant)))
}

/// Whether an edit leaves a bracket without a partner. That only moves the error further on.
pub fn unbalances(site: &Site, edit: &Edit) -> bool {
    let is_bracket = |kind: TokenKind| kind.is_closer() || kind.closer().is_some();
    let is_needed = |kind: TokenKind| is_bracket(kind) && site.surplus(kind) <= 0;
    let is_unwanted = |kind: TokenKind| is_bracket(kind) && site.surplus(kind) >= 0;
    let removes_needed = edit.replaced.clone().any(|index| is_needed(site.kind(index)));
    removes_needed || edit.with.iter().any(|new| is_unwanted(new.kind))
}
