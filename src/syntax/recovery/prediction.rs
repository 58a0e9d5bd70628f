//! What the parser's stack says about the tokens to come.

use crate::syntax::TokenKind;
use crate::syntax::table::{KINDS, NONTERMINALS, PRODUCTIONS, Symbol, TokenSet};

/// FIRST of the stack: the tokens that may come next.
pub fn expected(stack: &[Symbol]) -> TokenSet {
    let required = stack.iter().rposition(|symbol| !symbol.is_nullable()).unwrap_or(0);
    recovery_set(&stack[required..])
}

/// The tokens at which parsing can go on once some of the stack is given up.
pub fn recovery_set(stack: &[Symbol]) -> TokenSet {
    let mut tokens = TokenSet::default();
    for symbol in stack {
        tokens = tokens.union(symbol.first());
    }
    tokens
}

/// The fewest tokens that finish the program, less the `End`.
pub fn completion(stack: &[Symbol]) -> Vec<TokenKind> {
    let mut pending = stack[1..].to_vec();
    let mut tokens = Vec::new();
    while let Some(symbol) = pending.pop() {
        match symbol {
            Symbol::Terminal(column) => tokens.push(KINDS[usize::from(column)]),
            Symbol::Nonterminal(row) => {
                let shortest = NONTERMINALS[usize::from(row)].shortest;
                pending.extend(PRODUCTIONS[shortest].iter().rev());
            }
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
