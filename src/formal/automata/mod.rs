//! Regular expressions, finite automata, pushdown automata and transducers.

pub(crate) mod ambiguity;
pub(crate) mod elimination;
pub(crate) mod expression;
pub(crate) mod grammars;
pub(crate) mod jflap;
pub(crate) mod machine;
pub(crate) mod minimise;
pub(crate) mod notation;
mod operations;
pub(crate) mod positions;
pub(crate) mod run;
pub(crate) mod subsets;

pub(crate) use expression::Expression;
use indexmap::IndexSet;

use super::limits::{Budget, Exceeded};
use super::remark::Remark;

/// A position in an automaton's alphabet; none for ε.
pub(crate) type Letter = Option<usize>;

/// A finite automaton, deterministic or not. It prints in the workbench's notation.
///
/// ```
/// use letc::formal::{Automaton, Budget};
///
/// let (left, right) = (Automaton::from_expression("(ab)*a")?, Automaton::from_expression("a(ba)*")?);
/// assert!(left.accepts(["a", "b", "a"]));
/// assert_eq!(left.distinguishing_word(&right, &Budget::default())?, None);
/// assert_eq!(left.minimal(&Budget::default())?.to_string(), "start: 0\nfinal: 1\n0, a, 1\n1, b, 0\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Automaton {
    pub(crate) alphabet: IndexSet<String>,
    pub(crate) states: Vec<State>,
    pub(crate) starts: Vec<usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    /// Empty if it goes by its number.
    pub name: String,
    pub is_final: bool,
    pub arcs: Vec<(Letter, usize)>,
}

impl Automaton {
    /// The automaton of a regular expression with `|`, `*`, `+`, `?`, `( )`, `[a-z]`, `ε` and `∅`.
    pub fn from_expression(text: &str) -> Result<Automaton, Remark> {
        Ok(Automaton::thompson(&Expression::read(text, expression::Dialect::Usual)?))
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// Whether it accepts the word with these letters.
    pub fn accepts<'a>(&self, word: impl IntoIterator<Item = &'a str>) -> bool {
        self.simulate(word)
            .last()
            .is_some_and(|set| set.iter().any(|&state| self.states[state].is_final))
    }

    /// The deterministic automaton of the same language with the fewest states, and no dead one.
    pub fn minimal(&self, budget: &Budget) -> Result<Automaton, Exceeded> {
        Ok(minimise::minimise(&self.subsets(budget)?.automaton, budget)?.0)
    }

    /// An automaton with the same alphabet and no states.
    pub(crate) fn like(other: &Automaton) -> Automaton {
        Automaton { alphabet: other.alphabet.clone(), ..Automaton::default() }
    }

    pub(crate) fn add_state(&mut self, name: String, is_final: bool) -> usize {
        self.states.push(State { name, is_final, arcs: Vec::new() });
        self.states.len() - 1
    }

    /// Adds a state under a name that no other has.
    pub(crate) fn add_fresh(&mut self, wanted: &str, is_final: bool) -> usize {
        let is_free = |name: &String| self.states.iter().all(|state| state.name != *name);
        self.add_state(
            (0..)
                .map(|primes| wanted.to_owned() + &"'".repeat(primes))
                .find(is_free)
                .unwrap_or_default(),
            is_final,
        )
    }

    pub(crate) fn letter(&mut self, name: &str) -> Letter {
        Some(
            self.alphabet
                .get_index_of(name)
                .unwrap_or_else(|| self.alphabet.insert_full(name.to_owned()).0),
        )
    }

    pub(crate) fn label(&self, letter: Letter) -> &str {
        letter.map_or("ε", |letter| &self.alphabet[letter])
    }

    pub(crate) fn name(&self, state: usize) -> String {
        if self.states[state].name.is_empty() {
            state.to_string()
        } else {
            self.states[state].name.clone()
        }
    }

    /// `{A,B}`
    pub(crate) fn set_name(&self, states: &[usize]) -> String {
        format!(
            "{{{}}}",
            states.iter().map(|&state| self.name(state)).collect::<Vec<_>>().join(",")
        )
    }

    pub(crate) fn arcs(&self) -> impl Iterator<Item = (usize, Letter, usize)> {
        self.states.iter().enumerate().flat_map(|(from, state)| {
            state.arcs.iter().map(move |&(letter, to)| (from, letter, to))
        })
    }

    /// Where one arc of a deterministic automaton leads.
    pub(crate) fn next(&self, state: usize, letter: usize) -> Option<usize> {
        self.states[state].arcs.iter().find(|arc| arc.0 == Some(letter)).map(|arc| arc.1)
    }

    /// A state that has an ε-move, or two moves on one letter.
    pub(crate) fn choice(&self) -> Option<(usize, Letter)> {
        let mut seen = rustc_hash::FxHashSet::default();
        self.arcs()
            .map(|(from, letter, _)| (from, letter))
            .find(|&(from, letter)| letter.is_none() || !seen.insert((from, letter)))
    }

    pub(crate) fn is_deterministic(&self) -> bool {
        self.starts.len() == 1 && self.choice().is_none()
    }

    /// A state and a letter for which there is no move.
    pub(crate) fn gap(&self) -> Option<(usize, usize)> {
        (0..self.states.len()).find_map(|state| {
            Some((
                state,
                (0..self.alphabet.len()).find(|&letter| self.next(state, letter).is_none())?,
            ))
        })
    }

    /// For each state, whether a start state reaches it, and whether it reaches a final one.
    pub(crate) fn usefulness(&self) -> [Vec<bool>; 2] {
        let reached = |automaton: &Automaton| {
            let (mut is_reached, mut pending) =
                (vec![false; automaton.states.len()], automaton.starts.clone());
            while let Some(state) = pending.pop() {
                if !std::mem::replace(&mut is_reached[state], true) {
                    pending.extend(automaton.states[state].arcs.iter().map(|arc| arc.1));
                }
            }
            is_reached
        };
        [reached(self), reached(&self.reversed())]
    }

    /// Without the states that lie on no accepting path. One start state stays in any case.
    pub(crate) fn trimmed(&self) -> Automaton {
        let [is_reached, is_alive] = self.usefulness();
        let mut result = Automaton::like(self);
        let keep = |state: usize| {
            (is_reached[state] && is_alive[state])
                .then(|| result.add_state(self.name(state), self.states[state].is_final))
        };
        let moved: Vec<Option<usize>> = (0..self.states.len()).map(keep).collect();
        for (from, letter, to) in
            self.arcs().filter_map(|(from, letter, to)| Some((moved[from]?, letter, moved[to]?)))
        {
            result.states[from].arcs.push((letter, to));
        }
        result.starts = self.starts.iter().filter_map(|&start| moved[start]).collect();
        if result.starts.is_empty() {
            result.starts = vec![result.add_state(
                self.starts.first().map(|&start| self.name(start)).unwrap_or_default(),
                false,
            )];
        }
        result
    }

    /// With a dead state that takes each missing move, if any is missing.
    pub(crate) fn completed(&self) -> Automaton {
        let mut result = self.clone();
        if self.gap().is_some() {
            let dead = result.add_fresh("dead", false);
            for state in 0..=dead {
                let missing: Vec<_> = (0..self.alphabet.len())
                    .filter(|&letter| result.next(state, letter).is_none())
                    .collect();
                result.states[state]
                    .arcs
                    .extend(missing.into_iter().map(|letter| (Some(letter), dead)));
            }
        }
        result
    }
}
