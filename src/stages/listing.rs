//! The IR and the bytecode of a whole program, with the user's functions first.

use crate::interpreter;
use crate::ir::{FunctionId, Line, Program};

pub fn ir(program: &Program) -> Vec<Line> {
    by_function(program, |id| program.listing(&program.functions[id]))
}

pub fn bytecode(program: &Program) -> Vec<Line> {
    let bytecode = interpreter::compile(program);
    by_function(program, |id| bytecode.listing(program, id))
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
            lines.push(Line::plain("; From here on: what the compiler and the prelude supply."));
        }
        lines.extend(listing(id));
    }
    lines
}
