//! Completion at the prompt: of commands, stages and files, and of code by what an editor gets.

use rustyline::Context;
use rustyline::completion::FilenameCompleter;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;

use super::commands::{COMMANDS, stage_names};
use crate::cli::disk::Disk;
use crate::editor::word_at;
use crate::repl::Completer;

pub struct Helper {
    /// The lines of this input before the one that is being typed.
    pub earlier: String,
    pub completer: Completer,
}

impl rustyline::completion::Completer for Helper {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = &line[..cursor];
        let start = word_at(typed, cursor).start;
        let (start, mut candidates) = match typed.split_once(' ') {
            // At the start of a line, the key indents.
            _ if typed.trim().is_empty() => return Ok((cursor, vec!["    ".to_owned()])),
            None if typed.starts_with(':') => (0, COMMANDS.map(str::to_owned).to_vec()),
            Some((":load", _)) => {
                // The completer knows only the system's own separator.
                let line = line.replace('/', std::path::MAIN_SEPARATOR_STR);
                let (start, paths) = FilenameCompleter::new().complete_path(&line, cursor)?;
                return Ok((start, paths.into_iter().map(|path| path.replacement).collect()));
            }
            Some((":emit", rest)) => match rest.split_once(' ') {
                Some((_, code)) => (start, self.names(code)),
                None => (start, stage_names()),
            },
            Some((":type", code)) => (start, self.names(code)),
            _ => (start, self.names(&format!("{}{typed}", self.earlier))),
        };
        candidates.retain(|candidate| candidate.starts_with(&typed[start..]));
        candidates.sort();
        Ok((start, candidates))
    }
}

impl Helper {
    /// What can stand at the end of some code.
    fn names(&self, code: &str) -> Vec<String> {
        self.completer
            .complete(code, code.len(), &Disk)
            .into_iter()
            .map(|found| found.label)
            .collect()
    }
}

impl Hinter for Helper {
    type Hint = String;
}

impl Highlighter for Helper {}

impl Validator for Helper {}

impl rustyline::Helper for Helper {}
