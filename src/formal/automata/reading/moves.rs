//! A transition as it is written. It may stand for several, or for none.

use std::ops::Range;

use super::tokens::{Token, fields, take_output};
use crate::formal::notation::signs::ARROWS;
use crate::formal::remark::Remark;

#[derive(Clone)]
pub struct Move {
    pub place: Range<usize>,
    pub from: Token,
    pub read: Vec<Token>,
    pub pop: Vec<Token>,
    /// Any number of states, or sets of them.
    pub to: Vec<Token>,
    /// None if it says nothing of a stack.
    pub push: Option<Vec<Token>>,
    pub output: Option<Vec<Token>>,
}

impl Move {
    pub fn new(place: Range<usize>) -> Move {
        let from = Token::exact("", place.clone());
        Move {
            place,
            from,
            read: Vec::new(),
            pop: Vec::new(),
            to: Vec::new(),
            push: None,
            output: None,
        }
    }

    pub fn between(
        self,
        mut from: Vec<Token>,
        read: Vec<Token>,
        to: Vec<Token>,
    ) -> Result<Move, Remark> {
        if from.len() != 1 || to.len() != 1 {
            let error = Remark::new(
                self.place,
                "a transition goes from one state to one state, or to a set",
            );
            return Err(error.help(
                "write a set as `{p, q}`; a state's name has no spaces, unless it is quoted",
            ));
        }
        Ok(Move { from: from.remove(0), read, to, ..self })
    }

    /// The move that a drawing's `a, X → Y Z` or `a, X/YZ` makes of this one. In `0, 1/x` there is no stack.
    pub fn with_stack(&self, label: &[Token]) -> Option<Move> {
        let [read, mut pop] = <[Vec<Token>; 2]>::try_from(fields(label)).ok()?;
        let is_an_arrow = |token: &Token| token.bare().is_some_and(|text| ARROWS.contains(&text));
        let mut push = match pop.iter().position(is_an_arrow) {
            Some(arrow) => pop.split_off(arrow).split_off(1),
            None => {
                let push = take_output(&mut pop)?;
                let is_stacked = |top: &Token| {
                    top.is_epsilon()
                        || top.text.starts_with(|c: char| c.is_uppercase() || "$#".contains(c))
                };
                let is_a_translation = take_output(&mut read.clone()).is_some();
                pop.first().filter(|&top| is_stacked(top) && !is_a_translation)?;
                push
            }
        };
        let output = take_output(&mut push);
        Some(Move { read, pop, push: Some(push), output, ..self.clone() })
    }
}
