//! The parser rules of ANTLR 4. A lexer rule is a terminal. Actions, predicates, labels and options are
//! skipped.
//!
//! ```text
//! pairs : first=pair (',' pair)* EOF   # Many
//!       ;
//! ID    : [a-z]+ ;
//! ```

use indexmap::IndexSet;

use super::antlr_sets::{ANY, NOT, drop_eof, with_sets_written_out};
use super::literals::{self, Literals};
use super::tokens::{Cursor, Kind, Scanned, Token};
use crate::formal::import::code;
use crate::formal::remark::Remark;

const DIALECT: &str = "an ANTLR parser rule";

struct Scanner<'a> {
    cursor: Cursor<'a>,
    literals: Literals,
    /// The tokens that the lexer passes on.
    vocabulary: IndexSet<String>,
}

pub fn scan(text: &str) -> Result<Scanned, Remark> {
    let mut scanner = Scanner {
        cursor: Cursor::new(text),
        literals: Literals::default(),
        vocabulary: IndexSet::new(),
    };
    while scanner.next_token().is_some() {
        scanner.declaration()?;
    }
    let Scanner { cursor, literals, vocabulary } = scanner;
    let mut scanned = cursor.out;
    drop_eof(&mut scanned);
    literals::unify(&mut scanned, &literals);
    scanned.tokens = with_sets_written_out(&scanned, vocabulary)?;
    Ok(scanned)
}

impl<'a> Scanner<'a> {
    /// Skips comments too.
    fn next_token(&mut self) -> Option<char> {
        loop {
            let first = self.cursor.next_token()?;
            match code::comment_length(self.cursor.rest()) {
                Some(length) => self.cursor.advance(length),
                None => return Some(first),
            };
        }
    }

    fn word(&mut self) -> &'a str {
        self.next_token();
        self.cursor.take_while(|c| c.is_alphanumeric() || c == '_')
    }

    fn action(&mut self) -> Result<&'a str, Remark> {
        let length =
            code::braces_length(self.cursor.rest()).ok_or_else(|| self.cursor.unclosed("}"))?;
        Ok(self.cursor.advance(length))
    }

    /// Skips `[int[] all]`.
    fn arguments(&mut self) -> Result<(), Remark> {
        let mut open = self.cursor.take_through("]")?.matches('[').count() - 1;
        while open > 0 {
            open += self.cursor.take_through("]")?.matches('[').count();
            open -= 1;
        }
        Ok(())
    }

    /// Skips up to a sign, over any code and arguments.
    fn skip_to(&mut self, sign: char) -> Result<(), Remark> {
        let start = self.cursor.place();
        loop {
            match self.next_token() {
                None => return Err(Remark::new(start, format!("no `{sign}` follows this"))),
                Some(c) if c == sign => return Ok(()),
                Some('{') => {
                    self.action()?;
                }
                Some('[') => self.arguments()?,
                Some(c) => {
                    self.cursor.advance(c.len_utf8());
                }
            }
        }
    }

    fn declaration(&mut self) -> Result<(), Remark> {
        let word = if self.cursor.take("@") { "@" } else { self.word() };
        match word {
            "" => return Err(self.cursor.stray("ANTLR outside a rule")),
            "public" | "private" | "protected" => {}
            "lexer" | "parser" | "grammar" | "import" | "mode" => {
                self.skip_to(';')?;
                self.cursor.advance(1);
            }
            "@" | "options" | "tokens" | "channels" | "catch" | "finally" => {
                self.skip_to('{')?;
                let names = self.action()?.split([',', '{', '}']).map(str::trim);
                let tokens =
                    names.filter(|name| word == "tokens" && name.starts_with(char::is_uppercase));
                self.vocabulary.extend(tokens.map(str::to_owned));
            }
            "fragment" => {
                self.word();
                self.lexer_rule(None)?;
            }
            _ if word.starts_with(char::is_uppercase) => self.lexer_rule(Some(word))?,
            _ => self.parser_rule(word)?,
        }
        Ok(())
    }

    /// A fragment has no token.
    fn lexer_rule(&mut self, token: Option<&str>) -> Result<(), Remark> {
        self.skip_to(':')?;
        self.cursor.advance(1);
        let mut strings = Vec::new();
        let mut is_just_strings = true;
        let mut commands = "";
        loop {
            match self.next_token().ok_or_else(|| self.cursor.unclosed(";"))? {
                _ if self.cursor.take(";") => break,
                _ if self.cursor.take("->") => {
                    commands = self.cursor.take_while(|c| c != ';' && c != '|')
                }
                '\'' => strings.push(code::unescaped(self.cursor.take_escaped('\'')?)),
                '{' => {
                    self.action()?;
                }
                '[' => {
                    self.cursor.take_escaped(']')?;
                    is_just_strings = false;
                }
                other => {
                    self.cursor.advance(other.len_utf8());
                    is_just_strings = false;
                }
            }
        }
        let is_hidden =
            ["skip", "channel", "more", "type"].iter().any(|command| commands.contains(command));
        if let Some(name) = token.filter(|_| !is_hidden) {
            self.vocabulary.insert(name.to_owned());
            if is_just_strings && strings.len() == 1 {
                self.literals.entry(strings.remove(0)).or_insert(name.to_owned());
            }
        }
        Ok(())
    }

    fn parser_rule(&mut self, name: &str) -> Result<(), Remark> {
        self.cursor.push(Kind::Name(name.to_owned()));
        let head = self.cursor.place();
        self.skip_to(':')?;
        self.cursor.advance(1);
        self.cursor.push(Kind::Defines);
        loop {
            let unended = || Remark::new(head.clone(), "this rule does not end in `;`");
            match self.next_token().ok_or_else(unended)? {
                ';' => break,
                ':' if !self.is_after_opening() => return Err(unended()),
                first => self.element(first)?,
            }
        }
        self.cursor.advance(1);
        self.cursor.push(Kind::End);
        Ok(())
    }

    /// A group may start with options and a colon.
    fn is_after_opening(&self) -> bool {
        self.cursor.out.tokens.last().is_some_and(|last| last.kind == Kind::Open('('))
    }

    fn element(&mut self, first: char) -> Result<(), Remark> {
        match first {
            '\'' => {
                let text = code::unescaped(self.cursor.take_escaped('\'')?);
                self.cursor.push(Kind::Text(text));
            }
            '{' => {
                self.action()?;
                self.cursor.take("?");
            }
            '[' => self.arguments()?,
            '<' => {
                self.cursor.take_through(">")?;
            }
            _ if self.cursor.take(":") => {}
            _ if self.cursor.take("#") => {
                self.word();
            }
            _ if self.cursor.take("~") => self.cursor.push(NOT),
            _ if self.cursor.take(".") => self.cursor.push(ANY),
            '?' | '*' | '+' => {
                self.cursor.operator(first, DIALECT)?;
                // Whether a repetition is greedy does not change the language.
                self.cursor.take("?");
            }
            _ if first.is_alphabetic() || first == '_' => self.reference(),
            _ => self.cursor.operator(first, DIALECT)?,
        }
        Ok(())
    }

    fn reference(&mut self) {
        let name = self.word().to_owned();
        let place = self.cursor.place();
        let starts_options = self.next_token() == Some('{') && name == "options";
        let is_a_label = self.cursor.take("=") || self.cursor.take("+=");
        if !is_a_label && !starts_options {
            let kind = if name.starts_with(char::is_uppercase) {
                Kind::Terminal(name)
            } else {
                Kind::Name(name)
            };
            self.cursor.out.tokens.push(Token { kind, place });
        }
    }
}
