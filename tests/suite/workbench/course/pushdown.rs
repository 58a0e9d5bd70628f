//! Pushdown automata as grammars, with the other way of accepting, and beside other languages.

use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;

use super::with_files;
use crate::for_each_seed;

const PAIRS: &str =
    "start: p\nstack: Z\naccept: empty\np, a, Z, p, Z Z\np, b, Z, q, ε\nq, b, Z, q, ε\n";

#[test]
fn each_construction_shows_its_work() {
    let bench = with_files(&[("m", PAIRS)]);
    bench.save("automaton transform m --to final-state", "final");
    insta::assert_snapshot!(
        bench.text(0, "automaton transform m --to grammar --steps")
            + &bench.text(0, "automaton transform m --to final-state --steps")
            + &bench.text(0, "automaton transform final --to empty-stack --steps")
    );
    bench.says(2, "automaton transform re:a --to empty-stack", "needs a pushdown automaton");
}

#[test]
fn it_is_compared_with_any_other_language() {
    let bench =
        with_files(&[("m", PAIRS), ("g.cfg", "S -> a S b | b\n"), ("g.ebnf", "S -> a* b+\n")]);
    for tool in ["automaton", "grammar"] {
        bench.says(0, &format!("{tool} compare m g.cfg --max-length 30"), "up to length 30");
        bench.says(1, &format!("{tool} compare g.ebnf m"), "only g.ebnf has: a b");
        bench.says(1, &format!("{tool} compare m re:b|abb"), "only m has: a a b b b");
    }
    assert_eq!(bench.json(0, "automaton compare m g.cfg")["equivalent"], serde_json::Value::Null);
    bench.says(1, "automaton compare m g.ebnf --steps", "2      │ 0 │ 2");

    let examples = crate::workbench::Bench::new();
    examples.says(1, "automaton compare anbncn.tm anbn.pda", "only anbn.pda has: a b");
    examples.says(2, "automaton compare parity.fst anbn.pda", "transducer");
}

#[test]
fn a_grammar_that_could_be_a_machine_stays_a_grammar() {
    for rules in ["start: S\nS = aSb\nS = ab\n", "S ⟹ aSb | ab"] {
        let bench = with_files(&[("g", rules), ("pairs", "S -> a S b | a b\n")]);
        bench.says(0, "grammar compare g pairs", "up to length 12");
        bench.text(0, "grammar mark pairs g");
    }
}

#[test]
fn a_first_move_from_q_does_not_make_it_a_table() {
    let bench =
        with_files(&[("m", "start: p\nfinal: f\nstack: Z\nq, b, A, p, ε\np, a, Z, f, A\n")]);
    bench.text(0, "automaton run m a");
}

#[test]
fn determinism_is_told_with_its_two_rivals() {
    let bench = with_files(&[("m", PAIRS), ("n", &format!("{PAIRS}p, ε, Z, q, Z\n"))]);
    assert_eq!(bench.json(0, "automaton show m")["deterministic"], true);
    bench.says(0, "automaton show n", "both can apply");
}

fn random_machine(random: &mut Rng) -> String {
    let mut pick = |options: &[&'static str]| *random.choice(options).unwrap();
    let mut text = format!(
        "start: {}\nstack: {}\n{}\n{}",
        pick(&["p", "p", "p q"]),
        pick(&["Z", "Z", "X Z", "ε"]),
        pick(&["accept: empty", "final: q", "final: p r"]),
        pick(&["", "", "end: b\n"]),
    );
    for _ in 0..8 {
        let [from, to] = [(); 2].map(|()| pick(&["p", "q", "r"]));
        let read = pick(&["a", "b", "a", "b", "ε", "a b"]);
        let pop = pick(&["X", "Z", "X", "Z", "ε", "X Z"]);
        let push = pick(&["ε", "ε", "X", "Z", "X X", "X Z"]);
        text += &format!("{from}, {read}, {pop}, {to}, {push}\n");
    }
    text
}

/// `words` runs a machine on each word, and knows nothing of triples.
#[test]
fn fuzz_constructions_keep_the_words() {
    let members = AtomicUsize::new(0);
    for_each_seed(80, |seed| {
        let text = random_machine(&mut Rng::with_seed(seed));
        let bench = with_files(&[("m", &text)]);
        let words = |command: &str| bench.run(&format!("{command} --max-length 5")).stdout;
        let expected = words("automaton words m");
        for (form, tool) in
            [("grammar", "grammar"), ("final-state", "automaton"), ("empty-stack", "automaton")]
        {
            bench.save(&format!("automaton transform m --to {form}"), "result");
            assert_eq!(words(&format!("{tool} words result")), expected, "{form}\n{text}");
        }
        members.fetch_add(expected.lines().count(), Ordering::Relaxed);
    });
    assert!(members.into_inner() > 100);
}
