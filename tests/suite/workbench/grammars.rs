//! The grammars under `examples/` give the answers that they give on paper.

use serde_json::json;

use super::{Bench, count, set};
use crate::support::project;

fn states(bench: &Bench, status: i32, grammar: &str, method: &str) -> usize {
    count(&bench.json(status, &format!("grammar table {grammar} --method {method}"))["states"])
}

fn is_ll1_after(bench: &Bench, grammar: &str, form: &str) {
    bench.text(1, &format!("grammar table {grammar} --method ll"));
    bench.save(&format!("grammar transform {grammar} --to {form}"), "mended.cfg");
    bench.text(0, "grammar table mended.cfg --method ll");
    bench.text(0, &format!("grammar compare {grammar} mended.cfg"));
}

#[test]
fn useless_symbols() {
    let bench = Bench::new();
    let health = bench.json(0, "grammar check useless.cfg");
    assert_eq!([set(&health["unproductive"]), set(&health["unreachable"])], ["D,F", "E"]);
    assert_eq!(count(&bench.json(0, "grammar transform useless.cfg --to clean")["productions"]), 4);
    assert_eq!(bench.text(0, "grammar words useless.cfg --max-length 9"), "a b c\n");
}

#[test]
fn first_follow_and_guide_sets() {
    let bench = Bench::new();
    let sets = bench.json(0, "grammar sets optional.cfg");
    assert_eq!(set(&sets["first"]["S"]), "a,b,c");
    assert_eq!(
        ["S", "A", "B", "C", "D", "E"].map(|a| set(&sets["follow"][a])),
        ["$", "b,c", "c", "$,d,e", "$,e", "$"]
    );
    bench.text(0, "grammar table optional.cfg --method ll");
    let guides = bench.json(0, "grammar sets two_lookaheads.cfg -k 2");
    assert_eq!(
        [0, 1, 2, 3].map(|p| set(&guides["guide"][p]["set"])),
        ["a a,a c", "$", "a a", "a b,a c"]
    );
    assert_eq!(set(&bench.json(0, "grammar sets all_nullable.cfg")["guide"][0]["set"]), "$,a,b");
    bench.text(0, "grammar parse all_nullable.cfg ab --method ll");
    assert_eq!(set(&bench.json(0, "grammar sets nullable_recursion.cfg")["first"]["B"]), "b,ε");
}

#[test]
fn predictive_parsing() {
    let bench = Bench::new();
    bench.text(0, "grammar parse predictive.cfg baab --method ll");
    bench.says(
        1,
        "grammar parse predictive.cfg aabb --method ll",
        "an empty stack, with input left",
    );
    bench.says(1, "grammar parse predictive.cfg abb --method ll", "an empty cell");
    bench.says(2, "grammar parse anbn.cfg ab --method ll", "conflict in S on a");
    for (grammar, k) in
        [("anbn.cfg", json!(2)), ("switch.ebnf", json!(2)), ("twos_or_odd_threes.cfg", json!(null))]
    {
        assert_eq!(bench.json(0, &format!("grammar check {grammar}"))["least_ll_k"], k);
    }
    bench.says(1, "grammar table switch.ebnf --method ll", "on id");
    bench.text(0, "grammar table two_lookaheads.cfg --method ell");
    is_ll1_after(&bench, "common_prefix.cfg", "left-factored");
    is_ll1_after(&bench, "two_lookaheads.cfg", "left-factored");
    is_ll1_after(&bench, "sums.cfg", "no-left-recursion");
}

#[test]
fn searches() {
    let bench = Bench::new();
    assert_eq!(bench.json(0, "grammar parse backtrack.cfg aacb --method descent")["backtracks"], 1);
    assert_eq!(set(&bench.json(0, "grammar check left_recursive.cfg")["left_recursive"]), "S");
    for method in ["bfs", "dfs", "bottom-up"] {
        bench.text(0, &format!("grammar parse left_recursive.cfg baa --method {method}"));
        bench.text(1, &format!("grammar parse left_recursive.cfg ab --method {method}"));
    }
    bench.says(2, "grammar parse left_recursive.cfg baa --method descent", "S is left-recursive");
    assert_eq!(bench.json(0, "grammar check unrestricted.cfg")["type"], 0);
    bench.text(0, "grammar parse unrestricted.cfg aaabbb --method bfs");
}

