//! `mark` and `--words`.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::Value;

use super::with_files;
use crate::for_each_seed;
use crate::workbench::Bench;
use crate::workbench::random_grammars::{LONGEST, Rules};

const EVEN: &str = "start: e\nfinal: e\ne, a, o\no, a, e\n";

fn column(marked: &Value, key: &str) -> String {
    let cells =
        marked["files"].as_array().unwrap().iter().map(|row| row[key].to_string().replace('"', ""));
    Vec::from_iter(cells).join(", ")
}

#[test]
fn each_file_gets_its_row_whatever_the_others_are() {
    let bench = with_files(&[
        ("good.fa", EVEN),
        ("loose.fa", &format!("{EVEN}e, a, stuck\n")),
        ("=wrong.re", "a*"),
        ("short.fa", "start: e\nfinal: e z\n"),
        ("notes.fa", "hello\n"),
        ("endless.tm", "start: p\nfinal: q\np, ~, p, ~, R\np, b, q, b, R\n"),
        ("huge.re", "(a|b)*a(a|b){30}"),
        ("folder/inside", ""),
    ]);
    let files = "good.fa loose.fa =wrong.re short.fa notes.fa endless.tm huge.re folder missing /dev/zero good.fa";
    let line = format!("automaton mark re:(aa)* {files} --max-steps 100000");
    insta::assert_snapshot!(
        bench.text(1, &format!("{line} --require deterministic"))
            + &bench.text(1, &format!("{line} --format csv"))
    );
    bench.text(0, "automaton mark re:(aa)* good.fa loose.fa -o marks.csv");
    assert!(
        std::fs::read_to_string(bench.0.path("marks.csv")).unwrap().starts_with("file,verdict,")
    );
    bench.text(3, "automaton mark re:(aa)* good.fa endless.tm --max-steps 100000");
    bench.text(2, "automaton mark notes.fa good.fa");
}

#[test]
fn a_name_stays_text_in_each_format() {
    let bench = with_files(&[("<b>|\"x\",\n", EVEN)]);
    let marked = |format| {
        bench.0.letc(&["automaton", "mark", "re:(aa)*", "<b>|\"x\",\n", "--format", format]).stdout
    };
    assert!(!marked("html").contains("<b>") && marked("markdown").contains("\\<b>\\|"));
    assert_eq!(marked("csv").lines().count(), 2);
}

#[test]
fn each_requirement_takes_some_files_and_not_others() {
    let bench = with_files(&[
        ("dead.fa", "start: p\nfinal: q\np, a, q\nq, a, d\nd, a, d\n"),
        ("partial.fa", "start: p\nfinal: q\np, a, q\n"),
        ("two-dead.fa", "start: p\nfinal: q\np, a, q\nq, a, d\nd, a, c\nc, a, d\n"),
        ("empty-move.fa", "start: p\nfinal: q\np, ε, r\nr, a, q\n"),
        ("one.re", "a"),
        ("one.pda", "start: p\nstack: Z\np, a, Z, p, ε\n"),
        ("two.pda", "start: p\nstack: Z\np, a, Z, p, ε\np, a, Z, q, Z\n"),
        ("one.tm", "start: p\nfinal: f\np, a, q, a, R\nq, _, f, _, S\n"),
        ("one.cfg", "S -> a\n"),
        ("unit.cfg", "S -> A | a\nA -> a\n"),
        ("left.cfg", "S -> S U | N a\nN -> ε\nU -> U\n"),
    ]);
    let machines =
        "dead.fa partial.fa two-dead.fa empty-move.fa one.re one.pda two.pda one.tm one.cfg";
    let grammars = "one.cfg unit.cfg left.cfg one.re";
    for (tool, requirement, wanted) in [
        ("automaton", "dfa", "dead.fa partial.fa two-dead.fa"),
        ("automaton", "minimal", "dead.fa partial.fa"),
        ("automaton", "minimal,complete", "dead.fa"),
        ("automaton", "nfa,trim", "partial.fa empty-move.fa"),
        ("automaton", "nfa,no-epsilon,trim", "partial.fa"),
        ("automaton", "regex", "one.re"),
        ("automaton", "pda", "one.pda two.pda"),
        ("automaton", "dpda", "one.pda"),
        ("automaton", "turing,deterministic", "one.tm"),
        ("automaton", "right-linear", "one.cfg"),
        ("grammar", "context-free", "one.cfg unit.cfg left.cfg"),
        ("grammar", "cnf,gnf", "one.cfg"),
        ("grammar", "clean,regular,no-epsilon,no-left-recursion,left-factored", "one.cfg unit.cfg"),
        ("grammar", "no-unit", "one.cfg"),
        ("grammar", "ll1,ell1,lalr,elr1", "one.cfg left.cfg"),
    ] {
        let files = if tool == "grammar" { grammars } else { machines };
        let marked = bench.json(1, &format!("{tool} mark one.cfg {files} --require {requirement}"));
        let verdict =
            |file| if wanted.split(' ').any(|it| it == file) { "right" } else { "wrong form" };
        assert_eq!(
            column(&marked, "verdict"),
            Vec::from_iter(files.split(' ').map(verdict)).join(", "),
            "{requirement}"
        );
    }
    assert_eq!(bench.json(0, "automaton show dead.fa")["minimal"], true);
    assert_eq!(bench.json(0, "automaton show two-dead.fa")["minimal"], false);
}

