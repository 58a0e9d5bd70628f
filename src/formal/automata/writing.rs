//! Writing a machine so that it reads back as the same machine.

use std::borrow::Cow;
use std::fmt::{self, Formatter};

use rustc_hash::FxHashSet;

use super::automaton::Automaton;
use super::machine::{Acceptance, Machine, Transition};
use super::reading::is_more_than_a_letter;
use super::reading::tokens::{bare, inside_braces};
use crate::formal::notation::quotes::quote;
use crate::formal::notation::signs::{
    DOUBTFUL_EPSILONS, EMPTY_SETS, OPENING_QUOTES, has_arrow, is_epsilon, is_space,
};

/// Whether a name would be one token, and no sign of the notation.
fn is_plain(name: &str) -> bool {
    !name.is_empty()
        && bare(name) == name
        && !name.starts_with(OPENING_QUOTES)
        && !name.starts_with(',')
        && !name.contains(|c: char| c == '/' || is_space(c))
        && !is_epsilon(name)
}

/// A name as it is written in a line: in quotes where it would read as something else.
pub(super) fn spell(name: &str) -> Cow<'_, str> {
    let is_a_sign =
        name.starts_with('#') || name.ends_with(';') || name.contains(':') || has_arrow(name);
    let opens = (name.len() > 1 && name.starts_with('(')) || name.starts_with("```");
    if is_plain(name) && !is_a_sign && !opens { name.into() } else { quote(name).into() }
}

/// A letter must not look like a choice, a range or the empty word either.
pub(super) fn spell_letter(name: &str) -> Cow<'_, str> {
    // Nearly every letter is one of these, and a large machine has it very often.
    if name.parse().is_ok_and(|c: char| c.is_ascii_alphanumeric()) {
        return name.into();
    }
    let is_doubtful = name != "e" && DOUBTFUL_EPSILONS.contains(&name);
    if is_more_than_a_letter(name) || is_doubtful || name == "|" {
        quote(name).into()
    } else {
        spell(name)
    }
}

fn spell_all(names: &[String]) -> String {
    joined(names.iter().map(|name| spell(name)))
}

pub(super) fn joined<'a>(symbols: impl Iterator<Item = Cow<'a, str>>) -> String {
    let symbols = Vec::from_iter(symbols);
    if symbols.is_empty() { "ε".into() } else { symbols.join(" ") }
}

pub(super) fn header<'a>(name: &str, values: impl IntoIterator<Item = Cow<'a, str>>) -> String {
    let mut line = format!("{name}:");
    for value in values {
        line.extend([" ", &value]);
    }
    line + "\n"
}

impl Machine {
    pub fn spell_transition(&self, transition: &Transition) -> String {
        let [from, to] = [transition.from, transition.to].map(|state| self.spell_state(state));
        self.line(transition, &from, &to)
    }

    /// A transition between states that are spelt already.
    fn line(&self, transition: &Transition, from: &str, to: &str) -> String {
        let read = joined(transition.read.iter().map(|name| spell_letter(name)));
        let mut line = if self.stack.is_some() {
            let [pop, push] =
                [&transition.pop, &transition.push].map(|names| self.spell_stacked(names, spell));
            format!("{from}, {read}, {pop}, {to}, {push}")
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

    /// What stands on a transition's arrow, such as `a, X → Y Z / out`. It reads back from DOT.
    pub fn label(&self, transition: &Transition) -> String {
        fn spell(name: &str) -> Cow<'_, str> {
            let is_a_sign = has_arrow(name)
                || is_more_than_a_letter(name)
                || (name.len() > 1 && name.contains(';'));
            if is_plain(name) && !is_a_sign { name.into() } else { quote(name).into() }
        }
        let mut label = joined(transition.read.iter().map(|name| spell(name)));
        if self.stack.is_some() {
            let [pop, push] =
                [&transition.pop, &transition.push].map(|names| self.spell_stacked(names, spell));
            label += &format!(", {pop} → {push}");
        }
        if self.is_transducer {
            label += &format!(" / {}", joined(transition.output.iter().map(|name| spell(name))));
        }
        label
    }

    /// A name such as `{A,B}` would be a set if `A` is a state too.
    pub(super) fn spell_state(&self, state: usize) -> Cow<'_, str> {
        let name = &self.states[state];
        let is_like_a_set = inside_braces(name).is_some_and(|inside| {
            inside.is_empty() || inside.split(',').any(|member| self.states.contains(member))
        });
        if is_like_a_set || name.strip_prefix(EMPTY_SETS) == Some("") {
            quote(name).into()
        } else {
            spell(name)
        }
    }

