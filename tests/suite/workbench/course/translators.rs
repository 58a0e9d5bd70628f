//! The programs that `attributes build` makes.

use std::collections::BTreeSet;
use std::sync::Mutex;

use fastrand::Rng;

use super::with_files;
use crate::for_each_seed;
use crate::support::{self, Run};
use crate::workbench::random_grammars::Rules;
use crate::workbench::{Bench, all_words};

fn translate(bench: &Bench, text: &str) -> Run {
    support::run(&mut bench.0.command(bench.0.path("translator")), text.as_bytes())
}

fn built(text: &str) -> Bench {
    let bench = with_files(&[("g.ag", text)]);
    bench.text(0, "attributes build g.ag -o translator");
    bench
}

#[test]
fn the_examples_build() {
    let bench = Bench::new();
    for (name, text, wanted) in [
        ("calculator", "12*(3+4)-5", "79\n"),
        ("fractions", "1101.01", "13.25\n"),
        ("postfix", "12 + 3*(4-5)", "12 3 4 5 - * +\n"),
    ] {
        bench.text(0, &format!("attributes build {name}.ag -o translator"));
        assert_eq!(translate(&bench, text).stdout, wanted);
    }
}

#[test]
fn tiny_becomes_let() {
    let bench = Bench::new();
    bench.text(0, "attributes build tiny.ag -o translator");
    let source = std::fs::read_to_string(bench.0.path("primes.tiny")).unwrap();
    bench.0.write("primes.let", translate(&bench, &source).stdout);
    let run = support::run(&mut bench.0.prepare("primes.let", "interpret").unwrap(), b"6\n");
    assert_eq!(run.stdout, "prime 1: 2\nprime 2: 3\nprime 3: 5\n");
    let mistaken = translate(&bench, &source.replace("n := 2", "n = 2"));
    assert_eq!(
        (mistaken.status, &*mistaken.stderr),
        (1, "rejected at line 5, column 7: expected `:=`, found `=`\n")
    );
}

#[test]
fn a_syntax_error_is_placed_by_each_parser() {
    let bench = Bench::new();
    for options in ["", " -k 2"] {
        bench.text(0, &format!("attributes build cipher.ag -o translator{options}"));
        for (text, place, found) in [
            ("vi\n ta\n\n", "line 2, column 4", "the end"),
            ("é", "line 1, column 1", "`é`"),
            ("a1\na", "line 2, column 1", "`a`"),
        ] {
            let said = translate(&bench, text).stderr;
            assert!(
                said.contains(place) && said.ends_with(&format!("found {found}\n")),
                "{options}: {said}"
            );
        }
    }
    // LALR(1) has reduced `n` to E before it sees that `)` cannot come, and would have forgotten `*`.
    let sums = built("token n: [0-9]\nE -> E + T {+} | T\nT -> T * F | F\nF -> n | ( E )");
    assert!(translate(&sums, "1)").stderr.contains("expected `+`, `*` or the end, found `)`"));
}

#[test]
fn a_grammar_that_is_only_ll_or_only_lr1_builds() {
    let only_ll = "token n: [0-9]+\nS -> A x n {n} | B x y {y}\nA -> {a}\nB -> {b}";
    assert_eq!(translate(&built(only_ll), "x 12").stdout, "a 12\n");
    let only_lr1 = "S -> S s | a A d | b B d | a B e | b A e\nA -> c {1}\nB -> c {2}";
    assert_eq!(translate(&built(only_lr1), "aces").stdout, "2\n");
    with_files(&[("g.ag", "E -> E + E {+} | n")]).says(
        2,
        "attributes build g.ag -o t",
        "shift/reduce conflict",
    );
}

#[test]
fn without_tokens_another_split_is_tried() {
    let bench = built(
        "synthesized v: str on S, T\nS -> a T  S.v = T.v\nS -> ab c  S.v = \"long\"\nT -> b d  T.v = T.lexeme",
    );
    assert_eq!(
        [translate(&bench, "abd").stdout, translate(&bench, "abc").stdout],
        ["bd\n", "long\n"]
    );
}

/// Evaluating while parsing would fail in the first, and number the second from the left.
#[test]
fn without_tokens_attributes_are_evaluated_on_demand() {
    let unused = "synthesized v: int on S, A\nS -> A  S.v = 1\nA -> a  A.v = [0][1]";
    let counted = "synthesized v: int on S, A\nS -> A1 A2  S.v = 10 * A2.v + A1.v\nA -> a  A.v = next()\n\
        var count = 0;\nfn next() -> int { count += 1; count }";
    assert_eq!(translate(&built(unused), "a").stdout, "1\n");
    assert_eq!(translate(&built(counted), "aa").stdout, "12\n");
    assert_eq!(translate(&built(&format!("token a: a\n{counted}")), "aa").stdout, "21\n");
}

