//! The LL(1) table that `build.rs` generates from `let.ebnf`, and the ways to look into it.

use super::TokenKind;

/// A symbol of the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// A column of the table.
    Terminal(u8),
    /// A row of the table.
    Nonterminal(u8),
}

/// What is known of a nonterminal besides its cells.
pub struct Row {
    pub name: &'static str,
    /// Whether it gets a node in the syntax tree.
    pub has_node: bool,
    pub first: TokenSet,
    pub nullable: bool,
    /// The production that leads to its shortest word.
    pub shortest: usize,
}

/// The expansions that one look-ahead decides in a row. Each leaves a nonterminal on top of the
/// stack for the next, so what they come to is known before the parser runs. `Expr` on a name takes
/// fourteen, and making them as one saves a third of the time of parsing.
pub struct Chain {
    /// Their productions, in order.
    pub productions: &'static [usize],
    /// What replaces the first nonterminal after them all, bottom first.
    pub pushed: &'static [Symbol],
    /// The nodes of the syntax tree that they begin, outermost first.
    pub nodes: &'static [NodeStart],
}

pub struct NodeStart {
    pub rule: Rule,
    /// How many of the chain's symbols lie below those of this node.
    pub above: u32,
}

// Defines `Rule`, `TERMINALS`, `NONTERMINALS`, `PRODUCTIONS`, `CHAINS` and `TABLE`.
include!(concat!(env!("OUT_DIR"), "/tables.rs"));

pub const END: Symbol = Symbol::Terminal(0);
pub const START: Symbol = Symbol::Nonterminal(0);

/// What the table holds for a nonterminal and a look-ahead.
#[inline]
pub fn cell(row: u8, column: u8) -> Option<&'static Chain> {
    let chain = TABLE[usize::from(row)][usize::from(column)]?;
    Some(&CHAINS[usize::from(chain)])
}

/// The token of each column.
pub const KINDS: [TokenKind; TERMINALS.len()] = {
    let mut kinds = [TokenKind::End; TERMINALS.len()];
    let mut column = 0;
    while column < kinds.len() {
        kinds[column] = kind_spelt(TERMINALS[column]);
        column += 1;
    }
    kinds
};

/// A terminal of the grammar that the lexer lacks fails the build here.
const fn kind_spelt(terminal: &str) -> TokenKind {
    let mut index = 0;
    while index < TokenKind::ALL.len() {
        let kind = TokenKind::ALL[index];
        if kind.spelling().eq_ignore_ascii_case(terminal) {
            return kind;
        }
        index += 1;
    }
    panic!("let.ebnf has a terminal that token.rs lacks")
}

/// The column of each token.
const COLUMNS: [u8; TokenKind::ALL.len()] = {
    let mut columns = [0; TokenKind::ALL.len()];
    let mut column = 0;
    while column < KINDS.len() {
        columns[KINDS[column] as usize] = column as u8;
        column += 1;
    }
    columns
};

pub fn column(kind: TokenKind) -> u8 {
    COLUMNS[kind as usize]
}

pub fn nonterminal(name: &str) -> Symbol {
    let row = NONTERMINALS.iter().position(|row| row.name == name);
    Symbol::Nonterminal(row.expect("let.ebnf has the rule") as u8)
}

/// The FIRST set of the nonterminal with this name.
pub fn first(name: &str) -> TokenSet {
    nonterminal(name).first()
}

impl Symbol {
    pub fn name(self) -> &'static str {
        match self {
            Symbol::Terminal(column) => TERMINALS[usize::from(column)],
            Symbol::Nonterminal(row) => NONTERMINALS[usize::from(row)].name,
        }
    }

    pub fn first(self) -> TokenSet {
        match self {
            Symbol::Terminal(column) => TokenSet { bits: 1 << column },
            Symbol::Nonterminal(row) => NONTERMINALS[usize::from(row)].first,
        }
    }

    pub fn is_nullable(self) -> bool {
        match self {
            Symbol::Terminal(_) => false,
            Symbol::Nonterminal(row) => NONTERMINALS[usize::from(row)].nullable,
        }
    }
}

/// A set of tokens, with a bit for each column of the table.
#[derive(Clone, Copy, Default)]
pub struct TokenSet {
    bits: u128,
}

impl TokenSet {
    pub fn only(kind: TokenKind) -> TokenSet {
        TokenSet { bits: 1 << column(kind) }
    }

    pub fn contains(self, kind: TokenKind) -> bool {
        self.includes(TokenSet::only(kind))
    }

    pub fn includes(self, other: TokenSet) -> bool {
        self.bits & other.bits == other.bits
    }

    pub fn union(self, other: TokenSet) -> TokenSet {
        TokenSet { bits: self.bits | other.bits }
    }

    pub fn difference(self, other: TokenSet) -> TokenSet {
        TokenSet { bits: self.bits & !other.bits }
    }

    pub fn without(self, kind: TokenKind) -> TokenSet {
        self.difference(TokenSet::only(kind))
    }

    pub fn iter(self) -> impl Iterator<Item = TokenKind> {
        KINDS.into_iter().filter(move |&kind| self.contains(kind))
    }
}
