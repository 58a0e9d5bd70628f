//! Reading the text form of a machine.
//!
//! ```text
//! start: A            # also final:, alphabet:, states:, end:, and for a stack stack: and accept:
//! A, a, B             # from, read, to
//! A, a, Z, B, X Z     # from, read, pop, to, push
//! B, ε, C / x         # and what it writes
//! ```

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::machine::{Acceptance, Machine, Stack, Transition};
use super::tokens::{Token, tokens};
use crate::formal::notation::signs::has_arrow;
use crate::formal::remark::Remark;
use crate::formal::word;

const HEADERS: [&str; 7] = ["start", "final", "alphabet", "states", "stack", "accept", "end"];

/// Whether a text seems to be in this notation, and not a grammar.
pub fn is_machine(text: &str) -> bool {
    text.lines().any(|line| header(line).is_some()) || !has_arrow(text)
}

pub fn machine(text: &str, warnings: &mut Vec<Remark>) -> Result<Machine, Remark> {
    let mut reader = Reader::default();
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        if let Some((name, values)) = header(line) {
            let after_colon = start + line.len() - values.len();
            reader.header(name, tokens(values, after_colon), start..after_colon)?;
        } else {
            reader.transition(&tokens(line, start))?;
        }
        start += line.len();
    }
    reader.finish(warnings)
}

/// The name of a line's header, and the rest of the line.
fn header(line: &str) -> Option<(&'static str, &str)> {
    let (written, values) = line.split_once(':')?;
    let name = HEADERS.into_iter().find(|name| written.trim().eq_ignore_ascii_case(name))?;
    // `start ::= …` is a rule of a grammar.
    if values.starts_with(":=") { None } else { Some((name, values)) }
}

fn symbols(field: &[Token]) -> Vec<String> {
    field.iter().filter(|token| !token.is_epsilon()).map(|token| token.text.clone()).collect()
}

#[derive(Default)]
struct Reader {
    machine: Machine,
    initial_stack: Option<Vec<String>>,
    acceptance: Option<Acceptance>,
    /// One for each of the machine's transitions.
    lines: Vec<Line>,
    starts: Vec<Token>,
    finals: Vec<Token>,
}

struct Line {
    place: Range<usize>,
    /// It can be cut into symbols only when all that is popped is known. None if it has three fields.
    push: Option<Vec<Token>>,
}

impl Reader {
    fn header(
        &mut self,
        name: &str,
        mut values: Vec<Token>,
        place: Range<usize>,
    ) -> Result<(), Remark> {
        values.retain(|token| !token.is(","));
        let machine = &mut self.machine;
        match (name, &values[..]) {
            ("start", _) => {
                for token in &values {
                    let state = machine.state(&token.text);
                    machine.starts.insert(state);
                }
                self.starts.extend(values);
            }
            ("states", _) => machine.states.extend(values.into_iter().map(|token| token.text)),
            // The final states are numbered last, so that the order of states is that of the transitions.
            ("final", _) => self.finals.extend(values),
            ("alphabet", _) => machine.declared.extend(symbols(&values)),
            ("stack", _) => self.initial_stack = Some(symbols(&values)),
            ("accept", [how]) if how.is("final") => self.acceptance = Some(Acceptance::FinalState),
            ("accept", [how]) if how.is("empty") => self.acceptance = Some(Acceptance::EmptyStack),
            ("accept", _) => {
                let error = Remark::new(place, "`accept:` takes `final` or `empty`");
                return Err(error.help("the accepting states go after `final:`"));
            }
            ("end", [marker]) => machine.end_marker = Some(marker.text.clone()),
            _ => return Err(Remark::new(place, "`end:` takes one letter")),
        }
        Ok(())
    }

    fn transition(&mut self, line: &[Token]) -> Result<(), Remark> {
        let (Some(first), Some(last)) = (line.first(), line.last()) else { return Ok(()) };
        let place = first.place.start..last.place.end;
        let mut fields = Vec::from_iter(line.split(|token| token.is(",")).map(<[Token]>::to_vec));
        let output = fields.last_mut().and_then(take_output);
        let (from, read, pop, to, push) = match &fields[..] {
            [from, read, to] => (from, read, &[][..], to, None),
            [from, read, pop, to, push] => (from, read, &pop[..], to, Some(push.clone())),
            _ => return Err(wrong_fields(first, fields.len(), place)),
        };
        let ([from], [to]) = (&from[..], &to[..]) else {
            let error = Remark::new(place, "a transition goes from one state to one state");
            return Err(error.help("a state's name has no spaces, unless it is quoted"));
        };
        let transition = Transition {
            from: self.machine.state(&from.text),
            read: symbols(read),
            pop: symbols(pop),
            to: self.machine.state(&to.text),
            push: Vec::new(),
            output: output.as_deref().map(symbols).unwrap_or_default(),
        };
        self.machine.is_transducer |= output.is_some();
        self.machine.transitions.push(transition);
        self.lines.push(Line { place, push });
        Ok(())
    }

