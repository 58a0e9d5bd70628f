//! FIRST, FOLLOW and guide sets for k symbols of look-ahead, with the rounds that find them.
//!
//! They go by the words that are derived, as the definition of LL(k) does. So a useless rule adds nothing to
//! FOLLOW and has an empty guide set, and an unproductive one adds nothing to FIRST either.

use std::collections::BTreeSet;

use super::grammar::{Grammar, Nonterminal, Production, Symbol, Terminal};
use super::health::{productive_part, useful_part};
use super::limits::{Budget, Limited};

/// Up to k terminals. A shorter one is a whole word, or ends in the end marker.
pub type Lookahead = Vec<Terminal>;
pub type Lookaheads = BTreeSet<Lookahead>;

pub struct SetsK {
    pub k: usize,
    /// By nonterminal.
    pub first: Vec<Lookaheads>,
    pub follow: Vec<Lookaheads>,
    useful: Grammar,
}

/// The sets of all nonterminals after each round that changed one.
#[derive(Default)]
pub struct Rounds {
    pub first: Vec<Vec<Lookaheads>>,
    pub follow: Vec<Vec<Lookaheads>>,
}

pub fn end_of_input() -> Lookaheads {
    Lookaheads::from([vec![Terminal::END]])
}

pub fn empty_word() -> Lookaheads {
    Lookaheads::from([Vec::new()])
}

impl SetsK {
    pub fn of(grammar: &Grammar, k: usize, budget: &Budget) -> Limited<SetsK> {
        let first = first_sets(&productive_part(grammar), k, None, budget)?;
        let useful = useful_part(grammar);
        let follow = follow_sets(&useful, k, &first, None, budget)?;
        Ok(SetsK { k, first, follow, useful })
    }

    /// Also records the rounds. Each then uses only what the one before it has found, as on paper; that
    /// takes more rounds, and gives the same sets.
    pub fn with_rounds(grammar: &Grammar, k: usize, budget: &Budget) -> Limited<(SetsK, Rounds)> {
        let mut rounds = Rounds::default();
        let first = first_sets(&productive_part(grammar), k, Some(&mut rounds.first), budget)?;
        let useful = useful_part(grammar);
        let follow = follow_sets(&useful, k, &first, Some(&mut rounds.follow), budget)?;
        Ok((SetsK { k, first, follow, useful }, rounds))
    }

    /// FIRSTₖ of some symbols followed by any of `after`.
    pub fn first_of(
        &self,
        symbols: &[Symbol],
        after: &Lookaheads,
        budget: &Budget,
    ) -> Limited<Lookaheads> {
        concatenate(symbols, after, &self.first, self.k, budget)
    }

    pub fn guide(&self, production: &Production, budget: &Budget) -> Limited<Lookaheads> {
        self.guide_before(production, &self.follow[production.head.index()], budget)
    }

    /// The look-aheads that choose a production, where any of `after` follows its head.
    pub fn guide_before(
        &self,
        production: &Production,
        after: &Lookaheads,
        budget: &Budget,
    ) -> Limited<Lookaheads> {
        if !self.useful.has_production(production) {
            return Ok(Lookaheads::new());
        }
        self.first_of(&production.body, after, budget)
    }
}

/// FIRSTₖ(A) ⊇ FIRSTₖ(α) for each A → α.
fn first_sets(
    grammar: &Grammar,
    k: usize,
    rounds: Option<&mut Vec<Vec<Lookaheads>>>,
    budget: &Budget,
) -> Limited<Vec<Lookaheads>> {
    let initial = vec![Lookaheads::new(); grammar.nonterminals().len()];
    // Rules are mostly written from the top down, and FIRST flows up.
    let rules = Vec::from_iter(grammar.rules().rev());
    least_fixed_point(initial, &rules, rounds, |first, rule| {
        Ok(vec![(rule.head, concatenate(&rule.body, &empty_word(), first, k, budget)?)])
    })
}

