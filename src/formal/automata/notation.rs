//! The text form of machines.
//!
//! ```text
//! start: A            # also final:, alphabet:, states:, end:, and for a stack stack: and accept:
//! A, a, B             # from, read, to
//! A, a, Z, B, X Z     # from, read, pop, to, push
//! B, ε, C / x         # and what it writes
//! ```

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use super::super::notation::signs::quote;
use super::super::notation::signs::{EPSILONS, quoted};
use super::super::remark::Remark;
use super::super::word;
use super::Automaton;
use super::machine::{Acceptance, Machine, Stack, Transition};

const HEADERS: [&str; 7] = ["start", "final", "alphabet", "states", "stack", "accept", "end"];

#[derive(Clone)]
struct Token {
    text: String,
    is_quoted: bool,
    place: Range<usize>,
}

impl Token {
    fn is(&self, text: &str) -> bool {
        !self.is_quoted && self.text == text
    }
}

/// The length of a name such as `{A,B}`, whose commas do not count.
fn braced(text: &str) -> Option<usize> {
    let mut depth = 0;
    let word = text
        .split(char::is_whitespace)
        .next()
        .filter(|word| word.starts_with('{') && !word.starts_with("{,"))?;
    word.find(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0
    })
}

/// The length of the unquoted token at the start of `text`.
fn bare(text: &str) -> usize {
    let mut at = 0;
    while let Some(c) = text[at..].chars().next().filter(|&c| c != ',' && !c.is_whitespace()) {
        at += braced(&text[at..]).map_or(c.len_utf8(), |close| close + 1);
    }
    at.max(1)
}

fn tokens(line: &str, offset: usize) -> Vec<Token> {
    let (mut tokens, mut rest) = (Vec::new(), line.trim_start());
    // A `#` that a comma follows is a letter, and starts no comment.
    while !rest.is_empty()
        && !(rest.starts_with('#')
            && (tokens.is_empty() || !rest[1..].trim_start().starts_with(',')))
    {
        let start = offset + line.len() - rest.len();
        let (text, is_quoted, length) = quoted(rest).map_or_else(
            || (rest[..bare(rest)].to_owned(), false, bare(rest)),
            |inside| (inside.text, true, inside.length),
        );
        tokens.push(Token { text, is_quoted, place: start..start + length });
        rest = rest[length..].trim_start();
    }
    tokens
}

fn symbols(field: &[Token]) -> Vec<Token> {
    field
        .iter()
        .filter(|token| {
            !token.text.is_empty() && (token.is_quoted || !EPSILONS.contains(&&*token.text))
        })
        .cloned()
        .collect()
}

fn texts(field: &[Token]) -> Vec<String> {
    symbols(field).into_iter().map(|token| token.text).collect()
}

/// Whether a text seems to be in this notation, and not a grammar.
pub fn is_machine(text: &str) -> bool {
    text.lines().any(|line| header(line).is_some())
        || !super::super::notation::signs::ARROWS.iter().any(|arrow| text.contains(arrow))
}

fn header(line: &str) -> Option<(&'static str, &str)> {
    let (name, rest) = line.split_once(':').filter(|(_, rest)| !rest.starts_with(":="))?;
    Some((HEADERS.into_iter().find(|header| name.trim().eq_ignore_ascii_case(header))?, rest))
}

#[derive(Default)]
struct Reader {
    machine: Machine,
    initial: Option<Vec<Token>>,
    acceptance: Option<Acceptance>,
    /// For each transition, what it pushes, which is cut up once all that is popped is known.
    pushes: Vec<Option<Vec<Token>>>,
    places: Vec<Range<usize>>,
    finals: Vec<Token>,
    named: Vec<Token>,
}

