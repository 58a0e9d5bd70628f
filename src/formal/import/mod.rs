//! Reading grammars as people have them: in the notation of a textbook, a blackboard or another tool.
//!
//! Each dialect's module turns its text into written rules, and `assemble` makes the grammar of those.

mod assemble;
mod bison;
mod blackboard;
mod comments;
pub mod jflap;
mod nltk;
mod rule_ends;

use std::str::FromStr;

use super::definition::Definition;
use super::grammar::Grammar;
use super::notation::expand::looks_like_nonterminal;
use super::notation::rules::{self, Name};
use super::notation::scan::{EBNF_OPERATORS, Lexeme, NO_OPERATORS, Style, scan};
use super::remark::Remark;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// Symbols stand apart, as in most textbooks and in liblet.
    Plain,
    /// A character is a symbol.
    Blackboard,
    Ebnf,
    /// Rules end in `.` or `;`.
    Grammophone,
    Nltk,
    Bison,
    Jflap,
}

impl Notation {
    pub fn of_extension(extension: &str) -> Option<Notation> {
        match &*extension.to_lowercase() {
            "ebnf" => Some(Notation::Ebnf),
            "y" | "yy" => Some(Notation::Bison),
            "jff" => Some(Notation::Jflap),
            _ => None,
        }
    }
}

/// Reads a grammar. With no notation given it is guessed, and a guess that matters leaves a note.
pub fn read(
    text: &str,
    notation: Option<Notation>,
    start: Option<&str>,
) -> Result<Definition, Remark> {
    match notation {
        Some(Notation::Jflap) => jflap::grammar(text, start),
        Some(Notation::Bison) => bison::read(text, start),
        None if jflap::is_xml(text) => jflap::grammar(text, start),
        None if bison::is_bison(text) => bison::read(text, start),
        Some(Notation::Ebnf) => {
            read_lexemes(scan(&comments::blanked_out(text), EBNF_OPERATORS)?, notation, start)
        }
        _ => read_lexemes(scan(text, NO_OPERATORS)?, notation, start),
    }
}

/// The other notations differ from the plain one only by changes to its lexemes.
fn read_lexemes(
    mut lexemes: Vec<Lexeme>,
    notation: Option<Notation>,
    chosen_start: Option<&str>,
) -> Result<Definition, Remark> {
    let is = |wanted: Notation, seems_so: bool| notation.map_or(seems_so, |given| given == wanted);
    let is_ebnf = notation == Some(Notation::Ebnf);
    let mut guesses = Vec::new();

    let start = nltk::take_start_directive(&mut lexemes);
    let is_nltk = is(Notation::Nltk, start.is_some() || lexemes.iter().any(nltk::is_probability));
    if is_nltk {
        lexemes.retain(|lexeme| !nltk::is_probability(lexeme));
    }
    if (is_ebnf || is(Notation::Grammophone, true))
        && let Some(ended) = rule_ends::mark(&lexemes)
    {
        guesses.push(ended.note());
        lexemes = ended.lexemes;
    }
    let evidence = blackboard::evidence(&lexemes);
    if is(Notation::Blackboard, evidence.is_certain()) {
        lexemes = blackboard::by_characters(&lexemes);
    }
    guesses.extend(evidence.note());

    let rules = rules::by_lines(&lexemes, is_ebnf)?;
    if rules.is_empty() {
        return Err(assemble::no_rules().help("write one as `S -> a S b | ε`"));
    }
    let is_undefined = |name: &Name| {
        if is_nltk { name.style != Style::Quoted } else { looks_like_nonterminal(name) }
    };
    let mut definition = assemble::definition(
        &rules,
        assemble::start(&rules, chosen_start, start.as_ref())?,
        is_undefined,
    )?;
    if notation.is_none() {
        definition.remarks.notes = guesses;
    }
    Ok(definition)
}

impl FromStr for Grammar {
    type Err = Remark;

    /// Reads a context-free grammar, in whichever notation it seems to be.
    fn from_str(text: &str) -> Result<Grammar, Remark> {
        match read(text, None, None)? {
            Definition { rewritings: None, grammar, .. } => Ok(grammar),
            _ => Err(Remark::about_the_file("this grammar is not context-free")),
        }
    }
}

impl Grammar {
    /// Reads a grammar in EBNF. Each operator becomes a nonterminal of its own.
    ///
    /// ```
    /// let grammar = letc::formal::Grammar::from_ebnf("List -> item (',' item)*")?;
    /// assert_eq!(grammar.to_string(), "List   -> item List_1\nList_1 -> , item List_1 | ε\n");
    /// # Ok::<(), letc::formal::Remark>(())
    /// ```
    pub fn from_ebnf(text: &str) -> Result<Grammar, Remark> {
        read(text, Some(Notation::Ebnf), None).map(|definition| definition.grammar)
    }
}
