//! The tab for automata.

use serde_json::json;

use crate::support::Folder;
use crate::user::User;

fn state(user: &mut User, name: &str) -> [f64; 2] {
    user.sees(".state", name);
    user.place(&format!(".state[aria-label^='State {name}'] ellipse"), "")
}

fn moved([x, y]: [f64; 2], right: f64, down: f64) -> [f64; 2] {
    [x + right, y + down]
}

fn is_near(user: &mut User, name: &str, wanted: [f64; 2]) {
    let distance = |user: &mut User| {
        let [x, y] = state(user, name);
        (x - wanted[0]).hypot(y - wanted[1]).to_string()
    };
    user.waits(distance, |distance| distance.parse::<f64>().unwrap() < 3.0);
}

fn new_machine(kind: &str) -> User {
    let mut user = User::in_tab("Automata");
    user.chooses("Examples", kind);
    user.sees(".state", "q0");
    user
}

/// With a mouse or a finger, whichever `stroke` uses.
fn draw(user: &mut User, stroke: fn(&mut User, &[[f64; 2]])) {
    let first = state(user, "q0");
    let beside = moved(first, 120.0, -40.0);
    user.at_once(|user| {
        stroke(user, &[beside]);
        stroke(user, &[beside]);
    });
    is_near(user, "q1", beside);
    user.click(".flag", "Final");
    user.has_in_source("final: q1");

    let below = moved(first, 110.0, 50.0);
    let second = state(user, "q1");
    stroke(user, &[second, moved(second, 0.0, 30.0), below]);
    is_near(user, "q1", below);

    let first = state(user, "q0");
    stroke(user, &[first]);
    let handle = user.place(".handle circle", "");
    let second = state(user, "q1");
    stroke(user, &[handle, moved(handle, 20.0, 20.0), second]);
    user.sees(".inspector", "q0 → q1");
    user.types("a, b");
    user.press("Enter");
    user.has_source("start: q0\nfinal: q1\nq0, a, q1\nq0, b, q1");
    user.sees(".arrow", "a, b");

    let second = state(user, "q1");
    stroke(user, &[second]);
    user.fills("State", "the end");
    user.presses("Rename");
    user.has_in_source("q0, a, 'the end'");

    let label = user.place(".arrow text.ink", "a, b");
    stroke(user, &[label]);
    user.presses("Delete");
    user.has_source("start: q0\nfinal: 'the end'");
    let second = state(user, "the end");
    stroke(user, &[second]);
    user.presses("Delete");
    user.has_source("start: q0\nfinal:");
    user.presses("Undo");
    user.presses("Undo");
    user.sees(".arrow", "a, b");
}

#[test]
fn a_machine_is_drawn_with_the_mouse() {
    draw(&mut new_machine("New finite"), User::drags);
}

#[test]
fn a_machine_is_drawn_with_a_finger_on_a_phone() {
    let mut user = new_machine("New finite");
    user.resize(390, 800);
    user.call("Emulation.setTouchEmulationEnabled", json!({ "enabled": true }));
    user.settle();
    draw(&mut user, User::swipes);
    user.screenshot("playground-automata-phone");
}

#[test]
fn a_machine_is_drawn_with_the_keyboard() {
    let mut user = new_machine("New pushdown");
    user.eval("document.querySelector('.canvas svg').focus()");
    user.press("n");
    user.sees(".state:focus", "q1");
    user.press("f");
    user.has_in_source("final: q1");
    let before = state(&mut user, "q1");
    user.press("ArrowDown ArrowDown");
    is_near(&mut user, "q1", moved(before, 0.0, 52.0));

    user.press("Escape Tab t ArrowDown Enter");
    user.sees(".inspector", "q0 → q1");
    for field in ["a", "Z", "AZ"] {
        user.types(field);
        user.press(if field == "AZ" { "Enter" } else { "Tab" });
    }
    user.has_in_source("q0, a, Z, q1, A Z");
    user.sees(".arrow:focus", "a, Z → A Z");
    user.screenshot("playground-automata-arrow");
    user.press("Delete");
    user.sees_only(".arrow", "");

    user.press("Tab Enter");
    user.types("q1");
    user.press("Enter");
    user.sees(".inspector .refusal", "Another state is called q1.");
    user.types("st");
    user.press("Enter");
    user.has_in_source("start: q1st");
    user.sees(".state:focus", "q1st");
    user.press("^z");
    user.has_in_source("start: q0");
}

#[test]
fn the_drawing_follows_the_text_and_the_text_keeps_its_comments() {
    let mut user = User::in_tab("Automata");
    user.writes("# mine\nstart: p\nfinal: '<b>'\np, x, '<b>'");
    user.sees_only(".state", "p <b>");
    user.types("\np, y");
    user.sees(".canvas.stale", "p");
    user.types(", p");
    user.sees(".canvas:not(.stale) .arrow", "y");
    user.presses("Add state");
    user.has_in_source("# mine\nstart: p\nfinal: <b>\nstates: p <b> q0");
}

