//! Before-and-after tests of a pass. `ir::parse` says how their IR is written.

use crate::ir::{ENTRY, Function, Program, parse, verify};

/// The listing, with no regard to the names of registers and blocks.
fn canonical(mut program: Program) -> String {
    for function in &mut program.functions {
        function.renumber();
        for register in &mut function.registers {
            register.name = None;
        }
        for block in &mut function.blocks {
            block.name = "block";
        }
    }
    let lines = program.functions.indices().flat_map(|id| program.printer(id).listing());
    lines.map(|line| line.text + "\n").collect()
}

#[track_caller]
pub fn turns_program(pass: impl FnOnce(&mut Program), before: &str, after: &str) {
    let mut program = parse::program(before);
    pass(&mut program);
    for id in program.functions.indices() {
        assert_eq!(verify::function(&program, id), Ok(()));
    }
    let found = canonical(program);
    assert!(found == canonical(parse::program(after)), "the pass has left:\n{found}");
}

#[track_caller]
pub fn leaves_program(pass: impl FnOnce(&mut Program), text: &str) {
    turns_program(pass, text, text);
}

/// Runs a pass on the first function, which it must say that it has changed.
#[track_caller]
pub fn turns(pass: impl FnOnce(&mut Function) -> bool, before: &str, after: &str) {
    turns_program(|program| assert!(pass(&mut program.functions[ENTRY])), before, after);
}

#[track_caller]
pub fn leaves(pass: impl FnOnce(&mut Function) -> bool, text: &str) {
    leaves_program(|program| assert!(!pass(&mut program.functions[ENTRY])), text);
}
