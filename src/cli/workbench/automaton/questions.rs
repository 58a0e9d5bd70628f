//! `automaton words`, `compare` and `ambiguity`.

use super::super::grammar::spell_word;
use super::super::{Bench, Outcome, spaced, verdict};
use super::{Given, show, transform};
use crate::formal::automata::machine::Machine;
use crate::formal::automata::run::{self, Verdict};
use crate::formal::automata::{Automaton, ambiguity};
use crate::formal::limits::Limited;

pub fn words(bench: &mut Bench, machine: &Machine, max_length: usize) -> Outcome {
    let budget = bench.budget.clone();
    if let Some(automaton) = machine.automaton() {
        let (dfa, mut finishes) = (automaton.subsets(&budget)?.automaton.trimmed(), Vec::new());
        let successors: Vec<Vec<usize>> =
            dfa.states.iter().map(|state| state.arcs.iter().map(|arc| arc.1).collect()).collect();
        let longest = if crate::formal::graph::on_cycle(&successors).contains(&true) {
            usize::MAX
        } else {
            dfa.states.len()
        };
        let of_length = |length| {
            Ok(dfa
                .words_of_length(length, &mut finishes, &budget)?
                .into_iter()
                .map(|word| word.into_iter().map(str::to_owned).collect())
                .collect())
        };
        return Ok(bench.words(max_length.min(longest), of_length, spell_word));
    }
    // With a stack, each word is tried whose start some run can read.
    let mut letters: Vec<String> = machine
        .alphabet()
        .into_iter()
        .map(str::to_owned)
        .filter(|letter| Some(letter) != machine.end_marker.as_ref())
        .collect();
    letters.sort();
    let reads_ahead = machine
        .transitions
        .iter()
        .map(|transition| transition.read.len().saturating_sub(1))
        .max()
        .unwrap_or(0);
    let mut candidates = vec![Vec::<String>::new()];
    let of_length = |length: usize| -> Limited<Vec<Vec<String>>> {
        let mut accepted = Vec::new();
        budget.spend(16)?;
        for word in std::mem::take(&mut candidates) {
            budget.spend(64 * machine.transitions.len() + 8 * length * letters.len())?;
            match run::decide(
                machine,
                &word.iter().chain(&machine.end_marker).cloned().collect::<Vec<_>>(),
                &budget,
            )? {
                Verdict::Rejected(read, _) if read + reads_ahead < length => continue,
                Verdict::Rejected(..) => {}
                Verdict::Accepted(_) => accepted.push(word.clone()),
            }
            candidates.extend(
                letters
                    .iter()
                    .map(|letter| word.iter().chain([letter]).cloned().collect::<Vec<_>>()),
            );
        }
        Ok(accepted)
    };
    Ok(bench.words(max_length, of_length, spell_word))
}

pub fn compare(bench: &mut Bench, both: [&Given; 2]) -> Outcome {
    let (first, second) = (both[0].finite()?, both[1].finite()?);
    let witness = first.distinguishing_word(&second, &bench.budget)?;
    let document = &mut bench.document;
    if bench.common.steps {
        let minimal = [first.minimal(&bench.budget)?, second.minimal(&bench.budget)?];
        for (automaton, given) in minimal.iter().zip(both) {
            document.heading(format!("{}, minimal", given.name));
            document.table(show::transitions(automaton));
        }
        document.heading("The pairs of states; in those with a star, only one of the two accepts");
        document.table(show::transitions(
            &Automaton::product(
                minimal.each_ref(),
                |first, second| first != second,
                &bench.budget,
            )?
            .named(minimal.each_ref()),
        ));
        document.end_steps();
    }
    let owner = witness
        .as_ref()
        .map(|word| &both[usize::from(!first.accepts(word.iter().map(String::as_str)))].name);
    document.say(witness.as_ref().zip(owner).map_or("Equivalent.".into(), |(word, owner)| {
        format!("Different. A shortest word that only {owner} accepts: {}", spell_word(word))
    }));
    document.set("equivalent", || witness.is_none());
    document.set("only_in", || owner.cloned());
    document.set("witness", || witness);
    Ok(verdict(owner.is_none()))
}

pub fn ambiguity(bench: &mut Bench, given: &Given) -> Outcome {
    let automaton = given.finite()?;
    let (found, document) = (ambiguity::two_paths(&automaton, &bench.budget)?, &mut bench.document);
    if bench.common.steps {
        given.expression.iter().for_each(|(expression, positions)| {
            transform::follow_sets(document, expression, positions)
        });
        document.say("Two copies of the automaton read the same word. It is ambiguous if they can take different arcs, and both accept.");
        document.end_steps();
    }
    let word = found.as_ref().map(|paths| {
        paths[0]
            .1
            .iter()
            .filter_map(|arc| Some(automaton.alphabet[arc.0?].clone()))
            .collect::<Vec<_>>()
    });
    let spell = |(start, arcs): &ambiguity::Path| match &given.expression {
        Some((_, positions)) => spaced(arcs.iter().map(|arc| positions.name(arc.1))),
        None => arcs.iter().fold(automaton.name(*start), |path, &(letter, to)| {
            format!("{path} -{}-> {}", automaton.label(letter), automaton.name(to))
        }),
    };
    let (ways, what) = (
        found.iter().flatten().map(spell).collect::<Vec<_>>(),
        if given.expression.is_some() { "marking" } else { "accepting path" },
    );
    document.say(
        word.as_ref().map_or(format!("Unambiguous: no word has more than one {what}."), |word| {
            format!("Ambiguous. A shortest word with two {what}s: {}", spell_word(word))
        }),
    );
    document.verbatim(ways.join("\n"));
    document.set("ambiguous", || word.is_some());
    document.set("witness", || word);
    document.set("ways", || ways);
    Ok(verdict(found.is_none()))
}
