//! `--lsp`, as an editor uses it. In a text, `‸` is the cursor.

mod client;
mod fuzz;

use std::io::Write;

use serde_json::{Value, json};

use self::client::{Client, cursor, edited};
use crate::support;

const SHAPES: &str = "// Plane figures.\n\n// A box.\nstruct Rect { width: int }\n\nimpl Rect {\n    // Its size.\n    fn area(self) -> int { self.width ** 2 }\n    fn unit() -> Rect { Rect(width: 1) }\n}\n\nenum Fill { Solid, Striped(int) }\nfn _private() {}\n";

fn with_shapes() -> Client {
    let client = Client::start();
    client.folder.write("lib/shapes.let", SHAPES);
    client
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

#[test]
fn diagnostics_follow_each_edit_in_utf_16() {
    let mut client = Client::start();
    client.open("my file.let", "fn main() {\r\n    println(\"😀é\" + nam);\r\n}");
    assert_eq!(client.diagnostics("my file.let")[0]["range"], range(1, 20, 23));
    client.change("my file.let", json!([{ "range": range(1, 20, 23), "text": "\"a\"" }]));
    assert_eq!(client.codes("my file.let"), [""; 0]);
    client.change("my file.let", json!([{ "range": range(1, 24, 25), "text": "" }, { "range": range(1, 23, 24), "text": ";" }]));
    assert_eq!(client.codes("my file.let"), ["E0112"]);
    client.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": client.uri("my file.let") } }),
    );
    assert_eq!(client.codes("my file.let"), [""; 0]);
}

#[test]
fn diagnostics_cross_imports_and_see_unsaved_text() {
    let mut client = Client::start();
    client.folder.write("lib.let", "fn f() -> int { \"saved\" }");
    client.open("main.let", "import lib;\nfn main() { println(lib.f() + 1); }");
    assert_eq!([client.codes("main.let"), client.codes("lib.let")], [vec![], vec!["E0301"]]);
    client.open("lib.let", "fn f() -> int { 1 }\nvar count = 0;");
    assert_eq!(client.codes("lib.let"), [""; 0]);
    client.change("lib.let", json!([{ "text": "fn g() {}" }]));
    assert_eq!(client.codes("main.let"), ["E0201"]);
}

#[test]
fn the_workbenchs_files_get_their_diagnostics() {
    let mut client = Client::start();
    for (name, text, code) in [
        ("a.cfg", "S -> a S b\nS a b\n", "E0601"),
        ("a.re", "(a|b", "E0601"),
        ("a.y", "%%\ns : 'a' { ;\n", "E0601"),
        (
            "a.ag",
            &std::fs::read_to_string(support::project("examples/attributes/circular.ag")).unwrap(),
            "E0602",
        ),
        (
            "b.ag",
            &std::fs::read_to_string(support::project("examples/attributes/fractions.ag"))
                .unwrap()
                .replace(" + ", " + true + "),
            "E0301",
        ),
    ] {
        client.open(name, text);
        assert_eq!(client.codes(name).first().map(String::as_str), Some(code), "{name}");
    }
    for name in [
        "automata/four_states.fa",
        "automata/anbn.pda",
        "automata/anbncn.tm",
        "attributes/tiny.ag",
        "grammars/arithmetic.cfg",
    ] {
        client
            .open(name, &std::fs::read_to_string(support::project("examples").join(name)).unwrap());
        assert!(client.diagnostics(name).iter().all(|each| each["severity"] != 1), "{name}");
    }
}

#[test]
fn a_mend_is_a_quick_fix() {
    let mut client = Client::start();
    let text = "fn main() {\n    let é = \"😀\"; let total = 0;\n    total += 1;\n}";
    client.open("main.let", text);
    let fixes = client.ask("codeAction", "main.let", json!({ "range": range(2, 6, 6) })).unwrap();
    assert_eq!(fixes[0]["title"], "declare it with `var total`");
    assert_eq!(
        edited(text, &fixes[0]["edit"]["changes"][client.uri("main.let")]),
        text.replace("let t", "var t")
    );
    assert_eq!(
        client.ask("codeAction", "main.let", json!({ "range": range(0, 0, 1) })).unwrap(),
        json!([])
    );
}

