//! The moves of the LL(1) parser, up to the end of the file or the first syntax error.

use indexmap::IndexSet;
use serde_json::{Value, json};

use super::tokens;
use crate::render::Table;
use crate::source::File;
use crate::syntax::Token;
use crate::syntax::parser::{Listener, Move, Parser, Stack};
use crate::syntax::table::{self, PRODUCTIONS, Symbol};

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
        match next {
            Move::Match if top == table::END => self.add_row(&[top], below, || "accept".into()),
            Move::Match => self.add_row(&[top], below, || format!("match {}", spell(top))),
            Move::Fail => self.add_row(&[top], below, || "syntax error".into()),
            Move::Expand(chain) => {
                // A row for each expansion of the chain, with the stack as it is by then.
                let mut above = vec![top];
                for &production in chain.productions {
                    let head = above[above.len() - 1];
                    let body = PRODUCTIONS[production];
                    self.add_row(&above, below, || describe_expansion(head, body));
                    above.pop();
                    above.extend(body.iter().rev());
                }
            }
        }
    }
}

impl Trace {
    fn add_row(&mut self, above: &[Symbol], below: &Stack, describe: impl FnOnce() -> String) {
        self.steps += 1;
        if self.steps <= MOST_STEPS {
            let step = self.steps.to_string();
            self.table.row([step, self.lookahead.clone(), describe(), top_of_stack(above, below)]);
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

fn describe_expansion(head: Symbol, body: &[Symbol]) -> String {
    let body = if body.is_empty() { "ε".into() } else { spell_all(body.iter().copied()) };
    format!("{} → {body}", spell(head))
}

fn top_of_stack(above: &[Symbol], below: &Stack) -> String {
    let top_first = below.symbols().chain(above.iter().copied()).rev();
    let shown = spell_all(top_first.take(SHOWN_OF_STACK));
    match (below.height() + above.len()).saturating_sub(SHOWN_OF_STACK) {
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
        match next {
            Move::Expand(chain) => {
                for &production in chain.productions.iter().take(MOST_STEPS - self.moves.len()) {
                    let body = PRODUCTIONS[production].iter().map(number).collect();
                    let (index, _) = self.bodies.insert_full(body);
                    self.moves.push(index as i64);
                }
            }
            _ if self.moves.len() == MOST_STEPS => {}
            Move::Match => self.moves.push(MATCH),
            Move::Fail => self.moves.push(FAIL),
        }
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
        symbols.push(json!([row.name, row.has_node]));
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
