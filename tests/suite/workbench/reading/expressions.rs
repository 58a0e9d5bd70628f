use fastrand::Rng;

use super::{Given, machine};
use crate::for_each_seed;

fn expression(text: &str) -> Given {
    machine("re", format!("re:{text}"))
}

#[track_caller]
fn assert_same(written: &str, plain: &str) {
    let run = expression(written).run("compare", &[&format!("re:{plain}")]);
    assert_eq!((run.status, &*run.stderr), (0, ""), "{written}: {}", run.stdout);
}

#[test]
fn operators_have_many_spellings() {
    assert_same("(a∪b)·c∘d∗ ∣ Λ ∣ Ø", "(a|b)cd*|ε");
    assert_same("a^*b^+c^3d^{2}e⁺f²", "a*bb*cccddee*ff");
    assert_same("a{2}b{1,3}c{2,}d{,1}", "aa(b|bb|bbb)ccc*d?");
    assert_same("\\left(a \\cup b\\right)^{*} \\cdot (?:c \\mid \\epsilon)", "(a|b)*c?");
    assert_same("{0,1}*{00}{ε,ab}𝑎^\\ast", "[01]*00(ab)?a*");
    assert_same("{0,1}*1{0,1}{a, b}", "[01]*1[01][ab]");
    assert_same("\\d[\\d_]\\w[[:upper:]]\\x41", "[0-9][0-9_][a-zA-Z0-9_][A-Z]A");
    expression("a\\s+b\\n?").is_quiet().accepts(&["a \tb"]).rejects(&["ab"]);
    machine("re", "# No prefix.\n(a|b)*\n# The end.").is_quiet().accepts(&["ab"]);
}

#[test]
fn sigma_is_the_given_alphabet_or_the_letters_at_hand() {
    expression("Σ*a[^a]").remarks("taken to be {a}").accepts(&["cab"]).rejects(&["caa"]);
    assert_eq!(expression("Σ*").run("compare", &["re:(a|b)*"]).status, 0);
    assert_eq!(expression("(a|b)*").run("compare", &["re:Σ*"]).status, 0);
    let given = expression("\\DΣ").run("words", &["--alphabet", "{a, 1}"]);
    assert_eq!((given.stdout.lines().count(), &*given.stderr), (11, ""));
    machine("re", "Σ = {a, b}\nre:[^a]Σ").is_quiet().has_words(2, "b a, b b").rejects(&["cc"]);
}

#[test]
fn a_sign_with_two_meanings_gets_a_remark() {
    for (text, remark) in [
        ("(0+1)*", "--plus-is-union"),
        ("a + b|c", "--plus-is-union"),
        ("a.b", "`Σ` is any letter"),
        ("(eps|a)b", "the empty word is `ε`"),
        ("(e|a)b", "the empty word is `ε`"),
        ("a*b  # one b", "a line of its own"),
        ("a*\nb*", "rest of the expression"),
        ("^ab$", "whole word"),
        ("a U b", "union"),
        ("a∩b", "combine"),
        ("a⊕b", "no such operator"),
        ("\\bab", "the letter b"),
        ("a+?", "lazy"),
        ("0^21", "exponent"),
        ("1{0,1}", "at most once"),
        ("[a-z ]", "space"),
        ("[(0|1)0]*", "round brackets"),
        ("\\{a,b\\}^*", "LaTeX"),
    ] {
        expression(text).remarks(remark);
    }
    for clean in ["a+b+", "a+b|c", "[0-9]+\\.[0-9]", "a#b⊣", "(d|e|f)*", "[a b]"] {
        expression(clean).is_quiet();
    }
}

#[test]
fn what_cannot_be_read_is_refused_by_name() {
    expression("a^nb^n").is_refused("variable");
    expression("a(?=b)").is_refused("look-around");
    expression("a{3,2}").is_refused("greater number first");
    expression("((a{999}){999}){999}").is_refused("more than");
    expression("a\nre:b").is_refused("second");
    expression("a·").is_refused("between two parts");
}

#[test]
fn fuzz_a_printed_expression_reads_back_under_the_same_flags() {
    const LETTERS: &str = "abd2.{}^+*|∪·Σ∅ΛØ²⁺₁⊕,:[\\-é\t∗│";
    for_each_seed(100, |seed| {
        let mut random = Rng::with_seed(seed);
        let mut text = "start: 0\nfinal: 2\n".to_owned();
        let letters = random.choose_multiple(LETTERS.chars(), 3);
        for [from, to] in [[0, 1], [1, 1], [1, 2], [random.usize(..3), random.usize(..3)]] {
            let letter = random.choice(&letters).unwrap();
            text += &format!("{from}, '{}', {to}\n", letter.to_string().replace('\\', "\\\\"));
        }
        let file = machine("fa", &text);
        let flags: &[&str] = if random.bool() { &["--plus-is-union"] } else { &[] };
        assert_eq!(
            file.run("transform", &[&["--to", "regex", "-o", "out.re"], flags].concat()).status,
            0
        );
        let again = file.run("compare", &[&["out.re"], flags].concat());
        assert_eq!((again.status, &*again.stderr), (0, ""), "seed {seed}\n{text}");
    });
}
