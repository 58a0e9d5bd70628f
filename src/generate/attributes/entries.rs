//! The entries of an `.ag` file. Each starts on a line of its own, and goes on over the lines that
//! start none.

use std::ops::Range;

use crate::formal::Remark;
use crate::formal::notation::rules::{self, Rule};
use crate::formal::notation::scan::{NO_OPERATORS, place_of, scan};
use crate::formal::notation::signs::ARROWS;
use crate::source::{Code, Diagnostic, File, Span};
use crate::syntax::{self, Faults, Token, TokenKind};

pub enum Entry {
    Declaration {
        is_inherited: bool,
        name: Span,
        ty: Span,
        owners: Vec<Span>,
    },
    /// The alternatives of a rule share its definitions, each of which starts with a [`TARGET`].
    Productions {
        rule: Rule,
        span: Span,
        definitions: Vec<Vec<Token>>,
    },
    Item(Span),
}

/// `X . name =`
pub const TARGET: [TokenKind; 4] =
    [TokenKind::Name, TokenKind::Dot, TokenKind::Name, TokenKind::Equal];

type Outcome<T> = Result<T, Box<Diagnostic>>;

const ITEM_KEYWORDS: [&str; 6] = ["fn", "struct", "enum", "impl", "let", "var"];

/// What a line starts.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    Comment,
    Production,
    Item,
    Declaration,
    Nothing,
}

pub fn read(file: &File) -> Outcome<Vec<Entry>> {
    let mut entries = Vec::new();
    for (start, range) in pieces(&file.text) {
        match (start, entries.last_mut()) {
            (Start::Comment, _) => {}
            (Start::Production, _) => entries.push(productions(file, range)?),
            (Start::Item, _) => entries.push(Entry::Item(file.span(range))),
            (Start::Declaration, _) => entries.push(declaration(file, &tokens(file, range)?)?),
            // What follows a comment goes on with the production before it.
            (Start::Nothing, Some(Entry::Productions { definitions, .. })) => {
                definitions.extend(split_definitions(&tokens(file, range)?)?);
            }
            (Start::Nothing, _) => {
                if let Some(stray) = tokens(file, range)?.first() {
                    let help =
                        "write `synthesized value: int on E`, `E -> a    E.value = 1`, or `fn …`";
                    return Err(unreadable(
                        stray.span,
                        "this is no declaration, production or Let item",
                        help,
                    ));
                }
            }
        }
    }
    Ok(entries)
}

/// Cuts a text before each line that starts something, and after each comment.
fn pieces(text: &str) -> Vec<(Start, Range<usize>)> {
    let mut pieces: Vec<(Start, Range<usize>)> = Vec::new();
    let mut at = 0;
    for line in text.split_inclusive('\n') {
        let start = start_of(line);
        match pieces.last_mut() {
            Some((open, range)) if start == Start::Nothing && *open != Start::Comment => {
                range.end += line.len()
            }
            _ => pieces.push((start, at..at + line.len())),
        }
        at += line.len();
    }
    pieces
}

/// Only an item must start in the first column, for `let` and `var` start statements too.
fn start_of(line: &str) -> Start {
    let trimmed = line.trim_start();
    let word = first_word(trimmed);
    // An arm of a `match` has `=>` after a name too.
    let is_next =
        |&arrow: &&str| arrow != "=>" && trimmed[word.len()..].trim_start().starts_with(arrow);
    if trimmed.starts_with('#') {
        Start::Comment
    } else if !word.is_empty() && ARROWS.iter().any(is_next) {
        Start::Production
    } else if ITEM_KEYWORDS.contains(&first_word(line)) {
        Start::Item
    } else if word == "synthesized" || word == "inherited" {
        Start::Declaration
    } else {
        Start::Nothing
    }
}

fn first_word(text: &str) -> &str {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default()
}

fn unreadable(span: Span, message: &str, help: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(Code::UnreadableNotation, span, message).help(help))
}

/// Let's tokens in a part of the file, where `#` starts a comment too.
fn tokens(file: &File, range: Range<usize>) -> Outcome<Vec<Token>> {
    let mut faults = Faults::default();
    let mut tokens = syntax::lex(&file.part(range), &mut faults).tokens;
    tokens.retain(|token| token.kind != TokenKind::End);
    match faults.diagnostics.into_iter().find(|error| error.code != Code::ForeignSyntax) {
        Some(error) => Err(Box::new(error)),
        None => Ok(tokens),
    }
}

