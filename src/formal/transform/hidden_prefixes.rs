//! Left factoring of a prefix that hides behind a nonterminal, as in `S -> A b | a c` with `A -> a`.
//!
//! The nonterminal is replaced by its bodies until the prefix shows. That need not end, as not every
//! language has such a grammar. So each nonterminal gets an attempt of its own, and stays as it is if
//! that fails.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use super::bodies::{Bodies, Body, first_nonterminal, followed_by};
use super::cleanup::tidy;
use super::factoring::common_prefix;
use super::stages::Transformation;
use crate::formal::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::formal::limits::{Budget, Limited};
use crate::formal::ll1::Ll1Table;
use crate::formal::sets::{Sets, TerminalSet};
use crate::formal::{graph, relations};

/// One attempt may make so many nonterminals, and so many bodies more for one of them.
const MOST_FRESH: usize = 24;
const MOST_MORE_BODIES: usize = 200;
const SHARE_OF_ATTEMPTS: u64 = 4;

pub struct Unfactored {
    pub nonterminal: String,
    /// Several of its bodies can start with this.
    pub terminal: String,
    pub obstacle: Obstacle,
}

pub enum Obstacle {
    /// This nonterminal would have to be replaced, and would come back.
    LeftRecursion(String),
    Endless,
    TooLarge,
}

/// No two bodies of one head may start with the same symbol.
pub fn factor(work: &mut Transformation) -> Limited<Vec<Unfactored>> {
    let grammar = work.grammar.clone();
    let starts_with = relations::starts_with(&grammar);
    let budget = work.budget.part(SHARE_OF_ATTEMPTS);
    let known = Known {
        sets: Sets::of(&grammar),
        is_left_recursive: graph::on_cycle(&starts_with),
        depth: graph::components(&starts_with).of,
        grammar: &grammar,
        budget: &budget,
    };
    let mut bodies = Bodies::of(&grammar);
    let mut unfactored = Vec::new();
    let mut has_changed = false;
    for a in grammar.heads() {
        let firsts = Vec::from_iter(bodies[a].iter().map(|body| known.sets.first_of(body)));
        let Some(terminal) = known.contested(&firsts).iter().next() else { continue };
        match known.attempt(&bodies, a) {
            Ok(factored) => {
                bodies = factored;
                has_changed = true;
                work.show(
                    &format!("Substitute in the bodies of {}, and factor them", grammar.name(a)),
                    &bodies,
                )?;
            }
            Err(obstacle) => unfactored.push(known.unfactored(a, terminal, obstacle)),
        }
    }
    if has_changed {
        work.grammar = bodies.grammar();
        tidy(work)?;
    }
    Ok(unfactored)
}

pub fn factor_if_that_makes_ll1(work: &mut Transformation) {
    work.attempt(SHARE_OF_ATTEMPTS, |trial| {
        factor(trial)?;
        Ok(Ll1Table::of(&trial.grammar, &Sets::of(&trial.grammar)).conflicts().next().is_none())
    });
}

/// What is known of the grammar as it was. An attempt substitutes its bodies, and changes no language.
struct Known<'a> {
    grammar: &'a Grammar,
    sets: Sets,
    is_left_recursive: Vec<bool>,
    /// By nonterminal. It is greater than that of any other that it can start with.
    depth: Vec<usize>,
    budget: &'a Budget,
}

