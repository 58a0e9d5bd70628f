//! The tests that are not golden programs. They use letc as its users do: through the command, and
//! through the public API.

#[path = "../support/markdown.rs"]
mod markdown;
#[path = "../support/pages.rs"]
mod pages;
#[path = "../support/mod.rs"]
mod support;

mod command_line;
#[cfg(feature = "llvm")]
mod debugger;
mod diagnostics;
mod differential;
mod formatter;
mod generator;
mod language_server;
mod layers;
mod limits;
mod manual;
mod mistakes;
mod mutation;
mod real_places;
mod reference;
mod repl;
mod saved_files;
mod setup;
mod sibling_calls;
mod stages;
#[cfg(feature = "llvm")]
mod targets;
mod workbench;

/// The seeds for a seeded test: a few in `make test`, and as many more as `make fuzz` asks for.
fn seeds(quick: u64) -> std::ops::Range<u64> {
    let setting = |name: &str, default: u64| {
        std::env::var(name).map_or(default, |value| value.parse().unwrap())
    };
    let first = setting("FUZZ_SEED", 0);
    first..first + quick * setting("FUZZ_FACTOR", 1)
}

/// Runs a check for each seed, on all cores.
fn for_each_seed(quick: u64, check: impl Fn(u64) + Sync) {
    let seeds = std::sync::Mutex::new(seeds(quick));
    let next = || seeds.lock().unwrap().next();
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().unwrap().get() {
            scope.spawn(|| std::iter::from_fn(next).for_each(&check));
        }
    });
}
