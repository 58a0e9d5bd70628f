//! The arguments that several commands share.

use std::path::PathBuf;

use crate::cli::session::Session;
use crate::cli::status::Outcome;
use crate::workbench::question;

#[derive(clap::Args)]
pub struct Word {
    /// Spaces set its symbols apart, and between them the longest match comes first
    #[arg(allow_hyphen_values = true, required_unless_present = "input", conflicts_with = "input")]
    word: Option<String>,

    /// Read the word from a file, or from standard input for -
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
}

impl Word {
    pub fn read(&self, session: &mut Session) -> Outcome<question::Word> {
        Ok(match &self.input {
            Some(path) => question::Word::InFile(session.read(path)?),
            None => question::Word::Typed(self.word.clone().unwrap_or_default()),
        })
    }
}

/// One word, or a list of them.
#[derive(clap::Args)]
#[command(mut_arg("word", |word| word.required_unless_present("words")))]
pub struct Words {
    #[command(flatten)]
    pub one: Word,

    /// Give a verdict for each line of a file, or of standard input for -
    #[arg(long = "words", id = "words", value_name = "FILE", conflicts_with_all = ["word", "input"])]
    pub list: Option<PathBuf>,
}

/// What `-k` takes.
pub fn lookahead_range() -> clap::builder::RangedI64ValueParser<u8> {
    clap::value_parser!(u8).range(1..=32)
}
