//! A machine with a transition on each line.
//!
//! ```text
//! start: A                       # see `headers`
//! A, a, B                        # from, read, to
//! A, a, Z, B, X Z                # from, read, pop, to, push
//! B, ε, C / x                    # and what it writes
//! δ(A, a) = {B, C}
//! δ(A, a, Z) = {(B, XZ), (C, ε)}
//! A -a-> B
//! ```

use super::cells::is_title_of_targets;
use super::description::Description;
use super::headers::{self, Header, OWN_NAMES};
use super::moves::Move;
use super::tokens::{Token, fields, symbols, take_output, tokens, tokens_without_comments};
use crate::formal::draft::{Line, lines};
use crate::formal::notation::signs::{EMPTY_SETS, RARE_ARROWS, split_at_arrow};
use crate::formal::remark::Remark;

/// The lines that say something. Several headers or δs on a line are cut apart.
pub fn statements(text: &str) -> Vec<Line<'_>> {
    let mut statements = Vec::new();
    for mut line in lines(text).filter(|line| !is_a_comment(line.text)) {
        while let Some(cut) = start_of_next(line) {
            statements.push(without_end(Line { text: &line.text[..cut], ..line }));
            line = line.after(cut);
        }
        statements.push(line);
    }
    // Alone, a `;` could be a symbol on the stack.
    let ends_in_semicolon = |line: &Line| line.text.trim_end().ends_with(';');
    let transitions = Vec::from_iter(statements.iter().filter(|&&line| !headers::is_header(line)));
    if transitions
        .iter()
        .rev()
        .skip(1)
        .chain(transitions.first())
        .all(|line| ends_in_semicolon(line))
    {
        for line in statements.iter_mut().filter(|line| ends_in_semicolon(line)) {
            *line = without_end(*line);
        }
    }
    statements
}

fn is_a_comment(line: &str) -> bool {
    let line = line.trim_start();
    line.is_empty() || line.starts_with('#') || line.starts_with("// ")
}

fn without_end(line: Line) -> Line {
    let text = line.text.trim_end();
    Line { text: text.strip_suffix([',', ';', '.']).unwrap_or(text), ..line }
}

/// Where a second statement starts in a line that is a header or a δ.
fn start_of_next(line: Line) -> Option<usize> {
    let starts_one = |line: Line| after_delta(line).is_some() || headers::is_header(line);
    if !starts_one(line) || headers::header(line).is_some_and(|(header, _)| header == Header::Tuple)
    {
        return None;
    }
    let before_comment = line.text.split(" #").next().unwrap_or_default();
    let first = before_comment.find([':', '=']).unwrap_or(before_comment.len());
    let mut cuts = before_comment
        .match_indices([',', ';', ' ', '\t'])
        .map(|(at, _)| at + 1)
        .filter(|&at| at > first);
    cuts.find(|&at| {
        let is_marked = line.text[..at].trim_end().ends_with([',', ';']);
        after_delta(line.after(at)).is_some() || (is_marked && headers::is_header(line.after(at)))
    })
}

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

pub fn read(statements: &[Line], description: &mut Description) -> Result<(), Remark> {
    let has_hashes = statements
        .iter()
        .any(|&line| tokens(line, false).iter().any(|token| token.text.starts_with('#')))
        || statements.iter().any(|line| line.text.replace(' ', "").eq_ignore_ascii_case("stack:#"));
    for &line in statements {
        match headers::header(line) {
            Some((Header::Transitions, rest)) => tuples(rest, description)?,
            Some(_) => _ = headers::read(line, description)?,
            None => transition(line.trimmed(), has_hashes, description)?,
        }
    }
    Ok(())
}

fn transition(line: Line, has_hashes: bool, description: &mut Description) -> Result<(), Remark> {
    if let Some(rest) = after_delta(line) {
        return function(rest, description);
    }
    let ends_in_symbols = line.text.matches(',').count() > 3 || line.text.contains('/');
    let all = tokens(line, has_hashes && ends_in_symbols);
    let count = all.iter().filter(|token| token.is(",")).count() + 1;
    let is_bracketed =
        line.text.starts_with('(') && line.text.trim_end_matches([',', '}']).ends_with(')');
    if (is_bracketed && split_at_arrow(line.text).is_none()) || ["{", "}"].contains(&line.text) {
        tuples(line, description)
    } else if count < 3
        && let Some(found) = with_arrow(line)
    {
        description.add_move(found?);
        Ok(())
    } else if let Some((arguments, _)) =
        split_at_arrow(line.text).filter(|(left, _)| is_arguments(left, count))
    {
        function(line.after(usize::from(arguments.starts_with('('))), description)
    } else if let [from, read, to] = &all[..]
        && count == 1
    {
        from_fields(
            vec![vec![from.clone()], vec![read.clone()], vec![to.clone()]],
            line,
            description,
        )
    } else {
        from_fields(fields(&all), line, description)
    }
}

