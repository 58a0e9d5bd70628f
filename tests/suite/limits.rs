//! Large programs work, absurd ones are refused in few words, and a hostile system is survived.

use crate::support::{self, Folder};

fn repeated(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

fn in_main(body: String) -> String {
    format!("fn main() {{\nlet n = args().len() + 1;\n{body}\n}}\n")
}

fn works(source: String, expected: &str) {
    let folder = Folder::new();
    folder.write("large.let", source);
    for engine in support::engines(&["O2"]) {
        let run = support::run(&mut folder.prepare("large.let", engine).unwrap(), b"");
        assert_eq!((run.status, run.stdout.trim_end()), (0, expected), "{}", run.stderr);
    }
}

#[test]
fn a_sum_of_20_000_terms() {
    works(in_main(format!("println(n{});", " + n".repeat(19_999))), "20000");
}

#[test]
fn a_chain_of_3000_else_ifs() {
    works(
        in_main(repeated(3000, |i| format!("if n + 2998 == {i} {{ println({i}); }} else ")) + "{}"),
        "2999",
    );
}

#[test]
fn a_literal_of_200_000_elements() {
    works(
        in_main(format!("println([n, {}].sum());", repeated(200_000, |i| format!("{},", i % 10)))),
        "900001",
    );
}

#[test]
fn a_string_of_megabytes_after_500_000_comment_lines() {
    works(
        "// a comment\n".repeat(500_000)
            + &in_main(format!("println(\"{}\".len() + n);", "ε\\n.".repeat(1_000_000))),
        "3000001",
    );
}

#[test]
fn a_function_with_70_000_locals() {
    works(
        in_main(
            "let v0 = n;\n".to_owned()
                + &repeated(70_000, |i| format!("let v{} = v{i} + n;\n", i + 1))
                + "println(v70000);",
        ),
        "70001",
    );
}

#[test]
fn a_loop_in_which_20_000_variables_are_live() {
    let variables = repeated(20_000, |i| format!("var v{i} = n;\n"));
    let updates = repeated(20_000, |i| format!("if i == n {{ v{i} += v{}; }}\n", (i + 1) % 20_000));
    let source = in_main(format!("{variables}for i in 0..3 {{ {updates} }} println(v0 + v19999);"));
    let run = Folder::new().write("large.let", source).letc(&["--interpret", "large.let"]);
    assert_eq!((run.status, &*run.stdout), (0, "5\n"), "{}", run.stderr);
}

#[test]
fn nesting_200_deep() {
    let nest = |open: &str, inside: &str, close: &str| {
        format!("{}{inside}{}", open.repeat(200), close.repeat(200))
    };
    let parts = [
        format!("print({});", nest("(1 + ", "n", ")")),
        nest("if n > 0 { for _ in 0..n { ", "print(n);", "} }"),
        format!(
            "let xs: {} = {}; print(xs{});",
            nest("[", "int", "]"),
            nest("[", "n", "]"),
            "[0]".repeat(200)
        ),
        format!("print(({}){});", nest("|| ", "n", ""), "()".repeat(200)),
        format!("if let {} = {} {{ print(x); }}", nest("Some(", "x", ")"), nest("Some(", "n", ")")),
        format!("print({});", nest("\"${", "n", "}\"")),
    ];
    works(in_main(parts.join("\n")), "20111111");
}

#[test]
fn what_is_absurd_gets_a_short_refusal() {
    let million = |piece: &str| piece.repeat(1_000_000);
    let cases: Vec<(Vec<u8>, &str)> = vec![
        (in_main(format!("{}1{};", million("("), million(")"))).into(), "E0116"),
        (in_main(million("{")).into(), "E0116"),
        (in_main(million("-") + "1;").into(), "E0116"),
        (in_main(million("|| ") + "1;").into(), "E0116"),
        (in_main(million("2 ** ") + "1;").into(), "E0116"),
        (in_main(million("\"${")).into(), "E0116"),
        (in_main(format!("let f: {}int = 1;", million("fn() -> "))).into(), "E0116"),
        (
            in_main(
                "let v0 = n;".to_owned()
                    + &repeated(60, |i| format!("let v{} = (v{i}, v{i});\n", i + 1)),
            )
            .into(),
            "E0312",
        ),
        (
            in_main(
                "let v0 = [];".to_owned()
                    + &repeated(60, |i| format!("let v{} = Some((v{i}, v{i}));\n", i + 1)),
            )
            .into(),
            "E0312",
        ),
        (
            (repeated(60, |i| format!("fn f{i}[T](x: T) {{ f{}((x, x)); }}\n", i + 1))
                + "fn f60[T](x: T) {} fn main() { f0(1); }")
                .into(),
            "E0312",
        ),
        (
            (repeated(60, |i| {
                format!("fn f{i}[T](x: T) {{ f{0}([x]); f{0}(Some(x)); }}\n", i + 1)
            }) + "fn f60[T](_x: T) {} fn main() { f0(1); }")
                .into(),
            "E0312",
        ),
        ("enum E[T] { A, B(E[[T]]) }\nfn main() {}".into(), "E0311"),
        (in_main(repeated(50_000, |i| format!("unknown{i}; "))).into(), "E0201"),
        (in_main(million(") ")).into(), "E011"),
        (million("@").into(), "E0101"),
        (in_main(million("x")).into(), "E0201"),
        (std::fs::read(support::letc()).unwrap()[..100_000].to_vec(), "binary file"),
        (vec![b' '; (64 << 20) + 1], "limit of 64 MB"),
    ];
    for (number, (source, expected)) in cases.into_iter().enumerate() {
        let run = Folder::new().write("a.let", source).letc(&["--interpret", "a.let"]);
        let is_short = run.stderr.len() < 16_000 && run.stderr.lines().all(|line| line.len() < 600);
        assert!(
            (1..=2).contains(&run.status) && run.stderr.contains(expected) && is_short,
            "case {number}: {:.2000}",
            run.stderr
        );
    }
}

/// Runs a shell command for each engine, in which `$RUN` runs the program.
fn in_shell(source: &str, line: &str) -> Vec<support::Run> {
    let folder = Folder::new();
    folder.write("a.let", source);
    let run = |mode: &str| {
        let mut shell = folder.command("bash");
        support::run(
            shell
                .args(["-c", line])
                .env("RUN", format!("{} {mode} a.let", support::letc().display())),
            b"",
        )
    };
    ["--interpret", "--run"].into_iter().take(support::engines(&["O2"]).len()).map(run).collect()
}

#[test]
fn two_gigabytes_of_address_space_are_enough() {
    let source = "fn depth(n: int) -> int { if n == 0 { 0 } else { 1 + depth(n - 1) } }
        fn main() { println(depth(1_000_000) + [1; 50_000_000].len()); let all = []; while true { all.push([0; 1_000_000]); } }";
    for run in in_shell(source, "ulimit -v 2097152; $RUN") {
        assert_eq!(
            (run.status, &*run.stdout, &*run.stderr),
            (70, "51000000\n", "runtime error: out of memory\n")
        );
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let source = format!("fn main() {{ while true {{ {} }} }}", "println(1);".repeat(3000));
    for run in
        in_shell(&source, "set -o pipefail; $RUN | head -1 && ${RUN/ --* / --emit ir } | head -c 2")
    {
        assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, "1\nfn", ""));
    }
}

#[test]
fn a_full_disk_is_an_error() {
    let source = r#"fn main() { eprintln(write_file("/dev/full", "x")); println(1); }"#;
    for run in
        in_shell(source, "$RUN > /dev/full; echo $?; ${RUN/ --* / --emit ir } > /dev/full; echo $?")
    {
        assert_eq!(run.stdout, "70\n2\n");
        assert_eq!(
            run.stderr.to_lowercase().matches("no space left on device").count(),
            3,
            "{}",
            run.stderr
        );
    }
}

#[cfg(feature = "llvm")]
#[test]
fn garbage_with_cycles_stays_under_32_megabytes() {
    let folder = Folder::new();
    let source =
        std::fs::read_to_string(support::project("tests/programs/memory/cycles.let")).unwrap();
    folder.write(
        "a.let",
        source.replace("println(total);", r#"print(read_file("/proc/self/status").unwrap());"#),
    );
    let status = support::run(&mut folder.prepare("a.let", "O2").unwrap(), b"").stdout;
    let peak: usize =
        status.split("VmHWM:").nth(1).unwrap().split_whitespace().next().unwrap().parse().unwrap();
    assert!(peak < 32 << 10, "{peak} KB");
}
