//! `letc grammar`.

mod check;
mod conflicts;
mod language;
mod ll;
mod lr;
mod parse;
mod sets;
mod transform;
pub(super) mod trees;
mod working;

pub(super) use language::spell_word;
pub(super) use ll::without_conflicts;
pub(super) use parse::rejection;
pub(super) use transform::present;

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::{Bench, Outcome, Status, Stop, Word, note};
use crate::formal::definition::Definition;
use crate::formal::import::Notation;
use crate::formal::shortest::Shortest;
use crate::formal::{LrMethod, import};
use crate::generate::{self, Language};
use crate::source::Code;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Report its type, its useless and recursive symbols, and its classes
    Check { grammar: PathBuf },
    /// Nullable, FIRST, FOLLOW, and each production's guide set
    Sets {
        grammar: PathBuf,
        #[command(flatten)]
        lookahead: Lookahead,
    },
    /// A parser's table, with each conflict explained
    Table {
        grammar: PathBuf,
        /// The kind of parser
        #[arg(long, default_value = "ll")]
        method: TableMethod,
        #[command(flatten)]
        lookahead: Lookahead,
    },
    /// A grammar of the same language in another form
    Transform {
        grammar: PathBuf,
        /// The form
        #[arg(long)]
        to: transform::Target,
    },
    /// Parse a word
    Parse {
        grammar: PathBuf,
        #[command(flatten)]
        word: Word,
        #[command(flatten)]
        options: parse::Options,
    },
    /// Replay productions into sentential forms and a tree
    Derive {
        grammar: PathBuf,
        /// Each a number from 1 or a text such as 'S -> a S', and then @N to rewrite the Nth symbol
        #[arg(required = true)]
        productions: Vec<String>,
        /// Rewrite the leftmost nonterminal; this is the default
        #[arg(long, conflicts_with = "rightmost")]
        leftmost: bool,
        /// Rewrite the rightmost nonterminal
        #[arg(long)]
        rightmost: bool,
    },
    /// List the language, shortest first
    Words {
        grammar: PathBuf,
        /// The length of the longest word to list
        #[arg(long, value_name = "N", default_value_t = 6)]
        max_length: usize,
    },
    /// Look for a word with two trees, or for a proof that there is none
    Ambiguity {
        grammar: PathBuf,
        /// The length of the longest word to try [default: 12, or all of a finite language]
        #[arg(long, value_name = "N")]
        max_length: Option<usize>,
    },
    /// Look for a word that only one of two grammars has
    Compare {
        grammar: PathBuf,
        other: PathBuf,
        /// The length of the longest word to try [default: 12, or as far as --max-steps goes]
        #[arg(long, value_name = "N")]
        max_length: Option<usize>,
    },
    /// Write a recursive-descent parser for an LL(k) grammar
    Generate {
        grammar: PathBuf,
        /// The language to write it in
        #[arg(long, default_value = "let")]
        language: Language,
        #[command(flatten)]
        lookahead: Lookahead,
    },
}

#[derive(clap::Args)]
pub struct Lookahead {
    /// The number of look-ahead symbols [default: 1; for a parser, the least up to 3 that works]
    #[arg(short, value_parser = clap::value_parser!(u8).range(1..=32))]
    k: Option<u8>,
}

