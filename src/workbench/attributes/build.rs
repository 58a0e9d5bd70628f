//! Choosing the parser of a translator.

use super::compile;
use crate::formal::definition::Definition;
use crate::formal::ll::table::{LlTable, MOST_TRIED};
use crate::formal::{LrMethod, LrTable};
use crate::generate;
use crate::generate::attributes::{Specification, Table};
use crate::workbench::bench::{Bench, Product};
use crate::workbench::grammar::{ll, lr};
use crate::workbench::outcome::{Outcome, Status, Stop};

const SHARE_OF_A_TRY: u64 = 4;

pub fn translator(bench: &mut Bench, specification: &Specification, k: Option<usize>) -> Outcome {
    let definition = Definition::new(specification.grammar().clone());
    let table = match k {
        Some(_) => Table::TopDown(ll::table_for_parser(bench, &definition, k)?),
        None => any_table(bench, &definition, specification.lexicon.is_declared())?,
    };
    let cutter = specification.lexicon.cutter(&bench.budget)?;
    bench.product =
        Some(Product::Translator(compile::translator(bench, specification, &cutter, &table)?));
    Ok(Status::Yes)
}

/// LALR(1) comes first, unless there are no tokens and one terminal starts another. Only the LL(k) parser
/// can try another split than that by longest match.
fn any_table(bench: &Bench, definition: &Definition, has_tokens: bool) -> Outcome<Table> {
    let grammar = &definition.grammar;
    let share = || bench.budget.part(SHARE_OF_A_TRY);
    let top_down = || LlTable::with_least_k(grammar, &share()).ok().flatten().map(Table::TopDown);
    if !has_tokens
        && generate::has_other_splits(grammar)
        && let Some(table) = top_down()
    {
        return Ok(table);
    }
    let conflict = match lr::table_for_parser(bench, definition, LrMethod::Lalr) {
        Ok(table) => return Ok(Table::BottomUp(table)),
        Err(Stop::Refused(why)) => why,
        Err(other) => return Err(other),
    };
    let canonical =
        LrTable::of(grammar, LrMethod::Lr1, &share()).ok().filter(LrTable::is_deterministic);
    let needed = format!("a grammar that is LR(1), or LL(k) for a k up to {MOST_TRIED}");
    let refusal = || Stop::Refused(format!("a translator needs {needed}, and {conflict}"));
    canonical.map(Table::BottomUp).or_else(top_down).ok_or_else(refusal)
}
