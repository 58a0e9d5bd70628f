use fastrand::Rng;

use super::machine;
use crate::for_each_seed;

/// The words that end in `ab`, by a machine that guesses.
const ENDS_IN_AB: &str = "a b, a a b, b a b";

#[test]
fn lines_have_sets_choices_and_functions() {
    for text in [
        "start: p\nfinal: r\np, a, {p,q}\np, b, p\nq, b, r",
        "Q = {p, q, r}\nΣ = {a, b}\nq0 = p\nF = { r }\np, a|b, p;\np, a, q;\nq, b, r;",
        "Initial state: p\nAccepting states: {r}\n(p, {a, b}, p), (p, a, q)\n(q, b, r)",
        "start: p; final: r\np, Σ, p\np a q\nq b r",
        "M = (Q, Σ, δ, q₀, {q_2})\nδ(q0, a) = {q₀, q₁}, δ(q0, b) = q0\nδ(q1, a) = ∅\ndelta(q1, b) -> {q2}.",
        "start: p\naccept: r\np -a,b-> p\np -> q : a\n(q, b) → r",
        "```text\nstart: q0\nfinal: r\nδ(q₀, a) = δ(q_0, b) = q_0\nq0, a, q\nq, b, r\n```",
        "from,letter,to\np,a-b,p\np,a,q\nq,b,r\nstart: p\nfinal: r",
        "start: q_0\nfinal: q_2\n$\\delta(q_0, a) = \\{q_0, q_1\\}$ \\\\ $\\delta(q_0, b) = q_0$\n$\\delta(q_1, b) = q_2$",
    ] {
        machine("fa", text).is_quiet().has_words(3, ENDS_IN_AB);
    }
    machine("fa", "start: p\nfinal: q\np, [0-2], q\np, Λ, q").is_quiet().has_words(1, "ε, 0, 1, 2");
}

#[test]
fn a_saved_subset_is_one_state() {
    let subsets = machine("fa", "start: {A}\nfinal: {A,B}\n{A}, a, {A,B}");
    assert_eq!(subsets.is_quiet().json("show", &[])["states"][1], "{A,B}");
    let classes = machine("fa", "start: C\nfinal: {A,B}\nC, a, {A,B}");
    assert_eq!(classes.is_quiet().json("show", &[])["states"][1], "{A,B}");
}

#[test]
fn a_saved_semicolon_is_a_letter() {
    assert_eq!(
        machine("fa", "start: 0\nfinal:\nalphabet: a ;").json("show", &[])["alphabet"][0],
        ";"
    );
}

#[test]
fn tables_have_many_forms() {
    for text in [
        "       a      b\n-> p   {p,q}  p\n   q   -      r\n*  r   ∅      ∅",
        "δ    a      b\n→p   p, q   p\nq           r\nr*",
        "| State | a | b |\n|---|:-:|---|\n| →p | {p, q} | p |\n| q | | r |\n| \\*r | | |",
        "   | q | a   | b\n---+---+-----+--\n-> | p | p q | p\n   | q | -   | r\n * | r | -   | -",
        "start: p\nfinal: r\nstate,a,b\np,\"p,q\",p\nq,,r\nr,,",
        "\ta\tb\tfinal\n>p\tp,q\tp\tno\nq\t\tr\tno\nr\t\t\tyes",
        "Present state   Input a   Input b\n->p  {p,q}  p\nq  -  r\n*r  -  -",
        "  a  b\n->[p]  [p,q]  [p]\n[p,q]  [q,p]  [p,r]\n*[p,r]  [p,q]  [p]",
        "     a,b  a  b\n->p  p    q  -\nq    -    -  r\n*r",
        "sep=,\n\"state\",\"a\",\"b\",\n\"->p\",\"p,q\",\"p\",\n,,,\nq,,r,\n*r,,,",
        "State;a;b\n->p;p,q;p\nq;;r\n*r;;",
    ] {
        machine("txt", text).is_quiet().has_words(3, ENDS_IN_AB);
    }
    machine("txt", "   a\np  q\n*q  z").remarks("first row").remarks("`z` has no row");
    machine("txt", "state, a, output\n->p, p, 1").is_refused("Moore");
}

#[test]
fn a_mealy_machine_needs_no_final_states() {
    for moves in [
        "p, a, q / 0\nq, a, p / 1",
        "p, a/0, q\nq, a/1|b/1, p",
        "δ(p,a) = (q, 0)\nδ(q,a) = p/1",
        "   a\np  q/0\nq  p/1",
    ] {
        let run = machine("fst", format!("start: p\n{moves}")).try_word("aaa");
        assert!(
            run.stdout.ends_with("output: 010\n") && run.stderr.is_empty(),
            "{moves}: {}",
            run.stderr
        );
    }
    machine("fst", "start: p\nfinal:\np, a, p / 0").rejects(&["a"]);
}

