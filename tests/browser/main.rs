//! The pages that letc writes, used in a real browser: `cargo test --release --test browser`.

#[path = "../support/mod.rs"]
#[expect(dead_code, reason = "the other test targets use the rest")]
mod support;

#[path = "../support/chromium.rs"]
#[expect(dead_code, reason = "the playground's tests use the rest")]
mod chromium;
mod explorer;
mod report;

use chromium::{Browser, check_looks};
