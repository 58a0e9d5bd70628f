//! One mistake is one message, and its advice works.
//!
//! A file in `tests/files/mistakes/` has a program on each line, where `⏎` is a line end. One without a
//! `main` is the body of one. Each snapshot shows a program, its message, and what the mend makes of it.

use std::fs::read_to_string;

use serde_json::Value;

use crate::markdown;
use crate::support::{self, Folder};

/// The diagnostics of a program that stands in a folder as `main.let`.
pub fn diagnostics(folder: &Folder, source: &str) -> Vec<Value> {
    let run =
        folder.write("main.let", source).letc(&["--check", "--message-format", "json", "main.let"]);
    assert!(run.status <= 1, "{source}\n{}", run.stderr);
    run.stderr.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The source with a diagnostic's mend, if that has one in this file.
pub fn mended(source: &str, diagnostic: &Value) -> Option<String> {
    let offset = |line: &Value, column: &Value| {
        let start: usize = source
            .split_inclusive('\n')
            .take(line.as_u64().unwrap() as usize - 1)
            .map(str::len)
            .sum();
        let characters = source[start..].chars().take(column.as_u64().unwrap() as usize - 1);
        start + characters.map(char::len_utf8).sum::<usize>()
    };
    let mut edits = Vec::new();
    for edit in
        diagnostic["mend"].as_array().unwrap().iter().filter(|edit| edit["file"] == "main.let")
    {
        let range =
            offset(&edit["line"], &edit["column"])..offset(&edit["end_line"], &edit["end_column"]);
        edits.push((range, edit["text"].as_str().unwrap()));
    }
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    let mut text = source.to_owned();
    for (range, new) in edits.iter().rev() {
        text.replace_range(range.clone(), new);
    }
    (!edits.is_empty()).then_some(text)
}

fn errors(found: &[Value]) -> usize {
    found.iter().filter(|each| each["severity"] == "error").count()
}

fn report(name: &str) -> String {
    let folder = Folder::new();
    folder.write("shapes.let", "fn area(side: int) -> int { side * side }\n");
    let (mut report, mut failures) = (String::new(), Vec::new());
    for line in read_to_string(support::project("tests/files/mistakes").join(name)).unwrap().lines()
    {
        let is_whole = line.to_lowercase().contains("main");
        let (opening, closing) = if is_whole { ("", "\n") } else { ("fn main() {\n", "\n}\n") };
        let source = format!("{opening}{}{closing}", line.replace('⏎', "\n"));
        let found = diagnostics(&folder, &source);
        if found.len() != 1 {
            failures.push(format!("{} messages for {line}", found.len()));
        }
        report += &format!("{line}\n");
        for each in &found {
            let [code, message, help] =
                ["code", "message", "help"].map(|key| each[key].as_str().unwrap_or("-"));
            report += &format!("  {code} {message}\n  help: {help}\n");
            let Some(text) = mended(&source, each) else { continue };
            let shown = text
                .strip_prefix(opening)
                .and_then(|rest| rest.strip_suffix(closing))
                .unwrap_or(&text);
            report += &format!("  mend: {}\n", shown.replace('\n', "⏎"));
            let after = diagnostics(&folder, &text);
            if errors(&after) > 0 || after.iter().any(|left| left["code"] == code) {
                failures.push(format!("{shown} still gets {}", after[0]["message"]));
            }
        }
        report += "\n";
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    report
}

#[test]
fn habits_of_syntax() {
    insta::assert_snapshot!(report("syntax.txt"));
}

#[test]
fn habits_of_meaning() {
    insta::assert_snapshot!(report("meaning.txt"));
}

#[test]
fn slips_of_the_hand() {
    insta::assert_snapshot!(report("slips.txt"));
}

#[test]
fn well_typed_slips() {
    insta::assert_snapshot!(report("warnings.txt"));
}

#[test]
fn sound_code_that_looks_like_a_slip_stays_quiet() {
    let source = read_to_string(support::project("tests/files/mistakes/sound.let")).unwrap();
    assert_eq!(diagnostics(&Folder::new(), &source), [] as [Value; 0]);
}

#[test]
fn each_mend_in_the_golden_programs_and_the_manual_works() {
    let folder = Folder::new();
    folder.copy(&support::project("tests/programs/modules"), "");
    let programs = support::files("tests/programs", "let")
        .into_iter()
        .map(|path| read_to_string(path).unwrap());
    // Text between `«` and `»` stands for its repetition.
    let is_whole = |block: &markdown::Block| block.language == "let" && !block.text.contains('«');
    let blocks = markdown::blocks("docs/errors.md").into_iter().filter(is_whole);
    let mut applied = 0;
    for source in programs.chain(blocks.map(|block| block.text)) {
        let before = diagnostics(&folder, &source);
        for diagnostic in &before {
            let Some(text) = mended(&source, diagnostic) else { continue };
            let after = diagnostics(&folder, &text);
            let alike = |found: &[Value]| {
                found.iter().filter(|each| each["message"] == diagnostic["message"]).count()
            };
            let is_gone = alike(&after) < alike(&before);
            let errors_left = errors(&before) - errors(std::slice::from_ref(diagnostic));
            assert!(is_gone && errors(&after) <= errors_left, "{diagnostic}\n{text}\n{after:?}");
            applied += 1;
        }
    }
    assert!(applied > 30, "only {applied} mends are found");
}
