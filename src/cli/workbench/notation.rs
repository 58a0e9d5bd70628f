//! The options that say how a grammar is to be read.

use std::path::Path;

use clap::ValueEnum;

use crate::cli::values::{value, values};
use crate::formal::import::{Dialect, Notation};
use crate::source::FileId;
use crate::workbench::defaults::{plain_grammar, plain_machine};
use crate::workbench::question::{Convention, GrammarText, LanguageText, Tool};

#[derive(clap::Args)]
pub struct Reading {
    /// How the grammar is written [default: by its extension and its look]
    #[arg(long, global = true)]
    notation: Option<NotationName>,

    /// The start symbol, of the first grammar if there are two [default: as its file has it]
    #[arg(long, value_name = "SYMBOL", global = true)]
    start: Option<String>,

    /// How a parser meets the end of the word
    #[arg(long, default_value = "bison", global = true)]
    convention: Convention,
}

values!(Convention {
    Bison => value("bison").help("S' -> S $ is added, and a state follows $"),
    Textbook => value("textbook").help("It accepts on $, or on the grammar's own end marker"),
});

#[derive(Clone, Copy, ValueEnum)]
enum NotationName {
    /// Symbols stand apart
    #[value(aliases = ["bnf", "liblet"])]
    Plain,
    /// A character is a symbol
    Blackboard,
    /// The LaTeX source of either
    Latex,
    /// With ( ) [ ] { } * + ?, and punctuation in quotes
    Ebnf,
    /// Wirth's EBNF
    Wirth,
    /// ISO 14977
    Iso,
    /// The EBNF of XML
    W3c,
    /// RFC 5234
    Abnf,
    /// The parser rules of ANTLR 4
    Antlr,
    /// The rules of Lark
    Lark,
    /// Rules end in . or ;
    Grammophone,
    /// Every terminal is in quotes
    Nltk,
    /// Bison or Yacc
    #[value(alias = "yacc")]
    Bison,
    /// JFLAP 4 to 8
    Jflap,
}

impl From<NotationName> for Notation {
    fn from(name: NotationName) -> Notation {
        match name {
            NotationName::Plain => Notation::Plain,
            NotationName::Blackboard => Notation::Blackboard,
            NotationName::Latex => Notation::Latex,
            NotationName::Ebnf => Notation::Ebnf,
            NotationName::Wirth => Notation::Dialect(Dialect::Wirth),
            NotationName::Iso => Notation::Dialect(Dialect::Iso),
            NotationName::W3c => Notation::Dialect(Dialect::W3c),
            NotationName::Abnf => Notation::Dialect(Dialect::Abnf),
            NotationName::Antlr => Notation::Dialect(Dialect::Antlr),
            NotationName::Lark => Notation::Dialect(Dialect::Lark),
            NotationName::Grammophone => Notation::Grammophone,
            NotationName::Nltk => Notation::Nltk,
            NotationName::Bison => Notation::Bison,
            NotationName::Jflap => Notation::Jflap,
        }
    }
}

impl Reading {
    pub fn grammar(&self, path: &Path, file: FileId) -> GrammarText {
        let plain = plain_grammar(path, file);
        GrammarText {
            notation: self.notation.map(Notation::from).or(plain.notation),
            start: self.start.clone(),
            convention: self.convention,
            ..plain
        }
    }

    pub fn language(&self, path: &Path, file: FileId) -> LanguageText {
        LanguageText {
            as_grammar: self.grammar(path, file),
            as_machine: plain_machine(path, file),
            tool: Tool::Grammar,
        }
    }
}
