//! `letc --explore`.

use std::time::{Duration, Instant};

use crate::support::Folder;
use crate::{Browser, check_looks};

const PROGRAM: &str = r#"// Euclid's algorithm, and what it says of some numbers.
fn gcd(a: int, b: int) -> int {
    if b == 0 { a } else { gcd(b, a % b) }
}

fn coprimes(n: int) -> [int] {
    let is_coprime = |k: int| gcd(n, k) == 1;
    [k for k in 1..n if is_coprime(k)]
}

fn main() {
    var total = 0;
    for n in 2..=12 {
        let found = coprimes(n);
        total += found.len();
        println("φ(${n}) counts ${found}");
    }
    println(total);
}
"#;

const TOKEN: &str = "#source [data-piece]";

fn explore(folder: &Folder, source: &str, status: i32) -> Browser {
    let run = folder.write("prog.let", source).letc(&["--explore", "prog.let", "-o", "prog.html"]);
    assert_eq!(run.status, status, "{run:?}");
    Browser::open(&folder.path("prog.html"))
}

#[test]
fn a_piece_of_source_and_its_counterpart_light_each_other_in_every_stage() {
    let folder = Folder::new();
    let mut page = explore(&folder, PROGRAM, 0);
    let mut stages = vec![
        ("tokens", "'%'", "%"),
        ("tree", "'%'", "%"),
        ("ast", "Binary %", "a % b"),
        ("attributes", "Binary %", "a % b"),
        ("ir", "remainder", "a % b"),
        ("cfg", "remainder", "a % b"),
        ("passes", "remainder", "a % b"),
        ("bytecode", "remainder", "a % b"),
    ];
    if cfg!(feature = "llvm") {
        stages.extend([
            ("llvm", "srem", "a % b"),
            ("optimised", "srem", "a % b"),
            ("asm", "div", "a % b"),
        ]);
    }
    for (stage, counterpart, source) in stages {
        page.click(&format!("#tab-{stage}"), "");
        page.point(TOKEN, "%");
        assert!(
            page.text("#stage .lit").contains(counterpart),
            "{stage}: {}",
            page.text("#stage .lit")
        );
        page.screenshot(stage);
        page.point("h1", "");
        assert_eq!(page.text(".lit"), "", "{stage}");
        page.point("#stage [data-row]", counterpart);
        assert_eq!(page.text("#source .lit"), source, "{stage}");
    }
}

#[test]
fn a_node_shows_which_way_its_attributes_flow() {
    let folder = Folder::new();
    let mut page = explore(&folder, PROGRAM, 0);
    page.click(TOKEN, "%");
    page.click("#tab-attributes", "");
    assert_eq!(page.texts(".card .node"), ["value: Call", "Binary %"]);
    assert_eq!(page.texts(".card .chip.inherited"), ["↓expected = int"]);
    assert_eq!(page.texts(".card .chip.synthesized"), ["↑type = int"]);
    check_looks(&mut page, "explorer");
}

#[test]
fn the_parser_steps_forward_and_back() {
    let folder = Folder::new();
    let mut page = explore(&folder, PROGRAM, 0);
    page.click("#tab-trace", "");
    assert_eq!(page.texts(".stack .row"), ["Module", "$"]);
    page.click("button", "»");
    assert_eq!(page.texts(".move code"), ["NAME gcd", "match NAME"]);
    assert_eq!(page.text("#source .ahead"), "gcd");
    assert_eq!(page.texts(".tree .row")[..3], ["Module", "Function", "'fn'"]);

    let before = page.text("#stage");
    page.click("button", "Step ›");
    assert!(page.texts(".tree .row").contains(&"NAME gcd".into()));
    page.press("ArrowRight ArrowLeft ArrowLeft");
    assert_eq!(page.text("#stage"), before);

    page.click(TOKEN, "%");
    assert_eq!(page.texts(".move code")[0], "'%'");
    check_looks(&mut page, "parser");
    page.click("label", "every node");
    assert!(page.text(".tree").contains("BitXor"));
    page.press("End");
    assert_eq!(page.texts(".move code"), ["$", "accept"]);
}

