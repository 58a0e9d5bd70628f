//! From an expression to an automaton: Thompson's construction, and those that number its letters.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::super::limits::{Budget, Limited};
use super::Automaton;
use super::expression::{Expression, Shape, spell_letter};

impl Automaton {
    /// Each part of the expression gets an automaton with one way in and one way out, joined by ε-moves.
    pub(crate) fn thompson(expression: &Expression) -> Automaton {
        Automaton::thompson_with_parts(expression).0
    }

    /// Also gives each part of the expression, innermost first, with its first and its last state.
    pub(crate) fn thompson_with_parts(
        expression: &Expression,
    ) -> (Automaton, Vec<(&Expression, usize, usize)>) {
        let (mut automaton, mut parts) = (Automaton::default(), Vec::new());
        automaton.starts = vec![automaton.add_state(String::new(), false)];
        let last = automaton.add_part(expression, 0, &mut parts);
        automaton.states[last].is_final = true;
        (automaton, parts)
    }

    fn step(&mut self, from: usize, letter: super::Letter) -> usize {
        let to = self.add_state(String::new(), false);
        self.states[from].arcs.push((letter, to));
        to
    }

    /// Builds a part from the state `first`, which has no arcs yet, and gives its last state.
    fn add_part<'a>(
        &mut self,
        part: &'a Expression,
        first: usize,
        parts: &mut Vec<(&'a Expression, usize, usize)>,
    ) -> usize {
        let mut branch = |this: &mut Self, inner: &'a Expression| {
            let start = this.step(first, None);
            (start, crate::formal::stack::deeper(|| this.add_part(inner, start, parts)))
        };
        let last = match &*part.shape {
            Shape::Letter(name) => {
                let letter = self.letter(name);
                self.step(first, letter)
            }
            Shape::Choice(alternatives) => {
                let ends: Vec<usize> =
                    alternatives.iter().map(|alternative| branch(self, alternative).1).collect();
                let last = self.add_state(String::new(), false);
                ends.into_iter().for_each(|end| self.states[end].arcs.push((None, last)));
                last
            }
            Shape::Star(inner) | Shape::Plus(inner) => {
                let (start, end) = branch(self, inner);
                let last = self.step(end, None);
                self.states[end].arcs.push((None, start));
                self.states[first]
                    .arcs
                    .extend(matches!(*part.shape, Shape::Star(_)).then_some((None, last)));
                last
            }
            Shape::Sequence(none) if none.is_empty() => self.step(first, None),
            Shape::Sequence(all) => all.iter().fold(first, |from, next| {
                crate::formal::stack::deeper(|| self.add_part(next, from, parts))
            }),
        };
        parts.push((part, first, last));
        last
    }
}

type Set = BTreeSet<usize>;

/// The letters of an expression, numbered from 1, and which can follow which. Position 0 stands before
/// the word, and [`Positions::END`] after it.
pub struct Positions {
    pub letters: Vec<String>,
    pub follow: Vec<Set>,
}

/// Of a part of an expression: whether it has ε, and the positions that can be first and last.
struct Ends(bool, Set, Set);

pub fn subscript(number: usize) -> String {
    number
        .to_string()
        .chars()
        .filter_map(|digit| char::from_u32(0x2080 + digit.to_digit(10)?))
        .collect()
}

impl Positions {
    pub const END: usize = usize::MAX;

    pub fn of(expression: &Expression, budget: &Budget) -> Limited<Positions> {
        let mut positions = Positions { letters: vec![String::new()], follow: vec![Set::new()] };
        let Ends(is_nullable, first, last) = positions.ends(expression, budget)?;
        positions.follow[0] = first;
        last.into_iter()
            .chain(is_nullable.then_some(0))
            .for_each(|position| _ = positions.follow[position].insert(Positions::END));
        Ok(positions)
    }

    fn connect(&mut self, from: &Set, to: &Set, budget: &Budget) -> Limited<()> {
        budget.spend(8 * from.len() * to.len())?;
        from.iter().for_each(|&position| self.follow[position].extend(to));
        Ok(())
    }

    fn ends(&mut self, expression: &Expression, budget: &Budget) -> Limited<Ends> {
        let mut whole = Ends(
            !matches!(*expression.shape, Shape::Choice(_) | Shape::Letter(_)),
            Set::new(),
            Set::new(),
        );
        if let Shape::Letter(name) = &*expression.shape {
            (whole.1, whole.2) = ([self.letters.len()].into(), [self.letters.len()].into());
            self.letters.push(name.clone());
            self.follow.push(Set::new());
        }
        for part in expression.shape.parts() {
            let Ends(is_nullable, first, last) =
                crate::formal::stack::deeper(|| self.ends(part, budget))?;
            match *expression.shape {
                Shape::Sequence(_) => {
                    self.connect(&whole.2, &first, budget)?;
                    whole.1.extend(first.iter().filter(|_| whole.0));
                    whole.2.retain(|_| is_nullable);
                    whole.2.extend(last);
                    whole.0 &= is_nullable;
                }
                Shape::Choice(_) => {
                    whole.0 |= is_nullable;
                    whole.1.extend(first);
                    whole.2.extend(last);
                }
                _ => {
                    self.connect(&last, &first, budget)?;
                    whole = Ends(
                        is_nullable || matches!(*expression.shape, Shape::Star(_)),
                        first,
                        last,
                    );
                }
            }
        }
        Ok(whole)
    }

    /// `a₁`, or `⊣` for the end.
    pub fn name(&self, position: usize) -> String {
        match position {
            0 => "start".into(),
            Positions::END => "⊣".into(),
            _ => format!("{}{}", spell_letter(&self.letters[position]), subscript(position)),
        }
    }

    pub fn names(&self, set: &Set) -> Vec<String> {
        set.iter().map(|&position| self.name(position)).collect()
    }

    /// Glushkov's automaton: a state for each position, which is entered by reading its letter.
    pub fn automaton(&self) -> Automaton {
        let mut automaton = Automaton { starts: vec![0], ..Automaton::default() };
        let letters: Vec<_> = self.letters[1..].iter().map(|name| automaton.letter(name)).collect();
        for follow in &self.follow {
            let state = automaton.add_state(String::new(), follow.contains(&Positions::END));
            automaton.states[state].arcs =
                follow.range(..Positions::END).map(|&next| (letters[next - 1], next)).collect();
        }
        automaton
    }

    /// Berry and Sethi's deterministic automaton, whose states are the sets of positions that can
    /// come next; and those sets.
    pub fn berry_sethi(&self, budget: &Budget) -> Limited<(Automaton, Vec<Set>)> {
        let mut automaton = Automaton { starts: vec![0], ..Automaton::like(&self.automaton()) };
        let mut sets = IndexSet::from([self.follow[0].clone()]);
        while let Some(set) = sets.get_index(automaton.states.len()).cloned() {
            let state = automaton.add_state(String::new(), set.contains(&Positions::END));
            let mut moves = std::collections::BTreeMap::<_, Set>::new();
            for &position in set.range(..Positions::END) {
                budget.spend(8 + 4 * self.follow[position].len())?;
                moves
                    .entry(automaton.letter(&self.letters[position]))
                    .or_default()
                    .extend(&self.follow[position]);
            }
            automaton.states[state].arcs = moves
                .into_iter()
                .map(|(letter, next)| (letter, sets.insert_full(next).0))
                .collect();
            budget.allow_states(sets.len())?;
        }
        Ok((automaton, sets.into_iter().collect()))
    }
}
