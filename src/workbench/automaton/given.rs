//! A machine as it was given.

use crate::formal::automata::expression::Expression;
use crate::formal::automata::expression_reader::Dialect;
use crate::formal::automata::machine::Machine;
use crate::formal::automata::positions::{Positions, Set};
use crate::formal::automata::reading;
use crate::formal::automata::source::{self, Options, Source};
use crate::formal::automata::thompson;
use crate::formal::automata::turing::TuringMachine;
use crate::formal::definition::Definition;
use crate::formal::remark::{Remark, Remarks};
use crate::formal::word;
use crate::formal::{Automaton, Grammar};
use crate::render::Table;
use crate::source::Code;
use crate::workbench::bench::Bench;
use crate::workbench::outcome::{Outcome, Stop};
use crate::workbench::question::{MachineText, Word};
use crate::workbench::wording::braced;

pub struct Given {
    pub name: String,
    /// That of an expression is its position automaton.
    pub machine: Machine,
    pub numbered: Option<Numbered>,
    /// If it is one, `machine` has only its states.
    pub turing: Option<TuringMachine>,
    /// The one that the machine is made of, if any.
    pub linear_grammar: Option<Box<Definition>>,
    /// The one in which an expression is to be written.
    pub dialect: Dialect,
}

pub struct Numbered {
    pub expression: Expression,
    pub positions: Positions,
}

/// What else the question has, whose letters may belong to an expression's `Σ`.
#[derive(Clone, Copy)]
pub enum Beside<'a> {
    Nothing,
    Word(&'a Word),
    Text(&'a MachineText),
    Machine(&'a Machine),
    Grammar(&'a Grammar),
}

pub fn source(
    bench: &Bench,
    text: &MachineText,
    beside: Beside,
    remarks: &mut Remarks,
) -> Result<Source, Remark> {
    let more_letters =
        text.reading.more_letters.as_deref().map(|letters| reading::listed_letters(letters, []));
    let options = Options {
        dialect: text.reading.dialect,
        is_expression: text.reading.is_expression,
        notation: text.reading.notation,
        more_letters: &more_letters.unwrap_or_default(),
        letters_around: &|| letters_of(bench, beside),
    };
    source::read(bench.text(text.file), &options, remarks)
}

/// What cannot be read has none, and is refused when its turn comes.
fn letters_of(bench: &Bench, beside: Beside) -> Vec<String> {
    match beside {
        Beside::Nothing => Vec::new(),
        Beside::Word(word) => word::split(bench.text_of(word), []),
        Beside::Machine(machine) => machine.alphabet().into_iter().map(str::to_owned).collect(),
        Beside::Grammar(grammar) => grammar.alphabet().map(str::to_owned).collect(),
        Beside::Text(text) => match source(bench, text, Beside::Nothing, &mut Remarks::default()) {
            Ok(Source::Machine(machine)) => letters_of(bench, Beside::Machine(&machine)),
            Ok(Source::Expression(expression, declared)) => {
                thompson::automaton(&expression).alphabet.into_iter().chain(declared).collect()
            }
            Ok(Source::Grammar(definition)) => {
                letters_of(bench, Beside::Grammar(&definition.grammar))
            }
            Ok(Source::Turing(machine)) => machine.input_alphabet(),
            Err(_) => Vec::new(),
        },
    }
}

impl Given {
    pub fn read(bench: &mut Bench, text: &MachineText, beside: Beside) -> Outcome<Given> {
        let mut remarks = Remarks::default();
        let source = source(bench, text, beside, &mut remarks);
        Given::of(bench, text, source, &remarks)
    }

    /// Reports what the reader has said.
    pub fn of(
        bench: &mut Bench,
        text: &MachineText,
        source: Result<Source, Remark>,
        remarks: &Remarks,
    ) -> Outcome<Given> {
        let MachineText { name, file, reading } = text;
        bench.remark(*file, Code::NotationGuessed, &remarks.notes);
        let source = source.map_err(|error| bench.refuse(*file, error))?;
        bench.remark(*file, Code::DoubtfulNotation, &remarks.warnings);

        let mut numbered = None;
        let mut turing = None;
        let mut linear_grammar = None;
        let mut machine = match source {
            Source::Machine(machine) => *machine,
            Source::Grammar(definition) => {
                let machine = source::machine_of_grammar(&definition);
                linear_grammar = Some(definition);
                machine.map_err(|error| bench.refuse(*file, error))?
            }
            Source::Turing(machine) => turing.insert(*machine).control.clone(),
            Source::Expression(expression, declared) => {
                let positions = Positions::of(&expression, &bench.budget)?;
                let mut machine = Machine::from(&positions.automaton());
                machine.declared.extend(declared);
                numbered = Some(Numbered { expression, positions });
                machine
            }
        };
        if let Some(letters) = &reading.more_letters {
            let more = reading::listed_letters(letters, machine.alphabet());
            machine.declared.extend(more);
        }
        if let (Some(stack), Some(acceptance)) = (&mut machine.stack, reading.acceptance) {
            stack.acceptance = acceptance;
        }
        if let Some(turing) = &mut turing {
            turing.control.declared.clone_from(&machine.declared);
        }
        Ok(Given {
            name: name.clone(),
            machine,
            numbered,
            turing,
            linear_grammar,
            dialect: reading.dialect,
        })
    }

    pub fn finite(&self) -> Outcome<Automaton> {
        match self.machine.automaton() {
            Some(automaton) if !self.machine.is_transducer && self.turing.is_none() => {
                Ok(automaton)
            }
            _ => Err(self.refusal("a finite automaton")),
        }
    }

    /// A finite or a pushdown automaton.
    pub fn acceptor(&self) -> Outcome<&Machine> {
        if self.machine.is_transducer || self.turing.is_some() {
            return Err(self.refusal("a finite or a pushdown automaton"));
        }
        Ok(&self.machine)
    }

    pub fn kind(&self) -> &'static str {
        if self.turing.is_some() { "Turing machine" } else { self.machine.kind() }
    }

    pub fn refusal(&self, wanted: &str) -> Stop {
        let name = &self.name;
        let kind = self.kind();
        Stop::Refused(format!(
            "this needs {wanted}, and {name} is a {kind}; `show`, `run` and `words` take it"
        ))
    }

    /// If steps are shown, the first is how an expression has become an automaton.
    pub fn show_positions(&self, bench: &mut Bench) {
        let Some(Numbered { expression, positions }) = &self.numbered else { return };
        if !bench.shows_steps {
            return;
        }
        let mut table = Table::new(["after", "can come"]);
        for (position, set) in positions.follow.iter().enumerate() {
            table.row([positions.name(position), spell_positions(positions, set)]);
        }
        bench.document.heading("The positions");
        bench.document.verbatim(positions.numbered(expression, self.dialect));
        bench.document.table(table);
    }
}

pub fn spell_positions(positions: &Positions, set: &Set) -> String {
    braced(set.iter().map(|&position| positions.name(position)))
}