#[test]
fn hover_shows_the_type_and_the_comment() {
    let mut client = with_shapes();
    let mut report = String::new();
    for marked in [
        "fn main() {\n    // How many <b>.\n    var co‸unt = [1.5];\n}",
        "fn main() { [1].sort‸ed(); }",
        "fn main() { println(P‸I); }",
        "fn main() { let h: He‸ap[int] = heap([]); }",
        "fn first[T](xs: [T]) -> T { let x‸ = xs[0]; x }",
        "import lib.shapes;\nfn main() { shapes.Rect(1).ar‸ea(); }",
        "import lib.shapes;\nfn main() { shapes.Rect(wid‸th: 1); }",
        "import lib.shapes;\nfn f(r: shapes.Re‸ct) {}",
        "import lib.shapes;\nfn f(r: sha‸pes.Rect) {}",
        "import lib.shapes;\nfn f(x: shapes.Fill) { match x { shapes.Fill.Str‸iped(_) => {} } }",
        "fn main() { println(1 ‸< 2); }",
        "fn main() { let broken = 1 +; let n = 2.5; println(‸n }",
        "fn main() { // a com‸ment\n}",
    ] {
        report += &format!(
            "{marked}\n{}\n\n",
            client.at("hover", marked)["contents"]["value"].as_str().unwrap_or("(nothing)")
        );
    }
    insta::assert_snapshot!(report);
}

#[test]
fn hover_knows_a_method_that_is_not_called_yet() {
    let shown = Client::start().at("hover", "fn main() { println([1].le‸n); }");
    assert!(shown.to_string().contains("fn len("), "{shown}");
}

#[test]
fn definition_leads_to_other_files_and_into_the_prelude() {
    let mut client = with_shapes();
    let found = client.at("definition", "fn main() { let x = 1; let x = x + 1; println(x‸); }");
    assert_eq!(found["range"], range(0, 27, 28));
    let found =
        client.at("definition", "import lib.shapes;\nfn main() { shapes.Rect.unit().‸area(); }");
    assert_eq!(found, json!({ "uri": client.uri("lib/shapes.let"), "range": range(7, 7, 11) }));
    let found = client.at("definition", "fn main() { ‸random(6); }");
    let prelude =
        std::fs::read_to_string(found["uri"].as_str().unwrap().strip_prefix("file://").unwrap())
            .unwrap();
    let line = prelude.lines().nth(found["range"]["start"]["line"].as_u64().unwrap() as usize);
    assert!(line.unwrap().starts_with("fn random("));
    client.request("shutdown", Value::Null).unwrap();
    client.notify("exit", Value::Null);
    assert!(client.child.wait().unwrap().success());
}

#[test]
fn references_and_rename_reach_files_that_are_not_open() {
    let mut client = with_shapes();
    let user = "import lib.shapes;\nstruct Other { width: int }\nfn main() { println(\"😀${shapes.Rect(width: 2).width}\"); Other(1).width; }";
    client.folder.write("main.let", user);
    let (text, position) = cursor(&SHAPES.replacen("width", "wi‸dth", 1));
    client.open("lib/shapes.let", &text);
    let params = json!({ "position": position, "context": { "includeDeclaration": false }, "newName": "side" });
    assert_eq!(
        client
            .ask("references", "lib/shapes.let", params.clone())
            .unwrap()
            .as_array()
            .unwrap()
            .len(),
        4
    );
    let changes = &client.ask("rename", "lib/shapes.let", params).unwrap()["changes"];
    assert_eq!(
        edited(SHAPES, &changes[client.uri("lib/shapes.let")]),
        SHAPES.replace("width", "side")
    );
    assert_eq!(
        edited(user, &changes[client.uri("main.let")]),
        user.replace("width: 2).width", "side: 2).side")
    );
}

#[test]
fn a_rename_that_would_change_the_program_is_refused() {
    let mut client = with_shapes();
    for (marked, new_name, why) in [
        ("fn main() { let a = 1; let ‸b = 2; println(a + b); }", "a", "would hide"),
        ("fn ‸f(n: int) {}\nfn main() { f(1); println(1); }", "println", "would hide"),
        ("fn ‸f() {}\nfn g() {}", "g", "declared twice"),
        ("struct ‸P {}", "p", "upper-case"),
        ("fn ‸main() {}", "start", "where the program starts"),
        ("fn ‸f() {}", "while", "cannot be a name"),
        ("fn ‸f() {}", "a b", "cannot be a name"),
        ("fn main() { ‸println(1); }", "say", "belongs to the language"),
        ("import lib.‸shapes;", "figures", "name of a file"),
        ("fn ‸f() {}\nfn main() { 1 1 f(); }", "g", "syntax error"),
    ] {
        let (text, position) = cursor(marked);
        client.open("main.let", &text);
        let answer =
            client.ask("rename", "main.let", json!({ "position": position, "newName": new_name }));
        assert!(
            answer.as_ref().is_err_and(|(_, message)| message.contains(why)),
            "{marked}: {answer:?}"
        );
    }
}

