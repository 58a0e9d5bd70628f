//! The line on a terminal that shows how far a long answer has got.

use std::io::{Write, stderr};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::cli::system;

const QUIET_AT_FIRST: Duration = Duration::from_millis(500);
const ERASE_LINE: &str = "\r\x1b[K";

static STARTED: OnceLock<Instant> = OnceLock::new();
static IS_SHOWN: AtomicBool = AtomicBool::new(false);

pub fn start() {
    STARTED.get_or_init(Instant::now);
}

/// `share` is how much of the budget is spent.
pub fn show(share: f64) {
    if STARTED.get().is_some_and(|start| start.elapsed() > QUIET_AT_FIRST) {
        show_line(&format!("working: {:.0}% of --max-steps", 100.0 * share.min(1.0)));
    }
}

/// Any one of them may be the slow one, so the count shows from the start.
pub fn show_count(done: usize, total: usize) {
    const MOST_UPDATES: usize = 10_000;
    if done.is_multiple_of(total.div_ceil(MOST_UPDATES)) {
        show_line(&format!("working: {done} of {total}"));
    }
}

fn show_line(line: &str) {
    if system::understands_escapes() {
        IS_SHOWN.store(true, Ordering::Relaxed);
        let _ = stderr().write_all(format!("{ERASE_LINE}{line}\r").as_bytes());
    }
}

pub fn erase() {
    if IS_SHOWN.load(Ordering::Relaxed) {
        let _ = write!(stderr(), "{ERASE_LINE}");
    }
}
