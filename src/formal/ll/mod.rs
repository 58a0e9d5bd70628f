//! Predictive tables for k symbols of look-ahead.

pub(crate) mod conflicts;
pub(crate) mod table;
