//! `--emit`.

use super::Outcome;
use super::arguments::Stage;
use super::native::Job;
use super::output::Output;
use crate::interpreter;

pub fn emit(stage: Stage, job: &mut Job, arguments: &super::Arguments) -> Outcome {
    let program = job.program;
    let output = Output::text(arguments.output.as_deref(), job.session)?;
    let bytecode = interpreter::compile(program);
    let lines = program.in_reading_order().into_iter().flat_map(|id| match stage {
        Stage::Ir => program.listing(&program.functions[id]),
        _ => bytecode.listing(program, id),
    });
    match stage {
        Stage::Ir | Stage::Bytecode => {
            output.write(lines.map(|line| line.text + "\n").collect::<String>().as_bytes())
        }
        _ => output.write(&job.compile(stage)?),
    }
}
