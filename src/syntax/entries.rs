//! What is typed at a prompt: declarations, statements and expressions in any order.
//!
//! The grammar has only declarations at the top level. So the input is cut into *entries*, and one that is
//! a statement or an expression is parsed as the global `let _ = { … };`, with made-up tokens around it.

use std::ops::Range;

use super::TokenKind::{self, *};
use super::parser::{Deaf, Parser};
use super::{Faults, Lexed, Token, Tree, ast, build, lex};
use crate::source::{Code, Diagnostic, File};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Any items of a file.
    Declarations,
    /// A `let` or a `var`, which may lack its `;`.
    Binding,
    Statement,
    /// Its value is shown.
    Expression,
}

#[derive(Clone)]
pub struct Entry {
    pub form: Form,
    pub bytes: Range<usize>,
}

/// Declarations in a row are one entry, so that they may refer to each other.
pub fn split(file: &File) -> Vec<Entry> {
    let mut faults = Faults::default();
    let tokens = lex(file, &mut faults).tokens;
    if !faults.diagnostics.is_empty() {
        // Parsing it reports those errors.
        return vec![Entry { form: form_of(&tokens, true), bytes: 0..file.text.len() }];
    }
    let mut entries: Vec<Entry> = Vec::new();
    let mut rest = &tokens[..tokens.len() - 1];
    while !rest.is_empty() {
        let (own, later) = rest.split_at(length_of_first(rest));
        let form = form_of(own, later.is_empty());
        let bytes = file.range(own[0].span.to(own[own.len() - 1].span));
        match entries.last_mut() {
            Some(last) if form == Form::Declarations && last.form == form => {
                last.bytes.end = bytes.end
            }
            _ => entries.push(Entry { form, bytes }),
        }
        rest = later;
    }
    entries
}

fn form_of(tokens: &[Token], is_last: bool) -> Form {
    match tokens[0].kind {
        Import | Fn | Struct | Enum | Impl => Form::Declarations,
        Let | Var => Form::Binding,
        _ if is_last && tokens[tokens.len() - 1].kind != Semicolon => Form::Expression,
        _ => Form::Statement,
    }
}

/// How many tokens the first entry has: up to a `;`, or to the `}` of what needs none.
fn length_of_first(tokens: &[Token]) -> usize {
    let ends_in_brace =
        matches!(tokens[0].kind, Fn | Struct | Enum | Impl | While | For | If | Match | OpenBrace);
    let mut depth = 0usize;
    for (index, token) in tokens.iter().enumerate() {
        if token.kind.closer().is_some() {
            depth += 1;
        } else if token.kind.is_closer() {
            depth = depth.saturating_sub(1);
        }
        let goes_on =
            tokens.get(index + 1).is_some_and(|next| matches!(next.kind, Else | Semicolon));
        let may_end = token.kind == Semicolon || (token.kind == CloseBrace && ends_in_brace);
        if depth == 0 && may_end && !goes_on {
            return index + 1;
        }
    }
    tokens.len()
}

/// The tokens that stand before an entry's own, and after them.
fn wrapping(form: Form, own: &[Token]) -> [&'static [TokenKind]; 2] {
    let has_semicolon =
        own.iter().rfind(|token| token.kind != End).is_some_and(|last| last.kind == Semicolon);
    let is_import = own
        .iter()
        .rfind(|token| matches!(token.kind, Import | CloseBrace))
        .is_some_and(|last| last.kind == Import);
    match form {
        Form::Statement | Form::Expression => {
            [&[Let, Underscore, Equal, OpenBrace], &[CloseBrace, Semicolon]]
        }
        _ if (form == Form::Binding || is_import) && !has_semicolon => [&[], &[Semicolon]],
        Form::Binding | Form::Declarations => [&[], &[]],
    }
}

fn wrapped(file: &File, form: Form, faults: &mut Faults) -> Lexed {
    let mut lexed = lex(file, faults);
    let [before, after] = wrapping(form, &lexed.tokens);
    let last = lexed.tokens.len() - 1;
    let start = lexed.tokens[0].span.before();
    let end = lexed.tokens[last].span;
    lexed.tokens.splice(last..last, after.iter().map(|&kind| Token { kind, span: end }));
    lexed.tokens.splice(0..0, before.iter().map(|&kind| Token { kind, span: start }));
    lexed
}

/// Parses an entry of a file, and adds its nodes to `ast`.
pub fn parse(file: &File, entry: &Entry, ast: &mut ast::Ast, faults: &mut Faults) -> ast::Module {
    let part = file.part(entry.bytes.clone());
    let lexed = wrapped(&part, entry.form, faults);
    let (tokens, tree) = super::tree_of(&part, lexed, faults);
    build::module(&part, &tokens, &tree, ast, faults)
}

/// Those of all the entries of an input.
pub fn syntax_errors(file: &File) -> Vec<Diagnostic> {
    let mut faults = Faults::default();
    for entry in split(file) {
        parse(file, &entry, &mut ast::Ast::default(), &mut faults);
    }
    faults.diagnostics
}

/// Whether an input has no error but that it ends too soon, so that it goes on in the next line.
pub fn is_unfinished(file: &File) -> bool {
    let mut faults = Faults::default();
    lex(file, &mut faults);
    if let Some(error) = faults.diagnostics.first() {
        return matches!(error.code, Code::UnclosedString | Code::UnclosedComment);
    }
    let Some(last) = split(file).pop() else { return false };
    let tokens = wrapped(&file.part(last.bytes), last.form, &mut faults).tokens;
    if Tree::of(&tokens).is_some() {
        return false;
    }
    // While a bracket is open the rest of a function is still to come, whatever is wrong so far.
    let written = || tokens.iter().filter(|token| !token.is_made_up());
    let has_open_brace = written().filter(|token| token.kind == OpenBrace).count()
        > written().filter(|token| token.kind == CloseBrace).count();
    let typed = tokens.iter().rposition(|token| !token.is_made_up()).map_or(0, |last| last + 1);
    let mut parser = Parser::at_start();
    has_open_brace || tokens[..typed].iter().all(|token| parser.take(token.kind, &mut Deaf))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_input_is_cut_where_a_statement_would_end() {
        let text = "fn f() {} struct S {} let a = 1; if a { } else { } f(); a";
        let entries = split(&File::alone(text.into()));
        let texts = Vec::from_iter(entries.iter().map(|entry| &text[entry.bytes.clone()]));
        assert_eq!(
            texts,
            ["fn f() {} struct S {}", "let a = 1;", "if a { } else { }", "f();", "a"]
        );
    }

    #[test]
    fn only_an_early_end_asks_for_more() {
        let asks = |text: &str| is_unfinished(&File::alone(text.into()));
        assert!(
            ["1 +", "let x =", "fn f()", "f(1,", "\"text", "fn f() { 1 1"].map(asks) == [true; 6]
        );
        assert!(["1", "let x = 1", "import a", "1 1", "f(1))", ""].map(asks) == [false; 6]);
    }
}