impl Known<'_> {
    fn unfactored(&self, a: Nonterminal, terminal: Terminal, obstacle: Obstacle) -> Unfactored {
        let terminal = self.grammar.spell(terminal).into_owned();
        Unfactored { nonterminal: self.grammar.name(a).to_owned(), terminal, obstacle }
    }

    /// The terminals that are in several of some sets.
    fn contested(&self, firsts: &[TerminalSet]) -> TerminalSet {
        let mut seen = self.sets.no_terminals();
        let mut contested = self.sets.no_terminals();
        for first in firsts {
            contested.absorb(&seen.common(first));
            seen.absorb(first);
        }
        contested
    }

    fn attempt(&self, before: &Bodies, a: Nonterminal) -> Result<Bodies, Obstacle> {
        const COST_OF_A_COPIED_BODY: usize = 16;
        let size = self.grammar.productions().len() + before.order.len();
        self.budget.spend(COST_OF_A_COPIED_BODY * size).map_err(|_| Obstacle::TooLarge)?;
        let mut bodies = before.clone();
        // Where the same rests come up again, they get the same nonterminal.
        let mut owners: FxHashMap<BTreeSet<Body>, Nonterminal> = FxHashMap::default();
        owners.insert(bodies[a].iter().cloned().collect(), a);
        let mut pending = vec![a];
        while let Some(b) = pending.pop() {
            for alike in self.exposed(std::mem::take(&mut bodies[b]))? {
                if alike.len() == 1 {
                    bodies[b].extend(alike);
                    continue;
                }
                let prefix = common_prefix(&alike);
                let rests = Vec::from_iter(alike.iter().map(|body| body[prefix.len()..].to_vec()));
                let owner = *owners.entry(rests.iter().cloned().collect()).or_insert_with(|| {
                    let fresh = bodies.fresh(b);
                    bodies[fresh] = rests;
                    pending.push(fresh);
                    fresh
                });
                bodies[b].push(followed_by(prefix, owner));
            }
            if owners.len() > MOST_FRESH {
                return Err(Obstacle::Endless);
            }
        }
        Ok(bodies)
    }

    /// Substitutes until two bodies can start with the same terminal only if they start with the same symbol.
    /// Gives them by that symbol. The outermost nonterminal goes first, so that a common one is found.
    fn exposed(&self, mut bodies: Vec<Body>) -> Result<Vec<Vec<Body>>, Obstacle> {
        let most = bodies.len() + MOST_MORE_BODIES;
        loop {
            let groups = by_first_symbol(&bodies);
            let Some(b) = self.outermost_hiding(&groups) else { return Ok(groups) };
            if self.is_left_recursive[b.index()] {
                return Err(Obstacle::LeftRecursion(self.grammar.name(b).to_owned()));
            }
            bodies = self.substituted(bodies, b);
            let size = bodies.iter().map(|body| 1 + body.len()).sum();
            if bodies.len() > most || self.budget.spend(size).is_err() {
                return Err(Obstacle::TooLarge);
            }
        }
    }

    /// Of the groups that can start like another, the first nonterminal that is furthest from a terminal.
    fn outermost_hiding(&self, groups: &[Vec<Body>]) -> Option<Nonterminal> {
        let firsts = Vec::from_iter(groups.iter().map(|group| self.first_of_any(group)));
        let contested = self.contested(&firsts);
        let rivals = groups.iter().zip(&firsts).filter(|(_, first)| first.meets(&contested));
        rivals
            .filter_map(|(group, _)| first_nonterminal(&group[0]))
            .max_by_key(|b| self.depth[b.index()])
    }

    fn first_of_any(&self, bodies: &[Body]) -> TerminalSet {
        let mut all = self.sets.no_terminals();
        for body in bodies {
            all.absorb(&self.sets.first_of(body));
        }
        all
    }

    fn substituted(&self, bodies: Vec<Body>, b: Nonterminal) -> Vec<Body> {
        let mut result = IndexSet::new();
        for body in bodies {
            if first_nonterminal(&body) == Some(b) {
                result.extend(self.grammar.bodies(b).map(|start| [start, &body[1..]].concat()));
            } else {
                result.insert(body);
            }
        }
        result.into_iter().collect()
    }
}

fn by_first_symbol(bodies: &[Body]) -> Vec<Vec<Body>> {
    let mut groups: IndexMap<Option<Symbol>, Vec<Body>> = IndexMap::new();
    for body in bodies {
        groups.entry(body.first().copied()).or_default().push(body.clone());
    }
    groups.into_values().collect()
}

#[cfg(test)]
mod tests {
    use crate::formal::Form;
    use crate::formal::testing::transformed;

    #[test]
    fn a_common_nonterminal_is_not_opened() {
        let factored = transformed("S -> A x | B y; A -> B z; B -> b | c", Form::LeftFactored);
        assert_eq!(factored, "S -> B S'; S' -> z x | y; B -> b | c");
    }

    #[test]
    fn rests_that_come_up_again_close_a_cycle() {
        let factored = transformed("S -> A | B; A -> a A | b; B -> a B | c", Form::LeftFactored);
        assert_eq!(factored, "S -> a S | b | c");
    }
}
