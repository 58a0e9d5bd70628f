//! Changing a machine a state or an arrow at a time, as somebody does who draws it.
//!
//! The result of a change is the machine's text. A new transition is written as a line of that text and read
//! back, so it means just what it would if it were typed there.

mod any_machine;
mod comments;
mod states;

pub use self::any_machine::{AnyMachine, Fields, Refusal};
pub use self::comments::with_comments_of;
