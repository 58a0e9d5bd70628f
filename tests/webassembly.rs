//! Runs each golden program in the playground's WebAssembly, under Node.

#[path = "support/expectations.rs"]
mod expectations;
#[expect(dead_code, reason = "the other tests use the rest")]
mod support;

use libtest_mimic::{Arguments, Trial};

/// The playground has none.
const NEEDS_FILES: &str = "tests/programs/io/files";

fn main() {
    let mut trials = Vec::new();
    for program in expectations::programs().into_iter().filter(|it| it.name != NEEDS_FILES) {
        trials.push(Trial::test(program.name.clone(), move || {
            expectations::check(&program, |folder, name| {
                let mut command = folder.playground();
                command.arg(name);
                Ok(command)
            });
            Ok(())
        }));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
