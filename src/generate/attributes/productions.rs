//! A rule and its definitions. Those follow its symbols, or stand among them in braces.
//!
//! ```text
//! E0 -> E1 + T     E0.value = E1.value + T.value
//!     | T          E0.value = T.value
//! D  -> T { L.kind := T.kind } L
//! ```

use std::ops::Range;

use super::code::{Lexer, Outcome, WrittenDefinition, of_remark};
use super::names::{first_name, indentation_and_number};
use super::outputs::{Braced, OUTPUT_MARK, braced};
use crate::formal::Remark;
use crate::formal::import::textbook::symbols_of_rule;
use crate::formal::notation::rules::{self, Rule};
use crate::formal::notation::scan::{
    Kind, Lexeme, NO_OPERATORS, Style, place_of, scan, stands_alone,
};
use crate::formal::notation::signs::{BARS, is_epsilon};
use crate::source::{Code, Diagnostic, Span};

/// Alternatives that share their definitions.
pub struct Productions {
    pub rule: Rule,
    pub span: Span,
    pub definitions: Vec<WrittenDefinition>,
}

#[derive(Default)]
struct Group {
    /// Only the first group has the head and the arrow. Each other starts with a bar.
    lexemes: Vec<Lexeme>,
    definitions: Vec<WrittenDefinition>,
}

struct Reader<'a> {
    lexer: &'a Lexer<'a>,
    /// What is still to be read.
    rest: Range<usize>,
    done: Vec<Group>,
    current: Group,
}

pub fn read(lexer: &Lexer, range: Range<usize>) -> Outcome<Vec<Productions>> {
    let mut reader = Reader { lexer, rest: range, done: Vec::new(), current: Group::default() };
    reader.take(indentation_and_number(reader.text()));
    while !reader.rest.is_empty() {
        reader.symbols()?;
        if let Some(output) = reader.output_at(reader.rest.start) {
            reader.output(output);
        } else if reader.starts_action(reader.text()) {
            reader.action()?;
        } else {
            reader.definitions()?;
        }
    }
    reader.finish()
}

