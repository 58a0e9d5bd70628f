//! A parse, one step at a time: the latest of its working, and the tree so far.
//!
//! Nothing is kept between two steps. The word is parsed anew, and the record of that is played up to the step.

mod charts;
mod growth;
mod moment;
mod parsers;
mod searches;

use self::moment::Asked;
pub use self::moment::Moment;
use super::definitions::{self, require_context_free};
use crate::formal::Algorithm;
use crate::formal::parsing::top_down::Strategy;
use crate::workbench::bench::Bench;
use crate::workbench::outcome::Outcome;
use crate::workbench::question::{GrammarText, Method, Word};
use crate::workbench::{splitting, words};

/// Adds the step's working to the bench's document, and after the last step the verdict.
pub fn parse_step(
    bench: &mut Bench,
    text: &GrammarText,
    word: &Word,
    method: Method,
    step: usize,
) -> Outcome<Moment> {
    let mut definition = definitions::read(bench, text)?;
    let word = splitting::for_grammar(bench, word, &mut definition)?;
    let asked = Asked { definition: &definition, word: &word, step };
    let moment = match (&definition.rewritings, method) {
        (Some(rules), Method::TopDown(Strategy::BreadthFirst) | Method::BottomUp) => {
            searches::unrestricted(bench, asked, rules, method == Method::BottomUp)?
        }
        _ => context_free(bench, asked, method)?,
    };
    if moment.step + 1 == moment.steps {
        show_verdict(bench, asked, moment.is_accepted)?;
    }
    Ok(moment)
}

fn context_free(bench: &mut Bench, asked: Asked, method: Method) -> Outcome<Moment> {
    require_context_free(asked.definition)?;
    match method {
        Method::Earley => charts::by_earley(bench, asked),
        Method::Cyk(order) => charts::by_cyk(bench, asked, order),
        Method::Valiant => charts::by_valiant(bench, asked),
        Method::Ll { k } => parsers::by_ll(bench, asked, k),
        Method::Lr(method) => parsers::by_lr(bench, asked, method),
        Method::Ell => parsers::by_ell(bench, asked),
        Method::Elr => parsers::by_elr(bench, asked),
        Method::TopDown(strategy) => searches::from_the_top(bench, asked, strategy),
        Method::BottomUp => searches::from_the_bottom(bench, asked),
    }
}

fn show_verdict(bench: &mut Bench, asked: Asked, is_accepted: bool) -> Outcome<()> {
    let grammar = &asked.definition.grammar;
    if is_accepted || asked.definition.rewritings.is_some() {
        bench.document.say(if is_accepted { "Accepted." } else { "Rejected." });
        return Ok(());
    }
    match grammar.parse_word(asked.word, Algorithm::Earley, &bench.budget)? {
        Ok(_) => bench.document.say("Rejected, by the precedences alone."),
        Err(rejection) => {
            words::show_rejection(&mut bench.document, grammar, asked.word, &rejection)
        }
    }
    Ok(())
}
