//! The programs under `tests/programs` and `examples`. Each is run as it is, and then with a collection at
//! every allocation. A program states its own results:
//!
//! ```text
//! //> text                     the next line of standard output
//! //2 text                     the next line of standard error
//! //< text                     the next line of standard input
//! //! error                    compilation fails with one error, on this line
//! //! runtime error: MESSAGE   the run ends with status 70 and this message, placed on this line
//! //! module                   as the first line: only imported, never run
//! //= NAME=value               a variable of the environment; LET_GC_STRESS only for the second run
//! ```

use std::path::PathBuf;
use std::process::Command;

use regex::Regex;

use crate::support::{self, Folder, Run};

#[derive(Clone)]
pub struct Program {
    /// Its path in the project, without the extension.
    pub name: String,
    /// In its second run, the collector runs at every so many allocations.
    pub stress_period: u64,
    path: PathBuf,
    text: String,
}

pub fn programs() -> Vec<Program> {
    let mut programs = Vec::new();
    for path in
        [support::files("tests/programs", "let"), support::files("examples", "let")].concat()
    {
        let text = std::fs::read_to_string(&path).unwrap();
        let name = path.strip_prefix(support::project("")).unwrap().with_extension("");
        if !text.starts_with("//! module") {
            let own_period =
                marked(&text, '=').iter().find_map(|line| line.strip_prefix("LET_GC_STRESS="));
            let stress_period = own_period.map_or(1, |number| number.parse().unwrap());
            programs.push(Program { name: name.display().to_string(), stress_period, path, text });
        }
    }
    programs
}

fn marked(text: &str, marker: char) -> Vec<&str> {
    let pattern = Regex::new(&format!("//{marker}(?: (.*))?$")).unwrap();
    text.lines()
        .filter_map(|line| Some(pattern.captures(line)?.get(1).map_or("", |rest| rest.as_str())))
        .collect()
}

/// `prepare` gives the command that runs the program of this name in a folder, or the compilation that failed.
pub fn check(program: &Program, prepare: impl FnOnce(&Folder, &str) -> Result<Command, Run>) {
    let Program { path, text, .. } = program;
    let (folder, name) = (Folder::new(), path.file_name().unwrap().to_str().unwrap());
    let stream =
        |marker| marked(text, marker).iter().map(|line| format!("{line}\n")).collect::<String>();
    folder.copy(path.parent().unwrap(), "");
    // The interpreter prints the program's warnings before it runs it.
    let checked = folder.letc(&["--check", "--message-format", "short", name]);
    let warnings = if checked.status == 0 { &*checked.stderr } else { "" };
    let verify = |run: Run| {
        let (status, report) = expected_failure(name, text);
        assert_eq!(run.status, status, "{}", run.stderr);
        let stderr = run.stderr.strip_prefix(warnings).unwrap_or(&run.stderr);
        let pattern = format!(r"\A{}{report}\z", regex::escape(&stream('2')));
        assert!(
            Regex::new(&pattern).unwrap().is_match(stderr),
            "expected /{pattern}/, not {stderr:?}"
        );
        assert_eq!(run.stdout, stream('>'));
    };
    let mut command = match prepare(&folder, name) {
        Ok(command) => command,
        Err(failure) => return verify(failure),
    };
    let settings = marked(text, '=').into_iter().map(|setting| setting.split_once('=').unwrap());
    command.envs(settings).env_remove("LET_GC_STRESS");
    verify(support::run(&mut command, stream('<').as_bytes()));
    command.env("LET_GC_STRESS", program.stress_period.to_string());
    verify(support::run(&mut command, stream('<').as_bytes()));
}

/// The status, and a pattern for the report that ends standard error.
fn expected_failure(name: &str, text: &str) -> (i32, String) {
    for (number, line) in (1..).zip(text.lines()) {
        let place = format!(r"{}:{number}:\d+: ", regex::escape(name));
        match line.split_once("//! ").map(|(_, rest)| rest) {
            Some("error") => return (1, format!(r"{place}error.*\n")),
            Some(message @ ("runtime error: stack overflow" | "runtime error: out of memory")) => {
                return (70, format!("{message}\n"));
            }
            Some(message) => {
                let excerpt = format!(r"{number} │ .*\n +│ +\^+\n");
                return (70, format!("{place}{}\n{excerpt}", regex::escape(message)));
            }
            None => {}
        }
    }
    (0, String::new())
}
