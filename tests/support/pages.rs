//! Checks a page of the manual: its programs run, and its commands print what it shows.
//!
//! Each page works in a folder of its own, which starts with `examples/` and the grammar of Let.
//! A block that opens with "```LANGUAGE NAME" is saved as the file NAME. An unnamed `let` block
//! with a `main` runs in each engine and prints its `//>` lines. In a `console` block the lines
//! after `$ COMMAND` are its output, where a line of `...` stands for any lines.

use std::path::Path;

use crate::markdown;
use crate::support::{Folder, engines, project, run};

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected.split_first() {
        None => actual.is_empty(),
        Some((&"...", rest)) => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        Some((line, rest)) => {
            actual.first().is_some_and(|first| first.trim_end() == *line)
                && matches(rest, &actual[1..])
        }
    }
}

fn check_program(folder: &Folder, text: &str) -> Result<(), String> {
    let expected: Vec<_> = text
        .lines()
        .filter_map(|line| line.split_once("//>"))
        .map(|(_, rest)| rest.strip_prefix(' ').unwrap_or(rest))
        .collect();
    folder.write("program.let", text);
    for engine in engines(&["O2"]) {
        let ran = run(
            &mut folder
                .prepare("program.let", engine)
                .map_err(|built| format!("{text}{}", built.stderr))?,
            b"",
        );
        if ran.status != 0
            || !ran.stderr.is_empty()
            || ran.stdout.lines().ne(expected.iter().copied())
        {
            return Err(format!("{text}gives, with {engine}:\n{}{}", ran.stdout, ran.stderr));
        }
    }
    Ok(())
}

fn check_command(folder: &Folder, letc: &Path, entry: &str) -> Result<(), String> {
    let mut lines = entry.trim_end().lines();
    let mut command = lines.next().unwrap().to_owned();
    while command.ends_with('\\') {
        command += &format!("\n{}", lines.next().unwrap());
    }
    let path = format!("{}:{}", letc.parent().unwrap().display(), std::env::var("PATH").unwrap());
    let ran = run(
        folder.command("sh").args(["-c", &format!("exec 2>&1; {command}")]).env("PATH", path),
        b"",
    );
    let true_to_life =
        matches(&lines.collect::<Vec<_>>(), &ran.stdout.trim_end().lines().collect::<Vec<_>>());
    if true_to_life { Ok(()) } else { Err(format!("$ {command}\n{}", ran.stdout)) }
}

/// `letc` is the file that the commands find by that name.
pub fn check(page: &str, letc: &Path) {
    let folder = Folder::new();
    folder
        .copy(&project("examples"), "examples")
        .write("src/syntax/let.ebnf", std::fs::read(project("src/syntax/let.ebnf")).unwrap());
    let mut results = Vec::new();
    for block in markdown::blocks(page) {
        match block.language.split_once(' ') {
            Some((_, name)) => drop(folder.write(name, &block.text)),
            None if block.language == "let" && block.text.contains("fn main(") => {
                results.push(check_program(&folder, &block.text))
            }
            None if block.language == "console" => {
                results.extend(
                    format!("\n{}", block.text)
                        .split("\n$ ")
                        .skip(1)
                        .map(|entry| check_command(&folder, letc, entry)),
                );
            }
            None => {}
        }
    }
    assert!(!results.is_empty(), "{page} has nothing to run");
    let failures: Vec<_> = results.into_iter().filter_map(Result::err).collect();
    assert!(failures.is_empty(), "{page} differs:\n{}", failures.join("\n"));
}
