//! What only Windows has.

use std::io::{Read, Write};
use std::process::{Command, Stdio};

use crate::machine::{WINDOWS, quoted};
use crate::support::{self, Folder};

pub const TESTS: [(&str, fn()); 7] = crate::named![
    an_executable_is_named_exe_and_is_reproducible,
    both_engines_split_a_command_line_alike,
    wildcards_are_expanded_only_in_lists_of_files,
    a_path_may_have_backslashes_or_name_a_device,
    a_source_is_not_replaced_under_another_spelling,
    a_device_is_not_imported,
    the_console_shows_and_reads_unicode,
];

fn an_executable_is_named_exe_and_is_reproducible() {
    let [first, second] = [(); 2].map(|()| {
        let folder = Folder::new();
        folder.write("src/v1.2.let", "fn main() {}").letc(&[
            "src/v1.2.let",
            "--target",
            WINDOWS.triple,
        ]);
        std::fs::read(folder.path("v1.2.exe")).unwrap()
    });
    assert!(first == second && first.starts_with(b"MZ"));
}

/// A batch file hands its line to the program as it stands.
fn both_engines_split_a_command_line_alike() {
    let folder = Folder::new();
    folder.write("a.let", "fn main() { println(args()); }");
    WINDOWS.prepare(&folder, "a.let", "O2").unwrap();
    std::fs::copy(WINDOWS.letc_path(), folder.path("letc.exe")).unwrap();
    let line = r#"a"b c"d  "" "e""f" \\"g h" \\\"i j\k "l"#;
    folder.write("both.bat", format!("@p.exe {line}\r\n@letc.exe --interpret a.let -- {line}\r\n"));
    let run = support::run(folder.command("wine").args(["cmd", "/c", "both.bat"]), b"");
    let expected = r#"["ab cd", "", "e\"f", "\\g h", "\\\"i", "j\\k", "l"]"#;
    assert_eq!(run.stdout, format!("{expected}\n{expected}\n"));
}

fn wildcards_are_expanded_only_in_lists_of_files() {
    let folder = Folder::new();
    for name in ["a", "B", "c[1]", ".hidden"] {
        folder.write(format!("class [x]/{name}.let"), "fn  main() { println(args()); }");
        folder.write(format!("class [x]/{name}.cfg"), "S -> a");
    }
    let untidy = WINDOWS.letc(&folder, &["--fmt", "--check", r"class [x]\*.LET", "none*.let"]);
    assert_eq!(untidy.stdout, "class [x]/B.let\nclass [x]/a.let\nclass [x]/c[1].let\n");
    assert_eq!(untidy.stderr, "error: cannot read none*.let: no such file or directory\n");
    let marked = WINDOWS.letc(&folder, &["grammar", "mark", "re:a", "class [x]/?.cfg"]);
    assert_eq!((marked.status, marked.stdout.matches(".cfg").count()), (0, 2), "{marked:?}");
    assert_eq!(
        WINDOWS.letc(&folder, &["--interpret", "class [x]/a.let", "--", "*"]).stdout,
        "[\"*\"]\n"
    );
}

fn a_path_may_have_backslashes_or_name_a_device() {
    let folder = Folder::new();
    folder
        .write("src/a.let", "import lib.b; fn main() { b.f(); }")
        .write("src/lib/b.let", "fn f() { print(1); }");
    let absolute = format!("Z:{}", folder.path("src/a.let").display()).replace('/', "\\");
    for path in [r"src\a.let", &absolute, &format!(r"\\?\{absolute}")] {
        assert_eq!(WINDOWS.letc(&folder, &["--interpret", path]).stdout, "1", "{path}");
    }
    let discarded = WINDOWS.letc(&folder, &["--emit", "ir", r"src\a.let", "-o", "NUL"]);
    assert_eq!((discarded.status, &*discarded.stderr), (0, ""));
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1);
}

fn a_source_is_not_replaced_under_another_spelling() {
    let folder = Folder::new();
    folder.write("a.let", "fn main() {}").write("b.let", "kept");
    for name in ["B.LET", "b.let."] {
        let run = WINDOWS.letc(&folder, &["--emit", "ast", "a.let", "-o", name]);
        assert!(run.stderr.contains("would replace the source file"), "{run:?}");
    }
    assert_eq!(std::fs::read_to_string(folder.path("b.let")).unwrap(), "kept");
}

fn a_device_is_not_imported() {
    let run = WINDOWS
        .letc(Folder::new().write("a.let", "import nul; fn main() {}"), &["--check", "a.let"]);
    assert!(
        run.status == 1 && run.stderr.contains("windows keeps this name for a device"),
        "{run:?}"
    );
}

/// What a command shows on a terminal, if a line is typed once it has shown `¿`. Wine makes a console of a
/// terminal, with the code page of an American machine.
fn on_a_terminal(folder: &Folder, command: &Command, typed: &str) -> String {
    // Left to itself, `timeout` makes a process group in the background, which may not read the terminal.
    let line =
        format!("stty raw -echo cols 100 rows 30; timeout --foreground 60 {}", quoted(command));
    let mut script = folder.command("script");
    script.env("SHELL", "/bin/sh");
    script.args(["-qec", &line, "/dev/null"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = script.spawn().unwrap();
    let mut screen = Vec::new();
    let mut piece = [0; 4096];
    let mut has_typed = false;
    while let count @ 1.. = child.stdout.as_mut().unwrap().read(&mut piece).unwrap() {
        screen.extend(&piece[..count]);
        if !has_typed && String::from_utf8_lossy(&screen).contains('¿') {
            child.stdin.as_ref().unwrap().write_all(typed.as_bytes()).unwrap();
            has_typed = true;
        }
    }
    child.wait().unwrap();
    String::from_utf8(screen).unwrap()
}

fn the_console_shows_and_reads_unicode() {
    let folder = Folder::new();
    let source = r#"fn main() {
        println("ε→¿");
        let line = read_line().unwrap();
        println("${line.len()}:${line.to_upper()}");
        print([1][line.len()]);
    }"#;
    folder.write("a.let", source).write("a.cfg", "S -> a S | ε");
    for mode in ["interpret", "O2"] {
        let screen =
            on_a_terminal(&folder, &WINDOWS.prepare(&folder, "a.let", mode).unwrap(), "λé\r");
        assert!(["ε→¿", "2:ΛÉ", "│"].iter().all(|text| screen.contains(text)), "{screen:?}");
    }
    let mut letc = WINDOWS.command(&folder, &WINDOWS.letc_path());
    letc.args(["grammar", "check", "a.cfg"]);
    let screen = on_a_terminal(&folder, &letc, "");
    assert!(screen.contains('ε') && screen.contains('─'), "{screen:?}");
}
