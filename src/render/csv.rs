//! Tables as CSV, for a spreadsheet.

use std::borrow::Cow;

use super::content::Table;

/// One after the other, with an empty line between.
pub fn tables(all: &[&Table]) -> String {
    Vec::from_iter(all.iter().map(|each| table(each))).join("\n")
}

fn table(table: &Table) -> String {
    // A field with the comment sign in it gets quotes. In many countries a spreadsheet cuts at a semicolon.
    let mut writer =
        ::csv::WriterBuilder::new().flexible(true).comment(Some(b';')).from_writer(Vec::new());
    for row in table.header_and_rows() {
        let cells = row.iter().map(|cell| as_text(cell).into_owned());
        writer.write_record(cells).expect("writing to memory cannot fail");
    }
    let bytes = writer.into_inner().expect("writing to memory cannot fail");
    String::from_utf8(bytes).expect("the cells are text")
}

/// An apostrophe keeps a spreadsheet from running a cell as a formula, or turning it into a number or a date.
fn as_text(cell: &str) -> Cow<'_, str> {
    let is_a_formula = cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    let is_numeric = cell.starts_with(|c: char| c.is_ascii_digit())
        && cell.chars().all(|c| c.is_ascii_digit() || ".,-/:eE%".contains(c));
    let survives = cell.parse::<u32>().is_ok_and(|number| number.to_string() == cell);
    if is_a_formula || cell.starts_with(char::is_control) || (is_numeric && !survives) {
        format!("'{cell}").into()
    } else {
        cell.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_stays_the_text_that_it_is() {
        let mut cells = Table::new(["12", "a.fa"]);
        cells.row(["=1+1", " @a"]);
        cells.row(["007", "1-2"]);
        cells.row(["a;=b", "\"c\""]);
        assert_eq!(table(&cells), "12,a.fa\n'=1+1,' @a\n'007,'1-2\n\"a;=b\",\"\"\"c\"\"\"\n");
    }
}
