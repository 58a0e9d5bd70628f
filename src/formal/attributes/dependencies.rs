//! An attribute grammar, as far as its dependencies go.

use crate::formal::grammar::{Grammar, Nonterminal, ProductionId};

#[derive(Clone)]
pub struct Attribute {
    pub name: String,
    pub is_inherited: bool,
}

/// The position of a production's head among its nonterminals. Those of the body follow.
pub const HEAD: usize = 0;

/// An attribute of one of a production's nonterminals.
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

/// The attributes of one production, which are the nodes of its dependency graph.
pub struct Occurrences {
    /// In order, so the head's come first.
    pub all: Vec<Occurrence>,
}

impl Occurrences {
    pub fn node(&self, occurrence: Occurrence) -> usize {
        self.all.binary_search(&occurrence).expect("it belongs to the production")
    }
}

impl AttributeGrammar {
    /// A production's nonterminals, by position.
    pub fn members(&self, id: ProductionId) -> Vec<Nonterminal> {
        let production = self.grammar.production(id);
        let mut members = vec![production.head];
        members.extend(production.nonterminals().map(|(_, b)| b));
        members
    }

    pub fn attribute(&self, id: ProductionId, occurrence: Occurrence) -> &Attribute {
        let owner = self.members(id)[occurrence.position];
        &self.attributes[owner.index()][occurrence.attribute]
    }

    pub fn occurrences(&self, id: ProductionId) -> Occurrences {
        let mut all = Vec::new();
        for (position, a) in self.members(id).into_iter().enumerate() {
            for attribute in 0..self.attributes[a.index()].len() {
                all.push(Occurrence { position, attribute });
            }
        }
        Occurrences { all }
    }

    /// A production defines the synthesized attributes of its head, and the inherited ones of its body.
    pub fn is_defined_by(&self, id: ProductionId, occurrence: Occurrence) -> bool {
        self.attribute(id, occurrence).is_inherited == (occurrence.position != HEAD)
    }
}

/// Each nonterminal gets an inherited attribute `i` and a synthesized one `s`. A production's dependencies are
/// written like `0i>1i 1s>0s`, with the positions of its nonterminals.
#[cfg(test)]
pub fn example(grammar: &str, dependencies: &[&str]) -> AttributeGrammar {
    let grammar = crate::formal::testing::grammar(grammar);
    let both = ["i", "s"].map(|name| Attribute { name: name.into(), is_inherited: name == "i" });
    let occurrence = |text: &str| Occurrence {
        position: text[..1].parse().unwrap(),
        attribute: usize::from(text.ends_with('s')),
    };
    let of_production = |(index, text): (usize, &&str)| {
        let pairs = text.split_whitespace().map(|pair| pair.split_once('>').unwrap());
        let production = ProductionId::new(index);
        pairs
            .map(|(from, to)| Dependency { production, from: occurrence(from), to: occurrence(to) })
            .collect()
    };
    AttributeGrammar {
        attributes: vec![both.to_vec(); grammar.nonterminals().len()],
        dependencies: dependencies.iter().enumerate().map(of_production).collect(),
        grammar,
    }
}
