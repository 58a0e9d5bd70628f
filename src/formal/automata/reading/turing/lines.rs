//! The lines of a Turing machine's text, and whether a text has such lines.

use crate::formal::automata::reading::function::{after_delta, sides};
use crate::formal::automata::reading::headers::{self, Header};
use crate::formal::automata::reading::statements::statements;
use crate::formal::automata::reading::tokens::{
    Token, bracketed, fields, tokens, tokens_without_comments,
};
use crate::formal::automata::turing::Direction;
use crate::formal::draft::Line;
use crate::formal::remark::Remark;

/// A transition as it is written, with a token for each tape in each of its lists.
pub struct Written {
    pub from: Token,
    pub to: Token,
    pub reads: Vec<Token>,
    pub writes: Vec<Token>,
    pub directions: Vec<Token>,
}

/// The headers that only Turing machines have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Own {
    Tapes,
    Blank,
    Reject,
    TapeAlphabet,
}

pub fn own_header(line: Line) -> Option<(Own, Vec<Token>)> {
    let (name, _) = line.text.split_once([':', '='])?;
    let header = match &*name.trim().to_lowercase() {
        "tapes" => Own::Tapes,
        "blank" => Own::Blank,
        "reject" => Own::Reject,
        "tape alphabet" => Own::TapeAlphabet,
        _ => return None,
    };
    Some((header, values(line.after(name.len() + 1), header == Own::Blank)))
}

pub fn values(line: Line, has_hashes: bool) -> Vec<Token> {
    let all = tokens(line, has_hashes).into_iter().filter(|token| !token.is(","));
    all.flat_map(|token| token.members().unwrap_or(vec![token])).collect()
}

/// It says so by a header; or it has no stack, and its transitions end in directions.
pub fn is_turing(text: &str) -> bool {
    // Most files are something else, and some are large.
    const ENOUGH: usize = 50_000;
    let mut lines = statements(&text[..text.floor_char_boundary(ENOUGH)]);
    lines.truncate(lines.len() - usize::from(text.len() > ENOUGH && !lines.is_empty()));
    let has_header = |wanted: Header| {
        lines.iter().any(|&line| headers::header(line).is_some_and(|(it, _)| it == wanted))
    };
    let says_so =
        lines.iter().any(|&line| matches!(own_header(line), Some((Own::Tapes | Own::Blank, _))));

    let has_direction = |written: &Written| Direction::named(&written.directions[0].text).is_some();
    let is_a_rule = |line: Line| transitions(line).is_some_and(|all| all.iter().all(has_direction));
    let body = Vec::from_iter(
        lines
            .iter()
            .copied()
            .filter(|&line| !headers::is_header(line) && own_header(line).is_none()),
    );
    let rules = body.iter().filter(|&&line| is_a_rule(line)).count();
    if says_so {
        return has_header(Header::Start) || rules > 0;
    }
    // One mistake does not make it something else.
    let are_rules = body.first().is_some_and(|&first| is_a_rule(first)) && 2 * rules > body.len();
    are_rules && has_header(Header::Start) && !has_header(Header::Stack)
}

pub fn unreadable(line: Line) -> Remark {
    Remark::new(line.trimmed().place(), "letc cannot read this transition of a Turing machine")
        .help("write `from, read, to, write, move`, as in `p, a, q, b, R`; with two tapes, `p, a _, q, a a, R S`")
}

pub fn transitions(line: Line) -> Option<Vec<Written>> {
    match after_delta(line) {
        Some(rest) => of_function(rest),
        None => Some(vec![of_fields(line)?]),
    }
}

/// from, read, to, write, move. A `#` starts a comment only after those.
fn of_fields(line: Line) -> Option<Written> {
    let mut fields = fields(&tokens_without_comments(line));
    if let Some(comment) = fields.get(4)?.iter().position(|token| token.text.starts_with('#')) {
        fields[4].truncate(comment);
        fields.truncate(5);
    }
    let [from, reads, to, writes, directions] = <[Vec<Token>; 5]>::try_from(fields).ok()?;
    let [[from], [to]] = [from.try_into().ok()?, to.try_into().ok()?];
    let are_alike =
        !reads.is_empty() && reads.len() == writes.len() && reads.len() == directions.len();
    are_alike.then_some(Written { from, to, reads, writes, directions })
}

/// δ(from, read, …) = (to, write, …, move, …), or a set of such results.
fn of_function(line: Line) -> Option<Vec<Written>> {
    let parts = |line: Line| {
        Vec::from_iter(tokens_without_comments(line).into_iter().filter(|it| !it.is(",")))
    };
    let [arguments, results] = sides(line)?;
    let arguments = parts(arguments);
    let (from, reads) = arguments.split_first().filter(|(_, reads)| !reads.is_empty())?;
    let mut all = Vec::new();
    for result in bracketed(results) {
        let result = parts(result);
        let (to, rest) = result.split_first().filter(|(_, rest)| rest.len() == 2 * reads.len())?;
        let (writes, directions) = rest.split_at(reads.len());
        all.push(Written {
            from: from.clone(),
            to: to.clone(),
            reads: reads.to_vec(),
            writes: writes.to_vec(),
            directions: directions.to_vec(),
        });
    }
    Some(all).filter(|all| !all.is_empty())
}
