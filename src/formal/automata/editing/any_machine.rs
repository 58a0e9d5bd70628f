//! A machine of any kind, with its transitions as fields of text.

use indexmap::IndexSet;

use crate::formal::automata::machine::Machine;
use crate::formal::automata::reading;
use crate::formal::automata::turing::TuringMachine;
use crate::formal::automata::writing::{joined, spell, spell_letter};
use crate::formal::remark::Remarks;

#[derive(Clone)]
pub enum AnyMachine {
    Plain(Machine),
    Turing(TuringMachine),
}

/// A transition without its states: a piece of text for each of [`AnyMachine::field_names`].
pub type Fields = Vec<String>;

/// Why a change cannot be made.
pub type Refusal = String;

/// What a drawing shows of a machine, whatever the order of its lines.
#[derive(PartialEq)]
struct Parts<'a> {
    states: IndexSet<&'a String>,
    transitions: IndexSet<([&'a String; 2], Fields)>,
}

impl AnyMachine {
    pub(super) fn read(text: &str) -> Result<AnyMachine, Refusal> {
        let remarks = &mut Remarks::default();
        let read = match reading::turing_machine(text, remarks) {
            Ok(None) => reading::machine(text, remarks).map(|found| found.map(AnyMachine::Plain)),
            other => other.map(|found| found.map(AnyMachine::Turing)),
        };
        read.map_err(|error| error.message)?.ok_or("this is no transition".to_owned())
    }

    /// Nothing at all for a machine without states.
    pub fn text(&self) -> String {
        match self {
            _ if self.control().states.is_empty() => String::new(),
            AnyMachine::Plain(machine) => machine.to_string(),
            AnyMachine::Turing(machine) => machine.to_string(),
        }
    }

    /// Its text, unless that would be read as another machine, as it would with a state called `\delta`.
    pub fn faithful_text(&self) -> Result<String, Refusal> {
        let text = self.text();
        if text.is_empty() || AnyMachine::read(&text).is_ok_and(|back| back.parts() == self.parts())
        {
            Ok(text)
        } else {
            Err("letc's notation cannot say this; choose a plainer name".into())
        }
    }

    fn parts(&self) -> Parts<'_> {
        let states = &self.control().states;
        let named =
            |(ends, fields): ([usize; 2], Fields)| (ends.map(|state| &states[state]), fields);
        Parts {
            states: states.iter().collect(),
            transitions: self.transitions().into_iter().map(named).collect(),
        }
    }

    /// That which has its states.
    pub fn control(&self) -> &Machine {
        match self {
            AnyMachine::Plain(machine) => machine,
            AnyMachine::Turing(machine) => &machine.control,
        }
    }

    pub(super) fn control_mut(&mut self) -> &mut Machine {
        match self {
            AnyMachine::Plain(machine) => machine,
            AnyMachine::Turing(machine) => &mut machine.control,
        }
    }

    pub fn field_names(&self) -> Vec<&'static str> {
        let AnyMachine::Plain(machine) = self else { return vec!["read", "write", "move"] };
        let mut names = vec!["read"];
        if machine.stack.is_some() {
            names.extend(["pop", "push"]);
        }
        if machine.is_transducer {
            names.push("output");
        }
        names
    }

    /// Each transition, with the states that it leaves and enters.
    pub fn transitions(&self) -> Vec<([usize; 2], Fields)> {
        match self {
            AnyMachine::Plain(machine) => plain_transitions(machine),
            AnyMachine::Turing(machine) => {
                let rules = machine.rules.iter();
                rules
                    .map(|rule| ([rule.from, rule.to], machine.spell_actions(rule).into()))
                    .collect()
            }
        }
    }

    /// Replaces all transitions from one state to another.
    pub fn set_transitions(&mut self, ends: [usize; 2], rows: &[Fields]) -> Result<(), Refusal> {
        let mut lines = String::new();
        for fields in rows {
            for read in choices(fields.first().map_or("", String::as_str)) {
                lines += &self.line(ends, read, fields)?;
            }
        }
        let mut without = self.clone();
        without.retain_transitions(|other| other != ends);
        let changed = AnyMachine::read(&(without.text() + &lines))?;

        if changed.parts().states != self.parts().states {
            return Err(
                "this does not read as a transition; put signs in quotes, as in `';'`".into()
            );
        }
        *self = changed;
        Ok(())
    }

    fn line(&self, ends: [usize; 2], read: &str, fields: &[String]) -> Result<String, Refusal> {
        let [from, to] = ends.map(|state| self.control().spell_state(state));
        let names = self.field_names();
        if fields.len() != names.len()
            || fields.iter().any(|field| field.contains(char::is_control))
        {
            return Err(format!("a transition has these, each on one line: {}", names.join(", ")));
        }
        let AnyMachine::Plain(machine) = self else {
            return self.turing_line([&from, &to], [read, &fields[1], &fields[2]]);
        };
        let read = or_epsilon(read);
        let mut line = match machine.stack {
            Some(_) => {
                format!(
                    "{from}, {read}, {}, {to}, {}",
                    or_epsilon(&fields[1]),
                    or_epsilon(&fields[2])
                )
            }
            None => format!("{from}, {read}, {to}"),
        };
        if machine.is_transducer {
            line += &format!(" / {}", or_epsilon(&fields[fields.len() - 1]));
        }
        Ok(line + "\n")
    }

    fn turing_line(&self, [from, to]: [&str; 2], fields: [&str; 3]) -> Result<String, Refusal> {
        let [read, write, direction] = fields;
        let line = format!("{from}, {read}, {to}, {write}, {direction}\n");
        match AnyMachine::read(&(self.text() + &line)) {
            Ok(_) => Ok(line),
            Err(why) => Err(format!(
                "{why}: for each tape it reads a symbol, writes one, and moves L, R or S; `_` is the blank"
            )),
        }
    }

    pub(super) fn retain_transitions(&mut self, is_kept: impl Fn([usize; 2]) -> bool) {
        match self {
            AnyMachine::Plain(machine) => {
                machine.transitions.retain(|it| is_kept([it.from, it.to]))
            }
            AnyMachine::Turing(machine) => machine.rules.retain(|it| is_kept([it.from, it.to])),
        }
    }
}

