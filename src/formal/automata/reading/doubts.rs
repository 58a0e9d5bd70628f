//! What in a machine may not mean what its author thinks.

use super::labels::is_like_an_expression;
use super::moves::Move;
use super::state_names::StateNames;
use super::tokens::Token;
use crate::formal::automata::machine::Machine;
use crate::formal::notation::signs::DOUBTFUL_EPSILONS;
use crate::formal::remark::Remark;

/// A start or final state that no transition has is probably misspelt.
pub fn stray_states(named_in_headers: &[&Token], names: &StateNames) -> Vec<Remark> {
    let mut warnings = Vec::new();
    for token in named_in_headers {
        for name in names.states(token).into_iter().filter(|name| names.is_stray(name)) {
            warnings.push(Remark::new(
                token.place.clone(),
                format!("no transition has the state `{name}`"),
            ));
        }
    }
    warnings
}

/// Lines that are `from, to, read` make letters of the states, and dead ends of the letters.
pub fn swapped_columns(moves: &[Move], machine: &Machine) -> Option<Remark> {
    let reads_a_state = |each: &Move| match &each.read[..] {
        [only] => only.bare().is_some_and(|name| machine.states.contains(name)),
        _ => false,
    };
    if !moves.iter().all(reads_a_state) {
        return None;
    }
    let mut is_a_dead_end = vec![true; machine.states.len()];
    for &state in machine.transitions.iter().map(|each| &each.from).chain(&machine.finals) {
        is_a_dead_end[state] = false;
    }
    machine
        .transitions
        .iter()
        .find(|each| is_a_dead_end[each.to] && !machine.states[each.to].starts_with('{'))?;
    let letter = &moves[0].read[0];
    let warning = Remark::new(
        letter.place.clone(),
        format!("`{}` is a state, and is read as a letter here", letter.text),
    );
    Some(
        warning.help("a transition is `from, read, to`; quote the name if it is meant as a letter"),
    )
}

/// `e` or `lambda` beside the letters of an exercise, `a+b` or `a*`, and a lone `a/b`.
pub fn label(moves: &[Move], machine: &Machine) -> Option<Remark> {
    let letters = machine.alphabet();
    let says_epsilon = moves.iter().any(|each| each.read.iter().any(Token::is_epsilon));
    let is_usual =
        |letter: &&str| "abcxyz012()[]$#".contains(letter) || DOUBTFUL_EPSILONS.contains(letter);
    let may_mean_epsilon = !says_epsilon && letters.iter().all(is_usual);
    let all_write = machine.transitions.iter().all(|each| !each.output.is_empty());
    let is_mealy = all_write || machine.finals.len() == machine.states.len();
    moves.iter().find_map(|each| {
        let [token] = &each.read[..] else { return None };
        let name = token.bare()?;
        let (meaning, other) =
            if DOUBTFUL_EPSILONS.contains(&name) && (may_mean_epsilon || name.len() > 1) {
                ("a letter", "write `ε` for the empty word")
            } else if is_like_an_expression(name) && letters.contains(name) {
                ("one letter", "write a choice as `a|b`")
            } else if name.contains('/') && !letters.contains(name) && !is_mealy {
                ("a letter and an output", "write a choice as `a|b`")
            } else {
                return None;
            };
        let help = format!("{other}, or quote it for one letter");
        Some(Remark::new(token.place.clone(), format!("`{name}` is read as {meaning}")).help(help))
    })
}
