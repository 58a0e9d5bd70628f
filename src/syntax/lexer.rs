//! The lexer: logos for all that is regular, and a stack of braces for `"a ${b} c"`.
//!
//! An interpolated string comes out as STRING_HEAD, the tokens of an expression, any number of
//! STRING_MID and more expressions, and STRING_TAIL.

use logos::Logos;

use super::look_alikes::look_alike;
use super::{Damage, Faults, MAX_NESTING, Token, TokenKind, strays};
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
    errors.dedup_by(|later, earlier| {
        let is_same =
            later.code == earlier.code && file.line_at(later.span) == file.line_at(earlier.span);
        if is_same {
            earlier.mend_also(std::mem::take(&mut later.mend));
        }
        is_same
    });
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
            self.push(kind, self.span());
        }
        if self.open.iter().any(|open| matches!(open, Open::Interpolation(_))) {
            return Err(self.unclosed_string());
        }
        Ok(())
    }

    fn push(&mut self, kind: TokenKind, span: Span) {
        self.lexed.tokens.push(Token { kind, span });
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
        let mut depth = 1;
        let mut at = 0;
        while depth > 0 {
            match rest.get(at..at + 2) {
                Some(b"/*") => {
                    depth += 1;
                    at += 2;
                }
                Some(b"*/") => {
                    depth -= 1;
                    at += 2;
                }
                Some(_) => at += 1,
                None => return Err(unclosed_comment(self.span())),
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

    /// The error for a file that ends inside a string.
    fn unclosed_string(&self) -> Fatal {
        // A missing quote turns code into strings and strings into code up to the end of the file.
        // The one to blame is the first string that runs over a line end into something unlikely.
        let tokens = &self.lexed.tokens;
        let is_between_tokens = self.logos.span().is_empty();
        let blamed = match tokens.iter().find(|token| self.looks_like_code(token.span)) {
            Some(suspect) => suspect.span,
            None if is_between_tokens => tokens.last().map_or(self.file.span(0..0), |t| t.span),
            None => self.span(),
        };

        let is_continued = self.file.text[self.file.range(blamed).start..].starts_with('}');
        if (!is_continued || is_between_tokens)
            && let Some(opener) = self.interpolation_open_at(blamed)
        {
            let error = Diagnostic::new(Code::UnclosedString, opener, "this `${` is never closed");
            let help = "end the inserted expression with `}`, or write `\\${` for the text itself";
            return Box::new(error.help(help));
        }
        let head = if is_continued { self.head_of(blamed) } else { None };
        let start = head.unwrap_or(blamed).start;
        let quote = Span { start, end: start + 1 };
        let error = Diagnostic::new(Code::UnclosedString, quote, "this string is never closed");
        Box::new(error.label("it starts here").help("end it with `\"`"))
    }

    /// Whether a token runs over a line end, and either its first line or what follows it is odd
    /// for a string.
    fn looks_like_code(&self, token: Span) -> bool {
        let range = self.file.range(token);
        let Some((first_line, _)) = self.file.text[range.clone()].split_once('\n') else {
            return false;
        };
        let after = self.file.text[range.end..].trim_start_matches(' ');
        let ends_well = after.starts_with([';', ')', ']', '}', '.', ',', '+', '\n']);
        !ends_well || first_line.ends_with([';', ')', '{'])
    }

    /// The outermost `${` that is still open, if it starts before the end of a token.
    fn interpolation_open_at(&self, token: Span) -> Option<Span> {
        self.open.iter().find_map(|open| match *open {
            Open::Interpolation(opener) if opener.start <= token.end => Some(opener),
            _ => None,
        })
    }

    /// The first piece of the interpolated string that a later piece belongs to.
    fn head_of(&self, piece: Span) -> Option<Span> {
        let mut heads = Vec::new();
        for token in self.lexed.tokens.iter().take_while(|token| token.span.start < piece.start) {
            if token.kind == TokenKind::StringHead {
                heads.push(token.span);
            } else if token.kind == TokenKind::StringTail {
                heads.pop();
            }
        }
        heads.pop()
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
        self.push(TokenKind::Int, Span { start, end: dot });
        self.push(TokenKind::Dot, Span { start: dot, end: dot + 1 });
        self.push(TokenKind::Int, Span { start: dot + 1, end });
        true
    }

    /// Reports a character that starts no token, and gives the token that it was meant for, if any.
    fn stray_character(&mut self) -> Result<Option<TokenKind>, Fatal> {
        let c = self.logos.slice().chars().next().expect("an error covers a character");
        let span = self.span();
        if let Some(look_alike) = look_alike(c) {
            let kind = self.meant_token(look_alike.meant);
            self.report(strays::look_alike(c, &look_alike, span, self.span(), self.file))?;
            return Ok(kind);
        }
        if c == '#' {
            self.skip_line();
            let error = strays::hash(self.span(), self.file);
            match self.errors.iter_mut().find(|earlier| earlier.message == error.message) {
                Some(earlier) => earlier.mend_also(error.mend),
                None => self.report(error)?,
            }
            return Ok(None);
        }
        if c == '`' && self.read_through(&['`'], TokenKind::String).is_some() {
            self.report(strays::backticks(self.span(), self.file))?;
            return Ok(Some(TokenKind::String));
        }
        self.report(strays::unknown(c, span))?;
        Ok(None)
    }

    fn report(&mut self, error: Diagnostic) -> Result<(), Fatal> {
        if self.errors.len() == MAX_ERRORS {
            return Err(Box::new(error));
        }
        self.errors.push(error);
        Ok(())
    }

    fn meant_token(&mut self, meant: &str) -> Option<TokenKind> {
        let rest = self.logos.remainder();
        match meant {
            "\"" => self.read_through(&['”', '“', '»', '"'], TokenKind::String),
            "'" => self.read_through(&['’', '‘', '\''], TokenKind::Char),
            "-" if rest.starts_with('>') => self.read_through(&['>'], TokenKind::Arrow),
            "-" if rest.starts_with('=') => self.read_through(&['='], TokenKind::MinusEqual),
            _ => TokenKind::lexer(meant).next()?.ok(),
        }
    }

    /// Makes a token that ends at the first of `closers` on this line.
    fn read_through(&mut self, closers: &[char], kind: TokenKind) -> Option<TokenKind> {
        let mut length = 0;
        for c in self.logos.remainder().chars().take_while(|&c| c != '\n') {
            length += c.len_utf8();
            if closers.contains(&c) {
                self.logos.bump(length);
                return Some(kind);
            }
        }
        None
    }
}

fn unclosed_comment(opener: Span) -> Fatal {
    let error = Diagnostic::new(Code::UnclosedComment, opener, "this comment is never closed");
    Box::new(error.help("end it with `*/`; comments nest, so each `/*` needs its own"))
}
