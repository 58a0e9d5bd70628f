//! Examples, reloads, links and files.

use crate::support::Folder;
use crate::user::User;

fn link(user: &mut User) -> String {
    user.presses("Link");
    user.sees(".notice", "A link");
    user.eval("document.querySelector('.workspace:not([hidden]) .notice input').value")
        .as_str()
        .unwrap()
        .to_owned()
}

#[test]
fn work_survives_a_reload_and_an_example() {
    let mut user = User::in_tab("Grammars");
    user.writes("Mine -> x");
    user.opens_pane("Parse");
    user.fills("Word", "xyzzy");
    user.reload(&user.site.clone());
    user.has_source("Mine -> x");
    assert_eq!(user.eval("document.querySelector('.parse input').value"), "xyzzy");

    user.chooses("Examples", "sums.cfg");
    user.has_in_source("E -> E + P");
    user.chooses("Examples", "arithmetic.cfg: Mine");
    user.has_source("Mine -> x");
}

#[test]
fn a_link_shows_the_work_and_runs_nothing() {
    let program = "fn main() { println(\"</script><img src=x>\"); }";
    let grammar =
        "synthesized v: int on S\nS -> a  S.v = loud()\nfn loud() -> int { println(\"ran\"); 1 }";
    let mut author = User::in_tab("Let");
    author.writes(program);
    let to_program = link(&mut author);
    author.click("header [role=tab]", "Attribute");
    author.writes(grammar);
    author.fills("Word", "a");
    let to_grammar = link(&mut author);
    let site = author.site.clone();
    drop(author);

    let mut reader = User::in_tab("Attribute");
    reader.presses("Decorate");
    reader.sees(".results svg", "value");
    // Within the open page, where the pane has been asked before.
    let address = to_grammar.replace(&site, &reader.site);
    reader.go(&address);
    reader.has_source(grammar);
    reader.opens_pane("Analysis");
    reader.sees(".results", "S-attributed");
    reader.opens_pane("Decorated");
    reader.sees(".results", "press Decorate");
    assert_eq!(reader.texts(".console").concat(), "");
    reader.presses("Decorate");
    reader.sees(".console", "ran");

    reader.reload(&to_program.replace(&site, &reader.site));
    reader.has_source(program);
    reader.sees(".cm-line .keyword", "fn");
    reader.sees(".ending", "Press Run");
    reader.presses("Run");
    reader.sees_only(".console", "</script><img src=x>\n");
    assert_eq!(reader.eval("location.hash + document.images.length"), "0");
}

/// Links that are published stay good.
#[test]
fn a_link_of_version_1_opens_and_a_damaged_one_says_so() {
    const LINK: &str = "#v1.FY3BCoMwEER_Jcx5Kdqeml-JOSwYJWA20axYEP-9yW3evIG5sbGsJ68BFnxqTqwMgnDqTXotnTT8tFFVPtSaMkkhw2T2SZosuUaNWSqscyggN9DgPTnsLX_eI319QywxbHMb3bjyMfc7PM8f";
    let mut user = User::in_tab("Let");
    let site = user.site.clone();
    user.reload(&format!("{site}{LINK}"));
    user.has_source("start: p\np, a, q");
    user.sees(".state", "q");
    assert_eq!(
        user.eval("document.querySelector('.state:nth-child(2) ellipse').cx.baseVal.value"),
        321
    );
    for (fragment, message) in
        [(&LINK[..40], "damaged"), ("#v1.%%%", "damaged"), ("#v9.a", "does not know")]
    {
        user.reload(&format!("{site}{fragment}"));
        user.sees(".notice", message);
        user.has_source("start: p\np, a, q");
    }
}

#[test]
fn a_file_opens_in_its_tab_and_is_saved_again() {
    let folder = Folder::new();
    let utf16 = Vec::from_iter("\u{feff}S → é S | ε\r\n".encode_utf16().flat_map(u16::to_le_bytes));
    let mut user = User::in_tab("Let");
    user.opens_file(&folder.write("g.cfg", utf16).path("g.cfg"));
    user.sees("header [aria-selected=true]", "Grammars");
    assert_eq!(user.saves("Save", "g.cfg"), "S → é S | ε\n");

    user.opens_file(&folder.write("b.let", [1, 0, 0, 2, 0, 0, 0, 200]).path("b.let"));
    user.sees(".notice", "binary");
}

#[test]
fn every_example_opens_without_a_problem_and_its_word_is_accepted() {
    const WITHOUT_WORDS: [&str; 4] =
        ["cyclic.cfg", "empty_language.cfg", "endless_trees.cfg", "circular.ag"];
    let mut user = User::in_tab("Let");
    for (tab, pane, button) in [
        ("Grammars", "Parse", "Parse"),
        ("Automata", "Run", "Run"),
        ("Attribute", "Decorated", "Decorate"),
    ] {
        user.click("header [role=tab]", tab);
        user.opens_pane(pane);
        let names = user.texts(".workspace:not([hidden]) optgroup[label=Examples] option");
        assert!(names.len() > 5);
        for name in names.iter().filter(|name| !WITHOUT_WORDS.contains(&name.as_str())) {
            println!("{name}");
            user.chooses("Examples", name);
            user.presses(button);
            if tab == "Attribute" {
                user.sees(".results svg", "\n");
            } else {
                user.sees(".stepper", "1 /");
                user.presses("⇥");
                user.sees(".results", "Accepted");
            }
            assert_eq!(user.shown(".diagnostics .failed, .results .refusal"), "");
            user.screenshot(&format!("playground-example-{name}"));
        }
    }
}

#[test]
fn what_another_window_has_kept_is_not_overwritten() {
    let mut user = User::in_tab("Grammars");
    user.writes("Mine -> x");
    user.eval(
        "{ const key = Object.keys(localStorage).find(key => key.endsWith(':grammars'));
           localStorage[key] = localStorage[key].replace('Mine', 'Homework'); }",
    );
    user.types(" y");
    user.reload(&user.site.clone());
    user.has_source("Mine -> x y");
    user.chooses("Examples", "arithmetic.cfg: Homework");
    user.has_source("Homework -> x");
}