#[test]
fn a_rename_that_would_change_an_importer_is_refused() {
    let mut client = Client::start();
    client.folder.write("main.let", "import lib;\nfn main() { println(lib.Dot); }");
    let (text, position) = cursor("enum Shape { Dot }\nlet ‸other = 1;");
    client.open("lib.let", &text);
    let answer = client.ask("rename", "lib.let", json!({ "position": position, "newName": "Dot" }));
    assert!(
        answer.as_ref().is_err_and(|(_, message)| message.contains("would hide")),
        "{answer:?}"
    );
}

#[test]
fn completion_knows_what_can_stand_there() {
    let mut client = with_shapes();
    for (marked, present, absent) in [
        (
            "fn main() {\n    let xs = [1];\n    xs.‸\n    println(1);\n}",
            "push sorted",
            "_move xs println to_upper",
        ),
        ("fn f(xs: [int]) {\n    println(\"${xs.‸\n}", "push", "trim"),
        ("fn f(xs: [int]) {\n    println('(', \"${xs.‸\")\n}", "push", "trim"),
        (
            "fn f(xs: [str]) {\n    let a = xs.map(|q| { let w = q.‸\n    let y = 1;\n}\nfn main() {}",
            "trim",
            "push",
        ),
        ("fn main() { if \"a\".tr‸", "trim", "push"),
        ("fn main() { let t = (1, 'a'); println(\"${t.‸}\"); }", "0 1", "2"),
        ("fn main() { [\"a\"].map(|word| word.‸) }", "to_upper", "push"),
        ("import lib.shapes;\nfn main() { shapes.‸ }", "Rect Solid", "_private println"),
        ("import lib.shapes;\nfn main() { shapes.Rect.‸ }", "unit", "area width"),
        ("import lib.shapes;\nfn f(r: shapes.Rect) { r.‸ }", "area width", "unit"),
        (
            "import lib.shapes;\nfn f(x: shapes.Fill) { match x { shapes.Fill.‸ } }",
            "Solid Striped",
            "Rect",
        ),
        ("fn f[T](a: ‸) {}", "T int Map", "println f"),
        (
            "let G = 1;\nfn f(a: int) { { let gone = 1; } let b = 2; for i in 0..3 { ‸ } let later = 3; }",
            "a b i f G println Some while",
            "gone later",
        ),
        ("fn main() { let own = [x + ‸ for x in [1]]; }", "x", "own"),
        ("fn main() { match Some(1) { Some(n) => ‸, None => {} } }", "n", "_builtin"),
        ("fn main() { // xs.‸\n}", "", "println fn"),
        ("fn main() { let ‸ = 1; }", "", "println"),
    ] {
        let found = client.at("completion", marked);
        let has = |label: &str| found.as_array().unwrap().iter().any(|item| item["label"] == label);
        assert!(
            present.split_whitespace().all(has) && !absent.split_whitespace().any(has),
            "{marked}: {found}"
        );
    }
}

