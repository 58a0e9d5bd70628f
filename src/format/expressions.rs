//! Rows of operators, and chains of method calls.

use super::comments::Blank;
use super::document::{Hug, Piece, When};
use super::writer::Writer;
use crate::syntax::Child;
use crate::syntax::TokenKind::{CloseParen, Comma, Dot, Int, Name, OpenParen};
use crate::syntax::table::Rule;

impl<'a> Writer<'a> {
    /// Sum → Product (('+' | '-') Product)*, and the like. If it breaks, each line starts with an operator.
    pub fn operators(&mut self, rule: Rule, children: &'a [Child]) {
        // The alternatives of a pattern start in one column.
        let is_indented = rule != Rule::Pattern;
        self.out.begin();
        self.child(children[0]);
        if is_indented {
            self.out.push(Piece::Indent);
        }
        for pair in children[1..].chunks(2) {
            self.gap(self.start(pair[0]), Some(Piece::Break), Blank::Dropped);
            self.child(pair[0]);
            self.out.push(Piece::Space);
            self.child(pair[1]);
        }
        if is_indented {
            self.out.push(Piece::Dedent);
        }
        self.out.end();
    }

    /// Postfix → Primary ('(' Args? ')' | '[' Subscript ']' | '.' (NAME | INT) | '?')*
    ///
    /// If a chain of several method calls breaks, each of them starts a line.
    pub fn postfix(&mut self, children: &'a [Child]) {
        let calls = self.method_calls(children);
        if self.would_be_a_float(children) {
            self.child(children[0]);
            self.out.push(Piece::Space);
            return self.sequence(Rule::Postfix, &children[1..]);
        }
        let [first, .., last] = calls[..] else { return self.sequence(Rule::Postfix, children) };
        self.out.begin();
        self.sequence(Rule::Postfix, &children[..first]);
        self.out.push(Piece::Indent);
        for (index, &call) in calls.iter().enumerate() {
            let end = calls.get(index + 1).copied().unwrap_or(children.len());
            self.gap(self.start(children[call]), Some(Piece::TightBreak), Blank::Dropped);
            if call == last && self.out.may_be_flat() && self.ends_in_a_block(&children[call..]) {
                self.out.set_hug(Some(Hug { start: self.out.pieces.len(), when: When::Gladly }));
            }
            self.sequence(Rule::Postfix, &children[call..end]);
        }
        self.out.push(Piece::Dedent);
        self.out.end();
    }

    /// The position of the dot of each method call.
    pub fn method_calls(&self, children: &[Child]) -> Vec<usize> {
        let is_call = |three: &[Child]| {
            three.iter().map(|&child| self.kind(child)).eq([Dot, Name, OpenParen].map(Some))
        };
        children
            .windows(3)
            .enumerate()
            .filter(|(_, three)| is_call(three))
            .map(|(at, _)| at)
            .collect()
    }

    /// `1 .0`, which is no float only for its space.
    fn would_be_a_float(&self, children: &[Child]) -> bool {
        let is_int =
            |child: Option<&Child>| child.is_some_and(|&child| self.kind(child) == Some(Int));
        is_int(self.children(children[0]).first()) && is_int(children.get(2))
    }

    /// Whether the last argument of a call is a lambda with a block, or the like.
    fn ends_in_a_block(&self, call: &[Child]) -> bool {
        let mut backwards =
            call.iter().rev().skip_while(|&&child| self.kind(child) != Some(CloseParen)).skip(1);
        let argument = backwards.find(|&&child| self.kind(child) != Some(Comma));
        argument.is_some_and(|&argument| self.when_hugged(argument, false).is_some())
    }
}
