//! The programs in `benches/`: native against C, and interpreted against Lua.

use std::process::Command;

use crate::measure::{Bench, Outcome, Run, agree, command, in_benches, letc};
use crate::table::{self, factor, time};
use crate::user::User;

/// The folders that have programs and a `sizes.tsv`. Each gets a table of its own.
const FOLDERS: [&str; 2] = ["", "more/"];

struct Program {
    name: String,
    /// Its files are this, with `.let`, `.c` and `.lua`.
    stem: String,
    argument: String,
}

impl Program {
    fn source(&self, extension: &str) -> String {
        format!("{}.{extension}", self.stem)
    }

    /// A program that needs the operators of Lua 5.4 has a second version.
    fn source_for_luajit(&self) -> String {
        let own = self.source("luajit.lua");
        if std::path::Path::new(&own).exists() { own } else { self.source("lua") }
    }

    fn build_with_letc(&self) -> Command {
        letc(&[&self.source("let"), "-o", "by-letc"])
    }

    fn build_with(&self, compiler: &str, executable: &str) -> Command {
        // Let never fuses a multiplication with an addition, and fusing changes the digits.
        command(compiler, &["-O2", "-ffp-contract=off", &self.source("c"), "-lm", "-o", executable])
    }
}

/// A program's name, with its runs: letc's first, and then those of two peers.
type Race = (String, [Run; 3]);

/// Executables made with letc's default flags, against those of two C compilers.
pub fn native(bench: &Bench) -> Outcome {
    for folder in FOLDERS {
        let mut races = Vec::new();
        for program in programs(bench, folder, "native")? {
            bench.run(&mut program.build_with_letc())?;
            bench.run(&mut program.build_with("clang-19", "by-clang"))?;
            bench.run(&mut program.build_with("gcc", "by-gcc"))?;
            let run = |file: &str| command(bench.path(file), &[&program.argument]);
            races.push((program.name, bench.race(["by-letc", "by-clang", "by-gcc"].map(run))?));
        }
        let caption = format!("Native executables, from `benches/{folder}`.");
        print_times(&caption, ["clang -O2", "gcc -O2"], &races)?;
        print_memory(&races);
    }
    Ok(())
}

/// letc's interpreter against those of Lua and LuaJIT.
pub fn interpreter(bench: &Bench) -> Outcome {
    for folder in FOLDERS {
        let mut races = Vec::new();
        for program in programs(bench, folder, "interpreted")? {
            let runs = bench.race([
                letc(&["--interpret", &program.source("let"), "--", &program.argument]),
                command("lua5.4", &[&program.source("lua"), &program.argument]),
                command("luajit", &["-joff", &program.source_for_luajit(), &program.argument]),
            ])?;
            races.push((program.name, runs));
        }
        let caption = format!("Interpreters, from source to exit, on `benches/{folder}`.");
        print_times(&caption, ["lua5.4", "luajit -joff"], &races)?;
    }
    Ok(())
}

/// The interpreter in the playground, which `make playground` builds, against the same as native code.
pub fn playground(bench: &Bench) -> Outcome {
    std::fs::metadata(in_benches("../dist/playground"))
        .map_err(|_| "run `make playground` first")?;
    let mut user = User::in_tab("Let");
    let mut rows = Vec::new();
    let mut ratios = Vec::new();
    for folder in FOLDERS {
        for program in programs(bench, folder, "interpreted")? {
            let [ours, theirs] = race_in_a_browser(bench, &mut user, &program)?;
            ratios.push(ours.ratio_to(&theirs));
            rows.push(table::versus(&program.name, &ours, &theirs));
        }
    }
    for (label, ratio) in
        [("**geometric mean**", geometric_mean(&ratios)), ("**worst**", largest(&ratios))]
    {
        rows.push(vec![label.into(), String::new(), String::new(), factor(ratio)]);
    }
    let caption = "The interpreter, from source to exit. The target is a ratio of 3.";
    table::print(caption, &["program", "in Chromium", "native", "ratio"], rows);
    Ok(())
}

