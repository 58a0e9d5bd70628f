//! The dependencies of an attribute grammar, and the classes that they put it in.
//!
//! Nothing here knows what the semantic functions compute, only which attributes each one reads.

pub(crate) mod circularity;
pub(crate) mod classes;
pub(crate) mod dependencies;
