//! `--emit` and `--explore`. The explorer's page is used in `tests/browser`.

use insta::assert_snapshot;

use crate::support::{Folder, Run, files, project};

const SMALL: &str = "fn main() { println(1 + 2); }";

const GCD: &str = "\
fn gcd(a: int, b: int) -> int { if b == 0 { a } else { gcd(b, a % b) } }
fn main() { gcd(12, 18); }";

const CLOSURE: &str = "\
fn first[T](items: [T], is_wanted: fn(T) -> bool) -> Option[T] {
    for item in items {
        if !is_wanted(item) { continue; }
        return Some(item);
    }
    None
}
fn main() {
    let least = 2;
    first([1, 2, 3], |n| n > least);
}";

const DATA: &str = r#"
struct Point { x: int, y: int }
enum Shape { Dot(Point), Blank }
impl Point { fn sum(self) -> int { self.x + self.y } }
let origin = Point(x: 0, y: 0);
fn main() {
    var size: int = match Dot(origin) { Dot(p) if p.x < 1 => p.sum(), Dot(_) | Blank => -1 };
    while size < 3 { size += [n for n in 0..=4 by 2][1..].len(); }
}"#;

const EARLY: [&str; 5] = ["tokens", "trace", "tree", "ast", "attributes"];

fn letc(source: &str, arguments: &[&str]) -> Run {
    Folder::new().write("prog.let", source).letc(&[&["prog.let"], arguments].concat())
}

fn emit(stage: &str, source: &str) -> String {
    let run = letc(source, &["--emit", stage]);
    assert_eq!((run.status, &*run.stderr), (0, ""));
    run.stdout
}

#[test]
fn the_syntax_of_small_programs() {
    assert_snapshot!("tokens", emit("tokens", "fn main() { // greet\n    print(\"é${1.5}\");\n}"));
    assert_snapshot!("trace", emit("trace", "let x = 1;"));
    assert_snapshot!("tree", emit("tree", SMALL));
    assert_snapshot!("ast", emit("ast", DATA));
    assert_snapshot!("attributes", emit("attributes", CLOSURE));
}

#[test]
fn the_code_of_small_programs() {
    for (name, source) in [("gcd", GCD), ("closure", CLOSURE), ("data", DATA)] {
        let ir = emit("ir", source);
        assert_snapshot!(format!("ir_{name}"), ir.split("\n; From here on").next().unwrap());
    }
    assert_snapshot!("bytecode", emit("bytecode", GCD));
    assert_snapshot!("cfg", emit("cfg", GCD));
}

#[test]
fn each_function_is_shown_after_the_passes_that_change_it() {
    let passes = emit("passes", CLOSURE);
    let (written, supplied) = passes.split_once("\n; From here on").unwrap();
    assert_snapshot!("passes", written);
    assert!(supplied.contains("fn <start>"));
    let unoptimised = letc(CLOSURE, &["--emit", "passes", "-O0"]).stdout;
    assert!(unoptimised.contains("after SSA construction") && !unoptimised.contains("inlining"));
}

#[test]
#[cfg(feature = "llvm")]
fn the_native_code_of_small_programs() {
    // The rest depends on the machine and on LLVM's version.
    let functions =
        regex::Regex::new(r"(?ms)^define [^\n]*let\.(first|main|Point).*?^}\n").unwrap();
    for (name, source) in [("closure", CLOSURE), ("data", DATA)] {
        let ir = emit("llvm", source);
        let written: Vec<_> = functions.find_iter(&ir).map(|found| found.as_str()).collect();
        assert_snapshot!(format!("llvm_{name}"), written.join("\n"));
    }
    assert!(letc(GCD, &["--emit", "asm", "-O0"]).stdout.contains("let.gcd:"));
    assert!(emit("obj", GCD).starts_with("\x7fELF"));
}

