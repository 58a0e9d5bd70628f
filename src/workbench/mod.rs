//! The workbench's answers. Each [`Question`] is put to `formal`, and what comes back is worded as a
//! document.
//!
//! Nothing here analyses a grammar or a machine itself, reads or writes a file, or knows the format in which
//! the document will be written. So a command line and a web page get the same answers.

mod attributes;
mod automaton;
mod bench;
mod compare;
pub mod defaults;
mod grammar;
mod languages;
mod machines;
mod marking;
mod outcome;
pub mod question;
mod splitting;
mod trees;
mod verdicts;
mod wording;
mod words;

pub use self::automaton::{canvas, replay};
pub use self::bench::{Bench, Message, Product, World};
pub use self::grammar::stepping::{Moment, parse_step};
pub use self::outcome::{Outcome, Status, Stop};
pub use self::question::Question;

/// Adds the answer to the bench's document, or leaves it as the bench's product.
pub fn answer(question: &Question, bench: &mut Bench) -> Outcome {
    if bench.exports_machines && !question.has_a_language_as_result() {
        let why =
            "a file for JFLAP holds a machine, a grammar or an expression, and this result is none";
        return Err(Stop::Refused(why.into()));
    }
    match question {
        Question::Grammar(text, question) => grammar::answer(bench, text, question),
        Question::Automaton(text, question) => automaton::answer(bench, text, question),
        Question::Attributes(file, question) => attributes::answer(bench, *file, question),
        Question::Compare { both, max_length } => compare::answer(bench, both, *max_length),
        Question::Mark(marking) => marking::answer(bench, marking),
    }
}

/// Reads a grammar, a machine or an expression, only so that the listener is told what is wrong with it.
pub fn read(text: &question::LanguageText, bench: &mut Bench) -> Outcome<()> {
    languages::Described::read(bench, text, automaton::given::Beside::Nothing).map(drop)
}

/// A grammar of any type and in any notation, in letc's own.
pub fn plain_text(bench: &mut Bench, text: &question::GrammarText) -> Outcome<String> {
    let definition = grammar::definitions::read(bench, text)?;
    let Some(rules) = &definition.rewritings else { return Ok(definition.grammar.to_string()) };
    let line = |rule| grammar::definitions::spell_rewriting(&definition.grammar, rule) + "\n";
    Ok(rules.iter().map(line).collect())
}

#[cfg(test)]
mod tests;
