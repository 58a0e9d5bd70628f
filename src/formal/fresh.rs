//! Names for the symbols and states that a construction adds.

/// `name` with the fewest primes that make it free: `A`, `A'`, `A''`, …
pub fn primed(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut name = name.to_owned();
    while is_taken(&name) {
        name.push('\'');
    }
    name
}
