//! The Let in an `.ag` file: its tokens, and the definitions that they make.

use std::ops::Range;

use super::names::Names;
use super::outputs::is_a_scheme;
use crate::formal::Remark;
use crate::source::{Code, Diagnostic, File, Span};
use crate::syntax::{self, Faults, Token, TokenKind};

pub type Outcome<T> = Result<T, Box<Diagnostic>>;

/// `X.name = …`, or `n₀ = …`
#[derive(Clone)]
pub struct WrittenDefinition {
    pub target: Vec<Token>,
    pub expression: Vec<Token>,
}

pub fn unreadable(span: Span, message: &str, help: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(Code::UnreadableNotation, span, message).help(help))
}

pub fn bad(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::BadAttribute, span, message)
}

pub fn of_remark(file: &File, code: Code, remark: Remark) -> Diagnostic {
    Diagnostic::new(code, file.span(remark.place), remark.message).maybe_help(remark.help)
}

pub fn span_of(tokens: &[Token]) -> Span {
    tokens[0].span.to(tokens[tokens.len() - 1].span)
}

pub struct Lexer<'a> {
    pub file: &'a File,
    pub names: Names,
    pub is_scheme: bool,
    masked: File,
}

impl<'a> Lexer<'a> {
    pub fn new(file: &'a File) -> Self {
        let names = Names::of(&file.text);
        Lexer {
            file,
            masked: names.masked(file),
            is_scheme: is_a_scheme(&file.text, &names),
            names,
        }
    }

    pub fn text(&self, token: Token) -> &'a str {
        self.file.text.get(self.file.range(token.span)).unwrap_or_default()
    }

    /// Let's tokens in a part of the file, where `#` starts a comment too.
    pub fn tokens_despite_faults(&self, range: Range<usize>, faults: &mut Faults) -> Vec<Token> {
        let mut tokens = syntax::lex(&self.masked.part(range), faults).tokens;
        tokens.retain(|token| token.kind != TokenKind::End);
        tokens
    }

    pub fn tokens(&self, range: Range<usize>) -> Outcome<Vec<Token>> {
        let mut faults = Faults::default();
        let tokens = self.tokens_despite_faults(range, &mut faults);
        match faults.diagnostics.into_iter().find(|error| error.code != Code::ForeignSyntax) {
            Some(error) => Err(Box::new(error)),
            None => Ok(tokens),
        }
    }

    pub fn refuse_keyword(&self, name: Token) -> Outcome<()> {
        if !name.kind.is_keyword() {
            return Ok(());
        }
        let word = self.text(name);
        let message =
            format!("`{word}` is a keyword of Let, and cannot be the name of an attribute");
        Err(unreadable(name.span, &message, &format!("call it `{word}_`, for example")))
    }

    /// Whether some items declare no global.
    pub fn has_only_functions(&self, range: Range<usize>) -> bool {
        let mut depth = 0;
        self.tokens_despite_faults(range, &mut Faults::default()).into_iter().all(|token| {
            depth += nesting(token);
            depth > 0 || !["let", "var"].contains(&self.text(token))
        })
    }

    /// Where the `{ … }` at the start of a range ends.
    pub fn end_of_braces(&self, range: Range<usize>) -> Option<usize> {
        let mut depth = 0;
        for token in self.tokens_despite_faults(range, &mut Faults::default()) {
            depth += nesting(token);
            if depth == 0 {
                return Some(self.file.range(token.span).end);
            }
        }
        None
    }

    /// A definition starts at each target that stands in no brackets.
    pub fn definitions(&self, range: Range<usize>) -> Outcome<Vec<WrittenDefinition>> {
        let tokens = self.tokens(range)?;
        for [dot, name] in tokens.array_windows().filter(|[dot, _]| dot.kind == TokenKind::Dot) {
            if dot.span.end == name.span.start {
                self.refuse_keyword(*name)?;
            }
        }
        let mut definitions = Vec::new();
        let mut rest = &tokens[..];
        while let Some(first) = rest.first() {
            let help =
                "a production stands on one line; start a further one with `|` or a left side";
            let stray =
                || unreadable(first.span, "expected a definition such as `E.value = …`", help);
            let (target, after) = rest.split_at(self.target_length(rest).ok_or_else(stray)?);
            let (mut expression, others) = after[1..].split_at(self.expression_length(&after[1..]));
            while let [before @ .., last] = expression
                && matches!(last.kind, TokenKind::Semicolon | TokenKind::Comma)
            {
                expression = before;
            }
            if expression.is_empty() {
                return Err(unreadable(
                    after[0].span,
                    "nothing follows this `=`",
                    "write a Let expression",
                ));
            }
            definitions.push(WrittenDefinition {
                target: target.to_vec(),
                expression: expression.to_vec(),
            });
            rest = others;
        }
        Ok(definitions)
    }

    /// The number of tokens before the `=`, if they start a definition.
    fn target_length(&self, tokens: &[Token]) -> Option<usize> {
        use TokenKind::{Dot, Equal, Name};
        match Vec::from_iter(tokens.iter().take(4).map(|token| token.kind))[..] {
            [Name, Dot, Name, Equal] => Some(3),
            [Name, Equal, ..] if self.names.is_placed_attribute(self.text(tokens[0])) => Some(1),
            _ => None,
        }
    }

    /// Up to the next definition, or to a bracket that closes nothing.
    fn expression_length(&self, tokens: &[Token]) -> usize {
        let mut depth = 0;
        for (at, &token) in tokens.iter().enumerate() {
            let starts_another = depth == 0 && self.target_length(&tokens[at..]).is_some();
            depth += nesting(token);
            if starts_another || depth < 0 {
                return at;
            }
        }
        tokens.len()
    }
}

/// How a token changes the number of open brackets.
fn nesting(token: Token) -> i32 {
    i32::from(token.kind.closer().is_some()) - i32::from(token.kind.is_closer())
}
