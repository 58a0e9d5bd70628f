//! The words of a machine, its ambiguity, and its comparison with another.

use super::given::Given;
use crate::formal::Automaton;
use crate::formal::automata::ambiguity::{self, Path};
use crate::formal::automata::machine::Machine;
use crate::formal::automata::product::Product;
use crate::formal::automata::words::Words;
use crate::formal::language::comparison::Difference;
use crate::workbench::bench::Bench;
use crate::workbench::machines::transition_table;
use crate::workbench::outcome::{Outcome, verdict};
use crate::workbench::wording::{long_letter, spaced, spell_word};
use crate::workbench::words;

pub fn list(bench: &mut Bench, machine: &Machine, max_length: usize) -> Outcome {
    let budget = bench.budget.clone();
    let mut language = Words::of(machine, &budget)?;
    let max_length = max_length.min(language.bound().unwrap_or(usize::MAX));
    Ok(words::list(bench, max_length, spell_word, |length| language.of_length(length, &budget)))
}

pub fn compare_finite(bench: &mut Bench, given: &Given, other: &Given) -> Outcome {
    let first = given.finite()?;
    let second = other.finite()?;
    let witness = first.distinguishing_word(&second, &bench.budget)?;
    if bench.shows_steps {
        let first = show_minimal(bench, &first, &given.name)?;
        let second = show_minimal(bench, &second, &other.name)?;
        let pairs = Product::of_disagreement(&first, &second, &bench.budget)?.named();
        bench
            .document
            .heading("The pairs of states; in those with a star, only one of the two accepts");
        bench.document.table(transition_table(&pairs));
        bench.document.end_steps();
    }

    let alphabets = [&first, &second].map(|automaton| automaton.alphabet.iter().cloned().collect());
    if let Some(hint) =
        witness.clone().and_then(|word| long_letter(&Difference::of(word, &first), alphabets))
    {
        bench.note(hint);
    }
    let document = &mut bench.document;
    let mut owner = None;
    if let Some(word) = &witness {
        let name =
            if first.accepts(word.iter().map(String::as_str)) { &given.name } else { &other.name };
        document.say(format!(
            "Different. A shortest word that only {name} accepts: {}",
            spell_word(word)
        ));
        owner = Some(name.as_str());
    } else {
        document.say("Equivalent.");
    }
    document.set("equivalent", || witness.is_none());
    document.set("only_in", || owner);
    document.set("witness", || witness);
    Ok(verdict(owner.is_none()))
}

fn show_minimal(bench: &mut Bench, automaton: &Automaton, name: &str) -> Outcome<Automaton> {
    let minimal = automaton.minimal(&bench.budget)?;
    bench.document.heading(format!("{name}, minimal"));
    bench.document.table(transition_table(&minimal));
    Ok(minimal)
}

pub fn ambiguity(bench: &mut Bench, given: &Given) -> Outcome {
    let automaton = given.finite()?;
    let paths = ambiguity::two_paths(&automaton, &bench.budget)?;
    given.show_positions(bench);
    let document = &mut bench.document;
    if bench.shows_steps {
        document.say(
            "Two copies of the automaton read the same word. \
             It is ambiguous if they can take different arcs, and both accept.",
        );
        document.end_steps();
    }

    let what = if given.numbered.is_some() { "marking" } else { "accepting path" };
    let word = paths.as_ref().map(|[first, _]| word_along(&automaton, first));
    let ways =
        Vec::from_iter(paths.iter().flatten().map(|path| spell_path(given, &automaton, path)));
    document.say(match &word {
        Some(word) => format!("Ambiguous. A shortest word with two {what}s: {}", spell_word(word)),
        None => format!("Unambiguous: no word has more than one {what}."),
    });
    document.verbatim(ways.join("\n"));
    document.set("ambiguous", || word.is_some());
    document.set("witness", || word);
    document.set("ways", || ways);
    Ok(verdict(paths.is_none()))
}

fn word_along<'a>(automaton: &'a Automaton, path: &Path) -> Vec<&'a str> {
    path.arcs
        .iter()
        .filter_map(|arc| arc.letter)
        .map(|letter| automaton.alphabet[letter].as_str())
        .collect()
}

/// The states of an expression's automaton are its positions, and those alone say all.
fn spell_path(given: &Given, automaton: &Automaton, path: &Path) -> String {
    if let Some(numbered) = &given.numbered {
        return spaced(path.arcs.iter().map(|arc| numbered.positions.name(arc.to)));
    }
    let mut text = automaton.name(path.start).into_owned();
    for arc in &path.arcs {
        text += &format!(" -{}-> {}", automaton.label(arc.letter), automaton.name(arc.to));
    }
    text
}
