//! Running letc, and the programs that it makes, as a user would.

use std::io::{Read, Seek, Write};
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use wait_timeout::ChildExt;

/// The letc under test: the one just built, unless `LETC` names another, such as an installed one.
pub fn letc() -> PathBuf {
    std::env::var_os("LETC").map_or(env!("CARGO_BIN_EXE_letc").into(), PathBuf::from)
}

/// A path in the project.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The files under a folder of the project that have an extension, in order.
pub fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(project(folder)).sort_by_file_name().into_iter();
    entries
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| path.extension().is_some_and(|e| e == extension))
        .collect()
}

#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    /// Negative for a signal.
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Runs a command to its end. The time limit only turns a hang into a failure.
pub fn run(command: &mut Command, input: &[u8]) -> Run {
    let run = run_within(command, input, Duration::from_secs(180));
    assert_ne!(run.status, -libc::SIGKILL, "{command:?} did not end");
    run
}

/// Runs a command, and kills it if it takes longer than the limit.
pub fn run_within(command: &mut Command, input: &[u8], limit: Duration) -> Run {
    let mut streams = [(); 3].map(|()| tempfile::tempfile().unwrap());
    streams[0].write_all(input).unwrap();
    streams[0].rewind().unwrap();
    let stream = |index: usize| streams[index].try_clone().unwrap();
    command.stdin(stream(0)).stdout(stream(1)).stderr(stream(2));
    let mut child =
        command.spawn().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    if child.wait_timeout(limit).unwrap().is_none() {
        child.kill().unwrap();
    }
    let status = child.wait().unwrap();
    let [_, stdout, stderr] = streams.map(|mut stream| {
        let mut bytes = Vec::new();
        stream.rewind().and_then(|()| stream.read_to_end(&mut bytes)).unwrap();
        String::from_utf8_lossy(&bytes).into_owned()
    });
    Run { status: status.code().unwrap_or_else(|| -status.signal().unwrap()), stdout, stderr }
}

/// A temporary folder to work in.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> &Folder {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
        self
    }

    /// Copies the files under `from` to `to` in this folder.
    pub fn copy(&self, from: &Path, to: &str) -> &Folder {
        for entry in walkdir::WalkDir::new(from)
            .into_iter()
            .map(Result::unwrap)
            .filter(|entry| entry.file_type().is_file())
        {
            self.write(
                Path::new(to).join(entry.path().strip_prefix(from).unwrap()),
                std::fs::read(entry.path()).unwrap(),
            );
        }
        self
    }

    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env_remove("NO_COLOR").env("LETC_VERIFY_PASSES", "1");
        command
    }

    pub fn letc(&self, arguments: &[&str]) -> Run {
        run(self.command(letc()).args(arguments), b"")
    }

    /// The command that `playground/tools/run.ts` describes.
    #[allow(dead_code, reason = "only the playground's tests use it")]
    pub fn playground(&self) -> Command {
        let mut command = self.command("node");
        // Otherwise most of a short run goes into optimising code that is not needed again.
        command.arg("--wasm-tiering-budget=40000000");
        command.args([project("target/playground-run.cjs"), project("dist/playground/letc.wasm")]);
        command
    }

    /// Gets a program ready for one of the [`modes`]. Gives the command that runs it, or the
    /// compilation that failed.
    pub fn prepare(&self, program: &str, mode: &str) -> Result<Command, Run> {
        self.build(program, mode)?;
        Ok(self.start(program, mode))
    }

    /// Makes the executable, if the mode has one.
    pub fn build(&self, program: &str, mode: &str) -> Result<(), Run> {
        if mode.starts_with("interpret") {
            return Ok(());
        }
        let level = format!("-{mode}");
        let built = self.letc(&["--message-format", "short", program, &level, "-o", mode]);
        if built.status == 0 { Ok(()) } else { Err(built) }
    }

    /// The command that runs a program that has been built. Further arguments are the program's.
    pub fn start(&self, program: &str, mode: &str) -> Command {
        if !mode.starts_with("interpret") {
            return self.command(self.path(mode));
        }
        let mut command = self.command(letc());
        command.args(["--message-format", "short", program, "--interpret"]);
        if mode == "interpret-O0" {
            command.arg("-O0");
        }
        if mode == "interpret-loop" {
            command.env("LETC_DISPATCH_LOOP", "1");
        }
        command.arg("--");
        command
    }
}

/// Every way to run a program that this build of letc has.
pub fn modes() -> Vec<&'static str> {
    let mut modes = engines(&["O0", "O1", "O2", "O3"]);
    modes.extend(["interpret-O0", "interpret-loop"]);
    modes
}

/// The interpreter, and these levels of native code if this build of letc has that.
pub fn engines<'a>(levels: &[&'a str]) -> Vec<&'a str> {
    ["interpret"]
        .into_iter()
        .chain(levels.iter().copied().filter(|_| cfg!(feature = "llvm")))
        .collect()
}
