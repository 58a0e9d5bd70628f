//! ANTLR's `EOF`, `.` and `~`, whose meanings depend on the whole grammar.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::tokens::{Kind, Scanned, Token};
use crate::formal::remark::Remark;

/// These stand for `~` and `.` until all the tokens are known. Neither has another use here.
pub const NOT: Kind = Kind::Minus;
pub const ANY: Kind = Kind::Ellipsis;
const MAX_TOKENS: usize = 1_000_000;
const EOF: &str = "EOF";

/// Every word ends at the end of the input. So `EOF` says nothing as the last of a rule that no other uses.
pub fn drop_eof(Scanned { tokens, remarks, .. }: &mut Scanned) {
    let eof = Kind::Terminal(EOF.to_owned());
    let uses = tokens.array_windows().filter(|[_, next]| next.kind != Kind::Defines);
    let used = FxHashSet::from_iter(uses.map(|[token, _]| token.name()));
    for rule in tokens.split_inclusive(|token| token.kind == Kind::End) {
        let Some(at) = rule.iter().position(|token| token.kind == eof) else { continue };
        let is_last =
            matches!(rule[at + 1].kind, Kind::End | Kind::Bar) && rule[at - 1].kind != Kind::Bar;
        if !is_last || used.contains(&rule[0].name()) {
            let message = "this `EOF` is read as the empty word, so it also matches before the end";
            remarks.warn(Remark::new(rule[at].place.clone(), message));
        }
    }
    let mut is_negated = false;
    for token in tokens {
        is_negated = token.kind == NOT || (is_negated && is_in_set(token));
        if token.kind == eof && !is_negated {
            token.kind = Kind::Text(String::new());
        }
    }
}

fn is_in_set(token: &Token) -> bool {
    matches!(token.kind, Kind::Open('(') | Kind::Bar) || terminal(token).is_some()
}

fn terminal(token: &Token) -> Option<&String> {
    match &token.kind {
        Kind::Terminal(name) | Kind::Text(name) => Some(name),
        _ => None,
    }
}

/// Makes a choice among tokens of each `.`, `~A` and `~(A | B)`.
pub fn with_sets_written_out(
    scanned: &Scanned,
    vocabulary: IndexSet<String>,
) -> Result<Vec<Token>, Remark> {
    let mut all = IndexSet::<&String>::from_iter(scanned.tokens.iter().filter_map(terminal));
    all.extend(vocabulary.iter().filter(|&name| !scanned.aliases.contains_key(name)));
    all.retain(|name| !name.is_empty() && *name != EOF);

    let mut result = Vec::new();
    let mut rest = &scanned.tokens[..];
    while let Some(token) = rest.split_off_first() {
        if token.kind != NOT && token.kind != ANY {
            result.push(token.clone());
            continue;
        }
        if result.len() > MAX_TOKENS {
            return Err(Remark::new(
                token.place.clone(),
                "written out, the sets of tokens are too large",
            ));
        }
        let length = if token.kind == ANY { Some(0) } else { set_length(rest) };
        let wrong = || Remark::new(token.place.clone(), "`~` takes a token, or a choice of tokens");
        let (set, after) = rest.split_at(length.ok_or_else(wrong)?);
        rest = after;
        let members =
            all.iter().filter(|&&name| !set.iter().any(|each| terminal(each) == Some(name)));
        let mut kinds =
            Vec::from_iter(members.flat_map(|&name| [Kind::Bar, Kind::Terminal(name.clone())]));
        *kinds
            .first_mut()
            .ok_or_else(|| Remark::new(token.place.clone(), "no token is left for this"))? =
            Kind::Open('(');
        kinds.push(Kind::Close(')'));
        result.extend(kinds.into_iter().map(|kind| Token { kind, place: token.place.clone() }));
    }
    Ok(result)
}

fn set_length(tokens: &[Token]) -> Option<usize> {
    if terminal(tokens.first()?).is_some() {
        return Some(1);
    }
    let inside = tokens.iter().take_while(|token| is_in_set(token)).count();
    (inside > 0 && tokens.get(inside)?.kind == Kind::Close(')')).then_some(inside + 1)
}
