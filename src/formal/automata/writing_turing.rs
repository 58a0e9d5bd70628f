//! Writing a Turing machine so that it reads back as the same machine.

use std::borrow::Cow;
use std::fmt::{self, Formatter};

use super::turing::{Action, BLANK, Pattern, Rule, TapeSymbol, TuringMachine};
use super::writing::{header, spell, spell_letter};
use crate::formal::notation::quotes::quote;

impl TuringMachine {
    fn spell_symbol(&self, symbol: TapeSymbol) -> Cow<'_, str> {
        let name = self.name(symbol);
        let is_a_sign = name == "~" || (name.len() > 1 && name.contains(['!', '|', '{']));
        match name {
            "#" => name.into(),
            _ if is_a_sign => quote(name).into(),
            _ => spell(name),
        }
    }

    /// In a header, any name in braces would be a set.
    fn spell_state(&self, state: usize) -> Cow<'_, str> {
        let name = &self.control.states[state];
        if name.starts_with('{') { quote(name).into() } else { self.control.spell_state(state) }
    }

    pub fn spell_read(&self, action: &Action) -> Cow<'_, str> {
        match action.read {
            Pattern::Symbol(symbol) => self.spell_symbol(symbol),
            Pattern::Any => "~".into(),
            Pattern::AnyBut(symbol) => format!("!{}", self.name(symbol)).into(),
        }
    }

    pub fn spell_write(&self, action: &Action) -> Cow<'_, str> {
        action.write.map_or("~".into(), |symbol| self.spell_symbol(symbol))
    }

    /// What a rule reads, what it writes and how it moves, each for all tapes.
    pub fn spell_actions(&self, rule: &Rule) -> [String; 3] {
        let actions = || rule.actions.iter();
        [
            Vec::from_iter(actions().map(|action| self.spell_read(action))).join(" "),
            Vec::from_iter(actions().map(|action| self.spell_write(action))).join(" "),
            Vec::from_iter(actions().map(|action| action.direction.name())).join(" "),
        ]
    }

    pub fn spell_rule(&self, rule: &Rule) -> String {
        let [from, to] = [rule.from, rule.to].map(|state| self.spell_state(state));
        let [reads, writes, directions] = self.spell_actions(rule);
        format!("{from}, {reads}, {to}, {writes}, {directions}")
    }

    /// What stands on a rule's arrow: `a → b, R` for each tape.
    pub fn label(&self, rule: &Rule) -> String {
        let of_tape = |action: &Action| {
            format!(
                "{} → {}, {}",
                self.spell_read(action),
                self.spell_write(action),
                action.direction.name()
            )
        };
        Vec::from_iter(rule.actions.iter().map(of_tape)).join(" | ")
    }
}

impl fmt::Display for TuringMachine {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let control = &self.control;
        let name = |&state: &usize| self.spell_state(state);
        writeln!(f, "tapes: {}", self.tapes)?;
        writeln!(f, "blank: {}", self.spell_symbol(BLANK))?;
        f.write_str(&header("start", control.starts.iter().map(name)))?;
        if !self.accepts_by_halting() {
            f.write_str(&header("final", control.finals.iter().map(name)))?;
        }
        let mut is_mentioned = vec![false; control.states.len()];
        for state in self.rules.iter().flat_map(|rule| [rule.from, rule.to]).chain([self.start()]) {
            is_mentioned[state] = true;
        }
        if is_mentioned.contains(&false) {
            f.write_str(&header("states", (0..control.states.len()).map(|state| name(&state))))?;
        }
        if !control.declared.is_empty() {
            f.write_str(&header(
                "alphabet",
                control.declared.iter().map(|letter| spell_letter(letter)),
            ))?;
        }
        for rule in &self.rules {
            writeln!(f, "{}", self.spell_rule(rule))?;
        }
        Ok(())
    }
}
