//! Sets of words of one length, each as a minimal acyclic automaton.
//!
//! All the sets share their states, and no state is made twice. So two sets are equal just if they are
//! the same state, and the millions of sums of twelve symbols take a few dozen states. This is the idea
//! of a binary decision diagram, for any alphabet.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::formal::limits::{Budget, Limited};
use crate::formal::stack::deeper;

const COST_OF_A_STATE: usize = 24;
const COST_OF_AN_ARC: usize = 2;
/// Beside its letters.
const COST_OF_A_WORD: usize = 24;

/// The words that are accepted from one state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WordSet(u32);

impl WordSet {
    pub const EMPTY: WordSet = WordSet(0);
    /// The set of the empty word.
    pub const EPSILON: WordSet = WordSet(1);

    fn index(self) -> usize {
        let WordSet(number) = self;
        number as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Arc {
    letter: u32,
    rest: WordSet,
}

type Arcs = SmallVec<[Arc; 4]>;

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    is_final: bool,
    /// Sorted by letter. None leads to the empty set.
    arcs: Arcs,
}

pub struct Diagrams {
    letters: IndexSet<String, FxBuildHasher>,
    states: IndexSet<State, FxBuildHasher>,
    unions: FxHashMap<[WordSet; 2], WordSet>,
    concatenations: FxHashMap<[WordSet; 2], WordSet>,
}

impl Default for Diagrams {
    fn default() -> Diagrams {
        let without_arcs = [false, true].map(|is_final| State { is_final, arcs: SmallVec::new() });
        Diagrams {
            letters: IndexSet::default(),
            states: IndexSet::from_iter(without_arcs),
            unions: FxHashMap::default(),
            concatenations: FxHashMap::default(),
        }
    }
}

impl Diagrams {
    fn arcs(&self, set: WordSet) -> &[Arc] {
        &self.states[set.index()].arcs
    }

    fn with_arcs(&mut self, arcs: Arcs, budget: &Budget) -> Limited<WordSet> {
        budget.spend(COST_OF_A_STATE + COST_OF_AN_ARC * arcs.len())?;
        let (index, _) = self.states.insert_full(State { is_final: false, arcs });
        Ok(WordSet(index as u32))
    }

    /// The set of one word.
    pub fn word<S: AsRef<str>>(&mut self, letters: &[S], budget: &Budget) -> Limited<WordSet> {
        let mut rest = WordSet::EPSILON;
        for name in letters.iter().rev() {
            let (letter, _) = self.letters.insert_full(name.as_ref().to_owned());
            rest = self
                .with_arcs([Arc { letter: letter as u32, rest }].into_iter().collect(), budget)?;
        }
        Ok(rest)
    }

    /// The words of both sets must have the same length.
    pub fn union(&mut self, first: WordSet, second: WordSet, budget: &Budget) -> Limited<WordSet> {
        let both @ [lesser, greater] = [first.min(second), first.max(second)];
        if lesser == WordSet::EMPTY || lesser == greater {
            return Ok(greater);
        }
        if let Some(&known) = self.unions.get(&both) {
            return Ok(known);
        }
        let mut arcs: Arcs = SmallVec::from_slice(self.arcs(lesser));
        for index in 0..self.arcs(greater).len() {
            let arc = self.arcs(greater)[index];
            match arcs.binary_search_by_key(&arc.letter, |own: &Arc| own.letter) {
                Ok(at) => arcs[at].rest = deeper(|| self.union(arcs[at].rest, arc.rest, budget))?,
                Err(at) => arcs.insert(at, arc),
            }
        }
        let union = self.with_arcs(arcs, budget)?;
        self.unions.insert(both, union);
        Ok(union)
    }