#[test]
fn the_passes_step_forward_and_back() {
    let folder = Folder::new();
    let mut page = explore(&folder, PROGRAM, 0);
    page.click("#tab-passes", "");
    assert_eq!(page.text(".pass"), "After instantiation");
    page.click("button", "Step ›");
    let before = page.text("#stage");
    assert_eq!(page.text(".pass"), "After layout");
    page.press("ArrowRight");
    assert_eq!(page.text(".pass"), "After tail recursion elimination");
    assert!(page.text(".removed").contains("tail_call @gcd"));
    assert!(page.text(".added").contains("jump start"));
    check_looks(&mut page, "passes");
    page.press("ArrowLeft");
    assert_eq!(page.text("#stage"), before);

    page.click(TOKEN, "+=");
    assert!(page.text("#stage .heading").starts_with("fn main"));
    assert!(page.text("#stage .lit").contains("add"));
}

#[test]
fn the_keyboard_is_enough() {
    let folder = Folder::new();
    let mut page = explore(&folder, PROGRAM, 0);
    page.press("Tab ArrowRight ArrowRight ArrowRight");
    assert_eq!(page.text("[aria-selected=true]"), "AST");
    page.press("Tab ArrowDown ArrowDown ArrowRight ArrowRight");
    assert_eq!(page.text("#source .lit"), "b == 0");
    assert_eq!(page.text("#stage .exact"), "Binary ==");
    page.press("Tab ArrowDown");
    assert_eq!(page.text("#source .lit"), "b");
    page.press("]");
    assert!(page.text(".card").contains("parameter at 2:16"));
    page.press("Escape");
    assert_eq!(page.text(".lit"), "");
}

#[test]
fn a_program_with_errors_is_shown_as_far_as_it_gets() {
    let folder = Folder::new();
    let faulty = PROGRAM.replace("var total = 0;", "var total = 0").replace("== 1", "== \"1\"");
    let mut page = explore(&folder, &faulty, 1);
    assert_eq!(page.texts("#diagnostics button").len(), 2);
    page.click("#tab-trace", "");
    page.click("button", "⇥");
    assert!(page.text(".move").contains("syntax error"));
    assert_eq!(page.text("#source .ahead"), "for");
    page.screenshot("errors");
    page.click("#tab-attributes", "");
    page.click("#diagnostics button", "");
    assert!(page.text(".card").contains("expected = int"));
    page.click("#tab-ir", "");
    assert!(page.text("#stage").contains("has errors"));

    for source in ["", "\"", "}\u{1}"] {
        let mut page = explore(&folder, source, 1);
        page.press("Tab Tab End ArrowUp ] ] ] ] ] ] ] ] ] ] ]");
    }
}

#[test]
fn source_text_stays_text() {
    let folder = Folder::new();
    let line = r#"fn main() { println("</script><!-- <script><u>😀 &amp;"); } // </style><u>"#;
    let mut page = explore(&folder, line, 0);
    assert_eq!(page.text(TOKEN), line);
    for _ in page.texts("[role=tab]") {
        page.press("]");
        assert!(page.texts("u").is_empty());
    }
}

#[test]
fn code_from_an_imported_file_points_at_that_file() {
    let folder = Folder::new();
    folder.write("half.let", "fn of(n: int) -> int { n / 2 }");
    let mut page = explore(&folder, "import half;\nfn main() { println(half.of(8)); }", 0);
    page.click("#tab-ir", "");
    page.point("#stage .row", "divide");
    assert_eq!(page.text("#status"), "half.let:1  n / 2");
}

#[test]
fn a_thousand_lines_stay_quick() {
    let body = "(x: int) -> int {\n    var sum = 0;\n    for i in 0..x { sum += i * x % 7; }\n    sum\n}\n";
    let functions: String = (0..200).map(|n| format!("fn f{n}{body}")).collect();
    let names: String = (0..200).map(|n| format!("f{n}, ")).collect();
    let source = format!("{functions}fn main() {{ for f in [{names}] {{ println(f(9)); }} }}");
    let folder = Folder::new();
    let mut page = explore(&folder, &source, 0);
    page.click(TOKEN, "fn");
    for stage in page.texts("[role=tab]") {
        let start = Instant::now();
        page.press("End Home ]");
        println!("{stage}, and opening the next: {:?}", start.elapsed());
        // Far above what it takes, so that a busy machine does not fail it.
        assert!(start.elapsed() < Duration::from_secs(5), "{stage}");
        assert!(page.texts(".row").len() < 200);
    }
}