/// FOLLOWₖ(B) ⊇ FIRSTₖ(β FOLLOWₖ(A)) for each A → α B β.
fn follow_sets(
    grammar: &Grammar,
    k: usize,
    first: &[Lookaheads],
    rounds: Option<&mut Vec<Vec<Lookaheads>>>,
    budget: &Budget,
) -> Limited<Vec<Lookaheads>> {
    let mut initial = vec![Lookaheads::new(); grammar.nonterminals().len()];
    initial[grammar.start().index()] = end_of_input();
    let rules = Vec::from_iter(grammar.rules());
    least_fixed_point(initial, &rules, rounds, |follow, rule| {
        let mut contributions = Vec::new();
        for (at, b) in rule.nonterminals() {
            let after_head = &follow[rule.head.index()];
            contributions
                .push((b, concatenate(&rule.body[at + 1..], after_head, first, k, budget)?));
        }
        Ok(contributions)
    })
}

/// The least sets that hold all that each rule contributes to them.
fn least_fixed_point(
    mut sets: Vec<Lookaheads>,
    rules: &[&Production],
    mut rounds: Option<&mut Vec<Vec<Lookaheads>>>,
    contributions: impl Fn(&[Lookaheads], &Production) -> Limited<Vec<(Nonterminal, Lookaheads)>>,
) -> Limited<Vec<Lookaheads>> {
    let size = |sets: &[Lookaheads]| sets.iter().map(Lookaheads::len).sum::<usize>();
    loop {
        let size_before = size(&sets);
        let previous_round = if rounds.is_some() { Some(sets.clone()) } else { None };
        for rule in rules {
            let known = previous_round.as_ref().unwrap_or(&sets);
            for (a, more) in contributions(known, rule)? {
                sets[a.index()].extend(more);
            }
        }
        if size(&sets) == size_before {
            return Ok(sets);
        }
        if let Some(rounds) = &mut rounds {
            rounds.push(sets.clone());
        }
    }
}

/// The concatenation of the symbols' FIRST sets and then `after`, cut to k terminals.
fn concatenate(
    symbols: &[Symbol],
    after: &Lookaheads,
    first: &[Lookaheads],
    k: usize,
    budget: &Budget,
) -> Limited<Lookaheads> {
    let mut so_far = Prefixes { k, full: Lookaheads::new(), short: empty_word() };
    for &symbol in symbols {
        match symbol {
            Symbol::Terminal(letter) => so_far.append(&Lookaheads::from([vec![letter]]), budget)?,
            Symbol::Nonterminal(a) => so_far.append(&first[a.index()], budget)?,
        }
        if so_far.short.is_empty() {
            return Ok(so_far.full);
        }
    }
    so_far.append(after, budget)?;
    so_far.full.append(&mut so_far.short);
    Ok(so_far.full)
}

/// The starts of some words: those of k terminals, which nothing changes any more, and the shorter ones.
struct Prefixes {
    k: usize,
    full: Lookaheads,
    short: Lookaheads,
}

impl Prefixes {
    fn append(&mut self, endings: &Lookaheads, budget: &Budget) -> Limited<()> {
        const COST_OF_A_CALL: usize = 8;
        const COST_OF_A_PAIR: usize = 12;
        budget.spend(COST_OF_A_CALL + COST_OF_A_PAIR * self.short.len() * endings.len())?;
        for start in std::mem::take(&mut self.short) {
            for ending in endings {
                let joined: Lookahead = start.iter().chain(ending).take(self.k).copied().collect();
                if joined.len() == self.k {
                    self.full.insert(joined);
                } else {
                    self.short.insert(joined);
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{budget, grammar};

    #[test]
    fn two_symbols_of_look_ahead() {
        let grammar = grammar("S -> a S b | ε");
        let spelt =
            |set: &Lookaheads| Vec::from_iter(set.iter().map(|each| grammar.spell_all(each)));
        let (sets, rounds) = SetsK::with_rounds(&grammar, 2, &budget()).unwrap();
        assert_eq!(spelt(&sets.first[0]), ["ε", "a a", "a b"]);
        assert_eq!(spelt(&sets.follow[0]), ["$", "b $", "b b"]);
        assert_eq!(spelt(&rounds.first[1][0]), ["ε", "a b"]);
    }
}
