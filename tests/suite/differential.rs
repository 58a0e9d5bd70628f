//! The engines against each other, on generated programs.

use std::sync::Mutex;

use crate::support::{self, Folder, Run};
use crate::{for_each_seed, generator};

#[test]
fn fuzz_engines_agree() {
    let statuses = Mutex::new(std::collections::BTreeMap::new());
    for_each_seed(30, |seed| {
        let (folder, program) = (Folder::new(), generator::program(seed));
        folder.write("program.let", &program);
        let fail = |complaint: String| -> ! {
            let kept =
                std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("seed{seed}.let"));
            std::fs::write(&kept, &program).unwrap();
            panic!("{}: {complaint}", kept.display());
        };
        let outcome = |engine: &str| {
            let mut command = folder
                .prepare("program.let", engine)
                .unwrap_or_else(|failure| fail(failure.stderr));
            let run = support::run(command.env("LET_GC_STRESS", (seed % 3).to_string()), b"");
            let lines =
                run.stderr.split_inclusive('\n').filter(|line| !line.contains(": warning[W"));
            Run { stderr: lines.collect(), ..run }
        };
        let expected = outcome("interpret");
        if expected.status < 0
            || expected.stderr.contains(": error[")
            || expected.stderr.contains("panicked")
        {
            fail(format!("{expected:?}"));
        }
        for engine in &support::engines(&["O0", "O2"])[1..] {
            let found = outcome(engine);
            if found != expected {
                fail(format!("the interpreter gives {expected:?}\n{engine} gives {found:?}"));
            }
        }
        *statuses.lock().unwrap().entry(expected.status).or_insert(0) += 1;
    });
    let statuses = statuses.into_inner().unwrap();
    println!("programs by status: {statuses:?}");
    assert!(
        statuses.contains_key(&0) && statuses.contains_key(&70),
        "the programs should both finish and fail"
    );
}
