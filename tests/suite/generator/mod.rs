//! Seeded generators of well-typed Let programs that end, some of them in a run-time error.

pub mod language;
pub mod loops;
pub mod objects;
pub mod shrink;
