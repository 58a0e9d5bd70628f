//! The tab for Let.

use crate::user::User;

#[test]
fn a_first_visit_has_a_program_that_runs() {
    let mut user = User::in_tab("Let");
    user.presses("Run");
    user.sees(".console", "Hello from Let!");
    user.sees(".ending", "status 0");
    user.checks_the_page("playground-let");

    user.chooses("Examples", "ll1_parser.let");
    user.presses("Run");
    user.sees(".console", "FOLLOW");
}

#[test]
fn an_error_is_shown_as_it_is_typed_and_can_be_mended() {
    let mut user = User::in_tab("Let");
    user.writes("fn main() {\nprint(\"é😀\"); let total = 0;\ntotal += 1; println(total);\n}");
    user.sees(".diagnostics", "cannot assign to `total`");
    user.sees_only(".cm-lintRange-error", "total");
    user.screenshot("playground-let-error");
    user.presses("Mend");
    user.has_in_source("print(\"é😀\"); var total = 0;");
    user.sees_only(".diagnostics", "");

    user.presses("Format");
    user.has_in_source("\n    var total = 0;\n");
    user.presses("Undo");
    user.has_in_source("\ntotal += 1; println");
}

#[test]
fn the_editor_hovers_completes_and_indents() {
    let mut user = User::in_tab("Let");
    user.writes("// Twice as much.\nfn double(n: int) -> int { 2 * n }\nfn main() {");
    user.press("Enter");
    user.types("let words = [\"ä\"]; words");
    user.types(".");
    user.sees(".cm-tooltip-autocomplete", "push");
    user.types("le");
    user.sees("li[aria-selected] .cm-completionLabel", "len");
    user.screenshot("playground-let-completion");
    user.click("li[aria-selected]", "len");
    user.types("();");
    user.press("Enter");
    user.types("}");
    user.has_in_source("{\n    let words = [\"ä\"]; words.len();\n}");

    user.sees(".cm-line .name", "double");
    user.point(".cm-line .name", "double");
    user.sees(".hover", "fn double(n: int) -> int");
    user.sees(".hover", "Twice as much.");
}

#[test]
fn a_program_reads_its_input_and_its_arguments() {
    let mut user = User::in_tab("Let");
    user.writes("fn main() { println(read_all().lines()); println(args()); println([1][1]); }");
    user.fills("Standard input", "ε\n<b>two</b>");
    user.fills("Arguments", "a 'b c'");
    user.press("^Enter");
    user.sees(".console", "[\"ε\", \"<b>two</b>\"]\n[\"a\", \"b c\"]");
    user.sees(".stderr", "runtime error: index 1 is out of bounds for length 1");
    user.sees(".ending", "status 70");
}

#[test]
fn an_endless_program_streams_its_output_and_can_be_stopped() {
    let mut user = User::in_tab("Let");
    for (body, part) in [
        ("print(\"started\"); while true {}", "started"),
        ("while true { println(7); eprintln(8); }", "only the end"),
    ] {
        user.writes(&format!("fn main() {{ {body} }}"));
        user.presses("Run");
        user.sees(".console", part);
        assert!(user.texts(".console span").len() < 2000);
        // The editor goes on checking meanwhile.
        user.writes("fn main() { nobody; }");
        user.sees(".diagnostics", "nobody");
        user.sees("button:enabled", "Stop");
        user.presses("Stop");
        user.sees(".ending", "Stopped.");
    }
    user.writes("fn main() { println(9223372036854775807); }");
    user.presses("Run");
    user.sees_only(".console", "9223372036854775807\n");
}

#[test]
fn the_stack_and_the_memory_end_in_errors_and_tail_calls_in_none() {
    let mut user = User::in_tab("Let");
    for (program, output) in [
        (
            "fn f(n: int) -> int { f(n + 1) / 2 } fn main() { print(f(0)); }",
            "runtime error: stack overflow\n",
        ),
        (
            "fn main() { let all = [[0]]; while true { all.push([1; 9000000]); } }",
            "runtime error: out of memory\n",
        ),
        (
            "fn main() { print([0; 4294967297 + args().len()].len()); }",
            "runtime error: out of memory\n",
        ),
        (
            "fn f(n: int) -> int { if n == 0 { 5 } else { g(n - 1) } } fn g(n: int) -> int { f(n) } fn main() { print(f(50000000)); }",
            "5",
        ),
    ] {
        user.writes(program);
        user.presses("Run");
        user.sees_only(".console", output);
    }
}

#[test]
fn the_stages_follow_the_text_and_are_linked_to_it() {
    let mut user = User::in_tab("Let");
    user.writes("// ¿é?\nfn gcd(a: int, b: int) -> int {\n    if b == 0 { a } else { gcd(b, a % b) }\n}\n\nfn main() {\n    println(gcd(12, 18));\n}\n");
    for (stage, part) in [
        ("Tokens", "gcd"),
        ("Parser", "Look-ahead"),
        ("Syntax tree", "gcd"),
        ("AST", "Function"),
        ("Attributes", "↑type"),
        ("Flow graph", "remainder"),
        ("Passes", "After"),
        ("Bytecode", "fn gcd"),
        ("IR", "remainder"),
    ] {
        user.opens_pane(stage);
        user.sees(".stage", part);
    }
    user.click(".stage .row", "remainder");
    user.sees(".cm-line", "a % b");
    user.waits(|user| user.texts(".cm-line .lit").concat(), |lit| lit == "a % b");
    user.screenshot("playground-let-stage");
    user.click(".cm-line .sign", "==");
    user.sees(".stage .row.exact", "0");

    user.writes("fn main() { println(6 * args().len()); }");
    user.sees(".stage", "multiply");
    user.types(" fn");
    user.sees(".stage", "The program has errors");
}

#[test]
fn enter_after_a_whole_word_breaks_the_line() {
    let mut user = User::in_tab("Let");
    user.writes("fn main() { }\nstruct P { x: in");
    user.types("t");
    user.sees("li[aria-selected]", "int");
    // CodeMirror ignores keys for a list that has only just opened.
    std::thread::sleep(std::time::Duration::from_millis(200));
    user.press("Enter");
    user.types("}");
    user.has_in_source("x: int\n}");
}
