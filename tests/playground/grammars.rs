//! The tab for grammars.

use crate::user::User;

const SUMS: &str = "E -> E + T | T\nT -> ( E ) | a";
const TREE: &str = ".growing text.ink";

fn labels(user: &mut User) -> String {
    let mut all = Vec::from_iter(user.shown(TREE).split_whitespace().map(str::to_owned));
    all.sort();
    all.concat()
}

#[test]
fn the_report_follows_the_text() {
    let mut user = User::in_tab("Grammars");
    user.sees(".results h2", "LL(1) table");
    assert_eq!(user.shown("td.conflict"), "");
    user.checks_the_page("playground-grammars");

    user.writes(SUMS);
    user.sees("td.conflict", "E + T");
    user.types("\n-> ->");
    user.sees(".results .refusal", "The text has errors.");
    user.sees(".diagnostics", "error");
    user.press(&["Backspace"; 5].join(" "));
    user.types("T -> '<img src=x>'");
    user.sees(".results th", "<img src=x>");
    user.chooses("Kind of report", "Ambiguity");
    user.sees(".results", "Unambiguous");
}

#[test]
fn a_transformation_is_applied_and_undone() {
    let mut user = User::in_tab("Grammars");
    user.writes(SUMS);
    user.opens_pane("Transform");
    user.presses("Remove left recursion");
    user.has_in_source("E' -> + T E' | ε");
    user.sees(".results h2", "Result");
    user.screenshot("playground-grammars-transform");
    user.presses("Chomsky form");
    user.waits(User::source, |text| !text.contains('ε'));

    user.presses("Undo");
    user.has_in_source("E' -> + T E' | ε");
    user.presses("Undo");
    user.has_source(SUMS);
}

#[test]
fn the_tree_grows_as_the_word_is_parsed() {
    let mut user = User::in_tab("Grammars");
    user.writes(SUMS);
    user.opens_pane("Parse");
    user.fills("Word", "a + (a)");
    user.chooses("Method", "SLR");
    user.presses("Parse");
    for (step, tree) in
        [("shift", "a"), ("reduce T -> a", "Ta"), ("reduce E -> T", "ETa"), ("shift", "+ETa")]
    {
        user.sees(".working .conflict", step);
        user.waits(labels, |seen| seen == tree);
        user.presses("Step ›");
    }
    user.press("ArrowRight ArrowRight ArrowRight");
    user.sees(".counter", "8 /");
    user.checks_the_page("playground-grammars-parse");
    user.press("End");
    user.sees(".working", "Accepted.");

    user.fills("Word", "a + + a");
    user.sees(".working", "Rejected");
    user.chooses("Method", "LL(1)");
    user.sees(".results .refusal", "LL(1)");
}

#[test]
fn every_method_ends_in_the_same_tree() {
    let mut user = User::in_tab("Grammars");
    user.writes("S -> a S b | c");
    user.opens_pane("Parse");
    user.fills("Word", "aacbb");
    let methods = user.texts("[aria-label=Method] option");
    assert_eq!(methods.len(), 17);
    for method in methods {
        user.chooses("Method", &method);
        user.presses("Parse");
        user.waits(labels, |seen| seen != "SSSaabbc");
        user.sees(".stepper", "1 /");
        user.presses("⇥");
        user.sees(".working", "Accepted.");
        assert_eq!(labels(&mut user), "SSSaabbc", "{method}");
        user.presses("‹ Back");
        user.waits(|user| user.shown(".working"), |seen| !seen.contains("Accepted."));
        user.screenshot(&format!("playground-method-{method}"));
    }
}
