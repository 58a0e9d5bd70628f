//! The pages that letc writes, used in a real browser: `cargo test --release --test browser`.

#[path = "../support/mod.rs"]
#[expect(dead_code, reason = "the other test targets use the rest")]
mod support;

mod chromium;
mod explorer;
mod report;

use chromium::Browser;

/// Checks that a page follows the reader's colour scheme and fits a phone.
fn check_looks(page: &mut Browser, name: &str) {
    let paper = "getComputedStyle(document.body).backgroundColor";
    page.prefer("light");
    assert_eq!(page.eval(paper), "rgb(255, 255, 255)");
    page.screenshot(&format!("{name}-light"));
    page.prefer("dark");
    assert_eq!(page.eval(paper), "rgb(20, 23, 28)");
    page.screenshot(&format!("{name}-dark"));
    page.prefer("light");
    page.resize(400, 800);
    assert_eq!(page.eval("document.documentElement.scrollWidth <= innerWidth"), true);
    page.screenshot(&format!("{name}-narrow"));
    page.resize(1280, 720);
}
