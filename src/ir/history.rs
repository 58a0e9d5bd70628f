//! The text of each function after each pass that has changed it, for `--emit passes`.

use std::collections::BTreeMap;

use super::{FunctionId, Line};

/// The default keeps nothing, and costs nothing.
#[derive(Default)]
pub struct History {
    is_kept: bool,
    functions: BTreeMap<FunctionId, Vec<Version>>,
}

pub struct Version {
    pub pass: &'static str,
    /// The first is the function's heading, which has a span if the user has written the function.
    pub lines: Vec<Line>,
}

impl Version {
    pub fn is_written(&self) -> bool {
        self.lines[0].span.is_some()
    }
}

impl History {
    pub fn kept() -> History {
        History { is_kept: true, ..History::default() }
    }

    pub fn clear(&mut self) {
        self.functions.clear();
    }

    pub fn record(&mut self, id: FunctionId, pass: &'static str, listing: impl Fn() -> Vec<Line>) {
        if !self.is_kept {
            return;
        }
        let lines = listing();
        let versions = self.functions.entry(id).or_default();
        if versions.last().is_none_or(|latest| latest.lines != lines) {
            versions.push(Version { pass, lines });
        }
    }

    /// The versions of each function: the user's in the order of the source, and then the others.
    pub fn in_reading_order(&self) -> Vec<&[Version]> {
        let mut functions = Vec::from_iter(self.functions.values().map(Vec::as_slice));
        functions.sort_by_key(|versions| versions[0].lines[0].span.map_or(u32::MAX, |at| at.start));
        functions
    }
}
