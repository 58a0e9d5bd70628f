//! Each folder of `src/` uses only those that `docs/architecture.md` allows it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::support;

const MAY_USE: [(&str, &[&str]); 20] = [
    ("source", &[]),
    ("target", &[]),
    ("formal", &[]),
    ("syntax", &["source", "formal"]),
    ("format", &["source", "syntax"]),
    ("semantics", &["source", "formal", "syntax"]),
    ("ir", &["runtime", "source", "formal"]),
    ("lower", &["runtime", "source", "syntax", "semantics", "ir"]),
    ("passes", &["source", "formal", "ir"]),
    ("middle_end", &["source", "semantics", "ir", "lower", "passes"]),
    ("pipeline", &["source", "target", "semantics", "ir", "middle_end", "interpreter", "llvm"]),
    ("interpreter", &["runtime", "source", "ir"]),
    ("llvm", &["runtime", "source", "target", "ir"]),
    ("generate", &["source", "formal", "syntax"]),
    ("render", &[]),
    (
        "editor",
        &[
            "runtime",
            "source",
            "formal",
            "syntax",
            "semantics",
            "interpreter",
            "render",
            "workbench",
        ],
    ),
    ("repl", &["runtime", "source", "syntax", "semantics", "middle_end", "interpreter", "editor"]),
    (
        "stages",
        &[
            "source",
            "target",
            "syntax",
            "semantics",
            "ir",
            "middle_end",
            "pipeline",
            "interpreter",
            "llvm",
            "render",
        ],
    ),
    (
        "workbench",
        &["runtime", "source", "formal", "generate", "render", "pipeline", "interpreter"],
    ),
    (
        "playground",
        &[
            "runtime",
            "source",
            "formal",
            "format",
            "interpreter",
            "pipeline",
            "render",
            "stages",
            "workbench",
            "editor",
        ],
    ),
];

/// What only the command line may use.
const OUTSIDE_WORLD: [&str; 7] = [
    "clap",
    "tempfile",
    "std::fs",
    "std::process",
    "std::io::stdin",
    "std::io::stdout",
    "std::io::stderr",
];

/// The folders whose files must not import each other in a circle.
const WITHOUT_CIRCLES: [&str; 5] =
    ["cli", "workbench", "formal::import", "formal::notation", "formal::automata"];

#[test]
fn folders_keep_to_their_layer() {
    let mut trespasses = BTreeSet::new();
    for (module, paths) in modules() {
        let folder = module.split("::").nth(1).unwrap_or("cli");
        let Some((_, allowed)) = MAY_USE.iter().find(|(name, _)| *name == folder) else {
            assert!(["cli", "bin"].contains(&folder), "{module} is in no layer");
            continue;
        };
        for path in paths {
            let used = path.strip_prefix("crate::").and_then(|rest| rest.split("::").next());
            let is_above = used.is_some_and(|used| used != folder && !allowed.contains(&used));
            if is_above || OUTSIDE_WORLD.iter().any(|outside| is_within(&path, outside)) {
                trespasses.insert(format!("{module} uses {path}"));
            }
        }
    }
    assert_eq!(trespasses, BTreeSet::new());
}

#[test]
fn files_import_each_other_in_no_circle() {
    let modules = modules();
    let file_of = |path: &String| modules.keys().rfind(|module| is_within(path, module));
    for folder in WITHOUT_CIRCLES {
        let folder = format!("crate::{folder}");
        let mut imports = BTreeMap::new();
        for (module, paths) in modules.iter().filter(|(module, _)| is_within(module, &folder)) {
            let others = paths.iter().filter_map(file_of).filter(|&file| file != module);
            imports.insert(module, BTreeSet::from_iter(others));
        }
        assert!(imports.len() > 2, "{folder} is not there");
        // Take away the files that import none of the others, until only circles are left.
        let is_leaf = |file, imports: &BTreeMap<_, BTreeSet<_>>| {
            !imports[file].iter().any(|other| imports.contains_key(other))
        };
        while let Some(leaf) = imports.keys().copied().find(|&file| is_leaf(file, &imports)) {
            imports.remove(leaf);
        }
        assert!(imports.is_empty(), "{imports:#?}");
    }
}

