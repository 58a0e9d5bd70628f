//! Files open as people have them, and a damaged one gets an error.

use fastrand::Rng;

use super::Bench;
use crate::support::{self, Folder};
use crate::{for_each_seed, saved_files};

#[test]
fn each_notation_reads_as_the_same_language() {
    let bench = Bench::new();
    for path in std::fs::read_dir(bench.0.path("grammars")).unwrap() {
        let name = path.unwrap().file_name().into_string().unwrap();
        let words = bench.run(&format!("grammar words grammars/{name} --max-length 4"));
        assert_eq!(words.stdout, "ε\na b\na a b b\n", "{name}: {}", words.stderr);
    }
    bench.says(0, "grammar sets grammars/blackboard.txt", "note[N0601]");
}

#[test]
fn each_form_of_a_machine_reads_as_the_same_language() {
    let bench = Bench::new();
    for path in std::fs::read_dir(bench.0.path("machines")).unwrap() {
        let name = path.unwrap().file_name().into_string().unwrap();
        let compared = bench.text(0, &format!("automaton compare machines/{name} re:(a|b)*ab"));
        assert_eq!(compared, "Equivalent.\n", "{name}");
    }
}

#[test]
fn bison_precedence_settles_conflicts() {
    let bench = Bench::new();
    bench.0.write("sums.y", "%token N\n%left '+'\n%left '*'\n%%\ne: e '+' e | e '*' e | N ;\n");
    let tree = bench.text(0, "grammar parse sums.y N+N*N --method lalr --leftmost");
    assert!(tree.find("e -> e + e") < tree.find("e -> e * e"), "{tree}");
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let bench = Bench::new();
    for (command, name) in [
        ("grammar check", "arithmetic.cfg"),
        ("grammar check", "switch.ebnf"),
        ("grammar check", "grammars/bison.y"),
        ("automaton show", "parity.pda"),
        ("automaton show", "abc.re"),
        ("automaton show", "jflap/version7.jff"),
        ("attributes check", "cipher.ag"),
    ] {
        let (clean, text) = (
            bench.text(0, &format!("{command} {name}")),
            std::fs::read_to_string(bench.0.path(name)).unwrap(),
        );
        for (variant, bytes) in saved_files::variants(&text) {
            bench.0.write(name, bytes);
            assert_eq!(bench.text(0, &format!("{command} {name}")), clean, "{name}: {variant}");
        }
    }
}

#[test]
fn fuzz_readers() {
    let kinds = [
        ("grammar", &["cfg", "ebnf", "y", "txt", "tex", "abnf", "g4", "lark", "jff"][..]),
        ("automaton", &["fa", "pda", "fst", "re", "jff", "table", "csv", "md", "dot", "json"]),
        ("attributes", &["ag"]),
    ];
    let pieces = [
        "->", "|", "ε", "'", "\"", "(", ")", "[", "]", "{", "}", "*", "\n", ",", "/", "<", ">",
        "%%", "#", "\\", "é", ".", ";", ":", "$", " ", "=", "S", "-", "^", "²", "₁", "′", "…", "⟨",
        "⟩", "Σ", "δ(", "→", "%", "~", "?", "9", "99", "│", "\t", "&", "@",
    ];
    for_each_seed(1000, |seed| {
        let mut random = Rng::with_seed(seed);
        let (tool, extensions) = random.choice(kinds).unwrap();
        let extension = random.choice(extensions).unwrap();
        let samples =
            ["examples", "tests/files"].map(|folder| support::files(folder, extension)).concat();
        let mut text: Vec<char> =
            std::fs::read_to_string(random.choice(samples).unwrap()).unwrap().chars().collect();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..=text.len());
            let end = text.len().min(at + random.choice([0, 1, 1, 4, 30]).unwrap());
            text.splice(at..end, random.choice(pieces).unwrap().chars().take(random.usize(..3)));
        }
        // Without its extension, a file is told by its look.
        let name = format!("mutant.{}", random.choice([extension, extension, "txt"]).unwrap());
        let text = String::from_iter(text);
        let commands: &[&[&str]] = match tool {
            "grammar" => &[
                &["check"],
                &["parse", "ab ab"],
                &["transform", "--to", "gnf"],
                &["table", "--method", "ell"],
                &["generate", "--language", "let"],
            ],
            "automaton" => &[
                &["show"],
                &["words"],
                &["run", "ab a"],
                &["transform", "--to", "jff"],
                &["transform", "--to", "regex"],
                &["show", "--format", "svg"],
            ],
            _ => &[&["check"]],
        };
        let (command, more) = random.choice(commands).unwrap().split_first().unwrap();
        let arguments = [&[tool, command, &name, "--max-steps", "2000000"], more].concat();
        let run = Folder::new().write(&name, &text).letc(&arguments);
        assert!(
            (0..=3).contains(&run.status) && !run.stderr.contains("internal"),
            "seed {seed}: {arguments:?}\n{}\n{text}",
            run.stderr
        );
    });
}
