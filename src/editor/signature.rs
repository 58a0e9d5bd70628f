//! Signature help: the call that the cursor is in, and which of its arguments.
//!
//! The call is found among the tokens, because while it is typed its end is not there yet.

use super::occurrences::Entity;
use super::{Snapshot, unfinished};
use crate::semantics::types::{Constructor, Type};
use crate::source::Span;
use crate::syntax::{self, Faults, Token, TokenKind};

/// Its text is the opening, the parameters with `, ` between them, and the closing.
pub struct Signature {
    pub opening: String,
    pub parameters: Vec<String>,
    pub closing: String,
    pub comment: String,
    pub active: usize,
}

/// A bracket that is open at the cursor.
struct Open {
    token: usize,
    commas: usize,
    /// The first token of the item that is being written.
    item: usize,
    /// Whether that is between the bars of a lambda, where a comma ends no item.
    is_between_bars: bool,
}

/// `analyse` is given a text in the place of the snapshot's, if that has a syntax error.
pub fn signature(
    snapshot: &Snapshot,
    offset: usize,
    analyse: impl Fn(String) -> Snapshot,
) -> Option<Signature> {
    if snapshot.analysis.diagnostics.iter().any(|error| error.code.is_of_syntax()) {
        for attempt in unfinished::finished(&snapshot.file().text, offset) {
            if let Some(found) = analyse(attempt).signature(offset) {
                return Some(found);
            }
        }
    }
    snapshot.signature(offset)
}

impl Snapshot {
    fn signature(&self, offset: usize) -> Option<Signature> {
        let mut tokens = syntax::lex(self.file(), &mut Faults::default()).tokens;
        let cursor = self.point(offset);
        tokens.retain(|token| token.span.end <= cursor.start);
        let open = open_brackets(&tokens);
        let in_this_block =
            open.iter().rev().take_while(|open| tokens[open.token].kind != TokenKind::OpenBrace);
        in_this_block.into_iter().find_map(|open| self.signature_of(open, &tokens))
    }

    fn signature_of(&self, open: &Open, tokens: &[Token]) -> Option<Signature> {
        let [.., keyword, name, opener] = tokens[..=open.token] else { return None };
        if opener.kind != TokenKind::OpenParen
            || name.kind != TokenKind::Name
            || keyword.kind == TokenKind::Fn
        {
            return None;
        }
        let entity = self.occurrence_at(self.file().range(name.span).start)?.entity;
        let (opening, mut parameters, closing) = self.parts_of(entity, name.span)?;
        parameters.retain(|parameter| parameter != "self");

        let mut active = open.commas;
        if let [field, colon, ..] = tokens[open.item..]
            && colon.kind == TokenKind::Colon
        {
            let label = format!("{}:", self.sources.text(field.span));
            active = parameters
                .iter()
                .position(|parameter| parameter.starts_with(&label))
                .unwrap_or(active);
        }
        Some(Signature {
            opening,
            parameters,
            closing,
            comment: self.describe(entity).comment,
            active,
        })
    }

    fn parts_of(&self, entity: Entity, name: Span) -> Option<(String, Vec<String>, String)> {
        let analysis = &self.analysis;
        let opening = format!("{}(", self.sources.text(name));
        let ty = match entity {
            Entity::Function(function) => return Some(self.header(function)),
            Entity::Data(data) => return Some((opening, self.fields(data, 0), ")".into())),
            Entity::Variant(data, index) => {
                return Some((opening, self.fields(data, index), ")".into()));
            }
            Entity::Variable(variable) => {
                analysis.typing.patterns[analysis.names.variables[variable].pattern]
            }
            Entity::Field(data, index) => analysis.typing.fields[data][0][index as usize],
            Entity::TypeParameter(_) | Entity::Import(_) => return None,
        };
        let (Constructor::Function, mut parts) = analysis.typing.types.open(ty) else {
            return None;
        };
        let show = |ty: Type| self.type_at(ty, self.declaration(entity));
        let closing = match parts.pop()? {
            Type::UNIT => ")".to_owned(),
            result => format!(") -> {}", show(result)),
        };
        Some((opening, parts.into_iter().map(show).collect(), closing))
    }
}

/// The brackets that are open after some tokens, outermost first.
fn open_brackets(tokens: &[Token]) -> Vec<Open> {
    let mut open: Vec<Open> = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match (token.kind, open.last_mut()) {
            (kind, _) if kind.closer().is_some() => {
                open.push(Open {
                    token: index,
                    commas: 0,
                    item: index + 1,
                    is_between_bars: false,
                });
            }
            (kind, _) if kind.is_closer() => {
                // An earlier mistake may have left others open inside it.
                let own =
                    open.iter().rposition(|open| tokens[open.token].kind.closer() == Some(kind));
                open.truncate(own.unwrap_or(open.len()));
            }
            (TokenKind::Bar, Some(innermost)) => {
                innermost.is_between_bars = index == innermost.item
            }
            (TokenKind::Comma, Some(innermost)) if !innermost.is_between_bars => {
                innermost.commas += 1;
                innermost.item = index + 1;
            }
            _ => {}
        }
    }
    open
}
