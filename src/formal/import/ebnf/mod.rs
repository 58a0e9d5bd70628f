//! The EBNF of standards and tools.
//!
//! Each dialect has a module that cuts its text into the same `tokens`. `patterns` parses those, and `lower`
//! turns classes, counted repetitions and exceptions into ordinary rules.

mod abnf;
mod antlr;
mod antlr_sets;
mod exceptions;
mod lark;
mod literals;
mod look;
mod lower;
mod patterns;
mod start;
mod templates;
mod terminals;
mod tokens;
mod w3c;
mod wirth;

pub use self::look::dialect_by_look;
use self::tokens::Scanned;
use super::notations::Dialect;
use crate::formal::definition::Definition;
use crate::formal::remark::Remark;

pub fn read(
    text: &str,
    dialect: Dialect,
    chosen_start: Option<&str>,
) -> Result<Definition, Remark> {
    let mut scanned = scan(text, dialect)?;
    let rules = patterns::rules(&scanned.tokens)?;
    let start = start::symbol(&rules, dialect, chosen_start, &mut scanned.remarks)?;
    lower::definition(&rules, start, dialect, scanned)
}

fn scan(text: &str, dialect: Dialect) -> Result<Scanned, Remark> {
    match dialect {
        Dialect::Wirth | Dialect::Iso => wirth::scan(text),
        Dialect::W3c => w3c::scan(text),
        Dialect::Abnf => abnf::scan(text),
        Dialect::Antlr => antlr::scan(text),
        Dialect::Lark => lark::scan(text),
    }
}
