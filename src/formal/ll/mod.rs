//! Predictive tables beyond LL(1): for k symbols of look-ahead, and for the machines of EBNF rules.

pub(crate) mod conflicts;
pub(crate) mod net;
pub(crate) mod table;
