//! The same language in another form, and the working of each construction.

use super::given::{Given, Numbered, spell_positions};
use crate::formal::Automaton;
use crate::formal::automata::expression_reader::Dialect;
use crate::formal::automata::expression_writer::Tightness;
use crate::formal::automata::grammars::right_linear_grammar;
use crate::formal::automata::minimise::minimise;
use crate::formal::automata::moore::{self, Round};
use crate::formal::automata::subsets::Closer;
use crate::formal::automata::thompson;
use crate::render::{Document, Table};
use crate::source::brief;
use crate::workbench::bench::Bench;
use crate::workbench::machines::{present_automaton, present_grammar, transition_table};
use crate::workbench::outcome::{Outcome, Stop};
use crate::workbench::question::MachineForm;
use crate::workbench::wording::{braced, joined, spaced};

/// With more states, the table of the words that tell each pair apart is left out.
const MOST_PAIRED: usize = 40;
const WIDEST_PART: usize = 60;

pub fn to_form(bench: &mut Bench, given: &Given, form: MachineForm) -> Outcome {
    let automaton = given.finite()?;
    if form != MachineForm::Thompson {
        given.show_positions(bench);
    }
    let result = match form {
        MachineForm::Thompson => by_thompson(bench, expression_of(given)?, given.dialect),
        MachineForm::BerrySethi => by_berry_sethi(bench, expression_of(given)?)?,
        MachineForm::NoEpsilon => {
            if bench.shows_steps {
                show_closures(&mut bench.document, &automaton);
            }
            automaton.without_epsilon(&bench.budget)?
        }
        MachineForm::Deterministic => determinised(bench, &automaton)?,
        MachineForm::Complete => determinised(bench, &automaton)?.completed(),
        MachineForm::Trim => trimmed(bench, &automaton),
        MachineForm::Minimal => minimal(bench, &automaton, given.numbered.is_none())?,
        MachineForm::SmallNondeterministic => merged(bench, &automaton)?,
    };
    present_automaton(bench, &result)
}

pub fn to_grammar(bench: &mut Bench, given: &Given) -> Outcome {
    let automaton = given.finite()?;
    given.show_positions(bench);
    if bench.shows_steps {
        bench
            .document
            .say("Each arc from P to Q on a gives P -> a Q, and each final state P gives P -> ε.");
    }
    present_grammar(bench, &right_linear_grammar(&automaton))
}

fn expression_of(given: &Given) -> Outcome<&Numbered> {
    let why =
        "this construction starts from an expression, such as 're:a(b|c)*'; `--to regex` makes one";
    given.numbered.as_ref().ok_or_else(|| Stop::Refused(why.into()))
}

fn by_thompson(bench: &mut Bench, numbered: &Numbered, dialect: Dialect) -> Automaton {
    let construction = thompson::construct(&numbered.expression);
    if bench.shows_steps {
        let mut table = Table::new(["part", "from", "to"]);
        for part in &construction.parts {
            let text =
                brief(&part.expression.spelt(dialect, Tightness::Choice), WIDEST_PART).into_owned();
            table.row([text, part.first.to_string(), part.last.to_string()]);
        }
        bench.document.table(table);
    }
    construction.automaton
}

fn by_berry_sethi(bench: &mut Bench, Numbered { positions, .. }: &Numbered) -> Outcome<Automaton> {
    let (result, sets) = positions.berry_sethi(&bench.budget)?;
    if bench.shows_steps {
        let meanings = sets.iter().map(|set| spell_positions(positions, set));
        bench.document.heading("The states");
        bench.document.table(with_meanings(&result, "what can come next", meanings));
    }
    Ok(result)
}

/// The table of an automaton, with a second column for what each state stands for.
fn with_meanings(
    automaton: &Automaton,
    heading: &str,
    meanings: impl Iterator<Item = String>,
) -> Table {
    let mut table = transition_table(automaton);
    table.header.insert(1, heading.into());
    for (row, meaning) in table.rows.iter_mut().zip(meanings) {
        row.insert(1, meaning);
    }
    table
}

