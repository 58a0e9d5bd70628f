//! The entries of an `.ag` file. Each starts on a line of its own, and goes on over the lines that
//! start none.

use std::ops::Range;

use crate::formal::Remark;
use crate::formal::notation::rules::{self, Rule};
use crate::formal::notation::scan::{Kind, scan};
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
    /// The alternatives of a rule share its definitions, each of which starts `X . name =`.
    Productions {
        rule: Rule,
        span: Span,
        definitions: Vec<Vec<Token>>,
    },
    Item(Span),
}

type Outcome<T> = Result<T, Box<Diagnostic>>;

const ITEM_KEYWORDS: [&str; 6] = ["fn", "struct", "enum", "impl", "let", "var"];

fn unreadable(span: Span, message: &str, help: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(Code::UnreadableNotation, span, message).help(help))
}

fn first_word(line: &str) -> &str {
    line.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default()
}

fn is_production(line: &str) -> bool {
    let (line, head) = (line.trim_start(), first_word(line.trim_start()));
    // An arm of a `match` has `=>` after a name too.
    !head.is_empty()
        && ARROWS
            .iter()
            .any(|&arrow| arrow != "=>" && line[head.len()..].trim_start().starts_with(arrow))
}

fn starts_entry(line: &str) -> bool {
    is_production(line)
        || ITEM_KEYWORDS.contains(&first_word(line))
        || ["synthesized", "inherited"].contains(&first_word(line.trim_start()))
        || line.trim_start().starts_with('#')
}

pub fn read(file: &File) -> Outcome<Vec<Entry>> {
    let mut starts = vec![0];
    for line in file.text.split_inclusive('\n').filter(|line| starts_entry(line)) {
        let start = line.as_ptr().addr() - file.text.as_ptr().addr();
        // A comment is an entry of one line, with nothing in it.
        starts.extend(
            [start]
                .into_iter()
                .chain(line.trim_start().starts_with('#').then_some(start + line.len())),
        );
    }
    starts.push(file.text.len());
    let mut entries = Vec::new();
    for range in starts.windows(2).map(|pair| pair[0]..pair[1]) {
        let text = &file.text[range.clone()];
        match entries.last_mut() {
            _ if text.trim_start().starts_with('#') => {}
            _ if is_production(text) => entries.push(productions(file, range)?),
            _ if ITEM_KEYWORDS.contains(&first_word(text)) => {
                entries.push(Entry::Item(file.span(range)))
            }
            _ if starts_entry(text) => entries.push(declaration(file, &tokens(file, range)?)?),
            // What follows a comment goes on with the production before it.
            Some(Entry::Productions { definitions, .. }) => {
                definitions.extend(split_definitions(tokens(file, range)?)?)
            }
            _ if let Some(stray) = tokens(file, range)?.first() => {
                return Err(unreadable(
                    stray.span,
                    "this is no declaration, production or Let item",
                    "write `synthesized value: int on E`, `E -> a    E.value = 1`, or `fn …`",
                ));
            }
            _ => {}
        }
    }
    Ok(entries)
}

/// Let's tokens in a part of the file, where `#` starts a comment too.
fn tokens(file: &File, range: Range<usize>) -> Outcome<Vec<Token>> {
    let mut faults = Faults::default();
    let mut tokens = syntax::lex(&file.part(range), &mut faults).tokens;
    tokens.pop();
    faults
        .diagnostics
        .into_iter()
        .find(|error| error.code != Code::ForeignSyntax)
        .map_or(Ok(tokens), |error| Err(Box::new(error)))
}

