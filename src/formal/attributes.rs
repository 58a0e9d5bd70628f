//! The dependencies of an attribute grammar, and the classes that they put it in.
//!
//! Nothing here knows what the semantic functions compute, only which attributes each one reads.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::grammar::{Grammar, Nonterminal, ProductionId};
use super::limits::{Budget, Limited};
use super::shortest::Shortest;
use super::tree::{Order, ParseTree};
use super::{graph, health};

pub struct Attribute {
    pub name: String,
    pub is_inherited: bool,
}

/// An attribute of one of a production's nonterminals. The head is 0, and those of the body follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Occurrence {
    pub position: usize,
    pub attribute: usize,
}

/// In one production, the function that defines `to` reads `from`.
#[derive(Clone, Copy)]
pub struct Dependency {
    pub production: ProductionId,
    pub from: Occurrence,
    pub to: Occurrence,
}

pub struct AttributeGrammar {
    pub grammar: Grammar,
    /// By nonterminal.
    pub attributes: Vec<Vec<Attribute>>,
    /// By production.
    pub dependencies: Vec<Vec<Dependency>>,
}

/// Why a grammar is not in a class: a path of dependencies in one production, and what is wrong with it.
pub struct Violation {
    pub path: Vec<Dependency>,
    pub fault: Fault,
}

#[derive(Clone, Copy)]
pub enum Fault {
    Cycle,
    /// An inherited attribute needs one of a sibling to its right.
    RightSibling,
    /// An inherited attribute needs a synthesized one of its own node, or of its parent.
    OwnResult,
    /// Siblings need each other.
    Siblings,
}

/// A tree in which an attribute depends on itself.
pub struct Circularity {
    pub tree: ParseTree,
    /// The node whose production closes the cycle, and the cycle among that production's attributes.
    pub node: usize,
    pub cycle: Vec<Occurrence>,
}

/// Which attributes of a subtree's root its other attributes depend on.
type Summary = BTreeSet<(usize, usize)>;

impl AttributeGrammar {
    /// A production's nonterminals, by position.
    pub fn members(&self, id: ProductionId) -> Vec<Nonterminal> {
        let production = self.grammar.production(id);
        [production.head]
            .into_iter()
            .chain(production.body.iter().filter_map(|symbol| symbol.nonterminal()))
            .collect()
    }

    pub fn attribute(&self, id: ProductionId, occurrence: Occurrence) -> &Attribute {
        &self.attributes[self.members(id)[occurrence.position].index()][occurrence.attribute]
    }

    pub fn occurrences(&self, id: ProductionId) -> Vec<Occurrence> {
        let of_member = |(position, a): (usize, Nonterminal)| {
            (0..self.attributes[a.index()].len())
                .map(move |attribute| Occurrence { position, attribute })
        };
        self.members(id).into_iter().enumerate().flat_map(of_member).collect()
    }

    fn is_inherited(&self, id: ProductionId, occurrence: Occurrence) -> bool {
        self.attribute(id, occurrence).is_inherited
    }

    fn all(&self) -> impl Iterator<Item = Dependency> {
        self.dependencies.iter().flatten().copied()
    }

    /// An inherited attribute, if there is any, so that the grammar is not S-attributed.
    pub fn some_inherited(&self) -> Option<(Nonterminal, &Attribute)> {
        self.grammar.nonterminals().find_map(|a| {
            Some((a, self.attributes[a.index()].iter().find(|attribute| attribute.is_inherited)?))
        })
    }

    /// A cycle among a production's dependencies, after each end is mapped to a node by `node`.
    fn cycle_by(
        &self,
        id: ProductionId,
        nodes: usize,
        node: impl Fn(&Dependency) -> Option<(usize, usize)>,
    ) -> Result<Vec<usize>, Vec<Dependency>> {
        let (dependencies, mut needs) = (&self.dependencies[id.index()], vec![Vec::new(); nodes]);
        dependencies.iter().filter_map(&node).for_each(|(from, to)| needs[to].push(from));
        let Some(start) = graph::on_cycle(&needs).iter().position(|&is_on| is_on) else {
            return Ok(graph::components(&needs).members.concat());
        };
        let path = graph::shortest_path(&needs, start, start).expect("it is on a cycle");
        Err(path
            .windows(2)
            .filter_map(|pair| {
                dependencies.iter().find(|dependency| node(dependency) == Some((pair[1], pair[0])))
            })
            .copied()
            .collect())
    }

    /// The faults that rule out any evaluation in which each node is visited once.
    fn needs_second_visit(&self) -> Option<Violation> {
        for (id, _) in self.grammar.productions() {
            let occurrences = self.occurrences(id);
            let index = |occurrence: Occurrence| occurrences.binary_search(&occurrence).ok();
            if let Err(path) = self.cycle_by(id, occurrences.len(), |dependency| {
                index(dependency.from).zip(index(dependency.to))
            }) {
                return Some(Violation { path, fault: Fault::Cycle });
            }
        }
        let reads_own_result = |&Dependency { production, from, to }: &Dependency| {
            to.position > 0
                && [0, to.position].contains(&from.position)
                && !self.is_inherited(production, from)
        };
        self.all()
            .find(reads_own_result)
            .map(|dependency| Violation { path: vec![dependency], fault: Fault::OwnResult })
    }

    /// Whether one pass from left to right can evaluate it.
    pub fn l_attributed(&self) -> Result<(), Violation> {
        let backwards = self.all().find(|dependency| {
            0 < dependency.to.position && dependency.to.position < dependency.from.position
        });
        let backwards = backwards
            .map(|dependency| Violation { path: vec![dependency], fault: Fault::RightSibling });
        backwards.or_else(|| self.needs_second_visit()).map_or(Ok(()), Err)
    }

