//! The lines that name a machine's parts: `start: A`, `F = {B, C}`, or the whole of `M = (Q, Σ, δ, q0, F)`.

use super::description::Description;
use super::labels::letters_of_alphabet;
use super::tokens::{Token, symbols, tokens};
use crate::formal::automata::machine::Acceptance;
use crate::formal::draft::Line;
use crate::formal::notation::signs::plainly_decorated;
use crate::formal::remark::Remark;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Header {
    Start,
    Final,
    Alphabet,
    States,
    Stack,
    Accept,
    End,
    Tuple,
    /// The transitions follow it.
    Transitions,
    /// What the transitions say anyway.
    Needless,
}

pub const OWN_NAMES: &str = "start, final, alphabet, states, stack, accept, end";

const NAMES: [(Header, &[&str]); 10] = [
    (
        Header::Start,
        &[
            "start",
            "start state",
            "start states",
            "initial",
            "initial state",
            "initial states",
            "q0",
        ],
    ),
    (
        Header::Final,
        &[
            "final",
            "finals",
            "final state",
            "final states",
            "accepting",
            "accepting state",
            "accepting states",
            "accept state",
            "accept states",
            "f",
        ],
    ),
    (Header::Alphabet, &["alphabet", "input alphabet", "sigma", "σ", "∑"]),
    (Header::States, &["states", "q"]),
    (Header::Stack, &["stack", "initial stack", "stack start", "bottom", "z0"]),
    (Header::Accept, &["accept"]),
    (Header::End, &["end"]),
    (Header::Tuple, &["m", "a", "n", "d", "p"]),
    (Header::Transitions, &["transitions", "delta", "δ"]),
    (Header::Needless, &["stack alphabet", "output alphabet", "γ"]),
];

/// The header that a line starts with, and the rest of the line.
pub fn header(line: Line<'_>) -> Option<(Header, Line<'_>)> {
    const LONGEST_NAME: usize = 60;
    let sign =
        line.text.bytes().take(LONGEST_NAME).position(|byte| byte == b':' || byte == b'=')?;
    let name = plainly_decorated(line.text[..sign].trim()).to_lowercase();
    let &(header, _) = NAMES.iter().find(|(_, names)| names.contains(&&*name))?;
    let values = line.after(sign + 1);
    // `start ::= …` and `F => …` are rules of a grammar.
    let is_a_rule = values.text.starts_with([':', '=', '>']);
    let lacks_tuple = header == Header::Tuple && !values.text.trim_start().starts_with(['(', '⟨']);
    if is_a_rule || lacks_tuple { None } else { Some((header, values)) }
}

pub fn is_header(line: Line) -> bool {
    header(line).is_some()
}

/// Says whether the line is a header.
pub fn read(line: Line, description: &mut Description) -> Result<bool, Remark> {
    let Some((header, rest)) = header(line) else { return Ok(false) };
    let takes_symbols = matches!(header, Header::Alphabet | Header::Stack | Header::End);
    let mut values = tokens(rest, takes_symbols);
    values.retain(|token| !token.is(","));
    // The braces of `F = { q }`.
    if let [first, inside @ .., last] = &values[..]
        && first.is("{")
        && last.is("}")
        && (!takes_symbols || line.text[..rest.start - line.start].ends_with('='))
    {
        values = inside.to_vec();
    }
    match (header, &values[..]) {
        (Header::Start, _) => description.add_starts(values),
        (Header::States, _) => description.declare_states(values),
        (Header::Alphabet, _) => description.alphabet.extend(letters_of_alphabet(&values)),
        (Header::Stack, _) => description.stack = Some(values),
        (Header::Accept, [how]) if how.is("final") => {
            description.acceptance = Some(Acceptance::FinalState)
        }
        (Header::Accept, [how]) if how.is("empty") => {
            description.acceptance = Some(Acceptance::EmptyStack)
        }
        (Header::Accept, [how, what]) if how.is("final") && what.is("state") => {
            description.acceptance = Some(Acceptance::FinalState);
        }
        (Header::Accept, [how, what]) if how.is("empty") && what.is("stack") => {
            description.acceptance = Some(Acceptance::EmptyStack);
        }
        (Header::Final | Header::Accept, _) => {
            description.finals.get_or_insert_default().extend(values)
        }
        (Header::End, [marker]) => {
            description.end_marker = symbols(std::slice::from_ref(marker)).pop()
        }
        (Header::End, _) => {
            return Err(Remark::new(line.start..rest.start, "`end:` takes one letter"));
        }
        (Header::Tuple, _) => tuple(rest.trimmed(), description),
        (Header::Transitions | Header::Needless, _) => {}
    }
    Ok(true)
}

/// `(Q, Σ, δ, q0, F)`, or with a stack `(Q, Σ, Γ, δ, q0, Z, F)`. A set that is only named has a line of
/// its own.
fn tuple(line: Line, description: &mut Description) {
    let inside = Line { text: line.text.trim_end_matches(['.', ')', '⟩']), ..line };
    let mut parts = tokens(inside.after(inside.text.ceil_char_boundary(1)), true);
    parts.retain(|token| !token.is(","));
    let Some(delta) = parts.iter().position(|part| part.is("δ") || part.is("delta")) else {
        return;
    };
    let written_out = |part: &&Token| part.members().is_some();
    if let Some(letters) = parts.get(1).filter(written_out) {
        description.alphabet.extend(letters_of_alphabet(std::slice::from_ref(letters)));
    }
    if let Some(finals) = parts[delta..].last().filter(written_out) {
        description.finals.get_or_insert_default().push(finals.clone());
    }
    description.start_of_tuple = parts.get(delta + 1).cloned();
    if parts.len() > "QΣδqF".chars().count() {
        description.bottom_of_tuple = parts.get(delta + 2).cloned();
    }
}