/// The machine, and warnings about it.
pub fn read(text: &str) -> Result<(Machine, Vec<Remark>), Remark> {
    let (mut reader, mut end) = (Reader::default(), 0);
    for line in text.split_inclusive('\n') {
        end += line.len();
        match header(line) {
            Some((name, rest)) => reader.header(
                name,
                tokens(rest, end - rest.len()),
                end - line.len()..end - rest.len(),
            )?,
            None => reader.transition(tokens(line, end - line.len()))?,
        }
    }
    reader.finish()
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
            // The final states are numbered last, so that the order of states is that of the transitions.
            ("final", _) => self.finals.extend(values),
            ("start" | "states", _) => {
                let states: Vec<usize> =
                    values.iter().map(|token| machine.state(&token.text)).collect();
                machine.starts.extend(states.iter().filter(|_| name == "start"));

                self.named.extend(values.into_iter().filter(|_| name != "states"));
            }
            ("alphabet", _) => machine.declared.extend(texts(&values)),
            ("stack", _) => self.initial = Some(symbols(&values)),
            ("end", [marker]) => machine.end_marker = Some(marker.text.clone()),
            ("accept", [how]) if how.is("final") => self.acceptance = Some(Acceptance::FinalState),
            ("accept", [how]) if how.is("empty") => self.acceptance = Some(Acceptance::EmptyStack),
            ("accept", _) => {
                return Err(Remark::new(place, "`accept:` takes `final` or `empty`")
                    .help("the accepting states go after `final:`"));
            }
            _ => return Err(Remark::new(place, "`end:` takes one letter")),
        }
        Ok(())
    }

    fn transition(&mut self, line: Vec<Token>) -> Result<(), Remark> {
        let Some(place) =
            line.first().zip(line.last()).map(|(first, last)| first.place.start..last.place.end)
        else {
            return Ok(());
        };
        let mut fields: Vec<Vec<Token>> =
            line.split(|token| token.is(",")).map(<[Token]>::to_vec).collect();
        let output = fields.last_mut().and_then(take_output);
        let (from, read, pop, to, push) = match &fields[..] {
            [from, read, to] => (from, read, &[][..], to, None),
            [from, read, pop, to, push] => (from, read, &pop[..], to, Some(symbols(push))),
            _ if line[0].text.ends_with(':') => {
                return Err(Remark::new(
                    line[0].place.clone(),
                    format!("there is no header `{}`", line[0].text),
                )
                .help(format!("the headers are {}", HEADERS.join(", "))));
            }
            _ => {
                let error = Remark::new(
                    place,
                    format!("a transition has 3 or 5 fields, and this has {}", fields.len()),
                );
                return Err(error.help("write `from, read, to`, or with a stack `from, read, pop, to, push`; quote a comma to read it"));
            }
        };
        let ([from], [to]) = (&from[..], &to[..]) else {
            return Err(Remark::new(place, "a transition goes from one state to one state")
                .help("a state's name has no spaces, unless it is quoted"));
        };
        let (from, to) = (self.machine.state(&from.text), self.machine.state(&to.text));
        self.machine.is_transducer |= output.is_some();
        self.machine.transitions.push(Transition {
            from,
            read: texts(read),
            pop: texts(pop),
            to,
            push: Vec::new(),
            output: texts(&output.unwrap_or_default()),
        });
        self.pushes.push(push);
        self.places.push(place);
        Ok(())
    }

    fn finish(mut self) -> Result<(Machine, Vec<Remark>), Remark> {
        let machine = &mut self.machine;
        for token in &self.finals {
            let state = machine.state(&token.text);
            machine.finals.extend([state]);
        }
        self.named.append(&mut self.finals);
        if machine.starts.is_empty() {
            return Err(Remark::new(0..0, "this machine has no start state")
                .help("add a line such as `start: A`"));
        }
        let has_stack = self.initial.is_some() || self.pushes.iter().any(Option::is_some);
        if let Some(odd) = self.pushes.iter().position(|push| push.is_some() != has_stack) {
            return Err(Remark::new(
                self.places[odd].clone(),
                "in a pushdown automaton, each transition has 5 fields",
            )
            .help("write `from, read, pop, to, push`, with `ε` for nothing"));
        }
        if has_stack {
            let initial = self.initial.ok_or_else(|| {
                Remark::new(self.places[0].clone(), "nothing says what is on the stack at first")
                    .help("add a line such as `stack: Z`")
            })?;
            let known: Vec<String> = machine
                .transitions
                .iter()
                .flat_map(|transition| transition.pop.clone())
                .chain(texts(&initial))
                .collect();
            // `AZ` is two symbols if those two are popped somewhere, and it is not.
            let cut = |token: Token| {
                let pieces = word::split(&token.text, known.iter().map(String::as_str));
                let is_run = known.iter().all(|symbol| symbol.chars().count() == 1)
                    && pieces.iter().any(|piece| known.contains(piece));
                if !token.is_quoted && (is_run || pieces.iter().all(|piece| known.contains(piece)))
                {
                    pieces
                } else {
                    vec![token.text]
                }
            };
            machine.transitions.iter_mut().zip(self.pushes).for_each(|(transition, push)| {
                transition.push = push.into_iter().flatten().flat_map(cut).collect()
            });
            let acceptance = self.acceptance.unwrap_or(if machine.finals.is_empty() {
                Acceptance::EmptyStack
            } else {
                Acceptance::FinalState
            });
            machine.stack = Some(Stack { initial: texts(&initial), acceptance });
        }
        let connected: rustc_hash::FxHashSet<&str> = machine
            .transitions
            .iter()
            .flat_map(|t| [&*machine.states[t.from], &*machine.states[t.to]])
            .collect();
        let strays = self
            .named
            .iter()
            .filter(|token| !connected.is_empty() && !connected.contains(&*token.text));
        let warnings = strays
            .map(|token| {
                Remark::new(
                    token.place.clone(),
                    format!("no transition has the state `{}`", token.text),
                )
            })
            .collect();
        machine.transitions = std::mem::take(&mut machine.transitions)
            .into_iter()
            .collect::<indexmap::IndexSet<_>>()
            .into_iter()
            .collect();
        Ok((self.machine, warnings))
    }
}

