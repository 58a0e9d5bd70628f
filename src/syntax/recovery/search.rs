//! The search for an edit after which parsing goes on for a good while.

use std::ops::Range;

use super::recogniser::{completion, expected, recovery_set};
use super::{Edit, Site};
use crate::syntax::TokenKind;

/// An edit after which this many tokens parse is taken without a look at the others.
const HORIZON: usize = 2000;
/// How far past the error a one-token edit must get.
const PROGRESS: usize = 4;
/// How far parsing must get after a skip.
const PROGRESS_AFTER_SKIP: usize = 8;

pub fn best_edit(site: &Site) -> Edit {
    one_token_edit(site).or_else(|| skip(site)).unwrap_or_else(|| drop_the_rest(site))
}

/// The edit that gets furthest; of those, the nearest and most likely.
fn one_token_edit(site: &Site) -> Option<Edit> {
    let horizon = site.horizon(site.at, HORIZON);
    let mut best = (site.horizon(site.at, PROGRESS) - 1, None);
    for (replaced, with) in candidates(site) {
        if let Some(reach) = site.reach(&replaced, with, horizon).filter(|&reach| reach > best.0) {
            best = (reach, Some(site.edit(replaced, with.as_slice())));
            if reach == horizon {
                break;
            }
        }
    }
    best.1
}

fn candidates<'a>(site: &'a Site) -> impl Iterator<Item = (Range<usize>, Option<TokenKind>)> + 'a {
    use TokenKind::{CloseBrace, CloseBracket, CloseParen, Comma, End, Name, Semicolon};
    let positions = (site.earliest()..=site.at).rev();
    // A line that goes on with `(`, `[` or `-` hides a missing `;` for a few tokens.
    let line_start = positions.clone().find(|&index| site.starts_line(index));
    let semicolon = line_start.map(|index| (index..index, Some(Semicolon)));
    semicolon.into_iter().chain(positions.flat_map(move |index| {
        let likely = [CloseParen, CloseBracket, CloseBrace, Comma, Semicolon, Name];
        let mut expected = expected(site.stack(index));
        // `let print(x)` fits the grammar, and is never what was meant.
        if site.kind(index) == Name && site.kind(index + 1) == TokenKind::OpenParen {
            expected = expected.without(TokenKind::Let).without(TokenKind::Var);
        }
        let others = expected.iter().filter(move |kind| !likely.contains(kind) && *kind != End);
        let likely = likely.into_iter().filter(move |&kind| expected.contains(kind));
        let insert = move |kind| (index..index, Some(kind));
        let replace = likely
            .clone()
            .chain(others.collect::<Vec<_>>())
            .map(move |kind| (index..index + 1, Some(kind)));
        let is_real = site.kind(index) != End;
        (likely.map(insert))
            .chain(is_real.then_some((index..index + 1, None)))
            .chain(expected.iter().filter(|&kind| kind != End).map(insert))
            .chain(replace.filter(move |_| is_real))
    }))
}

/// Skips to the next place where a statement, a block or an item can start, and finishes as much
/// of what was open as it takes to go on there. Braces are skipped in pairs.
fn skip(site: &Site) -> Option<Edit> {
    use TokenKind::{CloseBrace, OpenBrace, Semicolon};
    const MOST_MADE_UP: usize = 40;
    let stack = site.stack(site.at);
    let (completion, recovery_set) = (completion(stack), recovery_set(stack));
    let mut depth = 0usize;
    for resume in site.at..site.horizon(site.at, HORIZON) {
        let kind = site.kind(resume);
        let is_anchor =
            recovery_set.contains(kind) && matches!(kind, Semicolon | OpenBrace | CloseBrace);
        if depth == 0 && (is_anchor || site.starts_line(resume)) {
            let horizon = site.horizon(resume, PROGRESS_AFTER_SKIP);
            for length in 0..=completion.len().min(MOST_MADE_UP) {
                for ending in [&[][..], &[Semicolon]] {
                    let with = [&completion[..length], ending].concat();
                    if site.reach(&(site.at..resume), with.iter().copied(), horizon)
                        == Some(horizon)
                    {
                        return Some(site.edit(site.at..resume, &with));
                    }
                }
            }
        }
        depth = (depth + usize::from(kind == OpenBrace))
            .saturating_sub(usize::from(kind == CloseBrace));
    }
    None
}

pub fn drop_the_rest(site: &Site) -> Edit {
    site.edit(site.at..site.tokens.len() - 1, &completion(site.stack(site.at)))
}
