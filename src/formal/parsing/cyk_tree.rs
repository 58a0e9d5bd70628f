//! A tree in the user's own grammar, read off CYK's table.
//!
//! The table is made for a normal form. But it says which parts of the word each of the user's nonterminals
//! derives, and that is enough to choose their productions.

use std::cell::Cell;
use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashMap;

use super::cyk::Table;
use crate::formal::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};
use crate::formal::limits::{Budget, Limited};
use crate::formal::shortest::Shortest;
use crate::formal::tree::{ParseTree, ROOT};

const COST_OF_A_NODE: usize = 8;

/// The terminals of the word from one position to another.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Part {
    from: usize,
    to: usize,
}

/// A production, and the part that each symbol of its body derives.
struct Expansion {
    production: ProductionId,
    parts: Vec<Part>,
}

pub fn tree(
    table: &Table,
    grammar: &Grammar,
    word: &[Terminal],
    budget: &Budget,
) -> Limited<Option<ParseTree>> {
    let reader =
        Reader { table, grammar, word, shortest: Shortest::of(grammar), questions: Cell::new(0) };
    let whole = Part { from: 0, to: word.len() };
    if !reader.derives(grammar.start().into(), whole) {
        return Ok(None);
    }
    let mut tree = ParseTree::start(grammar);
    let mut pending = vec![(ROOT, whole)];
    while let Some((node, part)) = pending.pop() {
        let Symbol::Nonterminal(a) = tree.nodes[node].symbol else { continue };
        budget.spend(COST_OF_A_NODE + reader.questions.take())?;
        let Expansion { production, parts } = reader.expansion(a, part);
        pending.extend(tree.expand(grammar, node, production).zip(parts));
    }
    Ok(Some(tree))
}

struct Reader<'a> {
    table: &'a Table,
    grammar: &'a Grammar,
    word: &'a [Terminal],
    shortest: Shortest,
    /// How often `derives` was asked, since the budget was last charged.
    questions: Cell<usize>,
}

impl Reader<'_> {
    fn derives(&self, symbol: Symbol, Part { from, to }: Part) -> bool {
        self.questions.update(|count| count + 1);
        match symbol {
            Symbol::Terminal(letter) => to == from + 1 && self.word[from] == letter,
            Symbol::Nonterminal(a) if from == to => self.shortest.is_nullable(a),
            Symbol::Nonterminal(a) => self.table.has(a, from, to),
        }
    }

    /// How to expand `a`, which derives `part`.
    ///
    /// A production may pass the whole part on to one nonterminal, and a cycle of those would never end. So a
    /// breadth-first search finds the nearest nonterminal that shares the part out.
    fn expansion(&self, a: Nonterminal, part: Part) -> Expansion {
        if part.from == part.to {
            return self.passing_on(self.shortest.production(a).expect("it is nullable"), 0, part);
        }
        // For each nonterminal that is reached: the production of `a` that leads to it, and the position there.
        let mut first_steps: FxHashMap<Nonterminal, Option<(ProductionId, usize)>> =
            FxHashMap::from_iter([(a, None)]);
        let mut queue = VecDeque::from([a]);
        while let Some(b) = queue.pop_front() {
            for &production in self.grammar.alternatives(b) {
                let rule = self.grammar.production(production);
                if let Some(parts) = self.share_out(&rule.body, part) {
                    return match first_steps[&b] {
                        Some((first, at)) => self.passing_on(first, at, part),
                        None => Expansion { production, parts },
                    };
                }
                for (at, c) in rule.nonterminals() {
                    if !first_steps.contains_key(&c)
                        && self.holds(self.passing_on(production, at, part))
                    {
                        first_steps.insert(c, first_steps[&b].or(Some((production, at))));
                        queue.push_back(c);
                    }
                }
            }
        }
        unreachable!("the table says that there is a derivation")
    }

    /// The symbol at one position gets the whole part, and the others get ε.
    fn passing_on(&self, production: ProductionId, at: usize, part: Part) -> Expansion {
        let mut parts = vec![Part { to: part.from, ..part }; at];
        parts.push(part);
        parts
            .resize(self.grammar.production(production).body.len(), Part { from: part.to, ..part });
        Expansion { production, parts }
    }

    fn holds(&self, Expansion { production, parts }: Expansion) -> bool {
        let body = &self.grammar.production(production).body;
        body.iter().zip(parts).all(|(&symbol, part)| self.derives(symbol, part))
    }

    /// Shares a part out among a body's symbols, with no nonterminal getting all of it.
    fn share_out(&self, body: &[Symbol], whole: Part) -> Option<Vec<Part>> {
        // For each number of symbols: where they can end, and where the last of them then starts.
        let mut ends = vec![BTreeMap::from([(whole.from, whole.from)])];
        for (index, &symbol) in body.iter().enumerate() {
            let fits = |part: Part| {
                self.derives(symbol, part) && (symbol.terminal().is_some() || part != whole)
            };
            let earliest = if index + 1 == body.len() { whole.to } else { whole.from };
            let mut reached = BTreeMap::new();
            for to in earliest..=whole.to {
                let mut starts = ends[index].range(..=to).rev().map(|(&from, _)| from);
                if let Some(from) = starts.find(|&from| fits(Part { from, to })) {
                    reached.insert(to, from);
                }
            }
            ends.push(reached);
        }

        let mut parts = Vec::new();
        let mut to = whole.to;
        for starts in ends[1..].iter().rev() {
            let from = *starts.get(&to)?;
            parts.push(Part { from, to });
            to = from;
        }
        parts.reverse();
        (to == whole.from).then_some(parts)
    }
}

#[cfg(test)]
mod tests {
    use crate::formal::Algorithm;
    use crate::formal::testing::{budget, derivation, grammar, word};

    #[test]
    fn the_tree_has_the_unit_and_empty_productions_that_the_normal_form_lacks() {
        let grammar = grammar("S -> S | T; T -> a T b | ε");
        let tree = grammar.parse_word(&word(&grammar, "ab"), Algorithm::Cyk, &budget());
        assert_eq!(derivation(&grammar, &tree.unwrap().unwrap()), "S -> T; T -> a T b; T -> ε");
    }
}