    fn finish(mut self, warnings: &mut Vec<Remark>) -> Result<Machine, Remark> {
        for token in &self.finals {
            let state = self.machine.state(&token.text);
            self.machine.finals.insert(state);
        }
        if self.machine.starts.is_empty() {
            let error = Remark::about_the_file("this machine has no start state");
            return Err(error.help("add a line such as `start: A`"));
        }
        if self.initial_stack.is_some() || self.lines.iter().any(|line| line.push.is_some()) {
            self.add_stack()?;
        }
        warnings.extend(self.stray_states());
        let distinct = IndexSet::<Transition>::from_iter(self.machine.transitions);
        Ok(Machine { transitions: distinct.into_iter().collect(), ..self.machine })
    }

    fn add_stack(&mut self) -> Result<(), Remark> {
        if let Some(short) = self.lines.iter().find(|line| line.push.is_none()) {
            let message = "in a pushdown automaton, each transition has 5 fields";
            let help = "write `from, read, pop, to, push`, with `ε` for nothing";
            return Err(Remark::new(short.place.clone(), message).help(help));
        }
        let Some(initial) = self.initial_stack.take() else {
            let message = "nothing says what is on the stack at first";
            let help = "add a line such as `stack: Z`";
            return Err(Remark::new(self.lines[0].place.clone(), message).help(help));
        };
        let machine = &mut self.machine;
        let popped = machine.transitions.iter().flat_map(|transition| &transition.pop);
        let known: FxHashSet<String> = popped.chain(&initial).cloned().collect();
        for (transition, line) in machine.transitions.iter_mut().zip(&self.lines) {
            for token in line.push.iter().flatten().filter(|token| !token.is_epsilon()) {
                transition.push.extend(stack_symbols(token, &known));
            }
        }
        let acceptance = self.acceptance.unwrap_or(machine.default_acceptance());
        machine.stack = Some(Stack { initial, acceptance });
        Ok(())
    }

    /// A start or final state that no transition has is probably misspelt.
    fn stray_states(&self) -> Vec<Remark> {
        let ends = self.machine.transitions.iter().flat_map(|each| [each.from, each.to]);
        let connected: FxHashSet<&str> = ends.map(|state| &*self.machine.states[state]).collect();
        let mut warnings = Vec::new();
        for Token { text, place, .. } in self.starts.iter().chain(&self.finals) {
            if !connected.is_empty() && !connected.contains(&**text) {
                warnings.push(Remark::new(
                    place.clone(),
                    format!("no transition has the state `{text}`"),
                ));
            }
        }
        warnings
    }
}

fn wrong_fields(first: &Token, count: usize, line: Range<usize>) -> Remark {
    if first.text.ends_with(':') {
        return Remark::new(first.place.clone(), format!("there is no header `{}`", first.text))
            .help(format!("the headers are {}", HEADERS.join(", ")));
    }
    Remark::new(line, format!("a transition has 3 or 5 fields, and this has {count}")).help(
        "write `from, read, to`, or with a stack `from, read, pop, to, push`; quote a comma to read it",
    )
}

/// `AZ` is two symbols if both are known. Where all known symbols are one character, it is enough that one is.
fn stack_symbols(token: &Token, known: &FxHashSet<String>) -> Vec<String> {
    let pieces = word::split(&token.text, known.iter().map(String::as_str));
    let known_pieces = pieces.iter().filter(|&piece| known.contains(piece)).count();
    let are_characters = known.iter().all(|symbol| symbol.chars().count() == 1);
    let is_several = known_pieces == pieces.len() || (are_characters && known_pieces > 0);
    if is_several && !token.is_quoted { pieces } else { vec![token.text.clone()] }
}

/// Takes what follows a `/` out of a transition's last field.
fn take_output(field: &mut Vec<Token>) -> Option<Vec<Token>> {
    let at = field.iter().position(|token| !token.is_quoted && token.text.contains('/'))?;
    let mut output = field.split_off(at);
    let with_slash = output[0].clone();
    let (before, after) = with_slash.text.split_once('/')?;
    output[0].text = after.to_owned();
    if !before.is_empty() {
        field.push(Token { text: before.to_owned(), ..with_slash });
    }
    Some(output)
}
