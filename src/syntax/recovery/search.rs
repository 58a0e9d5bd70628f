//! The search for an edit after which parsing goes on for a good while.

use super::prediction::{completion, recovery_set};
use super::site::{Edit, Site};
use super::slips;
use crate::syntax::TokenKind::{
    self, CloseBrace, CloseBracket, CloseParen, Comma, End, Let, Name, OpenBrace, OpenParen,
    Semicolon, Var,
};

/// An edit after which this many tokens parse is taken without a look at the others.
const HORIZON: usize = 2000;
/// How far past the error a one-token edit must get.
const PROGRESS: usize = 4;
/// How far parsing must get after a skip.
const PROGRESS_AFTER_SKIP: usize = 8;
/// How many tokens are made up to finish what was open before a skip.
const MOST_MADE_UP: usize = 40;
/// The tokens that are most often missing or mistyped.
const LIKELY: [TokenKind; 6] = [CloseParen, CloseBracket, CloseBrace, Comma, Semicolon, Name];

pub fn best_edit(site: &Site) -> Edit {
    one_token_edit(site).or_else(|| skip(site)).unwrap_or_else(|| drop_the_rest(site))
}

/// Whether parsing goes on after an edit for as far as anyone looks.
pub fn mends_all(site: &Site, edit: &Edit) -> bool {
    let horizon = site.horizon(site.at, HORIZON).max(edit.replaced.end);
    site.reach(edit, horizon) == Some(horizon)
}

/// The edit that gets furthest; of those, the nearest and most likely.
pub fn one_token_edit(site: &Site) -> Option<Edit> {
    let horizon = site.horizon(site.at, HORIZON);
    let mut furthest = site.horizon(site.at, PROGRESS) - 1;
    let mut best = None;
    for edit in candidates(site) {
        let Some(reach) = site.reach(&edit, horizon) else { continue };
        if reach > furthest {
            furthest = reach;
            best = Some(edit);
            if reach == horizon {
                break;
            }
        }
    }
    best
}

/// The one-token edits: the likely slips and then the others, each from the error backwards.
fn candidates(site: &Site) -> Vec<Edit> {
    let positions = (site.earliest()..=site.at).rev();
    // A line that goes on with `(`, `[` or `-` hides a missing `;` for a few tokens.
    let line_start = positions.clone().find(|&index| site.starts_line(index));
    let semicolon = line_start.map(|index| site.edit(index..index, &[Semicolon]));
    let mut edits = Vec::from_iter(semicolon);
    edits.extend(positions.flat_map(|index| candidates_at(site, index)));
    edits.retain(|edit| !slips::unbalances(site, edit));
    edits.sort_by_cached_key(|edit| !slips::is_likely(site, edit));
    edits
}

/// The edits at one token, the most likely first.
fn candidates_at(site: &Site, index: usize) -> Vec<Edit> {
    let mut expected = site.expected(index).without(End);
    // `let print(x)` fits the grammar, and is never what was meant.
    if site.reads(index, &[Name, OpenParen]) {
        expected = expected.without(Let).without(Var);
    }
    let likely = Vec::from_iter(LIKELY.into_iter().filter(|&kind| expected.contains(kind)));
    let others = Vec::from_iter(expected.iter().filter(|kind| !LIKELY.contains(kind)));
    let insertion = |&kind: &TokenKind| site.edit(index..index, &[kind]);
    let replacement = |&kind: &TokenKind| site.edit(index..index + 1, &[kind]);
    let may_be_removed = site.kind(index) != End;

    let mut edits = Vec::from_iter(likely.iter().map(insertion));
    if may_be_removed {
        edits.push(site.edit(index..index + 1, &[]));
    }
    edits.extend(others.iter().map(insertion));
    if may_be_removed {
        edits.extend(likely.iter().chain(&others).map(replacement));
    }
    edits
}

/// Skips to the next place where a statement, a block or an item can start, and finishes as much
/// of what was open as it takes to go on there. Braces are skipped in pairs.
fn skip(site: &Site) -> Option<Edit> {
    let stack = site.stack(site.at);
    let completion = completion(stack);
    let recovery_set = recovery_set(stack);
    let mut open_braces = 0usize;
    for resume in site.at..site.horizon(site.at, HORIZON) {
        let kind = site.kind(resume);
        let is_anchor =
            recovery_set.contains(kind) && matches!(kind, Semicolon | OpenBrace | CloseBrace);
        if open_braces == 0
            && (is_anchor || site.starts_line(resume))
            && let Some(edit) = skip_to(site, resume, &completion)
        {
            return Some(edit);
        }
        match kind {
            OpenBrace => open_braces += 1,
            CloseBrace => open_braces = open_braces.saturating_sub(1),
            _ => {}
        }
    }
    None
}

/// Replaces the tokens up to `resume` by the shortest start of `completion` that lets parsing go on.
fn skip_to(site: &Site, resume: usize, completion: &[TokenKind]) -> Option<Edit> {
    let horizon = site.horizon(resume, PROGRESS_AFTER_SKIP);
    for length in 0..=completion.len().min(MOST_MADE_UP) {
        let bare = completion[..length].to_vec();
        let ended = [&bare[..], &[Semicolon]].concat();
        for made_up in [bare, ended] {
            let edit = site.edit(site.at..resume, &made_up);
            if site.reach(&edit, horizon) == Some(horizon) {
                return Some(edit);
            }
        }
    }
    None
}

pub fn drop_the_rest(site: &Site) -> Edit {
    site.edit(site.at..site.tokens.len() - 1, &completion(site.stack(site.at)))
}
