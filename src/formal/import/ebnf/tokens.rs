//! The tokens that all the dialects come down to, and what their scanners share.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::formal::notation::characters::CharacterSet;
use crate::formal::notation::signs::is_space;
use crate::formal::remark::{Remark, Remarks};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A nonterminal if it has a rule.
    Name(String),
    /// A string, which may be empty.
    Text(String),
    /// A terminal that is defined elsewhere: by a lexer, or in words.
    Terminal(String),
    Characters(CharacterSet),
    Defines,
    Bar,
    Comma,
    /// `(` groups, `[` is an option and `{` a repetition.
    Open(char),
    Close(char),
    Prefix(Count),
    Postfix(Count),
    Minus,
    /// Between the two ends of a range.
    Ellipsis,
    End,
}

/// How often something is repeated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count {
    pub least: usize,
    /// None if there is no limit.
    pub most: Option<usize>,
}

impl Count {
    pub const OPTIONAL: Count = Count { least: 0, most: Some(1) };
    pub const STAR: Count = Count { least: 0, most: None };
    pub const PLUS: Count = Count { least: 1, most: None };

    pub fn exactly(times: usize) -> Count {
        Count { least: times, most: Some(times) }
    }
}

impl Kind {
    /// What a character means in nearly every dialect.
    pub fn of_operator(c: char) -> Option<Kind> {
        Some(match c {
            '|' => Kind::Bar,
            '(' | '[' | '{' => Kind::Open(c),
            ')' | ']' | '}' => Kind::Close(c),
            '?' => Kind::Postfix(Count::OPTIONAL),
            '*' => Kind::Postfix(Count::STAR),
            '+' => Kind::Postfix(Count::PLUS),
            _ => return None,
        })
    }
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub place: Range<usize>,
}

impl Token {
    pub fn name(&self) -> Option<&str> {
        if let Kind::Name(name) = &self.kind { Some(name) } else { None }
    }
}

#[derive(Default)]
pub struct Scanned {
    pub tokens: Vec<Token>,
    /// As a definition has them.
    pub aliases: FxHashMap<String, String>,
    pub remarks: Remarks,
}

/// The names that stand before a defining sign.
pub fn heads(tokens: &[Token]) -> impl Iterator<Item = &str> {
    let before_signs = tokens.array_windows().filter(|[_, next]| next.kind == Kind::Defines);
    before_signs.filter_map(|[head, _]| head.name())
}

pub fn head_set(tokens: &[Token]) -> FxHashSet<String> {
    heads(tokens).map(str::to_owned).collect()
}

/// A text, and how far it has been read.
pub struct Cursor<'a> {
    pub text: &'a str,
    pub at: usize,
    /// Where the token that is being read starts.
    pub start: usize,
    pub out: Scanned,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Cursor { text, at: 0, start: 0, out: Scanned::default() }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Skips white space, and gives the first character of the next token.
    pub fn next_token(&mut self) -> Option<char> {
        self.take_while(is_space);
        self.start = self.at;
        self.rest().chars().next()
    }

    pub fn advance(&mut self, length: usize) -> &'a str {
        self.at += length;
        &self.text[self.at - length..self.at]
    }

    pub fn take(&mut self, sign: &str) -> bool {
        let is_next = self.rest().starts_with(sign);
        if is_next {
            self.at += sign.len();
        }
        is_next
    }

    pub fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        self.advance(rest.find(|c| !test(c)).unwrap_or(rest.len()))
    }

    pub fn skip_line(&mut self) -> &'a str {
        self.take_while(|c| c != '\n')
    }

    pub fn take_number(&mut self) -> Option<usize> {
        let digits = self.take_while(|c| c.is_ascii_digit());
        if digits.is_empty() { None } else { Some(digits.parse().unwrap_or(usize::MAX)) }
    }

    /// What stands before `closing`, which is skipped too.
    pub fn take_through(&mut self, closing: &str) -> Result<&'a str, Remark> {
        let length = self.rest().find(closing).ok_or_else(|| self.unclosed(closing))?;
        let inside = self.advance(length);
        self.at += closing.len();
        Ok(inside)
    }

    /// What stands between the character that is next and `closing`, on one line.
    pub fn take_enclosed(&mut self, closing: char) -> Result<&'a str, Remark> {
        self.at += self.rest().chars().next().map_or(0, char::len_utf8);
        let inside = self.take_while(|c| c != closing && c != '\n');
        let closing = closing.to_string();
        if self.take(&closing) { Ok(inside) } else { Err(self.unclosed(&closing)) }
    }

    /// The same, where a backslash takes the meaning from the character after it.
    pub fn take_escaped(&mut self, closing: char) -> Result<&'a str, Remark> {
        let mut chars = self.rest().char_indices().skip(1);
        loop {
            match chars.next() {
                Some((_, '\\')) => {
                    chars.next();
                }
                Some((end, c)) if c == closing => return Ok(&self.advance(end + 1)[1..end]),
                None | Some((_, '\n')) => return Err(self.unclosed(&closing.to_string())),
                Some(_) => {}
            }
        }
    }

    pub fn unclosed(&self, closing: &str) -> Remark {
        Remark::new(self.first_character(), format!("this is never closed by `{closing}`"))
    }

    fn first_character(&self) -> Range<usize> {
        self.start..self.text.ceil_char_boundary(self.start + 1)
    }

    pub fn place(&self) -> Range<usize> {
        self.start..self.at
    }

    pub fn push(&mut self, kind: Kind) {
        let place = self.place();
        self.out.tokens.push(Token { kind, place });
    }

    /// Reads an operator of one character, or says that the dialect has no such sign.
    pub fn operator(&mut self, c: char, dialect: &str) -> Result<(), Remark> {
        let kind = Kind::of_operator(c).ok_or_else(|| self.stray(dialect))?;
        self.at += 1;
        self.push(kind);
        Ok(())
    }

    pub fn stray(&self, dialect: &str) -> Remark {
        let sign = self.text[self.first_character()].escape_debug();
        Remark::new(self.first_character(), format!("`{sign}` is no sign of {dialect}"))
            .help("quote it to use it as a terminal")
    }

    /// A part of the language that is described in words can only be a terminal.
    pub fn push_prose(&mut self, words: &str) {
        let name = Vec::from_iter(words.split_whitespace()).join(" ");
        let warning = Remark::new(self.place(), "this description is read as one terminal");
        self.out.remarks.warn(warning.help("write a rule for it, to have its words"));
        self.push(Kind::Terminal(format!("<{name}>")));
    }

    /// For a string or a class of a dialect that has no escapes.
    pub fn warn_of_escape(&mut self, inside: &str) {
        let escapes = ["\\n", "\\t", "\\r", "\\d", "\\s", "\\w"];
        if let Some(escape) = escapes.iter().find(|&escape| inside.contains(escape)) {
            let message = format!("this notation has no escapes, so `{escape}` is two characters");
            self.out.remarks.warn(Remark::new(self.place(), message));
        }
    }
}
