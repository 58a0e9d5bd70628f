//! `--target`, as far as it needs no other machine's tools. `tests/cross` has the rest.

use crate::support::{self, Folder, Run};

/// Its tail calls have more arguments than any target has registers for.
const PROGRAM: &str = "
fn ping(a: int, b: float, c: bool, s: str, d: int, e: int, f: int, g: int, h: int) -> int {
    if a == 0 { s.len() + d + e + f + g + h + int(b) } else { pong(a - 1, c) }
}
fn pong(a: int, c: bool) -> int { ping(a, 1.5, !c, \"x\", a, a, a, a, a) }
fn main() { println(pong(args().len(), true)); }";

/// A triple, how LLVM spells it, its instruction for a call, and the start of its object files.
const TARGETS: [(&str, &str, &str, &[u8]); 6] = [
    ("x86_64-unknown-linux-musl", "x86_64-unknown-linux-musl", "callq", b"\x7fELF"),
    ("aarch64-linux-musl", "aarch64-unknown-linux-musl", "bl", b"\x7fELF"),
    ("riscv64", "riscv64-unknown-linux-gnu", "call", b"\x7fELF"),
    ("x86_64-w64-mingw32", "x86_64-pc-windows-gnu", "callq", b"\x64\x86"),
    ("x86_64-pc-windows-msvc", "x86_64-pc-windows-msvc", "callq", b"\x64\x86"),
    ("aarch64-apple-darwin", "aarch64-apple-macosx11.0.0", "bl", b"\xcf\xfa\xed\xfe"),
];

#[test]
fn each_target_has_ir_assembly_and_objects() {
    let folder = Folder::new();
    folder.write("a.let", PROGRAM);
    for (triple, of_llvm, call, magic) in TARGETS {
        for level in ["-O0", "-O2", "-g"] {
            let emit = |stage: &str| {
                let run = folder
                    .letc(&["--target", triple, level, "--emit", stage, "a.let", "-o", "out"]);
                assert_eq!((run.status, &*run.stderr), (0, ""), "{triple} {level}");
                std::fs::read(folder.path("out")).unwrap()
            };
            let text = |stage: &str| String::from_utf8(emit(stage)).unwrap();
            assert!(text("llvm").contains(&format!("target triple = \"{of_llvm}\"")), "{triple}");
            assert!(text("asm").contains(&format!("\t{call}\t")), "{triple}");
            assert!(emit("obj").starts_with(magic), "{triple}");
        }
    }
}

#[test]
fn the_explorer_shows_each_targets_assembly() {
    let folder = Folder::new();
    folder.write("a.let", PROGRAM);
    for (triple, _, call, _) in TARGETS {
        folder.letc(&["--target", triple, "--explore", "a.let"]);
        let page = std::fs::read_to_string(folder.path("a.html")).unwrap();
        let row =
            regex::Regex::new(&format!(r#"\["    {call} +_?let_args(@PLT)?",[1-9]"#)).unwrap();
        assert!(row.is_match(&page), "{triple}");
    }
}

/// No routine takes or returns a struct, for C's conventions differ on those.
#[test]
fn routines_are_declared_with_words_only() {
    let source =
        "fn main() { let s = read_all(); print((s.parse_float(), s.parse_int(), s.trim())); }";
    let ir = Folder::new().write("a.let", source).letc(&["--emit-llvm", "a.let"]).stdout;
    let routines = Vec::from_iter(
        ir.lines().filter(|line| line.starts_with("declare") && line.contains("@let_")),
    );
    assert!(routines.iter().any(|line| line.contains("let_str_to_float")));
    assert!(routines.iter().all(|line| !line.contains('{')), "{routines:#?}");
}

fn assert_refused(run: &Run, words: &[&str]) {
    assert!(run.status == 2 && words.iter().all(|each| run.stderr.contains(each)), "{run:?}");
}

#[test]
fn linking_says_what_is_missing() {
    let folder = Folder::new();
    folder.write("a.let", PROGRAM);
    let link = |compiler: &str| {
        let mut letc = folder.command(support::letc());
        letc.env("LETC_RUNTIMES", "here").env("CC_riscv64gc_unknown_linux_gnu", compiler);
        support::run(letc.args(["a.let", "--target", "riscv64"]), b"")
    };
    let no_runtime =
        "there is no here/riscv64gc-unknown-linux-gnu.o; `make runtime TARGET=riscv64gc-";
    assert_refused(&link("no-such-cc"), &[no_runtime, "cannot run the C compiler `no-such-cc`"]);
    assert_refused(&link("true"), &[no_runtime]);
    assert_eq!(link("true").stderr.lines().count(), 1);

    folder.write("here/readme", "");
    folder.letc(&["--emit", "runtime", "-o", "here/riscv64gc-unknown-linux-gnu.o"]);
    assert_refused(&link("true"), &["is not this letc's runtime for riscv64gc-unknown-linux-gnu"]);
    assert!(!folder.path("a").exists());
}

#[test]
fn what_needs_this_machine_is_refused_for_another() {
    let folder = Folder::new();
    folder.write("a.let", PROGRAM);
    let with = |more: &[&str]| folder.letc(&[&["a.let", "--target", "riscv64"], more].concat());
    assert_refused(&with(&["--run"]), &["--run is only for", "for riscv64gc"]);
    assert_refused(&with(&["--cpu", "native"]), &["--cpu native means this machine's"]);
    assert_refused(&with(&["--interpret"]), &["cannot be used with"]);
    assert_refused(&folder.letc(&["a.let", "--target", "mips"]), &["x86_64, aarch64 or riscv64"]);
}
