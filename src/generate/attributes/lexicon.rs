//! How a text is cut into the terminals of an attribute grammar. The longest match wins; then a literal
//! terminal, then the token that is declared first, and last what is skipped.

use std::ops::Range;

use indexmap::IndexSet;

use super::code::{Outcome, bad};
use super::patterns::WrittenPattern;
use crate::formal::automata::expression::{Expression, Shape};
use crate::formal::automata::scanner::Scanner;
use crate::formal::limits::{Budget, Limited};
use crate::formal::{Grammar, Terminal};
use crate::source::{Code, Diagnostic, File, Span};

#[derive(Default)]
pub struct Lexicon {
    /// In the order in which they win.
    patterns: Vec<Pattern>,
    characters: IndexSet<char>,
}

struct Pattern {
    expression: Expression,
    /// None for what is skipped.
    terminal: Option<Terminal>,
    /// Where it is declared; none for a literal, and for white space by default.
    span: Option<Span>,
}

/// A scanner, and what each of its patterns stands for.
pub struct Cutter {
    pub scanner: Scanner,
    pub terminals: Vec<Option<Terminal>>,
}

pub struct Lexeme {
    /// None for a character that starts no terminal.
    pub terminal: Option<Terminal>,
    pub place: Range<usize>,
}

impl Lexicon {
    /// Each token must be a terminal of the grammar.
    pub(super) fn of(
        file: &File,
        grammar: &Grammar,
        declared: &[&WrittenPattern],
    ) -> Outcome<Lexicon> {
        let terminal_of =
            |pattern: &WrittenPattern| grammar.terminal(&file.text[file.range(pattern.name?)]);
        let tokens = IndexSet::<Terminal>::from_iter(
            declared.iter().filter_map(|&pattern| terminal_of(pattern)),
        );
        let literals =
            Vec::from_iter(grammar.terminals().filter(|terminal| !tokens.contains(terminal)));
        let has_skip = declared.iter().any(|pattern| pattern.name.is_none());

        let mut lexicon = Lexicon::default();
        for &literal in &literals {
            let letters = lexicon.letters(grammar.name(literal).chars());
            lexicon.patterns.push(Pattern {
                expression: Shape::Sequence(letters).into(),
                terminal: Some(literal),
                span: None,
            });
        }
        let white_space = lexicon.letters(('\0'..='\u{3000}').filter(|c| c.is_whitespace()));
        lexicon.characters.extend(declared.iter().flat_map(|pattern| pattern.characters()));
        for &pattern in declared {
            let expression = pattern.parse(file, &lexicon.characters)?;
            if pattern.name.is_some() && expression.is_nullable() {
                let error = bad(
                    pattern.span,
                    "a token has at least one character, and this can match none",
                );
                return Err(error
                    .help("a part with `*` or `?` can be missing; `+` asks for at least one")
                    .into());
            }
            lexicon.patterns.push(Pattern {
                expression,
                terminal: terminal_of(pattern),
                span: Some(pattern.span),
            });
        }
        if !has_skip {
            let expression = Shape::Plus(Shape::Choice(white_space).into()).into();
            lexicon.patterns.push(Pattern { expression, terminal: None, span: None });
        }
        lexicon.patterns.sort_by_key(|pattern| pattern.terminal.is_none());
        Ok(lexicon)
    }

    fn letters(&mut self, characters: impl Iterator<Item = char>) -> Vec<Expression> {
        let mut letters = Vec::new();
        for character in characters {
            self.characters.insert(character);
            letters.push(Expression::letter(&character.to_string()));
        }
        letters
    }

    /// Whether the file has a `token` or a `skip`.
    pub fn is_declared(&self) -> bool {
        self.patterns.iter().any(|pattern| pattern.span.is_some())
    }

    pub fn is_token(&self, terminal: Terminal) -> bool {
        self.patterns
            .iter()
            .any(|pattern| pattern.terminal == Some(terminal) && pattern.span.is_some())
    }

    pub fn cutter(&self, budget: &Budget) -> Limited<Cutter> {
        let expressions =
            Vec::from_iter(self.patterns.iter().map(|pattern| pattern.expression.clone()));
        let scanner = Scanner::of(&expressions, &self.characters, budget)?;
        Ok(Cutter {
            scanner,
            terminals: self.patterns.iter().map(|pattern| pattern.terminal).collect(),
        })
    }

    /// A warning for each token that can never win.
    pub fn hidden_tokens(&self, cutter: &Cutter) -> Vec<Diagnostic> {
        let winners = IndexSet::<usize>::from_iter(
            cutter.scanner.states.iter().filter_map(|state| state.pattern),
        );
        let losers = self
            .patterns
            .iter()
            .enumerate()
            .filter(|(number, it)| it.terminal.is_some() && !winners.contains(number));
        let warning = |span: Span| {
            Diagnostic::new(Code::DoubtfulNotation, span, "this token is never found").help(
                "a literal terminal or an earlier token matches all that it does; \
                    declare the narrower one first",
            )
        };
        losers.filter_map(|(_, pattern)| pattern.span).map(warning).collect()
    }
}

impl Cutter {
    pub fn lexemes(&self, text: &str, budget: &Budget) -> Limited<Vec<Lexeme>> {
        let mut lexemes = Vec::new();
        let mut at = 0;
        while let Some(first) = text[at..].chars().next() {
            let found = self.scanner.longest_match(&text[at..], budget)?;
            let place = at..at + found.map_or(first.len_utf8(), |it| it.length);
            at = place.end;
            match found.map(|it| self.terminals[it.pattern]) {
                Some(None) => {}
                terminal => lexemes.push(Lexeme { terminal: terminal.flatten(), place }),
            }
        }
        Ok(lexemes)
    }
}
