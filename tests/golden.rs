//! Runs each golden program in each mode. `support/expectations.rs` says how a program states its results.

#[path = "support/expectations.rs"]
mod expectations;
mod support;

use libtest_mimic::{Arguments, Trial};

fn main() {
    let mut trials = Vec::new();
    for program in expectations::programs() {
        for mode in support::modes() {
            let program = program.clone();
            trials.push(Trial::test(format!("{}::{mode}", program.name), move || {
                expectations::check(&program, |folder, name| folder.prepare(name, mode));
                Ok(())
            }));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
