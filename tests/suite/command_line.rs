//! The compiler's command line: its modes, its statuses, and the care that it takes of files.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::support::{self, Folder, Run};

const ECHO: &str = "fn main() { println(args()); exit(256 + args().len()); }";

fn assert_refused(run: &Run, words: &str) {
    assert!(
        run.status == 2 && run.stderr.lines().count() == 1 && run.stderr.contains(words),
        "{run:?}"
    );
}

#[test]
fn arguments_and_status_pass_through() {
    let folder = Folder::new();
    folder.write("echo.let", ECHO);
    for mode in ["--interpret", "--run"].into_iter().take(support::engines(&["O2"]).len()) {
        let run = folder.letc(&[mode, "echo.let", "--", "-x", "two words", "é"]);
        assert_eq!((run.status, &*run.stdout), (3, "[\"-x\", \"two words\", \"é\"]\n"));
    }
    assert_eq!(
        support::run(folder.command(support::letc()).args(["--interpret", "-"]), ECHO.as_bytes())
            .stdout,
        "[]\n"
    );
}

#[test]
fn wrong_calls_get_one_line_and_status_2() {
    let folder = Folder::new();
    folder.write("echo.let", ECHO).write("other.let", ECHO).write("script", ECHO);
    assert_refused(&folder.letc(&["missing.let"]), "cannot read missing.let: no such file");
    assert_refused(&folder.letc(&["."]), "is a directory");
    assert_refused(&folder.letc(&["echo.let", "other.let"]), "unexpected argument other.let");
    assert_refused(&folder.letc(&["--explain", "E9999"]), "no diagnostic");
    assert_refused(
        &folder.letc(&["--emit", "ir", "echo.let", "-o", "nowhere/echo.ir"]),
        "cannot write nowhere/echo.ir",
    );
    std::os::unix::fs::symlink("echo.let", folder.path("link")).unwrap();
    for call in [
        &["echo.let", "-o", "./echo.let"][..],
        &["echo.let", "-o", "other.let"],
        &["echo.let", "-o", "link"],
        &["script"],
    ] {
        assert_refused(&folder.letc(call), "would replace the source file");
    }
    assert!(
        ["echo.let", "other.let", "script"].iter().all(|name| std::fs::read_to_string(
            folder.path(name)
        )
        .unwrap()
            == ECHO)
    );
}

#[test]
fn help_has_examples_and_version_has_the_number() {
    assert!(Folder::new().letc(&["--help"]).stdout.contains("Examples:"));
    assert!(
        Folder::new()
            .letc(&["--version"])
            .stdout
            .starts_with(concat!("letc ", env!("CARGO_PKG_VERSION")))
    );
}

#[test]
fn timings_name_each_step() {
    let run = Folder::new().write("echo.let", ECHO).letc(&["--interpret", "--timings", "echo.let"]);
    let steps: Vec<_> = run.stderr.lines().map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!(
        steps,
        ["read", "parse", "names", "flow", "types", "checks", "lower", "bytecode", "total"]
    );
}

