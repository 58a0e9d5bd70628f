//! The compiler's arguments.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{ArgGroup, ColorChoice, Parser, ValueEnum};

use crate::render::Format;
use crate::source::MessageFormat;
use crate::target::Target;

const EXAMPLES: &str = "\
Examples:
  letc prog.let                        make the native executable ./prog
  letc --run prog.let -- one two       compile it, and run it with two arguments
  letc --interpret prog.let            run it at once, in the interpreter
  letc --emit-llvm -O2 prog.let        show its LLVM IR, optimised
  letc --explore prog.let -o p.html    follow it through every stage, in a browser
  letc --repl                          try things out at a prompt
  letc --fmt *.let                     lay files out in the one style
  letc --explain E0203                 say more about an error
  letc grammar check expr.grammar      report on a grammar

Status: 0 done, 1 errors in the program, 2 a wrong call, an unreadable file or a missing tool,
70 a run-time error.";

/// A compiler for the Let language, and a workbench for grammars and automata
#[derive(Parser)]
#[command(name = "letc", bin_name = "letc", version, after_help = EXAMPLES, arg_required_else_help = true, max_term_width = 100)]
#[command(group(ArgGroup::new("mode").args(["interpret", "run", "check", "emit", "emit_llvm", "explore", "explain", "lsp", "repl"])))]
#[command(
    disable_help_subcommand = true,
    subcommand_value_name = "WORKBENCH",
    subcommand_help_heading = "Workbench"
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<super::workbench::Command>,

    /// The program's main file, or - for standard input
    pub file: Option<PathBuf>,

    /// The program's own arguments, after --, for --interpret and --run; more files for --fmt
    #[arg(value_name = "ARGS")]
    pub arguments: Vec<OsString>,

    /// Where to write [default: ./NAME for an executable, standard output for text]
    #[arg(short, long, value_name = "FILE", conflicts_with_all = ["interpret", "run", "check"])]
    pub output: Option<PathBuf>,

    /// Run the program in the interpreter
    #[arg(long)]
    pub interpret: bool,

    /// Compile the program to a temporary file, and run that
    #[arg(long)]
    pub run: bool,

    /// Only look for errors; with --fmt, only list the files that would change
    #[arg(long)]
    pub check: bool,

    /// Rewrite the files that are given in Let's one style; - goes to standard output
    #[arg(long, conflicts_with_all = ["interpret", "run", "emit", "emit_llvm", "explore", "explain", "output"])]
    pub fmt: bool,

    /// Type Let at a prompt, after loading the file if one is given
    #[arg(long, conflicts_with_all = ["arguments", "fmt", "output"])]
    pub repl: bool,

    /// Be a language server for an editor, on standard input and output
    #[arg(long, conflicts_with_all = ["file", "fmt", "output"])]
    pub lsp: bool,

    /// Some editors add this to the command of any server
    #[arg(long, requires = "lsp", hide = true)]
    pub stdio: bool,

    /// Show one stage of the compilation
    #[arg(long, value_name = "STAGE")]
    pub emit: Option<Stage>,

    /// Print the man page, or the completions for a shell
    #[arg(long, value_name = "WHAT", exclusive = true, value_parser = ["man", "bash", "zsh", "fish"])]
    pub generate: Option<String>,

    /// The same as --emit llvm
    #[arg(long)]
    pub emit_llvm: bool,

    /// How to write a stage that is a table, a tree or a graph [default: by the extension of -o, or text]
    #[arg(long, value_name = "FORMAT", requires = "emit")]
    pub format: Option<Format>,

    /// Write a web page that shows the source beside every stage [default: ./NAME.html]
    #[arg(long)]
    pub explore: bool,

    /// Explain a diagnostic, with a wrong program and its corrected form
    #[arg(long, value_name = "CODE")]
    pub explain: Option<String>,

    /// How much to optimise, from 0 to 3 [default: 2; but 0 with -g and --emit ir, bytecode, cfg and llvm]
    #[arg(short = 'O', value_name = "LEVEL", value_parser = clap::value_parser!(u8).range(0..=3), overrides_with = "level")]
    pub level: Option<u8>,

    /// Add debug information, for gdb
    #[arg(short = 'g')]
    pub debug: bool,

    /// The machine to compile for, such as aarch64-unknown-linux-gnu, riscv64 or x86_64-pc-windows-gnu [default: this one]
    #[arg(long, value_name = "TRIPLE", conflicts_with_all = ["interpret", "repl", "fmt", "lsp", "explain"])]
    pub target: Option<Target>,

    /// Which processors the executable runs on
    #[arg(long, default_value = "generic")]
    pub cpu: Cpu,

    /// Show where the compilation's time goes
    #[arg(long)]
    pub timings: bool,

    /// How to print diagnostics
    #[arg(long, value_name = "FORMAT", default_value = "human", global = true)]
    pub message_format: MessageFormat,

    /// When to colour diagnostics; auto is on a terminal, unless NO_COLOR is set
    #[arg(long, value_name = "WHEN", default_value = "auto", global = true)]
    pub color: ColorChoice,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Cpu {
    /// Any of this architecture
    Generic,
    /// This machine's, with all its vector instructions
    Native,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Stage {
    /// What the lexer gives the parser
    Tokens,
    /// The stack, look-ahead and move at each step of the LL(1) parser
    Trace,
    /// The syntax tree
    Tree,
    /// The abstract syntax tree
    Ast,
    /// The same, with its inherited and synthesized attributes
    Attributes,
    /// letc's own intermediate representation
    Ir,
    /// Each function after every pass that changed it
    Passes,
    /// The interpreter's code
    Bytecode,
    /// LLVM IR
    Llvm,
    /// The control-flow graph of each function's IR
    Cfg,
    /// Assembly
    Asm,
    /// An object file
    Obj,
    /// The runtime's object file, to link with; needs no program
    Runtime,
}

impl Stage {
    /// Whether it needs only the main file, and none of its meaning.
    pub fn is_of_syntax(self) -> bool {
        matches!(self, Stage::Tokens | Stage::Trace | Stage::Tree | Stage::Ast)
    }

    /// Whether it is a table, a tree or a graph, and not code.
    pub fn has_formats(self) -> bool {
        self.is_of_syntax() || matches!(self, Stage::Attributes | Stage::Cfg)
    }
}

impl Arguments {
    pub fn stage(&self) -> Option<Stage> {
        self.emit.or(self.emit_llvm.then_some(Stage::Llvm))
    }

    pub fn target(&self) -> Target {
        self.target.unwrap_or(Target::HOST)
    }

    pub fn level(&self) -> u8 {
        let is_shown_as_emitted =
            matches!(self.stage(), Some(Stage::Ir | Stage::Bytecode | Stage::Cfg | Stage::Llvm));
        self.level.unwrap_or(if self.debug || is_shown_as_emitted { 0 } else { 2 })
    }
}
