//! Building and running under odd names, redirections, limits, linkers and time-outs.

use crate::support::{self, Folder, Run};

const HELLO: &str = r#"fn main() { println("hello"); }"#;

/// Runs a line of bash, with `letc` on its path, in a folder that has the program as `a.let`.
fn shell(program: &str, line: &str) -> Run {
    let folder = Folder::new();
    folder.write("a.let", program);
    let tools = support::letc().parent().unwrap().to_owned();
    let path = format!("{}:{}", tools.display(), std::env::var("PATH").unwrap());
    support::run(folder.command("bash").args(["-c", line]).env("PATH", path), b"")
}

#[track_caller]
fn assert_prints(program: &str, line: &str, expected: &str) {
    let run = shell(program, line);
    assert_eq!((run.status, &*run.stdout), (0, expected), "{line}\n{}", run.stderr);
}

/// The same for each engine, with `RUN` in the line standing for a command that runs the program.
#[track_caller]
fn assert_each_engine_prints(program: &str, line: &str, expected: &str) {
    assert_prints(program, &line.replace("RUN", "letc --interpret a.let"), expected);
    if cfg!(feature = "llvm") {
        assert_prints(program, &format!("letc a.let; {}", line.replace("RUN", "./a")), expected);
    }
}

#[test]
fn no_source_is_replaced_whatever_its_name() {
    for call in [
        r#"name=$'caf\xe9'; cp a.let "$name"; letc "$name""#,
        r#"name=$'d\xe9/a'; mkdir "${name%/a}"; cp a.let "$name"; letc --emit ir "$name" -o "$name""#,
        r#"name=script; cp a.let $name; letc --emit ir - -o $name < $name"#,
    ] {
        assert_prints(HELLO, &format!(r#"{call}; echo $?; cmp a.let "$name""#), "2\n");
    }
    let on_a_grammar =
        r#"g=$'\xe9'; echo 'S -> a' > "$g"; letc grammar sets "$g" -o "$g"; cat "$g""#;
    assert_prints("", on_a_grammar, "S -> a\n");
}

#[test]
fn an_open_file_keeps_the_lines_around_the_output() {
    for name in ["/dev/stdout", "/dev/stderr", "/dev/fd/3", "/proc/self/fd/1", "link"] {
        let line = format!(
            "ln -s /dev/stdout link; (echo before; letc --emit ir a.let -o {name}; echo after) \
             > log 2>&1 3>&1; head -2 log; tail -1 log"
        );
        assert_prints(HELLO, &line, "before\nfn main()\nafter\n");
    }
    let program = r#"fn main() { println(1); write_file("/dev/stdout", "2\n"); println(3); }"#;
    assert_each_engine_prints(program, "RUN > log; cat log", "1\n2\n3\n");
}

#[test]
fn a_closed_stream_is_like_dev_null() {
    let program = r#"fn main() { println(1); eprintln(2); write_file("read", str(read_line())); }"#;
    assert_each_engine_prints(program, "RUN <&- >&- 2>&-; echo $?; cat read", "0\nNone");
}

#[test]
fn what_runs_under_a_low_limit_runs_under_a_higher_one() {
    let program = "fn main() { println([1; 5_000_000].len()); }";
    let line =
        "for limit in 200000 270000 320000 600000; do (ulimit -d $limit; RUN); done | uniq -c";
    assert_each_engine_prints(program, line, "      4 5000000\n");
}

/// Each argument is a phase that fills most of 64 MB in its own way, and then drops it all.
const PHASES: &str = r#"
    enum List { Nil, Cons(int, List) }
    fn small(n: int) -> int {
        var list = Nil;
        for i in 0..n { list = Cons(i, list); }
        match list { Cons(_, _) => 1, Nil => 0 }
    }
    fn medium(n: int) -> int { [[i + 1; 10_000] for i in 0..n][0][0] }
    fn large(n: int) -> int { [1; n][0] }
    fn peak() -> int {
        let status = read_file("/proc/self/status").unwrap();
        status.split("VmHWM:")[1].words()[0].parse_int().unwrap() / 1024
    }
    fn main() {
        let before = peak();
        for phase in args() {
            print(match phase { "s" => small(3_500_000), "m" => medium(650), _ => large(7_000_000) });
        }
        println(peak() - before < 80);
    }"#;

#[test]
fn the_memory_of_one_phase_serves_the_next() {
    for phases in ["s l", "s m", "m s", "m l", "l s", "l m"] {
        assert_each_engine_prints(PHASES, &format!("LET_MAX_HEAP=64M RUN {phases}"), "11true\n");
    }
    assert_each_engine_prints(PHASES, "ulimit -d 170000; RUN s l | head -c 2", "11");
}

#[test]
fn a_recursion_goes_a_million_deep_beside_a_large_function() {
    for terms in [100, 300] {
        let lets = String::from_iter((0..terms).map(|i| format!("let s{i} = (x + {i}.0).exp();")));
        let sum = String::from_iter((0..terms).map(|i| format!(" + s{i}")));
        let program = format!(
            "fn weigh(x: float) -> float {{ {lets} 0.0 {sum} }}
             fn even(x: float) -> float {{ if x > -1000.0 {{ 0.0 }} else {{ weigh(x) + odd(x + 1.0) }} }}
             fn odd(x: float) -> float {{ if x > -1000.0 {{ 0.0 }} else {{ 1.0 + even(x + 1.0) }} }}
             fn main() {{ println(even(-1_000_999.0).fixed(0)); }}"
        );
        assert_each_engine_prints(&program, "RUN", "500000\n");
    }
}

#[cfg(feature = "llvm")]
mod native {
    use super::*;

    #[test]
    fn the_c_compiler_may_have_any_options() {
        for cc in ["cc -static", "cc -static-pie", "cc -static-libgcc", "cc -DWORDS='two words'"] {
            assert_prints(HELLO, &format!(r#"CC="{cc}" letc a.let && ./a"#), "hello\n");
        }
    }

    #[test]
    fn a_failed_link_shows_all_that_the_linker_has_said() {
        let line = r#"CC="sh -c 'echo first >&2; echo second >&2; false'" letc a.let"#;
        let run = shell(HELLO, line);
        assert_eq!((run.status, &*run.stderr), (2, "error: `sh` could not link:\nfirst\nsecond\n"));
    }

    #[test]
    fn ending_letc_ends_the_program_and_leaves_no_files() {
        let program =
            r#"fn main() { eprintln("started"); while clock() < 20.0 {} eprintln("on"); }"#;
        for signal in ["TERM", "KILL"] {
            // `cat` reads until no process has the pipe open.
            let line = format!(
                "mkdir tmp; mkfifo pipe; TMPDIR=tmp letc --run a.let 2> pipe &
                 {{ read -r line; echo $line; kill -{signal} $!; cat; }} < pipe; ls tmp"
            );
            assert_prints(program, &line, "started\n");
        }
    }
}
