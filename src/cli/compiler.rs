//! The whole pipeline, from top to bottom.

use std::path::{Path, PathBuf};

use super::arguments::{Arguments, Stage};
use super::output::Output;
use super::timings::Timings;
use super::{Outcome, Session, Status, Stop, environment, native, stages};
use crate::ir::History;
use crate::runtime::system::System;
use crate::{interpreter, middle_end, semantics};

pub fn run(session: &mut Session, arguments: &Arguments) -> Outcome {
    if arguments.stage() == Some(Stage::Runtime) {
        return Output::binary(arguments.output.as_deref(), session)?.write(native::runtime()?);
    }
    let path = arguments.file.as_deref().ok_or_else(|| {
        Stop::bad_call("no program is given; try `letc prog.let`, or `letc --help`")
    })?;
    if let Some(extra) =
        arguments.arguments.first().filter(|_| !arguments.interpret && !arguments.run)
    {
        let message = format!(
            "unexpected argument {}: letc takes one file, which imports the others",
            extra.display()
        );
        return Err(Stop::bad_call(message));
    }
    stages::check_format(arguments)?;
    let mut timings = Timings::start(arguments.timings);
    let file = session.read(path)?;
    timings.finished("read");
    if let Some(stage) = arguments.stage().filter(|&stage| stage <= Stage::Ast) {
        return stages::emit_syntax(stage, session, file, arguments);
    }

    let analysis =
        semantics::analyse(&mut session.sources, file, path, |pass| timings.finished(pass));
    session.report(&analysis.diagnostics);
    if arguments.explore {
        let default = default_name(path).with_added_extension("html");
        return stages::explore(&analysis, session, file, arguments, &default);
    }
    if arguments.stage() == Some(Stage::Attributes) {
        return stages::emit_attributes(&analysis, session, file, arguments);
    }
    if analysis.has_errors() || arguments.check {
        let status = if analysis.has_errors() { Status::No } else { Status::Done };
        timings.print();
        // The process is about to end, which frees the tree far sooner than dropping it would.
        std::mem::forget(analysis);
        return Ok(status);
    }

    let is_native = !arguments.interpret && arguments.stage() != Some(Stage::Bytecode);
    let options = middle_end::Options {
        optimise: arguments.level() > 0,
        is_native,
        debug: arguments.debug,
        ..environment::middle_end_options()
    };
    let shows_passes = arguments.stage() == Some(Stage::Passes);
    let mut history = if shows_passes { History::kept() } else { History::default() };
    let built = middle_end::build(&analysis, &session.sources, options, &mut history);
    timings.finished("lower");
    if shows_passes {
        // After an internal error too, for this is how to find its cause.
        let status = stages::emit_passes(&history, session, arguments)?;
        return built.map(|_| status).map_err(Stop::from);
    }
    let program = built?;

    if arguments.interpret {
        let bytecode = interpreter::compile(&program);
        drop(analysis);
        timings.finished("bytecode");
        timings.print();
        System::ignore_signals_of_writing();
        let status = interpreter::run(
            &program,
            bytecode,
            arguments.arguments.iter().map(|text| text.to_string_lossy().into_owned()).collect(),
            environment::dispatch(),
            &mut System,
        );
        return Err(Stop::AsTheProgram(status));
    }
    let settings = native::Settings {
        level: arguments.level(),
        lines: arguments.debug,
        for_this_cpu: arguments.cpu == super::arguments::Cpu::Native,
    };
    let mut job = native::Job { program: &program, session, file, settings, timings };
    match arguments.stage() {
        Some(stage) => stages::emit_code(stage, &mut job, arguments),
        None if arguments.run => job.run(&arguments.arguments),
        None => job.build(Output::executable(
            &arguments.output.clone().unwrap_or_else(|| default_name(path)),
            session,
        )?),
    }
}

/// `lib/prog.let` gives `prog`, in the current folder.
pub fn default_name(source: &Path) -> PathBuf {
    source.file_stem().filter(|&stem| stem != "-").map_or("a.out".into(), PathBuf::from)
}
