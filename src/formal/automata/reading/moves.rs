//! A transition as it is written. It may stand for several, or for none.

use std::ops::Range;

use super::tokens::Token;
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
}
