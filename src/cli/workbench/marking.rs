//! The arguments of `compare` and `mark`, which both tools have.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::languages::file_or_expression;
use crate::cli::disk::Disk;
use crate::cli::session::Session;
use crate::cli::status::Outcome;
use crate::cli::system;
use crate::source::{self, FileId};
use crate::workbench::question::{LanguageText, Marking, Question, Requirement, Submission};

/// Of one file that is handed in, and of all together.
const LARGEST_FILE: u64 = 8 << 20;
const LARGEST_CLASS: usize = 1 << 30;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Look for a word that only one of two languages has; exact for finite automata
    Compare {
        /// A grammar, a machine or an expression
        first: PathBuf,
        /// Another
        other: PathBuf,
        /// The length of the longest word to try [default: 12, or as far as --max-steps goes]
        #[arg(long, value_name = "N")]
        max_length: Option<usize>,
    },
    /// Compare each file with a reference, and give it a verdict
    Mark {
        /// A grammar, a machine or an expression that is right
        reference: PathBuf,
        /// The files that were handed in
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// The forms that each file must have, with commas between
        #[arg(long, value_name = "FORM", value_delimiter = ',', value_parser = requirement())]
        require: Vec<Requirement>,
        /// The length of the longest word to try, unless both are regular [default: 12 or more]
        #[arg(long, value_name = "N")]
        max_length: Option<usize>,
    },
}

fn requirement() -> impl TypedValueParser<Value = Requirement> {
    PossibleValuesParser::new(Requirement::ALL.map(|(name, _)| name)).map(|chosen| {
        let (_, requirement) =
            Requirement::ALL.into_iter().find(|&(name, _)| name == chosen).expect("it is possible");
        requirement
    })
}

/// `reading` says how a tool reads a file. `--start` is only for the first.
pub fn question(
    session: &mut Session,
    command: &Command,
    reading: impl Fn(&Path, FileId) -> LanguageText,
) -> Outcome<Question> {
    let other_reading = |path: &Path, file: FileId| {
        let mut text = reading(path, file);
        text.as_grammar.start = None;
        text
    };
    Ok(match command {
        Command::Compare { first, other, max_length } => {
            let first = reading(first, file_or_expression(session, first)?);
            let other = other_reading(other, file_or_expression(session, other)?);
            Question::Compare { both: Box::new([first, other]), max_length: *max_length }
        }
        Command::Mark { reference, files, require, max_length } => {
            Question::Mark(Box::new(Marking {
                reference: reading(reference, file_or_expression(session, reference)?),
                submissions: files
                    .iter()
                    .flat_map(|path| system::expand_wildcards(path))
                    .map(|path| submission(session, &path, other_reading))
                    .collect(),
                requirements: require.clone(),
                max_length: *max_length,
            }))
        }
    })
}

fn submission(
    session: &mut Session,
    path: &Path,
    reading: impl Fn(&Path, FileId) -> LanguageText,
) -> Submission {
    let mut warnings = Vec::new();
    let file = obstacle(session, path).map_or_else(
        || source::read(&Disk, &Path::new(".").join(path)).map_err(|cause| cause.to_string()),
        Err,
    );
    let text = file
        .map(|decoded| reading(path, session.sources.add_decoded(path, decoded, &mut warnings)));
    Submission { name: source::written(path), text, warnings }
}

/// A pipe or a device could keep the whole class waiting.
fn obstacle(session: &Session, path: &Path) -> Option<String> {
    match path.metadata() {
        Err(error) => Some(source::cause(&error)),
        Ok(metadata) if metadata.is_dir() => Some("it is a folder".to_owned()),
        Ok(metadata) if !metadata.is_file() => Some("it is no ordinary file".to_owned()),
        Ok(metadata) if metadata.len() > LARGEST_FILE => {
            Some(format!("it is larger than {} MB", LARGEST_FILE >> 20))
        }
        Ok(_) if session.sources.size() > LARGEST_CLASS => {
            Some(format!("the files before it have more than {} MB", LARGEST_CLASS >> 20))
        }
        Ok(_) => None,
    }
}
