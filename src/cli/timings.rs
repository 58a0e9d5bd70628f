//! `--timings`: how long each step of a compilation takes.

use std::time::{Duration, Instant};

use super::status::say;

pub struct Timings {
    is_wanted: bool,
    last: Instant,
    steps: Vec<(&'static str, Duration)>,
}

impl Timings {
    pub fn start(is_wanted: bool) -> Timings {
        Timings { is_wanted, last: Instant::now(), steps: Vec::new() }
    }

    pub fn finished(&mut self, step: &'static str) {
        let now = Instant::now();
        self.steps.push((step, now - self.last));
        self.last = now;
    }

    pub fn print(&self) {
        if !self.is_wanted {
            return;
        }
        let total: Duration = self.steps.iter().map(|(_, time)| time).sum();
        for (step, time) in self.steps.iter().chain(&[("total", total)]) {
            let milliseconds = 1e3 * time.as_secs_f64();
            let percent = 100.0 * time.div_duration_f64(total);
            say(&format!("{step:<14} {milliseconds:9.1} ms {percent:4.0}%"));
        }
    }
}