    /// Without quotes, a long name would be cut into symbols unless it is both pushed and popped.
    pub(super) fn spell_stacked(&self, names: &[String], spell: fn(&str) -> Cow<str>) -> String {
        let is_safe = |name: &String| {
            let is_popped = self.transitions.iter().any(|other| other.pop.contains(name));
            let is_pushed = self.transitions.iter().any(|other| other.push.contains(name));
            is_popped && (is_pushed || self.initial_stack().contains(name))
        };
        let is_plain = |name: &String| name.chars().count() == 1 || is_safe(name);
        joined(
            names.iter().map(|name| if is_plain(name) { spell(name) } else { quote(name).into() }),
        )
    }

    /// The headers for what a drawing does not show.
    pub fn undrawn_headers(&self) -> String {
        let mut lines = String::new();
        if !self.reads_every_letter() {
            lines += &header("alphabet", self.alphabet().into_iter().map(spell_letter));
        }
        if let Some(stack) = &self.stack {
            lines += &header("stack", stack.initial.iter().map(|name| spell(name)));
            lines += &header("accept", [stack.acceptance.name().into()]);
        }
        if let Some(marker) = &self.end_marker {
            lines += &header("end", [spell(marker)]);
        }
        lines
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
        let states = Vec::from_iter((0..self.states.len()).map(|state| self.spell_state(state)));
        let name = |&state: &usize| states[state].clone();
        f.write_str(&header("start", self.starts.iter().map(name)))?;
        if self.acceptance() == Acceptance::FinalState {
            f.write_str(&header("final", self.finals.iter().map(name)))?;
        }
        if !self.mentions_every_state() {
            f.write_str(&header("states", states.clone()))?;
        }
        f.write_str(&self.undrawn_headers())?;
        for transition in &self.transitions {
            writeln!(
                f,
                "{}",
                self.line(transition, &states[transition.from], &states[transition.to])
            )?;
        }
        Ok(())
    }
}

/// It prints as its machine does. The very large ones are those with numbered states and no other
/// headers, and for them making the machine would take longer than all the rest, so they are written
/// directly.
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
    f.write_str(&header("start", automaton.starts.iter().map(|start| start.to_string().into())))?;
    write!(f, "final:")?;
    for state in automaton.finals() {
        write!(f, " {state}")?;
    }
    writeln!(f)?;
    let letters =
        Vec::from_iter(automaton.alphabet.iter().map(|name| format!(", {}, ", spell_letter(name))));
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
        let text = "start: p; stack: Z; accept: empty; p, ',', Z, {q,r}, 'Long' Z / x y; {q,r}, ε, Z, p, ε";
        assert_eq!(one_line(machine(text)), text);
    }

    #[test]
    fn a_state_may_be_named_like_an_arrow_or_a_fence() {
        for name in ["'→q'", "'->'", "'```'"] {
            let text = format!("start: {name}; final: r; {name}, a, r");
            assert_eq!(one_line(machine(&text)), text);
        }
    }

    #[test]
    fn an_automaton_prints_as_its_machine_does() {
        for text in ["a*|\\,", "∅", "a∅|⟨two words⟩"] {
            let automaton = Automaton::from_expression(text).unwrap();
            assert_eq!(automaton.to_string(), Machine::from(&automaton).to_string());
        }
    }
}