#[test]
fn signature_help_follows_the_argument() {
    let mut client = with_shapes();
    for (marked, label, active) in [
        (
            "fn add(a: int, b: int) -> int { a }\nfn main() { add(add(1, 2), ‸ }",
            "fn add(a: int, b: int) -> int",
            "b: int",
        ),
        (
            "fn main() { [1].fold(0, |a, b| a‸); }",
            "fn fold[U](start: U, f: fn(U, T) -> U) -> U",
            "f: fn(U, T) -> U",
        ),
        ("fn main() {\n    max(‸\n    let y = 1;\n}", "fn max[T](a: T, b: T) -> T", "a: T"),
        ("fn main() {\n    println(\"${max(1, ‸", "fn max[T](a: T, b: T) -> T", "b: T"),
        ("fn main() { match 1 { n if max(‸) } }", "fn max[T](a: T, b: T) -> T", "a: T"),
        ("fn main() {\n    max([1, 2‸\n}", "fn max[T](a: T, b: T) -> T", "a: T"),
        ("struct P { x: int, é: str }\nfn main() { P(é: ‸) }", "P(x: int, é: str)", "é: str"),
        ("fn f(g: fn(int, str) -> bool) { g(1, ‸); }", "g(int, str) -> bool", "str"),
    ] {
        let help = client.at("signatureHelp", marked);
        let signature = &help["signatures"][0];
        assert_eq!(signature["label"], label, "{marked}");
        let place =
            &signature["parameters"][help["activeParameter"].as_u64().unwrap() as usize]["label"];
        let units = Vec::from_iter(label.encode_utf16());
        assert_eq!(
            String::from_utf16_lossy(
                &units[place[0].as_u64().unwrap() as usize..place[1].as_u64().unwrap() as usize]
            ),
            active
        );
    }
    assert_eq!(client.at("signatureHelp", "fn main() { println(1); ‸}"), Value::Null);
}

#[test]
fn symbols_and_formatting() {
    let mut client = Client::start();
    client.open("main.let", &format!("{SHAPES}let (A, B) = (1, 2);"));
    fn outline(symbols: &Value) -> String {
        let entry = |symbol: &Value| {
            format!("{}{}", symbol["name"].as_str().unwrap(), outline(&symbol["children"]))
        };
        format!("({})", Vec::from_iter(symbols.as_array().unwrap().iter().map(entry)).join(" "))
            .replace("()", "")
    }
    let symbols = client.ask("documentSymbol", "main.let", json!({})).unwrap();
    assert_eq!(outline(&symbols), "(Rect(width) Rect(area unit) Fill(Solid Striped) _private A B)");

    let untidy = "fn main(){\r\nprintln(\"😀\");}";
    client.open("main.let", untidy);
    assert_eq!(
        edited(untidy, &client.ask("formatting", "main.let", json!({})).unwrap()),
        "fn main() {\r\n    println(\"😀\");\r\n}\r\n"
    );
    client.open("main.let", "fn main(){");
    assert_eq!(client.ask("formatting", "main.let", json!({})).unwrap(), Value::Null);
}

#[test]
fn a_wrong_message_does_not_end_the_server() {
    let mut client = Client::start();
    client.input.write_all(b"Content-Length: 5\r\n\r\n{oops").unwrap();
    client.notify("textDocument/didOpen", json!(7));
    client.change("never opened.let", json!([{ "text": "x" }]));
    client.open("main.let", "fn main() {}");
    assert_eq!(
        client.ask("hover", "main.let", json!({ "position": "here" })).unwrap_err().0,
        -32602
    );
    assert_eq!(client.ask("hover", "other.let", json!({})), Ok(Value::Null));
    client.notify("exit", Value::Null);
    assert_eq!(client.child.wait().unwrap().code(), Some(1));
}

/// The lines that the manual gives for Neovim, and then a script that edits as a user would.
#[test]
fn neovim_as_the_client() {
    let folder = support::Folder::new();
    let setup = crate::markdown::blocks("docs/tools.md")
        .into_iter()
        .find(|block| block.language == "lua")
        .unwrap();
    folder
        .write("init.lua", setup.text)
        .write("script.lua", std::fs::read(support::project("tests/files/neovim.lua")).unwrap());
    folder.write("main.let", "fn main() {\nlet é = \"😀\"; let total = 0;\ntotal += 1;\n}\n");
    let path = format!(
        "{}:{}",
        support::letc().parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let mut command = folder.command("nvim");
    command
        .args([
            "--headless",
            "-n",
            "-i",
            "NONE",
            "-u",
            "init.lua",
            "main.let",
            "-c",
            "luafile script.lua",
        ])
        .env("PATH", path);
    let run = support::run(
        command
            .env("XDG_CACHE_HOME", folder.path("cache"))
            .env("XDG_STATE_HOME", folder.path("state")),
        b"",
    );
    assert_eq!(run.status, 0, "{}", run.stderr);
    let expected = "fn main() {\n    let é = \"😀\";\n    var sum = 0;\n    sum += 1;\n}\n";
    assert_eq!(std::fs::read_to_string(folder.path("main.let")).unwrap(), expected);
}
