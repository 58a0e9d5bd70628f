//! A transition table, with a row for each state and a column for each letter.
//!
//! ```text
//!        a      b
//! -> p   {p,q}  p
//!  * q   -      p
//! ```

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::cells::{Marked, Row, marked};
use super::description::Description;
use super::moves::Move;
use super::tokens::{Token, take_output, tokens_without_comments};
use crate::formal::draft::Line;
use crate::formal::notation::signs::{EMPTY_SETS, plainly_decorated};
use crate::formal::remark::{Remark, Remarks};

const FINAL_TITLES: [&str; 4] = ["final", "accept", "accepting", "accepts"];
const YES: [&str; 7] = ["yes", "y", "true", "1", "x", "*", "✓"];

#[derive(Clone, Copy)]
pub struct Style {
    pub is_markdown: bool,
    /// letc's own tables have each name as it is, with no quotes.
    pub is_our_own: bool,
}

struct Reader<'a> {
    style: Style,
    /// The cells above the targets.
    titles: &'a [Line<'a>],
    /// The states that have rows, by their [`key`].
    states: FxHashMap<String, Token>,
}

/// What the spellings of a state have in common. `{q₁, q₀}` is `{q0,q1}`.
fn key(name: &str) -> String {
    let Some(inside) = name.strip_prefix(['{', '[']).and_then(|rest| rest.strip_suffix(['}', ']']))
    else {
        return plainly_decorated(name);
    };
    let mut members =
        Vec::from_iter(inside.split(',').map(|member| plainly_decorated(member.trim())));
    members.sort();
    format!("{{{}}}", members.join(","))
}

pub fn read(
    rows: &[Row],
    style: Style,
    description: &mut Description,
    remarks: &mut Remarks,
) -> Result<(), Remark> {
    let Some((header, rows)) = rows.split_first() else { return Ok(()) };
    // The marks may have a column of their own.
    let has_column_of_marks =
        rows.iter().all(|row| row.len() > 1 && marked(row[0]).name.text.is_empty());
    let first_target = if has_column_of_marks { 2 } else { 1 };
    let mut titles = header.get(first_target..).unwrap_or_default();
    // Each line may end in a separator.
    while let [others @ .., last] = titles
        && last.text.trim().is_empty()
        && !style.is_our_own
    {
        titles = others;
    }
    let mut reader = Reader { style, titles, states: FxHashMap::default() };

    let mut states = Vec::new();
    for row in rows {
        let state = reader.state(&row[..first_target], description)?;
        if reader.states.insert(key(&state.text), state.clone()).is_some() && !style.is_our_own {
            remarks.warn(Remark::new(
                state.place.clone(),
                format!("`{}` has two rows, and both count", state.text),
            ));
        }
        states.push(state);
    }
    for (row, state) in rows.iter().zip(&states) {
        reader.row(state, &row[first_target..], description, remarks)?;
    }
    if let Some(first) = states.first().filter(|_| description.starts.is_empty()) {
        let note = Remark::new(first.place.clone(), "the first row is taken for the start");
        remarks.note(note.help("mark a start state with `->`, and a final one with `*`"));
        description.add_starts(vec![first.clone()]);
    }
    Ok(())
}

