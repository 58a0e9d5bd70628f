//! How long letc takes to compile, and how that grows with the source.

use crate::measure::{Bench, Outcome, Run, agree, command, letc};
use crate::sources::{self, Twins};
use crate::table;

/// Checking a long program and building a short one, against clang on the same programs in C.
pub fn against_clang(bench: &Bench) -> Outcome {
    let lines = bench.size(200_000);
    save(bench, &sources::long_program(lines))?;
    let [check, syntax_only] = bench.race([
        letc(&["--check", "twin.let"]),
        command("clang-19", &["-fsyntax-only", "twin.c"]),
    ])?;

    // Building the long twins at this size also compares their output.
    let functions = bench.size(200);
    let [our_chain, their_chain] = build(bench, &sources::chain(functions))?;
    let [ours, theirs] = build(bench, &sources::short_program())?;
    bench.write("empty.let", "fn main() {}")?;
    bench.write("empty.c", "int main(void) {}")?;
    let [our_start, their_start] = bench.race([
        letc(&["--check", "empty.let"]),
        command("clang-19", &["-fsyntax-only", "empty.c"]),
    ])?;
    let rows = vec![
        table::versus(&format!("{lines} lines: `--check`, `-fsyntax-only`"), &check, &syntax_only),
        table::versus("15 lines: an executable at `-O2`", &ours, &theirs),
        table::versus(
            &format!("a chain of {functions} functions: the same"),
            &our_chain,
            &their_chain,
        ),
        table::versus("start-up: checking an empty `main`", &our_start, &their_start),
    ];
    table::print("The same program in Let and in C.", &["task", "letc", "clang", "ratio"], rows);
    Ok(())
}

fn save(bench: &Bench, twins: &Twins) -> Outcome {
    bench.write("twin.let", &twins.in_let)?;
    Ok(bench.write("twin.c", &twins.in_c)?)
}

/// Times the two builds, and makes sure that the executables print the same.
fn build(bench: &Bench, twins: &Twins) -> Outcome<[Run; 2]> {
    save(bench, twins)?;
    let builds = bench.race([
        letc(&["twin.let", "-o", "by-letc"]),
        command("clang-19", &["-O2", "twin.c", "-o", "by-clang"]),
    ])?;
    let runs = bench.race(["by-letc", "by-clang"].map(|file| command(bench.path(file), &[])))?;
    agree("the twin programs", &runs.map(|run| run.output))?;
    Ok(builds)
}

/// Ten times the lines for the compiler, and ten times the steps for what a careless library makes quadratic.
pub fn growth(bench: &Bench) -> Outcome {
    let mut rows = Vec::new();
    for (flags, lines) in [(&["--check"][..], 20_000), (&["-O0", "-o", "built"], 5_000)] {
        let lines = bench.size(lines);
        let runs = tenfold(bench, flags, lines, |lines| sources::long_program(lines).in_let)?;
        rows.push(table::growth(&format!("{lines} lines, `{}`", flags[0]), &runs));
    }

    for (task, program, size) in [
        ("`+=` on a string", sources::APPENDING, 5_000_000),
        ("evicting a map's oldest key", sources::EVICTING, 300_000),
        ("`remove(0)`", sources::QUEUEING, 1_000_000),
    ] {
        bench.write("task.let", program)?;
        bench.run(&mut letc(&["task.let"]))?;
        let size = bench.size(size);
        let sizes = [size, 10 * size].map(|size| size.to_string());
        let native = sizes.each_ref().map(|n| command(bench.path("task"), &[n]));
        let interpreted = sizes.each_ref().map(|n| letc(&["--interpret", "task.let", "--", n]));
        for (engine, commands) in [("native", native), ("interpreted", interpreted)] {
            let runs = bench.race(commands)?;
            expect_sizes(&runs, size)?;
            rows.push(table::growth(&format!("{size} times {task}, {engine}"), &runs));
        }
    }
    table::print("Growth: 10 is linear, and 100 quadratic.", &table::GROWTH, rows);
    Ok(())
}

/// Programs that are long in one respect only.
pub fn long_shapes(bench: &Bench) -> Outcome {
    let mut rows = Vec::new();
    for shape in sources::SHAPES {
        let size = bench.size(shape.size);
        for flag in ["--check", "--interpret"] {
            let runs = tenfold(bench, &[flag], size, |size| shape.program(size))?;
            if flag == "--interpret" {
                expect_sizes(&runs, size)?;
            }
            rows.push(table::growth(&format!("{size} {}, `{flag}`", shape.unit), &runs));
        }
    }
    table::print("Growth of programs that are long in one respect.", &table::GROWTH, rows);
    Ok(())
}

/// Times letc on a program of the given size, and on one of ten times that.
fn tenfold(
    bench: &Bench,
    flags: &[&str],
    size: usize,
    program: impl Fn(usize) -> String,
) -> Outcome<[Run; 2]> {
    bench.write("small.let", &program(size))?;
    bench.write("large.let", &program(10 * size))?;
    bench.race(["small.let", "large.let"].map(|file| letc(&[flags, &[file]].concat())))
}

/// Fails unless the small run prints `size`, and the large one ten times that.
fn expect_sizes([small, large]: &[Run; 2], size: usize) -> Outcome {
    agree("the small size", &[small.output.trim(), &size.to_string()])?;
    agree("the large size", &[large.output.trim(), &(10 * size).to_string()])
}
