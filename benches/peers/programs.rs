//! The ten programs in `benches/`: native against C, and interpreted against Lua.

use crate::measure::{Bench, Outcome, Run, agree, command, in_benches, letc};
use crate::table::{self, factor, time};

/// A program's name, with its runs: letc's first, and then those of two peers.
type Race = (String, [Run; 3]);

/// Executables made with letc's default flags, against those of two C compilers.
pub fn native(bench: &Bench) -> Outcome {
    let mut races = Vec::new();
    for (name, size) in programs(bench, "native")? {
        let source = |extension| in_benches(&format!("{name}.{extension}"));
        bench.run(&mut letc(&[&source("let"), "-o", "by-letc"]))?;
        for (compiler, executable) in [("clang-19", "by-clang"), ("gcc", "by-gcc")] {
            // Let never fuses a multiplication with an addition, and fusing changes the digits.
            let arguments = ["-O2", "-ffp-contract=off", &source("c"), "-lm", "-o", executable];
            bench.run(&mut command(compiler, &arguments))?;
        }
        let executables = ["by-letc", "by-clang", "by-gcc"];
        races
            .push((name, bench.race(executables.map(|file| command(bench.path(file), &[&size])))?));
    }
    print_times("Native executables.", ["clang -O2", "gcc -O2"], &races)?;
    print_memory(&races);
    Ok(())
}

/// letc's interpreter against those of Lua and LuaJIT.
pub fn interpreter(bench: &Bench) -> Outcome {
    let mut races = Vec::new();
    for (name, size) in programs(bench, "interpreted")? {
        let source = |extension| in_benches(&format!("{name}.{extension}"));
        let runs = bench.race([
            letc(&["--interpret", &source("let"), "--", &size]),
            command("lua5.4", &[&source("lua"), &size]),
            command("luajit", &["-joff", &source("lua"), &size]),
        ])?;
        races.push((name, runs));
    }
    print_times("Interpreters, from source to exit.", ["lua5.4", "luajit -joff"], &races)
}

/// The name of each program, and its argument from a column of `sizes.tsv`.
fn programs(bench: &Bench, column: &str) -> Outcome<Vec<(String, String)>> {
    let column = if bench.is_quick { "check" } else { column };
    let text = std::fs::read_to_string(in_benches("sizes.tsv"))?;
    let mut rows = text.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let index = rows
        .next()
        .and_then(|header| header.iter().position(|title| *title == column))
        .ok_or(format!("sizes.tsv has no column `{column}`"))?;
    Ok(rows.map(|row| (row[0].into(), row[index].into())).collect())
}

fn print_times(caption: &str, peers: [&str; 2], races: &[Race]) -> Outcome {
    let (mut rows, mut ratios) = (Vec::new(), [Vec::new(), Vec::new()]);
    for (name, runs) in races {
        agree(name, &runs.each_ref().map(|run| &run.output))?;
        let mut row = vec![name.clone()];
        row.extend(runs.iter().map(time));
        for (peer, column) in runs[1..].iter().zip(&mut ratios) {
            let ratio = runs[0].seconds / peer.seconds;
            row.push(factor(ratio));
            column.push(ratio);
        }
        rows.push(row);
    }
    let summary = |label: &str, summarise: fn(&[f64]) -> f64| {
        let blanks = [label, "", "", ""].map(String::from).into_iter();
        blanks.chain(ratios.iter().map(|column| factor(summarise(column)))).collect()
    };
    rows.extend([summary("**geometric mean**", geometric_mean), summary("**worst**", largest)]);
    let [first, second] = peers.map(|peer| format!("letc / {peer}"));
    table::print(caption, &["program", "letc", peers[0], peers[1], &first, &second], rows);
    Ok(())
}

fn print_memory(races: &[Race]) {
    let row = |(name, [ours, clang, gcc]): &Race| {
        let (ours, theirs) = (ours.megabytes, clang.megabytes.min(gcc.megabytes));
        let target = 2.5 * theirs + 16.0;
        let mut row = vec![name.clone()];
        row.extend([ours, theirs, target].map(|megabytes| format!("{megabytes:.1} MB")));
        row.push(if ours <= target { "yes" } else { "**no**" }.into());
        row
    };
    table::print(
        "Peak memory. The target is 2.5 times that of the leaner C executable, plus 16 MB.",
        &["program", "letc", "C", "target", "within it"],
        races.iter().map(row).collect(),
    );
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64)
}

fn largest(ratios: &[f64]) -> f64 {
    ratios.iter().copied().fold(0.0, f64::max)
}
