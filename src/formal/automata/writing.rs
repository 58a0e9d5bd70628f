//! Writing a machine so that it reads back as the same machine.

use std::borrow::Cow;
use std::fmt::{self, Formatter};

use rustc_hash::FxHashSet;

use super::automaton::Automaton;
use super::machine::{Acceptance, Machine, Transition};
use super::tokens::bare;
use crate::formal::notation::quotes::quote;
use crate::formal::notation::signs::{EPSILONS, OPENING_QUOTES};

/// A name as it is written: in quotes where it would read as something else.
fn spell(name: &str) -> Cow<'_, str> {
    let is_one_token = !name.is_empty()
        && bare(name) == name
        && !name.starts_with(OPENING_QUOTES)
        && !name.starts_with(['#', ','])
        && !name.contains(['/', ':']);
    if is_one_token && !EPSILONS.contains(&name) { name.into() } else { quote(name).into() }
}

fn spell_all(names: &[String]) -> String {
    joined(names.iter().map(|name| spell(name)))
}

fn joined<'a>(symbols: impl Iterator<Item = Cow<'a, str>>) -> String {
    let symbols = Vec::from_iter(symbols);
    if symbols.is_empty() { "ε".into() } else { symbols.join(" ") }
}

fn header<S: AsRef<str>>(
    f: &mut Formatter,
    name: &str,
    values: impl IntoIterator<Item = S>,
) -> fmt::Result {
    write!(f, "{name}:")?;
    for value in values {
        write!(f, " {}", spell(value.as_ref()))?;
    }
    writeln!(f)
}

impl Machine {
    pub fn spell_transition(&self, transition: &Transition) -> String {
        let from = spell(&self.states[transition.from]);
        let to = spell(&self.states[transition.to]);
        let read = spell_all(&transition.read);
        let mut line = if self.stack.is_some() {
            let push = joined(transition.push.iter().map(|name| self.spell_pushed(name)));
            format!("{from}, {read}, {}, {to}, {push}", spell_all(&transition.pop))
        } else {
            format!("{from}, {read}, {to}")
        };
        // Some line must show that it is a transducer.
        let writes_nothing_at_all = || self.transitions.iter().all(|other| other.output.is_empty());
        if self.is_transducer && (!transition.output.is_empty() || writes_nothing_at_all()) {
            line += &format!(" / {}", spell_all(&transition.output));
        }
        line
    }

    /// Without quotes, a long name that is never popped would be cut into symbols.
    fn spell_pushed<'a>(&self, name: &'a String) -> Cow<'a, str> {
        let is_popped = || self.transitions.iter().any(|other| other.pop.contains(name));
        if name.chars().count() == 1 || is_popped() { spell(name) } else { quote(name).into() }
    }

    fn mentions_every_state(&self) -> bool {
        let mut is_mentioned = vec![false; self.states.len()];
        let ends = self.transitions.iter().flat_map(|each| [&each.from, &each.to]);
        for &state in ends.chain(&self.starts).chain(&self.finals) {
            is_mentioned[state] = true;
        }
        !is_mentioned.contains(&false)
    }

    fn reads_every_letter(&self) -> bool {
        let read: FxHashSet<&String> =
            self.transitions.iter().flat_map(|each| &each.read).collect();
        self.declared.iter().all(|letter| read.contains(letter))
    }
}

impl fmt::Display for Machine {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let name = |&state: &usize| &self.states[state];
        header(f, "start", self.starts.iter().map(name))?;
        if self.acceptance() == Acceptance::FinalState {
            header(f, "final", self.finals.iter().map(name))?;
        }
        if !self.mentions_every_state() {
            header(f, "states", &self.states)?;
        }
        if !self.reads_every_letter() {
            header(f, "alphabet", self.alphabet())?;
        }
        if let Some(stack) = &self.stack {
            header(f, "stack", &stack.initial)?;
            header(f, "accept", [stack.acceptance.name()])?;
        }
        if let Some(marker) = &self.end_marker {
            header(f, "end", [marker])?;
        }
        for transition in &self.transitions {
            writeln!(f, "{}", self.spell_transition(transition))?;
        }
        Ok(())
    }
}

/// It prints as its machine does. The very large ones are those with numbered states and no other headers, and
/// for them making the machine would take longer than all the rest, so they are written directly.
impl fmt::Display for Automaton {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.states.iter().any(|state| !state.name.is_empty()) {
            return Machine::from(self).fmt(f);
        }
        let mut is_mentioned = Vec::from_iter(self.states.iter().map(|state| state.is_final));
        let mut is_read = vec![false; self.alphabet.len()];
        for &start in &self.starts {
            is_mentioned[start] = true;
        }
        for (from, arc) in self.arcs() {
            is_mentioned[from] = true;
            is_mentioned[arc.to] = true;
            if let Some(letter) = arc.letter {
                is_read[letter] = true;
            }
        }
        if is_mentioned.contains(&false) || is_read.contains(&false) {
            return Machine::from(self).fmt(f);
        }
        write_numbered(self, f)
    }
}

/// For an automaton whose states go by their numbers, and which needs no headers but the first two.
fn write_numbered(automaton: &Automaton, f: &mut Formatter) -> fmt::Result {
    header(f, "start", automaton.starts.iter().map(usize::to_string))?;
    write!(f, "final:")?;
    for state in automaton.finals() {
        write!(f, " {state}")?;
    }
    writeln!(f)?;
    let letters =
        Vec::from_iter(automaton.alphabet.iter().map(|name| format!(", {}, ", spell(name))));
    for (from, arc) in automaton.arcs() {
        writeln!(f, "{from}{}{}", arc.letter.map_or(", ε, ", |letter| &letters[letter]), arc.to)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{machine, one_line};

    #[test]
    fn a_machine_reads_back() {
        let text = "start: p; stack: Z; accept: empty; p, ',', Z, {p,q}, 'Long' Z / x y; {p,q}, ε, Z, p, ε";
        assert_eq!(one_line(machine(text)), text);
    }

    #[test]
    fn an_automaton_prints_as_its_machine_does() {
        for text in ["a*|\\,", "∅", "a∅|⟨two words⟩"] {
            let automaton = Automaton::from_expression(text).unwrap();
            assert_eq!(automaton.to_string(), Machine::from(&automaton).to_string());
        }
    }
}
