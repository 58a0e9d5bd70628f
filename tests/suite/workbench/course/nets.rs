//! ELL(1) and ELR(1).

use std::collections::BTreeSet;
use std::sync::Mutex;

use fastrand::Rng;
use letc::formal::{Budget, Grammar, LrMethod, LrTable};
use serde_json::Value;

use super::with_files;
use crate::for_each_seed;
use crate::workbench::{Bench, all_words};

const NESTED: &str = "E -> T*\nT -> '(' E ')' | a\n";
const CONVERGENT: &str = "S -> a b (c | d) | b c | A e\nA -> a S\n";

#[test]
fn the_pilot_and_both_parsers_show_their_work() {
    let bench = with_files(&[("g.ebnf", NESTED)]);
    insta::assert_snapshot!(
        bench.text(0, "grammar table g.ebnf --method elr --steps")
            + &bench.text(0, "grammar parse g.ebnf (a)a --method elr --steps")
            + &bench.text(1, "grammar parse g.ebnf (a)) --method ell --steps")
    );
}

#[test]
fn a_large_pilot_is_listed_without_padding() {
    let listed = Bench::new().text(1, "grammar table c.y --method elr");
    assert!(listed.contains("\nI1\n    1") && listed.len() < 3_000_000, "{}", listed.len());
}

#[test]
fn each_kind_of_conflict_is_named() {
    for (rules, kind, input) in [
        ("S -> i S [e S] | x", "shift/reduce", "i i x • e"),
        ("S -> A | B\nA -> x+\nB -> x", "reduce/reduce", "x • $"),
        (CONVERGENT, "convergence", "a a b c • e"),
        ("S -> S | x", "reduce/reduce", "x • $"),
    ] {
        let bench = with_files(&[("g.ebnf", rules)]);
        assert_eq!(
            bench.json(1, "grammar table g.ebnf --method elr")["conflicts"][0]["kind"],
            kind
        );
        bench.says(1, "grammar table g.ebnf --method elr", &format!("input: {input}"));
        bench.says(2, "grammar parse g.ebnf x --method elr", "not ELR(1)");
        bench.says(2, "grammar parse g.ebnf x --method ell", "not ELL(1)");
    }
}

#[test]
fn a_conflict_is_blamed_on_the_expansion_only_if_that_causes_it() {
    let crossed = "S -> (a A d | b B d | a B e | b A e) f*\nA -> c\nB -> c";
    let bench = with_files(&[
        ("star.ebnf", "s -> 'w'* 'w' '.'"),
        ("ambiguous.ebnf", "S -> i S [e S] | x"),
        ("merged.ebnf", crossed),
        ("action.y", "%%\ns: 'a' {} 'b' | 'a' 'b' 'c';"),
    ]);
    bench.says(1, "grammar table star.ebnf --method lalr", "`--method elr`");
    bench.says(2, "grammar parse star.ebnf w. --method lalr", "`--method elr`");
    bench.text(0, "grammar parse star.ebnf www. --method elr");
    for name in ["ambiguous.ebnf", "merged.ebnf", "action.y"] {
        assert!(!bench.text(1, &format!("grammar table {name} --method lalr")).contains("elr"));
    }
}

fn random_part(random: &mut Rng, depth: usize) -> String {
    let mut inner = || random_part(random, depth - 1);
    match depth {
        0 => random.choice(["a", "b", "c", "a", "b", "c", "S", "A"]).unwrap().to_owned(),
        _ => {
            let [first, second] = [inner(), inner()];
            match random.usize(..8) {
                0 => format!("({first})*"),
                1 => format!("({first})+"),
                2 => format!("[{first}]"),
                3 | 4 => format!("({first} | {second})"),
                _ => format!("{first} {second}"),
            }
        }
    }
}

/// A net is ELR(1) just if its right-linear grammar is LR(1).
fn is_lr1(net: &Value) -> bool {
    let mut text = String::new();
    for state in net.as_array().unwrap() {
        let name = state["name"].as_str().unwrap();
        text += &format!("<{name}> -> <{name}> Dead\n");
        for arc in state["arcs"].as_array().unwrap() {
            let symbol = arc["symbol"].as_str().unwrap();
            let symbol = if "SA".contains(symbol) { format!("<0{symbol}>") } else { symbol.into() };
            text += &format!("<{name}> -> {symbol} <{}>\n", arc["to"].as_str().unwrap());
        }
        if state["final"] == true {
            text += &format!("<{name}> -> ε\n");
        }
    }
    let grammar: Grammar = (text + "Dead -> Dead\n").parse().unwrap();
    LrTable::of(&grammar, LrMethod::Lr1, &Budget::default()).unwrap().is_deterministic()
}

fn compare_with_earley(bench: &Bench, method: &str, word: &str) -> i32 {
    let line =
        format!("grammar parse g.ebnf {} --format json", if word.is_empty() { "''" } else { word });
    let found = bench.run(&format!("{line} --method {method}"));
    if found.status != 2 {
        assert_eq!(found.stdout, bench.run(&line).stdout, "{method} on {word}");
    }
    found.status
}

#[test]
fn fuzz_pilots_agree_with_lr1_and_their_parsers_with_earley() {
    let seen = Mutex::new(BTreeSet::new());
    for_each_seed(120, |seed| {
        let mut random = Rng::with_seed(seed);
        let rules =
            format!("S -> {}\nA -> {}\n", random_part(&mut random, 3), random_part(&mut random, 2));
        let bench = with_files(&[("g.ebnf", &rules)]);
        let run = bench.run("grammar table g.ebnf --method elr --format json");
        let table: Value = serde_json::from_str(&run.stdout).unwrap();
        assert_eq!(run.status == 0, is_lr1(&table["net"]), "{rules}");
        if run.status != 0 {
            return;
        }
        let members =
            bench.run("grammar words g.ebnf --max-length 7").stdout.replace([' ', 'ε'], "");
        let member = members.lines().last().unwrap_or_default().to_owned();
        for word in [member, random.choice(all_words("abc", 3)).unwrap()] {
            for method in ["ell", "elr"] {
                let status = compare_with_earley(&bench, method, &word);
                seen.lock().unwrap().insert((method, status));
            }
        }
    });
    let wanted = [("ell", 0), ("ell", 1), ("ell", 2), ("elr", 0), ("elr", 1)];
    assert_eq!(seen.into_inner().unwrap(), BTreeSet::from(wanted));
}
