//! What WebAssembly answers, without a page: the same as the command line does with 64-bit addresses.

use std::path::Path;

use regex::Regex;
use serde_json::{Value, json};

use crate::support::{self, Folder};

fn request(path: &Path, question: Value) -> Value {
    let name = path.file_name().unwrap().to_str();
    json!({ "name": name, "text": std::fs::read_to_string(path).unwrap(), "question": question })
}

fn replies(requests: &[Value]) -> Vec<Value> {
    let lines = String::from_iter(requests.iter().map(|request| format!("{request}\n")));
    let run = support::run(&mut Folder::new().playground(), lines.as_bytes());
    assert_eq!((run.status, run.stdout.lines().count()), (0, requests.len()), "{}", run.stderr);
    run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Each question is put to each file, and the command with it.
fn compare(files: &[std::path::PathBuf], questions: &[(Value, &str)]) {
    let cases =
        Vec::from_iter(files.iter().flat_map(|file| questions.iter().map(move |it| (file, it))));
    let requests =
        Vec::from_iter(cases.iter().map(|(file, (question, _))| request(file, question.clone())));
    // Sines and cosines may differ in their last bit, and with them a coordinate.
    let attributes = Regex::new("<(h2|path|text|ellipse|rect|svg) [^>]*>").unwrap();
    let mut results = 0;
    for ((file, (_, command)), reply) in cases.into_iter().zip(replies(&requests)) {
        let mut arguments = Vec::from_iter(command.split(' '));
        arguments.push(file.to_str().unwrap());
        let native = Folder::new().letc(&arguments);
        let result = &reply["answer"]["result"];
        assert_eq!(result.is_null(), native.status == 2, "{arguments:?}: {reply}");
        if let Some(text) = result["markup"].as_str().or(result["text"].as_str()) {
            let [ours, theirs] =
                [text, &native.stdout].map(|text| attributes.replace_all(text, "<$1>"));
            assert!(theirs.contains(&*ours), "{arguments:?}:\n{ours}\n{theirs}");
            results += 1;
        }
    }
    assert!(results > 10);
}

#[test]
fn grammars_get_the_answers_of_the_command_line() {
    compare(
        &[support::files("examples/grammars", "cfg"), support::files("examples/grammars", "ebnf")]
            .concat(),
        &[
            (json!({ "ask": "report", "report": "check" }), "grammar check --format html"),
            (
                json!({ "ask": "report", "report": "lalr" }),
                "grammar table --method lalr --format html",
            ),
            (json!({ "ask": "transform", "form": "gnf" }), "grammar transform --to gnf"),
            (json!({ "ask": "transform", "form": "ll1" }), "grammar transform --to ll1"),
        ],
    );
}

#[test]
fn machines_get_the_answers_of_the_command_line() {
    compare(
        &["fa", "re", "pda", "tm"].map(|kind| support::files("examples/automata", kind)).concat(),
        &[
            (json!({ "ask": "convert", "form": "dfa" }), "automaton transform --to dfa"),
            (json!({ "ask": "convert", "form": "minimal" }), "automaton transform --to minimal"),
            (json!({ "ask": "convert", "form": "regex" }), "automaton transform --to regex"),
        ],
    );
}

#[test]
fn what_is_too_much_for_a_browser_is_said() {
    let nested = format!("fn main() {{ println(1{}); }}", " + 1".repeat(100_000));
    let long = json!({ "ask": "parse", "word": "a".repeat(70_000), "method": "cyk", "step": 0 });
    let all = replies(&[
        json!({ "name": "p.let", "text": nested, "question": { "ask": "check" } }),
        json!({ "name": "g.cfg", "text": "S -> a S | a", "question": long }),
    ]);
    assert!(all[0].to_string().contains("too deeply"), "{}", all[0]);
    assert!(all[1].to_string().contains("the limit of"), "{}", all[1]);
}
