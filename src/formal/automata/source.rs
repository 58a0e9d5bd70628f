//! What a file or an argument defines: an expression, a machine in our form or JFLAP's, or a linear grammar.

use super::expression::Expression;
use super::expression_reader::{self, Dialect};
use super::machine::Machine;
use super::{grammars, jflap, reading};
use crate::formal::import::{self, jflap as xml};
use crate::formal::remark::{Remark, Remarks};

/// What an expression starts with.
pub const EXPRESSION_PREFIX: &str = "re:";

pub enum Source {
    Expression(Expression),
    Machine(Box<Machine>),
}

pub fn read(text: &str, dialect: Dialect, remarks: &mut Remarks) -> Result<Source, Remark> {
    if let Some(written) = expression_in(text) {
        return match expression_reader::read(written, dialect) {
            Ok(expression) => Ok(Source::Expression(expression)),
            Err(error) => Err(error.shifted(text.len() - written.len())),
        };
    }
    let machine = if xml::is_xml(text) {
        let (document, kind) = xml::open(text)?;
        match kind {
            xml::Kind::Expression => {
                return jflap::read::expression(document.root_element()).map(Source::Expression);
            }
            xml::Kind::Grammar => of_linear_grammar(text, remarks)?,
            _ => jflap::read::machine(document.root_element(), kind, &mut remarks.warnings)?,
        }
    } else if reading::is_machine(text) {
        reading::machine(text, &mut remarks.warnings)?
    } else {
        of_linear_grammar(text, remarks)?
    };
    Ok(Source::Machine(Box::new(machine)))
}

/// The rest of a text that starts with the prefix, after any comments.
fn expression_in(text: &str) -> Option<&str> {
    let is_aside = |line: &&str| line.trim().is_empty() || line.trim_start().starts_with('#');
    let comments: usize = text.split_inclusive('\n').take_while(is_aside).map(str::len).sum();
    let written = text[comments..].trim_start().strip_prefix(EXPRESSION_PREFIX)?;
    // A printed expression has its prefix, and a script may add another. Printing escapes a colon.
    Some(written.strip_prefix(EXPRESSION_PREFIX).unwrap_or(written))
}

fn of_linear_grammar(text: &str, remarks: &mut Remarks) -> Result<Machine, Remark> {
    let definition = import::read(text, None, None)?;
    remarks.append(definition.remarks);
    match grammars::machine_of_linear(&definition.grammar) {
        Some(machine) if definition.rewritings.is_none() => Ok(machine),
        _ => {
            let message = "this is a grammar that is neither right-linear nor left-linear";
            let help = "`letc grammar transform --to pda` makes a pushdown automaton of a context-free one";
            Err(Remark::about_the_file(message).help(help))
        }
    }
}
