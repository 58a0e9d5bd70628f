//! The `:commands` of the prompt, and the words that they take.

use clap::ValueEnum;

use crate::cli::arguments::Stage;
use crate::cli::status::{Outcome, Stop};
use crate::source::listed;

pub const HELP: &str = "\
Type a declaration, a statement or an expression. One that is unfinished goes on in the next line.

:type EXPRESSION     show its type, and do not evaluate it
:load FILE           take in the declarations of a file
:emit STAGE [CODE]   show a stage, such as ast or ir, of the code or else of the latest input
:help                show this
:quit                leave, as Ctrl-D does

Ctrl-C stops what is running, and keeps all that is defined.
";

pub const COMMANDS: [&str; 5] = [":type", ":load", ":emit", ":help", ":quit"];

/// A command's name, and what follows it.
pub fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.trim().split_once(char::is_whitespace).unwrap_or((text.trim(), ""));
    (word, rest.trim_start())
}

/// Those of `--emit` that are text.
pub fn stage_names() -> Vec<String> {
    let texts = Stage::value_variants()
        .iter()
        .filter(|stage| ![Stage::Obj, Stage::Runtime].contains(stage));
    texts.filter_map(|stage| Some(stage.to_possible_value()?.get_name().to_owned())).collect()
}

pub fn stage_named(name: &str) -> Outcome<Stage> {
    let names = stage_names();
    let stage =
        Stage::from_str(name, false).ok().filter(|_| names.iter().any(|known| known == name));
    stage.ok_or_else(|| Stop::bad_call(format!("`:emit` needs a stage: {}", listed(&names, "or"))))
}
