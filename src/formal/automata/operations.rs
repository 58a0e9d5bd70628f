//! Operations on regular languages, their words, and equivalence.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::super::limits::{Budget, Exceeded, Limited};
use super::{Automaton, State};

/// The pairs of states that two deterministic automata can be in together, as an automaton. None
/// stands for a dead state.
pub(crate) struct Product {
    pub automaton: Automaton,
    /// In breadth-first order, each with the pair and the letter that first led to it.
    pub pairs: IndexMap<[Option<usize>; 2], Option<(usize, usize)>, FxBuildHasher>,
}

impl Automaton {
    pub(crate) fn reversed(&self) -> Automaton {
        let unconnected = |state: &State| State { name: state.name.clone(), ..State::default() };
        let starts = (0..self.states.len()).filter(|&state| self.states[state].is_final).collect();
        let mut result = Automaton {
            starts,
            states: self.states.iter().map(unconnected).collect(),
            ..Automaton::like(self)
        };
        self.starts.iter().for_each(|&start| result.states[start].is_final = true);
        self.arcs().for_each(|(from, letter, to)| result.states[to].arcs.push((letter, from)));
        if result.starts.is_empty() {
            // The language is empty, but a machine must start somewhere.
            result.starts = vec![result.add_fresh("start", false)];
        }
        result
    }

    /// Adds a copy of another automaton, entered by ε-moves from some states, and gives its final
    /// states. None of the copy's states is final here.
    fn attach(&mut self, from: &[usize], other: &Automaton) -> Vec<usize> {
        let (first, letters) = (
            self.states.len(),
            other.alphabet.iter().map(|name| self.letter(name)).collect::<Vec<_>>(),
        );
        for state in &other.states {
            let arcs = state
                .arcs
                .iter()
                .map(|&(letter, to)| (letter.and_then(|letter| letters[letter]), first + to))
                .collect();
            self.states.push(State { arcs, ..State::default() });
        }
        from.iter().for_each(|&state| {
            self.states[state].arcs.extend(other.starts.iter().map(|start| (None, first + start)))
        });
        (0..other.states.len())
            .filter(|&state| other.states[state].is_final)
            .map(|state| first + state)
            .collect()
    }

    /// An automaton with a new start state 0, and the final states that `build` gives.
    fn assembled(build: impl FnOnce(&mut Automaton) -> Limited<Vec<usize>>) -> Limited<Automaton> {
        let mut result =
            Automaton { starts: vec![0], states: vec![State::default()], ..Automaton::default() };
        build(&mut result)?.into_iter().for_each(|state| result.states[state].is_final = true);
        Ok(result)
    }

    pub(crate) fn union(&self, other: &Automaton) -> Limited<Automaton> {
        Automaton::assembled(|result| {
            Ok([result.attach(&[0], self), result.attach(&[0], other)].concat())
        })
    }