/// Whether what stands before an arrow is `(p, a)` or `p, a, Z`. In `p, ->, q` the arrow is a letter.
fn is_arguments(left: &str, count: usize) -> bool {
    let is_closed = left.starts_with('(') && left.trim_end().ends_with(')');
    is_closed || (![3, 5].contains(&count) && left.contains(',') && !left.trim_end().ends_with(','))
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

/// What is in each pair of round brackets of a text.
fn bracketed(line: Line) -> Vec<Line> {
    let mut found = Vec::new();
    let mut rest = line;
    while let Some(open) = rest.text.find('(') {
        rest = rest.after(open + 1);
        // A bracket that a comma goes before is a letter.
        let mut closings = rest.text.match_indices(')').map(|(at, _)| at);
        let Some(close) = closings
            .find(|&at| !rest.text[..at].trim_end().ends_with([',', '\'']))
            .or(rest.text.rfind(')'))
        else {
            break;
        };
        found.push(Line { text: &rest.text[..close], ..rest });
        rest = rest.after(close);
    }
    found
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
fn with_arrow(line: Line) -> Option<Result<Move, Remark>> {
    const SHAFT: [char; 4] = ['-', '–', '—', '─'];
    let (left, right) = split_at_arrow(line.text)?;
    let left = Line { text: left, ..line };
    let right = line.after(line.text.len() - right.len());
    let (from, read, to) = if let Some(colon) = right.text.find(':') {
        (left, right.after(colon + 1), Line { text: &right.text[..colon], ..right })
    } else {
        let end =
            left.text.trim_end().find(|c: char| SHAFT.contains(&c) || c == ',' || c == ' ')?;
        let label = left.text[end..].trim_start_matches([' ', ',']).trim_start_matches(SHAFT);
        (Line { text: &left.text[..end], ..left }, left.after(left.text.len() - label.len()), right)
    };
    Some(Move::new(line.place()).between(
        tokens(from, false),
        tokens_without_comments(read),
        tokens(to, false),
    ))
}

/// The rest of `δ(p, a) = {q, r}`, of `δ(p, a) = (q, output)` or of `δ(p, a, Z) = {(q, XZ), (r, ε)}`.
fn function(line: Line, description: &mut Description) -> Result<(), Remark> {
    let wrong = || {
        Remark::new(line.place(), "letc cannot read this transition")
            .help("write `δ(p, a) = {q, r}`, or with a stack `δ(p, a, Z) = {(q, X Z), (r, ε)}`")
    };
    let (arguments, result) = sides(line).ok_or_else(wrong)?;
    let (from, read, pop) = match &fields(&tokens_without_comments(arguments))[..] {
        [from, read] => (from.clone(), read.clone(), None),
        [from, read, pop] => (from.clone(), read.clone(), Some(pop.clone())),
        _ => return Err(wrong()),
    };
    let mut pairs = bracketed(result);
    let is_nothing = result
        .text
        .trim_matches(|c: char| "{ }-".contains(c) || EMPTY_SETS.contains(&c))
        .is_empty();
    if pairs.is_empty() && pop.is_some() && !is_nothing {
        pairs.push(result);
    }
    if pairs.is_empty() {
        let mut targets = tokens(result, false);
        let output = take_output(&mut targets);
        targets.retain(|token| !is_nothing && ![",", "{", "}"].iter().any(|sign| token.is(sign)));
        let found = Move { output, ..Move::new(line.place()) }.between(
            from.clone(),
            read.clone(),
            from.clone(),
        )?;
        description.add_move(Move { to: targets, push: pop.as_ref().map(|_| Vec::new()), ..found });
    }
    for pair in pairs {
        let [to, second] = <[Vec<Token>; 2]>::try_from(fields(&tokens_without_comments(pair)))
            .map_err(|_| wrong())?;
        let mut found = Move::new(line.place());
        match &pop {
            Some(pop) => found = Move { pop: pop.clone(), push: Some(second), ..found },
            None => found.output = Some(second),
        }
        description.add_move(found.between(from.clone(), read.clone(), to)?);
    }
    Ok(())
}

/// What stands before and after the `) =` or the arrow.
fn sides(line: Line) -> Option<(Line, Line)> {
    let is_sign = |&(at, _): &(usize, char)| {
        let before = line.text[..at].trim_end();
        let rest = &line.text[at..];
        let starts_sign = rest.starts_with(['=', '∋'])
            || RARE_ARROWS.iter().any(|arrow| rest.starts_with(arrow))
            || split_at_arrow(rest).is_some_and(|(gap, _)| gap.is_empty());
        starts_sign && before.contains(',') && !before.ends_with([',', '\''])
    };
    let (at, sign) = line.text.char_indices().find(is_sign)?;
    let after_arrow =
        split_at_arrow(&line.text[at..]).filter(|(gap, _)| gap.is_empty()).map(|(_, rest)| rest);
    let result = after_arrow.unwrap_or(&line.text[at + sign.len_utf8()..]);
    let before = line.text[..at].trim_end();
    let arguments = Line { text: before.strip_suffix(')').unwrap_or(before), ..line };
    let result = line.after(line.text.len() - result.len());
    let comment = result
        .text
        .find(" # ")
        .filter(|&at| !result.text[at..].contains(')'))
        .unwrap_or(result.text.len());
    Some((arguments, without_end(Line { text: &result.text[..comment], ..result })))
}
