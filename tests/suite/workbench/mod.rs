//! `letc grammar`, `letc automaton` and `letc attributes`.

mod attributes;
mod automata;
mod course;
mod formats;
mod grammars;
mod random_expressions;
mod random_grammars;
mod readers;
mod reading;

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::{Folder, Run, project};

/// A folder with the workbench's examples and the test files in it.
struct Bench(Folder);

impl Bench {
    fn new() -> Bench {
        let folder = Folder::new();
        for part in ["examples/grammars", "examples/automata", "examples/attributes", "tests/files"]
        {
            folder.copy(&project(part), "");
        }
        Bench(folder)
    }

    /// Runs letc. The arguments stand apart by spaces, and `''` is an empty one.
    fn run(&self, line: &str) -> Run {
        self.0.letc(
            &line.split(' ').map(|word| if word == "''" { "" } else { word }).collect::<Vec<_>>(),
        )
    }

    /// All that a command prints, which must end with this status.
    #[track_caller]
    fn text(&self, status: i32, line: &str) -> String {
        let run = self.run(line);
        assert_eq!(run.status, status, "{line}: {}{}", run.stdout, run.stderr);
        run.stdout + &run.stderr
    }

    #[track_caller]
    fn says(&self, status: i32, line: &str, wanted: &str) {
        let text = self.text(status, line);
        assert!(text.contains(wanted), "{line} does not say {wanted:?}:\n{text}");
    }

    #[track_caller]
    fn json(&self, status: i32, line: &str) -> Value {
        let run = self.run(&format!("{line} --format json"));
        assert_eq!(run.status, status, "{line}: {}{}", run.stdout, run.stderr);
        serde_json::from_str(&run.stdout).unwrap()
    }

    /// Saves what a command prints, as a user would with `>`.
    #[track_caller]
    fn save(&self, line: &str, name: &str) {
        let run = self.run(line);
        assert_eq!(run.status, 0, "{line}: {}", run.stderr);
        self.0.write(name, run.stdout);
    }
}

/// A JSON list of strings, in order, with commas between.
fn set(list: &Value) -> String {
    let members: BTreeSet<_> =
        list.as_array().unwrap().iter().map(|member| member.as_str().unwrap()).collect();
    Vec::from_iter(members).join(",")
}

fn count(list: &Value) -> usize {
    list.as_array().unwrap().len()
}

/// All words over some letters, up to a length, shortest first.
fn all_words(letters: &str, longest: usize) -> Vec<String> {
    let longer = |words: &Vec<String>| {
        Some(
            words
                .iter()
                .flat_map(|word| letters.chars().map(move |c| format!("{word}{c}")))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(longest + 1).flatten().collect()
}