    pub(crate) fn concatenation<'a>(
        mut parts: impl Iterator<Item = &'a Automaton>,
        budget: &Budget,
    ) -> Limited<Automaton> {
        Automaton::assembled(|result| {
            parts.try_fold(vec![0], |ends, part| {
                budget.allow_states(result.states.len() + part.states.len())?;
                budget.spend(16 + 4 * (part.arcs().count() + ends.len() * part.starts.len()))?;
                Ok(result.attach(&ends, part))
            })
        })
    }

    pub(crate) fn star(&self) -> Limited<Automaton> {
        Automaton::assembled(|result| {
            result
                .attach(&[0], self)
                .into_iter()
                .for_each(|end| result.states[end].arcs.push((None, 0)));
            Ok(vec![0])
        })
    }

    pub(crate) fn complement(&self, budget: &Budget) -> Limited<Automaton> {
        let mut result = self.determinised(budget)?.completed();
        result.states.iter_mut().for_each(|state| state.is_final ^= true);
        Ok(result)
    }

    /// The product of two deterministic automata. `keeps` says from the verdicts of the two whether a
    /// pair is final.
    pub(crate) fn product(
        both: [&Automaton; 2],
        keeps: impl Fn(bool, bool) -> bool,
        budget: &Budget,
    ) -> Limited<Product> {
        let mut automaton = Automaton {
            starts: vec![0],
            alphabet: both.iter().flat_map(|side| side.alphabet.iter().cloned()).collect(),
            states: Vec::new(),
        };
        automaton.alphabet.sort();
        let letters: Vec<[Option<usize>; 2]> = automaton
            .alphabet
            .iter()
            .map(|name| both.map(|side| side.alphabet.get_index_of(name)))
            .collect();
        let mut pairs: IndexMap<_, _, FxBuildHasher> =
            [(both.map(|side| side.starts.first().copied()), None)].into_iter().collect();
        while let Some((&pair, _)) = pairs.get_index(automaton.states.len()) {
            let is_final = |side: usize| {
                pair[side].is_some_and(|state: usize| both[side].states[state].is_final)
            };
            let from = automaton.add_state(String::new(), keeps(is_final(0), is_final(1)));
            for (letter, own) in letters.iter().enumerate() {
                let next = [0, 1].map(|side| both[side].next(pair[side]?, own[side]?));
                if next != [None; 2] {
                    let entry = pairs.entry(next);
                    automaton.states[from].arcs.push((Some(letter), entry.index()));
                    entry.or_insert(Some((from, letter)));
                }
            }
            budget.spend(letters.len() * (8 + letters.len() / 8))?;
            budget.allow_states(pairs.len())?;
        }
        Ok(Product { automaton, pairs })
    }

    /// A shortest word that only one of the two accepts; none if they are equivalent.
    pub fn distinguishing_word(
        &self,
        other: &Automaton,
        budget: &Budget,
    ) -> Result<Option<Vec<String>>, Exceeded> {
        let product = Automaton::product(
            [&self.minimal(budget)?, &other.minimal(budget)?],
            |first, second| first != second,
            budget,
        )?;
        Ok(product
            .automaton
            .states
            .iter()
            .position(|state| state.is_final)
            .map(|state| product.word_to(state)))
    }

    /// The words of one length that a deterministic automaton accepts, in the order of their letters'
    /// names. `finishes` grows to say for each length which states accept a word of it.
    pub(crate) fn words_of_length(
        &self,
        length: usize,
        finishes: &mut Vec<Vec<bool>>,
        budget: &Budget,
    ) -> Limited<Vec<Vec<&str>>> {
        while finishes.len() <= length {
            budget.spend(16 + self.states.len())?;
            let can = |state: &State| {
                finishes
                    .last()
                    .map_or(state.is_final, |shorter| state.arcs.iter().any(|arc| shorter[arc.1]))
            };
            finishes.push(self.states.iter().map(can).collect());
        }
        let mut words: Vec<(Vec<&str>, usize)> = self
            .starts
            .iter()
            .filter(|&&start| finishes[length][start])
            .map(|&start| (Vec::new(), start))
            .collect();
        for left in (0..length).rev().take_while(|_| finishes[length][self.starts[0]]) {
            let mut longer = Vec::new();
            for (word, state) in words {
                let mut arcs: Vec<_> = self.states[state]
                    .arcs
                    .iter()
                    .filter(|arc| finishes[left][arc.1])
                    .map(|&(letter, to)| (self.label(letter), to))
                    .collect();
                arcs.sort_unstable();
                budget.spend(arcs.len() * (16 + 2 * word.len()))?;
                longer.extend(
                    arcs.into_iter().map(|(letter, to)| ([&word[..], &[letter]].concat(), to)),
                );
            }
            words = longer;
        }
        Ok(words.into_iter().map(|(word, _)| word).collect())
    }
}

impl Product {
    pub fn word_to(&self, state: usize) -> Vec<String> {
        let back: Vec<_> =
            std::iter::successors(self.pairs[state], |&(before, _)| self.pairs[before]).collect();
        back.iter().rev().map(|&(_, letter)| self.automaton.alphabet[letter].clone()).collect()
    }

    /// The automaton, with each state named after its pair.
    pub fn named(mut self, both: [&Automaton; 2]) -> Automaton {
        for (state, pair) in self.automaton.states.iter_mut().zip(self.pairs.keys()) {
            let [first, second] =
                [0, 1].map(|side| pair[side].map_or("∅".into(), |state| both[side].name(state)));
            state.name = format!("{first}×{second}");
        }
        self.automaton
    }
}