impl<'a> Reader<'a> {
    fn text(&self) -> &'a str {
        &self.lexer.file.text[self.rest.clone()]
    }

    fn take(&mut self, length: usize) -> Range<usize> {
        self.rest.start += length;
        self.rest.start - length..self.rest.start
    }

    fn placed(&self, error: Remark) -> Box<Diagnostic> {
        Box::new(of_remark(self.lexer.file, Code::UnreadableNotation, error))
    }

    fn output_at(&self, at: usize) -> Option<Braced> {
        braced(&self.lexer.file.text[..self.rest.end], at, &self.lexer.names)
            .filter(|_| self.lexer.is_scheme)
    }

    fn output(&mut self, Braced { length, text, is_literal, .. }: Braced) {
        let style = if is_literal { Style::Quoted } else { Style::Angled };
        let kind = Kind::Symbol(format!("{OUTPUT_MARK}{text}"), style);
        let place = self.take(length);
        self.current.lexemes.push(Lexeme { kind, place });
    }

    /// Of a text that goes to the end of the rule. A `{` that is never closed is a terminal.
    fn starts_action(&self, text: &str) -> bool {
        self.lexer.names.starts_action(text)
            && self.lexer.end_of_braces(self.rest.end - text.len()..self.rest.end).is_some()
    }

    /// How much of a line is symbols: up to a definition, an action, an output or a comment.
    fn length_of_symbols(&self, text: &str) -> usize {
        let names = &self.lexer.names;
        let line = text.split('\n').next().unwrap_or_default();
        let is_the_end = |&at: &usize| {
            let is_spaced = at == 0 || line[..at].ends_with(char::is_whitespace);
            let rest = &text[at..];
            self.starts_action(rest)
                || self.output_at(self.rest.end - rest.len()).is_some()
                || (is_spaced && (rest.starts_with("//") || names.starts_definition(rest)))
        };
        line.char_indices().map(|(at, _)| at).find(is_the_end).unwrap_or(line.len())
    }

    /// A bar after some definitions starts an alternative with its own.
    fn symbols(&mut self) -> Outcome<()> {
        let range = self.take(self.length_of_symbols(self.text()));
        let written = &self.lexer.file.text[range.clone()];
        for mut lexeme in
            scan(written, NO_OPERATORS).map_err(|error| self.placed(error.shifted(range.start)))?
        {
            lexeme.place = range.start + lexeme.place.start..range.start + lexeme.place.end;
            if lexeme.kind == Kind::Bar && !self.current.definitions.is_empty() {
                self.done.push(std::mem::take(&mut self.current));
            }
            self.current.lexemes.push(lexeme);
        }
        Ok(())
    }

    fn action(&mut self) -> Outcome<()> {
        let end = self.lexer.end_of_braces(self.rest.clone()).expect("an action is closed");
        let braces = self.take(end - self.rest.start);
        self.current.definitions.extend(self.lexer.definitions(braces.start + 1..braces.end - 1)?);
        Ok(())
    }

    /// They go on up to a line that starts an action or an alternative.
    fn definitions(&mut self) -> Outcome<()> {
        let text = self.text();
        let mut line_starts = text.match_indices('\n').map(|(at, _)| at + 1);
        let end = line_starts.find(|&at| {
            let rest = text[at..].trim_start_matches([' ', '\t']);
            self.starts_action(rest) || self.starts_alternative(&text[..at], rest)
        });
        let range = self.take(end.unwrap_or(text.len()));
        self.current.definitions.extend(self.lexer.definitions(range)?);
        Ok(())
    }

    /// A line of an expression may start with a bar too. But then an expression is open before it, and what
    /// follows defines something new.
    fn starts_alternative(&self, before: &str, text: &str) -> bool {
        if !text.starts_with(BARS) || text.starts_with("||") {
            return false;
        }
        let after_symbols = &text[self.length_of_symbols(text)..];
        let next = after_symbols.trim_start();
        let target = next.split(['=', ':', '←']).next().unwrap_or_default().trim();
        let is_defined_again = self.lexer.names.starts_definition(next) && before.contains(target);
        let is_on_its_line = !after_symbols.starts_with('\n')
            && !first_name(next.trim_start_matches(['{', ' '])).is_empty();
        !before.contains(['=', '←']) || is_on_its_line || is_defined_again
    }

    fn finish(mut self) -> Outcome<Vec<Productions>> {
        self.done.push(std::mem::take(&mut self.current));
        let left = Vec::from_iter(self.done[0].lexemes.iter().take(2).cloned());
        let mut all = Vec::new();
        for Group { mut lexemes, definitions } in std::mem::take(&mut self.done) {
            let span = self.lexer.file.span(place_of(&lexemes));
            if lexemes[0].kind == Kind::Bar {
                lexemes.splice(..1, left.clone());
            }
            lexemes = symbols_of_rule(&self.lexer.file.text, &lexemes, &|name| {
                self.lexer.names.is_nonterminal(name) || self.lexer.names.token(name).is_some()
            });
            if let Some(range) =
                lexemes.iter().find(|lexeme| matches!(lexeme.kind, Kind::Operator(_)))
            {
                let error =
                    Remark::new(range.place.clone(), "here a range must be a whole alternative");
                return Err(self.placed(error.help("give it a nonterminal of its own")));
            }
            for at in 0..lexemes.len() {
                if lexemes[at].bare().is_some_and(is_epsilon) && stands_alone(&lexemes, at) {
                    lexemes[at].kind = Kind::Epsilon;
                }
            }
            all.push(Productions {
                rule: rules::rule(&lexemes).map_err(|error| self.placed(error))?,
                span,
                definitions,
            });
        }
        Ok(all)
    }
}
