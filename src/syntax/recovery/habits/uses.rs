//! What happens to a variable, as far as the tokens tell. There is no tree yet to ask.

use crate::syntax::TokenKind::{CloseBrace, Dot, OpenBrace};
use crate::syntax::recovery::site::Site;
use crate::syntax::table;

/// The tokens that are this name, from one to the end of its block. A field of that name does not count.
pub fn in_rest_of_block(site: &Site, from: usize, name: &str) -> Vec<usize> {
    let mut uses = Vec::new();
    let mut depth = 0;
    for index in from..site.tokens.len() {
        match site.kind(index) {
            OpenBrace => depth += 1,
            CloseBrace if depth == 0 => break,
            CloseBrace => depth -= 1,
            _ if site.text(index) == name && !site.follows(index, Dot) => uses.push(index),
            _ => {}
        }
    }
    uses
}

/// Whether the name at a token is assigned there, as in `n = 1`, `n += 1`, `n++` and `--n`.
pub fn is_assigned(site: &Site, index: usize) -> bool {
    let is_step =
        |at: usize| ["+", "-"].contains(&site.text(at)) && site.text(at + 1) == site.text(at);
    table::first("Assign").contains(site.kind(index + 1))
        || is_step(index + 1)
        || is_step(index.saturating_sub(2))
}
