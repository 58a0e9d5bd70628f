//! The formatter: a file's syntax tree, laid out in the one style.
//!
//! ```text
//! syntax tree --writer--> document --printer--> text
//! ```
//!
//! It changes only white space and trailing commas. Of the author's layout it keeps single blank lines, and
//! whether a block or an array starts a new line after its opening bracket. Strings stay as they are, with
//! the code inside them.

mod blocks;
mod comments;
mod document;
mod expressions;
mod lists;
mod printer;
mod writer;

use crate::source::{Diagnostic, File};
use crate::syntax::ast::Ast;
use crate::syntax::{self, Faults, TokenKind, Tree};

pub const WIDTH: usize = 100;
const INDENT: usize = 4;

pub enum Refusal {
    Errors(Vec<Diagnostic>),
    /// The result would not be the same program, which is a fault in letc.
    Changed,
}

pub fn format(file: &File) -> Result<String, Refusal> {
    let mut faults = Faults::default();
    syntax::parse(file, &mut Ast::default(), &mut faults);
    if !faults.diagnostics.is_empty() {
        faults.diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        return Err(Refusal::Errors(faults.diagnostics));
    }
    let lexed = syntax::lex(file, &mut faults);
    let tree = Tree::of(&lexed.tokens).expect("the file has no syntax error");
    let text = printer::print(&writer::document(file, &lexed, &tree));

    let result = File::alone(text);
    if substance(&result) == substance(file) { Ok(result.text) } else { Err(Refusal::Changed) }
}

/// The text of each token but trailing commas, and then of each comment.
fn substance(file: &File) -> Vec<&str> {
    let lexed = syntax::lex(file, &mut Faults::default());
    let mut texts = Vec::new();
    for pair in lexed.tokens.windows(2) {
        let ends_list = pair[1].kind.is_closer() || pair[1].kind == TokenKind::Bar;
        if pair[0].kind != TokenKind::Comma || !ends_list {
            texts.push(file.text_of(pair[0].span));
        }
    }
    texts.extend(lexed.comments.iter().map(|&comment| file.text_of(comment).trim_end()));
    texts
}
