//! Questions about a grammar.

mod ambiguity;
mod check;
mod conflicts;
pub(super) mod definitions;
mod derive;
pub(super) mod ell;
pub(super) mod elr;
mod language;
mod lists;
pub(super) mod ll;
pub(super) mod lr;
mod methods;
mod net_runs;
mod parse;
mod sets;
pub(super) mod stepping;
mod transform;
mod working;
pub(super) mod yacc;

use super::bench::{Bench, Product};
use super::machines::present_machine;
use super::outcome::{Outcome, Status, Stop};
use super::question::{GrammarQuestion, GrammarText};
use crate::formal::automata::grammars::pushdown_automaton;
use crate::formal::definition::Definition;
use crate::formal::language::ranges;
use crate::generate::{self, Language};

pub fn answer(bench: &mut Bench, text: &GrammarText, question: &GrammarQuestion) -> Outcome {
    use GrammarQuestion::*;
    let mut definition = definitions::read(bench, text)?;
    if !matches!(question, Check { .. } | Parse(..) | ParseEach(..) | Derive { .. } | Words { .. })
    {
        definitions::require_context_free(&definition)?;
    }
    if matches!(
        question,
        Check { .. } | Sets { .. } | LlTable { .. } | EllTable | ElrTable | LrTable(_)
    ) {
        definitions::note_useless_rules(bench, &definition.grammar);
    }
    yacc::note_if_ignored(bench, &definition, question);
    let grammar = &definition.grammar;
    match *question {
        Check { with_other_reports } => Ok(check::report(bench, &definition, with_other_reports)),
        Sets { k } => sets::show(bench, &definition, k),
        LlTable { k } => ll::show_table(bench, &definition, k),
        EllTable => ell::show(bench, &definition),
        ElrTable => elr::show(bench, &definition),
        LrTable(method) => lr::show_table(bench, &definition, method),
        Transform(form) => transform::show(bench, grammar, form),
        WithoutEbnf => transform::without_ebnf(bench, &definition),
        PushdownAutomaton => present_machine(bench, &pushdown_automaton(grammar)),
        Parse(ref word, parsing) => parse::answer(bench, &mut definition, word, parsing),
        ParseEach(file, parsing) => lists::answer(bench, definition, file, parsing),
        Derive { ref steps, order } => derive::replay(bench, &definition, steps, order),
        Words { max_length } => language::list(bench, &definition, max_length),
        Ambiguity { max_length } => ambiguity::show(bench, &definition, max_length),
        Generate { language, k } => write_parser(bench, &definition, language, k),
    }
}

fn write_parser(
    bench: &mut Bench,
    definition: &Definition,
    language: Language,
    k: Option<usize>,
) -> Outcome {
    if ranges::has_ranges(&definition.grammar) {
        let why = "a generated parser has no terminal for a range of characters, which this grammar needs";
        return Err(Stop::Refused(why.into()));
    }
    let table = ll::table_for_parser(bench, definition, k)?;
    bench.product = Some(Product::Text(generate::parser(&definition.grammar, &table, language)));
    Ok(Status::Yes)
}
