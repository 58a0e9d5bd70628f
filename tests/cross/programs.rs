//! What a running program asks of its system, beyond the golden programs.

use std::process::Command;

use crate::machine::{Machine, quoted};
use crate::support::{self, Folder, Run};

type Test = fn(&Machine, &str);

pub const TESTS: [(&str, Test); 7] = crate::named![
    arguments_and_status_pass_through,
    files_have_any_name_and_keep_their_bytes,
    a_pipe_keeps_its_bytes,
    a_closed_pipe_is_no_error,
    each_run_has_other_random_numbers_and_a_clock,
    mathematics_agrees_with_this_machines,
    powers_of_e_seldom_differ_at_all,
];

fn prepare(machine: &Machine, mode: &str, source: &str) -> (Folder, Command) {
    let folder = Folder::new();
    let command = machine.prepare(folder.write("a.let", source), "a.let", mode).unwrap();
    (folder, command)
}

/// Runs a line of the shell in which `$RUN` stands for the program.
fn in_shell(machine: &Machine, mode: &str, source: &str, line: &str) -> Run {
    let (folder, command) = prepare(machine, mode, source);
    let line = format!("set -o pipefail; {}", line.replace("$RUN", &quoted(&command)));
    support::run(folder.command("bash").args(["-c", &line]), b"")
}

fn arguments_and_status_pass_through(machine: &Machine, mode: &str) {
    let source = r#"fn main() { for each in args() { println("<${each}>"); } exit(256 + 200); }"#;
    let (_folder, mut command) = prepare(machine, mode, source);
    let arguments = ["ε 語 𝔸", "", "*", r#"say "hi""#, r"C:\my files\", r#"\\"\"#, "a\tb", "-x"];
    let run = support::run(command.args(arguments), b"");
    assert_eq!(run.stdout, arguments.map(|each| format!("<{each}>\n")).concat());
    assert_eq!(run.status, 200);
}

fn files_have_any_name_and_keep_their_bytes(machine: &Machine, mode: &str) {
    let source = r#"fn main() {
        println(write_file("größe/語𝔸.txt", read_file("größe/ε.txt").unwrap() + "\n"));
        for path in ["missing", "missing/file", "größe", "a\0b"] { println(read_file(path)); }
        println(write_file("größe", ""));
        println((write_file("/dev/null", "lost"), write_file("/dev/stdout", "shown ")));
    }"#;
    let (folder, mut command) = prepare(machine, mode, source);
    folder.write("größe/ε.txt", "a\r\nb\n\x1aé").write("größe/語𝔸.txt", "longer than the new text");
    let run = support::run(&mut command, b"");
    assert_eq!(std::fs::read_to_string(folder.path("größe/語𝔸.txt")).unwrap(), "a\r\nb\n\x1aé\n");
    assert_eq!(run, folder.letc(&["--interpret", "a.let"]));
}

fn a_pipe_keeps_its_bytes(machine: &Machine, mode: &str) {
    let source = r#"fn main() { print(read_all()); eprintln("│"); }"#;
    let line = r"for n in {1..20000}; do printf 'ε\r\n\032\n'; done | $RUN | cat";
    let run = in_shell(machine, mode, source, line);
    assert!(run.stdout == "ε\r\n\x1a\n".repeat(20_000), "{:.100}", run.stdout);
    assert_eq!((run.status, &*run.stderr), (0, "│\n"));
}

fn a_closed_pipe_is_no_error(machine: &Machine, mode: &str) {
    let run = in_shell(machine, mode, "fn main() { while true { println(1); } }", "$RUN | head -1");
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, "1\n", ""));
}

/// The frame has several pages, for each number waits in it during the call.
pub fn a_large_frame_overflows_cleanly(machine: &Machine) {
    let drawn: String = (0..2000).map(|i| format!("let v{i} = random_float();\n")).collect();
    let added: String = (0..2000).map(|i| format!(" + v{i}")).collect();
    let source = format!("fn f() -> float {{ {drawn} f(){added} }} fn main() {{ print(f()); }}");
    let (_folder, mut command) = prepare(machine, "O2", &source);
    let run = support::run(&mut command, b"");
    assert_eq!((run.status, &*run.stderr), (70, "runtime error: stack overflow\n"));
}

fn each_run_has_other_random_numbers_and_a_clock(machine: &Machine, mode: &str) {
    let source = "fn main() { while clock() < 0.01 {} print(random(1 << 62)); }";
    let (_folder, mut command) = prepare(machine, mode, source);
    let [first, second] = [(); 2].map(|()| support::run(&mut command, b""));
    assert!(first.status == 0 && first.stdout != second.stdout, "{first:?}");
}

/// The functions come from each system's C library, so the last bit may differ, and no more.
fn mathematics_agrees_with_this_machines(machine: &Machine, mode: &str) {
    let source = "fn main() {
        seed_random(1);
        let xs = [(random_float() - 0.5) * 10.0 ** float(i % 24 - 4) for i in 0..2000];
        for x in xs + [0.0, -0.0, 0.5, -2.5, 0.49999999999999994, 3.141592653589793, 1.0 / 0.0] {
            for y in [x.sin(), x.cos(), x.tan(), x.exp(), x.log(), x.atan2(0.3), x ** 3.0, 1.7 ** x] {
                println(y);
            }
            println((x % 0.7, x.round(), x.floor(), x.ceil()));
        }
    }";
    let (folder, mut command) = prepare(machine, mode, source);
    let theirs = support::run(&mut command, b"").stdout;
    let ours = folder.letc(&["--interpret", "a.let"]).stdout;
    assert_eq!((theirs.lines().count(), ours.lines().count()), (9 * 2007, 9 * 2007));
    for (number, (theirs, ours)) in theirs.lines().zip(ours.lines()).enumerate() {
        let bits = |text: &str| text.parse().map(f64::to_bits).ok();
        let is_near = bits(theirs).zip(bits(ours)).is_some_and(|(a, b)| a.abs_diff(b) <= 1);
        assert!(theirs == ours || is_near, "function {}: {theirs}, and here {ours}", number % 9);
    }
}

/// On Windows a new thread's x87 unit is less precise than MinGW's `exp` expects.
fn powers_of_e_seldom_differ_at_all(machine: &Machine, mode: &str) {
    let source = "fn main() { for i in 0..1000 { println((float(i) / 19.0).exp()); } }";
    let (folder, mut command) = prepare(machine, mode, source);
    let theirs = support::run(&mut command, b"").stdout;
    let ours = folder.letc(&["--interpret", "a.let"]).stdout;
    let same = theirs.lines().zip(ours.lines()).filter(|(theirs, ours)| theirs == ours).count();
    assert!(same >= 990, "{same}");
}
