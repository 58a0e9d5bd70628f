//! Left factoring of hidden prefixes. That it keeps the language is tested with the other transformations.

use std::collections::BTreeSet;

use fastrand::Rng;
use letc::formal::{Grammar, Sets};

use super::with_files;
use crate::for_each_seed;
use crate::workbench::random_grammars::Rules;

#[test]
fn a_hidden_prefix_is_factored_or_explained() {
    let factored =
        |rules: &str| with_files(&[("g", rules)]).text(0, "grammar transform g --to left-factored");
    assert_eq!(factored("S -> A b | a c\nA -> a\n"), "S  -> a S'\nS' -> b | c\n");
    assert!(factored("E -> E + n | n\n").contains("E is left-recursive"));
    let endless = factored("S -> A | B\nA -> a A b | 0\nB -> a B b b | 1\n");
    assert!(
        endless.starts_with("S -> A | B\n") && endless.contains("again and again"),
        "{endless}"
    );
}

#[test]
fn ll1_gets_as_far_as_factoring_does() {
    let bench = with_files(&[("g", "S -> A | B\nA -> a A | x\nB -> a B | y\n")]);
    assert_eq!(bench.text(0, "grammar transform g --to ll1"), "S -> a S | x | y\n");
}

#[test]
fn fuzz_a_result_without_a_note_has_no_common_start() {
    for_each_seed(150, |seed| {
        let rules = Rules::random(&mut Rng::with_seed(seed));
        let run = with_files(&[("g", &rules.text())]).run("grammar transform g --to left-factored");
        if run.stderr.contains("note") {
            return;
        }
        let result: Grammar = run.stdout.parse().unwrap();
        let sets = Sets::of(&result);
        let mut starts = BTreeSet::new();
        for (_, rule) in result.productions() {
            for terminal in sets.first_of(&rule.body).iter() {
                assert!(starts.insert((rule.head, terminal)), "{}is\n{result}", rules.text());
            }
        }
    });
}
