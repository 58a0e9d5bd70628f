//! A Turing machine in the workbench's notation.
//!
//! ```text
//! tapes: 1
//! start: p
//! final: q
//! p, a, p, b, R
//! δ(p, _) = (q, _, S)
//! ```

mod lines;

pub use self::lines::is_turing;
use self::lines::{Own, Written, own_header, transitions, unreadable, values};
use indexmap::IndexSet;

use super::headers::{self, Header};
use super::labels::letters_of_alphabet;
use super::statements::statements;
use super::tokens::Token;
use crate::formal::automata::machine::Machine;
use crate::formal::automata::turing::{
    Action, BLANK, Direction, MOST_TAPES, Pattern, Rule, TapeSymbol, TuringMachine,
};
use crate::formal::draft::Line;
use crate::formal::remark::{Remark, Remarks};

/// Any of these is the blank, unless the file names one.
const BLANKS: [&str; 5] = ["_", "□", "␣", "⊔", "☐"];

pub fn read(text: &str, remarks: &mut Remarks) -> Result<TuringMachine, Remark> {
    let mut reader = Reader::default();
    for line in statements(text) {
        if let Some((header, values)) = own_header(line) {
            reader.own_header(header, &values, line)?;
        } else if let Some((header, rest)) = headers::header(line) {
            reader.header(header, rest, line)?;
        } else {
            reader.transitions.extend(transitions(line).ok_or_else(|| unreadable(line))?);
        }
    }
    reader.finish(remarks)
}

#[derive(Default)]
struct Reader {
    control: Machine,
    tapes: Option<usize>,
    blank: Option<String>,
    /// Each state that a header names as one in which the machine halts.
    halting: Vec<Token>,
    transitions: Vec<Written>,
}

impl Reader {
    fn own_header(&mut self, header: Own, values: &[Token], line: Line) -> Result<(), Remark> {
        let wrong = |what: &str| Remark::new(line.trimmed().place(), format!("this takes {what}"));
        match (header, values) {
            (Own::Tapes, [number])
                if number.text.parse().is_ok_and(|it: usize| (1..=MOST_TAPES).contains(&it)) =>
            {
                self.tapes = number.text.parse().ok();
            }
            (Own::Tapes, _) => return Err(wrong(&format!("a number from 1 to {MOST_TAPES}"))),
            (Own::Blank, [symbol]) => self.blank = Some(symbol.text.clone()),
            (Own::Blank, _) => return Err(wrong("one symbol")),
            (Own::Reject, _) => self.halting.extend_from_slice(values),
            (Own::TapeAlphabet, _) => {}
        }
        Ok(())
    }

    fn header(&mut self, header: Header, rest: Line, line: Line) -> Result<(), Remark> {
        let named = values(rest, header == Header::Alphabet);
        match header {
            Header::Alphabet => self.control.declared.extend(letters_of_alphabet(&named)),
            Header::Start | Header::Final | Header::Accept | Header::States => {
                self.states(header, named)
            }
            Header::Stack | Header::End => {
                return Err(Remark::new(
                    line.start..rest.start,
                    "a Turing machine has no such header",
                ));
            }
            Header::Tuple | Header::Transitions | Header::Needless => {}
        }
        Ok(())
    }

    fn states(&mut self, header: Header, named: Vec<Token>) {
        for token in named {
            let state = self.control.state(&token.text);
            if header == Header::Start {
                self.control.starts.insert(state);
            } else if header != Header::States {
                self.control.finals.insert(state);
                self.halting.push(token);
            }
        }
    }

    fn finish(self, remarks: &mut Remarks) -> Result<TuringMachine, Remark> {
        if self.control.starts.len() != 1 {
            return Err(Remark::about_the_file("a Turing machine has one start state")
                .help("write `start: p`"));
        }
        let tapes =
            self.tapes.or(self.transitions.first().map(|first| first.reads.len())).unwrap_or(1);
        let mut machine = TuringMachine::new(self.control.clone(), tapes, self.blank_in_use());
        let mut rules = IndexSet::new();
        for written in &self.transitions {
            rules.insert(self.rule(written, &mut machine)?);
        }
        machine.rules = rules.into_iter().collect();
        self.check_halting_states(&machine, remarks)?;
        let reads_a_blank =
            machine.rules.iter().flat_map(|rule| &rule.actions).any(|it| it.read.matches(BLANK));
        if !reads_a_blank && machine.symbols.contains("B") {
            let warning = Remark::about_the_file(format!(
                "no transition reads the blank, `{}`",
                machine.name(BLANK)
            ));
            remarks.warn(warning.help("if it is `B`, add a line `blank: B`"));
        }
        Ok(machine)
    }

