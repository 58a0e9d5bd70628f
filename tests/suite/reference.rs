//! The reference is complete: it has the grammar that letc parses by, and all of the prelude.

use std::fs::read_to_string;

use crate::markdown;
use crate::support::{Folder, files, project};

const PAGE: &str = "lang-spec.md";

#[test]
fn the_grammar_is_the_parsers_own() {
    let blocks = markdown::blocks(PAGE).into_iter().filter(|block| block.language == "ebnf");
    let shown: Vec<_> = blocks.map(|block| block.text).collect();
    assert_eq!(shown, [read_to_string(project("src/syntax/let.ebnf")).unwrap()]);
}

#[test]
fn every_public_function_of_the_prelude_is_listed() {
    let page = read_to_string(project(PAGE)).unwrap();
    let mut functions = Vec::new();
    for file in files("src/semantics/prelude", "let") {
        functions.extend(public_functions(&read_to_string(file).unwrap()));
    }
    assert!(functions.len() > 100, "only {} functions are found", functions.len());
    functions.retain(|(heading, name)| !section(&page, heading).contains(&format!("`{name}(")));
    assert!(functions.is_empty(), "{PAGE} lacks {functions:?}");
}

/// A program that names all of the prelude has all of its bodies checked.
#[test]
fn all_of_the_prelude_is_well_typed() {
    let mut program = String::from("fn main() {}\n");
    for file in files("src/semantics/prelude", "let") {
        for (_, name) in public_functions(&read_to_string(file).unwrap()) {
            program += &format!("struct Uses{} {{ {name}: int }}\n", program.len());
        }
    }
    let run = Folder::new().write("all.let", program).letc(&["--check", "all.let"]);
    assert_eq!((run.status, &*run.stderr), (0, ""));
}

/// The name of each public function in a file of the prelude, after the heading that it belongs under.
fn public_functions(source: &str) -> Vec<(String, String)> {
    let (mut owner, mut functions) = (String::new(), Vec::new());
    for line in source.lines() {
        if let Some(rest) = line.strip_prefix("impl ") {
            owner = rest.trim_end_matches([' ', '{']).replace("_Array", "");
        }
        let Some((indent, rest)) = line.split_once("fn ") else { continue };
        let heading = match indent {
            "" => "Functions".to_owned(),
            "    " => format!("Methods of `{owner}`"),
            _ => continue,
        };
        let name = rest.split(['(', '[']).next().unwrap();
        if !name.starts_with('_') {
            functions.push((heading, name.to_owned()));
        }
    }
    functions
}

/// The text from a heading to the next one; empty if the page has no such heading.
fn section<'a>(page: &'a str, heading: &str) -> &'a str {
    let rest = page.split_once(&format!("# {heading}\n")).map_or("", |(_, rest)| rest);
    rest.split("\n#").next().unwrap()
}
