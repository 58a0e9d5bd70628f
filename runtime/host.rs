//! The host: all that a running program can reach outside itself.
//!
//! A native program's host is the operating system. The interpreter is given one for each run, so that an
//! editor or a test can supply the input and keep the output.

use alloc::vec::Vec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    Output,
    Error,
}

/// Why a host could not do something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trouble {
    /// Nobody is reading any more, as after `| head`.
    BrokenPipe,
    OutOfMemory,
    Other(&'static str),
}

impl Trouble {
    pub fn cause(self) -> &'static str {
        match self {
            Trouble::BrokenPipe => "Broken pipe",
            Trouble::OutOfMemory => "Out of memory",
            Trouble::Other(cause) => cause,
        }
    }
}

pub trait Host {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<(), Trouble>;

    /// Appends some more of standard input, and says whether there was any.
    fn read(&mut self, bytes: &mut Vec<u8>) -> Result<bool, Trouble>;

    /// Appends the whole of a file.
    fn load(&mut self, path: &str, bytes: &mut Vec<u8>) -> Result<(), Trouble>;

    /// Makes a file, or replaces what is in it.
    fn save(&mut self, path: &str, bytes: &[u8]) -> Result<(), Trouble>;

    /// Whether somebody watches the output, and so should get each line as soon as it ends.
    fn is_interactive(&self) -> bool;

    /// Whether the user wants the program to stop. Only code that is compiled for a prompt asks.
    fn is_interrupted(&self) -> bool {
        false
    }
}

/// A host with no files, whose input is given and whose output is kept.
#[cfg(not(standalone_runtime))]
#[derive(Default)]
pub struct Recorder {
    pub input: Vec<u8>,
    pub output: String,
    pub errors: String,
}

#[cfg(not(standalone_runtime))]
impl Host for Recorder {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<(), Trouble> {
        let text = String::from_utf8_lossy(bytes);
        match stream {
            Stream::Output => self.output += &text,
            Stream::Error => self.errors += &text,
        }
        Ok(())
    }

    fn read(&mut self, bytes: &mut Vec<u8>) -> Result<bool, Trouble> {
        let has_more = !self.input.is_empty();
        bytes.append(&mut self.input);
        Ok(has_more)
    }

    fn load(&mut self, _: &str, _: &mut Vec<u8>) -> Result<(), Trouble> {
        Err(Trouble::Other("there are no files"))
    }

    fn save(&mut self, _: &str, _: &[u8]) -> Result<(), Trouble> {
        Err(Trouble::Other("there are no files"))
    }

    fn is_interactive(&self) -> bool {
        false
    }
}
