//! letc itself gives the same status and the same bytes on each machine.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::machine::Machine;
use crate::support::{self, Folder};

type Test = fn(&Machine);

pub const TESTS: [(&str, Test); 5] = crate::named![
    messages_name_files_alike,
    files_are_written_alike,
    the_deepest_nesting_fits_the_stack,
    ctrl_c_stops_a_loop_at_the_prompt,
    the_language_server_follows_an_import,
];

fn assert_alike(machine: &Machine, folder: &Folder, arguments: &[&str], status: i32) {
    let run = machine.letc(folder, arguments);
    assert_eq!(run, folder.letc(arguments), "{arguments:?}");
    assert_eq!(run.status, status, "{arguments:?}: {}", run.stderr);
}

fn messages_name_files_alike(machine: &Machine) {
    let folder = Folder::new();
    folder
        .write("übung/主.let", "import lib.größe;\r\nimport lib.lost;\r\nfn main() {}\r\n")
        .write("übung/lib/größe.let", "fn f() -> int { \"ε\" }");
    assert_alike(machine, &folder, &["--check", "übung/主.let"], 1);
    assert_alike(machine, &folder, &["--check", "übung/主.let", "--message-format", "json"], 1);
    assert_alike(machine, &folder, &["--check", "übung/missing.let"], 2);
    assert_alike(machine, &folder, &["--check", "übung"], 2);
    assert_alike(machine, &folder, &["--help"], 0);
    assert_alike(machine, &folder, &["automaton", "compare", r"re:a\*", r"re:a\+"], 1);
    for output in ["übung", "nowhere/tokens", "übung/lib/../主.let"] {
        assert_alike(machine, &folder, &["--emit", "tokens", "übung/主.let", "-o", output], 2);
    }
    for output in ["/dev/null", "/dev/stdout"] {
        assert_alike(machine, &folder, &["--emit", "tokens", "übung/主.let", "-o", output], 0);
    }
}

fn files_are_written_alike(machine: &Machine) {
    let calls: [&[&str]; 4] = [
        &["automaton", "show", "re:(a|b)*abb", "-o", "ε.svg"],
        &["automaton", "show", "automata/nondeterministic.fa", "-o", "ε.jff"],
        &["grammar", "check", "grammars/dangling_else.cfg", "-o", "ε.html"],
        &["--fmt", "ε.let"],
    ];
    for call in calls {
        let written = call[call.len() - 1];
        let [theirs, ours] = [(); 2].map(|()| Folder::new());
        for folder in [&theirs, &ours] {
            folder.copy(&support::project("examples"), "").write(written, "fn  main(){}");
        }
        assert_eq!(machine.letc(&theirs, call), ours.letc(call));
        let read = |folder: &Folder| std::fs::read_to_string(folder.path(written)).unwrap();
        assert!(read(&theirs) == read(&ours) && read(&ours) != "fn  main(){}", "{call:?}");
    }
}

fn the_deepest_nesting_fits_the_stack(machine: &Machine) {
    let folder = Folder::new();
    let nested = format!("{}1{}", "(1 + ".repeat(990), ")".repeat(990));
    let long = " + 1".repeat(20_000);
    folder.write("a.let", format!("fn main() {{ println({nested}{long}); }}"));
    assert_alike(machine, &folder, &["--interpret", "a.let"], 0);
}

/// Wine turns the signal into the console's event.
fn ctrl_c_stops_a_loop_at_the_prompt(machine: &Machine) {
    let folder = Folder::new();
    let mut letc = machine.command(&folder, &machine.letc_path());
    letc.arg("--repl").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = letc.spawn().unwrap();
    let typed = b"{ eprintln(\"looping\"); while clock() < 60.0 {} }\n6 * 7\n";
    child.stdin.take().unwrap().write_all(typed).unwrap();
    let mut errors = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(errors.next().unwrap(), "looping");
    // SAFETY: the process is this test's child, and has not been waited for.
    unsafe { libc::kill(child.id() as i32, libc::SIGINT) };
    assert_eq!(errors.next().unwrap(), "runtime error: interrupted");
    assert_eq!(child.wait_with_output().unwrap().stdout, b"42: int\n");
}

fn the_language_server_follows_an_import(machine: &Machine) {
    let folder = Folder::new();
    folder.write("größe.let", "fn area() {}");
    // Wine has this machine's files on drive Z, and VS Code writes a drive's name so.
    let drive = if machine.triple.contains("windows") { "/z%3A" } else { "" };
    let uri = format!("file://{drive}{}", folder.path("main.let").display());
    let text = "import größe;\nfn main() { größe.area(); }";
    let place = serde_json::json!({ "textDocument": { "uri": uri }, "position": { "line": 1, "character": 19 } });
    let messages = [
        serde_json::json!({ "id": 1, "method": "initialize", "params": { "capabilities": {} } }),
        serde_json::json!({ "method": "initialized", "params": {} }),
        serde_json::json!({ "method": "textDocument/didOpen", "params": { "textDocument": { "uri": uri, "languageId": "let", "version": 1, "text": text } } }),
        serde_json::json!({ "id": 2, "method": "textDocument/definition", "params": place }),
        serde_json::json!({ "id": 3, "method": "shutdown" }),
        serde_json::json!({ "method": "exit" }),
    ];
    let framed = messages
        .map(|message| format!("Content-Length: {}\r\n\r\n{message}", message.to_string().len()));
    let mut server = machine.command(&folder, &machine.letc_path());
    let run = support::run(server.arg("--lsp"), framed.concat().as_bytes());
    let defined_in = uri.replace("main.let", "gr%C3%B6%C3%9Fe.let");
    assert!(run.status == 0 && run.stdout.contains(&defined_in), "{run:?}");
}
