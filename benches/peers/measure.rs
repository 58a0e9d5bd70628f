//! Running commands, and taking their time and memory.

use std::error::Error;
use std::ffi::OsStr;
use std::fmt::Debug;
use std::fs::{self, File};
use std::io;
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Instant;

/// A failure is a tool that is missing, a command that fails, or answers that differ.
pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const ROUNDS: usize = 5;

/// The temporary folder that all commands work in, and the scale of the run.
pub struct Bench {
    folder: tempfile::TempDir,
    /// Small inputs and one round, which test the harness and measure nothing.
    pub is_quick: bool,
}

/// One run of a command that has succeeded.
#[derive(Default)]
pub struct Run {
    /// By the wall clock, unless the command has timed itself.
    pub seconds: f64,
    /// The peak of resident memory.
    pub megabytes: f64,
    pub output: String,
    /// After a race: the time of each round. `seconds` is then their median.
    pub rounds: Vec<f64>,
}

impl Run {
    /// For times that were taken in some other way than by a race.
    pub fn of_rounds(rounds: Vec<f64>) -> Run {
        Run { seconds: median(rounds.clone()), rounds, ..Run::default() }
    }

    /// The median, over the rounds of a race, of its time divided by the other's in the same round.
    pub fn ratio_to(&self, other: &Run) -> f64 {
        median(self.rounds.iter().zip(&other.rounds).map(|(ours, theirs)| ours / theirs).collect())
    }
}

fn median(mut figures: Vec<f64>) -> f64 {
    figures.sort_by(f64::total_cmp);
    figures[figures.len() / 2]
}

impl Bench {
    /// Makes the folder, which is removed with the bench.
    pub fn new(is_quick: bool) -> io::Result<Bench> {
        Ok(Bench { folder: tempfile::tempdir()?, is_quick })
    }

    /// The size of an input: the given one, or a small part of it in a quick run.
    pub fn size(&self, full: usize) -> usize {
        if self.is_quick { full / 20 } else { full }
    }

    /// How often a race runs each command.
    pub fn rounds(&self) -> usize {
        if self.is_quick { 1 } else { ROUNDS }
    }

    /// A file in the folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Saves a file in the folder.
    pub fn write(&self, name: &str, text: &str) -> io::Result<()> {
        fs::write(self.path(name), text)
    }

    /// Runs a command once. If its standard error ends with a line `seconds: 1.25`, that is its time.
    pub fn run(&self, command: &mut Command) -> Outcome<Run> {
        // Files take any amount of output, with no reader to compete for a core.
        let (output, errors) = (self.path("stdout"), self.path("stderr"));
        command.current_dir(&self.folder).stdin(Stdio::null());
        command.stdout(File::create(&output)?).stderr(File::create(&errors)?);

        let start = Instant::now();
        let child = command.spawn().map_err(|error| format!("cannot run {command:?}: {error}"))?;
        let (status, usage) = wait(child)?;
        let elapsed = start.elapsed().as_secs_f64();

        let errors = fs::read_to_string(errors)?;
        if !status.success() {
            return Err(format!("{command:?} ends with {status}\n{errors:.2000}").into());
        }
        let own_time = errors.lines().last().and_then(|line| line.strip_prefix("seconds: "));
        Ok(Run {
            seconds: own_time.map_or(Ok(elapsed), str::parse)?,
            megabytes: usage.ru_maxrss as f64 / 1024.0,
            output: fs::read_to_string(output)?,
            rounds: Vec::new(),
        })
    }

    /// Runs each command several times. They take turns, so that a busy spell of the machine falls on
    /// all of them.
    pub fn race<const N: usize>(&self, commands: [Command; N]) -> Outcome<[Run; N]> {
        self.race_for(self.rounds(), commands)
    }

    /// The same, for so many rounds.
    pub fn race_for<const N: usize>(
        &self,
        rounds: usize,
        mut commands: [Command; N],
    ) -> Outcome<[Run; N]> {
        let mut results = [(); N].map(|()| Run::default());
        for _ in 0..rounds {
            for (command, result) in commands.iter_mut().zip(&mut results) {
                let run = self.run(command)?;
                result.rounds.push(run.seconds);
                result.seconds = median(result.rounds.clone());
                result.megabytes = result.megabytes.max(run.megabytes);
                result.output = run.output;
            }
        }
        Ok(results)
    }
}

/// Like `Child::wait`, but also gives what the child has used.
fn wait(child: Child) -> io::Result<(ExitStatus, libc::rusage)> {
    let mut status = 0;
    // SAFETY: `rusage` holds only integers, for which zero is a value.
    let mut usage: libc::rusage = unsafe { std::mem::zeroed() };
    // SAFETY: both pointers are to live variables, and nothing else waits for this child.
    if unsafe { libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage) } < 0 {
        return Err(io::Error::last_os_error());
    }
    Ok((ExitStatus::from_raw(status), usage))
}

/// A program with its arguments.
pub fn command(program: impl AsRef<OsStr>, arguments: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.args(arguments);
    command
}

/// The letc that cargo has built for this run.
pub fn letc(arguments: &[&str]) -> Command {
    command(env!("CARGO_BIN_EXE_letc"), arguments)
}

/// The Python that has Debian's package of Lark.
pub fn lark_python(arguments: &[&str]) -> Command {
    command("/usr/bin/python3", arguments)
}

/// The Python that has automata-lib from pip.
pub fn automata_python(arguments: &[&str]) -> Command {
    let name = std::env::var_os("PYTHON").unwrap_or("python3".into());
    // Commands run in the bench's folder, where a relative path would lead nowhere.
    match std::path::absolute(&name) {
        Ok(path) if Path::new(&name).components().count() > 1 => command(path, arguments),
        _ => command(name, arguments),
    }
}

/// The path of a file in `benches/`.
pub fn in_benches(name: &str) -> String {
    format!("{}/benches/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// Times mean nothing unless the answers are the same.
pub fn agree<T: PartialEq + Debug>(subject: &str, answers: &[T]) -> Outcome {
    if answers.windows(2).all(|pair| pair[0] == pair[1]) {
        Ok(())
    } else {
        Err(format!("the answers differ for {subject}: {:.2000}", format!("{answers:?}")).into())
    }
}
