//! Grammars.
pub(crate) mod grammar;
pub(crate) mod graph;
pub(crate) mod ll1;
pub(crate) mod notation;
pub(crate) mod sets;
pub(crate) mod shortest;
