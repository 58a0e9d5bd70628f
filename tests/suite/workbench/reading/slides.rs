use fastrand::Rng;

use super::grammar;
use crate::for_each_seed;
use crate::workbench::set;

const ANBN: &str = "ε, a b, a a b b";

#[test]
fn arrows_and_empty_words_have_many_signs() {
    for arrow in ["−→", "-→", "=⇒", "==>", "–>", "⟹", "\u{f0ae}", "≔", ":=", "=", ":"]
    {
        grammar("cfg", format!("S {arrow} a S b │ ε")).is_quiet().has_words(4, ANBN);
    }
    for epsilon in ["Λ", "ɛ", "𝜀", "EPSILON", "<empty>", "\\epsilon"] {
        grammar("cfg", format!("S -> a S b | {epsilon}")).is_quiet().has_words(4, ANBN);
    }
    grammar("cfg", "𝑆 → 𝑎 𝑆\u{200b}𝑏 | 𝜀").is_quiet().has_words(4, ANBN);
    grammar("cfg", "F -> p | F ⟹ F | Λ x F").is_quiet().accepts(&["p⟹Λxp"]);
}

#[test]
fn titles_numbers_and_bullets_are_no_symbols() {
    for text in [
        "1. S -> a S b\n2. S -> ε",
        "(1) S -> a S b\n(2)   | ε",
        "0 S -> a S b\n1 S -> ε",
        "• S -> a S b\n• S -> ε",
        "- S -> a S b\n- S -> ε",
        "r1: S ⟹ a S b\nr2: S ⟹ ε",
        "S -> a S b   (1)\nS -> ε   (2)",
        "P = { S -> a S b, S -> ε }",
        "S -> a S b (4.1)\nS -> ε (4.2)",
        "1. S -> a B b  2. B -> S  3. S -> ε",
        "G: S -> a S b | ε",
        "```text\nS -> a S b | ε\n```",
        "Start symbol: S\nA -> a\nS -> A S b | ε",
    ] {
        grammar("cfg", text).is_quiet().has_words(4, ANBN);
    }
    let titled = "Exercise 3\nG = (V, Σ, P, S)\nP = {\n  A -> a,\n  S -> A S b | ε\n}";
    grammar("cfg", titled).remarks("title").has_words(4, ANBN);
    grammar("cfg", "S - a A\nA -> a").is_refused("no arrow");
    grammar("cfg", "S -> 0 A\n0 A -> A 0\nA -> 1").is_quiet().accepts(&["1 0"]);
}

#[test]
fn rules_may_share_a_line() {
    for between in [", ", ",", "; ", "    ", "\t"] {
        let text = format!("S -> a B | ε{between}B -> S b\nC -> c");
        grammar("cfg", text).has_words(4, ANBN);
    }
    grammar("cfg", "S -> a B | ε B -> S b").remarks("start of another rule").has_words(4, ANBN);
    grammar("cfg", "T -> int | T -> T").is_refused("second arrow");
    grammar("cfg", "F -> ( A -> F )\nA -> a").is_refused("second arrow");
}

#[test]
fn a_nonterminal_has_many_spellings() {
    grammar("cfg", "⟨S⟩ → ⟨noun part⟩⟨VP⟩\n⟨noun part⟩ → we\n⟨VP⟩ → go")
        .is_quiet()
        .has_words(3, "we go");
    grammar("cfg", "S -> S₁ | E′\nS_1 -> a S1 b | ε\nE' -> c").is_quiet().has_words(2, "ε, c, a b");
    grammar("cfg", "S -> S_1\nS_1 -> aS_{1}b | ε").has_words(4, ANBN);
    grammar("txt", "S -> a \"S'\" .\n\"S'\" -> b | .").has_words(3, "a, a b");
    grammar("cfg", "S -> ⟨a⟩ | ⟨ S ⟩").is_quiet().has_words(3, "⟨a⟩, ⟨ ⟨a⟩ ⟩");
}

#[test]
fn a_word_with_a_nonterminal_in_it_is_cut() {
    grammar("cfg", "Sum->Sum+Sum|(Sum)|Num\nNum->n").is_quiet().accepts(&["(n+n)+n"]);
    grammar("cfg", "T → T - T\nT → (T)\nT → n").is_quiet().accepts(&["(n-n)"]);
    grammar("cfg", "S -> aSb | ab | c S")
        .remarks("a character a symbol")
        .has_words(3, "a b, c a b");
    grammar("cfg", "E -> E+T | T\nT -> (E) | id | num")
        .remarks("`id`, `num`")
        .has_words(1, "id, num");
    grammar("cfg", "S->Expr\nExpr->Expr+T|T\nT->(Expr)|x").has_words(3, "x, x + x, ( x )");
    grammar("cfg", "S -> iSd | id").has_words(2, "i d");

    let clean = "Block -> BlockStart string BlockEnd\nstring -> string-literal | @string";
    grammar("cfg", clean).is_quiet().accepts(&["BlockStart string-literal BlockEnd"]);
    let whole = grammar("cfg", "S -> (S) a | b").run("words", &["--notation", "plain"]);
    assert_eq!(whole.stdout, "b\n(S) a\n");
}

