//! FIRST, FOLLOW and guide sets for k symbols of look-ahead, with the rounds that find them.

use std::collections::BTreeSet;

use super::grammar::{Grammar, Nonterminal, Production, Symbol, Terminal};
use super::limits::{Budget, Limited};
use super::sets::reachable;

/// Up to k terminals. A shorter one is a whole word, or ends in the end marker.
pub type Lookahead = Vec<Terminal>;
pub type Lookaheads = BTreeSet<Lookahead>;

/// The sets of all nonterminals after each round that changed one.
pub type Rounds = Vec<Vec<Lookaheads>>;

pub struct SetsK {
    pub k: usize,
    pub first: Vec<Lookaheads>,
    pub follow: Vec<Lookaheads>,
}

pub fn end_of_input() -> Lookaheads {
    [vec![Terminal::END]].into()
}

impl SetsK {
    pub fn of(grammar: &Grammar, k: usize, budget: &Budget) -> Limited<SetsK> {
        SetsK::with_rounds(grammar, k, budget, None)
    }

    /// Also records the rounds for FIRST and for FOLLOW. Each round then uses only what the one before
    /// it has found, as on paper; that takes more rounds, and gives the same sets.
    pub fn with_rounds(
        grammar: &Grammar,
        k: usize,
        budget: &Budget,
        mut rounds: Option<&mut [Rounds; 2]>,
    ) -> Limited<SetsK> {
        let empty = vec![Lookaheads::new(); grammar.nonterminals().len()];
        let mut sets = SetsK { k, first: empty.clone(), follow: empty };
        let (productions, reachable) =
            (grammar.productions().map(|(_, rule)| rule).collect::<Vec<_>>(), reachable(grammar));

        let mut first = sets.first.clone();
        let backwards = productions.iter().rev().copied();
        solve(
            &mut first,
            backwards,
            rounds.as_mut().map(|rounds| &mut rounds[0]),
            |first, rule| {
                Ok(vec![(rule.head, prefixes(first, k, &rule.body, &[vec![]].into(), budget)?)])
            },
        )?;
        sets.first = first;

        sets.follow[grammar.start().index()] = end_of_input();
        let used = productions.iter().copied().filter(|rule| reachable[rule.head.index()]);
        solve(
            &mut sets.follow,
            used,
            rounds.map(|rounds| &mut rounds[1]),
            |follow, Production { head, body }| {
                let occurrences = body
                    .iter()
                    .enumerate()
                    .filter_map(|(at, symbol)| Some((symbol.nonterminal()?, &body[at + 1..])));
                occurrences
                    .map(|(b, rest)| {
                        Ok((b, prefixes(&sets.first, k, rest, &follow[head.index()], budget)?))
                    })
                    .collect()
            },
        )?;
        Ok(sets)
    }

    /// FIRSTₖ of some symbols followed by any of `after`.
    pub fn first_of(
        &self,
        symbols: &[Symbol],
        after: &Lookaheads,
        budget: &Budget,
    ) -> Limited<Lookaheads> {
        prefixes(&self.first, self.k, symbols, after, budget)
    }

    pub fn guide(&self, production: &Production, budget: &Budget) -> Limited<Lookaheads> {
        self.first_of(&production.body, &self.follow[production.head.index()], budget)
    }
}

/// The least sets that hold all that each production contributes to them.
fn solve<'a>(
    sets: &mut [Lookaheads],
    productions: impl Iterator<Item = &'a Production> + Clone,
    mut rounds: Option<&mut Rounds>,
    contributions: impl Fn(&[Lookaheads], &Production) -> Limited<Vec<(Nonterminal, Lookaheads)>>,
) -> Limited<()> {
    let size = |sets: &[Lookaheads]| sets.iter().map(Lookaheads::len).sum::<usize>();
    loop {
        let (before, frozen) = (size(sets), rounds.is_some().then(|| sets.to_vec()));
        for production in productions.clone() {
            for (a, more) in contributions(frozen.as_deref().unwrap_or(sets), production)? {
                sets[a.index()].extend(more);
            }
        }
        if size(sets) == before {
            return Ok(());
        }
        rounds.iter_mut().for_each(|rounds| rounds.push(sets.to_vec()));
    }
}

/// The concatenation of the symbols' FIRST sets and `after`, cut to k terminals.
fn prefixes(
    first: &[Lookaheads],
    k: usize,
    symbols: &[Symbol],
    after: &Lookaheads,
    budget: &Budget,
) -> Limited<Lookaheads> {
    let (mut full, mut short) = (Lookaheads::new(), Lookaheads::from([vec![]]));
    for symbol in symbols.iter().map(Some).chain([None]) {
        let alone = symbol
            .and_then(|symbol| symbol.terminal())
            .map(|terminal| Lookaheads::from([vec![terminal]]));
        let endings = alone
            .as_ref()
            .or(symbol.and_then(|symbol| symbol.nonterminal()).map(|a| &first[a.index()]))
            .unwrap_or(after);
        budget.spend(8 + 12 * short.len() * endings.len())?;
        for start in std::mem::take(&mut short) {
            for ending in endings {
                let joined: Lookahead = start.iter().chain(ending).take(k).copied().collect();
                if joined.len() == k || symbol.is_none() { &mut full } else { &mut short }
                    .insert(joined);
            }
        }
        if short.is_empty() {
            break;
        }
    }
    Ok(full)
}
