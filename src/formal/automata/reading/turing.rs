//! A Turing machine in the workbench's notation.
//!
//! ```text
//! tapes: 1
//! start: p
//! final: q
//! p, a, p, b, R
//! δ(p, _) = (q, _, S)
//! ```

use indexmap::IndexSet;

use super::function::{after_delta, sides};
use super::headers::{self, Header};
use super::labels::letters_of_alphabet;
use super::statements::statements;
use super::tokens::{Token, bracketed, fields, tokens, tokens_without_comments};
use crate::formal::automata::machine::Machine;
use crate::formal::automata::turing::{
    Action, BLANK, Direction, MOST_TAPES, Pattern, Rule, TapeSymbol, TuringMachine,
};
use crate::formal::draft::Line;
use crate::formal::remark::{Remark, Remarks};

/// Any of these is the blank, unless the file names one.
const BLANKS: [&str; 5] = ["_", "□", "␣", "⊔", "☐"];

/// A transition as it is written, with a token for each tape in each of its lists.
struct Written {
    from: Token,
    to: Token,
    reads: Vec<Token>,
    writes: Vec<Token>,
    directions: Vec<Token>,
}

/// The headers that only Turing machines have.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Own {
    Tapes,
    Blank,
    Reject,
    TapeAlphabet,
}

fn own_header(line: Line) -> Option<(Own, Vec<Token>)> {
    let (name, _) = line.text.split_once([':', '='])?;
    let header = match &*name.trim().to_lowercase() {
        "tapes" => Own::Tapes,
        "blank" => Own::Blank,
        "reject" => Own::Reject,
        "tape alphabet" => Own::TapeAlphabet,
        _ => return None,
    };
    Some((header, values(line.after(name.len() + 1), header == Own::Blank)))
}

fn values(line: Line, has_hashes: bool) -> Vec<Token> {
    let all = tokens(line, has_hashes).into_iter().filter(|token| !token.is(","));
    all.flat_map(|token| token.members().unwrap_or(vec![token])).collect()
}

/// It says so by a header; or it has no stack, and its transitions end in directions.
pub fn is_turing(text: &str) -> bool {
    // Most files are something else, and some are large.
    const ENOUGH: usize = 50_000;
    let mut lines = statements(&text[..text.floor_char_boundary(ENOUGH)]);
    lines.truncate(lines.len() - usize::from(text.len() > ENOUGH && !lines.is_empty()));
    let has_header = |wanted: Header| {
        lines.iter().any(|&line| headers::header(line).is_some_and(|(it, _)| it == wanted))
    };
    let says_so =
        lines.iter().any(|&line| matches!(own_header(line), Some((Own::Tapes | Own::Blank, _))));

    let has_direction = |written: &Written| Direction::named(&written.directions[0].text).is_some();
    let is_a_rule = |line: Line| transitions(line).is_some_and(|all| all.iter().all(has_direction));
    let body = Vec::from_iter(
        lines
            .iter()
            .copied()
            .filter(|&line| !headers::is_header(line) && own_header(line).is_none()),
    );
    let rules = body.iter().filter(|&&line| is_a_rule(line)).count();
    if says_so {
        return has_header(Header::Start) || rules > 0;
    }
    // One mistake does not make it something else.
    let are_rules = body.first().is_some_and(|&first| is_a_rule(first)) && 2 * rules > body.len();
    are_rules && has_header(Header::Start) && !has_header(Header::Stack)
}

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

fn unreadable(line: Line) -> Remark {
    Remark::new(line.trimmed().place(), "letc cannot read this transition of a Turing machine")
        .help("write `from, read, to, write, move`, as in `p, a, q, b, R`; with two tapes, `p, a _, q, a a, R S`")
}

fn transitions(line: Line) -> Option<Vec<Written>> {
    match after_delta(line) {
        Some(rest) => of_function(rest),
        None => Some(vec![of_fields(line)?]),
    }
}

/// from, read, to, write, move. A `#` starts a comment only after those.
fn of_fields(line: Line) -> Option<Written> {
    let mut fields = fields(&tokens_without_comments(line));
    if let Some(comment) = fields.get(4)?.iter().position(|token| token.text.starts_with('#')) {
        fields[4].truncate(comment);
        fields.truncate(5);
    }
    let [from, reads, to, writes, directions] = <[Vec<Token>; 5]>::try_from(fields).ok()?;
    let [[from], [to]] = [from.try_into().ok()?, to.try_into().ok()?];
    let are_alike =
        !reads.is_empty() && reads.len() == writes.len() && reads.len() == directions.len();
    are_alike.then_some(Written { from, to, reads, writes, directions })
}

/// δ(from, read, …) = (to, write, …, move, …), or a set of such results.
fn of_function(line: Line) -> Option<Vec<Written>> {
    let parts = |line: Line| {
        Vec::from_iter(tokens_without_comments(line).into_iter().filter(|it| !it.is(",")))
    };
    let [arguments, results] = sides(line)?;
    let arguments = parts(arguments);
    let (from, reads) = arguments.split_first().filter(|(_, reads)| !reads.is_empty())?;
    let mut all = Vec::new();
    for result in bracketed(results) {
        let result = parts(result);
        let (to, rest) = result.split_first().filter(|(_, rest)| rest.len() == 2 * reads.len())?;
        let (writes, directions) = rest.split_at(reads.len());
        all.push(Written {
            from: from.clone(),
            to: to.clone(),
            reads: reads.to_vec(),
            writes: writes.to_vec(),
            directions: directions.to_vec(),
        });
    }
    Some(all).filter(|all| !all.is_empty())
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
