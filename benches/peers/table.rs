//! Markdown tables, and the way figures are written in them.

use comfy_table::presets::ASCII_MARKDOWN;

use crate::measure::Run;

/// Prints a table under a sentence that says what it holds.
pub fn print(caption: &str, header: &[&str], rows: Vec<Vec<String>>) {
    let mut table = comfy_table::Table::new();
    table.load_style(ASCII_MARKDOWN).set_header(header).add_rows(rows);
    println!("{caption}\n\n{table}\n");
}

/// A run's time, in the unit that suits it.
pub fn time(run: &Run) -> String {
    match run.seconds {
        ..0.1 => format!("{:.1} ms", run.seconds * 1000.0),
        ..1.0 => format!("{:.0} ms", run.seconds * 1000.0),
        _ => format!("{:.2} s", run.seconds),
    }
}

/// A ratio, with at least two significant digits down to 0.001.
pub fn factor(value: f64) -> String {
    if value < 0.1 { format!("{value:.4}") } else { format!("{value:.2}") }
}

/// A row with two times, and the first divided by the second.
pub fn versus(label: &str, ours: &Run, theirs: &Run) -> Vec<String> {
    vec![label.into(), time(ours), time(theirs), factor(ours.ratio_to(theirs))]
}

/// The header for rows from [`growth`].
pub const GROWTH: [&str; 4] = ["input", "time", "at ten times the size", "growth"];

/// A row with the times for a small and a large input, and the second divided by the first.
pub fn growth(label: &str, [small, large]: &[Run; 2]) -> Vec<String> {
    vec![label.into(), time(small), time(large), factor(large.ratio_to(small))]
}
