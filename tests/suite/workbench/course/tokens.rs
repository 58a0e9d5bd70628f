//! Tokens, translation schemes and the steps of an evaluation, under `attributes run`.

use fastrand::Rng;
use regex::Regex;

use super::with_files;
use crate::for_each_seed;
use crate::workbench::Bench;

/// A scheme that writes the kind and the text of each terminal.
fn listing(declarations: &str, alternatives: &str) -> Bench {
    with_files(&[("g.ag", &format!("{declarations}\nL -> L T | ε\nT -> {alternatives}\n"))])
}

fn output(bench: &Bench, text: &str) -> Option<String> {
    let run = bench.0.letc(&["attributes", "run", "g.ag", text, "--format", "json"]);
    let result: serde_json::Value = serde_json::from_str(&run.stdout).expect(&run.stderr);
    result["output"].as_str().map(str::to_owned)
}

#[test]
fn the_longest_match_wins_and_then_a_literal() {
    let bench = listing(
        "token id: [a-zé]+\ntoken text: \"[^\"]*\"",
        "if {K} | valid {V} | < {lt} | <= {le} | id {id} | text {text}",
    );
    assert_eq!(output(&bench, "if iffy<=<valid é\"a ↓\"").unwrap(), "K iffy le lt V é \"a ↓\"");
    assert_eq!(output(&bench, "a 1"), None);
}

#[test]
fn skip_takes_the_place_of_white_space() {
    let bench =
        listing("token n: [0-9]+  # a number\nskip: [ \\t]+\nskip: #[^\\n]*", "n {n} | '\\n' {;}");
    assert_eq!(output(&bench, "1\t22 # 3\n4").unwrap(), "1 22 ; 4");
    let rejected = bench.0.letc(&["attributes", "run", "g.ag", "1\n 2 n"]);
    assert!(
        rejected.stdout.contains("line 2, column 4") && rejected.stderr.is_empty(),
        "{rejected:?}"
    );
}

#[test]
fn the_habits_of_flex_work_or_get_a_message() {
    let bench = listing("token id: [a-z]+  // names\nskip: [ \\t\\f\\v]+", "id {id}");
    assert_eq!(output(&bench, "foo\x0cvar").unwrap(), "foo var");
    listing("token id: \"while\"", "id {id}").says(
        0,
        "attributes check g.ag",
        "quotes are read as letters",
    );
    listing("token id: {digit}+", "id {id}").says(2, "attributes check g.ag", "no named parts");
}

#[test]
fn braces_are_outputs_only_where_they_are_meant_so() {
    let written = |rules: &str, text: &str| output(&with_files(&[("g.ag", rules)]), text);
    assert_eq!(
        written("E -> E + T { print('+') }\n  | T\nT -> 1 {'1'} | {} {}}", "1+1").unwrap(),
        "11+"
    );
    assert_eq!(written("B -> { L } {b} | '{' x '}' {q}\nL -> B L | {e}", "{{x}}").unwrap(), "qeb");
    let blocks = with_files(&[
        ("g.ag", "B -> { a }"),
        ("with.ag", "synthesized v: int on S\nS -> {+}  S.v = 1"),
    ]);
    blocks.text(0, "attributes run g.ag {a}");
    blocks.says(0, "attributes check with.ag", "read as a terminal");
}

#[test]
fn the_actions_of_books_are_read_as_meant_or_not_at_all() {
    let scheme = |action: &str| {
        with_files(&[(
            "g.ag",
            &format!("token n: [0-9]+\nE -> n1 + n2 {action} | {{ n }} {{x}}\n"),
        )])
    };
    for (action, wanted) in [
        ("{print(n1.value)}", "1"),
        ("{ print n2.name }", "23"),
        ("{print \"+\"}", "+"),
        ("{printf(\"add\");}", "add"),
        ("{n2 n1 :=}", "23 1 :="),
        ("{ε}", ""),
    ] {
        assert_eq!(output(&scheme(action), "1+23").unwrap(), wanted, "{action}");
    }
    assert_eq!(output(&scheme("{+}"), "{7}").unwrap(), "x");
    for action in [
        "{emit('PUSH ' + n1.lexeme);}",
        "{ $$ = $1 + $3; }",
        "{push(n1)}",
        "{ADD n1, n2}",
        "{print(n1.length)}",
        "{print(id.name)}",
    ] {
        scheme(action).says(2, "attributes check g.ag", "cannot run this");
    }
    for rules in [
        "E -> n { $$ = $1; }",
        "E -> n {n} {E}",
        "synthesized v: int on E\nL -> E { print(E.v) }\nE -> n  E.v = 1",
    ] {
        with_files(&[("g.ag", rules)]).says(0, "attributes check g.ag", "read as a terminal");
    }
}

