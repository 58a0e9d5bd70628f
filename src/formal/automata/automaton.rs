//! Finite automata, and their simplest properties.

use std::borrow::Cow;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::formal::fresh::primed;
use crate::formal::graph;

/// A position in an automaton's alphabet; none for ε.
pub(crate) type Letter = Option<usize>;

/// A finite automaton, deterministic or not. Its states are numbered from 0, and it prints in the
/// workbench's notation.
///
/// ```
/// use letc::formal::{Automaton, Budget};
///
/// let left = Automaton::from_expression("(ab)*a")?;
/// let right = Automaton::from_expression("a(ba)*")?;
/// assert!(left.accepts(["a", "b", "a"]));
/// assert_eq!(left.distinguishing_word(&right, &Budget::default())?, None);
///
/// let minimal = left.minimal(&Budget::default())?;
/// assert_eq!(minimal.to_string(), "start: 0\nfinal: 1\n0, a, 1\n1, b, 0\n");
/// let first = minimal.transitions().next().unwrap();
/// assert_eq!((minimal.start_states(), first.letter), (&[first.from][..], Some("a")));
/// assert!(minimal.is_final(first.to));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Automaton {
    pub(crate) alphabet: IndexSet<String>,
    pub(crate) states: Vec<State>,
    pub(crate) starts: Vec<usize>,
}