/// The page times itself, from the press of Run.
fn race_in_a_browser(bench: &Bench, user: &mut User, program: &Program) -> Outcome<[Run; 2]> {
    let source = program.source("let");
    user.opens_file(source.as_ref());
    user.has_in_source(std::fs::read_to_string(&source)?.lines().next().unwrap_or_default());
    user.fills("Arguments", &program.argument);
    let mut ours = Vec::new();
    let mut theirs = Vec::new();
    for _ in 0..bench.rounds() {
        user.presses("Run");
        let ending = user.waits(|user| user.shown(".ending"), |ending| ending.starts_with("Ended"));
        ours.push(ending.split(' ').nth_back(1).unwrap_or_default().parse()?);
        let native = bench.run(&mut letc(&["--interpret", &source, "--", &program.argument]))?;
        agree(&program.name, &[&user.shown(".console"), &native.output])?;
        theirs.push(native.seconds);
    }
    Ok([ours, theirs].map(Run::of_rounds))
}

/// A program of one line, in letc's interpreter and in Lua's.
pub fn start_up(bench: &Bench) -> Outcome {
    bench.write("line.let", "fn main() { println(1); }")?;
    bench.write("line.lua", "print(1)")?;
    let commands = [letc(&["--interpret", "line.let"]), command("lua5.4", &["line.lua"])];
    let [ours, theirs] = bench.race_for(bench.size(200), commands)?;
    agree("the one line", &[&ours.output, &theirs.output])?;
    let rows = vec![table::versus("printing a number", &ours, &theirs)];
    table::print("Start-up.", &["task", "letc", "lua5.4", "ratio"], rows);
    Ok(())
}

/// How long each program takes to build.
pub fn builds(bench: &Bench) -> Outcome {
    let mut rows = Vec::new();
    for folder in FOLDERS {
        for program in programs(bench, folder, "check")? {
            let [ours, theirs] = bench
                .race([program.build_with_letc(), program.build_with("clang-19", "by-clang")])?;
            rows.push(table::versus(&program.name, &ours, &theirs));
        }
    }
    table::print("Building an executable at `-O2`.", &["program", "letc", "clang", "ratio"], rows);
    Ok(())
}

/// The programs of a folder, each with its argument from a column of `sizes.tsv`.
fn programs(bench: &Bench, folder: &str, column: &str) -> Outcome<Vec<Program>> {
    let column = if bench.is_quick { "check" } else { column };
    let text = std::fs::read_to_string(in_benches(&format!("{folder}sizes.tsv")))?;
    let mut rows = text.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let index = rows
        .next()
        .and_then(|header| header.iter().position(|title| *title == column))
        .ok_or(format!("sizes.tsv has no column `{column}`"))?;
    let program = |row: Vec<&str>| Program {
        name: row[0].into(),
        stem: in_benches(&format!("{folder}{}", row[0])),
        argument: row[index].into(),
    };
    Ok(rows.map(program).collect())
}

fn print_times(caption: &str, peers: [&str; 2], races: &[Race]) -> Outcome {
    let (mut rows, mut ratios) = (Vec::new(), [Vec::new(), Vec::new()]);
    for (name, runs) in races {
        agree(name, &runs.each_ref().map(|run| &run.output))?;
        let mut row = vec![name.clone()];
        row.extend(runs.iter().map(time));
        for (peer, column) in runs[1..].iter().zip(&mut ratios) {
            let ratio = runs[0].ratio_to(peer);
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
        let target = 2.0 * theirs + 10.0;
        let mut row = vec![name.clone()];
        row.extend([ours, theirs, target].map(|megabytes| format!("{megabytes:.1} MB")));
        row.push(if ours <= target { "yes" } else { "**no**" }.into());
        row
    };
    table::print(
        "Peak memory. The target is twice that of the leaner C executable, plus 10 MB.",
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