#[test]
fn a_stage_reports_only_the_errors_up_to_itself() {
    let statuses = |source| {
        EARLY.map(|stage| {
            let run = letc(source, &["--emit", stage]);
            assert!(run.stdout.contains("main"), "{stage}: {run:?}");
            assert_eq!(run.status == 0, run.stderr.is_empty());
            run.status
        })
    };
    assert_eq!(statuses("fn main() { 1 + true; }"), [0, 0, 0, 0, 1]);
    assert_eq!(statuses("fn main() { let x = 1 }"), [0, 1, 1, 1, 1]);
    assert_eq!(statuses("fn main() { ` }"), [1; 5]);
    assert!(letc("let x = 1", &["--emit", "tree"]).stdout.contains("';' (missing)"));
    assert!(letc("let x = 1", &["--emit", "trace"]).stdout.contains("syntax error"));
}

#[test]
fn trees_and_graphs_are_drawn() {
    let folder = Folder::new();
    folder.write("prog.let", r#"fn main() { if args().len() < 1 { print("<&\"\\"); } }"#);
    for stage in ["tree", "ast", "attributes", "cfg"] {
        assert_eq!(folder.letc(&["--emit", stage, "prog.let", "-o", "out.svg"]).status, 0);
        let svg = std::fs::read_to_string(folder.path("out.svg")).unwrap();
        let picture = roxmltree::Document::parse(&svg).unwrap();
        assert!(picture.descendants().any(|node| node.text().is_some_and(|t| t.contains("<&"))));
        let format = |name| folder.letc(&["--emit", stage, "prog.let", "--format", name]).stdout;
        assert!(format("dot").starts_with("digraph"));
        assert!(serde_json::from_str::<serde_json::Value>(&format("json")).unwrap().is_object());
    }
    assert_snapshot!("cfg_dot", letc(GCD, &["--emit", "cfg", "--format", "dot"]).stdout);
    assert_eq!(letc(GCD, &["--emit", "ir", "--format", "svg"]).status, 2);
}

#[test]
fn deep_and_long_programs_are_shown_in_linear_space() {
    let programs = [
        format!("fn main() {{ println({}1{}); }}", "(".repeat(900), ")".repeat(900)),
        format!("fn main() {{ println({}1{}); }}", "[".repeat(5000), "]".repeat(5000)),
        format!("fn main() {{ println(1{}); }}", " + 1".repeat(20_000)),
        format!("fn main() {{ {} {{}} }}", "if args().len() == 1 {} else ".repeat(1000)),
    ];
    for source in &programs {
        for stage in EARLY.into_iter().chain(["cfg"]) {
            let run = letc(source, &["--emit", stage]);
            assert!(run.status == 0 || run.status == 1, "{stage}: {}", run.stderr);
            assert!(run.stdout.len() < 3000 * source.len(), "{stage}");
        }
        // A drawing that would be too large is refused.
        assert!((0..=2).contains(&letc(source, &["--emit", "ast", "--format", "svg"]).status));
        assert!((0..=1).contains(&letc(source, &["--explore", "-O0"]).status));
    }
}

#[test]
fn the_examples_and_a_program_with_errors_get_a_page() {
    let folder = Folder::new();
    let programs = files("examples", "let")
        .into_iter()
        .filter(|path| path.parent() == Some(&project("examples")));
    for path in programs {
        let run = folder.letc(&["--explore", "-O1", path.to_str().unwrap()]);
        assert_eq!((run.status, &*run.stderr), (0, ""), "{path:?}");
        let page = folder.path(path.with_extension("html").file_name().unwrap());
        assert!(!std::fs::read_to_string(page).unwrap().contains("\"failure\":"), "{path:?}");
    }
    assert_eq!(folder.write("bad.let", "fn main( {").letc(&["--explore", "bad.let"]).status, 1);
    assert!(folder.path("bad.html").exists());
    assert_eq!(folder.letc(&["--explore", "bad.let", "-o", "bad.let"]).status, 2);
}