#[test]
fn a_prompt_is_seen_before_the_program_waits() {
    let folder = Folder::new();
    folder.write(
        "ask.let",
        r#"fn main() { println("name?"); println("hello ${read_line().unwrap()}"); }"#,
    );
    for engine in support::engines(&["O2"]) {
        let mut child = folder
            .prepare("ask.let", engine)
            .unwrap()
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        assert_eq!(lines.next().unwrap().unwrap(), "name?");
        writeln!(child.stdin.as_ref().unwrap(), "Ada").unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), "hello Ada");
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn output_goes_line_by_line_on_a_terminal() {
    // The program never ends and never flushes: only a terminal gets its line before it is killed.
    let folder = Folder::new();
    folder.write("spin.let", r#"fn main() { println("first"); while true {} }"#);
    let line = format!("'{}' --interpret spin.let", support::letc().display());
    let mut child = folder
        .command("script")
        .args(["-qc", &line, "/dev/null"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    assert_eq!(
        BufReader::new(child.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap(),
        "first"
    );
    child.stdin.as_ref().unwrap().write_all(b"\x03").unwrap();
    child.wait().unwrap();
}

#[cfg(not(feature = "llvm"))]
#[test]
fn without_llvm_it_says_why_it_cannot_compile() {
    assert_refused(
        &Folder::new().write("echo.let", ECHO).letc(&["echo.let"]),
        "built without LLVM",
    );
}

#[cfg(feature = "llvm")]
mod native {
    use super::*;

    #[test]
    fn the_executable_is_small_self_contained_and_reproducible() {
        let build = || {
            let folder = Folder::new();
            assert_eq!(
                folder
                    .write("src/hello.let", r#"fn main() { println("hello"); }"#)
                    .letc(&["src/hello.let"])
                    .status,
                0
            );
            (std::fs::read(folder.path("hello")).unwrap(), folder)
        };
        let ((first, folder), (second, _)) = (build(), build());
        assert!(first == second && first.len() < 100_000);
        assert_eq!(support::run(&mut folder.command(folder.path("hello")), b"").stdout, "hello\n");
        let headers = support::run(folder.command("readelf").args(["-d", "hello"]), b"").stdout;
        let needed: Vec<_> = headers.lines().filter(|line| line.contains("NEEDED")).collect();
        assert!(
            !needed.is_empty()
                && needed.iter().all(|line| line.contains("[libc.so") || line.contains("[libm.so")),
            "{headers}"
        );
    }

    #[test]
    fn a_failed_link_leaves_the_old_output_alone() {
        let folder = Folder::new();
        folder.write("echo.let", ECHO).write("echo", "old");
        for (cc, words) in
            [("no-such-cc", "cannot run the C compiler `no-such-cc`"), ("false", "could not link")]
        {
            assert_refused(
                &support::run(folder.command(support::letc()).arg("echo.let").env("CC", cc), b""),
                words,
            );
        }
        assert_eq!(std::fs::read_to_string(folder.path("echo")).unwrap(), "old");
        assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 2);
    }

    #[test]
    fn the_stages_link_by_hand() {
        let folder = Folder::new();
        folder.write("echo.let", ECHO).letc(&["--emit", "runtime", "-o", "runtime.o"]);
        for (stage, file) in [("obj", "echo.o"), ("asm", "echo.s")] {
            folder.letc(&["--emit", stage, "--cpu", "native", "echo.let", "-o", file]);
            let linked = support::run(
                folder.command("cc").args([file, "runtime.o", "-lm", "-o", stage]),
                b"",
            );
            assert_eq!((linked.status, &*linked.stderr), (0, ""));
            assert_eq!(
                support::run(folder.command(folder.path(stage)).arg("a"), b"").stdout,
                "[\"a\"]\n"
            );
        }
    }

    #[test]
    fn emitted_llvm_ir_reads_like_the_source() {
        let folder = Folder::new();
        folder.write("gcd.let", "fn gcd(a: int, b: int) -> int { if b == 0 { a } else { gcd(b, a % b) } }\nfn main() { gcd(12, 18); }");
        folder.write("total.let", "fn main() {\n    let prices = [3, 4];\n    var total = 0;\n    for price in prices { total += price; }\n}");
        folder.write("list.let", "enum List { Nil, Cons(int, List) }\nfn main() {\n    let tail = Cons(2, Nil);\n    let prepend = |head| Cons(head, tail);\n    prepend(1);\n}");
        for name in ["gcd", "total", "list"] {
            let ir = folder.letc(&["--emit-llvm", &format!("{name}.let")]).stdout;
            // The rest depends on the machine and on LLVM's version.
            let functions = ir
                .split("\n\ndefine ")
                .flat_map(|piece| piece.split("\ndefine "))
                .filter(|piece| piece.starts_with("internal"));
            insta::assert_snapshot!(
                name,
                functions
                    .map(|piece| format!("define {}\n}}\n\n", piece.split("\n}").next().unwrap()))
                    .collect::<String>()
            );
        }
    }

    #[test]
    fn the_inner_loop_of_a_matrix_product_is_vectorised() {
        let ir = Folder::new()
            .letc(&["--emit-llvm", "-O2", support::project("benches/matmul.let").to_str().unwrap()])
            .stdout;
        assert!(ir.contains("fmul <2 x double>"));
    }

    /// Otherwise LLVM keeps only `numbers - 8 * far` across the allocation: see `runtime/heap/mod.rs`.
    #[test]
    fn a_loop_that_allocates_takes_the_address_of_a_fixed_array_anew() {
        let folder = Folder::new();
        let program = "fn main() {
            let numbers = [args().len(); 15];
            let far = args().len() + 1_000_000;
            for i in 1_000_000..far + 15 { print(numbers[i - far]); }
        }";
        folder.write("far.let", program);
        let ir = folder.letc(&["--emit-llvm", "-O2", "far.let"]).stdout;
        let mut blocks = ir.split("\n\n");
        assert!(blocks.any(|block| block.contains(" asm ") && block.contains("@let_append_int")));
    }

    #[test]
    fn a_struct_or_an_array_gets_a_cheaper_form_only_if_nothing_can_tell() {
        let allocations = |statement: &str| {
            let folder = Folder::new();
            let program = format!(
                "struct Point {{ x: int, y: int }}
                 var points = [Point(1, 2)];
                 fn main() {{ {statement} println(points[args().len()].x); }}"
            );
            folder.write("points.let", &program);
            let ir = folder.letc(&["--emit", "ir", "-O2", "points.let"]).stdout;
            ["= new (1, 2)", "let_array_new", "let_fixed_new"].map(|text| ir.contains(text))
        };
        assert_eq!(allocations(""), [false, false, false]);
        assert_eq!(allocations("points[0] = Point(3, 4);"), [false, false, true]);
        assert_eq!(allocations("points.push(points[0]);"), [false, true, false]);
        assert_eq!(allocations("points[0].y = 3;"), [true, false, true]);
        assert_eq!(allocations("print(same(points[0], points[0]));"), [true, false, true]);
    }
}
