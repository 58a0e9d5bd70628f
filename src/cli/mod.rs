//! The command line: arguments, files and exit statuses. The work is done by `pipeline` and `workbench`.

mod arguments;
mod compiler;
mod disk;
mod environment;
mod executable;
mod explain;
mod format;
mod link;
mod lsp;
mod manual;
mod output;
mod repl;
mod runtimes;
mod session;
mod stages;
mod status;
mod system;
mod timings;
mod values;
mod workbench;

use std::process::ExitCode;

use clap::Parser;

use self::arguments::Arguments;
use self::session::Session;

/// Runs letc with the arguments of this process.
pub fn main() -> ExitCode {
    system::with_large_stack(run)
}

fn run() -> ExitCode {
    let arguments = Arguments::parse();
    let mut session = Session::new(arguments.message_format, arguments.color);
    let outcome = if let Some(command) = &arguments.command {
        workbench::run(&mut session, command)
    } else if let Some(code) = &arguments.explain {
        explain::run(code)
    } else if let Some(what) = &arguments.generate {
        manual::generate(what)
    } else if arguments.lsp {
        lsp::run()
    } else if arguments.repl {
        repl::run(&mut session, &arguments)
    } else if arguments.fmt {
        format::run(&mut session, &arguments)
    } else {
        compiler::run(&mut session, &arguments)
    };
    status::finish(outcome)
}