#[derive(clap::Args)]
pub struct Reading {
    /// How the grammar is written [default: by its extension and its look]
    #[arg(long, global = true)]
    notation: Option<Spelling>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Spelling {
    /// Symbols stand apart
    #[value(alias = "bnf", alias = "liblet")]
    Plain,
    /// A character is a symbol
    Blackboard,
    /// With ( ) [ ] { } * + ?, and punctuation in quotes
    Ebnf,
    /// Rules end in . or ;
    Grammophone,
    /// Every terminal is in quotes
    Nltk,
    /// Bison or Yacc
    #[value(alias = "yacc")]
    Bison,
    /// JFLAP 4 to 7
    Jflap,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum TableMethod {
    Ll,
    Ell,
    Lr0,
    Slr,
    Lalr,
    Lr1,
}

impl Command {
    fn grammar(&self) -> &Path {
        use Command::*;
        match self {
            Check { grammar }
            | Sets { grammar, .. }
            | Table { grammar, .. }
            | Transform { grammar, .. }
            | Parse { grammar, .. } => grammar,
            Derive { grammar, .. }
            | Words { grammar, .. }
            | Ambiguity { grammar, .. }
            | Compare { grammar, .. }
            | Generate { grammar, .. } => grammar,
        }
    }
}

pub(super) fn run(bench: &mut Bench, command: &Command, reading: &Reading) -> Outcome {
    let definition = load(bench, command.grammar(), reading)?;
    let grammar = &definition.grammar;
    if !matches!(command, Command::Check { .. } | Command::Parse { .. }) {
        context_free(&definition)?;
    }
    match command {
        Command::Check { .. } => check::run(bench, &definition),
        Command::Sets { lookahead, .. } => {
            sets::run(bench, &definition, lookahead.k.map_or(1, usize::from))
        }
        Command::Table { method, lookahead, .. } => {
            match (method, lookahead.k.map_or(1, usize::from)) {
                (TableMethod::Ll, k) => ll::table(bench, &definition, k),
                (_, 2..) => {
                    Err(Stop::bad_call("only `--method ll` takes more than one look-ahead"))
                }
                (TableMethod::Ell, _) => ll::net(bench, &definition),
                (TableMethod::Lr0, _) => lr::table(bench, &definition, LrMethod::Lr0),
                (TableMethod::Slr, _) => lr::table(bench, &definition, LrMethod::Slr),
                (TableMethod::Lalr, _) => lr::table(bench, &definition, LrMethod::Lalr),
                (TableMethod::Lr1, _) => lr::table(bench, &definition, LrMethod::Lr1),
            }
        }
        Command::Transform { to, .. } => transform::run(bench, &definition, *to),
        Command::Parse { word, options, .. } => parse::run(bench, definition, word, options),
        Command::Derive { productions, rightmost, .. } => {
            trees::derive(bench, &definition, productions, *rightmost)
        }
        Command::Words { max_length, .. } => language::words(bench, grammar, *max_length),
        Command::Ambiguity { max_length, .. } => {
            language::ambiguity(bench, &definition, *max_length)
        }
        Command::Compare { other, max_length, .. } => {
            let second = load(bench, other, reading)?;
            context_free(&second)?;
            language::compare(
                bench,
                [(command.grammar(), grammar), (other, &second.grammar)],
                *max_length,
            )
        }
        Command::Generate { language, lookahead, .. } => {
            bench.text = Some(generate::parser(
                grammar,
                &ll::without_conflicts(bench, &definition, lookahead.k)?,
                *language,
            ));
            Ok(Status::Done)
        }
    }
}

fn load(bench: &mut Bench, path: &Path, reading: &Reading) -> Outcome<Definition> {
    let file = bench.read(path)?;
    let notation = match (
        reading.notation,
        path.extension().and_then(|extension| extension.to_str()).map(str::to_lowercase).as_deref(),
    ) {
        (Some(Spelling::Plain), _) => Some(Notation::Plain),
        (Some(Spelling::Blackboard), _) => Some(Notation::Blackboard),
        (Some(Spelling::Grammophone), _) => Some(Notation::Grammophone),
        (Some(Spelling::Nltk), _) => Some(Notation::Nltk),
        (Some(Spelling::Ebnf), _) => Some(Notation::Ebnf),
        (Some(Spelling::Bison), _) => Some(Notation::Bison),
        (Some(Spelling::Jflap), _) => Some(Notation::Jflap),
        (None, extension) => extension.and_then(Notation::of_extension),
    };
    let definition = import::read(&bench.session.sources.file(file).text, notation)
        .map_err(|error| bench.refuse(file, error))?;
    bench.remark(file, Code::NotationGuessed, &definition.notes);
    bench.remark(file, Code::DoubtfulNotation, &definition.warnings);
    let grammar = &definition.grammar;
    if definition.rewritings.is_none() && Shortest::of(grammar).length(grammar.start()).is_none() {
        note(&format!(
            "the language is empty: in {}, {} derives no word",
            path.display(),
            grammar.name(grammar.start())
        ));
    }
    Ok(definition)
}

fn context_free(definition: &Definition) -> Outcome<()> {
    let Some(rule) = definition.rewritings.iter().flatten().find(|rule| rule.left.len() > 1) else {
        return Ok(());
    };
    let (kind, left) = (definition.chomsky_type() as u8, definition.grammar.spell_all(&rule.left));
    Err(Stop::bad_call(format!(
        "this needs a context-free grammar, and `{left} -> …` makes this one type {kind}; `check`, and `parse --method bfs` or `bottom-up`, take it"
    )))
}

/// Says what EBNF's helper nonterminals stand for.
fn explain_helpers(bench: &mut Bench, definition: &Definition) {
    let grammar = &definition.grammar;
    let rows: Vec<_> = grammar
        .nonterminals()
        .filter_map(|a| Some([grammar.name(a), definition.helper(a)?]))
        .collect();
    if !rows.is_empty() {
        bench.document.table(crate::render::Table::new(["nonterminal", "stands for"]).with(rows));
    }
}
