//! Whether a file has the form that an exercise asks for.

use crate::formal::definition::Definition;
use crate::formal::forms::{self, Shape};
use crate::formal::limits::Limited;
use crate::formal::ll::table::LlTable;
use crate::formal::net::machines::Net;
use crate::formal::net::pilot::Pilot;
use crate::formal::{Automaton, Budget, LrMethod, LrTable};
use crate::workbench::automaton::given::Given;
use crate::workbench::automaton::properties::{self, Obstacle};
use crate::workbench::grammar::{ell, elr, ll, lr};
use crate::workbench::languages::Described;
use crate::workbench::outcome::limit_reached;
use crate::workbench::question::{Requirement, Tool};

pub enum Shortfall {
    Fails(String),
    Undecided(String),
}

/// The first requirement that is not met; or else one that cannot be decided.
pub fn shortfall(
    described: &Described,
    tool: Tool,
    requirements: &[Requirement],
    budget: &Budget,
) -> Option<Shortfall> {
    if let Some(why) = wrong_kind(described, tool).filter(|_| requirements.is_empty()) {
        return Some(Shortfall::Fails(why));
    }
    let mut undecided = None;
    for &requirement in requirements {
        match obstacle(described, requirement, budget) {
            Ok(None) => {}
            Ok(Some(why)) => {
                return Some(Shortfall::Fails(format!(
                    "not {}: {}",
                    requirement.name(),
                    why.replace(":\n", ": ").replace('\n', " and ")
                )));
            }
            Err(limit) => {
                undecided =
                    Some(format!("whether it is {}: {}", requirement.name(), limit_reached(limit)))
            }
        }
    }
    undecided.map(Shortfall::Undecided)
}

/// Without any requirement, it must at least be what its tool is for.
fn wrong_kind(described: &Described, tool: Tool) -> Obstacle {
    match (described, tool) {
        (Described::ByMachine(given), Tool::Automaton) if !given.machine.is_transducer => None,
        (Described::ByGrammar(_), Tool::Grammar) => None,
        _ => Some(what_it_is(described)),
    }
}

fn what_it_is(described: &Described) -> String {
    match described {
        Described::ByGrammar(definition) if definition.rewritings.is_some() => {
            format!("it is a grammar of type {}", definition.chomsky_type() as u8)
        }
        Described::ByMachine(given) if given.numbered.is_some() => "it is an expression".to_owned(),
        Described::ByMachine(given) if given.linear_grammar.is_none() => {
            format!("it is a {}", given.kind())
        }
        _ => "it is a grammar".to_owned(),
    }
}

fn obstacle(described: &Described, requirement: Requirement, budget: &Budget) -> Limited<Obstacle> {
    let (definition, machine) = match described {
        Described::ByGrammar(definition) => (Some(&**definition), None),
        Described::ByMachine(given) if given.linear_grammar.is_some() => {
            (given.linear_grammar.as_deref(), None)
        }
        Described::ByMachine(given) => (None, Some(&**given)),
    };
    let found = match (definition.filter(|it| it.rewritings.is_none()), machine) {
        (Some(definition), _) => of_grammar(definition, requirement, budget)?,
        (_, Some(given)) => of_machine(given, requirement, budget)?,
        _ => None,
    };
    Ok(found.unwrap_or_else(|| Some(what_it_is(described))))
}

/// None if no machine of this kind meets the requirement.
fn of_machine(
    given: &Given,
    requirement: Requirement,
    budget: &Budget,
) -> Limited<Option<Obstacle>> {
    use Requirement::*;
    let machine = &given.machine;
    let is_pushdown = machine.stack.is_some() && !machine.is_transducer;
    Ok(match requirement {
        _ if given.numbered.is_some() => (requirement == Expression).then_some(None),
        Deterministic => Some(properties::choice_of_any(given)),
        Turing => given.turing.is_some().then_some(None),
        Pushdown => is_pushdown.then_some(None),
        DeterministicPushdown if is_pushdown => Some(properties::choice_of_any(given)),
        _ => match given.finite() {
            Ok(automaton) => of_finite(given, &automaton, requirement, budget)?,
            Err(_) => None,
        },
    })
}

