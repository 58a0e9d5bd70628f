//! `--timings`: how long each step of a compilation takes.

use std::time::{Duration, Instant};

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
        self.steps.push((step, std::mem::replace(&mut self.last, Instant::now()).elapsed()));
    }

    pub fn print(&self) {
        let total: Duration = self.steps.iter().map(|step| step.1).sum();
        for (step, time) in self.steps.iter().chain(&[("total", total)]).filter(|_| self.is_wanted)
        {
            super::say(&format!(
                "{step:<14} {:9.1} ms {:4.0}%",
                1e3 * time.as_secs_f64(),
                100.0 * time.div_duration_f64(total)
            ));
        }
    }
}
