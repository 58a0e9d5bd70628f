//! The transition function, written out as in a textbook.
//!
//! ```text
//! δ(A, a) = {B, C}
//! δ(A, a) = (B, output)
//! δ(A, a, Z) = {(B, XZ), (C, ε)}
//! ```

use super::description::Description;
use super::moves::Move;
use super::tokens::{Token, bracketed, fields, take_output, tokens, tokens_without_comments};
use crate::formal::draft::Line;
use crate::formal::notation::signs::{ARROWS, EMPTY_SETS, RARE_ARROWS, at_start, split_at_arrow};
use crate::formal::remark::Remark;

/// The rest of a line that starts with `δ(`.
pub fn after_delta(line: Line) -> Option<Line> {
    let text = line.text.trim_start();
    let name =
        ["δ", "𝛿", "∂", "Δ", "delta", "d"].into_iter().find(|name| text.starts_with(name))?;
    let rest = text[name.len()..].trim_start().strip_prefix('(')?;
    // `d(`, like any other word, could start the name of a state.
    (rest.contains('=') || split_at_arrow(rest).is_some())
        .then(|| line.after(line.text.len() - rest.len()))
}

/// Reads what follows the first bracket.
pub fn read(line: Line, description: &mut Description) -> Result<(), Remark> {
    let wrong = || {
        Remark::new(line.place(), "letc cannot read this transition").help(
            "write `δ(p, a) = {q, r}`, or with a stack `δ(p, a, Z) = {(q, X Z), (r, ε)}`; \
                 a pair of states is `p×q`",
        )
    };
    // `δ(p, a) = δ(p, b) = q` has one result for several arguments.
    let mut starts = Vec::new();
    let mut rest = Some(line);
    let mut result = line;
    while let Some(call) = rest {
        let [arguments, after] = sides(call).ok_or_else(wrong)?;
        starts.push(start_of_move(arguments, Move::new(line.place())).ok_or_else(wrong)?);
        result = after;
        rest = after_delta(after);
    }
    for start in starts {
        for found in results(result, start).ok_or_else(wrong)? {
            description.add_move(found);
        }
    }
    Ok(())
}

/// `p, a` or `p, a, Z`. The name of a state has no commas, so it is no pair.
fn start_of_move(arguments: Line, empty: Move) -> Option<Move> {
    let fields = fields(&tokens_without_comments(arguments));
    let [from] = &fields[0][..] else { return None };
    let start = Move { from: from.clone(), read: fields.get(1)?.clone(), ..empty };
    match &fields[2..] {
        _ if from.text.starts_with('(') => None,
        [] => Some(start),
        [pop] => Some(Move { pop: pop.clone(), push: Some(Vec::new()), ..start }),
        _ => None,
    }
}

/// The moves that a result makes of the start of one. In a pair, what follows the state is pushed if
/// there is a stack, and otherwise written.
fn results(result: Line, start: Move) -> Option<Vec<Move>> {
    if result.text.chars().all(|c| "{ }-".contains(c) || EMPTY_SETS.contains(&c)) {
        return Some(vec![start]);
    }
    let mut pairs = bracketed(result);
    if pairs.is_empty() && start.push.is_none() {
        let mut to = tokens(result, false);
        let output = take_output(&mut to);
        to.retain(|token| ![",", "{", "}"].iter().any(|sign| token.is(sign)));
        return Some(vec![Move { to, output, ..start }]);
    } else if pairs.is_empty() {
        pairs.push(result);
    }
    let of_pair = |pair: Line| {
        let [to, second] =
            <[Vec<Token>; 2]>::try_from(fields(&tokens_without_comments(pair))).ok()?;
        Some(match start.push {
            Some(_) => Move { to, push: Some(second), ..start.clone() },
            None => Move { to, output: Some(second), ..start.clone() },
        })
    };
    pairs.into_iter().map(of_pair).collect()
}

/// What stands before and after the `) =` or the arrow. One that a comma goes before is a letter.
pub fn sides(line: Line) -> Option<[Line; 2]> {
    let (at, sign) = line.text.char_indices().find_map(|(at, _)| {
        let rest = &line.text[at..];
        let sign = at_start(rest, &ARROWS)
            .or(at_start(rest, &RARE_ARROWS))
            .or(at_start(rest, &["=", "∋"]))?;
        let before = line.text[..at].trim_end();
        (before.contains(',') && !before.ends_with([',', '\''])).then_some((at, sign))
    })?;
    let before = line.text[..at].trim_end();
    let arguments = line.first(before.strip_suffix(')').unwrap_or(before).len());
    let result = line.after(at + sign.len());
    let comment = result.text.find(" # ").filter(|&at| !result.text[at..].contains(')'));
    Some([arguments, result.first(comment.unwrap_or(result.text.len())).without_final_stop()])
}
