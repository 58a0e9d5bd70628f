//! JFLAP's machines and expressions. letc reads its versions 4 to 7, and writes version 7.

pub(crate) mod read;
pub(crate) mod write;
