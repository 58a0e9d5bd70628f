//! The man page and the shell completions, made from the definition of the arguments.

use clap::CommandFactory;
use clap_complete::Shell;

use super::arguments::Arguments;
use super::output::Output;
use super::status::{Outcome, Stop};

/// `what` is `man` or the name of a shell.
pub fn generate(what: &str) -> Outcome {
    let mut command = Arguments::command();
    let mut text = Vec::new();
    match what.parse::<Shell>() {
        Ok(shell) => clap_complete::generate(shell, &mut command, "letc", &mut text),
        Err(_) => clap_mangen::Man::new(command)
            .render(&mut text)
            .map_err(|error| Stop::bad_call(error.to_string()))?,
    }
    Output::STANDARD.write(&text)
}
