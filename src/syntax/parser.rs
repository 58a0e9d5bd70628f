//! The table-driven LL(1) parser. It knows nothing of Let but the table.
//!
//! This is the only parser. What comes of its moves is up to a [`Listener`]: `tree` builds the
//! syntax tree from them, `--emit trace` prints them, and error recovery ignores them.
//!
//! The caller hands it the tokens one by one, and it has accepted once it has matched `End`, the `$`
//! at the bottom of its stack. A cell of its table holds a [`Chain`] of expansions, where the textbook
//! has one.

use super::TokenKind;
use super::table::{self, Chain, Symbol};

#[derive(Clone, Copy)]
pub enum Move {
    /// The nonterminal on top of the stack is replaced by what the table says.
    Expand(&'static Chain),
    /// The terminal on top of the stack is the next token.
    Match,
    /// The table has no entry.
    Fail,
}

pub trait Listener {
    /// The parser has taken `top` off its stack, which leaves `below`, and makes `next` with it.
    fn on_move(&mut self, top: Symbol, below: &Stack, next: Move);
}

/// For those who only ask whether tokens fit.
pub struct Deaf;

impl Listener for Deaf {
    fn on_move(&mut self, _: Symbol, _: &Stack, _: Move) {}
}

pub struct Parser<'a> {
    pub stack: Stack<'a>,
}

impl<'a> Parser<'a> {
    pub fn at_start() -> Self {
        Parser::resuming(&[table::END, table::START])
    }

    /// A parser that goes on from the stack that another had, bottom first.
    pub fn resuming(stack: &'a [Symbol]) -> Self {
        Parser { stack: Stack { borrowed: stack, own: Vec::new() } }
    }

    /// Expands nonterminals until the token is matched. If it cannot be, the answer is false and
    /// the parser is of no more use.
    pub fn take(&mut self, token: TokenKind, listener: &mut impl Listener) -> bool {
        let lookahead = table::column(token);
        while let Some(top) = self.stack.pop() {
            let next = choose_move(top, lookahead);
            listener.on_move(top, &self.stack, next);
            match next {
                Move::Expand(chain) => self.stack.push(chain.pushed),
                Move::Match => return true,
                Move::Fail => return false,
            }
        }
        false
    }
}

#[inline]
fn choose_move(top: Symbol, lookahead: u8) -> Move {
    match top {
        Symbol::Terminal(column) if column == lookahead => Move::Match,
        Symbol::Terminal(_) => Move::Fail,
        Symbol::Nonterminal(row) => match table::cell(row, lookahead) {
            Some(chain) => Move::Expand(chain),
            None => Move::Fail,
        },
    }
}

/// What is left of a borrowed stack, with symbols of its own on top. Error recovery tries thousands
/// of edits from the same few stacks, and so need not copy them.
pub struct Stack<'a> {
    borrowed: &'a [Symbol],
    own: Vec<Symbol>,
}

impl Stack<'_> {
    pub fn height(&self) -> usize {
        self.borrowed.len() + self.own.len()
    }

    /// Its symbols, bottom first.
    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = Symbol> {
        self.borrowed.iter().chain(&self.own).copied()
    }

    #[inline]
    fn pop(&mut self) -> Option<Symbol> {
        self.own.pop().or_else(|| self.borrowed.split_off_last().copied())
    }

    #[inline]
    fn push(&mut self, symbols: &[Symbol]) {
        // Most chains leave no symbol or one, which is not worth a call of `memcpy`.
        match *symbols {
            [] => {}
            [only] => self.own.push(only),
            _ => self.own.extend_from_slice(symbols),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::TokenKind::{End, Import, Name, Semicolon};

    /// The names of the terminals that were matched.
    struct Matched(Vec<&'static str>);

    impl Listener for Matched {
        fn on_move(&mut self, top: Symbol, _: &Stack, next: Move) {
            if let Move::Match = next {
                self.0.push(top.name());
            }
        }
    }

    #[test]
    fn a_program_empties_the_stack() {
        let mut parser = Parser::at_start();
        let mut matched = Matched(Vec::new());
        for token in [Import, Name, Semicolon, End] {
            assert!(parser.take(token, &mut matched));
        }
        assert_eq!(matched.0, ["import", "NAME", ";", "$"]);
        assert_eq!(parser.stack.height(), 0);
    }

    #[test]
    fn several_parsers_go_on_from_one_stack() {
        let mut parser = Parser::at_start();
        assert!(parser.take(Import, &mut Deaf));
        let after_import = Vec::from_iter(parser.stack.symbols());
        assert!(!Parser::resuming(&after_import).take(Semicolon, &mut Deaf));
        assert!(Parser::resuming(&after_import).take(Name, &mut Deaf));
    }
}
