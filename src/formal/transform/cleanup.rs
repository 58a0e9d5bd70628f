//! Removing useless symbols, ε-productions and unit productions.

use indexmap::{IndexMap, IndexSet};

use super::super::grammar::{Grammar, Nonterminal, Production, Symbol};
use super::super::limits::{Budget, Limited};
use super::super::sets;
use super::super::shortest::Shortest;
use super::{Bodies, Finding, Transformation};

/// The rounds in which a set of nonterminals grows, if each production adds what `adds` says.
fn rounds(
    grammar: &Grammar,
    name: &'static str,
    start: &[Nonterminal],
    adds: impl Fn(&Production, &IndexSet<Nonterminal>) -> Vec<Nonterminal>,
) -> Option<Finding> {
    let (mut set, mut rounds, mut new) = (IndexSet::new(), Vec::new(), start.to_vec());
    loop {
        let before = set.len();
        set.extend(new);
        rounds.extend(
            (set.len() > before)
                .then(|| set[before..].iter().map(|&a| grammar.name(a).to_owned()).collect()),
        );
        new = grammar
            .productions()
            .flat_map(|(_, rule)| adds(rule, &set))
            .filter(|a| !set.contains(a))
            .collect();
        if new.is_empty() {
            return Some(Finding::Rounds(name, rounds));
        }
    }
}

/// A production adds its head once all its nonterminals are in the set.
fn heads_in_rounds(
    grammar: &Grammar,
    name: &'static str,
    allows_terminals: bool,
) -> Option<Finding> {
    rounds(grammar, name, &[], |rule, set| {
        Vec::from_iter(
            rule.body
                .iter()
                .all(|symbol| symbol.nonterminal().map_or(allows_terminals, |b| set.contains(&b)))
                .then_some(rule.head),
        )
    })
}

/// Each different thing that remains of a body when some nullable symbols are left out, as the
/// positions that are kept. The whole body comes first.
pub fn omissions(
    body: &[Symbol],
    is_nullable: impl Fn(Symbol) -> bool,
    budget: &Budget,
) -> Limited<Vec<Vec<usize>>> {
    let mut variants: IndexMap<Vec<Symbol>, Vec<usize>> =
        IndexMap::from([(Vec::new(), Vec::new())]);
    for (at, &symbol) in body.iter().enumerate() {
        budget.spend(variants.len() * (32 + at))?;
        for (symbols, kept) in std::mem::take(&mut variants) {
            variants
                .entry([&symbols[..], &[symbol]].concat())
                .or_insert([&kept[..], &[at]].concat());
            if is_nullable(symbol) {
                variants.entry(symbols).or_insert(kept);
            }
        }
    }
    Ok(variants.into_values().collect())
}

impl Transformation<'_> {
    /// The unproductive go first, because that can leave others unreachable.
    pub(super) fn clean(&mut self) -> Limited<()> {
        let shortest = Shortest::of(&self.grammar);
        let productive = self.grammar.filtered(|rule| shortest.length_of(&rule.body).is_some());
        self.stage(
            "Remove what derives no word",
            |grammar| heads_in_rounds(grammar, "productive", true),
            productive,
        )?;
        let is_reachable = sets::reachable(&self.grammar);
        let reachable = self.grammar.filtered(|rule| is_reachable[rule.head.index()]);
        let mentions = |rule: &Production, set: &IndexSet<Nonterminal>| {
            rule.body
                .iter()
                .filter_map(|symbol| symbol.nonterminal())
                .filter(|_| set.contains(&rule.head))
                .collect()
        };
        self.stage(
            "Remove what cannot be reached",
            |grammar| rounds(grammar, "reachable", &[grammar.start()], mentions),
            reachable,
        )
    }

    /// The same after another stage, where it is only worth a mention if it finds something.
    pub(super) fn tidy(&mut self) -> Limited<()> {
        let useful = super::super::health::useful_part(&self.grammar);
        if useful.productions().len() == self.grammar.productions().len() {
            Ok(())
        } else {
            self.stage("Remove what has become useless", |_| None, useful)
        }
    }

    /// Gives each production a variant for each way to leave out nullable symbols. The result has no
    /// empty body at all, so it lacks the empty word.
    pub(super) fn without_empty_bodies(&self) -> Limited<Grammar> {
        let (nullable, mut result) =
            (sets::nullable(&self.grammar), self.grammar.filtered(|_| false));
        for (_, Production { head, body }) in self.grammar.productions() {
            for kept in omissions(
                body,
                |symbol| symbol.nonterminal().is_some_and(|a| nullable[a.index()]),
                self.budget,
            )? {
                let shorter: Vec<Symbol> = kept.iter().map(|&at| body[at]).collect();
                if !shorter.is_empty() && shorter != [(*head).into()] {
                    result.add(*head, shorter);
                }
            }
        }
        Ok(result)
    }

    pub(super) fn remove_epsilon(&mut self) -> Limited<()> {
        let mut result = self.without_empty_bodies()?;
        if sets::nullable(&self.grammar)[0] {
            let (start, mut bodies) = (result.start(), Bodies::of(&result));
            if bodies.of.iter().flatten().any(|body| body.contains(&start.into())) {
                let fresh = bodies.fresh(start, vec![vec![start.into()], Vec::new()]);
                result = bodies.grammar().starting_from(fresh);
            } else {
                result.add(start, Vec::new());
            }
        }
        self.stage(
            "Remove ε-productions",
            |grammar| heads_in_rounds(grammar, "nullable", false),
            result,
        )
    }

    /// A gets the other bodies of each B that it derives by unit productions alone.
    pub(super) fn remove_units(&mut self) -> Limited<()> {
        let (grammar, mut result, mut pairs) =
            (&self.grammar, self.grammar.filtered(|_| false), Vec::new());
        for a in grammar.heads() {
            let mut reached = IndexSet::from([a]);
            for index in 0.. {
                let Some(&b) = reached.get_index(index) else { break };
                for body in grammar.alternatives(b).iter().map(|&p| &grammar.production(p).body) {
                    self.budget.spend(24 + body.len())?;
                    match body[..] {
                        [Symbol::Nonterminal(c)] => _ = reached.insert(c),
                        _ => _ = result.add(a, body.clone()),
                    }
                }
            }
            let names = || reached.iter().skip(1).map(|&b| grammar.name(b).to_owned()).collect();
            pairs.extend(
                (self.stages.is_some() && reached.len() > 1)
                    .then(|| (grammar.name(a).to_owned(), names())),
            );
        }
        self.stage(
            "Remove unit productions",
            |_| (!pairs.is_empty()).then_some(Finding::UnitPairs(pairs)),
            result,
        )
    }
}
