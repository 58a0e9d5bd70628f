//! The lexer: logos for all that is regular, and a stack of braces for `"a ${b} c"`.
//!
//! An interpolated string comes out as STRING_HEAD, the tokens of an expression, any number of
//! STRING_MID and more expressions, and STRING_TAIL.

use std::ops::Range;

use logos::Logos;

use super::{Damage, Faults, MAX_NESTING, Token, TokenKind};
use crate::source::{Code, Diagnostic, File, Span};

/// After this many errors the file is unlikely to be Let at all.
const MAX_ERRORS: usize = 50;

#[derive(Default)]
pub struct Lexed {
    /// The tokens, of which the last is `End`.
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    /// Whether an error hid the rest of the file.
    pub is_cut_short: bool,
}

pub fn lex(file: &File, faults: &mut Faults) -> Lexed {
    let mut lexer = Lexer {
        file,
        logos: TokenKind::lexer(&file.text),
        lexed: Lexed { tokens: Vec::with_capacity(file.text.len() / 4), ..Lexed::default() },
        open: Vec::new(),
        depth: 0,
        errors: Vec::new(),
    };
    if file.text.starts_with("#!") {
        lexer.skip_line();
    }
    let fatal = lexer.run().err();
    let Lexer { mut lexed, mut errors, .. } = lexer;
    if let Some(fatal) = fatal {
        lexed.tokens.retain(|token| token.span.end <= fatal.span.start);
        errors.retain(|error| error.span.start < fatal.span.start);
        lexed.is_cut_short = true;
        faults.damage.push(Damage::Everywhere);
        errors.push(*fatal);
    }
    let end = lexed.tokens.last().map_or(file.span(0..0), |last| last.span.after());
    lexed.tokens.push(Token { kind: TokenKind::End, span: end });
    // One slip, such as `'a b'` or a pasted pair of quotes, can upset several characters of a line.
    errors.dedup_by_key(|error| (error.code, file.line_of(file.range(error.span).start)));
    faults.damage.extend(errors.iter().map(|error| Damage::Line(error.span)));
    faults.diagnostics.extend(errors);
    lexed
}

enum Open {
    Brace,
    /// The `${` of an interpolation.
    Interpolation(Span),
}

/// An error after which the rest of the file cannot be split into tokens.
type Fatal = Box<Diagnostic>;

struct Lexer<'a> {
    file: &'a File,
    logos: logos::Lexer<'a, TokenKind>,
    lexed: Lexed,
    open: Vec<Open>,
    depth: usize,
    errors: Vec<Diagnostic>,
}

