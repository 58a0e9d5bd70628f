//! What can be said of a grammar's symbols: which are useless, and which are recursive and how.

use super::grammar::{Grammar, Nonterminal, Production, Symbol};
use super::shortest::Shortest;
use super::{graph, sets};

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

fn marked(grammar: &Grammar, is_marked: impl Fn(usize) -> bool) -> Vec<Nonterminal> {
    grammar.nonterminals().filter(|a| is_marked(a.index())).collect()
}

/// The graph with an edge from A to B for each A → α B β whose α and β pass a test.
pub(crate) fn occurrences(
    grammar: &Grammar,
    test: impl Fn(&[Symbol], &[Symbol]) -> bool,
) -> Vec<Vec<usize>> {
    let mut successors = vec![Vec::new(); grammar.nonterminals().len()];
    for (_, Production { head, body }) in grammar.productions() {
        let passes = |&(at, _): &(usize, &Symbol)| test(&body[..at], &body[at + 1..]);
        successors[head.index()].extend(
            body.iter()
                .enumerate()
                .filter(passes)
                .filter_map(|(_, b)| Some(b.nonterminal()?.index())),
        );
    }
    successors
}

/// The graph of what can stand first, and that of what can stand alone.
pub(crate) fn corners(grammar: &Grammar) -> [Vec<Vec<usize>>; 2] {
    let nullable = sets::nullable(grammar);
    let vanishes = |symbols: &[Symbol]| {
        symbols.iter().all(|symbol| symbol.nonterminal().is_some_and(|a| nullable[a.index()]))
    };
    [
        occurrences(grammar, |before, _| vanishes(before)),
        occurrences(grammar, |before, after| vanishes(before) && vanishes(after)),
    ]
}

pub(crate) fn is_cyclic(grammar: &Grammar) -> bool {
    graph::on_cycle(&corners(grammar)[1]).contains(&true)
}

/// The grammar with only its useful productions. Its symbols keep their numbers.
pub(crate) fn useful_part(grammar: &Grammar) -> Grammar {
    let shortest = Shortest::of(grammar);
    let productive = grammar.filtered(|rule| shortest.length_of(&rule.body).is_some());
    let reachable = sets::reachable(&productive);
    productive.filtered(|rule| reachable[rule.head.index()])
}

/// For each nonterminal of a grammar without useless productions, whether it derives a word but ε.
pub(crate) fn has_letters(useful: &Grammar) -> Vec<bool> {
    let mut found = vec![false; useful.nonterminals().len()];
    for members in graph::components(&occurrences(useful, |_, _| true)).members {
        let rules = members.iter().flat_map(|&a| useful.alternatives(Nonterminal::new(a)));
        let any = rules
            .flat_map(|&p| &useful.production(p).body)
            .any(|symbol| symbol.nonterminal().is_none_or(|b| found[b.index()]));
        members.iter().for_each(|&a| found[a] = any);
    }
    found
}

impl Health {
    /// Examines a grammar, in time that is close to linear.
    pub fn of(grammar: &Grammar) -> Health {
        let (shortest, useful, reachable) =
            (Shortest::of(grammar), useful_part(grammar), sets::reachable(grammar));
        let is_productive = |a: usize| shortest.length(Nonterminal::new(a)).is_some();
        let [left_recursive, cyclic] =
            corners(grammar).map(|successors| graph::on_cycle(&successors));

        // A recursion can be pumped on a side if some edge of its component has letters on that side.
        let (letters, components) =
            (has_letters(&useful), graph::components(&occurrences(&useful, |_, _| true)));
        let shows = |symbols: &[Symbol]| {
            symbols.iter().any(|symbol| symbol.nonterminal().is_none_or(|a| letters[a.index()]))
        };
        let [left, right] = [
            occurrences(&useful, |before, _| shows(before)),
            occurrences(&useful, |_, after| shows(after)),
        ]
        .map(|edges| {
            let stays =
                |a: &usize| edges[*a].iter().any(|&b| components.of[b] == components.of[*a]);
            components
                .members
                .iter()
                .map(|members| members.iter().any(stays))
                .collect::<Vec<bool>>()
        });
        Health {
            undefined: marked(grammar, |a| grammar.alternatives(Nonterminal::new(a)).is_empty()),
            unproductive: marked(grammar, |a| !is_productive(a)),
            unreachable: marked(grammar, |a| {
                !reachable[a]
                    || (is_productive(a) && useful.alternatives(Nonterminal::new(a)).is_empty())
            }),
            cyclic: marked(grammar, |a| cyclic[a]),
            left_recursive: marked(grammar, |a| left_recursive[a]),
            self_embedding: marked(grammar, |a| left[components.of[a]] && right[components.of[a]]),
            is_empty: !is_productive(0),
            is_finite: !left.contains(&true) && !right.contains(&true),
        }
    }
}

/// Whether each production has at most one nonterminal, as its last symbol; or else as its first.
pub(crate) fn is_linear(grammar: &Grammar, on_the_right: bool) -> bool {
    occurrences(grammar, |before, after| !if on_the_right { after } else { before }.is_empty())
        .iter()
        .all(Vec::is_empty)
}
