//! `--repl`, from a pipe and on a terminal.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::os::fd::FromRawFd;
use std::os::unix::process::CommandExt;
use std::process::Stdio;
use std::sync::mpsc;
use std::time::Duration;

use crate::support::{self, Folder, Run};

/// A session does the same with either dispatch, and with a collection at each allocation.
fn session_in(folder: &Folder, input: &str) -> Run {
    let run = |setting: &str| {
        support::run(
            folder.command(support::letc()).arg("--repl").env(setting, "1"),
            input.as_bytes(),
        )
    };
    let plain = run("LETC_VERIFY_PASSES");
    for setting in ["LETC_DISPATCH_LOOP", "LET_GC_STRESS"] {
        assert_eq!(run(setting), plain, "{setting}");
    }
    plain
}

/// The output of a session without errors, with `|` between its lines.
fn shown(input: &str) -> String {
    let run = session_in(&Folder::new(), input);
    assert_eq!((run.status, &*run.stderr), (0, ""));
    Vec::from_iter(run.stdout.lines()).join("|")
}

#[test]
fn an_expression_shows_its_value_and_type() {
    assert_eq!(
        shown("1 + 2\n\"a\"\n[1].first()\nprintln(1)\n[1].pop();\n"),
        r#"3: int|"a": str|Some(1): Option[int]|1"#
    );
}

#[test]
fn an_input_goes_on_until_it_is_finished() {
    let input =
        "fn twice(n: int) -> int {\n\n\n    n * 2\n}\ntwice(\n4)\nlet s = \"a\nb\"\ns.len() +\n1";
    assert_eq!(shown(input), "8: int|4: int");
}

#[test]
fn an_effect_happens_once() {
    let input = "let a = { println(\"made\"); [1] }\na.push(2)\nvar n = 0\nn += 1\nn += 1\n(a, n)\n\
        let roll = random(1000000000)\nlet copy = roll\ncopy == roll";
    assert_eq!(shown(input), "made|([1, 2], 2): ([int], int)|true: bool");
}

#[test]
fn old_code_and_new_code_share_values() {
    let input = "struct P { name: str, xs: [float] }\nlet ps = [P(\"é\", [1.5])]\n\
        let counter = { var n = 0; || { n += 1; (n, \"x${n}\", ps.len(), [n]) } }\ncounter()\n\
        ps.push(P(\"b\", []))\ncounter()\nlet apply = |f: fn(P) -> str| ps.map(f)\napply(|p| p.name + \"!\")\n\
        let m = [\"k\": heap([2, 1])]\nm[\"k\"].pop()\nm";
    let expected = r#"(1, "x1", 1, [1]): (int, str, int, [int])|(2, "x2", 2, [2]): (int, str, int, [int])|["é!", "b!"]: [str]|Some(1): Option[int]|["k": heap([2])]: Map[str, Heap[int]]"#;
    assert_eq!(shown(input), expected);
}

