//! LR tables and their conflicts.

mod view;

use serde_json::json;

use self::view::View;
use super::conflicts::{self, Cell, Explain, Explanation};
use super::definitions::explain_helpers;
use crate::formal::classes::only_expansion_conflicts;
use crate::formal::definition::{ConflictCounts, Definition};
use crate::formal::ending::Ending;
use crate::formal::lr::conflicts::{Explainer, Rival};
use crate::formal::lr::precedence::settled_table;
use crate::formal::{Budget, Grammar, LrAction, LrConflict, LrMethod, LrTable, Terminal};
use crate::source::count;
use crate::workbench::bench::Bench;
use crate::workbench::outcome::{Outcome, Status};

const USE_THE_NET: &str = "only the expansion of `*`, `+`, `?` and groups into productions causes this; \
    `--method elr` takes the rules as they are written, and has no conflict";

pub fn class(method: LrMethod) -> &'static str {
    match method {
        LrMethod::Lr0 => "LR(0)",
        LrMethod::Slr => "SLR(1)",
        LrMethod::Lalr => "LALR(1)",
        LrMethod::Lr1 => "LR(1)",
    }
}

pub fn show_table(bench: &mut Bench, definition: &Definition, method: LrMethod) -> Outcome {
    let grammar = &definition.grammar;
    let table = settled_table(definition, method, &bench.budget)?;
    let conflicts = Vec::from_iter(table.conflicts());

    let document = &mut bench.document;
    let view = View::new(grammar, &table, &conflicts);
    document.set("states", || view.data());
    document.set("settled_by_precedence", || table.settled);
    document.set("conflict_counts", || {
        let ConflictCounts { shift_reduce, reduce_reduce } = table.conflict_counts();
        json!({ "shift_reduce": shift_reduce, "reduce_reduce": reduce_reduce })
    });
    document.graph(|| view.drawing());
    if view.fits_a_grid() {
        document.where_not_drawn(|document| document.verbatim(view.listing()));
        // The drawing says the same. The listing keeps its place, since a page numbers its anchors
        // by the blocks, and links to them should last.
        document.where_drawn(|document| document.verbatim(""));
        document.table(view.numbered_productions());
        document.table(view.grid());
    } else {
        document.for_people(|document| document.verbatim(view.listing()));
    }
    explain_helpers(document, definition);

    let mut class = class(method).to_owned();
    if table.settled > 0 {
        class +=
            &format!(" with its precedences, which settle {}", count(table.settled, "conflict"));
    }
    class += &format!(" ({})", count(table.state_count(), "state"));
    let explainer = LrExplainer::new(definition, &table, &bench.budget);
    let status = conflicts::conclude(document, &explainer, &conflicts, &class);
    if definition.directives.wants_lr1 && method == LrMethod::Lalr {
        bench.note("the file's `lr.type` asks for the power of `--method lr1`");
    }
    Ok(compare_with_expected(bench, definition, &table).unwrap_or(status))
}

/// Bison takes a file if it has just the conflicts that it expects. None if nothing is expected of the table.
fn compare_with_expected(
    bench: &mut Bench,
    definition: &Definition,
    table: &LrTable,
) -> Option<Status> {
    let expected = expected_of(definition, table)?;
    let found = table.conflict_counts();
    let spell = |counts: ConflictCounts| {
        format!("{} shift/reduce and {} reduce/reduce", counts.shift_reduce, counts.reduce_reduce)
    };
    if found != expected {
        bench.note(format!(
            "the file expects {} conflicts, and has {}",
            spell(expected),
            spell(found)
        ));
        return None;
    }
    if !table.is_deterministic() {
        bench.document.say("That is what `%expect` declares, so the parser shifts where it can.");
    }
    Some(Status::Yes)
}

fn expected_of(definition: &Definition, table: &LrTable) -> Option<ConflictCounts> {
    definition.directives.expected.filter(|_| table.method >= LrMethod::Lalr)
}

/// A table without conflicts, but for those that are expected.
pub fn table_for_parser(
    bench: &Bench,
    definition: &Definition,
    method: LrMethod,
) -> Outcome<LrTable> {
    let table = settled_table(definition, method, &bench.budget)?;
    if expected_of(definition, &table).is_some_and(|expected| expected == table.conflict_counts()) {
        return Ok(table);
    }
    let Some(conflict) = table.conflicts().next() else { return Ok(table) };
    Err(conflicts::refusal(
        &LrExplainer::new(definition, &table, &bench.budget),
        &conflict,
        class(method),
    ))
}

pub fn summary(grammar: &Grammar, conflict: &LrConflict) -> String {
    cell(conflict).summary(grammar)
}

fn cell(conflict: &LrConflict) -> Cell {
    Cell {
        kind: if conflict.is_shift_reduce() { "shift/reduce" } else { "reduce/reduce" },
        row: conflict.state.into(),
        row_in_words: format!("state {}", conflict.state),
        lookahead: vec![conflict.lookahead],
    }
}

fn mend(method: LrMethod, is_shift_reduce: bool) -> String {
    let stronger = match method {
        LrMethod::Lr0 => "`--method slr` looks at the next symbol; ",
        LrMethod::Slr => "`--method lalr` has sharper look-aheads; ",
        // Merging the states of LR(1) never makes a shift/reduce conflict.
        LrMethod::Lalr if !is_shift_reduce => "`--method lr1` keeps more states apart; ",
        LrMethod::Lalr | LrMethod::Lr1 => "",
    };
    let rewrite = if is_shift_reduce {
        "if there is one, give each level of precedence or nesting its own nonterminal"
    } else {
        "if there is none, `transform --to no-unit` or `no-epsilon` may put the choice off"
    };
    format!("{stronger}`ambiguity` looks for a word with two trees; {rewrite}")
}

struct LrExplainer<'a> {
    grammar: &'a Grammar,
    method: LrMethod,
    ending: Ending,
    is_due_to_expansion: bool,
    analysis: Explainer<'a>,
}

impl<'a> LrExplainer<'a> {
    fn new(definition: &'a Definition, table: &'a LrTable, budget: &Budget) -> Self {
        LrExplainer {
            grammar: &definition.grammar,
            method: table.method,
            ending: table.ending,
            is_due_to_expansion: only_expansion_conflicts(definition, table, budget),
            analysis: Explainer::new(&definition.grammar, table),
        }
    }
}

impl Explain for LrExplainer<'_> {
    type Conflict = LrConflict;

    fn grammar(&self) -> &Grammar {
        self.grammar
    }

    fn explain(&self, conflict: &LrConflict) -> Explanation {
        let choice = |rival: Rival| match rival {
            Rival::Shift(item)
                if conflict.actions[0] == LrAction::Accept && self.ending != Ending::ShiftsEnd =>
            {
                format!("accept  {}", self.ending.spell_item(self.grammar, item))
            }
            Rival::Shift(item) => format!("shift   {}", self.grammar.spell_item(item)),
            Rival::Reduce(item) => format!("reduce  {}", self.grammar.spell_item(item)),
        };
        Explanation {
            cell: cell(conflict),
            choices: self.analysis.rivals(conflict).into_iter().map(choice).collect(),
            mend: if self.is_due_to_expansion {
                USE_THE_NET.to_owned()
            } else {
                mend(self.method, conflict.is_shift_reduce())
            },
        }
    }

    fn input(&self, conflict: &LrConflict) -> Option<Vec<Terminal>> {
        self.analysis.reaching_input(conflict)
    }
}
