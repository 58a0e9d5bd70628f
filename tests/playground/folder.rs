//! What is built, as files.

use std::process::Command;

use wasmparser::{KnownCustom, Name, Operator, Parser, Payload, TypeRef};

use crate::support;

#[test]
fn it_is_at_most_two_and_a_half_megabytes_compressed() {
    let mut total = 0;
    for entry in std::fs::read_dir(support::project("dist/playground")).unwrap() {
        total += Command::new("gzip")
            .arg("-c")
            .arg(entry.unwrap().path())
            .output()
            .unwrap()
            .stdout
            .len();
    }
    assert!((1_000_000..=2_500_000).contains(&total), "{total} bytes");
}

/// One that did not would overflow the browser's stack, but only in a long loop with that very instruction.
#[test]
fn every_handler_of_the_interpreter_ends_in_a_tail_call() {
    let module =
        std::fs::read(support::project("target/wasm32-unknown-unknown/playground/letc.wasm"))
            .unwrap();
    let mut has_tail_call = Vec::new();
    let mut handlers = 0;
    for payload in Parser::new(0).parse_all(&module) {
        match payload.unwrap() {
            Payload::ImportSection(imports) => {
                let functions = imports
                    .into_imports()
                    .filter(|it| matches!(it.as_ref().unwrap().ty, TypeRef::Func(_)));
                has_tail_call.resize(functions.count(), false);
            }
            Payload::CodeSectionEntry(body) => {
                let mut operators = body.get_operators_reader().unwrap().into_iter();
                has_tail_call.push(
                    operators.any(|it| matches!(it.unwrap(), Operator::ReturnCallIndirect { .. })),
                );
            }
            Payload::CustomSection(section) => {
                for (index, name) in function_names(section.as_known()) {
                    if name.contains("8dispatch6single")
                        || name.contains("17superinstructions4pair")
                    {
                        assert!(has_tail_call[index], "{name}");
                        handlers += 1;
                    }
                }
            }
            _ => {}
        }
    }
    assert!(handlers > 1000, "{handlers}");
}

fn function_names(section: KnownCustom<'_>) -> Vec<(usize, &str)> {
    let KnownCustom::Name(parts) = section else { return Vec::new() };
    let mut found = Vec::new();
    for part in parts {
        if let Name::Function(names) = part.unwrap() {
            found.extend(
                names.into_iter().map(Result::unwrap).map(|it| (it.index as usize, it.name)),
            );
        }
    }
    found
}
