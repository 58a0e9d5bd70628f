//! The machines under `examples/`, and JFLAP's files.

use serde_json::json;

use super::{Bench, count, set};

#[test]
fn an_ambiguous_expression() {
    let bench = Bench::new();
    assert_eq!(
        bench.json(1, "automaton ambiguity ambiguous.re")["witness"],
        json!(["a", "a", "a", "c"])
    );
    for marking in ["a₁a₂a₅c₆", "a₁a₅a₅c₆"] {
        assert!(
            bench.text(1, "automaton ambiguity ambiguous.re").replace(' ', "").contains(marking)
        );
    }
    insta::assert_snapshot!(
        bench.text(0, "automaton transform ambiguous.re --to berry-sethi --steps")
    );
    for (form, states) in [("berry-sethi", 6), ("minimal", 6), ("small-nfa", 5)] {
        assert_eq!(
            count(
                &bench.json(0, &format!("automaton transform ambiguous.re --to {form}"))["states"]
            ),
            states
        );
    }
    assert_eq!(
        count(&bench.json(0, "automaton transform ambiguous.re --to berry-sethi")["final"]),
        3
    );
}

#[test]
fn from_an_automaton_to_expressions() {
    let bench = Bench::new();
    assert_eq!(bench.json(0, "automaton show four_states.fa")["minimal"], true);
    let eliminated = bench.text(0, "automaton transform four_states.fa --to regex --order D,B,C,A");
    for expression in [
        "re:(ab)*(c|acc)(c|bc)*",
        "re:(ab)*(ε|ac)c+(bc+)*",
        eliminated.trim(),
        &format!("re:{}", eliminated.trim()),
    ] {
        bench.text(0, &format!("automaton compare four_states.fa {expression}"));
    }
    assert_eq!(
        bench.json(1, "automaton compare four_states.fa re:(ab)*c")["witness"],
        json!(["c", "c"])
    );
}

#[test]
fn subsets_and_closures() {
    let bench = Bench::new();
    assert_eq!(
        bench.json(0, "automaton transform nondeterministic.fa --to dfa")["states"],
        json!(["{A}", "{A,B}", "{C}", "{B,C}"])
    );
    assert_eq!(
        count(&bench.json(0, "automaton transform nondeterministic.fa --to complete")["states"]),
        5
    );
    bench.save("automaton transform abc.re --to thompson", "thompson.fa");
    bench.text(0, "automaton run thompson.fa ccccc");
    bench.text(0, "automaton compare re:a|b* re:a|b* --plus-is-union");
    bench.text(1, "automaton run re:a+b ab --plus-is-union");
}

#[test]
fn the_nth_letter_from_the_end() {
    let (bench, nth) = (Bench::new(), |n: usize| {
        format!("automaton transform re:(a|b)*a{} --to minimal", "(a|b)".repeat(n - 1))
    });
    assert_eq!(count(&bench.json(0, &nth(16))["states"]), 65_536);
    bench.says(3, &nth(40), "--max-states");
}

#[test]
fn pushdown_automata_and_transducers() {
    let bench = Bench::new();
    assert_eq!(bench.json(0, "automaton run anbn.pda aabb")["moves"], 7);
    for machine in ["parity.fst", "parity.pda"] {
        for (word, output) in [("aba", "aa"), ("bba", "bb"), ("a", "ε"), ("b", "ε")] {
            bench.says(
                0,
                &format!("automaton run {machine} {word}"),
                &format!("output: {output}\n"),
            );
        }
    }
    assert_eq!(
        ["fst", "pda"]
            .map(|kind| bench.json(0, &format!("automaton show parity.{kind}"))["deterministic"]
                .clone()),
        [false, true]
    );
    bench.0.write("loop.pda", "start: p\nfinal: f\nstack: Z\np, ε, ε, p, A\np, ε, ε, q, ε\nq, a, A, q, ε\nq, b, Z, f, ε\n");
    bench.text(0, "automaton run loop.pda aaab");
    bench.text(1, "automaton run loop.pda aaba");
}

#[test]
fn jflap_files_open_as_saved() {
    let bench = Bench::new();
    for (file, same) in [
        ("version7", "re:(ab)*[0-2]"),
        ("version4", "re:a*b"),
        ("lambda", "re:a?"),
        ("comma", "re:a,b"),
        ("expression", "re:(a|b)*c?"),
    ] {
        bench.text(0, &format!("automaton compare jflap/{file}.jff {same}"));
    }
    bench.says(0, "automaton show jflap/comma.jff", "if a choice is meant");
    bench.says(0, "automaton show jflap/lambda.jff", "warning");
    assert_eq!(
        bench.text(0, "automaton words jflap/pushdown.jff --max-length 4"),
        "ε\na b\na a b b\n"
    );
    assert_eq!(
        bench.text(0, "grammar words jflap/grammar.jff --max-length 4"),
        "ε\na b\na a b b\n"
    );
    bench.says(0, "automaton run jflap/mealy.jff 011", "output: 100");
    bench.says(0, "automaton run jflap/moore.jff aa", "output: 010");
    bench.says(0, "automaton run jflap/version8.jff idid", "Accepted");
}

#[test]
fn jflap_files_are_written_with_states_apart_and_read_back() {
    let bench = Bench::new();
    let places = regex::Regex::new(r"<x>.*?</x>\s*<y>.*?</y>").unwrap();
    for machine in
        ["four_states.fa", "anbn.pda", "jflap/pushdown.jff", "jflap/mealy.jff", "re:[<&\"]*a"]
    {
        bench.save(&format!("automaton transform {machine} --to jff"), "saved.jff");
        let words =
            |name: &str| bench.run(&format!("automaton words {name} --max-length 4")).stdout;
        assert_eq!(words("saved.jff"), words(machine));
        let text = std::fs::read_to_string(bench.0.path("saved.jff")).unwrap();

        let places: std::collections::BTreeSet<_> =
            places.find_iter(&text).map(|found| found.as_str()).collect();
        assert_eq!(places.len(), text.matches("<state ").count());
    }
    assert_eq!(set(&bench.json(0, "automaton show saved.jff")["alphabet"]), "\",&,<,a");
}