#[test]
fn every_way_to_name_a_module_is_seen() {
    let source =
        "mod child; use child::v; use crate::{a, b::{x, y as z}, {c}}; use super::super::d;
        fn f() { g(crate::e::h(\"crate::text\")); std::fs::read(p) } // crate::comment
        mod inner { use super::super::w; }
        #[cfg(test)] mod tests { use crate::anything; }";
    let found = Vec::from_iter(paths_in(source, "crate::m::n"));
    let expected = "crate::a crate::b::x crate::b::y crate::c crate::d crate::e::h \
        crate::m::n::child::v crate::m::w std::fs::read";
    assert_eq!(found.join(" "), expected);
}

fn is_within(path: &str, module: &str) -> bool {
    path.strip_prefix(module).is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
}

/// Each file of `src/` by its path as a module, with the paths that it names.
fn modules() -> BTreeMap<String, BTreeSet<String>> {
    let mut modules = BTreeMap::new();
    for file in support::files("src", "rs") {
        let module = module_of(file.strip_prefix(support::project("src")).unwrap());
        let is_root = ["crate::lib", "crate::main"].contains(&&*module);
        let is_for_tests = module.ends_with("::tests") || module.ends_with("::testing");
        if !is_root && !is_for_tests {
            let paths = paths_in(&std::fs::read_to_string(&file).unwrap(), &module);
            modules.insert(module, paths);
        }
    }
    modules
}

fn module_of(file: &Path) -> String {
    let stem = file.with_extension("");
    let names = stem.iter().map(|name| name.to_str().unwrap()).filter(|&name| name != "mod");
    format!("crate::{}", Vec::from_iter(names).join("::"))
}

/// The paths of two or more names in a module's source, outside its tests. Those into this crate
/// are given from its root.
fn paths_in(source: &str, module: &str) -> BTreeSet<String> {
    let mut found = BTreeSet::new();
    find_paths(source.parse().unwrap(), module, &mut found);
    found
}

fn find_paths(stream: TokenStream, module: &str, found: &mut BTreeSet<String>) {
    let tokens = Vec::from_iter(stream);
    let declarations = tokens.windows(2).filter(|pair| is(&pair[0], "mod"));
    let children = Vec::from_iter(declarations.map(|pair| pair[1].to_string()));
    for (index, token) in tokens.iter().enumerate() {
        let before = &tokens[..index];
        match (token, before) {
            (TokenTree::Group(_), _) if ends_in_colons(before) => {}
            (_, [.., keyword, name]) if is(keyword, "mod") && is(name, "tests") => {}
            (TokenTree::Group(body), [.., keyword, name]) if is(keyword, "mod") => {
                find_paths(body.stream(), &format!("{module}::{name}"), found);
            }
            (TokenTree::Group(group), _) => find_paths(group.stream(), module, found),
            (TokenTree::Ident(_), _) if !ends_in_colons(before) => {
                for path in expand(&tokens[index..]).iter().filter(|path| path.contains("::")) {
                    found.insert(from_root(path, module, &children));
                }
            }
            _ => {}
        }
    }
}

/// The paths that some tokens begin with: `a::{b, c::d}` is `a::b` and `a::c::d`.
fn expand(tokens: &[TokenTree]) -> Vec<String> {
    match tokens {
        [TokenTree::Ident(name), rest @ ..] if rest.len() > 2 && ends_in_colons(&rest[..2]) => {
            expand(&rest[2..]).iter().map(|tail| format!("{name}::{tail}")).collect()
        }
        [TokenTree::Group(list), ..] if list.delimiter() == Delimiter::Brace => {
            let items = Vec::from_iter(list.stream());
            items.split(|token| is(token, ",")).flat_map(expand).collect()
        }
        [only, ..] => vec![only.to_string()],
        [] => Vec::new(),
    }
}

fn from_root(path: &str, module: &str, children: &[String]) -> String {
    let (first, rest) = path.split_once("::").unwrap_or((path, ""));
    match first {
        "self" => format!("{module}::{rest}"),
        "super" => {
            let (parent, _) = module.rsplit_once("::").unwrap();
            if rest.starts_with("super") {
                from_root(rest, parent, &[])
            } else {
                format!("{parent}::{rest}")
            }
        }
        _ if children.iter().any(|child| child == first) => format!("{module}::{path}"),
        _ => path.to_owned(),
    }
}

fn ends_in_colons(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [.., first, second] if is(first, ":") && is(second, ":"))
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}
