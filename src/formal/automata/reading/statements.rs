//! Cutting the text of a machine into headers and transitions.

use super::function::after_delta;
use super::headers::{self, Header};
use crate::formal::draft::{Line, lines};

/// The lines that say something. Several headers or δs on a line are cut apart.
pub fn statements(text: &str) -> Vec<Line<'_>> {
    let mut statements = Vec::new();
    for mut line in lines(text).filter(|line| !is_a_comment(line.text)) {
        while let Some(cut) = start_of_next(line) {
            statements.push(line.first(cut).without_final_stop());
            line = line.after(cut);
        }
        statements.push(line);
    }
    // Alone, a `;` could be a symbol on the stack.
    let ends_in_semicolon = |line: &Line| line.text.trim_end().ends_with(';');
    let mut transitions =
        Vec::from_iter(statements.iter().filter(|&&line| !headers::is_header(line)));
    // The last of several may lack it.
    transitions.truncate(transitions.len().max(2) - 1);
    if !transitions.is_empty() && transitions.into_iter().all(ends_in_semicolon) {
        for line in statements.iter_mut().filter(|line| ends_in_semicolon(line)) {
            *line = line.without_final_stop();
        }
    }
    statements
}

fn is_a_comment(line: &str) -> bool {
    let line = line.trim_start();
    line.is_empty() || line.starts_with('#') || line.starts_with("// ")
}

/// Where a second statement starts in a line that is a header or a δ.
fn start_of_next(line: Line) -> Option<usize> {
    let starts_one = |line: Line| after_delta(line).is_some() || headers::is_header(line);
    if !starts_one(line) || headers::header(line).is_some_and(|(header, _)| header == Header::Tuple)
    {
        return None;
    }
    let first = line.text.find([':', '='])?;
    let cuts = line.text.match_indices([',', ';', ' ', '\t']).map(|(at, _)| at + 1);
    let before_comment = cuts.take_while(|&at| !line.text[at - 1..].starts_with(" #"));
    before_comment.filter(|&at| at > first).find(|&at| {
        let is_marked = line.text[..at].trim_end().ends_with([',', ';']);
        (after_delta(line.after(at)).is_some() && !line.text[..at].trim_end().ends_with('='))
            || (is_marked && headers::is_header(line.after(at)))
    })
}
