//! The LL(1) table that `build.rs` generates from `let.ebnf`, and the ways to look into it.

use super::TokenKind;

/// What the parser's stack holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// A column of the table: the token that must come next.
    Terminal(u8),
    /// A row of the table.
    Nonterminal(u8),
    /// The end of a rule that gets a node in the tree.
    Close(Rule),
}

/// What is known of a nonterminal besides its cells.
pub struct Row {
    pub name: &'static str,
    /// Its FIRST set, with a bit for each column.
    pub first: u128,
    pub nullable: bool,
    /// The production that leads to its shortest word.
    pub shortest: usize,
}

// Defines `Rule`, `TERMINALS`, `NONTERMINALS`, `PRODUCTIONS`, `TABLE` and the chains.
include!(concat!(env!("OUT_DIR"), "/tables.rs"));

pub const START: Entry = Entry::Nonterminal(0);

/// The token of each column. A terminal of the grammar that the lexer lacks fails the build here.
pub const KINDS: [TokenKind; TERMINALS.len()] = {
    let mut kinds = [TokenKind::End; TERMINALS.len()];
    let (mut column, mut kind) = (0, 0);
    while column < kinds.len() {
        assert!(kind < TokenKind::ALL.len(), "let.ebnf has a terminal that token.rs lacks");
        kinds[column] = TokenKind::ALL[kind];
        let is_found = kinds[column].spelling().eq_ignore_ascii_case(TERMINALS[column]);
        (column, kind) = if is_found { (column + 1, 0) } else { (column, kind + 1) };
    }
    kinds
};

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

/// What replaces a nonterminal on the stack, bottom first, once all the expansions that this
/// look-ahead decides are made. None is a syntax error.
pub fn chain(row: u8, column: u8) -> Option<&'static [Entry]> {
    let (start, length) = CHAINS[usize::from(row)][usize::from(column)];
    CHAIN_ENTRIES.get(usize::from(start)..usize::from(start) + usize::from(length))
}

/// The FIRST set of the rule with this name.
pub fn first(rule: &str) -> u128 {
    NONTERMINALS.iter().find(|row| row.name == rule).expect("let.ebnf has the rule").first
}

impl Entry {
    pub fn name(self) -> &'static str {
        match self {
            Entry::Terminal(column) => TERMINALS[usize::from(column)],
            Entry::Nonterminal(row) => NONTERMINALS[usize::from(row)].name,
            Entry::Close(_) => "",
        }
    }
}
