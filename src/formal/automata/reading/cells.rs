//! Cutting the lines of a table into cells: at bars as in Markdown, at commas, semicolons or tabs, or just by
//! their places.

use unicode_width::UnicodeWidthStr;

use super::tokens::tokens;
use crate::formal::draft::Line;
use crate::formal::notation::signs::{arrow, at_start, has_arrow};

/// Its first cell has a state, and the first row has the letters.
pub type Row<'a> = Vec<Line<'a>>;

#[derive(Clone, Copy, Default)]
pub struct Marks {
    pub is_start: bool,
    pub is_final: bool,
}

/// Whether a title may stand above the states.
fn is_a_corner(title: &str) -> bool {
    let first_word = title.trim().split([' ', '/', '\\']).next().unwrap_or_default();
    ["", "state", "states", "current", "present", "δ", "delta", "q"]
        .contains(&&*first_word.trim_matches('"').to_lowercase())
}

/// A line between rows.
fn is_a_rule(line: Line) -> bool {
    line.text.contains(['-', '─', '=']) && line.text.chars().all(|c| "-─=+┼|│: \t".contains(c))
}

/// The cells of the lines, if they are a table. `all` has the headers too.
pub fn rows<'a>(body: &[Line<'a>], all: &[Line]) -> Option<Vec<Row<'a>>> {
    let lines = Vec::from_iter(body.iter().copied().filter(|&line| !is_a_rule(line)));
    let [first, second, ..] = lines[..] else { return None };
    let separator = ['│', '|', '\t', ';']
        .into_iter()
        .find(|&c| first.text.contains(c) && second.text.contains(c));
    let is_ruled = lines.len() < body.len();
    let first_has_commas = tokens(first, false).iter().any(|token| token.is(","));
    let has_start = || lines.iter().any(|&line| marked(line).1.is_start);
    if first_has_commas && !is_ruled && !is_a_corner(between_commas(first)[0].text) && !has_start()
    {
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
        row[1..].iter().any(|cell| has_arrow(cell.text)) || has_arrow(marked(row[0]).0.text)
    });
    let has_start = rows[1..].iter().any(|row| marked(row[0]).1.is_start);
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

/// A row with a word for each letter needs no care. In any other, a word belongs to the nearest letter above it.
fn aligned<'a>(lines: &[Line<'a>]) -> Vec<Row<'a>> {
    let column = |line: Line, word: Line| line.text[..word.start - line.start].width();
    let mut rows = Vec::new();
    for &line in &lines[1..] {
        let mut row = words(line);
        let marks = row
            .iter()
            .take_while(|&&word| marked(word).0.text.is_empty())
            .count()
            .min(row.len().saturating_sub(1));
        let end = row.get(marks).map_or(line.start, |name| name.place().end);
        row.splice(..row.len().min(marks + 1), [slice(line, line.start, end)]);
        rows.push(row);
    }
    let widest = rows.iter().map(Vec::len).max().unwrap_or(0);
    let mut header = words(lines[0]);
    // Titles of several words have wider gaps between them.
    let titles = joined(&header, lines[0], |_, gap| gap == " ");
    if header.len() > widest && [widest - 1, widest].contains(&titles.len()) {
        header = titles;
    }
    let has_corner = header.first().is_some_and(|word| is_a_corner(word.text));
    let is_above_a_cell =
        header.first().is_some_and(|&word| column(lines[0], word) >= rows[0][0].text.width());
    if is_above_a_cell || (header.len() < widest && !has_corner) || header.is_empty() {
        header.insert(0, slice(lines[0], lines[0].start, lines[0].start));
    }
    for (row, &line) in
        rows.iter_mut().zip(&lines[1..]).filter(|(row, _)| row.len() != header.len())
    {
        let mut cells = vec![slice(line, line.start, line.start); header.len()];
        cells[0] = row[0];
        for &word in &row[1..] {
            let distance = |&at: &usize| column(lines[0], header[at]).abs_diff(column(line, word));
            let Some(nearest) = (1..header.len()).min_by_key(distance) else { continue };
            let start =
                if cells[nearest].text.is_empty() { word.start } else { cells[nearest].start };
            cells[nearest] = slice(line, start, word.place().end);
        }
        *row = cells;
    }
    rows.insert(0, header);
    rows
}

/// A state's name without its marks: an arrow for a start, and a star or an arrow to the left for a final state.
pub fn marked(cell: Line) -> (Line, Marks) {
    let mut name = cell.trimmed();
    let mut marks = Marks::default();
    loop {
        let sign = if let Some(both) = at_start(name.text, &["<->", "↔", "⇄"]) {
            marks = Marks { is_start: true, is_final: true };
            both
        } else if let Some(arrow) = arrow(name.text).or(at_start(name.text, &[">", "▶", "➔"])) {
            marks.is_start = true;
            arrow
        } else if let Some(star) = at_start(name.text, &["*", "\\*", "∗", "←", "<-"]) {
            marks.is_final = true;
            star
        } else if let Some(before) = name.text.strip_suffix('*') {
            marks.is_final = true;
            name.text = before.trim_end_matches('\\');
            ""
        } else {
            return (name, marks);
        };
        name = name.after(sign.len()).trimmed();
    }
}
