//! letc and its programs on other machines, which Wine and QEMU stand in for.

#[path = "../support/expectations.rs"]
mod expectations;
#[path = "../support/markdown.rs"]
#[expect(dead_code, reason = "the other tests use the rest")]
mod markdown;
#[path = "../support/pages.rs"]
mod pages;
#[path = "../support/mod.rs"]
#[expect(dead_code, reason = "the other tests use the rest")]
mod support;

mod command;
mod machine;
mod programs;
mod windows;

use libtest_mimic::{Arguments, Trial};
use machine::{MACHINES, Machine, WINDOWS};

/// The pages whose commands need no LLVM: the workbench's, the formatter's and the prompt's.
const PAGES: [&str; 5] =
    ["docs/grammars.md", "docs/automata.md", "docs/marking.md", "docs/reading.md", "docs/tools.md"];

/// Under stress these take many seconds even without an emulator, so here they collect less often.
const SLOW_UNDER_STRESS: [&str; 2] =
    ["tests/programs/memory/", "tests/programs/optimiser/barrier_"];
const THINNING: u64 = 13;

/// What unoptimised code does differently on a target is in its calls, and what musl does is in the runtime.
fn is_worth_running(program: &str, machine: &Machine, mode: &str) -> bool {
    let is_in = |folders: &[&str]| {
        folders.iter().any(|folder| program.starts_with(&format!("tests/programs/{folder}/")))
    };
    match mode {
        "interpret" => true,
        // This machine's letc would be the one to refuse it.
        _ if is_in(&["compile_errors"]) => false,
        "O0" => is_in(&["closures", "combinations", "functions", "numbers"]),
        _ if machine.name == "musl" => is_in(&["io", "memory", "numbers", "runtime_errors"]),
        _ => true,
    }
}

fn trial(machine: &Machine, name: &str, test: impl FnOnce() + Send + 'static) -> Trial {
    Trial::test(format!("{}::{name}", machine.name), move || {
        test();
        Ok(())
    })
}

fn trials_of_programs(machine: &'static Machine, mode: &'static str) -> Vec<Trial> {
    let mut trials = Vec::new();
    for mut program in expectations::programs() {
        if !is_worth_running(&program.name, machine, mode) {
            continue;
        }
        if SLOW_UNDER_STRESS.iter().any(|start| program.name.starts_with(start)) {
            program.stress_period *= THINNING;
        }
        trials.push(trial(machine, &format!("{}::{mode}", program.name), move || {
            expectations::check(&program, |folder, name| machine.prepare(folder, name, mode));
        }));
    }
    for (name, test) in programs::TESTS.into_iter().filter(|_| mode != "O0") {
        trials.push(trial(machine, &format!("{name}::{mode}"), move || test(machine, mode)));
    }
    trials
}

fn trials_of_letc(machine: &'static Machine) -> Vec<Trial> {
    let mut trials = Vec::new();
    for page in PAGES {
        trials.push(trial(machine, page, move || {
            let folder = support::Folder::new();
            pages::check(page, &machine.letc_as_a_script(&folder));
        }));
    }
    for (name, test) in command::TESTS {
        trials.push(trial(machine, name, move || test(machine)));
    }
    trials
}

fn main() {
    let mut trials = Vec::new();
    for machine in MACHINES {
        for mode in machine.modes {
            trials.extend(trials_of_programs(machine, mode));
        }
        trials.push(trial(machine, "a_large_frame", || {
            programs::a_large_frame_overflows_cleanly(machine)
        }));
        if machine.modes.contains(&"interpret") {
            trials.extend(trials_of_letc(machine));
        }
    }
    for (name, test) in windows::TESTS {
        trials.push(trial(&WINDOWS, name, test));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

/// Lists functions with their names.
macro_rules! named {
    ($($test:ident),* $(,)?) => {
        [$((stringify!($test), $test)),*]
    };
}
use named;
