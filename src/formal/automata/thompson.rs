//! Thompson's construction: each part of an expression gets an automaton with one way in and one way out,
//! and ε-moves join them.

use super::automaton::{Automaton, Letter};
use super::expression::{Expression, Shape};
use super::expression_reader::{self, Dialect};
use crate::formal::remark::Remark;
use crate::formal::stack::deeper;

pub struct Construction<'a> {
    pub automaton: Automaton,
    /// Innermost first.
    pub parts: Vec<Part<'a>>,
}

pub struct Part<'a> {
    pub expression: &'a Expression,
    pub first: usize,
    pub last: usize,
}

pub fn automaton(expression: &Expression) -> Automaton {
    construct(expression).automaton
}

pub fn construct(expression: &Expression) -> Construction<'_> {
    let mut construction = Construction { automaton: Automaton::default(), parts: Vec::new() };
    let first = construction.automaton.add_state(false);
    let last = construction.add(expression, first);
    construction.automaton.starts = vec![first];
    construction.automaton.states[last].is_final = true;
    construction
}

impl<'a> Construction<'a> {
    /// Builds a part from the state `first`, which has no arcs yet, and gives its last state.
    fn add(&mut self, expression: &'a Expression, first: usize) -> usize {
        let last = deeper(|| match &*expression.shape {
            Shape::Letter(name) => {
                let letter = self.automaton.letter(name);
                self.step(first, Some(letter))
            }
            Shape::Sequence(parts) => self.sequence(parts, first),
            Shape::Choice(alternatives) => self.choice(alternatives, first),
            Shape::Plus(inner) => self.repetition(inner, first),
            Shape::Star(inner) => {
                let last = self.repetition(inner, first);
                self.automaton.add_arc(first, None, last);
                last
            }
        });
        self.parts.push(Part { expression, first, last });
        last
    }

    /// A new state, with an arc into it.
    fn step(&mut self, from: usize, letter: Letter) -> usize {
        let to = self.automaton.add_state(false);
        self.automaton.add_arc(from, letter, to);
        to
    }

    /// The last state of each part is the first of the next.
    fn sequence(&mut self, parts: &'a [Expression], first: usize) -> usize {
        if parts.is_empty() {
            return self.step(first, None);
        }
        let mut last = first;
        for part in parts {
            last = self.add(part, last);
        }
        last
    }

    fn choice(&mut self, alternatives: &'a [Expression], first: usize) -> usize {
        let mut ends = Vec::new();
        for alternative in alternatives {
            let start = self.step(first, None);
            ends.push(self.add(alternative, start));
        }
        let last = self.automaton.add_state(false);
        for end in ends {
            self.automaton.add_arc(end, None, last);
        }
        last
    }

    /// Once or more.
    fn repetition(&mut self, inner: &'a Expression, first: usize) -> usize {
        let start = self.step(first, None);
        let end = self.add(inner, start);
        let last = self.step(end, None);
        self.automaton.add_arc(end, None, start);
        last
    }
}

impl Automaton {
    /// The automaton of a regular expression with `|`, `*`, `+`, `?`, `( )`, `[a-z]`, `ε` and `∅`.
    pub fn from_expression(text: &str) -> Result<Automaton, Remark> {
        Ok(automaton(&expression_reader::read(text, Dialect::Usual)?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::one_line;

    #[test]
    fn a_star_can_be_skipped_and_repeated() {
        let wanted = "start: 0; final: 3; 0, ε, 1; 0, ε, 3; 1, a, 2; 2, ε, 3; 2, ε, 1";
        assert_eq!(one_line(Automaton::from_expression("a*").unwrap()), wanted);
    }
}
