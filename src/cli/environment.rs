//! The variables of the environment that serve to test letc itself.

use std::env;

use crate::interpreter::Dispatch;

fn is_set(name: &str) -> bool {
    env::var_os(name).is_some_and(|value| !value.is_empty() && value != "0")
}

pub fn verifies_each_pass() -> bool {
    is_set("LETC_VERIFY_PASSES")
}

pub fn dispatch() -> Dispatch {
    if is_set("LETC_DISPATCH_LOOP") { Dispatch::Loop } else { Dispatch::fastest_safe() }
}
