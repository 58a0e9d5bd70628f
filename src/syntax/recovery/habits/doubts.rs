//! Where the translation of a habit would compile, and might do something else. Then it is no mend.

use std::ops::Range;

use super::pattern::Found;
use super::uses;
use crate::syntax::TokenKind::{Continue, Dot, Equal, Name, OpenBrace, Semicolon};
use crate::syntax::recovery::site::Site;

/// What to say in the place of the mend, if there is a doubt.
pub type Doubt = fn(&Found, &Site) -> Option<&'static str>;

const RESIZING: [&str; 8] = ["push", "pop", "insert", "remove", "clear", "extend", "add", "append"];

/// In a `do … while`, a `continue` goes on to the condition.
pub fn skipped_condition(found: &Found, site: &Site) -> Option<&'static str> {
    let has_continue = found.tokens.clone().any(|index| site.kind(index) == Continue);
    has_continue.then_some(
        "write `while true { … }`, and test the condition at its end and before each `continue`",
    )
}

/// A range is worked out once, and its counter is the loop's own.
pub fn more_than_counting(found: &Found, site: &Site) -> Option<&'static str> {
    let counter = found.part("i")?.tokens.start;
    let body = body_after(found, site);
    let condition = (counter..found.tokens.end).skip_while(|&index| site.kind(index) != Semicolon);
    let mut names = condition.filter(|&index| site.kind(index) == Name);
    let is_disturbed =
        names.any(|name| body.clone().any(|index| changes(site, index, site.text(name))));
    let is_declared_outside =
        counter <= found.tokens.start + 2 && site.text(found.tokens.start + 1) == "(";
    let is_wanted_later = is_declared_outside && is_read_next(site, body.end, site.text(counter));
    (is_disturbed || is_wanted_later)
        .then_some("write a `while`: a range is fixed when the loop starts, and its counter ends with the loop")
}

/// The tokens of the block, or of the one statement, after a loop's header.
fn body_after(found: &Found, site: &Site) -> Range<usize> {
    let start = found.tokens.end;
    let end = match site.kind(start) {
        OpenBrace => site.closer_of(start),
        _ => (start..site.tokens.len()).find(|&index| site.kind(index) == Semicolon),
    };
    start..end.map_or(start, |last| last + 1)
}

/// Whether a token is this name, where it is assigned or resized.
fn changes(site: &Site, index: usize, name: &str) -> bool {
    let is_resized = site.kind(index + 1) == Dot && RESIZING.contains(&site.text(index + 2));
    site.text(index) == name && (uses::is_assigned(site, index) || is_resized)
}

/// Whether a name is read before it is assigned, between a token and the end of its block.
fn is_read_next(site: &Site, from: usize, name: &str) -> bool {
    let later = uses::in_rest_of_block(site, from, name);
    later.first().is_some_and(|&next| site.kind(next + 1) != Equal)
}