#[test]
fn each_line_before_an_error_is_evaluated() {
    let rules = "token n: [0-9]+\nskip: \\ \nsynthesized v: int on L\n\
        L0 -> L1 n '\\n'  L0.v = { println(n.lexeme); L1.v }\nL -> ε  L.v = 0";
    let run = translate(&built(rules), "1\n2\n+\n");
    assert_eq!((run.status, &*run.stdout), (1, "1\n2\n"));
}

#[test]
fn a_function_may_hide_one_of_the_prelude() {
    let rules = "synthesized v: int on S\nS -> x  S.v = int(same(min(1)))\n\
        fn int(a: int) -> int { a + 1 }\nfn same(a: int) -> int { a }\nfn min(a: int) -> int { a }";
    assert_eq!(translate(&built(rules), "x").stdout, "2\n");
}

#[test]
fn a_long_list_is_no_trouble() {
    let rules = "synthesized n: int on S, L\ninherited step: int on L\nS -> L  L.step = 2\n  S.n = L.n\n\
        L0 -> L1 x  L1.step = L0.step\n  L0.n = L1.n + L0.step\nL -> ε  L.n = 0";
    assert_eq!(translate(&built(rules), &"x ".repeat(500_000)).stdout, "1000000\n");
}

/// Each production writes its number, its lexeme and all that its children have. With `depth`, a tree is
/// needed.
fn attributed(rules: &Rules, has_tokens: bool, has_depth: bool) -> String {
    let heads = BTreeSet::from_iter(rules.0.iter().map(|(head, _)| head.to_string()));
    let heads = Vec::from_iter(heads).join(", ");
    let mut text = format!("synthesized v: str on Z, {heads}\nZ -> S  Z.v = S.v\n");
    if has_depth {
        text += &format!("  S.depth = 0\ninherited depth: int on {heads}\n");
    }
    for (number, (head, body)) in rules.0.iter().enumerate() {
        let named = Vec::from_iter((1..).zip(body.chars()).map(|(at, it)| {
            if it.is_uppercase() || (has_tokens && it == 'a') {
                format!("{it}{at}")
            } else {
                it.into()
            }
        }));
        text += &format!("{head}0 -> {}\n", named.join(" "));
        let mut value = format!("{number}:${{{head}0.lexeme}}");
        for name in named.iter().filter(|name| name.len() > 1) {
            value += &if name.starts_with('a') {
                format!(" ${{{name}.lexeme}}")
            } else {
                format!(" ${{{name}.lexeme}}${{{name}.v}}")
            };
            if has_depth && !name.starts_with('a') {
                text += &format!("  {name}.depth = {head}0.depth + 1\n");
                value += &format!("@${{{head}0.depth}}");
            }
        }
        text += &format!("  {head}0.v = \"({value})\"\n");
    }
    if has_tokens { text + "token a: a|é+\n" } else { text }
}

#[test]
fn fuzz_translators_agree_with_run() {
    let kinds = Mutex::new(BTreeSet::new());
    for_each_seed(8, |seed| {
        let mut random = Rng::with_seed(seed);
        let [has_tokens, has_depth] = [seed % 2 == 0, seed % 4 < 2];
        let is_suitable = |rules: &Rules| {
            rules.language().len() > 3
                && with_files(&[("g", &rules.text())]).run("grammar table g --method lalr").status
                    == 0
        };
        let rules =
            std::iter::repeat_with(|| Rules::random(&mut random)).find(is_suitable).unwrap();
        let text = attributed(&rules, has_tokens, has_depth);
        let bench = built(&text);
        let language = rules.language();
        for word in all_words("ab", 4) {
            assert_eq!(
                translate(&bench, &word).status,
                i32::from(!language.contains(&word)),
                "{word}\n{text}"
            );
        }
        for word in language.iter().rev().take(2) {
            let word = word.replace('a', if has_tokens { " éé " } else { " a" });
            let run = bench.0.letc(&["attributes", "run", "g.ag", &word]);
            let value = translate(&bench, &word).stdout;
            assert!(
                run.stdout.ends_with(&format!("v = \"{}\"\n", value.trim_end())),
                "{word}: {value}\n{run:?}\n{text}"
            );
        }
        kinds.lock().unwrap().insert([has_tokens, has_depth]);
    });
    assert_eq!(kinds.into_inner().unwrap().len(), 4);
}
