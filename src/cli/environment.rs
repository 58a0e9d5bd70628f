//! The variables of the environment that serve to test letc itself.

use std::env;

use crate::interpreter::Dispatch;
use crate::middle_end;

fn is_set(name: &str) -> bool {
    env::var_os(name).is_some_and(|value| !value.is_empty() && value != "0")
}

/// The options that hold unless a command says otherwise.
pub fn middle_end_options() -> middle_end::Options {
    middle_end::Options { verifies_each_pass: is_set("LETC_VERIFY_PASSES"), ..Default::default() }
}

pub fn dispatch() -> Dispatch {
    if is_set("LETC_DISPATCH_LOOP") { Dispatch::Loop } else { Dispatch::fastest_safe() }
}
