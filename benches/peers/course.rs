//! Translators, the search for ambiguity, marking and drawing, each beside what a course would otherwise use.

use std::process::Command;

use fastrand::Rng;

use crate::measure::{Bench, Outcome, agree, command, in_benches, letc};
use crate::table;

/// A calculator that letc has built, against one from Flex and Bison with its actions in C.
pub fn translator(bench: &Bench) -> Outcome {
    let source = |extension: &str| in_benches(&format!("peers/calculator/calculator.{extension}"));
    bench.run(&mut letc(&["attributes", "build", &source("ag"), "-o", "ours"]))?;
    bench.run(&mut command("bison", &["-d", &source("y")]))?;
    for (name, tables) in [("theirs", "-Cem"), ("fastest", "-Cf")] {
        bench.run(&mut command("flex", &[tables, "-o", "scanner.c", &source("l")]))?;
        bench
            .run(&mut command("clang-19", &["-O2", "scanner.c", "calculator.tab.c", "-o", name]))?;
    }
    let bytes = bench.size(10_000_000);
    bench.write("long", &sums(bytes))?;
    bench.write("short", &sums(bytes / 10))?;
    let [ours, theirs, fastest] =
        bench.race(["ours", "theirs", "fastest"].map(|name| reading(name, "long")))?;
    agree("the calculators' results", &[&ours.output, &theirs.output, &fastest.output])?;
    table::print(
        &format!("A calculator on {:.1} MB of sums.", bytes as f64 / 1e6),
        &["Flex's tables", "letc", "Flex and Bison", "ratio"],
        vec![
            table::versus("as by default", &ours, &theirs),
            table::versus("full, with -Cf", &ours, &fastest),
        ],
    );
    let runs = bench.race(["short", "long"].map(|input| reading("ours", input)))?;
    let rows = vec![table::growth(&format!("{} bytes of sums", bytes / 10), &runs)];
    table::print("Growth of the calculator's time: 10 is linear.", &table::GROWTH, rows);
    Ok(())
}

fn reading(program: &str, input: &str) -> Command {
    command("sh", &["-c", &format!("exec ./{program} < {input}")])
}

fn sums(bytes: usize) -> String {
    const DEPTH: usize = 4;
    let mut random = Rng::with_seed(0);
    let mut text = String::new();
    while text.len() < bytes {
        text += &(sum(&mut random, DEPTH) + ";\n");
    }
    text
}

fn sum(random: &mut Rng, depth: usize) -> String {
    if depth == 0 || random.usize(..5) == 0 {
        return random.usize(..1000).to_string();
    }
    let operator = [" + ", " - ", "*"][random.usize(..3)];
    let both = sum(random, depth - 1) + operator + &sum(random, depth - 1);
    if random.usize(..3) == 0 { format!("({both})") } else { both }
}

/// The dangling else of C. letc also parses its word, and tries the shorter ones for a while.
pub fn ambiguity(bench: &Bench) -> Outcome {
    let grammar = in_benches("../tests/files/c.y");
    let script = "\"$0\" grammar ambiguity \"$1\" | grep -c '^Ambiguous'";
    let [ours, theirs] = bench.race([
        command("sh", &["-c", script, env!("CARGO_BIN_EXE_letc"), &grammar]),
        command(
            "sh",
            &["-c", "bison -fsyntax-only -Wcex \"$0\" 2>&1 | grep -c '^ *Example:'", &grammar],
        ),
    ])?;
    agree("the number of ambiguities", &[&ours.output, &theirs.output])?;
    let rows = vec![table::versus("C99", &ours, &theirs)];
    table::print("Finding the dangling else.", &["grammar", "letc", "bison -Wcex", "ratio"], rows);
    Ok(())
}

/// A class in which every file is right, which takes longest, against a loop over `compare`.
pub fn marking(bench: &Bench) -> Outcome {
    let mut rows = Vec::new();
    for (tool, reference, submission) in [
        (
            "automaton",
            "re:(b*ab*a)*b*",
            "start: p#\nfinal: p#\np#, a, q\nq, a, p#\np#, b, p#\nq, b, q\n",
        ),
        (
            "grammar",
            "E -> E + E | E * E | ( E ) | n",
            "E -> E + T# | T#\nT# -> T# * F | F\nF -> ( E ) | n\n",
        ),
    ] {
        let files = bench.size(1000);
        bench.write("reference", reference)?;
        for number in 0..files {
            bench.write(&format!("{number}.txt"), &submission.replace('#', &number.to_string()))?;
        }
        let shell =
            |script: &str| command("sh", &["-ec", script, env!("CARGO_BIN_EXE_letc"), tool]);
        let [marked, looped] = bench.race([
            shell("\"$0\" $1 mark reference *.txt"),
            shell("for file in *.txt; do \"$0\" $1 compare reference $file; done"),
        ])?;
        agree(
            "the number of right files",
            &[files, marked.output.matches("│ right").count(), looped.output.lines().count()],
        )?;
        rows.push(table::versus(&format!("{files} files for `{tool}`"), &marked, &looped));
    }
    table::print("Marking.", &["class", "mark", "a loop over compare", "ratio"], rows);
    Ok(())
}

/// Automata in which each state leads to two that are far from it, against Graphviz.
pub fn drawing(bench: &Bench) -> Outcome {
    let mut rows = Vec::new();
    // `dot` takes many minutes for the larger one, which is a job for Graphviz's `sfdp`.
    for (states, peer) in [(bench.size(60), "dot"), (bench.size(250), "sfdp")] {
        let moves = (0..2 * states)
            .map(|target| format!("{}, {}, {}\n", target / 2, target % 2, target % states));
        bench.write("tangle", &format!("start: 0\nfinal: 0\n{}", String::from_iter(moves)))?;
        bench.run(&mut letc(&["automaton", "show", "tangle", "-o", "tangle.dot"]))?;
        let [ours, theirs] = bench.race([
            letc(&["automaton", "show", "tangle", "--format", "svg"]),
            command(peer, &["-Goverlap=true", "-Tsvg", "tangle.dot"]),
        ])?;
        agree(
            "the number of circles",
            &[&ours, &theirs].map(|run| run.output.matches("<ellipse").count()),
        )?;
        rows.push(table::versus(&format!("{states} states, beside {peer}"), &ours, &theirs));
    }
    table::print(
        "Drawing an automaton whose states are well connected.",
        &["automaton", "letc", "Graphviz", "ratio"],
        rows,
    );
    Ok(())
}