fn of_finite(
    given: &Given,
    automaton: &Automaton,
    requirement: Requirement,
    budget: &Budget,
) -> Limited<Option<Obstacle>> {
    use Requirement::*;
    let unlike_a_dfa =
        properties::choice_of_any(given).or_else(|| properties::long_label(&given.machine));
    Ok(Some(match requirement {
        Nfa => None,
        Shaped(Shape::NoEpsilon) => properties::epsilon_move(automaton),
        Trim => properties::useless_state(automaton),
        Dfa | Complete | Minimal if unlike_a_dfa.is_some() => unlike_a_dfa,
        Dfa => None,
        Complete => properties::gap(automaton),
        Minimal => properties::spare_states(automaton, budget)?,
        _ => return Ok(None),
    }))
}

/// None if no grammar meets the requirement.
fn of_grammar(
    definition: &Definition,
    requirement: Requirement,
    budget: &Budget,
) -> Limited<Option<Obstacle>> {
    let grammar = &definition.grammar;
    let offending =
        |shape: Shape| forms::offender(grammar, shape).map(|id| grammar.spell_production(id));
    Ok(Some(match requirement {
        Requirement::ContextFree => None,
        Requirement::Shaped(_) | Requirement::Regular if definition.has_operators() => {
            Some("it has EBNF's operators".to_owned())
        }
        Requirement::Shaped(shape) => offending(shape),
        Requirement::Regular => offending(Shape::LeftLinear).and(offending(Shape::RightLinear)),
        Requirement::Ll1 => LlTable::of(grammar, 1, budget)?
            .conflicts()
            .next()
            .map(|it| ll::summary(definition, &it)),
        // By the rules alone: two lines of `%left` do not make a grammar LR(1).
        Requirement::Lr(method) => LrTable::of(grammar, method, budget)?
            .conflicts()
            .next()
            .map(|it| lr::summary(grammar, &it)),
        Requirement::Ell1 => {
            let net = Net::of(definition, budget)?;
            LlTable::of(&net.grammar, 1, budget)?
                .conflicts()
                .next()
                .map(|it| ell::summary(&net, &it))
        }
        Requirement::Elr1 => {
            Pilot::of(definition, budget)?.conflicts().next().map(|it| elr::summary(grammar, &it))
        }
        _ => return Ok(None),
    }))
}

impl Requirement {
    /// Each, as it is asked for.
    pub const ALL: [(&'static str, Requirement); 28] = [
        ("dfa", Requirement::Dfa),
        ("nfa", Requirement::Nfa),
        ("minimal", Requirement::Minimal),
        ("complete", Requirement::Complete),
        ("trim", Requirement::Trim),
        ("deterministic", Requirement::Deterministic),
        ("regex", Requirement::Expression),
        ("pda", Requirement::Pushdown),
        ("dpda", Requirement::DeterministicPushdown),
        ("turing", Requirement::Turing),
        ("context-free", Requirement::ContextFree),
        ("regular", Requirement::Regular),
        ("right-linear", Requirement::Shaped(Shape::RightLinear)),
        ("left-linear", Requirement::Shaped(Shape::LeftLinear)),
        ("clean", Requirement::Shaped(Shape::Clean)),
        ("no-epsilon", Requirement::Shaped(Shape::NoEpsilon)),
        ("no-unit", Requirement::Shaped(Shape::NoUnit)),
        ("cnf", Requirement::Shaped(Shape::Chomsky)),
        ("gnf", Requirement::Shaped(Shape::Greibach)),
        ("no-left-recursion", Requirement::Shaped(Shape::NoLeftRecursion)),
        ("left-factored", Requirement::Shaped(Shape::LeftFactored)),
        ("ll1", Requirement::Ll1),
        ("ell1", Requirement::Ell1),
        ("lr0", Requirement::Lr(LrMethod::Lr0)),
        ("slr", Requirement::Lr(LrMethod::Slr)),
        ("lalr", Requirement::Lr(LrMethod::Lalr)),
        ("lr1", Requirement::Lr(LrMethod::Lr1)),
        ("elr1", Requirement::Elr1),
    ];

    fn name(self) -> &'static str {
        let (name, _) =
            Requirement::ALL.into_iter().find(|&(_, it)| it == self).expect("each has a name");
        name
    }
}