/// ('synthesized' | 'inherited') NAME ':' Type 'on' NAME (',' NAME)*
fn declaration(file: &File, tokens: &[Token]) -> Outcome<Entry> {
    let text = |token: &Token| &file.text[file.range(token.span)];
    let on = tokens
        .iter()
        .rposition(|token| text(token) == "on")
        .filter(|&on| on > 3 && on + 1 < tokens.len());
    let is_name_or_comma = |token: &Token| matches!(token.kind, TokenKind::Name | TokenKind::Comma);
    match (on, tokens) {
        (Some(on), [kind, name, colon, first, ..])
            if (name.kind, colon.kind) == (TokenKind::Name, TokenKind::Colon)
                && tokens[on..].iter().all(is_name_or_comma) =>
        {
            let owners = tokens[on + 1..]
                .iter()
                .filter(|token| token.kind == TokenKind::Name)
                .map(|token| token.span)
                .collect();
            Ok(Entry::Declaration {
                is_inherited: text(kind) == "inherited",
                name: name.span,
                ty: first.span.to(tokens[on - 1].span),
                owners,
            })
        }
        _ => Err(unreadable(
            tokens[0].span,
            "this declaration is malformed",
            "write it like `synthesized value: int on E, T`",
        )),
    }
}

/// Whether a text starts like `X.name =`.
fn starts_definition(text: &str) -> bool {
    let after_name = |text: &'_ str| Some(first_word(text).len()).filter(|&length| length > 0);
    let rest = after_name(text)
        .and_then(|length| text[length..].strip_prefix('.'))
        .and_then(|rest| Some(rest[after_name(rest)?..].trim_start()));
    rest.is_some_and(|rest| rest.starts_with('=') && !rest.starts_with("=="))
}

fn productions(file: &File, range: Range<usize>) -> Outcome<Entry> {
    let line = file.text[range.clone()].split('\n').next().unwrap_or_default();
    let starts_second_column = |&(at, c): &(usize, char)| {
        c.is_whitespace()
            && (starts_definition(&line[at + c.len_utf8()..]) || line[at..].starts_with(" //"))
    };
    let length = line.char_indices().find(starts_second_column).map_or(line.len(), |(at, _)| at);
    let shifted = |place: Range<usize>| range.start + place.start..range.start + place.end;
    let placed = |error: Remark| {
        Box::new(
            Diagnostic::new(
                Code::UnreadableNotation,
                file.span(shifted(error.place)),
                error.message,
            )
            .maybe_help(error.help),
        )
    };
    let mut lexemes = scan(&line[..length], "").map_err(placed)?;
    lexemes.retain(|lexeme| lexeme.kind != Kind::LineEnd);
    lexemes.iter_mut().for_each(|lexeme| lexeme.place = shifted(lexeme.place.clone()));
    let span = file.span(lexemes[0].place.start..lexemes[lexemes.len() - 1].place.end);
    let rule = rules::rule(&lexemes).map_err(|error| {
        placed(Remark {
            place: error.place.start - range.start..error.place.end - range.start,
            ..error
        })
    })?;
    Ok(Entry::Productions {
        rule,
        span,
        definitions: split_definitions(tokens(file, range.start + length..range.end)?)?,
    })
}

fn split_definitions(tokens: Vec<Token>) -> Outcome<Vec<Vec<Token>>> {
    use TokenKind::{Dot, Equal, Name, Semicolon};
    let (mut definitions, mut depth) = (Vec::<Vec<Token>>::new(), 0);
    for (at, &token) in tokens.iter().enumerate() {
        if depth == 0
            && tokens[at..].iter().take(4).map(|token| token.kind).eq([Name, Dot, Name, Equal])
        {
            definitions.push(Vec::new());
        }
        depth += i32::from(token.kind.closer().is_some()) - i32::from(token.kind.is_closer());
        match definitions.last_mut().filter(|_| depth >= 0) {
            Some(_) if depth == 0 && token.kind == Semicolon => {}
            Some(definition) => definition.push(token),
            None => {
                return Err(unreadable(
                    token.span,
                    "expected a definition such as `E.value = …`",
                    "a production stands on one line; give each further one a left side of its own",
                ));
            }
        }
    }
    match definitions.iter().find(|definition| definition.len() == 4) {
        Some(empty) => {
            Err(unreadable(empty[3].span, "nothing follows this `=`", "write a Let expression"))
        }
        None => Ok(definitions),
    }
}
