//! Measures letc against its peers, and prints the ratios as Markdown.
//!
//! `cargo bench --bench peers [-- [--quick] SECTION...]`; docs/performance.md gives the method.

// The playground is driven as its tests drive it.
#[path = "../../tests/support/chromium.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod chromium;
#[path = "../../tests/support/mod.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod support;
#[path = "../../tests/support/user.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod user;

mod compile;
mod course;
mod editor;
mod grammars;
mod machine;
mod measure;
mod programs;
mod sources;
mod table;
mod workbench;

use std::process::ExitCode;

use measure::{Bench, Outcome};

/// Runs one comparison, and prints its table.
type Comparison = fn(&Bench) -> Outcome;

/// `native` comes first, because a child's peak memory is never reported as less than the harness's
/// own, and the later sections generate large texts.
const SECTIONS: [(&str, &[Comparison]); 6] = [
    ("native", &[programs::native]),
    ("interpreter", &[programs::interpreter, programs::start_up]),
    ("playground", &[programs::playground]),
    ("compile", &[compile::against_clang, programs::builds, compile::growth, compile::long_shapes]),
    ("editor", &[editor::edits]),
    (
        "workbench",
        &[
            workbench::lalr,
            workbench::earley,
            workbench::earley_growth,
            workbench::cyk_and_valiant,
            workbench::minimal_automaton,
            course::translator,
            course::ambiguity,
            course::marking,
            course::drawing,
        ],
    ),
];

fn main() -> ExitCode {
    let mut wanted: Vec<String> = std::env::args().skip(1).collect();
    let mut take_flag = |flag: &str| wanted.extract_if(.., |word| word == flag).count() > 0;
    let (is_cargo_bench, is_quick) = (take_flag("--bench"), take_flag("--quick"));
    // `cargo test --all-targets` starts this program too, without `--bench`.
    if !is_cargo_bench {
        return ExitCode::SUCCESS;
    }
    let names = SECTIONS.map(|(name, _)| name);
    if let Some(unknown) = wanted.iter().find(|word| !names.contains(&word.as_str())) {
        eprintln!("error: `{unknown}` is not --quick or a section: {}", names.join(", "));
        return ExitCode::from(2);
    }

    let bench = Bench::new(is_quick).expect("cannot make a temporary folder");
    machine::describe(&bench);
    let mut status = ExitCode::SUCCESS;
    for (name, comparisons) in SECTIONS {
        if !wanted.is_empty() && !wanted.iter().any(|word| word == name) {
            continue;
        }
        println!("## {name}\n");
        // One missing peer does not cost the other figures.
        for error in comparisons.iter().filter_map(|compare| compare(&bench).err()) {
            eprintln!("error: {error}\n");
            status = ExitCode::FAILURE;
        }
    }
    status
}
