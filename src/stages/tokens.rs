//! The tokens, as the lexer gives them to the parser.

use super::excerpt;
use crate::render::Table;
use crate::source::File;
use crate::syntax::{Token, TokenKind};

/// A row for each token: where it is, which terminal of the grammar it is, and its text.
pub fn table(file: &File, tokens: &[Token]) -> Table {
    let mut table = Table::new(["place", "terminal", "text"]);
    for token in tokens {
        let range = file.range(token.span);
        let (line, column) = file.position(range.start);
        table.row([format!("{line}:{column}"), terminal(token.kind), excerpt(&file.text[range])]);
    }
    table
}

/// A terminal as `let.ebnf` writes it.
pub fn terminal(kind: TokenKind) -> String {
    if kind.is_fixed() { format!("'{}'", kind.spelling()) } else { kind.spelling().into() }
}

/// A token's terminal, and its text where that says more.
pub fn label(file: &File, token: Token) -> String {
    match token.kind {
        TokenKind::End => terminal(token.kind),
        kind if token.is_made_up() => format!("{} (missing)", terminal(kind)),
        kind if kind.is_fixed() => terminal(kind),
        kind => format!("{} {}", terminal(kind), excerpt(&file.text[file.range(token.span)])),
    }
}