#[test]
fn a_new_declaration_hides_an_old_one_and_changes_no_old_code() {
    let input = "let a = 1; let a = a + 1; a\nfn f() -> int { 1 }\nfn g() -> int { f() }\nfn f() -> str { \"new\" }\n(g(), f())\n\
        struct P { x: int }\nimpl P { fn get(self) -> int { self.x } }\nlet old = P(7).get()\n\
        impl P { fn get(self) -> str { \"p\" } }\n(old, P(1).get())";
    assert_eq!(shown(input), r#"2: int|(1, "new"): (int, str)|(7, "p"): (int, str)"#);
}

#[test]
fn a_tail_call_between_entries_takes_no_stack() {
    let input = "var next = |n: int| n\nlet ping = |n: int| if n == 0 { 1 } else { next(n - 1) }\nnext = |n| ping(n)\nping(90_000_000)";
    let run = support::run(Folder::new().command(support::letc()).arg("--repl"), input.as_bytes());
    assert_eq!((&*run.stdout, &*run.stderr), ("1: int\n", ""));
}

#[test]
fn an_error_loses_nothing() {
    let input = "let xs = [1]\nlet f = |i: int| xs[i]\nlet xs = 1 +* 2\nlet xs = nothing\nlet xs = f(9)\nlet kept = 2; panic(\"stop\"); let lost = 3;\n(xs, kept)\nlost";
    let run = session_in(&Folder::new(), input);
    assert_eq!((run.status, &*run.stdout), (0, "([1], 2): ([int], int)\n"));
    insta::assert_snapshot!(run.stderr);
}

#[test]
fn a_type_is_told_from_the_one_that_it_hides() {
    let input = "struct P { x: int }\nlet old = P(1)\nstruct P { x: int }\nlet new: P = old";
    assert!(session_in(&Folder::new(), input).stderr.contains("different types with one name"));
}

#[test]
fn a_stack_overflow_loses_nothing() {
    let input = b"let kept = [1]\nfn f(n: int) -> int { f(n + 1) + 1 }\nf(0)\nkept\nexit(3)\n4";
    let run = support::run(Folder::new().command(support::letc()).arg("--repl"), input);
    assert_eq!(
        (run.status, &*run.stdout, &*run.stderr),
        (3, "[1]: [int]\n", "runtime error: stack overflow\n")
    );
}

#[test]
fn the_program_reads_the_lines_after_its_own() {
    assert_eq!(shown("let line = read_line()\ndata\nline\r\n"), r#"Some("data"): Option[str]"#);
}

#[test]
fn commands() {
    let folder = Folder::new();
    folder.write(
        "lib/a.let",
        "import b;\nlet made = { println(\"a\"); b.N };\nfn main() { println(made); }",
    );
    folder.write("lib/b.let", "let N = { println(\"b\"); 4 };");
    let input = ":load lib/a.let\nmain()\nimport lib.b\nb.N\n:type max\n:type panic(\"not run\") + 1\n\
        fn twice(n: int) -> int { n * 2 }\n:emit ir\n:emit ast made + 1\n:emit nothing\n:laod x\n:load missing.let\n:quit\n1";
    let run = session_in(&folder, input);
    insta::assert_snapshot!(format!("{}---\n{}", run.stdout, run.stderr));
}

#[test]
fn each_stage_can_be_shown() {
    let native: &[&str] = if cfg!(feature = "llvm") { &["llvm", "asm"] } else { &[] };
    for stage in ["tokens", "trace", "tree", "ast", "attributes", "ir", "passes", "bytecode", "cfg"]
        .iter()
        .chain(native)
    {
        for code in
            ["fn wanted(n: int) -> int { g(n) }", "let wanted = g(1)", "[1].map(g).len() + wanted"]
        {
            let output = shown(&format!(
                "let wanted = 1\nfn g(n: int) -> int {{ n + 1 }}\n:emit {stage} {code}"
            ));
            assert!(
                output.contains("wanted")
                    || ["trace", "bytecode"].contains(stage) && !output.is_empty(),
                "{stage} {code}: {output}"
            );
        }
    }
}

#[test]
fn a_loaded_example_does_what_its_program_does() {
    let folder = Folder::new();
    folder.copy(&support::project("examples"), "");
    for name in ["calculator", "cyk", "graph_search", "huffman", "ll1_parser", "tree_visits"] {
        let file = format!("{name}.let");
        assert_eq!(
            session_in(&folder, &format!(":load {file}\nmain()")),
            folder.letc(&["--interpret", &file])
        );
    }
}

#[test]
fn an_interrupt_stops_a_loop_and_loses_nothing() {
    let folder = Folder::new();
    let mut command = folder.command(support::letc());
    let mut child = command
        .arg("--repl")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, mut errors) =
        (child.stdin.take().unwrap(), BufReader::new(child.stderr.take().unwrap()).lines());
    writeln!(input, "let m = [0: 0]\nfn spin(n: int) -> int {{ spin(n) }}").unwrap();
    for endless in [
        "while true { m[m.len() % 999] = 1; m.remove(random(999)); }",
        "spin(1)",
        "for _ in 0..MAX_INT {}",
    ] {
        writeln!(input, "{{ eprintln(\"started\"); {endless} }}").unwrap();
        assert_eq!(errors.next().unwrap().unwrap(), "started");
        // SAFETY: it only sends a signal, to the child.
        unsafe { libc::kill(child.id() as i32, libc::SIGINT) };
        assert_eq!(errors.next().unwrap().unwrap(), "runtime error: interrupted");
    }
    writeln!(input, "m.keys().all(|key| m.contains(key))").unwrap();
    drop(input);
    assert_eq!(child.wait_with_output().unwrap().stdout, b"true: bool\n");
}

/// letc on a pseudo-terminal of its own.
struct Terminal {
    keyboard: File,
    screen: mpsc::Receiver<u8>,
    child: std::process::Child,
}

impl Terminal {
    fn open(folder: &Folder) -> Terminal {
        let (mut master, mut slave) = (0, 0);
        let size = libc::winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: `openpty` gives two new descriptors, which the files then own.
        let (keyboard, line) = unsafe {
            assert_eq!(
                libc::openpty(
                    &mut master,
                    &mut slave,
                    std::ptr::null_mut(),
                    std::ptr::null(),
                    &size
                ),
                0
            );
            (File::from_raw_fd(master), File::from_raw_fd(slave))
        };
        let mut command = folder.command(support::letc());
        command.arg("--repl").env("TERM", "xterm").env("LETC_HISTORY", folder.path("history"));
        command.stdin(line.try_clone().unwrap()).stdout(line.try_clone().unwrap()).stderr(line);
        // SAFETY: both calls may be made between `fork` and `exec`. They let Ctrl-C reach the child.
        unsafe {
            command.pre_exec(|| {
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY, 0);
                Ok(())
            })
        };
        let (sender, screen) = mpsc::channel();
        let output = BufReader::new(keyboard.try_clone().unwrap());
        std::thread::spawn(move || {
            output.bytes().map_while(Result::ok).try_for_each(|byte| sender.send(byte))
        });
        let mut terminal = Terminal { keyboard, screen, child: command.spawn().unwrap() };
        terminal.press("", "> ");
        terminal
    }

    /// Types keys, and waits until a text appears.
    fn press(&mut self, keys: &str, awaited: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        let mut seen = Vec::new();
        while !seen.ends_with(awaited.as_bytes()) {
            let byte = self.screen.recv_timeout(Duration::from_secs(60));
            seen.push(byte.unwrap_or_else(|_| {
                panic!("no {awaited:?} in {:?}", String::from_utf8_lossy(&seen))
            }));
        }
    }

    /// The same for a line, after which the prompt comes back.
    fn enter(&mut self, line: &str, awaited: &str) {
        self.press(&format!("{line}\r"), awaited);
        self.press("", "> ");
    }

    fn close(mut self) {
        self.press("\x04", "");
        assert!(self.child.wait().unwrap().success());
    }
}

