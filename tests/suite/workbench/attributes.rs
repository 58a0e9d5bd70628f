//! The attribute grammars under `examples/`, and mistakes in others.

use super::Bench;

#[test]
fn classes() {
    let bench = Bench::new();
    for (name, expected) in [
        ("calculator", [true, true, true, false]),
        ("declarations", [false, true, true, false]),
        ("cipher", [false, false, true, false]),
        ("fractions", [false, false, false, false]),
        ("circular", [false, false, false, true]),
    ] {
        let verdicts = bench.json(i32::from(expected[3]), &format!("attributes check {name}.ag"));
        assert_eq!(
            ["s_attributed", "l_attributed", "one_sweep", "circular"]
                .map(|class| verdicts[class].clone()),
            expected,
            "{name}"
        );
    }
    insta::assert_snapshot!(
        bench.text(0, "attributes check cipher.ag")
            + &bench.text(1, "attributes check circular.ag")
    );
}

#[test]
fn circularity_is_exact() {
    // Merging the graphs of A's two productions would make a cycle that no tree has.
    let (bench, rules) = (
        Bench::new(),
        "S -> A   A.i = A.t\n  A.j = A.s\n  S.s = A.s + A.t\nA -> a   A.s = A.i\n  A.t = 1\nA -> b   A.s = 2\n  A.t = A.j\n",
    );
    bench.0.write("crossed.ag", format!("synthesized s: int on S, A\nsynthesized t: int on A\ninherited i: int on A\ninherited j: int on A\n{rules}"));
    assert_eq!(bench.json(0, "attributes check crossed.ag")["circular"], false);
    bench.says(0, "attributes run crossed.ag a", "s = 2");
    bench.says(0, "attributes run crossed.ag b", "s = 4");
}

#[test]
fn values() {
    let bench = Bench::new();
    bench.says(0, "attributes run cipher.ag vita111", "text = \"bnzd\"");
    bench.says(0, "attributes run calculator.ag 12*(3+4)-5", "value = 79");
    bench.says(0, "attributes run fractions.ag 1101.01", "value = 13.25");
    bench.says(
        0,
        "attributes run declarations.ag floatx,y;",
        r#"table = [("x", "float"), ("y", "float")]"#,
    );
    bench.says(1, "attributes run cipher.ag vita", "Rejected");
    bench.says(2, "attributes run circular.ag b", "circular");
    bench.says(70, "attributes run calculator.ag 1/0", "calculator.ag:8:");
}

#[test]
fn mistakes_are_placed_in_the_file() {
    let bench = Bench::new();
    for (rules, place, cause) in [
        ("S -> a", "2:1", "S.v"),
        ("S -> a  S.v = 1\n  S.v = 2", "3:3", "twice"),
        ("S -> a  S.v = true", "2:15", "bool"),
        ("S -> a  S.v = S.w", "2:15", "`w`"),
        ("S -> a  S.v = twice(1)", "2:15", "twice"),
        ("S -> a  S.v = f()\nfn f() -> int { 1 + }", "3:", "expression"),
    ] {
        bench.0.write("wrong.ag", format!("synthesized v: int on S\n{rules}\n"));
        let text = bench.text(2, "attributes check wrong.ag");
        assert!(
            text.contains(&format!("wrong.ag:{place}")) && text.contains(cause),
            "{rules}\n{text}"
        );
    }
}

#[cfg(feature = "llvm")]
#[test]
fn native_translators() {
    let bench = Bench::new();
    bench.text(0, "attributes build cipher.ag -o cipher");
    let translate = |word: &str| {
        crate::support::run(&mut bench.0.command(bench.0.path("cipher")), word.as_bytes())
    };
    assert_eq!(translate("vita111\n").stdout, "bnzd\n");
    assert_eq!(translate("vita").status, 1);
    bench.says(2, "attributes build calculator.ag -k 2 -o calculator", "LL(");
}