#[test]
fn stack_symbols_need_no_spaces_or_quotes() {
    for (bottom, moves) in [
        (
            "#",
            "p, a, #, p, X #  # the first\np, a, X, p, XX\np, b, X, q, ε\nq, b, X, q, ε\nq, ε, #, f, #",
        ),
        ("Z", "p, a, ε, p, X X\np, b, XX, q, ε\nq, b, XX, q, ε\nq, ε, Z, f, Z"),
        (
            "Z0",
            "δ(p,a,Z0) = {(p,XZ0)}\nδ(p,a,X) = (p, XX)\nδ(p,b,X) = {(q,ε)}\nδ(q,b,X) = {(q, λ)}\nδ(q,ε,Z0) = {(f,Z0), (q,Z0)}",
        ),
    ] {
        let text = format!("start: p\nfinal: f\nstack: {bottom}\n{moves}");
        machine("pda", text).is_quiet().has_words(4, "a b, a a b b");
    }
}

#[test]
fn a_label_with_two_meanings_gets_a_remark() {
    for (moves, remark) in [
        ("p, e, q", "write `ε`"),
        ("p, on/off, q", "one letter"),
        ("p, a+b, q", "`a|b`"),
        ("p, [^a], q", "one letter"),
        ("p, a/b, q\nq, a, q", "an output"),
        ("p, q, a\nq, q, b", "`q` is a state"),
        ("stack: X\np, a, X, p, XX\np, a, XX, q, ε", "one stack symbol"),
    ] {
        machine("fa", format!("start: p\nfinal: q\n{moves}")).remarks(remark);
    }
}

#[test]
fn dot_is_read_as_people_draw_it() {
    let drawn = "// Ends in ab.\ndigraph g { rankdir=LR; node [shape=doublecircle]; r; node [shape=circle]\n\
        \"\" [shape=none] \"\" -> p; p -> p [label=\"a, b\"] p -> q [label=a]; q -> r [label=b] }";
    machine("dot", drawn).is_quiet().has_words(3, ENDS_IN_AB);
    machine("dot", "digraph { s [shape=point]; s -> p; p -> q }").is_refused("no label");
}

#[test]
fn fuzz_what_letc_prints_of_a_machine_reads_back() {
    const NAMES: [&str; 24] = [
        "a", "b", "id", "a|b", "0-9", "Σ", "Λ", "#", ",", ";", "|", "/", "a/b", "{", "}", "{p,q}",
        "->", "(", ")", "\"", "\\", "&", "*", "e",
    ];
    for_each_seed(100, |seed| {
        let mut random = Rng::with_seed(seed);
        let [has_stack, has_output] = [(); 2].map(|_| random.usize(..3) == 0);
        let mut name = || format!("'{}'", random.choice(NAMES).unwrap().replace('\\', "\\\\"));
        let mut text = format!("start: p\nfinal: '{{p,q}}'\nalphabet: {}\n", name());
        if has_stack {
            text += &format!("stack: {}\nend: {}\n", name(), name());
        }
        for [from, to] in [["p", "q"], ["p", "q"], ["q", "'{p,q}'"], ["q", "p"]] {
            text += &match has_stack {
                true => format!("{from}, {}, {}, {to}, {} {}", name(), name(), name(), name()),
                false => format!("{from}, {}, {to}", name()),
            };
            text += &if has_output { format!(" / {}\n", name()) } else { "\n".to_owned() };
        }
        let meaning = |file: &super::Given| {
            let mut data = file.json("show", &[]);
            for key in ["states", "transitions"] {
                data[key].as_array_mut().unwrap().sort_by_key(|each| each.to_string());
            }
            data
        };
        let original = machine("fa", &text);
        for format in ["text", "markdown", "dot", "json"] {
            let printed = original.run("show", &["--format", format]).stdout;
            assert_eq!(
                meaning(&machine("txt", &printed)),
                meaning(&original),
                "seed {seed}\n{printed}"
            );
        }
    });
}

#[test]
fn a_label_is_read_as_on_a_drawing() {
    for label in ["0∪1∪2∪3", "0|1|...|3", "{0, …, 3}"] {
        machine("fa", format!("start: p\nfinal: q\np, {label}, q"))
            .is_quiet()
            .has_words(1, "0, 1, 2, 3");
    }
    machine("fa", "start: p\nfinal: q\np, a-zA-Z, q\nq, \\d, q").is_quiet().accepts(&["K9"]);
    assert!(
        machine("fst", "start: p\np, 0|1/x, p").try_word("01").stdout.ends_with("output: xx\n")
    );
    let pushdown = "start: p\nfinal: q\nstack: Z\np -a,Z/AZ-> p\np -b,A/ε-> q";
    machine("pda", pushdown).is_quiet().has_words(3, "a b");
    machine("pda", "start: q\nstack: S\nq, ε, S, q, Λ Λ\nq, Λ, Λ, q, ε").has_words(2, "Λ Λ");
    machine("fa", "start: p\nfinal: q\np, <|>, q\np, +|-, q").is_quiet().has_words(1, "<|>, +, -");
    machine("fa", "start: p\nδ((p,q), a) = (p,r)").is_refused("a pair of states");
}
