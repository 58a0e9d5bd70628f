//! Removing useless symbols, ε-productions and unit productions.

use indexmap::{IndexMap, IndexSet};

use super::bodies::{Bodies, Body};
use super::stages::{Finding, Transformation};
use crate::formal::grammar::{Grammar, Nonterminal, Production, Symbol};
use crate::formal::health;
use crate::formal::limits::{Budget, Limited};
use crate::formal::shortest::Shortest;

/// The unproductive go first, because that can leave others unreachable.
pub fn clean(work: &mut Transformation) -> Limited<()> {
    let productive = health::productive_part(&work.grammar);
    work.stage_with_finding("Remove what derives no word", productive, productive_in_rounds)?;
    let reachable = health::reachable_part(&work.grammar);
    work.stage_with_finding("Remove what cannot be reached", reachable, reachable_in_rounds)
}

/// The same after another stage, where it is only worth a mention if it finds something.
pub fn tidy(work: &mut Transformation) -> Limited<()> {
    let useful = health::useful_part(&work.grammar);
    if useful.productions().len() == work.grammar.productions().len() {
        return Ok(());
    }
    work.stage("Remove what has become useless", useful)
}

/// If the language has ε, the start symbol gets it back; a new one, if the old stands in a body.
pub fn remove_epsilon(work: &mut Transformation) -> Limited<()> {
    let start = work.grammar.start();
    let mut result = without_empty_bodies(&work.grammar, work.budget)?;
    if Shortest::of(&work.grammar).is_nullable(start) {
        if result.rules().any(|rule| rule.body.contains(&start.into())) {
            let mut bodies = Bodies::of(&result);
            let new_start = bodies.fresh(start);
            bodies[new_start] = vec![vec![start.into()], Body::new()];
            result = bodies.grammar().starting_from(new_start);
        } else {
            result.add(start, Body::new());
        }
    }
    work.stage_with_finding("Remove ε-productions", result, nullable_in_rounds)
}

/// Gives each production a variant for each way to leave out nullable symbols. The result has no
/// empty body at all, so it lacks the empty word.
pub fn without_empty_bodies(grammar: &Grammar, budget: &Budget) -> Limited<Grammar> {
    let shortest = Shortest::of(grammar);
    let mut result = grammar.without_productions();
    for &Production { head, ref body } in grammar.rules() {
        for shorter in omissions(body, &shortest, budget)?.into_keys() {
            if !shorter.is_empty() && shorter != [head.into()] {
                result.add(head, shorter);
            }
        }
    }
    Ok(result)
}

/// Each different thing that remains of a body when some nullable symbols are left out, with the
/// positions that are kept. The whole body comes first.
pub fn omissions(
    body: &[Symbol],
    shortest: &Shortest,
    budget: &Budget,
) -> Limited<IndexMap<Body, Vec<usize>>> {
    const COST_OF_A_VARIANT: usize = 32;
    let mut variants = IndexMap::from([(Body::new(), Vec::new())]);
    for (at, &symbol) in body.iter().enumerate() {
        budget.spend(variants.len() * (COST_OF_A_VARIANT + at))?;
        for (symbols, kept) in std::mem::take(&mut variants) {
            let with_symbol = [&symbols[..], &[symbol]].concat();
            variants.entry(with_symbol).or_insert([&kept[..], &[at]].concat());
            if shortest.is_nullable(symbol) {
                variants.entry(symbols).or_insert(kept);
            }
        }
    }
    Ok(variants)
}

/// A gets the other bodies of each B that it derives by unit productions alone.
pub fn remove_units(work: &mut Transformation) -> Limited<()> {
    const COST_OF_A_BODY: usize = 24;
    let grammar = &work.grammar;
    let mut result = grammar.without_productions();
    let mut pairs = Vec::new();
    for a in grammar.heads() {
        let derived = grammar.closure(a, unit);
        for body in derived.iter().flat_map(|&b| grammar.bodies(b)) {
            work.budget.spend(COST_OF_A_BODY + body.len())?;
            if unit(body).is_none() {
                result.add(a, body.to_vec());
            }
        }
        if work.keeps_stages && derived.len() > 1 {
            pairs.push((grammar.name(a).to_owned(), names(grammar, derived.iter().skip(1))));
        }
    }
    let finding = if pairs.is_empty() { None } else { Some(Finding::UnitPairs(pairs)) };
    work.stage_with_finding("Remove unit productions", result, |_| finding)
}

fn unit(body: &[Symbol]) -> Option<Nonterminal> {
    match *body {
        [Symbol::Nonterminal(only)] => Some(only),
        _ => None,
    }
}

fn names<'a>(
    grammar: &Grammar,
    nonterminals: impl Iterator<Item = &'a Nonterminal>,
) -> Vec<String> {
    nonterminals.map(|&a| grammar.name(a).to_owned()).collect()
}

// The stages above find their sets in one go. The rest of this file finds them again as it is done on paper.

type Found = IndexSet<Nonterminal>;

/// A head is productive once all the nonterminals of one of its bodies are.
fn productive_in_rounds(grammar: &Grammar) -> Option<Finding> {
    in_rounds(grammar, "productive", Found::new(), |known| {
        let is_ready = |rule: &&Production| rule.nonterminals().all(|(_, b)| known.contains(&b));
        grammar.rules().filter(is_ready).map(|rule| rule.head).collect()
    })
}

/// A head is nullable once all the symbols of one of its bodies are.
fn nullable_in_rounds(grammar: &Grammar) -> Option<Finding> {
    in_rounds(grammar, "nullable", Found::new(), |known| {
        let is_known = |symbol: &Symbol| symbol.nonterminal().is_some_and(|b| known.contains(&b));
        grammar
            .rules()
            .filter(|rule| rule.body.iter().all(is_known))
            .map(|rule| rule.head)
            .collect()
    })
}

/// The nonterminals of a body are reachable once its head is.
fn reachable_in_rounds(grammar: &Grammar) -> Option<Finding> {
    in_rounds(grammar, "reachable", Found::from([grammar.start()]), |known| {
        let used = grammar.rules().filter(|rule| known.contains(&rule.head));
        used.flat_map(Production::nonterminals).map(|(_, b)| b).collect()
    })
}

/// The rounds in which a set grows from `known`, if `implied` gives what follows from it so far.
fn in_rounds(
    grammar: &Grammar,
    property: &'static str,
    mut known: Found,
    implied: impl Fn(&Found) -> Vec<Nonterminal>,
) -> Option<Finding> {
    let mut added = Vec::new();
    let mut shown = 0;
    loop {
        if known.len() > shown {
            added.push(names(grammar, known[shown..].iter()));
            shown = known.len();
        }
        known.extend(implied(&known));
        if known.len() == shown {
            return Some(Finding::Rounds { property, added });
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::formal::Form;
    use crate::formal::testing::transformed;

    #[test]
    fn what_is_left_unreachable_by_the_unproductive_goes_too() {
        assert_eq!(transformed("S -> a | A B; A -> a; B -> b B", Form::Clean), "S -> a");
    }

    #[test]
    fn only_a_new_start_symbol_keeps_the_empty_word() {
        assert_eq!(transformed("S -> a S b | ε", Form::NoEpsilon), "S' -> S | ε; S -> a S b | a b");
    }

    #[test]
    fn a_cycle_of_unit_productions_goes() {
        assert_eq!(transformed("S -> A | a; A -> S | b", Form::NoUnit), "S -> a | b");
    }
}
