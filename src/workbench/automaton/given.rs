//! A machine as it was given.

use crate::formal::automata::expression::Expression;
use crate::formal::automata::machine::Machine;
use crate::formal::automata::positions::{Positions, Set};
use crate::formal::automata::source::{self, Source};
use crate::formal::remark::Remarks;
use crate::formal::{Automaton, word};
use crate::render::Table;
use crate::source::Code;
use crate::workbench::bench::Bench;
use crate::workbench::outcome::{Outcome, Stop};
use crate::workbench::question::MachineText;
use crate::workbench::wording::braced;

pub struct Given {
    pub name: String,
    /// That of an expression is its position automaton.
    pub machine: Machine,
    pub numbered: Option<Numbered>,
}

pub struct Numbered {
    pub expression: Expression,
    pub positions: Positions,
}

impl Given {
    pub fn read(
        bench: &mut Bench,
        MachineText { name, file, reading }: &MachineText,
    ) -> Outcome<Given> {
        let mut remarks = Remarks::default();
        let source = source::read(bench.text(*file), reading.dialect, &mut remarks);
        bench.remark(*file, Code::NotationGuessed, &remarks.notes);
        let source = source.map_err(|error| bench.refuse(*file, error))?;
        bench.remark(*file, Code::DoubtfulNotation, &remarks.warnings);

        let (mut machine, numbered) = match source {
            Source::Machine(machine) => (*machine, None),
            Source::Expression(expression) => {
                let positions = Positions::of(&expression, &bench.budget)?;
                (Machine::from(&positions.automaton()), Some(Numbered { expression, positions }))
            }
        };
        if let Some(letters) = &reading.more_letters {
            let more = word::split(&letters.replace(',', " "), machine.alphabet());
            machine.declared.extend(more);
        }
        if let (Some(stack), Some(acceptance)) = (&mut machine.stack, reading.acceptance) {
            stack.acceptance = acceptance;
        }
        Ok(Given { name: name.clone(), machine, numbered })
    }

    pub fn finite(&self) -> Outcome<Automaton> {
        match self.machine.automaton() {
            Some(automaton) if !self.machine.is_transducer => Ok(automaton),
            _ => Err(Stop::Refused(format!(
                "this needs a finite automaton, and {} is a {}; `show`, `run` and `words` take it",
                self.name,
                self.machine.kind()
            ))),
        }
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
        bench.document.verbatim(positions.numbered(expression));
        bench.document.table(table);
    }
}

pub fn spell_positions(positions: &Positions, set: &Set) -> String {
    braced(set.iter().map(|&position| positions.name(position)))
}
