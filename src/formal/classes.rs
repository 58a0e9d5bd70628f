//! Which classes of deterministic grammars a grammar is in. Each question gets a share of the budget, so
//! that one large table leaves the others answered.

use super::definition::Definition;
use super::grammar::Grammar;
use super::limits::{Budget, Limited};
use super::ll::table::{Conflict, LlTable};
use super::lr::table::{LrConflict, LrMethod, LrTable};
use super::net::conflicts as elr;
use super::net::machines::Net;
use super::net::pilot::Pilot;

const SHARE_OF_A_QUESTION: u64 = 3;

pub struct Classes {
    /// The first conflict, if there is one.
    pub ll1: Limited<Option<Conflict>>,
    pub least_k: Limited<Option<usize>>,
    pub ell1: Limited<Option<(Net, Conflict)>>,
    /// From the weakest method to the strongest.
    pub lr: Vec<(LrMethod, Limited<LrMembership>)>,
    /// Its conflict is in the terms of the grammar's own terminals.
    pub elr1: Limited<Option<elr::Conflict>>,
}

pub struct LrMembership {
    /// None if the table is too large to build, and a weaker method has decided.
    pub states: Option<usize>,
    pub conflict: Option<LrConflict>,
}

impl Classes {
    pub fn of(definition: &Definition, budget: &Budget) -> Classes {
        let grammar = &definition.grammar;
        let share = || budget.part(SHARE_OF_A_QUESTION);
        let ll1 = first_ll1_conflict(grammar, &share());
        let least_k = match ll1 {
            Ok(None) => Ok(Some(1)),
            _ => least_k(grammar, &share()),
        };
        let ell1 = first_ell1_conflict(definition, &share());
        let elr1 = Pilot::of(definition, &share()).map(|pilot| pilot.conflicts().next());

        let mut classes = Classes { ll1, least_k, ell1, lr: Vec::new(), elr1 };
        for method in [LrMethod::Lr0, LrMethod::Slr, LrMethod::Lalr, LrMethod::Lr1] {
            let membership = match LrTable::of(grammar, method, &share()) {
                Ok(mut table) => {
                    table.end_with(definition.ending, grammar);
                    let states = Some(table.state_count());
                    Ok(LrMembership { states, conflict: table.conflicts().next() })
                }
                // A stronger method suits whatever a weaker one does.
                Err(_) if classes.weakest_lr().is_some() => {
                    Ok(LrMembership { states: None, conflict: None })
                }
                Err(limit) => Err(limit),
            };
            classes.lr.push((method, membership));
        }
        classes
    }

    /// The weakest LR method that is known to suit the grammar.
    pub fn weakest_lr(&self) -> Option<LrMethod> {
        self.lr.iter().find_map(|(method, membership)| {
            matches!(membership, Ok(LrMembership { conflict: None, .. })).then_some(*method)
        })
    }
}

fn first_ll1_conflict(grammar: &Grammar, budget: &Budget) -> Limited<Option<Conflict>> {
    Ok(LlTable::of(grammar, 1, budget)?.conflicts().next())
}

fn least_k(grammar: &Grammar, budget: &Budget) -> Limited<Option<usize>> {
    Ok(LlTable::with_least_k(grammar, budget)?.map(|table| table.sets.k))
}

fn first_ell1_conflict(
    definition: &Definition,
    budget: &Budget,
) -> Limited<Option<(Net, Conflict)>> {
    let net = Net::of(definition, budget)?;
    Ok(first_ll1_conflict(&net.grammar, budget)?.map(|conflict| (net, conflict)))
}

/// Whether a grammar's machine net is ELR(1), while the productions that stand for its EBNF operators keep it
/// from being LR(1). What takes too long to find out counts as no.
pub fn only_expansion_conflicts(definition: &Definition, table: &LrTable, budget: &Budget) -> bool {
    if !definition.has_operators() || table.method < LrMethod::Lalr || table.is_deterministic() {
        return false;
    }
    let share = || budget.part(SHARE_OF_A_QUESTION);
    let fails_lr1 = || {
        table.rules_out_lr1()
            || LrTable::of(&definition.grammar, LrMethod::Lr1, &share())
                .is_ok_and(|lr1| !lr1.is_deterministic())
    };
    Pilot::of(definition, &share()).is_ok_and(|pilot| pilot.conflicts().next().is_none())
        && fails_lr1()
}