impl Reader<'_> {
    /// The text of a cell, without Markdown's signs or the quotes of CSV.
    fn content(&self, cell: Line) -> String {
        let mut text = cell.text.trim();
        for quote in ['"', '`', '$'].into_iter().filter(|_| !self.style.is_our_own) {
            let inside = text.strip_prefix(quote).and_then(|rest| rest.strip_suffix(quote));
            text = inside.filter(|inside| !inside.is_empty() || quote == '"').unwrap_or(text);
        }
        let mut plain = String::new();
        let mut chars = text.chars();
        while let Some(c) = chars.next() {
            plain.push(if c == '\\' && self.style.is_markdown {
                chars.next().unwrap_or(c)
            } else {
                c
            });
        }
        plain
    }

    fn tokens(&self, cell: Line) -> Vec<Token> {
        let all = tokens_without_comments(Line { text: &self.content(cell), start: 0 });
        all.into_iter().map(|token| Token { place: cell.trimmed().place(), ..token }).collect()
    }

    /// Declares the state of a row, with its marks.
    fn state(&self, cells: &[Line], description: &mut Description) -> Result<Token, Remark> {
        let cell = cells[cells.len() - 1];
        let text = String::from_iter(cells.iter().map(|&cell| self.content(cell)));
        let Marked { name, is_start, is_final } = marked(Line { text: &text, start: 0 });
        if name.text.is_empty() {
            return Err(Remark::new(cell.place(), "this row has no state"));
        }
        let name = if name.text.starts_with('{') && !self.style.is_our_own {
            &name.text.replace(' ', "")
        } else {
            name.text
        };
        let state = Token::bare_at(name, cell.trimmed().place());
        description.declare_states(vec![state.clone()]);
        if is_start {
            description.add_starts(vec![state.clone()]);
        }
        if is_final {
            description.finals.get_or_insert_default().push(state.clone());
        }
        Ok(state)
    }

    fn row(
        &self,
        state: &Token,
        cells: &[Line],
        description: &mut Description,
        remarks: &mut Remarks,
    ) -> Result<(), Remark> {
        if let Some(extra) =
            cells.iter().skip(self.titles.len()).find(|cell| !cell.text.trim().is_empty())
        {
            return Err(Remark::new(extra.trimmed().place(), "this cell has no letter above it"));
        }
        for (column, &title) in self.titles.iter().enumerate() {
            let cell =
                cells.get(column).copied().unwrap_or(Line { text: "", start: state.place.end });
            let meaning = self.content(title).trim_end_matches('?').to_lowercase();
            if self.style.is_our_own || !FINAL_TITLES.contains(&&*meaning) {
                let found =
                    Move { from: state.clone(), read: self.label(title)?, ..self.targets(cell) };
                remarks.warnings.extend(self.without_row(&found.to));
                description.add_move(found);
            } else if YES.contains(&&*self.content(cell).to_lowercase()) {
                description.finals.get_or_insert_default().push(state.clone());
            }
        }
        Ok(())
    }

    fn label(&self, title: Line) -> Result<Vec<Token>, Remark> {
        let text = self.content(title);
        let refusal = |message: &str| Err(Remark::new(title.place(), message));
        match &*text {
            "" if self.style.is_our_own => Ok(vec![Token::exact(" ", title.place())]),
            _ if self.style.is_our_own && text != "ε" => {
                Ok(vec![Token::exact(&text, title.place())])
            }
            "" => refusal("this column has no letter; write `ε` for moves that read nothing"),
            _ if text.eq_ignore_ascii_case("output") => refusal(
                "letc reads no table of a Moore machine; write each output after its target, as in `q / 1`",
            ),
            // `Input 0`, `next state on 1` and `x=0`.
            _ if let Some((words, letter)) = text.rsplit_once([' ', '='])
                && words.trim_end_matches(['=', ' ']).ends_with(char::is_alphabetic)
                && !text.contains([',', '|'])
                && !letter.is_empty() =>
            {
                let says_so = text.contains('=')
                    || ["input", "on", "for"].iter().any(|end| words.to_lowercase().ends_with(end));
                if says_so {
                    Ok(vec![Token::bare_at(letter, title.place())])
                } else {
                    refusal("this title is no letter")
                }
            }
            _ => Ok(self.tokens(title)),
        }
    }

    /// A move with just its targets and its output.
    fn targets(&self, cell: Line) -> Move {
        let text = self.content(cell);
        let mut found = Move::new(cell.trimmed().place());
        if let Some(state) = self.with_row(&text, &found.place) {
            found.to.push(state);
            return found;
        }
        let mut all = self.tokens(cell);
        found.output = take_output(&mut all);
        for token in all {
            let is_nothing =
                token.text.chars().all(|c| "{},-–—".contains(c) || EMPTY_SETS.contains(&c));
            match token.members() {
                _ if let Some(state) = self.with_row(&token.text, &token.place) => {
                    found.to.push(state)
                }
                _ if is_nothing => {}
                Some(members) => found.to.extend(members),
                None => found.to.push(token),
            }
        }
        found
    }

    /// The state of the row that a name stands for. letc's own names are exact.
    fn with_row(&self, name: &str, place: &Range<usize>) -> Option<Token> {
        let row = self.states.get(&key(name))?;
        Some(Token::bare_at(if self.style.is_our_own { name } else { &row.text }, place.clone()))
    }

    fn without_row(&self, targets: &[Token]) -> Option<Remark> {
        let stranger =
            targets.iter().find(|target| !self.states.contains_key(&key(&target.text)))?;
        let warning = Remark::new(
            stranger.place.clone(),
            format!("the state `{}` has no row", stranger.text),
        );
        Some(warning.help("write `-` where there is no move"))
    }
}
