//! The Chomsky and the Greibach normal form.

use indexmap::IndexMap;

use super::super::grammar::{Grammar, Nonterminal, Production, Symbol};
use super::super::limits::Limited;
use super::super::{graph, health, sets};
use super::{Bodies, Transformation};

/// Gives a nonterminal of its own to each terminal at a position for which `is_misplaced` holds.
fn lift_terminals(grammar: &Grammar, is_misplaced: impl Fn(&[Symbol], usize) -> bool) -> Grammar {
    let (mut result, mut lifted) = (grammar.filtered(|_| false), IndexMap::new());
    for (_, Production { head, body }) in grammar.productions() {
        let mut lift = |(at, &symbol): (usize, &Symbol)| match symbol
            .terminal()
            .filter(|_| is_misplaced(body, at))
        {
            None => symbol,
            Some(terminal) => Symbol::from(*lifted.entry(terminal).or_insert_with(|| {
                let named = Some(format!("T_{}", grammar.name(terminal)))
                    .filter(|name| super::super::notation::write::is_plain(name));
                result.add_fresh(named.into_iter().chain((1..).map(|number| format!("T_{number}"))))
            })),
        };
        let body = body.iter().enumerate().map(&mut lift).collect();
        result.add(*head, body);
    }
    lifted.into_iter().for_each(|(terminal, own)| _ = result.add(own, vec![terminal.into()]));
    result
}

/// A → X Y Z becomes A → X N and N → Y Z. Bodies that end alike share their nonterminals.
fn split_long_bodies(grammar: &Grammar) -> Grammar {
    let (mut result, mut pairs) =
        (grammar.filtered(|_| false), IndexMap::<[Symbol; 2], Nonterminal>::new());
    for (_, Production { head, body }) in grammar.productions() {
        let mut body = body.clone();
        while let [_, .., second_last, last] = body[..] {
            let number = pairs.len() + 1;
            let pair = *pairs
                .entry([second_last, last])
                .or_insert_with(|| result.add_fresh((number..).map(|number| format!("X{number}"))));
            body.splice(body.len() - 2.., [pair.into()]);
        }
        result.add(*head, body);
    }
    pairs.into_iter().for_each(|(pair, own)| _ = result.add(own, pair.into()));
    result
}

impl Transformation<'_> {
    /// Bodies are split before ε goes, so that each has at most three variants and not 2ⁿ.
    pub(super) fn chomsky(&mut self, is_final: bool) -> Limited<()> {
        self.tidy()?;
        self.stage(
            "Give each terminal in a longer body a nonterminal",
            |_| None,
            lift_terminals(&self.grammar, |body, _| body.len() > 1),
        )?;
        self.stage("Split the long bodies", |_| None, split_long_bodies(&self.grammar))?;
        if !is_final {
            self.grammar = self.without_empty_bodies()?;
            return self.remove_units();
        }
        self.remove_epsilon()?;
        self.remove_units()?;
        self.tidy()
    }

    pub(super) fn greibach(&mut self) -> Limited<()> {
        self.tidy()?;
        self.remove_epsilon()?;
        self.remove_units()?;
        self.tidy()?;
        // The textbook's substitutions give the familiar result, but can take exponential room.
        if !self.attempt(200, |trial| {
            trial
                .eliminate_left_recursion(false)
                .and_then(|()| trial.substitute_first_symbols())
                .map(|()| true)
        }) {
            self.chomsky(true)?;
            self.left_corner()?;
            self.remove_epsilon()?;
            self.tidy()?;
            self.substitute_first_symbols()?;
        }
        self.stage(
            "Give each terminal after the first a nonterminal",
            |_| None,
            lift_terminals(&self.grammar, |_, at| at > 0),
        )
    }

    /// With no left recursion, each nonterminal can take in those that it starts with, in turn.
    fn substitute_first_symbols(&mut self) -> Limited<()> {
        let mut bodies = Bodies::of(&self.grammar);
        for a in graph::components(&health::corners(&self.grammar)[0]).members.concat() {
            bodies.substitute(Nonterminal::new(a), |_, _| true, self.budget)?;
        }
        self.stage(
            "Substitute until each body starts with a terminal",
            |_| None,
            bodies.grammar(),
        )?;
        self.tidy()
    }

    /// Rosenkrantz's left-corner transformation, for a grammar with no ε-productions (but the start
    /// symbol's) and no cycles. A new nonterminal for A and X derives the rest of an A that has
    /// started with an X. Nothing is left-recursive then, and the size is at most squared.
    pub(super) fn left_corner(&mut self) -> Limited<()> {
        let (grammar, mut bodies) = (&self.grammar, Bodies::of(&self.grammar));
        for a in grammar.heads() {
            let corners = sets::reachable_from(a, |b| {
                grammar
                    .alternatives(b)
                    .iter()
                    .filter_map(|&p| grammar.production(p).body.first()?.nonterminal())
                    .collect()
            });
            let rest: IndexMap<Nonterminal, Nonterminal> = corners
                .iter()
                .map(|&x| (x, bodies.fresh(a, Vec::from_iter((x == a).then(Vec::new)))))
                .collect();
            bodies.of[a.index()].clear();
            for (&b, &after_b) in &rest {
                for body in grammar.alternatives(b).iter().map(|&p| &grammar.production(p).body) {
                    self.budget.spend(64 + bodies.order.len() / 16)?;
                    match body.first().and_then(|first| first.nonterminal()) {
                        Some(x) => bodies.of[rest[&x].index()]
                            .push([&body[1..], &[after_b.into()]].concat()),
                        None => bodies.of[a.index()].push([body, &[after_b.into()][..]].concat()),
                    }
                }
            }
        }
        self.stage(
            "Apply the left-corner transformation",
            |_| None,
            health::useful_part(&bodies.grammar()),
        )
    }
}
