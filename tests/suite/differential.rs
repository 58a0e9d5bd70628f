//! Every mode against the interpreter without optimisation, on generated programs.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Mutex;
use std::time::Duration;

use crate::for_each_seed;
use crate::generator::shrink::shrink;
use crate::generator::{language, loops, objects};
use crate::support::{self, Folder, Run};

const REFERENCE: &str = "interpret-O0";
const RUNTIME_ERROR: i32 = 70;
/// A generated program needs a hundredth of this, but a miscompiled one may never end.
const TIME_LIMIT: Duration = Duration::from_secs(20);

#[test]
fn fuzz_modes_agree_on_the_whole_language() {
    compare_modes("language", 40, language::program);
}

#[test]
fn fuzz_modes_agree_on_small_loops() {
    compare_modes("loops", 34, loops::program);
}

#[test]
fn fuzz_modes_agree_on_shared_objects() {
    compare_modes("objects", 10, objects::program);
}

#[test]
fn a_program_shrinks_to_what_matters() {
    let program = "fn double(n: int) -> int {\nn * 2\n}\nfn main() {\nlet xs = [1, 2];\n\
                   println(double(4));\nfor x in xs {\nprintln(x);\nprintln(xs[2]);\n}\n}\n";
    let is_out_of_bounds = |program: &str| {
        behaviour(program, REFERENCE, 0).last().unwrap().stderr.contains("index 2 is out of bounds")
    };
    assert_eq!(
        shrink(program, is_out_of_bounds),
        "fn main() {\nlet xs = [1, 2];\nprintln(xs[2]);\n}\n"
    );
}

fn compare_modes(family: &str, count: u64, generate: fn(u64) -> String) {
    let statuses = Mutex::new(BTreeSet::new());
    for_each_seed(count, |seed| {
        let program = generate(seed);
        let stress = seed % 3;
        let expected = behaviour(&program, REFERENCE, stress);
        if !is_orderly(&expected) {
            fail(family, seed, &program, format!("{REFERENCE} gives {:?}", expected.last()));
        }
        for mode in modes_to_compare() {
            let found = behaviour(&program, mode, stress);
            if found == expected {
                continue;
            }
            eprintln!("seed {seed}: {mode} disagrees");
            if found.iter().any(|run| run.status == -libc::SIGKILL) {
                // Shrinking would wait for the time limit again and again.
                fail(family, seed, &program, format!("{mode} does not end"));
            }
            let small = shrink(&program, |part| disagreement(part, mode, stress).is_some());
            let complaint = disagreement(&small, mode, stress);
            fail(family, seed, &small, complaint.unwrap_or(format!("{mode} varies")));
        }
        statuses.lock().unwrap().extend(expected.iter().map(|run| run.status));
    });
    let statuses = statuses.into_inner().unwrap();
    assert!(
        statuses.contains(&0) && statuses.contains(&RUNTIME_ERROR),
        "the programs should both finish and fail"
    );
}

/// All but the reference, unless `FUZZ_MODES` lists some.
fn modes_to_compare() -> Vec<&'static str> {
    let mut modes = support::modes();
    modes.retain(|&mode| mode != REFERENCE);
    if let Ok(wanted) = std::env::var("FUZZ_MODES") {
        modes.retain(|&mode| wanted.split(',').any(|name| name == mode));
        assert!(!modes.is_empty(), "FUZZ_MODES names no mode");
    }
    modes
}

fn fail(family: &str, seed: u64, program: &str, complaint: String) -> ! {
    let kept = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{family}{seed}.let"));
    std::fs::write(&kept, program).unwrap();
    panic!("seed {seed}, kept as {}: {complaint}", kept.display());
}

/// How a mode departs from the reference, on a program that is a fair test of it.
fn disagreement(program: &str, mode: &str, stress: u64) -> Option<String> {
    let expected = behaviour(program, REFERENCE, stress);
    if !is_orderly(&expected) {
        return None;
    }
    let found = behaviour(program, mode, stress);
    let (expected, found) = expected.iter().zip(&found).find(|(one, other)| one != other)?;
    Some(format!("{REFERENCE} gives {expected:?}\n{mode} gives {found:?}"))
}

/// Whether a program has compiled, and has ended by its own doing.
fn is_orderly(runs: &[Run]) -> bool {
    let is_runtime_error = |run: &Run| run.status == RUNTIME_ERROR;
    runs.iter().all(|run| run.status >= 0 && (run.stderr.is_empty() || is_runtime_error(run)))
}

/// The runs of a program. After a run-time error in a numbered case, the next run starts after it.
fn behaviour(program: &str, mode: &str, stress: u64) -> Vec<Run> {
    let folder = Folder::new();
    folder.write("program.let", program);
    if let Err(failure) = folder.build("program.let", mode) {
        return vec![failure];
    }
    let mut runs = Vec::new();
    let mut first_case = 0;
    loop {
        let mut command = folder.start("program.let", mode);
        command.arg(first_case.to_string()).env("LET_GC_STRESS", stress.to_string());
        if first_case > 0 {
            // The first run has verified the same passes.
            command.env_remove("LETC_VERIFY_PASSES");
        }
        let run = without_warnings(support::run_within(&mut command, b"", TIME_LIMIT));
        let failed_case = last_case(&run).filter(|_| run.status == RUNTIME_ERROR);
        runs.push(run);
        match failed_case {
            Some(case) if case >= first_case => first_case = case + 1,
            _ => return runs,
        }
    }
}

fn last_case(run: &Run) -> Option<usize> {
    run.stdout.lines().rev().find_map(|line| line.strip_prefix("case ")?.parse().ok())
}

/// The interpreter prints them with each run, and the compiler when it builds.
fn without_warnings(run: Run) -> Run {
    let lines = run.stderr.split_inclusive('\n').filter(|line| !line.contains(": warning[W"));
    Run { stderr: lines.collect(), ..run }
}