fn plain_transitions(machine: &Machine) -> Vec<([usize; 2], Fields)> {
    let mut all = Vec::new();
    for transition in &machine.transitions {
        let mut fields = vec![joined(transition.read.iter().map(|name| spell_letter(name)))];
        if machine.stack.is_some() {
            fields.push(machine.spell_stacked(&transition.pop, spell));
            fields.push(machine.spell_stacked(&transition.push, spell));
        }
        if machine.is_transducer {
            fields.push(joined(transition.output.iter().map(|name| spell(name))));
        }
        all.push(([transition.from, transition.to], fields));
    }
    all
}

/// On an arrow, `a, b` stands for two transitions.
fn choices(read: &str) -> Vec<&str> {
    match read.trim() {
        "," => vec!["','"],
        quoted if quoted.contains(['\'', '"']) => vec![quoted],
        plain => plain.split(',').collect(),
    }
}

fn or_epsilon(field: &str) -> &str {
    if field.trim().is_empty() { "ε" } else { field.trim() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::one_line;

    fn read(text: &str) -> AnyMachine {
        AnyMachine::read(&text.replace(';', "\n")).unwrap()
    }

    fn with_arrow(text: &str, fields: &[&str]) -> Result<String, Refusal> {
        let mut machine = read(text);
        machine.set_transitions([0, 1], &[fields.iter().map(|&it| it.to_owned()).collect()])?;
        Ok(one_line(machine.text()))
    }

    #[test]
    fn an_arrow_is_replaced_in_each_kind_of_machine() {
        let finite = "start: p; final: q; p, x, q; q, x, q";
        assert_eq!(
            with_arrow(finite, &["a, b"]).unwrap(),
            "start: p; final: q; q, x, q; p, a, q; p, b, q"
        );
        assert!(with_arrow(finite, &[""]).unwrap().ends_with("p, ε, q"));
        let pushdown = "start: p; final: q; stack: Z";
        assert!(with_arrow(pushdown, &["a", "Z", "AZ"]).unwrap().ends_with("p, a, Z, q, A Z"));
        let turing = "tapes: 1; start: p; final: q";
        assert!(with_arrow(turing, &["a", "b", "R"]).unwrap().ends_with("p, a, q, b, R"));
        assert!(with_arrow(turing, &["a", "b", "up"]).is_err());
    }

    #[test]
    fn a_label_cannot_say_more_than_a_label() {
        for label in ["a, q\nstart: r", "'a', r, s"] {
            assert!(with_arrow("start: p; final: q", &[label]).is_err(), "{label}");
        }
    }

    #[test]
    fn an_arrow_that_is_given_its_own_fields_stays_as_it_is() {
        for text in [
            "start: p; final: q; p, ',', q; p, 'ε', q; p, a b, q; p, '#', q",
            "start: p; final: q; stack: Z; accept: final; p, a, Z, q, 'Long' Z / x y; p, ε, ε, q, ε",
            "tapes: 2; blank: _; start: p; final: q; p, !a _, q, ~ b, R S",
        ] {
            let mut machine = read(text);
            let rows = Vec::from_iter(machine.transitions().into_iter().map(|(_, fields)| fields));
            machine.set_transitions([0, 1], &rows).unwrap();
            assert_eq!(one_line(machine.text()), text);
        }
    }

    #[test]
    fn a_name_reads_back_or_is_refused() {
        for text in ["start: p; final: q; p, a, q", "tapes: 1; start: p; final: q; p, a, q, a, R"] {
            for name in ["{A,B}", "a b", "#", "start:", "→"] {
                let mut machine = read(text);
                machine.rename_state(0, name).unwrap();
                assert!(machine.faithful_text().is_ok(), "{name} in {text}");
            }
        }
        let mut machine = read("start: p; p, a, p");
        machine.rename_state(0, "\\delta").unwrap();
        assert!(machine.faithful_text().is_err());
    }

    #[test]
    fn a_deleted_state_takes_its_arrows_and_hands_on_the_start() {
        let mut machine = read("start: p; final: r; p, a, q; q, b, r; r, c, p");
        machine.delete_state(0);
        assert_eq!(one_line(machine.text()), "start: q; final: r; q, b, r");
    }
}
