//! `--explain`: a section of the manual's page of errors.

use super::output::Output;
use super::status::{Outcome, Stop};
use crate::source::Code;

const PAGE: &str = include_str!("../../docs/errors.md");

pub fn run(wanted: &str) -> Outcome {
    let is_meant = |code: &&Code| code.id().eq_ignore_ascii_case(wanted);
    let code = Code::ALL.iter().find(is_meant).ok_or_else(|| {
        Stop::bad_call(format!("there is no diagnostic `{wanted}`; a code looks like E0203"))
    })?;
    let section = PAGE
        .split("\n### ")
        .find(|section| section.starts_with(code.id()))
        .expect("each code has a section");
    Output::STANDARD.write(as_plain_text(section).as_bytes())
}

/// Markdown up to its next chapter, with each block of code indented and without its fences.
fn as_plain_text(section: &str) -> String {
    let mut text = String::new();
    let mut is_code = false;
    for line in section.lines().take_while(|line| !line.starts_with("## ")) {
        if line.starts_with("```") {
            is_code = !is_code;
        } else if is_code && !line.is_empty() {
            text += &format!("    {line}\n");
        } else {
            text += &format!("{line}\n");
        }
    }
    format!("{}\n", text.trim_end())
}
