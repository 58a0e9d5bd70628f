//! The search for ambiguity from the LR conflicts.

use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;
use letc::formal::{Budget, Grammar};
use serde_json::Value;

use super::with_files;
use crate::for_each_seed;
use crate::workbench::random_grammars::Rules;
use crate::workbench::{Bench, count};

#[test]
fn the_dangling_else_of_c_is_found_and_not_called_shortest() {
    let found = Bench::new().json(1, "grammar ambiguity c.y --steps --max-steps 5000000");
    let word =
        Vec::from_iter(found["witness"].as_array().unwrap().iter().map(|it| it.as_str().unwrap()));
    let times = |token| word.iter().filter(|&&it| it == token).count();
    assert_eq!([times("IF"), times("ELSE"), word.len()], [2, 1, 15], "{word:?}");
    assert_eq!((count(&found["trees"]), &found["shortest"]), (2, &Value::Bool(false)));
    assert_ne!(found["trees"][0], found["trees"][1]);
    assert!(found["steps"][1]["text"].as_str().unwrap().contains("statement • ELSE statement"));
}

#[test]
fn a_length_that_is_given_bounds_the_word() {
    let bench = Bench::new();
    bench.says(1, "grammar ambiguity dangling_else.cfg", "A shortest word");
    bench.says(3, "grammar ambiguity dangling_else.cfg --max-length 8", "up to length 8");
}

#[test]
fn a_conflict_that_is_no_ambiguity_does_not_hide_one_that_is() {
    let padding = "p ".repeat(30);
    let bench = with_files(&[(
        "g",
        &format!("S -> P | {padding}E\nP -> a P a | b P b | ε\nE -> E + E | n\n"),
    )]);
    bench.says(
        1,
        "grammar ambiguity g --max-steps 2000000",
        &format!("two trees: {padding}n + n + n"),
    );
}

/// After 20 letters of padding, only the search from the conflicts gets to any word.
#[test]
fn fuzz_the_conflicts_lead_to_each_ambiguity_that_counting_finds() {
    let ambiguous = AtomicUsize::new(0);
    for_each_seed(150, |seed| {
        let rules = Rules::random(&mut Rng::with_seed(seed));
        let has_two_trees = |grammar: &Grammar, text: &str| {
            let trees =
                grammar.count_trees(&grammar.word(text).unwrap(), &Budget::default()).unwrap();
            !matches!(trees.as_deref(), Some("0" | "1"))
        };
        let plain = rules.text().parse().unwrap();
        if !rules.language().iter().any(|word| has_two_trees(&plain, word)) {
            return;
        }
        let padded = format!("Z -> {}S\nP -> p | p P\n{}", "P q ".repeat(10), rules.text());
        let found =
            with_files(&[("g", &padded)]).json(1, "grammar ambiguity g --max-steps 2000000");
        let word = String::from_iter(
            found["witness"].as_array().unwrap().iter().map(|it| it.as_str().unwrap()),
        );
        assert!(has_two_trees(&padded.parse().unwrap(), &word), "{padded}");
        ambiguous.fetch_add(1, Ordering::Relaxed);
    });
    assert!(ambiguous.into_inner() > 10);
}
