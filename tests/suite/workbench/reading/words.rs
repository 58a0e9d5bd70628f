use fastrand::Rng;

use super::{given, grammar, machine};
use crate::{for_each_seed, support};

const GENERICS: &str = "T -> id R\nR -> < T > | >> n | ε";

#[test]
fn between_spaces_the_longest_terminal_wins() {
    let sums = grammar("cfg", "E -> E + T | T\nT -> ( E ) | id");
    sums.accepts(&["(id + id)", "id+ id"]).rejects(&["i d", "id id"]);
    assert!(sums.try_word("id + foo").stderr.contains("`foo` is not in the alphabet"));
    machine("re", "re:(ab)*").accepts(&["ab ab"]);
}

#[test]
fn another_split_is_tried_unless_the_word_gives_its_own() {
    let generics = grammar("cfg", GENERICS);
    generics.accepts(&["id<id<id>>", "id<id>>n>"]).rejects(&["id < id < id >>", "id>>"]);
    assert!(generics.try_word("id<id<id>>").stderr.contains("`id < id < id > >`"));
    machine("fa", "start: p\nfinal: r\np, a, q\nq, bc, r\np, ab, p").accepts(&["ababc"]);
    // Trying the splits in turn would take for ever.
    grammar("cfg", "S -> a S | aa S | b").rejects(&[&"a".repeat(300)]);
}

#[test]
fn a_space_may_be_a_letter_and_a_terminal_may_have_other_spellings() {
    machine("re", "re:a\\ b").accepts(&["a b", "a ' ' b"]).rejects(&["ab"]);
    grammar("cfg", "E -> E ∗ E | E - E | n").accepts(&["n*n−n"]);
    grammar("y", "%token LE \"<=\"\n%%\ne: 'n' LE 'n';").accepts(&["n<=n", "n LE n"]);
    grammar("cfg", "S -> '\"' A '\"'\nA -> a A | a").accepts(&["\"aa\"", "\"a\""]);
}

#[test]
fn generated_parsers_split_as_the_workbench_does() {
    let file = grammar("cfg", GENERICS);
    assert_eq!(file.run("generate", &["--language", "let", "-o", "p.let"]).status, 0);
    assert_eq!(file.run("generate", &["--language", "rust", "-o", "p.rs"]).status, 0);
    let compiled = support::run(file.folder.command("rustc").args(["-Dwarnings", "p.rs"]), b"");
    assert_eq!(compiled.stderr, "");
    let accepted = ["id <id>", "id<id<id>>", "id<id<id>>n>>"];
    for word in accepted.into_iter().chain(["id < id < id >>", "id<id>>", "id<"]) {
        let in_let = support::run(&mut file.folder.start("p.let", "interpret"), word.as_bytes());
        let in_rust =
            support::run(&mut file.folder.command(file.folder.path("p")), word.as_bytes());
        assert_eq!(
            in_let.status,
            i32::from(!accepted.contains(&word)),
            "{word}: {}",
            in_let.stderr
        );
        assert_eq!((in_let.stdout, in_let.stderr), (in_rust.stdout, in_rust.stderr), "{word}");
    }
}

#[test]
fn attributes_take_a_word_with_some_spaces() {
    let text = "synthesized v: str on S\nS -> a b + a  S.v = S.lexeme\nS -> ab  S.v = \"one\"";
    assert!(given("attributes", "ag", text).try_word("ab +a").stdout.ends_with("v = \"ab+a\"\n"));
}

#[test]
fn fuzz_every_spelling_of_a_word_is_accepted() {
    const LETTERS: [&str; 6] = ["a", "b", "aa", "ab", "ba", "aba"];
    for_each_seed(40, |seed| {
        let mut random = Rng::with_seed(seed);
        let word = Vec::from_iter((0..6).map(|_| random.choice(LETTERS).unwrap()));
        let typed = format!("{} {}", word[..5].concat(), word[5]);
        let decoys = LETTERS.join(" ");
        grammar("cfg", format!("S -> {} | x {decoys}", word.join(" "))).accepts(&[&typed]);
        let text = format!("start: p\nfinal: q\nalphabet: {decoys}\np, {}, q", word.join(" "));
        machine("fa", text).accepts(&[&typed]).rejects(&[&format!("{typed}a")]);
    });
}
