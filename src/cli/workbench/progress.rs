//! The line on a terminal that shows how far a long answer has got.

use std::io::{IsTerminal, Write, stderr};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

const QUIET_AT_FIRST: Duration = Duration::from_millis(500);
const ERASE_LINE: &str = "\r\x1b[K";

static STARTED: OnceLock<Instant> = OnceLock::new();
static IS_SHOWN: AtomicBool = AtomicBool::new(false);

pub fn start() {
    STARTED.get_or_init(Instant::now);
}

/// `share` is how much of the budget is spent.
pub fn show(share: f64) {
    let is_slow = STARTED.get().is_some_and(|start| start.elapsed() > QUIET_AT_FIRST);
    if is_slow && stderr().is_terminal() {
        IS_SHOWN.store(true, Ordering::Relaxed);
        let percent = 100.0 * share.min(1.0);
        let _ = write!(stderr(), "{ERASE_LINE}working: {percent:.0}% of --max-steps\r");
    }
}

pub fn erase() {
    if IS_SHOWN.load(Ordering::Relaxed) {
        let _ = write!(stderr(), "{ERASE_LINE}");
    }
}
