//! The moves of the LL(1) parser, up to the end of the file or the first syntax error.

use indexmap::IndexSet;
use serde_json::{Value, json};

use super::tokens;
use crate::render::Table;
use crate::source::File;
use crate::syntax::Token;
use crate::syntax::parser::{Listener, Move, Parser, Stack};
use crate::syntax::table::{self, Symbol};

/// A token takes about ten steps, so this is several thousand lines of source.
pub const MOST_STEPS: usize = 500_000;

/// The stack of a nested program is long, and only its top changes.
const SHOWN_OF_STACK: usize = 8;

pub struct Trace {
    /// A row for each of the first [`MOST_STEPS`] steps.
    pub table: Table,
    /// The number of steps in all.
    pub steps: usize,
    /// How the current token is shown.
    lookahead: String,
}

pub fn table(file: &File, tokens: &[Token]) -> Trace {
    let table = Table::new(["step", "look-ahead", "move", "stack, top first"]);
    let mut trace = Trace { table, steps: 0, lookahead: String::new() };
    let mut parser = Parser::at_start();
    for &token in tokens {
        trace.lookahead = tokens::label(file, token);
        if !parser.take(token.kind, &mut trace) {
            break;
        }
    }
    trace
}

impl Listener for Trace {
    fn on_move(&mut self, top: Symbol, below: &Stack, next: Move) {
        self.steps += 1;
        if self.steps <= MOST_STEPS {
            let step = self.steps.to_string();
            let lookahead = self.lookahead.clone();
            self.table.row([step, lookahead, describe(top, next), top_of_stack(top, below)]);
        }
    }
}

fn spell(symbol: Symbol) -> String {
    match symbol {
        Symbol::Terminal(column) => tokens::terminal(table::KINDS[usize::from(column)]),
        Symbol::Nonterminal(_) => symbol.name().into(),
    }
}

fn spell_all(symbols: impl Iterator<Item = Symbol>) -> String {
    Vec::from_iter(symbols.map(spell)).join(" ")
}

fn describe(top: Symbol, next: Move) -> String {
    match next {
        Move::Expand([]) => format!("{} → ε", spell(top)),
        Move::Expand(body) => format!("{} → {}", spell(top), spell_all(body.iter().copied())),
        Move::Match if top == table::END => "accept".into(),
        Move::Match => format!("match {}", spell(top)),
        Move::Fail => "syntax error".into(),
    }
}

fn top_of_stack(top: Symbol, below: &Stack) -> String {
    let top_first = [top].into_iter().chain(below.symbols().rev());
    let shown = spell_all(top_first.take(SHOWN_OF_STACK));
    match (below.height() + 1).saturating_sub(SHOWN_OF_STACK) {
        0 => shown,
        hidden => format!("{shown} … {hidden} more"),
    }
}

/// The moves as numbers. An expansion is the index of its body.
#[derive(Default)]
struct Recording {
    bodies: IndexSet<Vec<usize>>,
    moves: Vec<i64>,
}

const MATCH: i64 = -1;
const FAIL: i64 = -2;

impl Listener for Recording {
    fn on_move(&mut self, _: Symbol, _: &Stack, next: Move) {
        if self.moves.len() == MOST_STEPS {
            return;
        }
        let code = match next {
            Move::Expand(body) => {
                let (index, _) = self.bodies.insert_full(body.iter().map(number).collect());
                index as i64
            }
            Move::Match => MATCH,
            Move::Fail => FAIL,
        };
        self.moves.push(code);
    }
}

/// The terminals are numbered first, and then the nonterminals.
fn number(symbol: &Symbol) -> usize {
    match *symbol {
        Symbol::Terminal(column) => usize::from(column),
        Symbol::Nonterminal(row) => table::TERMINALS.len() + usize::from(row),
    }
}

/// What the explorer needs to replay the parse: `Trace` in `render/page/data.js`.
pub fn replay(file: &File, tokens: &[Token]) -> Value {
    let mut recording = Recording::default();
    let mut parser = Parser::at_start();
    for token in tokens {
        if !parser.take(token.kind, &mut recording) {
            break;
        }
    }

    // Beside each symbol stands whether it shows in the tree.
    let mut symbols = Vec::new();
    for column in 0..table::TERMINALS.len() {
        symbols.push(json!([spell(Symbol::Terminal(column as u8)), true]));
    }
    for row in &table::NONTERMINALS {
        symbols.push(json!([row.name, row.rule.is_some()]));
    }
    let token =
        |&token: &Token| json!([tokens::label(file, token), token.span.start, token.span.end]);
    json!({
        "symbols": symbols,
        "terminals": table::TERMINALS.len(),
        "bodies": Vec::from_iter(recording.bodies),
        "moves": recording.moves,
        "tokens": tokens.iter().map(token).collect::<Value>(),
    })
}
