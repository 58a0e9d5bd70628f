//! The constructions that number the letters of an expression: Glushkov's, and Berry and Sethi's.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;

use super::automaton::Automaton;
use super::expression::{Expression, Shape};
use super::expression_reader::Dialect;
use super::expression_writer::{Tightness, Writer, spell_letter};
use crate::formal::limits::{Budget, Limited};
use crate::formal::stack::deeper;

pub type Set = BTreeSet<usize>;

/// The positions before the word and after it.
const START: usize = 0;
const END: usize = usize::MAX;

const COST_OF_A_PAIR: usize = 8;
const COST_OF_A_MEMBER: usize = 4;

/// The letters of an expression, numbered from 1, and which can follow which.
pub struct Positions {
    letters: Vec<String>,
    pub follow: Vec<Set>,
}

/// What is known of a part of an expression from outside.
#[derive(Default)]
struct Ends {
    is_nullable: bool,
    /// The positions that its words can start with, and end with.
    first: Set,
    last: Set,
}

impl Positions {
    pub fn of(expression: &Expression, budget: &Budget) -> Limited<Positions> {
        let mut positions = Positions { letters: vec![String::new()], follow: vec![Set::new()] };
        let whole = positions.number(expression, budget)?;
        positions.follow[START] = whole.first;
        for position in whole.last {
            positions.follow[position].insert(END);
        }
        if whole.is_nullable {
            positions.follow[START].insert(END);
        }
        Ok(positions)
    }

    /// Numbers the letters of a part, and notes which follow which within it.
    fn number(&mut self, expression: &Expression, budget: &Budget) -> Limited<Ends> {
        deeper(|| match &*expression.shape {
            Shape::Letter(name) => Ok(self.letter(name)),
            Shape::Sequence(parts) => self.sequence(parts, budget),
            Shape::Choice(alternatives) => self.choice(alternatives, budget),
            Shape::Plus(inner) => self.repetition(inner, budget),
            Shape::Star(inner) => Ok(Ends { is_nullable: true, ..self.repetition(inner, budget)? }),
        })
    }

    fn letter(&mut self, name: &str) -> Ends {
        let position = self.letters.len();
        self.letters.push(name.to_owned());
        self.follow.push(Set::new());
        Ends { is_nullable: false, first: Set::from([position]), last: Set::from([position]) }
    }

    fn sequence(&mut self, parts: &[Expression], budget: &Budget) -> Limited<Ends> {
        let mut whole = Ends { is_nullable: true, ..Ends::default() };
        for part in parts {
            let next = self.number(part, budget)?;
            self.connect(&whole.last, &next.first, budget)?;
            if whole.is_nullable {
                whole.first.extend(next.first);
            }
            if !next.is_nullable {
                whole.is_nullable = false;
                whole.last.clear();
            }
            whole.last.extend(next.last);
        }
        Ok(whole)
    }

    fn choice(&mut self, alternatives: &[Expression], budget: &Budget) -> Limited<Ends> {
        let mut whole = Ends::default();
        for alternative in alternatives {
            let one = self.number(alternative, budget)?;
            whole.is_nullable |= one.is_nullable;
            whole.first.extend(one.first);
            whole.last.extend(one.last);
        }
        Ok(whole)
    }

    fn repetition(&mut self, inner: &Expression, budget: &Budget) -> Limited<Ends> {
        let once = self.number(inner, budget)?;
        self.connect(&once.last, &once.first, budget)?;
        Ok(once)
    }

    fn connect(&mut self, from: &Set, to: &Set, budget: &Budget) -> Limited<()> {
        budget.spend(COST_OF_A_PAIR * from.len() * to.len())?;
        for &position in from {
            self.follow[position].extend(to);
        }
        Ok(())
    }

    /// An automaton with the letters, the start state 0, and no states yet.
    fn blank_automaton(&self) -> Automaton {
        let alphabet = self.letters[1..].iter().cloned().collect();
        Automaton { alphabet, starts: vec![0], states: Vec::new() }
    }

    /// Glushkov's automaton: a state for each position, which is entered by reading its letter.
    pub fn automaton(&self) -> Automaton {
        let mut automaton = self.blank_automaton();
        for follow in &self.follow {
            let from = automaton.add_state(follow.contains(&END));
            for &next in follow.range(..END) {
                let letter = automaton.letter(&self.letters[next]);
                automaton.add_arc(from, Some(letter), next);
            }
        }
        automaton
    }

    /// Berry and Sethi's deterministic automaton, whose states are the sets of positions that can
    /// come next; and those sets.
    pub fn berry_sethi(&self, budget: &Budget) -> Limited<(Automaton, IndexSet<Set>)> {
        let mut automaton = self.blank_automaton();
        let mut sets = IndexSet::from([self.follow[START].clone()]);
        while let Some(set) = sets.get_index(automaton.states.len()) {
            let from = automaton.add_state(set.contains(&END));
            let mut by_letter: BTreeMap<usize, Set> = BTreeMap::new();
            for &position in set.range(..END) {
                budget.spend(COST_OF_A_PAIR + COST_OF_A_MEMBER * self.follow[position].len())?;
                let letter = automaton.letter(&self.letters[position]);
                by_letter.entry(letter).or_default().extend(&self.follow[position]);
            }
            for (letter, next) in by_letter {
                let (to, _) = sets.insert_full(next);
                automaton.add_arc(from, Some(letter), to);
            }
            budget.allow_states(sets.len())?;
        }
        Ok((automaton, sets))
    }

    /// `a₁`, or `⊣` for the end.
    pub fn name(&self, position: usize) -> String {
        match position {
            START => "start".into(),
            END => "⊣".into(),
            _ => spell_letter(&self.letters[position]) + &subscript(position),
        }
    }

    /// The expression that these are the positions of, with its letters numbered and its end marked.
    pub fn numbered(&self, expression: &Expression, dialect: Dialect) -> String {
        let mut position = START;
        let mut spell = |_: &str| {
            position += 1;
            self.name(position)
        };
        Writer::new(dialect, &mut spell).text(expression, Tightness::Sequence) + &self.name(END)
    }
}

fn subscript(number: usize) -> String {
    let lowered = |digit: char| char::from_u32(u32::from('₀') + digit.to_digit(10)?);
    number.to_string().chars().filter_map(lowered).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::automata::expression_reader::read;
    use crate::formal::testing::budget;

    #[test]
    fn what_can_follow_each_letter() {
        let expression = read("(a|b)*a", Dialect::Usual).unwrap();
        let positions = Positions::of(&expression, &budget()).unwrap();
        assert_eq!(positions.numbered(&expression, Dialect::Usual), "(a₁|b₂)*a₃⊣");
        assert_eq!(positions.follow[1], Set::from([1, 2, 3]));
        assert_eq!(positions.follow[3], Set::from([END]));
        assert_eq!(positions.berry_sethi(&budget()).unwrap().1.len(), 2);
    }
}
