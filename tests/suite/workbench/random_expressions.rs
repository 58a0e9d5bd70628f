//! Each construction on regular languages against the `regex` crate, on random expressions.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{Bench, all_words, count};
use crate::for_each_seed;
use crate::support::Folder;

const LONGEST: usize = 5;

fn expression(random: &mut Rng, depth: usize) -> String {
    let choice = if depth == 0 { 0 } else { random.usize(..7) };
    let mut part = || expression(random, depth - 1);
    match choice {
        1 | 2 => part() + &part(),
        3 | 4 => format!("({}|{})", part(), part()),
        5 | 6 => format!("({}){}", part(), random.choice(['*', '*', '+', '?']).unwrap()),
        _ => random.choice(["a", "b", "a", "b", "a", "b", "[a-b]", "ε", "∅"]).unwrap().into(),
    }
}

fn expected(expression: &str) -> BTreeSet<String> {
    let pattern = regex::Regex::new(&format!("^(?:{})$", expression.replace('ε', "(?:)"))).unwrap();
    all_words("ab", LONGEST).into_iter().filter(|word| pattern.is_match(word)).collect()
}

/// The short words of the machine that a command prints.
fn language(bench: &Bench, command: &str) -> BTreeSet<String> {
    bench.save(&format!("automaton {command} --alphabet ab"), "result");
    let words = bench.run(&format!("automaton words result --max-length {LONGEST}"));
    assert_eq!(words.status, 0, "{command}: {}", words.stderr);
    words.stdout.lines().map(|line| line.replace([' ', 'ε'], "")).collect()
}

#[test]
fn fuzz_constructions_keep_the_language() {
    for_each_seed(30, |seed| {
        let (text, bench) = (expression(&mut Rng::with_seed(seed), 4), Bench(Folder::new()));
        let expected = expected(&text);
        for form in ["berry-sethi", "small-nfa", "thompson"] {
            assert_eq!(
                language(&bench, &format!("transform re:{text} --to {form}")),
                expected,
                "{form} of {text}"
            );
        }
        std::fs::rename(bench.0.path("result"), bench.0.path("nfa")).unwrap();
        for form in [
            "no-epsilon",
            "dfa",
            "complete",
            "trim",
            "regex",
            "regex --by equations",
            "grammar",
            "jff",
            "minimal",
        ] {
            assert_eq!(
                language(&bench, &format!("transform nfa --to {form}")),
                expected,
                "{form} of {text}"
            );
        }
        if expected.is_empty() {
            return;
        }
        // Brzozowski: determinising the reverse of a deterministic machine gives the minimal one.
        let minimal = count(&bench.json(0, "automaton show result")["states"]);
        for step in ["combine reverse result", "transform result --to dfa"].repeat(2) {
            bench.save(&format!("automaton {step}"), "result");
        }
        assert_eq!(count(&bench.json(0, "automaton show result")["states"]), minimal, "{text}");
    });
}

#[test]
fn fuzz_operations_and_witnesses() {
    for_each_seed(30, |seed| {
        let (mut random, bench) = (Rng::with_seed(seed), Bench(Folder::new()));
        let [x, y] = [(); 2].map(|()| expression(&mut random, 3));
        let (xs, ys) = (expected(&x), expected(&y));
        for (operation, result) in [
            (format!("union re:{x} re:{y}"), &xs | &ys),
            (format!("intersection re:{x} re:{y}"), &xs & &ys),
            (format!("difference re:{x} re:{y}"), &xs - &ys),
            (format!("concat re:{x} re:{y}"), expected(&format!("{x}{y}"))),
            (format!("complement re:{x}"), &expected("[ab]*") - &xs),
            (format!("star re:{x}"), expected(&format!("({x})*"))),
            (format!("power re:{x} 3"), expected(&x.repeat(3))),
            (
                format!("reverse re:{x}"),
                xs.iter().map(|word| word.chars().rev().collect()).collect(),
            ),
        ] {
            assert_eq!(language(&bench, &format!("combine {operation}")), result, "{operation}");
        }
        if let Some(shortest) = (&xs ^ &ys).iter().map(String::len).min() {
            assert_eq!(
                count(&bench.json(1, &format!("automaton compare re:{x} re:{y}"))["witness"]),
                shortest,
                "{x} and {y}"
            );
        }
        // A word that both sides of a union match has two markings, unless it has no letter to mark.
        if let Some(shared) = (&xs & &ys).iter().map(String::len).filter(|&length| length > 0).min()
        {
            assert!(
                count(&bench.json(1, &format!("automaton ambiguity re:{x}|{y}"))["witness"])
                    <= shared,
                "{x}|{y}"
            );
        }
    });
}
