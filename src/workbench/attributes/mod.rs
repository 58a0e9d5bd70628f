//! Questions about an attribute grammar.

mod build;
mod check;
mod compile;
mod decorate;
mod scanner;
mod scanning;
mod scheme;
mod shown;
mod sweep;

use super::bench::Bench;
use super::outcome::{Outcome, Stop};
use super::question::AttributesQuestion;
use crate::formal::attributes::circularity;
use crate::generate::attributes::Specification;
use crate::source::FileId;

pub fn answer(bench: &mut Bench, file: FileId, question: &AttributesQuestion) -> Outcome {
    let specification = Specification::read(bench.world.sources, file).map_err(|errors| {
        bench.report(errors);
        Stop::Unreadable
    })?;
    bench.report(specification.warnings.clone());
    compile::check(bench, &specification)?;
    let shows_analysis = bench.shows_steps && matches!(question, AttributesQuestion::Check);
    check_tokens(bench, &specification, shows_analysis)?;
    if shows_analysis {
        if !specification.is_scheme {
            sweep::show(bench, &specification);
        }
        bench.start_result();
    }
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
        (AttributesQuestion::Build { k }, None) => build::translator(bench, &specification, *k),
    }
}

/// Warns of what the scanner cannot find, and shows it if that is wanted.
fn check_tokens(
    bench: &mut Bench,
    specification: &Specification,
    shows_scanner: bool,
) -> Outcome<()> {
    if specification.lexicon.is_declared() {
        let cutter = specification.lexicon.cutter(&bench.budget.part(1))?;
        bench.report(specification.lexicon.hidden_tokens(&cutter));
        if shows_scanner {
            scanner::show(&mut bench.document, specification, &cutter);
        }
    }
    Ok(())
}
