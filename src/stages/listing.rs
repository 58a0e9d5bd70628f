//! The IR and the bytecode of a whole program, with the user's functions first.

use crate::interpreter::Bytecode;
use crate::ir::{FunctionId, History, Line, Program};

const SUPPLIED: &str = "; From here on: what the compiler and the prelude supply.";

pub fn text(lines: Vec<Line>) -> String {
    lines.into_iter().map(|line| line.text + "\n").collect()
}

pub fn ir(program: &Program) -> Vec<Line> {
    by_function(program, |id| program.printer(id).listing())
}

pub fn bytecode(program: &Program, bytecode: &Bytecode) -> Vec<Line> {
    by_function(program, |id| bytecode.listing(program, id))
}

/// Each function after each pass that has changed it.
pub fn passes(history: &History) -> Vec<Line> {
    let functions = history.in_reading_order();
    let written = functions.partition_point(|versions| versions[0].is_written());
    let mut lines = Vec::new();
    for (position, versions) in functions.into_iter().enumerate() {
        if position == written {
            lines.extend([Line::plain(SUPPLIED), Line::plain("")]);
        }
        for version in versions {
            lines.push(Line::plain(format!("; after {}", version.pass)));
            lines.extend(version.lines.iter().cloned());
            lines.push(Line::plain(""));
        }
    }
    lines.pop();
    lines
}

fn by_function(program: &Program, listing: impl Fn(FunctionId) -> Vec<Line>) -> Vec<Line> {
    let order = program.in_reading_order();
    let written = order.partition_point(|&id| program.functions[id].span.is_some());
    let mut lines = Vec::new();
    for (position, id) in order.into_iter().enumerate() {
        if position > 0 {
            lines.push(Line::plain(""));
        }
        if position == written {
            lines.push(Line::plain(SUPPLIED));
        }
        lines.extend(listing(id));
    }
    lines
}
