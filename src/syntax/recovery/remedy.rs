//! What is done about a syntax error, and what is said.

use super::site::Edit;
use crate::source::{Diagnostic, Span};

pub struct Remedy {
    pub edit: Edit,
    pub diagnostic: Diagnostic,
    pub damage: Option<Damage>,
    /// Whether the edit was found by searching, and not by knowing what was meant.
    pub is_guess: bool,
}

/// Where the tree may differ from what the author meant, so that later errors would mislead.
#[derive(Clone, Copy, Debug)]
pub enum Damage {
    Line(Span),
    /// From this line to the end of its function.
    Onwards(Span),
    Everywhere,
}
