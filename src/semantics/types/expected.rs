//! The inherited attribute of the type checker: what the context wants of an expression.

use super::Type;
use crate::source::Span;

#[derive(Clone, Copy)]
pub struct Expected {
    pub ty: Type,
    pub reason: Option<Reason>,
}

/// The other place that an error shows, and what it says there.
#[derive(Clone, Copy)]
pub struct Reason {
    pub place: Span,
    pub text: &'static str,
}

// Reasons that also choose an error's help.
pub const RETURNS_NOTHING: &str = "this function has no `->`, so it returns `()`";
pub const LEFT_OPERAND: &str = "the left side has this type";
pub const ASSIGNED_TO: &str = "this is what it is assigned to";
pub const STATEMENT: &str = "with no `;` here, this statement has type `()`";
pub const LOOP_BODY: &str = "the body of a loop has type `()`";
pub const NO_ELSE: &str = "an `if` without `else` has type `()`";

impl Expected {
    pub fn because(ty: Type, place: Span, text: &'static str) -> Expected {
        Expected { ty, reason: Some(Reason { place, text }) }
    }

    /// The place of the reason, if that is one of these.
    pub fn place_if(self, texts: &[&str]) -> Option<Span> {
        self.reason.filter(|reason| texts.contains(&reason.text)).map(|reason| reason.place)
    }
}

impl From<Type> for Expected {
    fn from(ty: Type) -> Expected {
        Expected { ty, reason: None }
    }
}
