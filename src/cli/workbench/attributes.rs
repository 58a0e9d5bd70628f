//! The arguments of `letc attributes`.

use std::path::PathBuf;

use super::inputs::{Word, lookahead_range};
use crate::cli::session::Session;
use crate::cli::status::Outcome;
use crate::workbench::question::{AttributesQuestion, Question};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Look for errors, and show the dependencies and the classes
    Check { file: PathBuf },
    /// Decorate the tree of a word
    Run {
        file: PathBuf,
        #[command(flatten)]
        word: Word,
    },
    /// Make a native translator, which reads its word from standard input
    Build {
        file: PathBuf,
        /// The number of look-ahead symbols [default: the least up to 3 that works]
        #[arg(short, value_parser = lookahead_range())]
        k: Option<u8>,
    },
}

pub fn question(session: &mut Session, command: &Command) -> Outcome<Question> {
    let (Command::Check { file } | Command::Run { file, .. } | Command::Build { file, .. }) =
        command;
    let file = session.read(file)?;
    let question = match command {
        Command::Check { .. } => AttributesQuestion::Check,
        Command::Run { word, .. } => AttributesQuestion::Run(word.read(session)?),
        Command::Build { k, .. } => AttributesQuestion::Build { k: k.map(usize::from) },
    };
    Ok(Question::Attributes(file, question))
}
