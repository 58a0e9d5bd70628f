//! `--convention textbook`.

use fastrand::Rng;

use super::with_files;
use crate::for_each_seed;
use crate::workbench::count;
use crate::workbench::random_grammars::Rules;

const EXPRESSIONS: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n";

#[test]
fn the_expression_grammar_has_the_dragon_books_table() {
    let bench = with_files(&[("g", EXPRESSIONS)]);
    insta::assert_snapshot!(bench.text(0, "grammar table g --method slr --convention textbook"));
    assert_eq!(count(&bench.json(0, "grammar table g --method slr")["states"]), 13);
    let canonical = bench.json(0, "grammar table g --method lr1 --convention textbook");
    assert_eq!(count(&canonical["states"]), 22);
    assert_eq!(canonical["states"][0]["items"][0], "E' -> • E  {$}");
    bench.says(0, "grammar check g --convention textbook", "12 states");
}

#[test]
fn an_own_end_marker_is_not_doubled() {
    let bench = with_files(&[("g", "Z -> S ⊣\nS -> x | ( S )\n")]);
    let mut shown = bench.text(0, "grammar table g --method lr0 --convention textbook");
    for method in ["earley", "lr0"] {
        let line = format!("grammar parse g --method {method} --convention textbook");
        shown += &bench.text(0, &format!("{line} x⊣ --steps"));
        bench.text(0, &format!("{line} (x)"));
        bench.text(1, &format!("{line} x⊣x"));
        bench.text(1, &format!("{line} x⊣⊣"));
    }
    assert!(!shown.contains(['$', '\'']), "{shown}");
    insta::assert_snapshot!(shown);
}

#[test]
fn an_augmented_grammar_is_not_augmented_again() {
    let bench =
        with_files(&[("g", "S' -> S\nS -> C C\nC -> c C | d\n"), ("twice", "S -> x $ | $\n")]);
    assert_eq!(
        count(&bench.json(0, "grammar table g --method lalr --convention textbook")["states"]),
        7
    );
    for method in ["lalr", "earley"] {
        let shown = bench.text(
            0,
            &format!("grammar parse g cdd --method {method} --convention textbook --steps"),
        );
        assert!(shown.contains("S'\n└─ S\n") && !shown.contains("S''"), "{shown}");
    }
    bench.says(1, "grammar parse twice x --convention textbook", "ordinary terminal");
}

#[test]
fn fuzz_the_conventions_differ_by_one_state_and_nothing_else() {
    for_each_seed(25, |seed| {
        let rules = Rules::random(&mut Rng::with_seed(seed));
        if rules.language().is_empty() {
            return;
        }
        let marked = format!("Z -> S ⊣\n{}", rules.text());
        let bench = with_files(&[
            ("plain", &rules.text()),
            ("marked", &marked),
            ("primed", &format!("S' -> S\n{}", rules.text())),
        ]);
        for method in ["lr0", "lalr", "lr1"] {
            let sizes = |arguments: &str| {
                let run = bench
                    .run(&format!("grammar table {arguments} --method {method} --format json"));
                let table: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
                [count(&table["states"]), count(&table["conflicts"])]
            };
            let [states, conflicts] = sizes("plain");
            assert_eq!(sizes("primed --convention textbook"), [states - 1, conflicts], "{marked}");
            assert_eq!(sizes("plain --convention textbook"), [states - 1, conflicts], "{marked}");
            assert_eq!(sizes("marked --convention textbook"), [states - 1, conflicts], "{marked}");
        }
    });
}
