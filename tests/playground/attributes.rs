//! The tab for attribute grammars.

use crate::user::User;

#[test]
fn the_tree_of_a_word_is_decorated() {
    let mut user = User::in_tab("Attribute grammars");
    user.presses("Decorate");
    user.sees(".results svg", "↑value = 2.25");
    user.checks_the_page("playground-attributes");
    user.fills("Word", "11.1");
    user.sees(".results svg", "↑value = 3.5");
    user.opens_pane("Analysis");
    user.sees(".results", "S-attributed");
}

#[test]
fn a_semantic_function_may_fail_or_be_stopped() {
    let mut user = User::in_tab("Attribute grammars");
    user.chooses("Examples", "calculator.ag");
    user.fills("Word", "1/0");
    user.presses("Decorate");
    user.sees(".console", "division by zero");

    user.writes("synthesized v: int on S\nS -> a  S.v = spin()\nfn spin() -> int { println(\"on\"); while true {} 1 }");
    user.fills("Word", "a");
    user.sees(".console", "on\n");
    user.sees("button:enabled", "Stop");
    user.presses("Stop");
    user.sees(".results", "Stopped.");
}
