//! What errors look like. Each snapshot shows a source and its messages together.

use regex::{Captures, Regex};

use crate::markdown;
use crate::support::{self, Folder, Run};

fn check(source: impl AsRef<[u8]>, options: &[&str]) -> Run {
    let folder = Folder::new();
    folder.write(
        "shapes.let",
        "fn _square(n: int) -> int { n * n }\nfn area(side: int) -> int { _square(side) }\n",
    );
    folder.write("main.let", source).letc(&[&["--check", "main.let"], options].concat())
}

fn codes(messages: &str) -> Vec<&str> {
    Regex::new(r"(?:error|warning|note)\[(\w+)\]")
        .unwrap()
        .captures_iter(messages)
        .map(|found| found.get(1).unwrap().as_str())
        .collect()
}

#[test]
fn each_code_is_explained_by_a_wrong_and_a_corrected_example() {
    let declared = std::fs::read_to_string(support::project("src/source/code.rs")).unwrap();
    let blocks = markdown::blocks("docs/errors.md");
    let repeated = Regex::new(r"«(.*?) (\d+)»").unwrap();
    for code in Regex::new(r#""([EWN]\d{4})""#)
        .unwrap()
        .captures_iter(&declared)
        .map(|found| found.get(1).unwrap().as_str())
    {
        let examples: Vec<_> =
            blocks.iter().filter(|block| block.heading.starts_with(code)).collect();
        let [wrong, corrected] = examples[..] else { panic!("{code} needs two examples") };
        let run = |block: &markdown::Block, is_legacy: bool| {
            let repeat = |found: &Captures| found[1].repeat(found[2].parse().unwrap());
            let text = repeated.replace_all(&block.text, repeat);
            let bytes = if is_legacy {
                encoding_rs::WINDOWS_1252.encode(&text).0.into_owned()
            } else {
                text.as_bytes().to_vec()
            };
            match &*block.language {
                "let" => check(bytes, &[]),
                "ag" => {
                    Folder::new().write("main.ag", bytes).letc(&["attributes", "check", "main.ag"])
                }
                _ => Folder::new().write("main.grammar", bytes).letc(&[
                    "grammar",
                    "check",
                    "main.grammar",
                ]),
            }
        };
        let failed = run(wrong, code == "W0001");
        assert_eq!(codes(&failed.stderr), [code], "{}", failed.stderr);
        assert_eq!(failed.status != 0, code.starts_with('E'));
        insta::assert_snapshot!(code, format!("{}\n{}", wrong.text, failed.stderr));
        let passed = run(corrected, false);
        assert_eq!((passed.status, &*passed.stderr), (0, ""), "{code}");

        let explained = Folder::new().letc(&["--explain", code]).stdout;
        assert!(
            explained.starts_with(code)
                && corrected.text.lines().all(|line| explained.contains(line)),
            "{explained}"
        );
    }
}

#[test]
fn independent_mistakes_are_all_reported() {
    for (source, expected) in [
        (
            "fn main() {\n let a = 1\n let b = (2 + ;\n println(a b);\n}",
            ["E0111", "E0110", "E0110"],
        ),
        (
            "fn main() {\n let a: int = \"x\";\n println(b);\n a = 2;\n}",
            ["E0301", "E0201", "E0203"],
        ),
        (
            "fn main() {\n let a = 1\n println(b);\n println(a + 1.0);\n}",
            ["E0111", "E0201", "E0301"],
        ),
        (
            "fn f() { let = 1; }\nfn g() { match true { true => {} } }\nfn main() { break; }",
            ["E0110", "E0401", "E0501"],
        ),
        ("fn main() {\n let mut a = 1;\n a++;\n println(\"\\q\");\n}", ["E0113", "E0113", "E0105"]),
    ] {
        assert_eq!(
            codes(&check(source, &["--message-format", "short"]).stderr),
            expected,
            "{source}"
        );
    }
}

#[test]
fn carets_line_up_after_tabs_accents_and_wide_characters() {
    let line = "\tlet 変数 = \"é\te\u{301}\"; println(変数[9]);";
    let folder = Folder::new();
    folder.write("main.let", format!("fn main() {{\n{line}\n}}\n"));
    let failures: Vec<_> = support::engines(&["O2"])
        .iter()
        .map(|engine| support::run(&mut folder.prepare("main.let", engine).unwrap(), b"").stderr)
        .collect();
    assert!(failures.iter().all(|failure| *failure == failures[0]));
    insta::assert_snapshot!(
        check(format!("fn main() {{\n{}\n}}\n", line.replace('9', "nine")), &[]).stderr
            + &failures[0]
    );
}

#[test]
fn formats_for_tools() {
    let source = "fn main() {\n    let é = 1; é = 2;\n}\n";
    assert_eq!(
        check(source, &["--message-format", "short"]).stderr,
        "main.let:2:16: error[E0203]: cannot assign to `é`\n"
    );
    let object: serde_json::Value =
        serde_json::from_str(&check(source, &["--message-format", "json"]).stderr).unwrap();
    insta::assert_snapshot!(format!("{object:#}"));
}

#[test]
fn colour_follows_the_terminal_the_flag_and_no_color() {
    let folder = Folder::new();
    folder.write("main.let", "fn main() { x }");
    let is_coloured = |flags: &str, no_color: &str, on_terminal: bool| {
        let line = format!("'{}' --check main.let {flags}", support::letc().display());
        let mut command = folder.command(if on_terminal { "script" } else { "sh" });
        command.args(if on_terminal { vec!["-qc", &line, "/dev/null"] } else { vec!["-c", &line] });
        let run = support::run(command.env("NO_COLOR", no_color).env("TERM", "xterm"), b"");
        (run.stdout + &run.stderr).contains('\x1b')
    };
    assert!(is_coloured("", "", true) && is_coloured("--color always", "1", false));
    assert!(
        !is_coloured("", "", false)
            && !is_coloured("", "1", true)
            && !is_coloured("--color never", "", true)
    );
}