/// Takes what follows a `/` out of a transition's last field.
fn take_output(field: &mut Vec<Token>) -> Option<Vec<Token>> {
    let at = field.iter().position(|token| !token.is_quoted && token.text.contains('/'))?;
    let mut output = field.split_off(at);
    let (before, after) = output[0]
        .text
        .split_once('/')
        .map(|(before, after)| (before.to_owned(), after.to_owned()))?;
    field.extend((!before.is_empty()).then(|| Token { text: before, ..output[0].clone() }));
    output[0].text = after;
    Some(output)
}

/// A name as it is written: in quotes where it would read as something else.
pub fn spell(name: &str) -> Cow<'_, str> {
    let is_simple = !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric());
    let is_one = || {
        !name.is_empty()
            && bare(name) == name.len()
            && !name.starts_with(['\'', '"', '‘', '“', '#', ','])
            && !name.contains(['/', ':'])
            && !name.contains(char::is_whitespace)
    };
    if (is_simple || is_one()) && !EPSILONS.contains(&name) {
        name.into()
    } else {
        quote(name).into()
    }
}

pub fn spell_all(names: &[String]) -> Cow<'_, str> {
    match names {
        [] => "ε".into(),
        [only] => spell(only),
        _ => names.iter().map(|name| spell(name)).collect::<Vec<_>>().join(" ").into(),
    }
}

impl Machine {
    pub fn spell_transition(
        &self,
        Transition { from, read, pop, to, push, output }: &Transition,
    ) -> String {
        let (from, read, to) =
            (spell(&self.states[*from]), spell_all(read), spell(&self.states[*to]));
        let mut line = String::with_capacity(32);
        line.extend([&*from, ", ", &read]);
        if self.stack.is_some() {
            // A long name that is never popped would be cut into symbols.
            let is_safe = |name: &String| {
                name.chars().count() == 1
                    || self.transitions.iter().any(|other| other.pop.contains(name))
            };
            let pushed: Vec<_> = push
                .iter()
                .map(|name| if is_safe(name) { spell(name) } else { quote(name).into() })
                .collect();
            line += &format!(
                ", {}, {to}, {}",
                spell_all(pop),
                if push.is_empty() { "ε".into() } else { pushed.join(" ") }
            );
        } else {
            line.extend([", ", &to]);
        }
        if self.is_transducer
            && (!output.is_empty() || self.transitions.iter().all(|other| other.output.is_empty()))
        {
            line.extend([" / ", &spell_all(output)]);
        }
        line
    }
}

impl fmt::Display for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut header = |name: &str, values: &mut dyn Iterator<Item = &str>| {
            writeln!(
                f,
                "{name}:{}",
                values.flat_map(|value| [" ".into(), spell(value)]).collect::<String>()
            )
        };
        let name = |state: &usize| &*self.states[*state];
        header("start", &mut self.starts.iter().map(name))?;
        if self.stack.as_ref().is_none_or(|stack| stack.acceptance == Acceptance::FinalState) {
            header("final", &mut self.finals.iter().map(name))?;
        }
        let mut is_mentioned = vec![false; self.states.len()];
        self.transitions
            .iter()
            .flat_map(|t| [&t.from, &t.to])
            .chain(&self.starts)
            .chain(&self.finals)
            .for_each(|&state| is_mentioned[state] = true);
        if is_mentioned.contains(&false) {
            header("states", &mut self.states.iter().map(String::as_str))?;
        }
        if self.declared.iter().any(|letter| {
            self.transitions.iter().all(|transition| !transition.read.contains(letter))
        }) {
            header("alphabet", &mut self.alphabet().into_iter())?;
        }
        if let Some(stack) = &self.stack {
            header("stack", &mut stack.initial.iter().map(String::as_str))?;
            header(
                "accept",
                &mut [if stack.acceptance == Acceptance::FinalState { "final" } else { "empty" }]
                    .into_iter(),
            )?;
        }
        if let Some(marker) = &self.end_marker {
            header("end", &mut [&**marker].into_iter())?;
        }
        self.transitions
            .iter()
            .try_for_each(|transition| writeln!(f, "{}", self.spell_transition(transition)))
    }
}

impl fmt::Display for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Machine::from(self).fmt(f)
    }
}
