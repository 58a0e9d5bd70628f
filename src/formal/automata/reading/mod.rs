//! Reading a machine: as lines, as a table, or as the DOT or the JSON that letc writes.
//!
//! Each form has a module that fills in a `description`, and that becomes the machine.

mod cells;
mod description;
mod dot;
mod dot_syntax;
mod doubts;
mod function;
mod headers;
mod json;
mod labels;
mod lines;
mod moves;
mod stack;
mod state_names;
mod statements;
mod table;
pub(super) mod tokens;
mod turing;

use self::description::Description;
use self::headers::Header;
pub use self::json::expression_in_json;
pub use self::labels::is_more_than_a_letter;
use super::machine::Machine;
use super::turing::TuringMachine;
use crate::formal::draft::{self, Draft, Edit, Line};
use crate::formal::notation::signs::{has_arrow, split_at_arrow};
use crate::formal::remark::{Remark, Remarks};
use crate::formal::{latex, word};

/// None if the text is rather a grammar.
pub fn machine(text: &str, remarks: &mut Remarks) -> Result<Option<Machine>, Remark> {
    let mut draft = Draft::of(text);
    if text.contains("\\delta") && latex::is_latex(text) {
        draft.apply(latex::edits(text)?);
    }
    let report = without_report(&draft.text);
    let is_a_report = !report.is_empty();
    draft.apply(report);
    let mut own_remarks = Remarks::default();
    let read = describe(&draft.text, is_a_report, &mut own_remarks)
        .and_then(|description| description.map(|it| it.machine(&mut own_remarks)).transpose());
    remarks.append(draft.originals(own_remarks));
    read.map_err(|error| draft.original(error))
}

/// None if the text is no Turing machine.
pub fn turing_machine(text: &str, remarks: &mut Remarks) -> Result<Option<TuringMachine>, Remark> {
    if json::is_json(text) || dot::is_dot(text) {
        let is_ours =
            text.contains("\"kind\":\"Turing machine\"") || text.contains("comment=\"tapes: ");
        let error =
            Remark::about_the_file("letc does not read a Turing machine back from JSON or DOT");
        return if is_ours {
            Err(error.help("save it as text, or as a `.jff` file"))
        } else {
            Ok(None)
        };
    }
    let mut draft = Draft::of(text);
    draft.apply(without_report(text));
    if !turing::is_turing(&draft.text) {
        return Ok(None);
    }
    let mut own_remarks = Remarks::default();
    let read = turing::read(&draft.text, &mut own_remarks);
    remarks.append(draft.originals(own_remarks));
    read.map(Some).map_err(|error| draft.original(error))
}

fn describe(
    text: &str,
    is_a_report: bool,
    remarks: &mut Remarks,
) -> Result<Option<Description>, Remark> {
    if json::is_json(text) {
        return json::read(text).map(Some);
    }
    if dot::is_dot(text) {
        return dot::read(text).map(Some);
    }
    let statements = statements::statements(text);
    let body = Vec::from_iter(statements.iter().copied().filter(|&line| !headers::is_header(line)));
    let mut description = Description::default();
    let has_deltas = body.iter().any(|&line| function::after_delta(line).is_some());
    if !has_deltas && let Some(rows) = cells::rows(&body, &statements) {
        for &line in &statements {
            headers::read(line, &mut description)?;
        }
        let style = table::Style {
            is_markdown: body[0].text.starts_with('|'),
            is_our_own: is_a_report || body[0].text.contains('│'),
        };
        table::read(&rows, style, &mut description, remarks)?;
    } else if is_a_grammar(&body, &statements) {
        return Ok(None);
    } else {
        lines::read(&statements, &mut description)?;
    }
    Ok(Some(description))
}

/// A rule has one name before its arrow. Without a header, any arrow will do.
fn is_a_grammar(body: &[Line], all: &[Line]) -> bool {
    let is_a_rule = |line: &Line| {
        split_at_arrow(line.text).is_some_and(|(left, right)| {
            let is_in_quotes =
                left.trim_start().strip_prefix('\'').is_some_and(|rest| !rest.contains('\''));
            !left.trim().contains([' ', ',', '(', '-', '—'])
                && !right.contains(':')
                && !is_in_quotes
        })
    };
    let has_machine_signs =
        all.iter().any(|&line| headers::header(line).is_some_and(|(it, _)| it == Header::Start))
            || body.iter().any(|&line| function::after_delta(line).is_some());
    match body.first() {
        Some(first) if has_machine_signs => is_a_rule(first),
        _ => body.iter().any(|line| has_arrow(line.text)),
    }
}

/// What `letc automaton show` prints has a sentence before the machine, and a table of properties after it.
fn without_report(text: &str) -> Vec<Edit> {
    let starts_report = |line: &Line| {
        let words = Vec::from_iter(line.text.split(' ').take(4));
        matches!(
            words[..],
            ["A", "finite" | "pushdown", "automaton" | "transducer", "with"]
                | ["A", "Turing", "machine", "with"]
        )
    };
    let mut edits = Vec::new();
    let Some(first) = draft::lines(text).next().filter(starts_report) else { return edits };
    edits.push(Edit::new(first.place(), ""));
    for line in draft::lines(text) {
        if line.text.starts_with("Whether it is minimal") {
            edits.push(Edit::new(line.place(), ""));
        } else if line.text.starts_with(" property ") || line.text.starts_with("| property ") {
            edits.push(Edit::new(line.start..text.len(), ""));
        }
    }
    edits
}

/// The letters of a line such as `alphabet: a b` or `Σ = {a, b}`.
pub fn alphabet(text: &str) -> Option<Vec<String>> {
    let (_, values) =
        headers::header(Line { text, start: 0 }).filter(|&(it, _)| it == Header::Alphabet)?;
    Some(labels::letters_of_alphabet(&tokens::tokens(values, true)))
}

/// The letters in `a,b`, `{a, b}` or `a-z`. Those of a list without commas or spaces are found by
/// longest match.
pub fn listed_letters<'a>(text: &str, known: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let tokens = tokens::tokens_without_comments(Line { text, start: 0 });
    match &labels::letters_of_alphabet(&tokens)[..] {
        [only] if only == text => word::split(text, known),
        several => several.to_vec(),
    }
}

/// Whether a file that is named like an expression has a machine or a grammar in it.
pub fn is_surely_no_expression(text: &str) -> bool {
    let is_start = |line: Line| headers::header(line).is_some_and(|(it, _)| it == Header::Start);
    let is_a_rule = |line: Line| !line.is_aside() && has_arrow(line.text);
    draft::lines(text).any(|line| is_start(line) || is_a_rule(line)) || json::is_json(text)
}
