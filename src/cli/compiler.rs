//! The compiler's command: from the arguments to a goal for the pipeline, and from its product to a file
//! or a run.

use std::path::Path;

use super::arguments::{Arguments, Cpu, Stage};
use super::disk::Disk;
use super::output::{Output, default_name};
use super::session::Session;
use super::stages::{self, Emitter};
use super::status::{Outcome, Status, Stop};
use super::timings::Timings;
use super::{environment, executable, link, runtimes};
use crate::interpreter::{self, Bytecode};
use crate::ir::Program;
use crate::pipeline::{self, Code, Compilation, Goal, Options, Product};
use crate::runtime::os;
use crate::runtime::system::System;
use crate::source::hide_warnings_beside_errors;
use crate::target::Target;

pub fn run(session: &mut Session, arguments: &Arguments) -> Outcome {
    check_target(arguments)?;
    if arguments.stage() == Some(Stage::Runtime) {
        let output = Output::binary(arguments.output.as_deref(), &session.sources)?;
        return output.write(&runtimes::object(arguments.target()).map_err(Stop::bad_call)?);
    }
    let path = main_file(arguments)?;
    stages::check_format(arguments)?;

    let mut timings = Timings::start(arguments.timings);
    let file = session.read(path)?;
    timings.finished("read");
    if let Some(stage) = arguments.stage().filter(|stage| stage.is_of_syntax()) {
        return Emitter { session, file, arguments }.syntax(stage);
    }

    let finished = &mut |step| timings.finished(step);
    let mut compilation =
        pipeline::compile(file, options(arguments), &mut session.sources, &Disk, finished);
    hide_warnings_beside_errors(&mut compilation.analysis.diagnostics);
    session.report(&compilation.analysis.diagnostics);

    let emitter = Emitter { session, file, arguments };
    if arguments.explore {
        let default = default_name(path).with_added_extension("html");
        return emitter.explorer(&compilation.analysis, &default);
    }
    match arguments.stage() {
        Some(stage) => emitter.compiled(stage, compilation),
        None => deliver(compilation, path, session, arguments, timings),
    }
}

/// Refuses what only makes sense for this machine.
fn check_target(arguments: &Arguments) -> Outcome<()> {
    let target = arguments.target();
    if arguments.run && !target.is_host() {
        return Err(Stop::bad_call(format!(
            "--run is only for {}; write a program for {target} to a file with -o",
            Target::HOST
        )));
    }
    if arguments.cpu == Cpu::Native && target.architecture != Target::HOST.architecture {
        return Err(Stop::bad_call(format!(
            "--cpu native means this machine's processor, and {target} has another"
        )));
    }
    Ok(())
}

fn main_file(arguments: &Arguments) -> Outcome<&Path> {
    let Some(path) = &arguments.file else {
        return Err(Stop::bad_call("no program is given; try `letc prog.let`, or `letc --help`"));
    };
    let runs = arguments.interpret || arguments.run;
    match arguments.arguments.first() {
        Some(extra) if !runs => Err(Stop::bad_call(format!(
            "unexpected argument {}: letc takes one file, which imports the others",
            extra.display()
        ))),
        _ => Ok(path),
    }
}

pub fn options(arguments: &Arguments) -> Options {
    let goal = match arguments.stage() {
        Some(Stage::Ir | Stage::Passes | Stage::Cfg) => Goal::Ir,
        Some(Stage::Bytecode) => Goal::Bytecode,
        Some(Stage::Llvm) => Goal::Native(Code::LlvmIr),
        Some(Stage::Asm) => Goal::Native(Code::Assembly),
        Some(Stage::Obj) => Goal::Native(Code::Object),
        Some(_) => Goal::Check,
        None if arguments.check || arguments.explore => Goal::Check,
        None if arguments.interpret => Goal::Bytecode,
        None => Goal::Native(Code::Object),
    };
    Options {
        goal,
        target: arguments.target(),
        level: arguments.level(),
        debug: arguments.debug,
        for_this_cpu: arguments.cpu == Cpu::Native,
        verifies_each_pass: environment::verifies_each_pass(),
        keeps_history: arguments.stage() == Some(Stage::Passes),
    }
}

/// Runs the program, or writes its executable, or only says whether it is right.
fn deliver(
    compilation: Compilation,
    path: &Path,
    session: &Session,
    arguments: &Arguments,
    mut timings: Timings,
) -> Outcome {
    let Compilation { analysis, product, .. } = compilation;
    match product {
        Product::Failure(why) => Err(Stop::bad_call(why)),
        Product::Nothing | Product::Ir(_) => {
            let status = stages::status_of(&analysis.diagnostics);
            timings.print();
            // The process is about to end, which frees the tree far sooner than dropping it would.
            std::mem::forget(analysis);
            Ok(status)
        }
        Product::Bytecode(program, bytecode) => {
            drop(analysis);
            timings.print();
            Ok(interpret(&program, *bytecode, arguments))
        }
        Product::Native(object) if arguments.run => {
            let linked = link_timed(&object, arguments, &mut timings)?;
            executable::run(linked, &crate::source::name_of(path), &arguments.arguments)
        }
        Product::Native(object) => {
            let default = executable::default_name(path, arguments.target());
            let name = arguments.output.clone().unwrap_or(default);
            let output = Output::executable(&name, &session.sources)?;
            executable::save(link_timed(&object, arguments, &mut timings)?, output)
        }
    }
}

fn interpret(program: &Program, bytecode: Bytecode, arguments: &Arguments) -> Status {
    let own = arguments.arguments.iter().map(|text| text.to_string_lossy().into_owned()).collect();
    os::ignore_signals_of_writing();
    let status = interpreter::run(program, bytecode, own, environment::dispatch(), &mut System);
    Status::OfProgram(status)
}

fn link_timed(
    object: &[u8],
    arguments: &Arguments,
    timings: &mut Timings,
) -> Outcome<link::Linked> {
    let linked = link::link(object, arguments.target(), arguments.debug).map_err(Stop::bad_call)?;
    timings.finished("link");
    timings.print();
    Ok(linked)
}
