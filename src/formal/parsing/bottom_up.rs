//! Bottom-up search in a context-free grammar.
//!
//! If ε could be reduced by itself, forms would grow and the search would not end. So nullable symbols may be
//! missing from a handle instead, and their empty subtrees are put in afterwards.

use super::rewriting::{self, Search, Step};
use crate::formal::definition::Rewriting;
use crate::formal::grammar::{Grammar, ProductionId, Terminal};
use crate::formal::limits::{Budget, Limited};
use crate::formal::shortest::Shortest;
use crate::formal::transform::omissions;
use crate::formal::tree::{Derivation, ParseTree};

const COST_OF_A_NODE: usize = 16;

pub struct BottomUp {
    pub search: Search,
    /// What each rule of the search stands for.
    pub handles: Vec<Handle>,
    pub tree: Option<ParseTree>,
}

pub struct Handle {
    pub production: ProductionId,
    /// The positions of its body that are not left out.
    pub kept: Vec<usize>,
}

pub fn search(grammar: &Grammar, word: &[Terminal], budget: &Budget) -> Limited<BottomUp> {
    let shortest = Shortest::of(grammar);
    let mut rules = Vec::new();
    let mut handles = Vec::new();
    for (production, rule) in grammar.productions() {
        for (right, kept) in omissions(&rule.body, &shortest, budget)? {
            if !right.is_empty() {
                rules.push(Rewriting { left: vec![rule.head.into()], right });
                handles.push(Handle { production, kept });
            }
        }
    }
    let search = rewriting::backwards(&rules, grammar.start(), word, budget)?;

    let mut builder = Builder { grammar, shortest, budget, derivation: Derivation::new(grammar) };
    if let Some(steps) = search.derivation() {
        for Step { rule, position, .. } in steps {
            builder.apply(&handles[rule], position)?;
        }
    } else if word.is_empty() && builder.shortest.is_nullable(grammar.start()) {
        builder.erase(0)?;
    } else {
        return Ok(BottomUp { search, handles, tree: None });
    }
    Ok(BottomUp { search, handles, tree: Some(builder.derivation.tree) })
}

struct Builder<'a> {
    grammar: &'a Grammar,
    shortest: Shortest,
    budget: &'a Budget,
    derivation: Derivation<'a>,
}

impl Builder<'_> {
    fn apply(&mut self, handle: &Handle, position: usize) -> Limited<()> {
        self.derivation.apply(handle.production, position);
        // From the right, so that the positions still to come stay as they are.
        for at in (0..self.grammar.production(handle.production).body.len()).rev() {
            if !handle.kept.contains(&at) {
                self.erase(position + at)?;
            }
        }
        Ok(())
    }

    /// Derives ε from the nonterminal at a position of the form.
    fn erase(&mut self, position: usize) -> Limited<()> {
        let mut remaining = 1;
        while remaining > 0 {
            self.budget.spend(COST_OF_A_NODE)?;
            let nullable = self.derivation.symbol(position).nonterminal();
            let production =
                nullable.and_then(|a| self.shortest.production(a)).expect("it is nullable");
            self.derivation.apply(production, position);
            remaining += self.grammar.production(production).body.len();
            remaining -= 1;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{budget, derivation, grammar, word};

    #[test]
    fn a_handle_may_lack_its_nullable_symbols() {
        let grammar = grammar("S -> a S b | ε");
        let found = search(&grammar, &word(&grammar, "ab"), &budget()).unwrap();
        assert_eq!(derivation(&grammar, &found.tree.unwrap()), "S -> a S b; S -> ε");
    }
}
