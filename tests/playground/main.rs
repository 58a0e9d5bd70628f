//! The playground as `make playground` builds it, served as a static site and used in a real browser.

#[path = "../support/chromium.rs"]
#[expect(dead_code, reason = "the other pages' tests use the rest")]
mod chromium;
#[path = "../support/mod.rs"]
#[expect(dead_code, reason = "the other test targets use the rest")]
mod support;
#[path = "../support/user.rs"]
mod user;

mod answers;
mod attributes;
mod automata;
mod folder;
mod grammars;
mod programs;
mod work;