impl Lexer<'_> {
    fn run(&mut self) -> Result<(), Fatal> {
        while let Some(found) = self.logos.next() {
            let kind = match found {
                Ok(TokenKind::LineComment) => {
                    self.skip_line();
                    self.lexed.comments.push(self.span());
                    continue;
                }
                Ok(TokenKind::BlockComment) => {
                    self.block_comment()?;
                    continue;
                }
                Ok(TokenKind::String) => self.string(TokenKind::String, TokenKind::StringHead)?,
                Ok(TokenKind::Char) => self.character(),
                Ok(TokenKind::Float) if self.split_tuple_fields() => continue,
                Ok(TokenKind::OpenBrace) => {
                    self.open.push(Open::Brace);
                    TokenKind::OpenBrace
                }
                Ok(TokenKind::CloseBrace) => match self.open.pop() {
                    Some(Open::Interpolation(_)) => {
                        self.string(TokenKind::StringTail, TokenKind::StringMid)?
                    }
                    _ => TokenKind::CloseBrace,
                },
                Ok(kind) => kind,
                Err(()) => match self.stray_character()? {
                    Some(kind) => kind,
                    None => continue,
                },
            };
            self.track_depth(kind)?;
            self.lexed.tokens.push(Token { kind, span: self.span() });
        }
        match self.open.iter().any(|open| matches!(open, Open::Interpolation(_))) {
            true => Err(self.unclosed_string()),
            false => Ok(()),
        }
    }

    fn span(&self) -> Span {
        self.file.span(self.logos.span())
    }

    fn skip_line(&mut self) {
        let rest = self.logos.remainder();
        self.logos.bump(rest.find('\n').unwrap_or(rest.len()));
    }

    fn track_depth(&mut self, kind: TokenKind) -> Result<(), Fatal> {
        if kind.is_closer() {
            self.depth = self.depth.saturating_sub(1);
        } else if kind.closer().is_some() {
            self.depth += 1;
            if self.depth > MAX_NESTING {
                return Err(Box::new(super::build::nested_too_deeply(self.span())));
            }
        }
        Ok(())
    }

    fn block_comment(&mut self) -> Result<(), Fatal> {
        let rest = self.logos.remainder().as_bytes();
        let (mut depth, mut at) = (1, 0);
        while depth > 0 {
            match rest.get(at..at + 2) {
                Some(b"/*") => (depth, at) = (depth + 1, at + 2),
                Some(b"*/") => (depth, at) = (depth - 1, at + 2),
                Some(_) => at += 1,
                None => {
                    let error = Diagnostic::new(
                        Code::UnclosedComment,
                        self.span(),
                        "this comment is never closed",
                    );
                    return Err(Box::new(
                        error.help("end it with `*/`; comments nest, so each `/*` needs its own"),
                    ));
                }
            }
        }
        self.logos.bump(at);
        self.lexed.comments.push(self.span());
        Ok(())
    }

    /// Reads on to a closing quote, which gives `closed`, or to a `${`, which gives `opened`.
    fn string(&mut self, closed: TokenKind, opened: TokenKind) -> Result<TokenKind, Fatal> {
        let rest = self.logos.remainder().as_bytes();
        let mut at = 0;
        loop {
            match rest.get(at..).unwrap_or_default() {
                [] => return Err(self.unclosed_string()),
                [b'"', ..] => {
                    self.logos.bump(at + 1);
                    return Ok(closed);
                }
                [b'$', b'{', ..] => {
                    self.logos.bump(at + 2);
                    let end = self.span().end;
                    self.open.push(Open::Interpolation(Span { start: end - 2, end }));
                    return Ok(opened);
                }
                [b'\\', ..] => at += 2,
                _ => at += 1,
            }
        }
    }

    /// A missing quote turns code into strings and strings into code up to the end of the file. The
    /// one to blame is the first string that runs over a line end into something unlikely.
    fn unclosed_string(&self) -> Fatal {
        let text = |range: Range<usize>| &self.file.text[range];
        let is_suspect = |token: &&Token| {
            let range = self.file.range(token.span);
            let after = text(range.end..self.file.text.len()).trim_start_matches(' ');
            let ends_well = after.starts_with([';', ')', ']', '}', '.', ',', '+', '\n']);
            let first_line = text(range.clone()).split_once('\n').map(|(first, _)| first);
            first_line.is_some_and(|first| !ends_well || first.ends_with([';', ')', '{']))
        };
        let last = self.lexed.tokens.last().map_or(self.file.span(0..0), |token| token.span);
        let suspect = self.lexed.tokens.iter().find(is_suspect).map(|token| token.span);
        let blamed =
            suspect.unwrap_or(if self.logos.span().is_empty() { last } else { self.span() });

        let (mut strings, mut interpolation) = (Vec::new(), None);
        for token in self.lexed.tokens.iter().take_while(|token| token.span.start < blamed.start) {
            match token.kind {
                TokenKind::StringHead => strings.push(token.span),
                TokenKind::StringTail => _ = strings.pop(),
                _ => {}
            }
        }
        let is_continued = self.file.text[self.file.range(blamed).start..].starts_with('}');
        if !is_continued || self.logos.span().is_empty() {
            interpolation = self.open.iter().find_map(|open| match open {
                Open::Interpolation(span) if span.start <= blamed.end => Some(*span),
                _ => None,
            });
        }
        let start = strings.last().filter(|_| is_continued).map_or(blamed.start, |head| head.start);
        Box::new(match interpolation {
            Some(span) => Diagnostic::new(Code::UnclosedString, span, "this `${` is never closed")
                .help("end the inserted expression with `}`, or write `\\${` for the text itself"),
            None => Diagnostic::new(
                Code::UnclosedString,
                Span { start, end: start + 1 },
                "this string is never closed",
            )
            .label("it starts here")
            .help("end it with `\"`"),
        })
    }

    /// Reads to the closing quote on this line; `literal` checks what stands between.
    fn character(&mut self) -> TokenKind {
        let rest = self.logos.remainder().as_bytes();
        let mut at = 0;
        while let Some(&byte) = rest.get(at).filter(|&&byte| byte != b'\n') {
            if byte == b'\'' {
                self.logos.bump(at + 1);
                return TokenKind::Char;
            }
            at += if byte == b'\\' { 2 } else { 1 };
        }
        let error =
            Diagnostic::new(Code::BadCharacter, self.span(), "this character is never closed");
        self.errors.push(error.help("write a character as `'a'`"));
        let word = self.logos.remainder().find(|c: char| !c.is_alphanumeric());
        self.logos.bump(word.unwrap_or(rest.len()));
        TokenKind::Char
    }

    /// In `t.0.1`, the `0.1` is two fields and no float.
    fn split_tuple_fields(&mut self) -> bool {
        let follows_dot = self.lexed.tokens.last().is_some_and(|last| last.kind == TokenKind::Dot);
        let Some(dot) = self.logos.slice().find('.').filter(|_| follows_dot) else { return false };
        let Span { start, end } = self.span();
        let dot = start + dot as u32;
        let parts = [
            (TokenKind::Int, start, dot),
            (TokenKind::Dot, dot, dot + 1),
            (TokenKind::Int, dot + 1, end),
        ];
        self.lexed
            .tokens
            .extend(parts.map(|(kind, start, end)| Token { kind, span: Span { start, end } }));
        true
    }

    /// Reports a character that starts no token, and gives the token that it was meant for, if any.
    fn stray_character(&mut self) -> Result<Option<TokenKind>, Fatal> {
        let c = self.logos.slice().chars().next().expect("an error covers a character");
        let code_point = format!("U+{:04X}", u32::from(c));
        let (error, kind) = if let Some((name, meant)) = look_alike(c) {
            let error = Diagnostic::new(
                Code::LookAlike,
                self.span(),
                format!("`{c}` is {name}, not `{meant}`"),
            )
            .label(code_point)
            .help(format!(
                "type `{meant}` in its place; slides and word processors make this swap"
            ));
            (error, self.meant_token(meant))
        } else if c == '#' {
            let error = Diagnostic::new(
                Code::ForeignSyntax,
                self.span(),
                "`#` does not start a comment in Let",
            );
            self.skip_line();
            if self.errors.iter().any(|error| error.code == Code::ForeignSyntax) {
                return Ok(None);
            }
            (error.help("start a comment with `//`"), None)
        } else {
            let shown = if c.is_ascii_graphic() { format!("`{c}`") } else { code_point };
            let message = format!("the character {shown} has no meaning here");
            (Diagnostic::new(Code::UnknownCharacter, self.span(), message), None)
        };
        if self.errors.len() == MAX_ERRORS {
            return Err(Box::new(error));
        }
        self.errors.push(error);
        Ok(kind)
    }

    fn meant_token(&mut self, meant: &str) -> Option<TokenKind> {
        let rest = self.logos.remainder();
        let mut through = |closers: &[char], kind| {
            let (at, c) = rest
                .char_indices()
                .take_while(|&(_, c)| c != '\n')
                .find(|(_, c)| closers.contains(c))?;
            self.logos.bump(at + c.len_utf8());
            Some(kind)
        };
        match meant {
            "\"" => through(&['”', '“', '»', '"'], TokenKind::String),
            "'" => through(&['’', '‘', '\''], TokenKind::Char),
            "-" if rest.starts_with('>') => through(&['>'], TokenKind::Arrow),
            "-" if rest.starts_with('=') => through(&['='], TokenKind::MinusEqual),
            _ => TokenKind::lexer(meant).next()?.ok(),
        }
    }
}

