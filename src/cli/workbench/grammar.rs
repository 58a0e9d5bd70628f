//! The arguments of `letc grammar`.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::inputs::{Words, lookahead_range};
use super::marking;
use super::notation::Reading;
use crate::cli::session::Session;
use crate::cli::status::{Outcome, Stop};
use crate::cli::values::{value, values};
use crate::formal::parsing::cyk;
use crate::formal::parsing::top_down::Strategy;
use crate::formal::tree::Order;
use crate::formal::{Form, LrMethod};
use crate::generate::Language;
use crate::render::Format;
use crate::workbench::question::{GrammarQuestion, Method, Parsing, Question};

#[derive(clap::Subcommand)]
pub enum Command {
    #[command(flatten)]
    OfOne(OfOne),
    #[command(flatten)]
    OfSeveral(marking::Command),
}

#[derive(clap::Subcommand)]
pub enum OfOne {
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
        to: Target,
    },
    /// Parse a word
    Parse {
        grammar: PathBuf,
        #[command(flatten)]
        words: Words,
        #[command(flatten)]
        options: ParseOptions,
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
    #[arg(short, value_parser = lookahead_range())]
    k: Option<u8>,
}

values!(Language {
    Let => value("let"),
    Rust => value("rust"),
});

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum TableMethod {
    Ll,
    /// The guide sets of the machine net
    Ell,
    Lr0,
    Slr,
    Lalr,
    Lr1,
    /// The pilot graph of the machine net
    Elr,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Target {
    /// Without useless symbols
    Clean,
    /// Without ε-productions
    NoEpsilon,
    /// Without unit productions
    NoUnit,
    /// Chomsky normal form
    Cnf,
    /// Greibach normal form
    Gnf,
    /// Without left recursion: direct, indirect or hidden
    NoLeftRecursion,
    /// With common starts factored out
    LeftFactored,
    /// As near to LL(1) as those two and substitution get
    Ll1,
    /// Without EBNF's operators
    Bnf,
    /// A pushdown automaton with one state
    Pda,
}

#[derive(clap::Args)]
pub struct ParseOptions {
    /// The algorithm [default: earley; lalr if there are precedences; bfs for type 1 or 0]
    #[arg(long)]
    method: Option<ParseMethod>,

    /// Count all trees, and list the first few
    #[arg(long)]
    all: bool,

    /// How many trees --all lists
    #[arg(long, value_name = "N", default_value_t = 3, requires = "all")]
    trees: usize,

    /// Also show the leftmost derivation
    #[arg(long, conflicts_with = "rightmost")]
    leftmost: bool,

    /// Also show the rightmost derivation
    #[arg(long)]
    rightmost: bool,

    /// Fill CYK's table a symbol at a time, and not by rows
    #[arg(long)]
    online: bool,

    #[command(flatten)]
    lookahead: Lookahead,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum ParseMethod {
    Earley,
    Cyk,
    /// CYK's table, by products of Boolean matrices
    Valiant,
    Ll,
    Lr0,
    Slr,
    Lalr,
    Lr1,
    /// Predictive, on the machine net
    Ell,
    /// Shift-reduce, on the machine net
    Elr,
    /// Recursive descent with backtracking
    Descent,
    /// Breadth-first search from the top
    Bfs,
    /// Depth-first search from the top
    Dfs,
    /// Search by reductions
    BottomUp,
}

pub fn question(
    session: &mut Session,
    command: &Command,
    reading: &Reading,
    format: Format,
) -> Outcome<Question> {
    let command = match command {
        Command::OfOne(command) => command,
        Command::OfSeveral(command) => {
            return marking::question(session, command, |path, file| reading.language(path, file));
        }
    };
    let text = reading.grammar(command.grammar(), session.read(command.grammar())?);
    let question = match *command {
        // A page has room for more.
        OfOne::Check { .. } => {
            GrammarQuestion::Check { with_other_reports: format == Format::Html }
        }
        OfOne::Sets { ref lookahead, .. } => {
            GrammarQuestion::Sets { k: lookahead.k().unwrap_or(1) }
        }
        OfOne::Table { method, ref lookahead, .. } => {
            method.question(lookahead.k().unwrap_or(1))?
        }
        OfOne::Transform { to, .. } => to.question(),
        OfOne::Parse { ref words, ref options, .. } => match &words.list {
            Some(list) => GrammarQuestion::ParseEach(session.read(list)?, options.parsing()),
            None => GrammarQuestion::Parse(words.one.read(session)?, options.parsing()),
        },
        OfOne::Derive { ref productions, rightmost, .. } => {
            let order = if rightmost { Order::Rightmost } else { Order::Leftmost };
            GrammarQuestion::Derive { steps: productions.clone(), order }
        }
        OfOne::Words { max_length, .. } => GrammarQuestion::Words { max_length },
        OfOne::Ambiguity { max_length, .. } => GrammarQuestion::Ambiguity { max_length },
        OfOne::Generate { language, ref lookahead, .. } => {
            GrammarQuestion::Generate { language, k: lookahead.k() }
        }
    };
    Ok(Question::Grammar(text, question))
}

impl OfOne {
    fn grammar(&self) -> &Path {
        match self {
            OfOne::Check { grammar }
            | OfOne::Sets { grammar, .. }
            | OfOne::Table { grammar, .. }
            | OfOne::Transform { grammar, .. }
            | OfOne::Parse { grammar, .. }
            | OfOne::Derive { grammar, .. }
            | OfOne::Words { grammar, .. }
            | OfOne::Ambiguity { grammar, .. }
            | OfOne::Generate { grammar, .. } => grammar,
        }
    }
}

impl Lookahead {
    fn k(&self) -> Option<usize> {
        self.k.map(usize::from)
    }
}

impl TableMethod {
    fn question(self, k: usize) -> Outcome<GrammarQuestion> {
        Ok(match self {
            TableMethod::Ll => GrammarQuestion::LlTable { k },
            _ if k > 1 => {
                return Err(Stop::bad_call("only `--method ll` takes more than one look-ahead"));
            }
            TableMethod::Ell => GrammarQuestion::EllTable,
            TableMethod::Elr => GrammarQuestion::ElrTable,
            TableMethod::Lr0 => GrammarQuestion::LrTable(LrMethod::Lr0),
            TableMethod::Slr => GrammarQuestion::LrTable(LrMethod::Slr),
            TableMethod::Lalr => GrammarQuestion::LrTable(LrMethod::Lalr),
            TableMethod::Lr1 => GrammarQuestion::LrTable(LrMethod::Lr1),
        })
    }
}

impl Target {
    fn question(self) -> GrammarQuestion {
        GrammarQuestion::Transform(match self {
            Target::Clean => Form::Clean,
            Target::NoEpsilon => Form::NoEpsilon,
            Target::NoUnit => Form::NoUnit,
            Target::Cnf => Form::Chomsky,
            Target::Gnf => Form::Greibach,
            Target::NoLeftRecursion => Form::NoLeftRecursion,
            Target::LeftFactored => Form::LeftFactored,
            Target::Ll1 => Form::TowardsLl1,
            Target::Bnf => return GrammarQuestion::WithoutEbnf,
            Target::Pda => return GrammarQuestion::PushdownAutomaton,
        })
    }
}

impl ParseOptions {
    fn parsing(&self) -> Parsing {
        let derivation = match (self.leftmost, self.rightmost) {
            (true, _) => Some(Order::Leftmost),
            (_, true) => Some(Order::Rightmost),
            _ => None,
        };
        let method = self.method.map(|method| self.method(method));
        Parsing { method, all_trees: self.all.then_some(self.trees), derivation }
    }

    fn method(&self, method: ParseMethod) -> Method {
        match method {
            ParseMethod::Earley => Method::Earley,
            ParseMethod::Cyk if self.online => Method::Cyk(cyk::Order::Online),
            ParseMethod::Cyk => Method::Cyk(cyk::Order::Rows),
            ParseMethod::Valiant => Method::Valiant,
            ParseMethod::Ll => Method::Ll { k: self.lookahead.k().unwrap_or(1) },
            ParseMethod::Lr0 => Method::Lr(LrMethod::Lr0),
            ParseMethod::Slr => Method::Lr(LrMethod::Slr),
            ParseMethod::Lalr => Method::Lr(LrMethod::Lalr),
            ParseMethod::Lr1 => Method::Lr(LrMethod::Lr1),
            ParseMethod::Ell => Method::Ell,
            ParseMethod::Elr => Method::Elr,
            ParseMethod::Descent => Method::TopDown(Strategy::Descent),
            ParseMethod::Bfs => Method::TopDown(Strategy::BreadthFirst),
            ParseMethod::Dfs => Method::TopDown(Strategy::DepthFirst),
            ParseMethod::BottomUp => Method::BottomUp,
        }
    }
}
