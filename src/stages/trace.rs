//! The moves of the LL(1) parser, up to the end of the file or the first syntax error.

use serde_json::{Value, json};

use super::tokens;
use crate::render::Table;
use crate::source::File;
use crate::syntax::Token;
use crate::syntax::parser::{self, Move};
use crate::syntax::table::{self, Entry};

/// A token takes about ten steps, so this is several thousand lines of source.
pub const MOST_STEPS: usize = 500_000;

/// The stack of a nested program is long, and only its top changes.
const SHOWN_OF_STACK: usize = 8;

/// A row for each of the first [`MOST_STEPS`] steps, and the number of steps in all.
pub fn table(file: &File, tokens: &[Token]) -> (Table, usize) {
    let mut rows = Table::new(["step", "look-ahead", "move", "stack, top first"]);
    let mut steps = 0;
    parser::trace(tokens, |stack, next, step| {
        steps += 1;
        if steps <= MOST_STEPS {
            let lookahead = tokens::label(file, tokens[next]);
            let top = stack[stack.len() - 1];
            rows.row([steps.to_string(), lookahead, describe(top, step), top_of(stack)]);
        }
    });
    (rows, steps)
}

fn symbol(entry: Entry) -> String {
    match entry {
        Entry::Terminal(column) => tokens::terminal(table::KINDS[usize::from(column)]),
        _ => entry.name().into(),
    }
}

fn symbols<'a>(entries: impl Iterator<Item = &'a Entry>) -> String {
    entries.map(|&entry| symbol(entry)).collect::<Vec<_>>().join(" ")
}

fn describe(top: Entry, step: Move) -> String {
    match step {
        Move::Expand([]) => format!("{} → ε", symbol(top)),
        Move::Expand(body) => format!("{} → {}", symbol(top), symbols(body.iter())),
        Move::Match if top == Entry::Terminal(0) => "accept".into(),
        Move::Match => format!("match {}", symbol(top)),
        Move::Fail => "syntax error".into(),
    }
}

fn top_of(stack: &[Entry]) -> String {
    let shown = symbols(stack.iter().rev().take(SHOWN_OF_STACK));
    match stack.len().saturating_sub(SHOWN_OF_STACK) {
        0 => shown,
        hidden => format!("{shown} … {hidden} more"),
    }
}

/// What the explorer needs to replay the parse: `Trace` in `render/page/data.js`.
pub fn replay(file: &File, tokens: &[Token]) -> Value {
    let terminals = table::TERMINALS.len();
    let number = |entry: &Entry| match *entry {
        Entry::Terminal(column) => usize::from(column),
        Entry::Nonterminal(row) => terminals + usize::from(row),
        Entry::Close(_) => unreachable!("a production holds only symbols"),
    };
    let mut bodies = indexmap::IndexSet::<Vec<usize>>::new();
    let mut moves = Vec::new();
    parser::trace(tokens, |_, _, step| match step {
        _ if moves.len() == MOST_STEPS => {}
        Move::Expand(body) => {
            moves.push(bodies.insert_full(body.iter().map(number).collect()).0 as i64)
        }
        Move::Match => moves.push(-1),
        Move::Fail => moves.push(-2),
    });

    let columns = || 0..terminals as u8;
    let rows = (0..table::NONTERMINALS.len()).map(|row| {
        let row = row as u8;
        let has_node = columns()
            .any(|column| matches!(table::chain(row, column), Some([Entry::Close(_), ..])));
        json!([symbol(Entry::Nonterminal(row)), has_node])
    });
    let columns = columns().map(|column| json!([symbol(Entry::Terminal(column)), true]));
    let token =
        |&token: &Token| json!([tokens::label(file, token), token.span.start, token.span.end]);
    json!({
        "symbols": columns.chain(rows).collect::<Value>(),
        "terminals": terminals,
        "bodies": Vec::from_iter(bodies),
        "moves": moves,
        "tokens": tokens.iter().map(token).collect::<Value>(),
    })
}
