//! A machine with a transition on each line.
//!
//! ```text
//! start: A                       # see `headers`
//! A, a, B                        # from, read, to
//! A, a, Z, B, X Z                # from, read, pop, to, push
//! B, ε, C / x                    # and what it writes
//! δ(A, a) = {B, C}               # see `function`
//! A -a-> B
//! ```

use super::cells::is_title_of_targets;
use super::description::Description;
use super::function;
use super::headers::{self, Header, OWN_NAMES};
use super::moves::Move;
use super::tokens::{
    Token, bracketed, fields, symbols, take_output, tokens, tokens_without_comments,
};
use crate::formal::draft::Line;
use crate::formal::notation::signs::split_at_arrow;
use crate::formal::remark::Remark;

pub fn read(statements: &[Line], description: &mut Description) -> Result<(), Remark> {
    let has_hashes = statements.iter().filter(|line| line.text.contains('#')).any(|&line| {
        tokens(line, false).iter().any(|token| token.text.starts_with('#'))
            || line.text.replace(' ', "").eq_ignore_ascii_case("stack:#")
    });
    for &line in statements {
        match headers::header(line) {
            Some((Header::Transitions, rest)) => tuples(rest, description)?,
            Some(_) => {
                headers::read(line, description)?;
            }
            None => transition(line.trimmed(), has_hashes, description)?,
        }
    }
    Ok(())
}

/// The forms are told apart by their commas, brackets and arrows.
fn transition(line: Line, has_hashes: bool, description: &mut Description) -> Result<(), Remark> {
    if let Some(rest) = function::after_delta(line) {
        return function::read(rest, description);
    }
    let ends_in_symbols = line.text.matches(',').count() > 3 || line.text.contains('/');
    let all = tokens(line, has_hashes && ends_in_symbols);
    let fields = fields(&all);
    // In `p, ->, q` the arrow is a letter.
    let before_arrow = split_at_arrow(line.text).map(|(left, _)| left.trim_end());
    let has_arrow =
        before_arrow.is_some_and(|left| !left.ends_with(',') && !left.contains(['\'', '#']));
    let is_bracketed =
        line.text.starts_with('(') && line.text.trim_end_matches([',', '}']).ends_with(')');
    match &all[..] {
        _ if line.text.starts_with('(') && has_arrow => function::read(line.after(1), description),
        _ if is_bracketed || ["{", "}"].contains(&line.text) => tuples(line, description),
        _ if has_arrow && fields.len() == 4 => function::read(line, description),
        _ if before_arrow.is_some() && fields.len() < 3 => with_arrow(line, description),
        [_, _, _] if fields.len() == 1 => {
            from_fields(all.into_iter().map(|token| vec![token]).collect(), line, description)
        }
        _ if has_arrow && fields[0].len() > 1 => with_arrow(line, description),
        _ => from_fields(fields, line, description),
    }
}

/// `from, read, to` or `from, read, pop, to, push`, and any output.
fn from_fields(
    mut fields: Vec<Vec<Token>>,
    line: Line,
    description: &mut Description,
) -> Result<(), Remark> {
    let output = fields.last_mut().and_then(take_output);
    let mut found = Move::new(line.place());
    found.output = output;
    let [from, read, to] = match fields.len() {
        3 => [0, 1, 2].map(|at| std::mem::take(&mut fields[at])),
        5 => {
            found.pop = std::mem::take(&mut fields[2]);
            found.push = fields.pop();
            [0, 1, 3].map(|at| std::mem::take(&mut fields[at]))
        }
        count => return Err(wrong_fields(fields[0].first(), count, line)),
    };
    let title = |field: &[Token]| symbols(field).join(" ").to_lowercase();
    let is_a_heading =
        is_title_of_targets(&title(&to)) && ["from", "state", "source"].contains(&&*title(&from));
    if !(is_a_heading && description.moves.is_empty()) {
        description.add_move(found.between(from, read, to)?);
    }
    Ok(())
}

fn wrong_fields(first: Option<&Token>, count: usize, line: Line) -> Remark {
    if let Some(header) = first.filter(|token| token.text.ends_with(':')) {
        return Remark::new(header.place.clone(), format!("there is no header `{}`", header.text))
            .help(format!("the headers are {OWN_NAMES}"));
    }
    Remark::new(line.place(), format!("a transition has 3 or 5 fields, and this has {count}")).help(
        "write `from, read, to`, or with a stack `from, read, pop, to, push`; \
         `a|b` is a choice of letters, and `','` reads a comma",
    )
}

/// `{(p, a, q), (q, b, p)}`
fn tuples(line: Line, description: &mut Description) -> Result<(), Remark> {
    let all = bracketed(line);
    if all.is_empty() && !tokens(line, false).iter().all(|token| token.is("{") || token.is("}")) {
        return Err(Remark::new(
            line.trimmed().place(),
            "the transitions follow, each on a line or in brackets",
        ));
    }
    for inside in all {
        from_fields(fields(&tokens_without_comments(inside)), inside, description)?;
    }
    Ok(())
}

/// `p -a-> q`, `p -> q : a` and `p a -> q`.
fn with_arrow(line: Line, description: &mut Description) -> Result<(), Remark> {
    const SHAFT: [char; 4] = ['-', '–', '—', '─'];
    let (left, right) = split_at_arrow(line.text).unwrap_or_default();
    let left = line.first(left.len());
    let right = line.after(line.text.len() - right.len());
    let is_after_state = |c: char| SHAFT.contains(&c) || c == ',' || c == ' ';
    let [from, read, to] = if let Some(colon) = right.text.find(':') {
        [left, right.after(colon + 1), right.first(colon)]
    } else if let Some(end) = left.text.trim_end().find(is_after_state) {
        let label = left.text[end..].trim_start_matches([' ', ',']).trim_start_matches(SHAFT);
        [left.first(end), left.after(left.text.len() - label.len()), right]
    } else {
        return Err(
            Remark::new(line.place(), "this transition reads nothing").help("write `p -a-> q`")
        );
    };
    let label = tokens(read, true);
    let found =
        Move::new(line.place()).between(tokens(from, false), label.clone(), tokens(to, false))?;
    description.add_move(found.with_stack(&label).unwrap_or(found));
    Ok(())
}
