//! Where a session's lines come from, and the host of the code that it runs.
//!
//! `read_line()` takes the next line of the same stream as the prompt does. So it is handed one line at a
//! time, and none that is meant for the prompt is lost in the runtime's buffer.

use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use super::helper::Helper;
use crate::cli::status::{Outcome, Stop};
use crate::cli::system;
use crate::repl::Completer;
use crate::runtime::host::{Host, Stream, Trouble};
use crate::runtime::os;
use crate::runtime::system::System;
use crate::source::cause;

/// The most bytes of an unfinished line of output that are kept.
const LONGEST_PROMPT: usize = 1000;

pub enum Typed {
    /// Without its line end.
    Line(String),
    Interrupt,
    End,
}

pub struct Console {
    /// None unless both the input and the output are a terminal.
    editor: Option<Editor<Helper, FileHistory>>,
    is_interrupted: Arc<AtomicBool>,
    /// What the running code has printed since its latest line end.
    open_line: Vec<u8>,
}

/// `LETC_HISTORY` names another file, or none if it is empty.
fn history_file() -> Option<PathBuf> {
    match std::env::var_os("LETC_HISTORY") {
        Some(named) => Some(PathBuf::from(named)).filter(|path| !path.as_os_str().is_empty()),
        None => Some(std::env::home_dir()?.join(".letc_history")),
    }
}

fn cannot_read(why: impl std::fmt::Display) -> Stop {
    Stop::bad_call(format!("cannot read standard input: {why}"))
}

impl Console {
    pub fn open() -> Outcome<Console> {
        os::ignore_signals_of_writing();
        let is_interrupted = system::catch_interrupts()
            .map_err(|error| Stop::bad_call(format!("cannot catch Ctrl-C: {}", cause(&error))))?;
        let mut editor = None;
        if io::stdin().is_terminal() && io::stdout().is_terminal() {
            let config = Config::builder().completion_type(CompletionType::List).build();
            let opened = editor.insert(Editor::with_config(config).map_err(cannot_read)?);
            // A session works without its history.
            let _ = history_file().map(|path| opened.load_history(&path));
        }
        Ok(Console { editor, is_interrupted, open_line: Vec::new() })
    }

    pub fn is_terminal(&self) -> bool {
        self.editor.is_some()
    }

    pub fn greet(&mut self) {
        if self.is_terminal() {
            let greeting = concat!(
                "letc ",
                env!("CARGO_PKG_VERSION"),
                ". Type :help for help, and Ctrl-D to leave.\n"
            );
            let _ = System.write(Stream::Output, greeting.as_bytes());
        }
    }

    /// The next line of an input, after the `earlier` ones.
    pub fn read_code(
        &mut self,
        earlier: &str,
        completer: impl FnOnce() -> Completer,
    ) -> Outcome<Typed> {
        if let Some(editor) = &mut self.editor {
            editor.set_helper(Some(Helper { earlier: earlier.to_owned(), completer: completer() }));
        }
        let typed =
            self.read_line(if earlier.is_empty() { "> " } else { ". " }).map_err(cannot_read);
        self.is_interrupted.store(false, Ordering::Relaxed);
        typed
    }

    fn read_line(&mut self, prompt: &str) -> Result<Typed, ReadlineError> {
        if let Some(editor) = &mut self.editor {
            return match editor.readline(prompt) {
                Ok(line) => Ok(Typed::Line(line.replace("\r\n", "\n").replace('\r', "\n"))),
                Err(ReadlineError::Interrupted) => Ok(Typed::Interrupt),
                Err(ReadlineError::Eof) => Ok(Typed::End),
                Err(other) => Err(other),
            };
        }
        let mut bytes = Vec::new();
        if io::stdin().lock().read_until(b'\n', &mut bytes)? == 0 {
            return Ok(Typed::End);
        }
        let line = String::from_utf8_lossy(&bytes);
        Ok(Typed::Line(
            line.trim_start_matches('\u{feff}').trim_end_matches(['\n', '\r']).to_owned(),
        ))
    }

    pub fn remember(&mut self, input: &str) {
        if let Some(editor) = &mut self.editor {
            let _ = editor.add_history_entry(input);
            let _ = history_file().map(|path| editor.append_history(&path));
        }
    }

    /// The line editor would write its prompt over a line that has no end.
    pub fn end_run(&mut self) {
        if self.is_terminal() && !self.open_line.is_empty() {
            let _ = self.write(Stream::Output, b"\n");
        }
    }
}

impl Host for Console {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<(), Trouble> {
        if self.is_terminal() {
            if let Some(last_end) = bytes.iter().rposition(|&byte| byte == b'\n') {
                self.open_line = bytes[last_end + 1..].to_vec();
            } else {
                self.open_line
                    .extend(bytes.iter().take(LONGEST_PROMPT.saturating_sub(self.open_line.len())));
            }
        }
        System.write(stream, bytes)
    }

    fn read(&mut self, bytes: &mut Vec<u8>) -> Result<bool, Trouble> {
        if let Some(editor) = &mut self.editor {
            editor.set_helper(None);
        }
        // The line editor draws its line anew, so what the program has asked there is given as the prompt.
        let prompt = String::from_utf8_lossy(&std::mem::take(&mut self.open_line)).into_owned();
        match self.read_line(&prompt) {
            Ok(Typed::Line(line)) => bytes.extend((line + "\n").bytes()),
            Ok(Typed::End) => return Ok(false),
            Ok(Typed::Interrupt) => return Err(Trouble::Other("interrupted")),
            Err(_) => return Err(Trouble::Other("it has failed")),
        }
        Ok(true)
    }

    fn load(&mut self, path: &str, bytes: &mut Vec<u8>) -> Result<(), Trouble> {
        System.load(path, bytes)
    }

    fn save(&mut self, path: &str, bytes: &[u8]) -> Result<(), Trouble> {
        System.save(path, bytes)
    }

    fn is_interactive(&self) -> bool {
        System.is_interactive()
    }

    fn is_interrupted(&self) -> bool {
        self.is_interrupted.load(Ordering::Relaxed)
    }
}
