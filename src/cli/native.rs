//! Native code: compiling, linking and running. Without the `llvm` feature, each says why it cannot.

use std::ffi::OsString;

use super::arguments::Stage;
use super::output::Output;
use super::timings::Timings;
use super::{Outcome, Session, Stop};
use crate::ir::Program;
use crate::source::FileId;

#[derive(Clone, Copy, Default)]
#[cfg_attr(not(feature = "llvm"), expect(dead_code, reason = "nothing is compiled"))]
pub struct Settings {
    pub level: u8,
    /// Whether to say which line each instruction comes from.
    pub lines: bool,
    pub for_this_cpu: bool,
}

#[cfg_attr(not(feature = "llvm"), expect(dead_code, reason = "nothing is compiled"))]
pub struct Job<'a> {
    pub program: &'a Program,
    pub session: &'a Session,
    pub file: FileId,
    pub settings: Settings,
    pub timings: Timings,
}

#[cfg(feature = "llvm")]
mod with_llvm {
    use std::fs::File;
    use std::os::fd::AsRawFd;
    use std::os::unix::process::{CommandExt, ExitStatusExt};
    use std::path::Path;
    use std::process::Command;

    use super::*;
    use crate::cli::link::{Linked, link};
    use crate::llvm::{self, Product};
    use crate::source::cause;

    pub fn runtime() -> Outcome<&'static [u8]> {
        Ok(llvm::RUNTIME)
    }

    impl Job<'_> {
        /// LLVM IR, assembly or an object file.
        pub fn compile(&mut self, stage: Stage) -> Outcome<Vec<u8>> {
            let Settings { level, lines, for_this_cpu } = self.settings;
            let options = llvm::Options { level, for_this_cpu, lines, lines_are_spans: false };
            let product = match stage {
                Stage::Llvm => Product::Ir,
                Stage::Asm => Product::Assembly,
                _ => Product::Object,
            };
            let sources = &self.session.sources;
            llvm::compile(
                self.program,
                sources,
                &sources.file(self.file).name,
                &options,
                product,
                |step| self.timings.finished(step),
            )
            .map_err(Stop::bad_call)
        }

        fn link(&mut self) -> Outcome<Linked> {
            let linked =
                link(&self.compile(Stage::Obj)?, self.settings.lines).map_err(Stop::bad_call)?;
            self.timings.finished("link");
            self.timings.print();
            Ok(linked)
        }

        pub fn build(&mut self, output: Output) -> Outcome {
            let executable = std::fs::read(self.link()?.path());
            output.write(&executable.map_err(|error| {
                Stop::bad_call(format!("the linker left no executable: {}", cause(&error)))
            })?)
        }

        /// Becomes the program, so that a signal for letc is one for the program.
        pub fn run(&mut self, arguments: &[OsString]) -> Outcome {
            let cannot_run = |error: std::io::Error| {
                Stop::bad_call(format!("cannot run the program: {}", cause(&error)))
            };
            let linked = self.link()?;
            let executable = File::open(linked.path()).map_err(cannot_run)?;
            let open_file = format!("/proc/self/fd/{}", executable.as_raw_fd());
            if Path::new(&open_file).exists() {
                // An open file outlives its folder, so nothing is left behind.
                drop(linked);
                let name = &self.session.sources.file(self.file).name;
                return Err(cannot_run(Command::new(open_file).arg0(name).args(arguments).exec()));
            }
            // Without `/proc` only a child can outlive the folder.
            let mut child =
                Command::new(linked.path()).args(arguments).spawn().map_err(cannot_run)?;
            drop(linked);
            let status = child.wait().map_err(cannot_run)?;
            std::process::exit(status.code().unwrap_or(128 + status.signal().unwrap_or(0)))
        }
    }
}

#[cfg(feature = "llvm")]
pub use with_llvm::runtime;

#[cfg(not(feature = "llvm"))]
pub fn runtime<T>() -> Outcome<T> {
    Err(Stop::bad_call(
        "this letc was built without LLVM, so it cannot make native code; use --interpret, or build it with its `llvm` feature",
    ))
}

#[cfg(not(feature = "llvm"))]
impl Job<'_> {
    pub fn compile(&mut self, _: Stage) -> Outcome<Vec<u8>> {
        runtime()
    }

    pub fn build(&mut self, _: Output) -> Outcome {
        runtime()
    }

    pub fn run(&mut self, _: &[OsString]) -> Outcome {
        runtime()
    }
}