#[test]
fn mistakes_with_tokens_are_placed() {
    for (lines, status, place, cause) in [
        ("token n: [0-9]*\nS -> n  S.v = 1", 2, "2:10", "at least one character"),
        ("token n: ([0-9]\nS -> n  S.v = 1", 2, "2:10", "never closed"),
        ("token n:\nS -> n  S.v = 1", 2, "2:8", "must follow"),
        ("token n: a\ntoken n: b\nS -> n  S.v = 1", 2, "3:7", "twice"),
        ("token S: a\nS -> x  S.v = 1", 2, "2:7", "cannot be a token"),
        ("token n: a\nS -> n n  S.v = n.lexeme.len()", 2, "3:17", "`n1` and `n2`"),
        ("token n: a\nS -> n  S.v = n.value", 2, "3:15", "`n.lexeme`"),
        ("token n: a\nS -> x  S.v = n.lexeme.len()", 2, "3:15", "has no `n`"),
        ("token n: a\nS -> n 'n'  S.v = 1", 2, "3:8", "both a literal and a token"),
        ("token n: [a-z]+\ntoken k: if\nS -> n k  S.v = 1", 0, "3:10", "never found"),
    ] {
        let said = with_files(&[("g.ag", &format!("synthesized v: int on S\n{lines}\n"))])
            .text(status, "attributes check g.ag");
        assert!(said.contains(&format!("g.ag:{place}")) && said.contains(cause), "{lines}\n{said}");
    }
}

#[test]
fn a_field_or_a_rule_may_be_called_skip() {
    let text =
        "synthesized v: int on S\nS -> a  S.v = P(skip: 2).skip\nstruct P {\nskip: int,\n}\n";
    with_files(&[("g.ag", text)]).says(0, "attributes run g.ag a", "v = 2");
    with_files(&[("g.ag", "S ::= a skip\nskip ::= x\n")]).text(0, "attributes run g.ag ax");
}

#[test]
fn the_steps_show_the_sweep_and_the_order() {
    let bench = Bench::new();
    insta::assert_snapshot!(
        bench.text(0, "attributes run cipher.ag a1 --steps")
            + &bench.text(0, "attributes run postfix.ag 1+2 --steps")
    );
    bench.says(0, "attributes check fractions.ag --steps", "one sweep is not enough");
    bench.says(0, "attributes check postfix.ag --steps", "[0-9] → 7");
    let arrows = bench.json(0, "attributes run fractions.ag 1.1 --steps")["dependencies"]
        .as_array()
        .unwrap()
        .len();
    let picture = bench.text(0, "attributes run fractions.ag 1.1 --format svg");
    assert_eq!((arrows, picture.matches(" Z\"").count()), (9, 9));
}

/// The functions print as they are run, which shows the true order.
#[test]
fn the_order_that_is_shown_is_the_one_that_is_taken() {
    let rules = "synthesized a: int on S, L\nsynthesized b: int on L\n\
        S -> L1 + L2  S.a = seen(L2.a + L1.a)\n\
        L0 -> L1 x  L0.a = seen(L0.b)\n  L0.b = seen(L1.a)\nL -> x  L.a = seen(0)\n  L.b = seen(0)\n\
        var count = 0;\nfn seen(value: int) -> int { count += 1; count }\n";
    for declarations in ["", "token x: x\n"] {
        let bench = with_files(&[("g.ag", &format!("{declarations}{rules}"))]);
        let steps = bench.json(0, "attributes run g.ag xxx+xx --steps")["steps"].clone();
        let rows = steps.as_array().unwrap().last().unwrap()["rows"].as_array().unwrap().clone();
        assert!(rows.len() == 11 && rows.iter().all(|row| row[0] == row[2]), "{rows:?}");
        assert_eq!(rows[10][1] == "S#1.a", !declarations.is_empty());
    }
}

#[test]
fn fuzz_the_scanner_agrees_with_the_regex_crate() {
    for_each_seed(40, |seed| {
        let mut random = Rng::with_seed(seed);
        let mut pattern = || {
            let mut pick = |all: &[&'static str]| *random.choice(all).unwrap();
            let first = pick(&["a", "b", "c", "[ab]", "[^a]"]);
            format!(
                "{first}{}{}{}",
                pick(&["", "+"]),
                pick(&["a", "b", "(ab)", "[^c]", "(b|cc)"]),
                pick(&["", "*", "?"])
            )
        };
        let patterns = ["ab".to_owned(), pattern(), pattern(), pattern()];
        let declarations =
            format!("token p: {}\ntoken q: {}\nskip: {}", patterns[1], patterns[2], patterns[3]);
        let bench = listing(&declarations, "ab {'0'} {ab} | p {1} {p} | q {2} {q}");
        let whole = patterns.map(|text| Regex::new(&format!("^({text})$")).unwrap());
        for _ in 0..3 {
            let text =
                String::from_iter((0..6).map(|_| random.choice(['a', 'b', 'c', 'z']).unwrap()));
            let mut expected = Some(Vec::new());
            let mut rest = &text[..];
            while !rest.is_empty() {
                let matches = (1..=rest.len())
                    .rev()
                    .flat_map(|length| (0..4).map(move |kind| (length, kind)));
                let Some((length, kind)) = matches
                    .into_iter()
                    .find(|&(length, kind)| whole[kind].is_match(&rest[..length]))
                else {
                    expected = None;
                    break;
                };
                expected
                    .as_mut()
                    .unwrap()
                    .extend((kind < 3).then(|| format!("{kind} {}", &rest[..length])));
                rest = &rest[length..];
            }
            assert_eq!(
                output(&bench, &text),
                expected.map(|all| all.join(" ")),
                "{text}\n{declarations}"
            );
        }
    });
}
