//! The parser without its tree, made cheap to start from a given stack.

use crate::syntax::TokenKind;
use crate::syntax::table::{self, Entry, KINDS, NONTERMINALS, PRODUCTIONS};

pub fn initial_stack() -> Vec<Entry> {
    vec![Entry::Terminal(table::column(TokenKind::End)), table::START]
}

/// Its stack is what is left of a borrowed one, with its own entries on top.
pub struct Recogniser<'a> {
    borrowed: &'a [Entry],
    own: Vec<Entry>,
}

impl<'a> Recogniser<'a> {
    pub fn on(stack: &'a [Entry]) -> Self {
        Recogniser { borrowed: stack, own: Vec::new() }
    }

    pub fn stack(&self) -> Vec<Entry> {
        [self.borrowed, &self.own].concat()
    }

    /// Takes a token, or says that it cannot and is then of no more use.
    pub fn take(&mut self, kind: TokenKind) -> bool {
        let lookahead = table::column(kind);
        loop {
            match self.own.pop().or_else(|| self.borrowed.split_off_last().copied()) {
                Some(Entry::Nonterminal(row)) => match table::chain(row, lookahead) {
                    Some(chain) => self
                        .own
                        .extend(chain.iter().filter(|entry| !matches!(entry, Entry::Close(_)))),
                    None => return false,
                },
                top => return top == Some(Entry::Terminal(lookahead)),
            }
        }
    }
}

/// A set of tokens, with a bit for each column of the table.
#[derive(Clone, Copy)]
pub struct TokenSet(pub u128);

impl TokenSet {
    pub fn contains(self, kind: TokenKind) -> bool {
        self.0 >> table::column(kind) & 1 == 1
    }

    pub fn without(self, kind: TokenKind) -> TokenSet {
        TokenSet(self.0 & !(1 << table::column(kind)))
    }

    pub fn iter(self) -> impl Iterator<Item = TokenKind> {
        KINDS.into_iter().filter(move |&kind| self.contains(kind))
    }
}

fn first(entry: Entry) -> (u128, bool) {
    match entry {
        Entry::Terminal(column) => (1 << column, false),
        Entry::Nonterminal(row) => {
            (NONTERMINALS[usize::from(row)].first, NONTERMINALS[usize::from(row)].nullable)
        }
        Entry::Close(_) => (0, true),
    }
}

/// FIRST of the stack: the tokens that may come next.
pub fn expected(stack: &[Entry]) -> TokenSet {
    let required = stack.iter().rposition(|&entry| !first(entry).1).unwrap_or(0);
    recovery_set(&stack[required..])
}

/// The tokens at which parsing can go on once some of the stack is given up.
pub fn recovery_set(stack: &[Entry]) -> TokenSet {
    TokenSet(stack.iter().fold(0, |set, &entry| set | first(entry).0))
}

/// The fewest tokens that finish the program, less the `End`.
pub fn completion(stack: &[Entry]) -> Vec<TokenKind> {
    let mut pending = stack[1..].to_vec();
    let mut tokens = Vec::new();
    while let Some(entry) = pending.pop() {
        match entry {
            Entry::Terminal(column) => tokens.push(KINDS[usize::from(column)]),
            Entry::Nonterminal(row) => {
                pending.extend(PRODUCTIONS[NONTERMINALS[usize::from(row)].shortest].iter().rev())
            }
            Entry::Close(_) => {}
        }
    }
    // Any shortest expression or pattern would do, and a made-up name is the one that fits any type.
    for kind in &mut tokens {
        if matches!(kind, TokenKind::Break | TokenKind::Continue | TokenKind::Return) {
            *kind = TokenKind::Name;
        }
    }
    tokens
}