/// The name of a typographic character, and what it stands in for.
fn look_alike(c: char) -> Option<(&'static str, &'static str)> {
    Some(match c {
        '“' | '”' | '„' => ("a curly double quote", "\""),
        '«' | '»' => ("an angle quote", "\""),
        '‘' | '’' | '‚' => ("a curly single quote", "'"),
        '–' => ("an en dash", "-"),
        '—' => ("an em dash", "-"),
        '−' => ("a typographic minus sign", "-"),
        '‐' | '‑' | '‒' => ("a typographic hyphen", "-"),
        '×' | '∗' => ("a multiplication sign", "*"),
        '÷' => ("a division sign", "/"),
        '≤' => ("a mathematical sign", "<="),
        '≥' => ("a mathematical sign", ">="),
        '≠' => ("a mathematical sign", "!="),
        '→' => ("an arrow sign", "->"),
        '⇒' => ("a double arrow sign", "=>"),
        '…' => ("an ellipsis", ".."),
        '\u{37e}' => ("a Greek question mark", ";"),
        '；' => ("a full-width semicolon", ";"),
        '，' => ("a full-width comma", ","),
        '：' => ("a full-width colon", ":"),
        '（' => ("a full-width bracket", "("),
        '）' => ("a full-width bracket", ")"),
        _ => return None,
    })
}
