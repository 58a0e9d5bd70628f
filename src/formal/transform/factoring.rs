//! Left factoring, and the attempt to make a grammar LL(1).

use indexmap::IndexMap;

use super::super::grammar::{Grammar, Symbol};
use super::super::limits::Limited;
use super::super::ll1::{Ll1Conflict, Ll1Table};
use super::super::sets::Sets;
use super::{Bodies, Transformation};

/// Substituting and factoring need not ever end, so they are tried this many times.
const ATTEMPTS: usize = 6;

fn conflicts(grammar: &Grammar) -> Vec<Ll1Conflict> {
    Ll1Table::of(grammar, &Sets::of(grammar)).conflicts().collect()
}

impl Transformation<'_> {
    /// `A -> α β | α γ` becomes `A -> α A'` and `A' -> β | γ`, for the longest such α.
    pub(super) fn factor(&mut self) -> Limited<()> {
        let mut bodies = Bodies::of(&self.grammar);
        for position in 0.. {
            let Some(&a) = bodies.order.get(position) else { break };
            let mut groups: IndexMap<Option<Symbol>, Vec<Vec<Symbol>>> = IndexMap::new();
            for body in std::mem::take(&mut bodies.of[a.index()]) {
                self.budget.spend(16 + body.len())?;
                groups.entry(body.first().copied()).or_default().push(body);
            }
            let before = bodies.order.len();
            for mut group in groups.into_values() {
                let shared = (0..group[0].len())
                    .take_while(|&at| group.iter().all(|body| body.get(at) == group[0].get(at)))
                    .count();
                if group.len() > 1 {
                    let rest =
                        bodies.fresh(a, group.iter().map(|body| body[shared..].to_vec()).collect());
                    group[0].splice(shared.., [rest.into()]);
                }
                bodies.of[a.index()].push(group.swap_remove(0));
            }
            if bodies.order.len() > before {
                self.record(format!("Factor the bodies of {}", bodies.symbols.name(a)), &bodies)?;
            }
        }
        self.grammar = bodies.grammar();
        Ok(())
    }

    pub(super) fn towards_ll1(&mut self) -> Limited<()> {
        self.tidy()?;
        self.remove_left_recursion()?;
        self.factor()?;
        // A common start may hide behind nonterminals. The work is kept only if it removes all conflicts.
        self.attempt(20, |trial| {
            for _ in 0..ATTEMPTS {
                match &conflicts(&trial.grammar)[..] {
                    [] => return Ok(true),
                    remaining => trial.expose_common_starts(remaining)?,
                }
            }
            Ok(false)
        });
        Ok(())
    }

    fn expose_common_starts(&mut self, conflicts: &[Ll1Conflict]) -> Limited<()> {
        let mut bodies = Bodies::of(&self.grammar);
        for row in conflicts.chunk_by(|a, b| a.nonterminal == b.nonterminal) {
            let competes = |body: &[Symbol], _| {
                row.iter()
                    .flat_map(|conflict| &conflict.productions)
                    .any(|&p| self.grammar.production(p).body == body)
            };
            bodies.substitute(row[0].nonterminal, competes, self.budget)?;
        }
        self.stage(
            "Substitute the first symbols of the bodies that conflict",
            |_| None,
            bodies.grammar(),
        )?;
        self.factor()?;
        self.tidy()
    }
}
