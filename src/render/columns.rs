//! A table as plain columns without rules, for listings that are long and are read with `grep`.

use unicode_width::UnicodeWidthStr;

use super::Table;

/// A wider cell pushes the rest of its own row to the right, and leaves the other rows alone.
const WIDEST: usize = 44;

/// The header's line, and then a line for each row.
pub fn aligned(table: &Table) -> Vec<String> {
    let rows = || [&table.header].into_iter().chain(&table.rows);
    let width = |column: usize| {
        rows().map(|row| row[column].width()).filter(|&width| width <= WIDEST).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..table.header.len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let mut line = String::new();
        for (cell, width) in row.iter().zip(&widths) {
            line += cell;
            line.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.width()) + 2));
        }
        line.truncate(line.trim_end().len());
        line
    };
    rows().map(line).collect()
}