    /// Each word of `starts`, followed by each word of `ends`.
    pub fn concatenation(
        &mut self,
        starts: WordSet,
        ends: WordSet,
        budget: &Budget,
    ) -> Limited<WordSet> {
        if starts == WordSet::EMPTY || ends == WordSet::EMPTY {
            return Ok(WordSet::EMPTY);
        }
        if starts == WordSet::EPSILON {
            return Ok(ends);
        }
        if let Some(&known) = self.concatenations.get(&[starts, ends]) {
            return Ok(known);
        }
        let mut arcs: Arcs = SmallVec::from_slice(self.arcs(starts));
        for arc in &mut arcs {
            arc.rest = deeper(|| self.concatenation(arc.rest, ends, budget))?;
        }
        let joined = self.with_arcs(arcs, budget)?;
        self.concatenations.insert([starts, ends], joined);
        Ok(joined)
    }

    /// The first letters of a set's words, in the order of their names, each with what can follow it.
    fn continuations(&self, set: WordSet) -> Vec<(&str, WordSet)> {
        let named =
            self.arcs(set).iter().map(|arc| (self.letters[arc.letter as usize].as_str(), arc.rest));
        let mut all = Vec::from_iter(named);
        all.sort_unstable();
        all
    }

    /// In the order of their letters' names.
    pub fn words(&self, set: WordSet, budget: &Budget) -> Limited<Vec<Vec<&str>>> {
        let mut words = Vec::new();
        let mut word = Vec::new();
        // Each letter that is still to be tried, with what follows it and its place in the word.
        let mut pending = vec![(None, set, 0)];
        while let Some((letter, rest, place)) = pending.pop() {
            word.truncate(place);
            word.extend(letter);
            if rest == WordSet::EPSILON {
                budget.spend(COST_OF_A_WORD + 4 * word.len())?;
                words.push(word.clone());
            }
            for (next, after) in self.continuations(rest).into_iter().rev() {
                pending.push((Some(next), after, word.len()));
            }
        }
        Ok(words)
    }

    /// The number of words in each of some sets; the greatest number if there are more.
    pub fn sizes(&self, sets: &[WordSet]) -> Vec<u64> {
        // A state is made after all that it leads to.
        let mut sizes: Vec<u64> = Vec::new();
        for state in &self.states {
            let onward = state.arcs.iter().map(|arc| sizes[arc.rest.index()]);
            sizes.push(onward.fold(u64::from(state.is_final), u64::saturating_add));
        }
        sets.iter().map(|set| sizes[set.index()]).collect()
    }

    /// The first word that only one of two sets has, and whether that is the first set.
    pub fn first_difference(&self, mut sets: [WordSet; 2]) -> Option<(Vec<String>, bool)> {
        let mut word = Vec::new();
        while !sets.contains(&WordSet::EPSILON) {
            let both = sets.map(|set| self.continuations(set));
            let after = |letter: &str| both.each_ref().map(|own| rests_after(letter, own));
            let letters = both.iter().flatten().map(|&(letter, _)| letter);
            let letter =
                letters.filter(|letter| matches!(after(letter), [a, b] if a != b)).min()?;
            word.push(letter.to_owned());
            sets = after(letter);
        }
        (sets[0] != sets[1]).then_some((word, sets[0] == WordSet::EPSILON))
    }
}

/// What follows `letter`, among continuations that are sorted by their letters.
fn rests_after(letter: &str, continuations: &[(&str, WordSet)]) -> WordSet {
    let Ok(position) = continuations.binary_search_by_key(&letter, |&(name, _)| name) else {
        return WordSet::EMPTY;
    };
    let (_, rests) = continuations[position];
    rests
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::budget;

    #[test]
    fn a_set_is_the_same_state_however_it_is_made() {
        let mut diagrams = Diagrams::default();
        let [a, b, ab, bb] = [&["a"][..], &["b"], &["a", "b"], &["b", "b"]]
            .map(|word| diagrams.word(word, &budget()).unwrap());
        let either = diagrams.union(b, a, &budget()).unwrap();
        let joined = diagrams.concatenation(either, b, &budget()).unwrap();
        assert_eq!(diagrams.union(ab, bb, &budget()), Ok(joined));
        assert_eq!(diagrams.words(joined, &budget()).unwrap(), [["a", "b"], ["b", "b"]]);
        assert_eq!(
            diagrams.first_difference([ab, joined]),
            Some((vec!["b".into(), "b".into()], false))
        );
    }
}