#[test]
fn ranges_and_exponents_are_filled_in() {
    for range in
        ["0 | 1 | … | 3", "0|...|3", "0..3", "'0'..'3'", "[0-3]", "0 | 1 ... 3", "0 | · · · | 3"]
    {
        grammar("cfg", format!("D -> {range}")).is_quiet().has_words(1, "0, 1, 2, 3");
    }
    grammar("cfg", "N -> [1-9][0-9]* | a-f")
        .remarks("range")
        .accepts(&["105", "c"])
        .rejects(&["05"]);
    grammar("ebnf", "S → B⁺ C^* D² E^{2}\nB → b\nC → c\nD → d\nE → e").has_words(5, "b d d e e");
    grammar("cfg", "S -> ( a B )⁺ ( c )\nB -> b").is_quiet().accepts(&["abab(c)"]);
    grammar("cfg", "E -> E^2 | n").accepts(&["n^2"]);
    grammar("cfg", "S -> aⁿ bⁿ").is_refused("variable");
    grammar("ebnf", "S -> ((a^999)^999)^999").is_refused("more than");
}

#[test]
fn a_lone_hash_is_a_terminal() {
    grammar("cfg", "S -> a S a | # | b #")
        .remarks("as a terminal")
        .accepts(&["a#a", "b#"])
        .rejects(&["aa"]);
    grammar("cfg", "S -> A # A\nA -> a").remarks("made of symbols").accepts(&["a"]);
    grammar("cfg", "S -> a S | # a list may be empty\n#\n").is_quiet().accepts(&[""]);
}

#[test]
fn a_sign_with_two_meanings_gets_a_remark() {
    for (text, remark) in [
        ("S -> a S b | e", "write `ε`"),
        ("S -> a S b | lambda", "write `ε`"),
        ("E -> λ x . E | x", "`'λ'`"),
        ("S -> a S b / ε", "by `|`"),
        ("S -> a S b ∪ ε", "by `|`"),
        ("S -> aS | empty", "write `ε`"),
        ("Unit -> m² | k g", "repetition"),
        ("S -> a^2 S | b", ".ebnf"),
        ("<n> ::= <d> {<d>}\n<d> ::= 0", ".ebnf"),
        ("S -> ( a | b ) c", ".ebnf"),
        ("<l> ::= <i> { , <i> }\n<i> ::= i", ".ebnf"),
        ("List -> Item* end\nItem -> i", ".ebnf"),
        ("S -> a | b | ...", "ellipsis"),
        ("S -> a b // two letters", "starts with `#`"),
        ("S -> a \u{f0c8} b", "U+F0C8"),
        ("S -> \"A\" A .\nA -> a .", "grammophone"),
    ] {
        grammar("cfg", text).remarks(remark);
    }
    grammar("ebnf", "E -> T + T\nT -> t").remarks("write `'+'`");
    for clean in [
        "V -> a | d | e | f",
        "S -> i S T | x\nT -> e | ε",
        "E -> E / E | E // E | ( E ) | n",
        "P -> ( | )",
    ] {
        grammar("cfg", clean).is_quiet();
    }
}

#[test]
fn ebnf_is_known_by_its_quotes() {
    let rows = "<row> ::= <cell> { \",\" <cell> }\n<cell> ::= \"x\"";
    grammar("bnf", rows).remarks("operator of EBNF").accepts(&["x", "x,x,x"]);
    grammar("bnf", "S -> ( S ) | 'x'").is_quiet().accepts(&["(x)"]);
    grammar("bnf", "E -> E + 'x' | { E } | 'x'").is_quiet().accepts(&["{x+x}"]);
}