fn show_closures(document: &mut Document, automaton: &Automaton) {
    let mut closer = Closer::new(automaton);
    let closures =
        (0..automaton.state_count()).map(|state| automaton.set_name(closer.closure(&[state])));
    document.heading("The ε-closures");
    document.table(with_meanings(automaton, "ε-closure", closures));
}

fn determinised(bench: &mut Bench, automaton: &Automaton) -> Outcome<Automaton> {
    let result = automaton.determinised(&bench.budget)?;
    if bench.shows_steps && !automaton.is_deterministic() {
        if automaton.has_epsilon_moves() {
            show_closures(&mut bench.document, automaton);
        }
        bench.document.heading("The subsets, as they are found");
        bench.document.table(transition_table(&result));
    }
    Ok(result)
}

fn trimmed(bench: &mut Bench, automaton: &Automaton) -> Automaton {
    if bench.shows_steps {
        let those = |has: Vec<bool>| {
            braced((0..has.len()).filter(|&state| has[state]).map(|state| automaton.name(state)))
        };
        let reachable = those(automaton.reachable());
        let alive = those(automaton.alive());
        bench.document.verbatim(format!(
            "can be reached:        {reachable}\nlead to a final state: {alive}"
        ));
    }
    automaton.trimmed()
}

fn merged(bench: &mut Bench, automaton: &Automaton) -> Outcome<Automaton> {
    let plain = automaton.without_epsilon(&bench.budget)?.trimmed();
    let rounds = moore::rounds(&plain, &bench.budget)?;
    if bench.shows_steps {
        bench.document.heading("States that move to the same classes stay together");
        bench.document.table(rounds_table(&plain, &rounds));
    }
    Ok(rounds[rounds.len() - 1].merged(&plain))
}

/// The user's own states keep their names. Names for sets of subsets or of positions would be too long to
/// read.
fn minimal(bench: &mut Bench, automaton: &Automaton, has_own_names: bool) -> Outcome<Automaton> {
    let keeps_names = has_own_names && automaton.is_deterministic();
    if !bench.shows_steps && !keeps_names {
        return Ok(automaton.minimal(&bench.budget)?);
    }
    let dfa = determinised(bench, automaton)?;
    if bench.shows_steps {
        show_minimisation(bench, &dfa.trimmed().completed())?;
    }
    let minimal = minimise(&dfa, &bench.budget)?;
    let names = minimal.classes().into_iter().map(|class| dfa.class_name(&class));
    let mut result = minimal.automaton;
    if keeps_names {
        for (state, name) in result.states.iter_mut().zip(names) {
            state.name = name;
        }
    } else {
        bench.document.heading("A state for each class");
        bench.document.table(with_meanings(&result, "stands for", names));
    }
    Ok(result)
}

fn show_minimisation(bench: &mut Bench, complete: &Automaton) -> Outcome<()> {
    let rounds = moore::rounds(complete, &bench.budget)?;
    let document = &mut bench.document;
    document.heading("The classes that no word of up to i letters splits");
    document.table(rounds_table(complete, &rounds));
    if (2..=MOST_PAIRED).contains(&complete.state_count()) {
        document.heading("A shortest word that tells each pair apart");
        document.table(pairs_table(complete, &rounds));
    }
    Ok(())
}

fn rounds_table(automaton: &Automaton, rounds: &[Round]) -> Table {
    let spell = |class: Vec<usize>| braced(class.into_iter().map(|state| automaton.name(state)));
    let mut table = Table::new(["i", "classes"]);
    for (i, round) in rounds.iter().enumerate() {
        table.row([i.to_string(), joined(round.classes().into_iter().map(spell), " ")]);
    }
    table
}

/// A triangle, which has each pair once.
fn pairs_table(dfa: &Automaton, rounds: &[Round]) -> Table {
    let mut table = Table::new([""]);
    table.header.extend((0..dfa.state_count() - 1).map(|q| dfa.name(q).into_owned()));
    for p in 1..dfa.state_count() {
        let mut row = vec![dfa.name(p).into_owned()];
        for q in 0..p {
            row.push(match moore::separating_word(dfa, rounds, p, q) {
                Some(word) => spaced(word.into_iter().map(|letter| &dfa.alphabet[letter])),
                None => "=".to_owned(),
            });
        }
        row.resize(table.header.len(), String::new());
        table.row(row);
    }
    table
}
