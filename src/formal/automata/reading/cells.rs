//! Cutting the lines of a table into cells: at bars as in Markdown, at commas, semicolons or tabs, or just by
//! their places.

use unicode_width::UnicodeWidthStr;

use super::headers::{Header, header};
use super::tokens::tokens;
use crate::formal::draft::Line;
use crate::formal::notation::signs::{arrow, at_start, has_arrow};

/// Its first cell has a state, and the first row has the letters.
pub type Row<'a> = Vec<Line<'a>>;

/// The first cell of a row.
pub struct Marked<'a> {
    pub name: Line<'a>,
    pub is_start: bool,
    pub is_final: bool,
}

/// Whether a title may stand above the states.
fn is_a_corner(title: &str) -> bool {
    let first_word = title.trim().split([' ', '/', '\\']).next().unwrap_or_default();
    ["", "state", "states", "current", "present", "δ", "delta", "q"]
        .contains(&&*first_word.trim_matches('"').to_lowercase())
}

/// What a spreadsheet saves beside the rows: empty ones, and its separator.
fn is_no_row(line: Line) -> bool {
    line.text.chars().all(|c| ",;\" \t".contains(c)) || line.text.starts_with("sep=")
}

/// A line between rows.
fn is_a_rule(line: Line) -> bool {
    line.text.contains(['-', '─', '=']) && line.text.chars().all(|c| "-─=+┼|│: \t".contains(c))
}

/// The cells of the lines, if they are a table. `all` has the headers too.
pub fn rows<'a>(body: &[Line<'a>], all: &[Line]) -> Option<Vec<Row<'a>>> {
    let lines =
        Vec::from_iter(body.iter().copied().filter(|&line| !is_a_rule(line) && !is_no_row(line)));
    let [first, second, ..] = lines[..] else { return None };
    let separator = ['│', '|', '\t', ';']
        .into_iter()
        .find(|&c| first.text.contains(c) && second.text.contains(c));
    let is_ruled = body.iter().any(|&line| is_a_rule(line));
    let first_has_commas = tokens(first, false).iter().any(|token| token.is(","));
    let has_start = || {
        lines
            .iter()
            .any(|&line| marked(line.after(usize::from(line.text.starts_with('"')))).is_start)
    };
    if first_has_commas && !is_ruled && !is_a_corner(between_commas(first)[0].text) && !has_start()
    {
        return None;
    }
    // A table has no stack, and a transition of a pushdown automaton may well start with the state `q`.
    if all.iter().any(|&line| header(line).is_some_and(|(it, _)| it == Header::Stack)) {
        return None;
    }
    let has_commas = first_has_commas && lines.iter().all(|line| line.text.contains(','));
    let rows: Vec<Row> = match separator {
        Some(bar @ ('│' | '|')) if is_ruled || !has_commas => {
            lines.iter().map(|&line| between_bars(line, bar)).collect()
        }
        _ if has_commas => lines.iter().map(|&line| between_commas(line)).collect(),
        Some(c) => lines.iter().map(|&line| between(line, c)).collect(),
        None => aligned(&lines),
    };
    (is_ruled || looks_like_a_table(&rows, all)).then_some(rows)
}

/// Without lines between its rows, a table could be a list of transitions or a grammar.
fn looks_like_a_table(rows: &[Row], all: &[Line]) -> bool {
    let corner = rows[0][0];
    let mut other_lines = all.iter().filter(|line| !line.place().contains(&corner.start));
    let names_the_corner =
        |line: &Line| line.text.split([' ', ',', ':']).any(|word| word == corner.text.trim());
    let is_a_state = !corner.text.trim().is_empty() && other_lines.any(names_the_corner);
    let lists_transitions = rows[0].last().is_some_and(|last| is_title_of_targets(last.text));
    let has_arrows = rows.iter().any(|row| {
        row[1..].iter().any(|cell| has_arrow(cell.text)) || has_arrow(marked(row[0]).name.text)
    });
    let has_start = rows[1..].iter().any(|row| marked(row[0]).is_start);
    rows[0].len() > 1
        && !is_a_state
        && !lists_transitions
        && !has_arrows
        && (is_a_corner(corner.text) || has_start)
}

pub fn is_title_of_targets(title: &str) -> bool {
    ["to", "next", "next state", "target"].contains(&&*title.trim().to_lowercase())
}

fn between(line: Line, separator: char) -> Row {
    let mut cells = Vec::new();
    let mut rest = line;
    let is_unescaped = |text: &str, at: usize| !text[..at].ends_with('\\') || separator != '|';
    while let Some((at, _)) =
        rest.text.match_indices(separator).find(|&(at, _)| is_unescaped(rest.text, at))
    {
        cells.push(rest.first(at));
        rest = rest.after(at + separator.len_utf8());
    }
    cells.push(rest);
    cells
}

/// Markdown has a bar at both ends of a line too.
fn between_bars(line: Line, bar: char) -> Row {
    let mut cells = between(line, bar);
    if line.text.starts_with('|') && line.text.trim_end().ends_with('|') && cells.len() > 2 {
        cells.pop();
        cells.remove(0);
    }
    cells
}

