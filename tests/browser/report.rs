//! `letc grammar check G -o report.html`.

use crate::support::Folder;
use crate::{Browser, check_looks};

fn report(grammar: &str) -> (Browser, Folder) {
    let folder = Folder::new();
    let run =
        folder.write("g.grammar", grammar).letc(&["grammar", "check", "g.grammar", "-o", "g.html"]);
    assert!(run.status <= 1, "{run:?}");
    (Browser::open(&folder.path("g.html")), folder)
}

#[test]
fn the_report_has_every_section_and_marks_conflicts() {
    let (mut page, _folder) = report("E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n");
    assert_eq!(
        page.texts("nav a"),
        [
            "Grammar",
            "Health",
            "Classes",
            "Sets",
            "LL(1) table",
            "SLR(1) automaton and table",
            "Sample words"
        ]
    );
    assert!(page.texts("td.conflict").iter().any(|cell| cell.contains("E + T")));
    assert!(!page.texts("svg text").is_empty());
    assert!(page.texts("pre").iter().all(|text| !text.is_empty()));
    check_looks(&mut page, "report");

    let fits =
        "(box => box.scrollWidth <= box.clientWidth)(document.querySelector('.fit + .scrolls'))";
    assert_eq!(page.eval(fits), true);
    page.click(".fit", "");
    assert_eq!(page.eval(fits), false);
    page.click(".fit", "");

    for (number, section) in ["LL(1)", "automaton", "Sample"].into_iter().enumerate() {
        page.click("nav a", section);
        assert!(page.text("h2:target").contains(section));
        page.screenshot(&format!("report-{number}"));
    }
}

#[test]
fn the_report_works_by_keyboard_and_symbols_stay_text() {
    let (mut page, _folder) = report("S -> '</pre><b>' S | '<script>'\n");
    assert!(page.text("pre").contains("</pre><b>"));
    assert!(page.texts("main b, script").is_empty());
    page.press("Tab Tab Enter");
    assert_eq!(page.text("h2:target"), "Health");
}