    /// Whether one depth-first pass can evaluate it, and then for each production the order in which
    /// to visit its children.
    pub fn one_sweep(&self) -> Result<Vec<Vec<usize>>, Violation> {
        self.needs_second_visit().map_or(Ok(()), Err)?;
        let between_siblings = |&Dependency { from, to, .. }: &Dependency| {
            (from.position > 0 && to.position > 0 && from.position != to.position)
                .then_some((from.position, to.position))
        };
        let order = |id: ProductionId| {
            self.cycle_by(id, self.members(id).len(), between_siblings)
                .map(|order| order[1..].to_vec())
        };
        self.grammar
            .productions()
            .map(|(id, _)| order(id).map_err(|path| Violation { path, fault: Fault::Siblings }))
            .collect()
    }

    /// Knuth's exact test, which can take exponential time. For each nonterminal it collects every
    /// summary that some subtree has, each with a leftmost derivation of such a subtree.
    pub fn circularity(&self, budget: &Budget) -> Limited<Option<Circularity>> {
        let useful = health::useful_part(&self.grammar);
        let mut known: Vec<IndexMap<Summary, Vec<ProductionId>>> =
            vec![IndexMap::new(); self.attributes.len()];
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (id, rule) in
                self.grammar.productions().filter(|(_, rule)| useful.has_production(rule))
            {
                let (children, occurrences) = (self.members(id).split_off(1), self.occurrences(id));
                let counts: Vec<usize> =
                    children.iter().map(|child| known[child.index()].len()).collect();
                for mut choice in
                    0..counts.iter().fold(1usize, |product, &count| product.saturating_mul(count))
                {
                    let mut chosen = Vec::new();
                    for (child, count) in children.iter().zip(&counts) {
                        chosen.extend(known[child.index()].get_index(choice % count));
                        choice /= count;
                    }
                    let derivation: Vec<ProductionId> = [id]
                        .into_iter()
                        .chain(chosen.iter().flat_map(|subtree| subtree.1).copied())
                        .collect();
                    budget.spend(64 + occurrences.len().pow(2) + derivation.len())?;
                    match self.paste(id, &occurrences, chosen.iter().map(|subtree| subtree.0)) {
                        Err(cycle) => return Ok(Some(self.in_context(&derivation, cycle))),
                        Ok(summary) if !known[rule.head.index()].contains_key(&summary) => {
                            has_grown |=
                                known[rule.head.index()].insert(summary, derivation).is_none()
                        }
                        Ok(_) => {}
                    }
                }
            }
        }
        Ok(None)
    }

    /// Pastes the children's summaries into a production's graph, and gives its summary or a cycle.
    fn paste<'a>(
        &self,
        id: ProductionId,
        occurrences: &[Occurrence],
        children: impl Iterator<Item = &'a Summary>,
    ) -> Result<Summary, Vec<Occurrence>> {
        let below = (1..).zip(children).flat_map(|(position, summary)| {
            summary.iter().map(move |&pair| {
                <[usize; 2]>::from(pair).map(|attribute| Occurrence { position, attribute })
            })
        });
        let mut successors = vec![Vec::new(); occurrences.len()];
        for ends in self.dependencies[id.index()]
            .iter()
            .map(|dependency| [dependency.from, dependency.to])
            .chain(below)
        {
            let [from, to] =
                ends.map(|end| occurrences.binary_search(&end).expect("it is an occurrence"));
            successors[from].push(to);
        }
        let path = |from: usize, to: usize| graph::shortest_path(&successors, from, to);
        if let Some(cycle) = (0..occurrences.len()).find_map(|start| path(start, start)) {
            return Err(cycle.into_iter().map(|node| occurrences[node]).collect());
        }
        let own = 0..occurrences.partition_point(|occurrence| occurrence.position == 0);
        Ok(own
            .clone()
            .flat_map(|from| own.clone().map(move |to| (from, to)))
            .filter(|&(from, to)| path(from, to).is_some())
            .collect())
    }

    /// A whole tree that has the subtree of this derivation in it.
    fn in_context(&self, derivation: &[ProductionId], cycle: Vec<Occurrence>) -> Circularity {
        let (grammar, shortest) = (&self.grammar, Shortest::of(&self.grammar));
        let wanted = grammar.production(derivation[0]).head.index();
        let successors =
            crate::formal::relations::occurs_where(&health::useful_part(grammar), |_, _| true);
        let path = if wanted == 0 {
            vec![0]
        } else {
            graph::shortest_path(&successors, 0, wanted).expect("it is useful")
        };
        let (mut tree, mut node) = (ParseTree::start(grammar), 0);
        for pair in path.windows(2) {
            let place = |&id: &ProductionId| {
                let body = Some(&grammar.production(id).body)
                    .filter(|body| shortest.length_of(body).is_some())?;
                Some((
                    id,
                    body.iter().position(|&symbol| symbol == Nonterminal::new(pair[1]).into())?,
                ))
            };
            let (id, at) = grammar
                .alternatives(Nonterminal::new(pair[0]))
                .iter()
                .find_map(place)
                .expect("the path follows productions");
            node = tree.expand(grammar, node, id).start + at;
        }
        tree.derive_from(grammar, node, Order::Leftmost, derivation.iter().copied());
        const MOST_NODES: usize = 2000;
        for leaf in 0..MOST_NODES {
            let open = tree.nodes.get(leaf).filter(|leaf| leaf.production.is_none());
            open.and_then(|leaf| shortest.production(leaf.symbol.nonterminal()?))
                .map(|id| tree.expand(grammar, leaf, id));
        }
        Circularity { tree, node, cycle }
    }
}