#[test]
fn latex_is_read_as_it_prints() {
    let source = "% From the notes\n\\begin{align*}\n  S &\\to a S_{1} \\mid \\varepsilon \\\\[2pt]\n  \
        S_1 &\\rightarrow S\\,\\texttt{b}\n\\end{align*}";
    grammar("tex", source).is_quiet().has_words(4, ANBN);
    grammar("txt", "$S \\to aSb \\mid \\epsilon$").has_words(4, ANBN);
    let angled = "\\[ \\langle \\text{a list} \\rangle ::= \\texttt{|} \\langle a list \\rangle \\mid \\# \\]";
    grammar("txt", angled).is_quiet().has_words(2, "#, | #");
    grammar("txt", "S \\to a \\mid\n  \\oddity").is_refused("in.txt:2:3").is_refused("`\\oddity`");
    grammar("cfg", "Command -> \\to | \\mid Command").is_quiet().accepts(&["\\mid \\to"]);
}

#[test]
fn fuzz_whatever_the_terminals_a_printed_grammar_reads_back() {
    const TERMINALS: [&str; 30] = [
        "aSb", "(S)", "AS", "S+", "Λ", "e", "0-9", "[a-z]", "a..z", "…", "#", "x⁺", "x^*", "⟨a⟩",
        "S₁", "S_1", "(", ")", "{", ",", "}", "*", "(1)", "λ", "Ø", "a", "│", "−→", "<empty>", "/",
    ];
    for_each_seed(150, |seed| {
        let mut random = Rng::with_seed(seed);
        let mut text = String::new();
        for head in ["S", "A", "S1", "S"] {
            let terminals =
                random.choose_multiple(TERMINALS, 2).into_iter().map(|name| format!("'{name}'"));
            let mut body = Vec::from_iter(terminals.chain(["A".into(), "S1".into()]));
            random.shuffle(&mut body);
            text += &format!("{head} -> {}\n", body[..random.usize(1..4)].join(" "));
        }
        let printed = grammar("cfg", &text).json("transform", &["--to", "bnf"]);
        let again = grammar("cfg", printed["text"].as_str().unwrap());
        assert_eq!(again.json("transform", &["--to", "bnf"]), printed, "seed {seed}");
    });
}

#[test]
fn useless_rules_are_left_out_of_sets_and_classes_alike() {
    let file = grammar("cfg", "S -> a | a L\nL -> l L\nU -> b | b c | U S e");
    file.remarks("left out (unreachable: U; unproductive: L)");
    assert!(file.run("sets", &[]).stderr.contains("left out"));
    let sets = file.json("sets", &[]);
    assert_eq!(
        [&sets["first"]["U"], &sets["first"]["L"], &sets["follow"]["S"]].map(set),
        ["b", "", "$"]
    );
    assert!(
        file.json("check", &[])["classes"].as_object().unwrap().values().all(|is_in| is_in == true)
    );
    assert_eq!(file.run("table", &[]).status, 0);
}

#[test]
fn what_only_looks_like_such_a_habit_keeps_its_meaning() {
    grammar("cfg", "S -> A 'dog' [1.0]\nA -> 'the' [1.0]").is_quiet().has_words(4, "the dog");
    grammar("cfg", "R -> A .. B | 1 .. 3\nA -> 1\nB -> 2")
        .is_quiet()
        .has_words(3, "1 .. 2, 1 .. 3");
    grammar("cfg", "S -> A A | ,\nA -> B B | ,\nB -> b").is_quiet().accepts(&[","]).rejects(&[""]);
    let hyphens = "block -> begin-block literal\nliteral -> int-literal | --block  # a literal";
    grammar("cfg", hyphens).is_quiet().has_words(2, "begin-block int-literal, begin-block --block");
    grammar("cfg", "t -> int | ( t , t -> t )").is_refused("second arrow");
    grammar("cfg", "S -> A ,\nA -> B ,\nB -> b").is_quiet().accepts(&["b,,"]);
    grammar("cfg", "S -> Λ x | Λ").is_quiet().has_words(2, "Λ, Λ x");
}

#[test]
fn more_habits_of_textbooks() {
    grammar("cfg", "S → aSb,\nS → λ.").has_words(4, ANBN);
    grammar("cfg", "S → XₐSb | ε\nXₐ → a").has_words(4, ANBN);
    grammar("cfg", "S → [pZq]\n[pZq] → a[pZq]b | ε").has_words(4, ANBN);
    grammar("cfg", "L → A | B | … | D").is_quiet().has_words(1, "A, B, C, D");
    grammar("ebnf", "s = \"a\"{2,3} ;").has_words(4, "a a, a a a");
    grammar("ebnf", "e ::= [eE] d\nd ::= [01]").remarks("--notation w3c");
    grammar("ebnf", "e -> t { (+ | -) t }").is_refused("nothing to apply to");
    grammar("cfg", "S -> a S | ε").accepts(&["\"\"", "𝑎𝑎"]);
}