/// ('synthesized' | 'inherited') NAME ':' Type 'on' NAME (',' NAME)*
fn declaration(file: &File, tokens: &[Token]) -> Outcome<Entry> {
    use TokenKind::{Colon, Comma, Name};
    let text = |token: &Token| &file.text[file.range(token.span)];
    if let [kind, name, colon, rest @ ..] = tokens
        && (name.kind, colon.kind) == (Name, Colon)
        && let Some(on) = rest.iter().rposition(|token| text(token) == "on")
        && let (ty @ [_, ..], [_, owners @ ..]) = rest.split_at(on)
        && !owners.is_empty()
        && owners.iter().all(|token| matches!(token.kind, Name | Comma))
    {
        return Ok(Entry::Declaration {
            is_inherited: text(kind) == "inherited",
            name: name.span,
            ty: span_of(ty),
            owners: owners
                .iter()
                .filter(|token| token.kind == Name)
                .map(|token| token.span)
                .collect(),
        });
    }
    let help = "write it like `synthesized value: int on E, T`";
    Err(unreadable(tokens[0].span, "this declaration is malformed", help))
}

pub fn span_of(tokens: &[Token]) -> Span {
    tokens[0].span.to(tokens[tokens.len() - 1].span)
}

fn productions(file: &File, range: Range<usize>) -> Outcome<Entry> {
    let written = rule_column(&file.text[range.clone()]);
    let placed = |error: Remark| {
        let diagnostic =
            Diagnostic::new(Code::UnreadableNotation, file.span(error.place), error.message);
        Box::new(diagnostic.maybe_help(error.help))
    };
    let mut lexemes =
        scan(written, NO_OPERATORS).map_err(|error| placed(error.shifted(range.start)))?;
    for lexeme in &mut lexemes {
        lexeme.place = range.start + lexeme.place.start..range.start + lexeme.place.end;
    }
    Ok(Entry::Productions {
        rule: rules::rule(&lexemes).map_err(placed)?,
        span: file.span(place_of(&lexemes)),
        definitions: split_definitions(&tokens(file, range.start + written.len()..range.end)?)?,
    })
}

/// The first line, up to a definition or a comment.
fn rule_column(text: &str) -> &str {
    let line = text.split('\n').next().unwrap_or_default();
    for (at, space) in line.match_indices(char::is_whitespace) {
        if line[at..].starts_with(" //") || starts_definition(&line[at + space.len()..]) {
            return &line[..at];
        }
    }
    line
}

/// Whether a text starts like `X.name =`.
fn starts_definition(text: &str) -> bool {
    let rest = after_name(text).and_then(|rest| rest.strip_prefix('.')).and_then(after_name);
    rest.map(str::trim_start).is_some_and(|rest| rest.starts_with('=') && !rest.starts_with("=="))
}

fn after_name(text: &str) -> Option<&str> {
    let name = first_word(text);
    if name.is_empty() { None } else { Some(&text[name.len()..]) }
}

/// A definition starts at each target that stands in no brackets.
fn split_definitions(tokens: &[Token]) -> Outcome<Vec<Vec<Token>>> {
    let mut definitions: Vec<Vec<Token>> = Vec::new();
    let mut depth = 0;
    for (at, &token) in tokens.iter().enumerate() {
        let ahead = tokens[at..].iter().take(TARGET.len()).map(|token| token.kind);
        if depth == 0 && ahead.eq(TARGET) {
            definitions.push(Vec::new());
        }
        if token.kind.closer().is_some() {
            depth += 1;
        } else if token.kind.is_closer() {
            depth -= 1;
        }
        match definitions.last_mut() {
            Some(_) if depth == 0 && token.kind == TokenKind::Semicolon => {}
            Some(definition) if depth >= 0 => definition.push(token),
            _ => {
                let help =
                    "a production stands on one line; give each further one a left side of its own";
                return Err(unreadable(
                    token.span,
                    "expected a definition such as `E.value = …`",
                    help,
                ));
            }
        }
    }
    for definition in &definitions {
        if let [_, _, _, equal] = definition[..] {
            return Err(unreadable(
                equal.span,
                "nothing follows this `=`",
                "write a Let expression",
            ));
        }
    }
    Ok(definitions)
}
