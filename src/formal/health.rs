//! What can be said of a grammar's symbols: which are useless, and which are recursive and how.

use super::grammar::{Grammar, Nonterminal, Symbol};
use super::graph::{self, Components};
use super::relations::{self, Relation};
use super::sets;
use super::shortest::Shortest;

/// The faults and the kinds of recursion of a grammar's nonterminals.
///
/// ```
/// use letc::formal::{Grammar, Health};
///
/// let grammar: Grammar = "S -> S a | b | L \n L -> c L".parse()?;
/// let health = Health::of(&grammar);
/// assert_eq!(health.left_recursive, [grammar.start()]);
/// assert_eq!(grammar.name(health.unproductive[0]), "L");
/// # Ok::<(), letc::formal::Remark>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Health {
    /// Those with no production.
    pub undefined: Vec<Nonterminal>,
    /// Those that derive no word.
    pub unproductive: Vec<Nonterminal>,
    /// Those that the start symbol does not reach, or reaches only beside an unproductive one.
    pub unreachable: Vec<Nonterminal>,
    /// A ⇒⁺ A.
    pub cyclic: Vec<Nonterminal>,
    /// A ⇒⁺ A α, also indirectly and behind nullable symbols.
    pub left_recursive: Vec<Nonterminal>,
    /// A ⇒⁺ α A β, with terminals on both sides.
    pub self_embedding: Vec<Nonterminal>,
    /// Whether the language has no word.
    pub is_empty: bool,
    /// Whether it has finitely many.
    pub is_finite: bool,
}

impl Health {
    /// Examines a grammar, in time that is close to linear.
    pub fn of(grammar: &Grammar) -> Health {
        let shortest = Shortest::of(grammar);
        let useful = useful_part(grammar);
        let reachable = sets::reachable(grammar);
        let cyclic = graph::on_cycle(&relations::becomes(grammar));
        let left_recursive = graph::on_cycle(&relations::starts_with(grammar));
        let pumps = Pumps::of(&useful);

        let is_productive = |a: Nonterminal| shortest.length(a).is_some();
        let is_unreachable = |a: Nonterminal| {
            !reachable[a.index()] || (is_productive(a) && useful.alternatives(a).is_empty())
        };
        Health {
            undefined: those(grammar, |a| grammar.alternatives(a).is_empty()),
            unproductive: those(grammar, |a| !is_productive(a)),
            unreachable: those(grammar, is_unreachable),
            cyclic: those(grammar, |a| cyclic[a.index()]),
            left_recursive: those(grammar, |a| left_recursive[a.index()]),
            self_embedding: those(grammar, |a| pumps.left[a.index()] && pumps.right[a.index()]),
            is_empty: !is_productive(grammar.start()),
            is_finite: !pumps.left.contains(&true) && !pumps.right.contains(&true),
        }
    }
}

fn those(grammar: &Grammar, test: impl Fn(Nonterminal) -> bool) -> Vec<Nonterminal> {
    grammar.nonterminals().filter(|&a| test(a)).collect()
}

/// For each nonterminal, whether some A ⇒⁺ α A β has letters in α, and whether some has them in β.
struct Pumps {
    left: Vec<bool>,
    right: Vec<bool>,
}

impl Pumps {
    fn of(useful: &Grammar) -> Pumps {
        let components = graph::components(&relations::mentions(useful));
        let has_letters = derives_letters(useful, &components);
        let shows = |symbols: &[Symbol]| {
            symbols.iter().any(|symbol| symbol.nonterminal().is_none_or(|a| has_letters[a.index()]))
        };
        let after_letters = relations::occurs_where(useful, |before, _| shows(before));
        let before_letters = relations::occurs_where(useful, |_, after| shows(after));
        Pumps {
            left: recurs_through(&after_letters, &components),
            right: recurs_through(&before_letters, &components),
        }
    }
}

/// For each nonterminal, whether one of these edges lies within its component, and so on a cycle with it.
fn recurs_through(edges: &Relation, components: &Components) -> Vec<bool> {
    let mut has_edge = vec![false; components.members.len()];
    for (a, successors) in edges.iter().enumerate() {
        if successors.iter().any(|&b| components.of[b] == components.of[a]) {
            has_edge[components.of[a]] = true;
        }
    }
    components.of.iter().map(|&component| has_edge[component]).collect()
}

/// For each nonterminal, whether it derives a word but ε. If one of a component does, all of them do.
fn derives_letters(useful: &Grammar, components: &Components) -> Vec<bool> {
    let mut found = vec![false; useful.nonterminals().len()];
    for members in &components.members {
        let mut symbols =
            members.iter().flat_map(|&a| useful.bodies(Nonterminal::new(a))).flatten();
        let any = symbols.any(|symbol| symbol.nonterminal().is_none_or(|b| found[b.index()]));
        for &a in members {
            found[a] = any;
        }
    }
    found
}

/// The grammar with only the productions that derive a word. Its symbols keep their numbers.
pub(crate) fn productive_part(grammar: &Grammar) -> Grammar {
    let shortest = Shortest::of(grammar);
    grammar.filtered(|rule| shortest.length_of(&rule.body).is_some())
}

/// The same for those that the start symbol reaches.
pub(crate) fn reachable_part(grammar: &Grammar) -> Grammar {
    let reachable = sets::reachable(grammar);
    grammar.filtered(|rule| reachable[rule.head.index()])
}

/// The unproductive go first, because that can leave others unreachable.
pub(crate) fn useful_part(grammar: &Grammar) -> Grammar {
    reachable_part(&productive_part(grammar))
}

pub(crate) fn is_cyclic(grammar: &Grammar) -> bool {
    graph::has_cycle(&relations::becomes(grammar))
}

pub(crate) fn is_left_recursive(grammar: &Grammar) -> bool {
    graph::has_cycle(&relations::starts_with(grammar))
}

/// A shortest cycle of left recursion through the first nonterminal that has one and can be reached.
pub(crate) fn reachable_left_recursion(grammar: &Grammar) -> Option<Vec<Nonterminal>> {
    let starts_with = relations::starts_with(grammar);
    let is_recursive = graph::on_cycle(&starts_with);
    let reachable = sets::reachable(grammar);
    let a = grammar.nonterminals().find(|a| is_recursive[a.index()] && reachable[a.index()])?;
    Some(relations::cycle_through(&starts_with, a))
}

/// Whether a nonterminal stands only ever at the end of a body.
pub(crate) fn is_right_linear(grammar: &Grammar) -> bool {
    grammar.rules().all(|rule| rule.nonterminals().all(|(at, _)| at + 1 == rule.body.len()))
}

/// Whether a nonterminal stands only ever at the start of a body.
pub(crate) fn is_left_linear(grammar: &Grammar) -> bool {
    grammar.rules().all(|rule| rule.nonterminals().all(|(at, _)| at == 0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{grammar, names};

    #[test]
    fn a_symbol_beside_an_unproductive_one_is_useless_too() {
        let grammar = grammar("S -> a | A B; A -> a; B -> b B");
        let health = Health::of(&grammar);
        assert_eq!(names(&grammar, health.unproductive), "B");
        assert_eq!(names(&grammar, health.unreachable), "A");
        assert!(health.is_finite);
    }

    #[test]
    fn a_recursion_may_hide_behind_a_nullable_symbol_and_embed_in_two_steps() {
        let grammar = grammar("S -> N S b | a S | c; N -> ε");
        let health = Health::of(&grammar);
        assert_eq!(names(&grammar, health.left_recursive), "S");
        assert_eq!(names(&grammar, health.self_embedding), "S");
        assert!(health.cyclic.is_empty());
    }
}