/// A move of an [`Automaton`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transition<'a> {
    /// The state that it leaves.
    pub from: usize,
    /// What it reads; none for ε.
    pub letter: Option<&'a str>,
    /// The state that it enters.
    pub to: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    /// Empty if it goes by its number.
    pub name: String,
    pub is_final: bool,
    pub arcs: SmallVec<[Arc; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Arc {
    pub letter: Letter,
    pub to: usize,
}

impl Automaton {
    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// The states that it can start in.
    pub fn start_states(&self) -> &[usize] {
        &self.starts
    }

    /// Whether a word that ends in this state is accepted.
    pub fn is_final(&self, state: usize) -> bool {
        self.states[state].is_final
    }

    /// All the moves, state by state.
    pub fn transitions(&self) -> impl Iterator<Item = Transition<'_>> {
        self.arcs().map(|(from, arc)| Transition {
            from,
            letter: arc.letter.map(|letter| self.alphabet[letter].as_str()),
            to: arc.to,
        })
    }

    /// An automaton with the same alphabet and no states.
    pub(crate) fn like(other: &Automaton) -> Automaton {
        Automaton { alphabet: other.alphabet.clone(), ..Automaton::default() }
    }

    /// Adds a state that goes by its number.
    pub(crate) fn add_state(&mut self, is_final: bool) -> usize {
        self.add_named(String::new(), is_final)
    }

    pub(crate) fn add_named(&mut self, name: String, is_final: bool) -> usize {
        self.states.push(State { name, is_final, arcs: SmallVec::new() });
        self.states.len() - 1
    }

    /// Adds a state that is not final, under a name that no other has.
    pub(crate) fn add_fresh(&mut self, wanted: &str) -> usize {
        let name = primed(wanted, |name| self.states.iter().any(|state| state.name == name));
        self.add_named(name, false)
    }

    /// Its states go by their numbers from now on.
    pub(crate) fn forget_names(&mut self) {
        for state in &mut self.states {
            state.name.clear();
        }
    }

    pub(crate) fn add_arc(&mut self, from: usize, letter: Letter, to: usize) {
        self.states[from].arcs.push(Arc { letter, to });
    }

    /// The position of a letter, which is added to the alphabet if it is new.
    pub(crate) fn letter(&mut self, name: &str) -> usize {
        self.alphabet.get_index_of(name).unwrap_or_else(|| {
            self.alphabet.insert(name.to_owned());
            self.alphabet.len() - 1
        })
    }

    pub(crate) fn label(&self, letter: Letter) -> &str {
        letter.map_or("ε", |letter| &self.alphabet[letter])
    }

    pub(crate) fn name(&self, state: usize) -> Cow<'_, str> {
        match self.states[state].name.as_str() {
            "" => state.to_string().into(),
            name => name.into(),
        }
    }

    /// `{A,B}`
    pub(crate) fn set_name(&self, states: &[usize]) -> String {
        format!("{{{}}}", Vec::from_iter(states.iter().map(|&state| self.name(state))).join(","))
    }

    /// The name of a class of states: that of its one member, or of the set.
    pub(crate) fn class_name(&self, members: &[usize]) -> String {
        match *members {
            [only] => self.name(only).into_owned(),
            _ => self.set_name(members),
        }
    }

    pub(crate) fn finals(&self) -> impl Iterator<Item = usize> {
        (0..self.states.len()).filter(|&state| self.is_final(state))
    }

    /// Each arc, with the state that it leaves.
    pub(crate) fn arcs(&self) -> impl Iterator<Item = (usize, Arc)> {
        let numbered = self.states.iter().enumerate();
        numbered.flat_map(|(from, state)| state.arcs.iter().map(move |&arc| (from, arc)))
    }

    pub(crate) fn has_epsilon_moves(&self) -> bool {
        self.arcs().any(|(_, arc)| arc.letter.is_none())
    }

    /// Where one arc of a deterministic automaton leads.
    pub(crate) fn next(&self, state: usize, letter: usize) -> Option<usize> {
        self.states[state].arcs.iter().find(|arc| arc.letter == Some(letter)).map(|arc| arc.to)
    }

    /// A state that has an ε-move, or two moves on one letter.
    pub(crate) fn choice(&self) -> Option<(usize, Letter)> {
        let mut seen = FxHashSet::default();
        for (from, Arc { letter, .. }) in self.arcs() {
            if letter.is_none() || !seen.insert((from, letter)) {
                return Some((from, letter));
            }
        }
        None
    }

    pub(crate) fn is_deterministic(&self) -> bool {
        self.starts.len() == 1 && self.choice().is_none()
    }

    /// The letters on which a state has no move.
    fn missing_letters(&self, state: usize) -> impl Iterator<Item = usize> {
        (0..self.alphabet.len()).filter(move |&letter| self.next(state, letter).is_none())
    }

    /// A state and a letter for which there is no move.
    pub(crate) fn gap(&self) -> Option<(usize, usize)> {
        (0..self.states.len()).find_map(|state| Some((state, self.missing_letters(state).next()?)))
    }

    /// With a dead state that takes each missing move, if any is missing.
    pub(crate) fn completed(&self) -> Automaton {
        let mut result = self.clone();
        if self.gap().is_some() {
            let dead = result.add_fresh("dead");
            for state in 0..=dead {
                for letter in Vec::from_iter(result.missing_letters(state)) {
                    result.add_arc(state, Some(letter), dead);
                }
            }
        }
        result
    }

    /// The graph of its states, without the letters.
    pub(crate) fn successors(&self) -> Vec<Vec<usize>> {
        self.states.iter().map(|state| state.arcs.iter().map(|arc| arc.to).collect()).collect()
    }

    /// For each state, whether a start state leads to it.
    pub(crate) fn reachable(&self) -> Vec<bool> {
        graph::reached_from(&self.successors(), self.starts.iter().copied())
    }

    /// For each state, whether it leads to a final one.
    pub(crate) fn alive(&self) -> Vec<bool> {
        let mut predecessors = vec![Vec::new(); self.states.len()];
        for (from, arc) in self.arcs() {
            predecessors[arc.to].push(from);
        }
        graph::reached_from(&predecessors, self.finals())
    }

    /// Without the states that lie on no accepting path. One start state stays in any case.
    pub(crate) fn trimmed(&self) -> Automaton {
        let is_reachable = self.reachable();
        let is_alive = self.alive();
        let mut result = Automaton::like(self);
        let mut new_number = vec![None; self.states.len()];
        for state in (0..self.states.len()).filter(|&state| is_reachable[state] && is_alive[state])
        {
            new_number[state] =
                Some(result.add_named(self.name(state).into(), self.is_final(state)));
        }
        for (from, arc) in self.arcs() {
            if let (Some(from), Some(to)) = (new_number[from], new_number[arc.to]) {
                result.add_arc(from, arc.letter, to);
            }
        }
        result.starts = self.starts.iter().filter_map(|&start| new_number[start]).collect();
        if result.starts.is_empty() {
            let name = self.starts.first().map(|&start| self.name(start)).unwrap_or_default();
            result.starts = vec![result.add_named(name.into(), false)];
        }
        result
    }
}

#[cfg(test)]
mod tests {
    use crate::formal::testing::{automaton, one_line};

    #[test]
    fn trimming_takes_away_what_completing_adds() {
        let partial = "start: A; final: B; A, a, B";
        let complete = automaton(partial).completed();
        assert_eq!(one_line(&complete), "start: A; final: B; A, a, B; B, a, dead; dead, a, dead");
        assert_eq!(one_line(complete.trimmed()), partial);
    }

    #[test]
    fn without_a_final_state_none_is_alive() {
        assert_eq!(automaton("start: A; A, a, B").alive(), [false, false]);
    }
}