fn slice<'a>(line: Line<'a>, start: usize, end: usize) -> Line<'a> {
    Line { text: &line.text[start - line.start..end - line.start], start }
}

/// A comma in quotes or in braces does not count.
fn between_commas(line: Line) -> Row {
    let all = tokens(line, true);
    let mut cells = Vec::new();
    let mut start = line.start;
    for comma in all.iter().filter(|token| token.is(",")) {
        cells.push(slice(line, start, comma.place.start));
        start = comma.place.end;
    }
    cells.push(slice(line, start, all.last().map_or(start, |last| last.place.end)));
    cells
}

/// The words of a line. A list with commas is one.
fn words(line: Line) -> Row {
    let all = Vec::from_iter(
        tokens(line, true).into_iter().map(|token| slice(line, token.place.start, token.place.end)),
    );
    joined(&all, line, |before, gap| {
        gap.is_empty() || (before.ends_with(',') && before.len() > 1 && gap == " ")
    })
}

/// Makes one cell of two neighbours, if `joins` says so of the first and the gap after it.
fn joined<'a>(cells: &[Line<'a>], line: Line<'a>, joins: impl Fn(&str, &str) -> bool) -> Row<'a> {
    let mut row = Row::new();
    for &cell in cells {
        match row.last_mut() {
            Some(last) if joins(last.text, slice(line, last.place().end, cell.start).text) => {
                *last = slice(line, last.start, cell.place().end);
            }
            _ => row.push(cell),
        }
    }
    row
}

/// A table whose cells stand apart only by spaces.
fn aligned<'a>(lines: &[Line<'a>]) -> Vec<Row<'a>> {
    let rows = Vec::from_iter(lines[1..].iter().map(|&line| state_and_words(line)));
    let header = titles(lines[0], &rows);
    let mut table = vec![header.clone()];
    let columns = Vec::from_iter(header.iter().map(|&title| column(lines[0], title)));
    for (row, &line) in rows.into_iter().zip(&lines[1..]) {
        table.push(if row.len() == header.len() { row } else { by_places(&row, line, &columns) });
    }
    table
}

fn column(line: Line, word: Line) -> usize {
    line.text[..word.start - line.start].width()
}

/// The words of a row, of which the first is the state with all its marks.
fn state_and_words(line: Line) -> Row {
    let mut row = words(line);
    let marks = row.iter().take_while(|&&word| marked(word).name.text.is_empty()).count();
    let length = row.len().min(marks + 1);
    let end = row[..length].last().map_or(line.start, |name| name.place().end);
    row.splice(..length, [slice(line, line.start, end)]);
    row
}

/// The first row, with an empty cell above the states if nothing stands there.
fn titles<'a>(line: Line<'a>, rows: &[Row]) -> Row<'a> {
    let widest = rows.iter().map(Vec::len).max().unwrap_or(1);
    let mut titles = words(line);
    // Titles of several words have wider gaps between them.
    let phrases = joined(&titles, line, |_, gap| gap == " ");
    if titles.len() > widest && [widest - 1, widest].contains(&phrases.len()) {
        titles = phrases;
    }
    let is_above_the_states = |&first: &Line| {
        column(line, first) < rows[0][0].text.width()
            && (titles.len() >= widest || is_a_corner(first.text))
    };
    if !titles.first().is_some_and(is_above_the_states) {
        titles.insert(0, line.first(0));
    }
    titles
}

/// A row with empty cells, or with several words in one. Each word belongs to the nearest title.
fn by_places<'a>(words: &[Line<'a>], line: Line<'a>, columns: &[usize]) -> Row<'a> {
    let mut cells = vec![line.first(0); columns.len()];
    cells[0] = words[0];
    for &word in &words[1..] {
        let distance = |&at: &usize| columns[at].abs_diff(column(line, word));
        let Some(nearest) = (1..columns.len()).min_by_key(distance) else { continue };
        let start = if cells[nearest].text.is_empty() { word.start } else { cells[nearest].start };
        cells[nearest] = slice(line, start, word.place().end);
    }
    cells
}

/// An arrow marks a start state, and a star or an arrow to the left a final one.
pub fn marked(cell: Line) -> Marked {
    let cell = cell.trimmed();
    let is_quoted = cell.text.len() > 1 && cell.text.starts_with('"') && cell.text.ends_with('"');
    let name = if is_quoted { cell.first(cell.text.len() - 1).after(1) } else { cell };
    let mut state = Marked { name, is_start: false, is_final: false };
    loop {
        let text = state.name.text;
        let sign = if let Some(both) = at_start(text, &["<->", "↔", "⇄"]) {
            state.is_start = true;
            state.is_final = true;
            both
        } else if let Some(arrow) = arrow(text).or(at_start(text, &[">", "▶", "➔"])) {
            state.is_start = true;
            arrow
        } else if let Some(star) = at_start(text, &["*", "\\*", "∗", "←", "<-"]) {
            state.is_final = true;
            star
        } else if let Some(before) = text.strip_suffix('*') {
            state.is_final = true;
            state.name.text = before.trim_end_matches('\\');
            ""
        } else {
            return state;
        };
        state.name = state.name.after(sign.len()).trimmed();
    }
}
