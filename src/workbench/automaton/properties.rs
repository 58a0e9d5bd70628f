//! Why a machine is not deterministic, complete, trim or minimal.

use super::given::Given;
use crate::formal::automata::machine::Machine;
use crate::formal::automata::minimise::minimise;
use crate::formal::limits::Limited;
use crate::formal::{Automaton, Budget};
use crate::workbench::wording::braced;

const MOST_EQUIVALENT_SHOWN: usize = 8;

/// Why a machine lacks a property; none if it has it.
pub type Obstacle = Option<String>;

/// Why a machine of any kind is not deterministic.
pub fn choice_of_any(given: &Given) -> Obstacle {
    let machine = &given.machine;
    if machine.starts.len() > 1 {
        return Some("it has several start states".to_owned());
    }
    let [first, second] = match (&given.turing, given.finite()) {
        (_, Ok(automaton)) => return choice(&automaton),
        (Some(turing), _) => turing.rivals()?.map(|rule| turing.spell_rule(rule)),
        (None, _) => machine.rivals()?.map(|transition| machine.spell_transition(transition)),
    };
    Some(format!("both can apply:\n{first}\n{second}"))
}

fn choice(automaton: &Automaton) -> Obstacle {
    let (state, letter) = automaton.choice()?;
    let moves = if letter.is_some() { "two moves" } else { "a move" };
    Some(format!("{} has {moves} on {}", automaton.name(state), automaton.label(letter)))
}

pub fn epsilon_move(automaton: &Automaton) -> Obstacle {
    let (state, _) = automaton.arcs().find(|(_, arc)| arc.letter.is_none())?;
    Some(format!("{} has a move on ε", automaton.name(state)))
}

pub fn long_label(machine: &Machine) -> Obstacle {
    let long = machine.transitions.iter().find(|transition| transition.read.len() > 1)?;
    Some(format!("`{}` reads several letters at once", machine.spell_transition(long)))
}

pub fn gap(automaton: &Automaton) -> Obstacle {
    let (state, letter) = automaton.gap()?;
    Some(format!("{} has no move on {}", automaton.name(state), automaton.alphabet[letter]))
}

pub fn useless_state(automaton: &Automaton) -> Obstacle {
    if let Some(state) = automaton.reachable().iter().position(|&is_reached| !is_reached) {
        return Some(format!("{} cannot be reached", automaton.name(state)));
    }
    let state = automaton.alive().iter().position(|&is_alive| !is_alive)?;
    Some(format!("{} leads to no final state", automaton.name(state)))
}

/// A complete automaton is minimal if no complete one has fewer states, so it may have one dead state.
pub fn spare_states(automaton: &Automaton, budget: &Budget) -> Limited<Obstacle> {
    if !automaton.is_deterministic() {
        return Ok(Some("it is not deterministic".into()));
    }
    let classes = minimise(automaton, budget)?.classes();
    if classes.len() == automaton.state_count() {
        return Ok(None);
    }
    let equivalent = |states: &[usize]| {
        let names = states.iter().take(MOST_EQUIVALENT_SHOWN).map(|&state| automaton.name(state));
        format!("{} are equivalent", braced(names))
    };
    if let Some(class) = classes.iter().find(|class| class.len() > 1) {
        return Ok(Some(equivalent(class)));
    }
    if automaton.gap().is_some() || automaton.reachable().contains(&false) {
        return Ok(useless_state(automaton));
    }
    let is_alive = automaton.alive();
    let dead = Vec::from_iter((0..automaton.state_count()).filter(|&state| !is_alive[state]));
    Ok((dead.len() > 1).then(|| equivalent(&dead)))
}