#[test]
fn lr_states() {
    let bench = Bench::new();
    for (grammar, status, lalr, lr1) in [
        ("two_lookaheads.cfg", 0, 9, 12),
        ("not_lr.cfg", 1, 8, 11),
        ("matched_else.cfg", 0, 15, 22),
    ] {
        assert_eq!(
            ["lalr", "lr1"].map(|method| states(&bench, status, grammar, method)),
            [lalr, lr1]
        );
    }
    assert_eq!(count(&bench.json(1, "grammar table not_lr.cfg --method lr1")["conflicts"]), 1);
    assert_eq!(
        [states(&bench, 1, "sums.cfg", "lr0"), states(&bench, 0, "sums.cfg", "slr")],
        [10, 10]
    );
    assert_eq!(states(&bench, 0, "twos_or_odd_threes.cfg", "lr1"), 38);
}

#[test]
fn earley_sets_and_tree_counts() {
    let bench = Bench::new();
    assert_eq!(
        bench.json(0, "grammar parse not_lr.cfg aab --steps")["set_sizes"],
        json!([6, 9, 11, 8, 1])
    );
    assert_eq!(
        bench.json(0, "grammar parse ambiguous_sums.cfg (a) --steps")["set_sizes"],
        json!([5, 5, 4, 4, 1])
    );
    for (call, trees) in [
        ("not_lr.cfg aab", "1"),
        ("ambiguous_sums.cfg a+a*a", "2"),
        (&format!("ambiguous_sums.cfg {}", ["a"; 21].join("+")), "6564120420"),
        ("twos_or_threes.cfg aaaaaabbbbbb", "2"),
        ("endless_trees.cfg ''", "infinite"),
    ] {
        assert_eq!(bench.json(0, &format!("grammar parse {call} --all"))["tree_count"], trees);
    }
}

#[test]
fn long_lists_fit_the_default_limits() {
    let bench = Bench::new();
    bench.0.write("word", "a ".repeat(100_000));
    for grammar in ["L -> L a | a", "L -> a L | a", "L -> a L | ε", "L -> I L | ε\nI -> a"] {
        bench.0.write("list.cfg", grammar);
        assert_eq!(bench.json(0, "grammar parse list.cfg --input word --all")["tree_count"], "1");
    }
}

#[test]
fn ambiguity_and_equivalence() {
    let bench = Bench::new();
    bench.text(0, "grammar ambiguity matched_else.cfg");
    assert_eq!(count(&bench.json(1, "grammar ambiguity dangling_else.cfg")["witness"]), 9);
    assert_eq!(bench.json(1, "grammar ambiguity twos_or_threes.cfg")["witness"], json!([]));
    bench.says(3, "grammar ambiguity not_lr.cfg", "--max-length");
    assert_eq!(
        bench.json(0, "grammar compare twos_or_threes.cfg twos_or_odd_threes.cfg --max-length 40")
            ["witness"],
        json!(null)
    );
}

#[test]
fn degenerate_grammars() {
    let bench = Bench::new();
    bench.save("grammar transform balanced.cfg --to cnf", "cnf.cfg");
    bench.text(0, "grammar parse cnf.cfg ''");
    bench.text(0, "grammar compare balanced.cfg cnf.cfg");
    let health = bench.json(0, "grammar check cyclic.cfg");
    assert_eq!([set(&health["cyclic"]), set(&health["unproductive"])], ["E", "E,S"]);
    for grammar in ["empty_language.cfg", "cyclic.cfg"] {
        for command in [
            "check G",
            "sets G",
            "table G --method ll",
            "table G --method lr1",
            "transform G --to gnf",
            "parse G a",
            "parse G a --method cyk",
            "words G",
            "ambiguity G",
            "compare G G",
        ] {
            let run = bench.run(&format!("grammar {}", command.replace('G', grammar)));
            assert!(
                run.status <= 1 && (run.stdout + &run.stderr).contains("language is empty"),
                "{command} on {grammar}"
            );
        }
    }
}

#[test]
fn blow_ups_stop_and_name_their_limit() {
    let bench = Bench::new();
    bench.says(3, "grammar words balanced.cfg --max-length 200 --max-steps 1000000", "--max-steps");
    bench.says(3, "grammar table switch.ebnf --method lr1 --max-states 50", "--max-states");
    bench.0.write("endless.cfg", "S -> A S B | a\nA B -> B A | ε\nB A -> b");
    bench.says(3, "grammar parse endless.cfg aab --method bfs --max-steps 100000", "--max-steps");
}

#[test]
fn the_grammar_of_let_is_ll1_and_a_conflict_in_it_is_named() {
    let (bench, text) =
        (Bench::new(), std::fs::read_to_string(project("src/syntax/let.ebnf")).unwrap());
    bench.0.write("let.ebnf", &text).write("broken.ebnf", text.replacen("'while'", "'for'", 1));
    bench.text(0, "grammar sets let.ebnf");
    bench.says(0, "grammar table let.ebnf --method ll", "is LL(1)");
    bench.says(1, "grammar table broken.ebnf --method ll", "on for");
}
