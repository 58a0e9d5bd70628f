//! From text to an abstract syntax tree. Nothing here knows what a name or a type means.
//!
//! ```text
//! text --lexer--> tokens --parser--> syntax tree --build--> AST
//!                   ^-- recovery --'
//! ```
//!
//! Parsing never fails. Tokens that do not fit the grammar are mended by `recovery`, so the later
//! stages always get a whole tree, along with the errors and the places that are not to be trusted.

pub mod ast;
mod build;
pub mod entries;
pub mod foreign;
mod lexer;
mod literal;
mod look_alikes;
mod names;
pub mod parser;
mod recovery;
mod strays;
pub mod table;
mod token;
mod tree;

pub use lexer::{Lexed, lex};
pub use names::{Name, Names};
pub use recovery::Damage;
pub use token::{Token, TokenKind};
pub use tree::{Child, Tree};

// Long chains of operators or of `else if` make trees that are far deeper than they are nested, so
// each walk over a tree goes through this.
pub(crate) use crate::formal::stack::deeper;
use crate::source::{Diagnostic, File};

/// How deep expressions, blocks, patterns and types may nest.
pub const MAX_NESTING: usize = 1000;

/// What is wrong with a file's syntax.
#[derive(Default)]
pub struct Faults {
    pub diagnostics: Vec<Diagnostic>,
    pub damage: Vec<Damage>,
}

/// The tokens of a file, mended if need be, and their syntax tree.
pub fn parse_tree(file: &File, faults: &mut Faults) -> (Vec<Token>, Tree) {
    let lexed = lex(file, faults);
    tree_of(file, lexed, faults)
}

fn tree_of(file: &File, lexed: Lexed, faults: &mut Faults) -> (Vec<Token>, Tree) {
    if let Some(tree) = Tree::of(&lexed.tokens) {
        return (lexed.tokens, tree);
    }
    let tokens = recovery::mend(file, lexed, faults);
    let tree = Tree::of(&tokens).expect("mended tokens fit the grammar");
    (tokens, tree)
}

/// Parses a file and adds its nodes to `ast`.
pub fn parse(file: &File, ast: &mut ast::Ast, faults: &mut Faults) -> ast::Module {
    let (tokens, tree) = parse_tree(file, faults);
    build::module(file, &tokens, &tree, ast, faults)
}

/// The same for tokens that are known to fit the grammar.
pub fn parse_sound_tokens(
    file: &File,
    tokens: &[Token],
    ast: &mut ast::Ast,
    faults: &mut Faults,
) -> ast::Module {
    let tree = Tree::of(tokens).expect("the tokens fit the grammar");
    build::module(file, tokens, &tree, ast, faults)
}
