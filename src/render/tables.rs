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
///
/// A listing has no rules and may have half a million rows, so its cells are only padded.
pub fn listing_lines(table: &Table) -> Vec<String> {
    let mut widths = vec![0; table.header.len()];
    for row in table.header_and_rows() {
        for (width, cell) in widths.iter_mut().zip(row) {
            let needed = cell.width();
            if needed <= WIDEST_ALIGNED {
                *width = needed.max(*width);
            }
        }
    }
    table.header_and_rows().map(|row| padded(row, &widths)).collect()
}

fn padded(row: &[String], widths: &[usize]) -> String {
    let mut line = String::new();
    for (cell, width) in row.iter().zip(widths) {
        line += cell;
        line.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.width())));
        line += GAP;
    }
    line.truncate(line.trim_end().len());
    line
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