#[test]
fn a_terminal_has_completion_history_and_ctrl_c() {
    let folder = Folder::new();
    let mut terminal = Terminal::open(&folder);
    terminal.enter("let numbers = [3, 1]", "\n");
    terminal.enter("numb\t.sorte\t()", "[1, 3]: [int]");
    terminal.press("fn half(\r", ". ");
    terminal.press("\x03", "> ");
    terminal.press("{ println(6 * 7); while true {} }\r", "42");
    terminal.press("\x03", "interrupted");
    terminal.press("", "> ");
    terminal.enter("numbers.len() + 40", "42: int");
    terminal.enter("10 * 10", "100: int");
    terminal.close();

    let mut terminal = Terminal::open(&folder);
    terminal.enter("\x1b[A", "100: int");
    terminal.close();
}

#[test]
fn no_line_is_lost_that_is_typed_ahead_or_pasted() {
    let folder = Folder::new();
    let mut terminal = Terminal::open(&folder);
    terminal.enter("let a = 20\rlet b = a + 1\ra + b", "41: int");
    let pasted = |text: &str| format!("\x1b[200~{text}\x1b[201~");
    terminal.enter(&pasted("let c = 2\nfn f() -> int {\n\n\n\n c }\nf() * b"), "42: int");
    terminal.enter(&pasted("[a, b]\n    .len() + b + a"), "43: int");
    terminal.close();
}
