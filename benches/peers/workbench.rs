//! The workbench against Bison, Lark and automata-lib, and its parsers on growing words.

use std::collections::HashSet;
use std::process::Command;

use crate::measure::{
    Bench, Outcome, Run, agree, automata_python, command, in_benches, lark_python, letc,
};
use crate::{grammars, table};

/// The LALR(1) table of a large grammar: only built, and also written out state by state.
pub fn lalr(bench: &Bench) -> Outcome {
    let (grammar, productions) = grammars::like_sql(bench.size(3000));
    bench.write("large.y", &grammar)?;
    let [built, bison_built, listed, bison_listed] = bench.race([
        // Parsing the empty word builds the table, and prints next to nothing.
        letc(&["grammar", "parse", "large.y", "", "--method", "lalr"]),
        command("bison", &["-Werror", "-fsyntax-only", "large.y"]),
        letc(&["grammar", "table", "large.y", "--method", "lalr"]),
        command("bison", &["-Werror", "--report=state", "large.y"]),
    ])?;
    let report = std::fs::read_to_string(bench.path("large.output"))?;
    let count = |text: &str, heading| text.lines().filter(|line| line.starts_with(heading)).count();
    let states = [count(&listed.output, "state "), count(&report, "State ")];
    agree("the number of LALR(1) states", &states)?;
    table::print(
        &format!("LALR(1) for {productions} productions, which have {} states.", states[0]),
        &["task", "letc", "Bison", "ratio"],
        vec![
            table::versus("build the table", &built, &bison_built),
            table::versus("build it and list the states", &listed, &bison_listed),
        ],
    );
    Ok(())
}

/// Earley's algorithm on a long expression, against Lark's.
pub fn earley(bench: &Bench) -> Outcome {
    let word = grammars::expression(bench.size(20_000) + 1);
    bench.write("expressions.grammar", grammars::EXPRESSIONS)?;
    bench.write("expressions.lark", grammars::EXPRESSIONS_FOR_LARK)?;
    bench.write("word", &word)?;
    let [ours, theirs] = bench.race([
        parse("expressions.grammar", "word", "earley"),
        lark_python(&[&in_benches("peers/lark_earley.py"), "expressions.lark", "word"]),
    ])?;
    agree("the size of the tree", &[tree_size(&ours), theirs.output.trim().parse()?])?;
    let label = format!("an expression of {} tokens", word.split(' ').count());
    let rows = vec![table::versus(&label, &ours, &theirs)];
    table::print("Earley's algorithm.", &["input", "letc", "Lark", "ratio"], rows);
    Ok(())
}

/// Earley's algorithm on lists. In its plain form it is quadratic on the right-recursive one.
pub fn earley_growth(bench: &Bench) -> Outcome {
    let tokens = bench.size(10_000);
    bench.write("short", &"x ".repeat(tokens))?;
    bench.write("long", &"x ".repeat(10 * tokens))?;
    let mut rows = Vec::new();
    for (side, grammar) in [("left", "list -> list x | x"), ("right", "list -> x list | x")] {
        bench.write("list.grammar", grammar)?;
        let runs =
            bench.race(["short", "long"].map(|word| parse("list.grammar", word, "earley")))?;
        agree("the trees of lists", &[runs.each_ref().map(tree_size), [2 * tokens, 20 * tokens]])?;
        rows.push(table::growth(&format!("a {side}-recursive list of {tokens} tokens"), &runs));
    }
    table::print("Growth of Earley's algorithm: 10 is linear.", &table::GROWTH, rows);
    Ok(())
}

/// Two ways to fill the same table, as the word doubles.
pub fn cyk_and_valiant(bench: &Bench) -> Outcome {
    bench.write("expressions.grammar", grammars::EXPRESSIONS)?;
    let mut rows = Vec::new();
    for tokens in [128, 256, 512, 1024] {
        let word = grammars::expression(bench.size(tokens));
        bench.write("word", &word)?;
        let [valiant, cyk] = bench
            .race(["valiant", "cyk"].map(|method| parse("expressions.grammar", "word", method)))?;
        agree("the trees from CYK and Valiant", &[&valiant.output, &cyk.output])?;
        rows.push(table::versus(&word.split(' ').count().to_string(), &valiant, &cyk));
    }
    let header = ["tokens", "Valiant", "CYK", "Valiant / CYK"];
    table::print("Valiant's algorithm beside CYK, both in letc.", &header, rows);
    Ok(())
}

/// The subset construction at its worst, and then minimisation, against automata-lib.
pub fn minimal_automaton(bench: &Bench) -> Outcome {
    let n = if bench.is_quick { 8 } else { 16 };
    bench.write("nth.automaton", &grammars::nth_from_the_end(n))?;
    let [ours, theirs] = bench.race([
        letc(&["automaton", "transform", "nth.automaton", "--to", "minimal"]),
        automata_python(&[&in_benches("peers/automata_minimal.py"), &n.to_string()]),
    ])?;
    let sources: HashSet<_> =
        ours.output.lines().filter_map(|arc| Some(arc.split_once(',')?.0)).collect();
    agree("the number of states", &[1 << n, sources.len(), theirs.output.trim().parse()?])?;
    let label = format!("the {n}th letter from the end is a: {} states", sources.len());
    table::print(
        "Determinising and minimising.",
        &["language", "letc", "automata-lib", "ratio"],
        vec![table::versus(&label, &ours, &theirs)],
    );
    Ok(())
}

/// Parses the word in a file, with no limit on the work.
fn parse(grammar: &str, word: &str, method: &str) -> Command {
    let mut command = letc(&["grammar", "parse", grammar, "--input", word, "--method", method]);
    command.args(["--max-steps", "1000000000000"]);
    command
}

/// The number of nodes in a printed tree. Each has a line, after the verdict and an empty line.
fn tree_size(run: &Run) -> usize {
    run.output.lines().skip(2).count()
}