    fn blank_in_use(&self) -> &str {
        let written =
            self.transitions.iter().flat_map(|each| each.reads.iter().chain(&each.writes));
        let first = written.filter_map(Token::bare).find(|name| BLANKS.contains(name));
        self.blank.as_deref().or(first).unwrap_or(BLANKS[0])
    }

    fn check_halting_states(
        &self,
        machine: &TuringMachine,
        remarks: &mut Remarks,
    ) -> Result<(), Remark> {
        for token in &self.halting {
            let state = machine.control.states.get_index_of(&token.text);
            let is_final = state.is_some_and(|state| machine.control.finals.contains(&state));
            let is_left = machine.rules.iter().any(|rule| Some(rule.from) == state);
            let is_entered = state == Some(machine.start())
                || machine.rules.iter().any(|rule| Some(rule.to) == state);
            let about =
                |what: &str| Remark::new(token.place.clone(), format!("`{}` {what}", token.text));
            match (is_final, is_left) {
                (false, true) => return Err(about("rejects, and so can have no transition")),
                (false, false) if machine.accepts_by_halting() => {
                    return Err(about("rejects, but no state accepts"));
                }
                (true, true) => remarks
                    .warn(about("is final, so the machine stops before any transition from it")),
                (true, false) if !is_entered => {
                    remarks.warn(about("is final, and no transition leads to it"))
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn rule(&self, written: &Written, machine: &mut TuringMachine) -> Result<Rule, Remark> {
        if written.reads.len() != machine.tapes {
            let place = written.from.place.start
                ..written.directions[written.directions.len() - 1].place.end;
            let message = format!(
                "a transition reads one symbol from each tape, and the machine has {}",
                machine.tapes
            );
            return Err(Remark::new(place, message));
        }
        let mut actions = Vec::new();
        for ((read, write), direction) in
            written.reads.iter().zip(&written.writes).zip(&written.directions)
        {
            let unknown =
                || Remark::new(direction.place.clone(), "a head moves by `L`, `R` or `S`");
            actions.push(Action {
                read: self.pattern(read, machine)?,
                write: if write.is("~") { None } else { Some(self.symbol(write, machine)?) },
                direction: Direction::named(&direction.text).ok_or_else(unknown)?,
            });
        }
        let [from, to] =
            [&written.from, &written.to].map(|state| machine.control.state(&state.text));
        Ok(Rule { from, to, actions })
    }

    fn pattern(&self, read: &Token, machine: &mut TuringMachine) -> Result<Pattern, Remark> {
        let excluded =
            read.bare().and_then(|text| text.strip_prefix('!')).filter(|name| !name.is_empty());
        Ok(match excluded {
            Some(name) => Pattern::AnyBut(self.symbol(&read.part(name), machine)?),
            None if read.is("~") => Pattern::Any,
            None => Pattern::Symbol(self.symbol(read, machine)?),
        })
    }

    fn symbol(&self, token: &Token, machine: &mut TuringMachine) -> Result<TapeSymbol, Remark> {
        let is_named_blank = self.blank.as_ref() == Some(&token.text);
        let is_a_choice = token.members().is_some()
            || token.bare().is_some_and(|it| it.len() > 1 && it.contains('|'));
        if !is_named_blank && (token.is_epsilon() || is_a_choice) {
            let help = format!(
                "a blank is `{}`, and `~` reads any symbol or leaves it as it is",
                machine.name(BLANK)
            );
            return Err(
                Remark::new(token.place.clone(), "a head reads and writes one symbol").help(help)
            );
        }
        let is_a_usual_blank =
            self.blank.is_none() && token.bare().is_some_and(|name| BLANKS.contains(&name));
        Ok(if is_a_usual_blank { BLANK } else { machine.symbol(&token.text) })
    }
}
