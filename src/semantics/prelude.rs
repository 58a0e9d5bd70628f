//! The prelude: its text, and a way to spend less time on it.
//!
//! Parsing and checking all of it would take longer than doing that for most programs. So it is read after
//! the program's own files, and a public function that they cannot call loses its body on the way from the
//! lexer to the parser. That is sound because only private functions are called without being named, by
//! lowering, and those are kept, unless they belong to a struct that nothing names. The signatures stay, so
//! errors still suggest, and editors still complete, what the program does not use yet.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::source::{File, FileId, Sources};
use crate::syntax::ast::{Ast, Module};
use crate::syntax::{self, Faults, Names, Token, TokenKind};

const TEXT: &str = concat!(
    include_str!("prelude/core.let"),
    "\n",
    include_str!("prelude/numbers.let"),
    "\n",
    include_str!("prelude/text.let"),
    "\n",
    include_str!("prelude/array.let"),
    "\n",
    include_str!("prelude/map.let"),
    "\n",
    include_str!("prelude/queues.let"),
);

pub fn add_to(sources: &mut Sources) -> FileId {
    sources.add("<prelude>".into(), TEXT.into())
}

/// Adds the prelude to an AST that has all the rest of a program.
pub fn parse(file: &File, ast: &mut Ast, faults: &mut Faults) -> Module {
    let tokens = syntax::lex(file, faults).tokens;
    let mut kept = Vec::with_capacity(tokens.len());
    let mut done = 0;
    for Function { body, .. } in unused(functions(&tokens, file), &tokens, file, &ast.names) {
        kept.extend(&tokens[done..body.start]);
        // A name with no text is what error recovery makes up, and fits any type.
        kept.push(Token { kind: TokenKind::Name, span: tokens[body.start - 1].span.after() });
        done = body.end;
    }
    kept.extend(&tokens[done..]);
    syntax::parse_sound_tokens(file, &kept, ast, faults)
}

struct Function<'a> {
    name: &'a str,
    /// The struct or enum that it is a method of.
    owner: Option<&'a str>,
    /// The tokens between its braces.
    body: Range<usize>,
}

fn functions<'a>(tokens: &[Token], file: &'a File) -> Vec<Function<'a>> {
    let mut functions = Vec::new();
    let mut owner = None;
    let mut at = 0;
    while let [token, next, ..] = tokens[at..] {
        let name = || file.text_of(next.span);
        match (token.kind, next.kind) {
            (TokenKind::Impl, _) if name().starts_with(char::is_uppercase) => owner = Some(name()),
            (TokenKind::CloseBrace, _) => owner = None,
            (TokenKind::Fn, TokenKind::Name) => {
                let body = next_block(tokens, at);
                at = body.end;
                functions.push(Function { name: name(), owner, body });
            }
            _ => {}
        }
        at += 1;
    }
    functions
}

/// The inside of the first pair of braces from a token on.
fn next_block(tokens: &[Token], from: usize) -> Range<usize> {
    let mut open = Vec::new();
    for (index, token) in tokens.iter().enumerate().skip(from) {
        match (token.kind, &open[..]) {
            (TokenKind::OpenBrace, _) => open.push(index),
            (TokenKind::CloseBrace, &[outermost]) => return outermost + 1..index,
            (TokenKind::CloseBrace, _) => open.truncate(open.len() - 1),
            _ => {}
        }
    }
    unreachable!("each function of the prelude has a body")
}

/// The functions that are left when those that are named, and all that they name, are taken away.
fn unused<'a>(
    mut functions: Vec<Function<'a>>,
    tokens: &[Token],
    file: &'a File,
    in_program: &Names,
) -> Vec<Function<'a>> {
    let mut in_prelude = FxHashSet::default();
    loop {
        let is_named = |name: &str| in_program.find(name).is_some() || in_prelude.contains(name);
        let is_used = |function: &mut Function| {
            if function.name.starts_with('_') {
                function.owner.is_none_or(is_named)
            } else {
                is_named(function.name)
            }
        };
        let used = Vec::from_iter(functions.extract_if(.., is_used));
        if used.is_empty() {
            return functions;
        }
        for token in used.into_iter().flat_map(|function| &tokens[function.body]) {
            if token.kind == TokenKind::Name {
                in_prelude.insert(file.text_of(token.span));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_function_is_kept_if_the_program_or_a_kept_function_names_it() {
        let mut sources = Sources::default();
        let text = "fn a() { { b() } } fn b() {} fn c() { e() } fn _d() { f() } fn e() {} fn f() {S} \
            impl S { fn _g() {} } impl T { fn _h() {} } fn _i() {}";
        let id = sources.add("<prelude>".into(), text.into());
        let file = sources.file(id);
        let tokens = syntax::lex(file, &mut Faults::default()).tokens;
        let mut in_program = Names::default();
        in_program.intern("a");
        let dropped = unused(functions(&tokens, file), &tokens, file, &in_program);
        assert_eq!(Vec::from_iter(dropped.iter().map(|function| function.name)), ["c", "e", "_h"]);
    }
}
