//! Questions about an attribute grammar.

mod check;
mod compile;
mod decorate;

use super::bench::{Bench, Product};
use super::grammar::ll;
use super::outcome::{Outcome, Status, Stop};
use super::question::AttributesQuestion;
use crate::formal::attributes::circularity;
use crate::formal::definition::Definition;
use crate::generate::attributes::Specification;
use crate::source::FileId;

pub fn answer(bench: &mut Bench, file: FileId, question: &AttributesQuestion) -> Outcome {
    let specification = Specification::read(bench.world.sources, file).map_err(|errors| {
        bench.report(errors);
        Stop::Unreadable
    })?;
    compile::check(bench, &specification)?;
    let circularity = circularity::find(&specification.dependencies, &bench.budget)?;
    match (question, circularity) {
        (AttributesQuestion::Check, circularity) => {
            Ok(check::report(&mut bench.document, &specification, circularity))
        }
        (_, Some(found)) => Err(Stop::Refused(format!(
            "the grammar is circular: {}; `letc attributes check` shows the tree",
            check::spell_cycle(&specification, &found)
        ))),
        (AttributesQuestion::Run(word), None) => decorate::show(bench, &specification, word),
        (AttributesQuestion::Build { k }, None) => {
            let definition = Definition::new(specification.grammar().clone());
            let table = ll::table_for_parser(bench, &definition, *k)?;
            bench.product =
                Some(Product::Translator(compile::translator(bench, &specification, &table)?));
            Ok(Status::Yes)
        }
    }
}