#[test]
fn a_run_shows_its_states_and_its_stack_or_tape() {
    let mut user = User::in_tab("Automata");
    user.presses("Run");
    user.sees_only(".state.active", "A");
    user.presses("Step ›");
    user.sees_only(".state.active", "A B");
    user.presses("Step ›");
    user.presses("Step ›");
    user.checks_the_page("playground-automata");
    user.press("End");
    user.sees(".verdict", "Accepted.");

    user.chooses("Examples", "anbn.pda");
    user.sees_only(".state.active", "");
    user.presses("Run");
    user.sees(".frame", "top firstS");
    user.presses("Step ›");
    user.sees(".frame", "top firstaSb");
    user.screenshot("playground-automata-stack");
    user.fills("Word", "aab");
    user.sees(".counter", "/ 7");
    user.presses("⇥");
    user.sees(".verdict", "Rejected");

    user.chooses("Examples", "anbncn.tm");
    user.presses("Run");
    user.sees(".frame", "Tape_aabbcc_");
    user.presses("Play");
    user.sees(".frame", "Tape_Xa");
    user.screenshot("playground-automata-tape");
}

#[test]
fn a_machine_is_determinised_minimised_and_compared() {
    let mut user = User::in_tab("Automata");
    user.writes("re:(a|b)*abb");
    user.opens_pane("Transform");
    user.presses("Thompson");
    user.sees(".arrow", "ε");
    user.presses("Determinise");
    user.waits(|user| user.texts(".state").len().to_string(), |count| count == "5");
    user.screenshot("playground-automata-subsets");
    user.presses("Minimise");
    user.waits(|user| user.texts(".state").len().to_string(), |count| count == "4");
    user.presses("Renumber");
    user.has_in_source("start: q0\nfinal: q3\nq0, a, q1");
    user.screenshot("playground-automata-minimal");

    user.opens_pane("Compare");
    for (expression, answer) in [
        ("(a*b*)*abb", "Equivalent"),
        ("(a|b)*bb", "only the expression accepts: b b"),
        ("(a", "error"),
    ] {
        user.fills("Expression", expression);
        user.press("Enter");
        user.sees(".results", answer);
    }
    user.opens_pane("Properties");
    user.sees(".results", "minimalyes");
}

#[test]
fn a_file_of_jflap_keeps_its_positions() {
    let folder = Folder::new();
    let xml = r#"<structure><type>fa</type><automaton>
        <state id="0" name="&lt;i&gt;"><x>50.0</x><y>300.0</y><initial/></state>
        <state id="1" name="$x_1%"><x>222.5</x><y>71.0</y><final/></state>
        <transition><from>0</from><to>1</to><read>a</read></transition></automaton></structure>"#;
    let mut user = User::in_tab("Let");
    user.opens_file(&folder.write("mine.jff", xml).path("mine.jff"));
    user.sees_only(".state", "<i> $x_1%");

    let saved = user.saves("Save .jff", "mine.jff");
    let bare = String::from_iter(saved.split_whitespace());
    assert!(
        bare.contains("<x>50.0</x><y>300.0</y>") && bare.contains("<x>222.5</x><y>71.0</y>"),
        "{saved}"
    );
    assert_eq!(
        folder
            .write("saved.jff", saved)
            .letc(&["automaton", "compare", "mine.jff", "saved.jff"])
            .status,
        0
    );

    let svg = user.saves("Save SVG", "mine.svg");
    let picture = roxmltree::Document::parse(&svg).unwrap();
    let heights =
        picture.descendants().filter_map(|node| node.attribute("cy")?.parse::<f64>().ok());
    let heights = Vec::from_iter(heights);
    assert!((heights[0] - heights[1] - 229.0).abs() < 0.2, "{svg}");
    let tikz = user.saves("Save TikZ", "mine.tex");
    assert!(tikz.contains(r"\begin{tikzpicture}") && !tikz.contains("$x_1%"), "{tikz}");

    user.opens_file(&folder.write("cut.jff", &xml[..100]).path("cut.jff"));
    user.sees(".notice", "not well-formed XML");
    user.sees_only(".state", "<i> $x_1%");
}

#[test]
fn what_is_typed_for_the_canvas_is_kept_when_something_else_is_clicked() {
    let mut user = new_machine("New transducer");
    user.click(".arrow text.ink", "a / b");
    user.presses("Delete");
    user.sees_only(".arrow", "");
    user.presses("Add state");
    user.sees(".state:focus", "q1");
    user.click(".inspector .primary", "Add");
    user.fills("read", "x");
    user.fills("output", "y");
    let first = state(&mut user, "q0");
    user.drags(&[first]);
    user.has_in_source("q1, x, q0 / y");

    user.fills("State", "home");
    user.click(".cm-line", "");
    user.has_in_source("q1, x, home / y");
    user.presses("Delete");
    user.sees(".inspector .refusal", "that is now q1");
}
