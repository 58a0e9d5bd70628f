//! JFLAP's machines and expressions. letc reads its versions 4 to 8, and writes version 7, grammars too.

pub(crate) mod points;
pub(crate) mod read;
pub(crate) mod turing;
pub(crate) mod write;
pub(crate) mod write_others;
