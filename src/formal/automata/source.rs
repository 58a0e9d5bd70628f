//! What a file or an argument defines: an expression, a machine in any of its forms, or a grammar.

use std::ops::Range;

use indexmap::IndexSet;

use super::expression::Expression;
use super::expression_reader::{Dialect, Written};
use super::machine::Machine;
use super::turing::TuringMachine;
use super::{grammars, jflap, reading};
use crate::formal::definition::Definition;
use crate::formal::draft::{lines, without_fences};
use crate::formal::import::{self, Notation, jflap as xml};
use crate::formal::notation::signs::{RARE_ARROWS, has_arrow};
use crate::formal::remark::{Remark, Remarks};

/// What an expression starts with.
pub const EXPRESSION_PREFIX: &str = "re:";

pub enum Source {
    /// With the letters that its `Σ` stands for, or that its file declares.
    Expression(Expression, IndexSet<String>),
    Machine(Box<Machine>),
    Turing(Box<TuringMachine>),
    Grammar(Box<Definition>),
}

pub struct Options<'a> {
    pub dialect: Dialect,
    /// Whether it is known to be an expression, even without the prefix.
    pub is_expression: bool,
    /// If it is a grammar: the notation that its name says, if any.
    pub notation: Option<Notation>,
    /// Those that the user has given for the alphabet.
    pub more_letters: &'a [String],
    /// Those of the word or the other machine. They are asked for only if `Σ` has nothing else to go by.
    pub letters_around: &'a dyn Fn() -> Vec<String>,
}

pub fn read(text: &str, options: &Options, remarks: &mut Remarks) -> Result<Source, Remark> {
    let text = &*without_fences(text);
    if let Some(written) = reading::expression_in_json(text) {
        let about_the_file = |remark: Remark| Remark { place: 0..0, ..remark };
        return expression(&written, 0, options, &mut Remarks::default()).map_err(about_the_file);
    }
    if let Some(start) = start_of_expression(text, options.is_expression) {
        return expression(text, start, options, remarks);
    }
    machine_or_grammar(text, options, remarks)
        .or_else(|error| bare_expression(text, options, remarks).ok_or(error))
}

fn machine_or_grammar(
    text: &str,
    options: &Options,
    remarks: &mut Remarks,
) -> Result<Source, Remark> {
    let machine = if xml::is_xml(text) {
        let document = xml::open(text)?;
        let structure = xml::Structure::of(&document)?;
        match structure.kind {
            xml::Kind::Expression => {
                let expression = jflap::read::expression(structure, remarks)?;
                return Ok(Source::Expression(expression, IndexSet::new()));
            }
            xml::Kind::Grammar => return grammar(text, None, remarks),
            xml::Kind::Turing => {
                return Ok(Source::Turing(Box::new(jflap::turing::read(structure, remarks)?)));
            }
            _ => jflap::read::machine(structure, remarks)?,
        }
    } else if let Some(machine) = reading::turing_machine(text, remarks)? {
        return Ok(Source::Turing(Box::new(machine)));
    } else if let Some(machine) = reading::machine(text, remarks)? {
        machine
    } else {
        return grammar(text, options.notation, remarks);
    };
    Ok(Source::Machine(Box::new(machine)))
}

/// One line with an operator in it, and with no sign of a machine or a grammar.
fn bare_expression(text: &str, options: &Options, remarks: &mut Remarks) -> Option<Source> {
    let line = text.trim();
    if line.contains(['\n', ',', ':', '=', '"'])
        || !line.contains(['*', '+', '|', '∪'])
        || has_arrow(line)
        || RARE_ARROWS.iter().any(|arrow| line.contains(arrow))
    {
        return None;
    }
    let mut own_remarks = Remarks::default();
    let found = expression(text, 0, options, &mut own_remarks).ok()?;
    remarks.note(
        Remark::about_the_file("this is read as an expression")
            .help("put `re:` before it to say so"),
    );
    remarks.append(own_remarks);
    Some(found)
}

/// Where the expression starts, if the text has one after any comments and its alphabet.
fn start_of_expression(text: &str, is_expression: bool) -> Option<usize> {
    let is_aside =
        |text: &str| text.is_empty() || text.starts_with('#') || reading::alphabet(text).is_some();
    let first = lines(text).map(|line| line.trimmed()).find(|line| !is_aside(line.text))?;
    let Some(written) = first.text.strip_prefix(EXPRESSION_PREFIX) else {
        let is_something_else = xml::is_xml(text) || reading::is_surely_no_expression(text);
        return (is_expression && !is_something_else).then_some(first.start);
    };
    // A printed expression has its prefix, and a script may add another. Printing escapes a colon.
    Some(first.place().end - written.strip_prefix(EXPRESSION_PREFIX).unwrap_or(written).len())
}

fn expression(
    text: &str,
    start: usize,
    options: &Options,
    remarks: &mut Remarks,
) -> Result<Source, Remark> {
    let mut later_lines = lines(text).map(|line| line.trimmed()).filter(|line| line.start > start);
    if let Some(second) = later_lines.find(|line| line.text.starts_with(EXPRESSION_PREFIX)) {
        return Err(Remark::new(
            second.place(),
            "a file holds one expression, and this is a second",
        ));
    }
    let mut own_remarks = Remarks::default();
    let written = Written::of(&text[start..], options.dialect, &mut own_remarks)
        .map_err(|error| error.shifted(start))?;
    remarks.append(own_remarks.map(|remark| remark.shifted(start)));

    let mut alphabet: IndexSet<String> =
        text[..start].lines().filter_map(reading::alphabet).flatten().collect();
    if let Some(place) = written.open_sign() {
        alphabet.extend(options.more_letters.iter().cloned());
        let is_guessed = alphabet.is_empty();
        alphabet.extend(written.letters());
        if is_guessed {
            alphabet.extend((options.letters_around)());
        }
        alphabet.sort();
        if is_guessed {
            remarks.note(guessed_alphabet(place, &alphabet).shifted(start));
        }
    }
    let expression = written.parse(&alphabet).map_err(|error| error.shifted(start))?;
    Ok(Source::Expression(expression, alphabet))
}

fn guessed_alphabet(place: Range<usize>, alphabet: &IndexSet<String>) -> Remark {
    const MOST_SHOWN: usize = 20;
    let mut shown = Vec::from_iter(
        alphabet.iter().take(MOST_SHOWN).map(|name| name.escape_debug().to_string()),
    );
    if alphabet.len() > MOST_SHOWN {
        shown.push("…".to_owned());
    }
    Remark::new(place, format!("the alphabet is taken to be {{{}}}", shown.join(", ")))
        .help("give it with `--alphabet`, or on a line `alphabet: a b` above")
}

fn grammar(
    text: &str,
    notation: Option<Notation>,
    remarks: &mut Remarks,
) -> Result<Source, Remark> {
    let mut definition = import::read(text, notation, None)?;
    remarks.append(std::mem::take(&mut definition.remarks));
    Ok(Source::Grammar(Box::new(definition)))
}

pub fn machine_of_grammar(definition: &Definition) -> Result<Machine, Remark> {
    match grammars::machine_of_linear(&definition.grammar) {
        Some(machine) if definition.rewritings.is_none() => Ok(machine),
        _ => {
            let message = "this is a grammar that is neither right-linear nor left-linear";
            let help = "`letc grammar transform --to pda` makes a pushdown automaton of a context-free one";
            Err(Remark::about_the_file(message).help(help))
        }
    }
}
