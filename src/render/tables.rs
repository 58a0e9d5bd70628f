//! The one writer of tables as text: with rules, in Markdown, or as a plain listing.

use comfy_table::{ContentLineStyle, LineStyle, TableStyle, presets};
use unicode_width::UnicodeWidthStr;

use super::content::Table;

const RULED: TableStyle = TableStyle::new()
    .header_lines(ContentLineStyle::none().junction('│'))
    .header_separator(LineStyle::none().fill('─').junction('┼'))
    .content_lines(ContentLineStyle::none().junction('│'));

/// In a listing a wider cell pushes the rest of its own row to the right, and leaves the other rows alone.
const WIDEST_ALIGNED: usize = 44;
/// Keeps the place of such a cell while the columns are aligned.
const STAND_IN: &str = "\u{1}";
const GAP: &str = "  ";

/// `cell` is given a text and whether it is marked, and says what to write for it.
fn grid(
    table: &Table,
    style: TableStyle,
    cell: impl Fn(&str, bool) -> String,
) -> comfy_table::Table {
    let mut grid = comfy_table::Table::new();
    grid.load_style(style).set_header(table.header.iter().map(|text| cell(text, false)));
    for (row, cells) in table.rows.iter().enumerate() {
        let numbered = cells.iter().enumerate();
        grid.add_row(numbered.map(|(column, text)| cell(text, table.is_marked(row, column))));
    }
    grid
}

pub fn plain(table: &Table) -> String {
    if table.is_listing {
        return listing_lines(table).join("\n");
    }
    let cell = |text: &str, is_marked: bool| {
        if !is_marked {
            return text.to_owned();
        }
        Vec::from_iter(text.lines().map(|line| format!("{line} (!)"))).join("\n")
    };
    grid(table, RULED, cell).trim_fmt()
}

pub fn markdown(table: &Table, escaped: fn(&str) -> String) -> String {
    let cell = |text: &str, is_marked: bool| {
        if is_marked { format!("**{}**", escaped(text)) } else { escaped(text) }
    };
    grid(table, presets::ASCII_MARKDOWN, cell).trim_fmt()
}

/// The header's line, and then a line for each row. No cell may hold a control character.
pub fn listing_lines(table: &Table) -> Vec<String> {
    let is_wide = |cell: &str| cell.width() > WIDEST_ALIGNED;
    let mut grid = comfy_table::Table::new();
    grid.load_style(TableStyle::new());
    for row in table.header_and_rows() {
        grid.add_row(row.iter().map(|cell| if is_wide(cell) { STAND_IN } else { cell }));
    }
    for column in grid.column_iter_mut() {
        column.set_padding((0, GAP.len() as u16));
    }

    let mut lines = Vec::new();
    for (mut line, row) in grid.lines().zip(table.header_and_rows()) {
        for cell in row.iter().filter(|cell| is_wide(cell)) {
            let (before, after) = line.split_once(STAND_IN).expect("each wide cell has one");
            line = [before, cell, GAP, after.trim_start()].concat();
        }
        line.truncate(line.trim_end().len());
        lines.push(line);
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_cell_of_a_listing_moves_only_its_own_row() {
        let wide = "w".repeat(WIDEST_ALIGNED + 1);
        let mut table = Table::new(["step", "move", "rest"]);
        table.row(["1", "界", "a"]);
        table.row(["2", &wide, "b"]);
        table.row(["3", "longer", ""]);
        let second = format!("2     {wide}  b");
        assert_eq!(
            listing_lines(&table),
            ["step  move    rest", "1     界      a", &second, "3     longer"]
        );
    }
}