#[test]
fn a_comparison_goes_beyond_the_shortest_word_and_says_how_far() {
    let long = "x ".repeat(20);
    let [reference, other] = ["a S b", "a S b b"].map(|nested| format!("S -> {long}| {nested}\n"));
    let bench =
        with_files(&[("reference", &reference), ("other", &other), ("guessed", "S → aSb | ab\n")]);
    let marked = bench.json(1, "grammar mark reference reference other guessed");
    assert_eq!(column(&marked, "verdict"), "right, wrong, wrong");
    assert_eq!(column(&marked, "max_length"), "26, null, null");
    assert_eq!(column(&marked, "only_in"), "null, reference, file");
    assert!(marked["files"][2]["warnings"][0].as_str().unwrap().starts_with("line 1: "));
}

#[test]
fn what_only_seems_right_or_wrong_is_told_apart() {
    let listed =
        String::from_iter((0..=6).map(|n| format!("S -> {}{}\n", "a ".repeat(n), "b ".repeat(n))));
    let bench = with_files(&[
        ("pairs", "S -> a S b | ε\n"),
        ("listed", &listed),
        ("joined", "S -> A | ε\nA -> a A b | ab\n"),
        ("sums", "E -> E + n | n\n"),
        ("settled.y", "%left '+'\n%%\ne: e '+' e | 'n';"),
        ("plain.txt", "(aa)*\n"),
    ]);
    bench.says(1, "grammar mark pairs listed", "lacks: a a a a a a a b b b b b b b");
    bench.says(1, "grammar mark pairs joined", "`ab` is one letter");
    bench.says(1, "grammar compare pairs joined", "`ab` is one letter");
    bench.says(1, "grammar mark sums settled.y --require lalr", "wrong form");
    bench.says(0, "automaton mark re:(aa)* plain.txt --require regex", "read as an expression");
}

#[test]
fn fuzz_counterexamples_are_the_shortest_differences() {
    for_each_seed(10, |seed| {
        let mut random = Rng::with_seed(seed);
        let all = Vec::from_iter((0..30).map(|_| Rules::random(&mut random)));
        let bench = with_files(&[]);
        for (number, rules) in all.iter().enumerate() {
            bench.0.write(number.to_string(), rules.text());
        }
        let files = Vec::from_iter((0..all.len()).map(|number| number.to_string())).join(" ");
        let marked = bench.json(1, &format!("grammar mark 0 {files} --max-length {LONGEST}"));
        let reference = all[0].language();
        for (rules, row) in all.iter().zip(marked["files"].as_array().unwrap()) {
            let differences = &reference ^ &rules.language();
            let first =
                BTreeSet::from_iter(differences.iter().map(|word| (word.len(), word.clone())))
                    .pop_first();
            let letters =
                row["witness"].as_array().map(|all| all.iter().map(|it| it.as_str().unwrap()));
            let witness = letters.map(String::from_iter).filter(|word| word.len() <= LONGEST);
            assert_eq!(
                witness,
                first.map(|(_, word)| word),
                "{}against\n{}",
                rules.text(),
                all[0].text()
            );
            if let Some(word) = witness {
                assert_eq!(
                    row["only_in"],
                    if reference.contains(&word) { "reference" } else { "file" }
                );
            }
        }
    });
}

#[test]
fn each_line_of_a_list_gets_a_verdict() {
    let bench = Bench::new();
    bench.0.write("words", "ab\r\n\naab\nz\naabb\n").write("good", "ab\naabb");
    let accepted = |line: &str| {
        let listed = bench.json(1, &format!("{line} --words words"));
        Vec::from_iter(
            listed["words"]
                .as_array()
                .unwrap()
                .iter()
                .map(|row| row["accepted"].as_bool().unwrap()),
        )
    };
    bench
        .0
        .write("g", "S -> a S b | ε\n")
        .write("type1", "S -> ε | T\nT -> a T B | a b\nb B -> b b\n");
    for line in [
        "automaton run re:ε|ab|aabb",
        "grammar parse type1",
        "grammar parse g",
        "grammar parse g --steps",
    ] {
        assert_eq!(accepted(line), [true, true, false, false, true], "{line}");
        bench.text(0, &format!("{line} --words good"));
    }
    for method in ["ll", "lalr", "cyk", "elr", "descent"] {
        assert_eq!(
            accepted(&format!("grammar parse g --method {method}")),
            accepted("grammar parse g")
        );
    }
    bench.0.write("none", "");
    bench.says(0, "grammar parse g --words none", "no words");
    bench.says(2, "grammar parse sums.cfg --method ll --words words", "not LL(1)");
    insta::assert_snapshot!(
        bench.text(1, "grammar parse g --words words")
            + &bench.text(1, "automaton run anbncn.tm --words words --format csv")
            + &bench.text(0, "automaton run parity.fst --words good")
    );
}
