//! Each folder of `src/` uses only those that `docs/architecture.md` allows it.

use std::collections::BTreeSet;

use proc_macro2::{TokenStream, TokenTree};

use crate::support;

const MAY_USE: [(&str, &[&str]); 12] = [
    ("source", &[]),
    ("formal", &[]),
    ("syntax", &["source", "formal"]),
    ("semantics", &["source", "formal", "syntax"]),
    ("ir", &["runtime", "source", "formal"]),
    ("lower", &["runtime", "source", "syntax", "semantics", "ir"]),
    ("passes", &["source", "formal", "ir"]),
    ("interpreter", &["runtime", "source", "ir"]),
    ("llvm", &["runtime", "source", "ir"]),
    ("generate", &["source", "formal", "syntax"]),
    ("render", &[]),
    (
        "stages",
        &["source", "syntax", "semantics", "ir", "middle_end", "interpreter", "llvm", "render"],
    ),
];

#[test]
fn folders_keep_to_their_layer() {
    let mut trespasses = Vec::new();
    for (folder, allowed) in MAY_USE {
        for file in support::files(&format!("src/{folder}"), "rs") {
            let below_root = file.strip_prefix(support::project("src")).unwrap();
            let depth = below_root.iter().count() - usize::from(file.ends_with("mod.rs"));
            for used in folders_used(&std::fs::read_to_string(&file).unwrap(), depth) {
                if used != folder && !allowed.contains(&&*used) {
                    trespasses.push(format!("{} uses {used}", file.display()));
                }
            }
        }
    }
    assert_eq!(trespasses, [""; 0]);
}

#[test]
fn every_way_to_name_a_folder_is_seen() {
    let source = "use crate::{a, b::{x, y}, {c}}; use super::super::d; use super::z;
        fn f() { g(crate::e::h(\"crate::text\")); } // crate::comment
        mod inner { use super::super::w; use super::super::super::f::*; }";
    assert_eq!(Vec::from_iter(folders_used(source, 2)), ["a", "b", "c", "d", "e", "f"]);
}

/// The crate's top-level modules that are named in a module, which lies `depth` below the root.
fn folders_used(source: &str, depth: usize) -> BTreeSet<String> {
    let mut found = BTreeSet::new();
    find_paths(source.parse().unwrap(), depth, &mut found);
    found
}

fn find_paths(stream: TokenStream, depth: usize, found: &mut BTreeSet<String>) {
    let tokens: Vec<TokenTree> = stream.into_iter().filter(|token| !is(token, ":")).collect();
    for (index, token) in tokens.iter().enumerate() {
        let before = &tokens[..index];
        let supers = before.iter().rev().take_while(|token| is(token, "super")).count();
        if supers == depth || before.last().is_some_and(|last| is(last, "crate")) {
            add_first_segments(token, found);
        }
        if let TokenTree::Group(group) = token {
            let is_module = index >= 2 && is(&tokens[index - 2], "mod");
            find_paths(group.stream(), depth + usize::from(is_module), found);
        }
    }
}

/// Adds a name, or the name with which each path of a list in braces begins.
fn add_first_segments(token: &TokenTree, found: &mut BTreeSet<String>) {
    let TokenTree::Group(list) = token else {
        found.insert(token.to_string());
        return;
    };
    let tokens: Vec<TokenTree> = list.stream().into_iter().collect();
    for first in tokens.split(|token| is(token, ",")).filter_map(<[_]>::first) {
        add_first_segments(first, found);
    }
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}
