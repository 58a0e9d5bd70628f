//! What a Yacc file says beside its rules, and where that changes an answer.

use super::methods::{self, Parsed};
use super::working::Direction;
use crate::formal::definition::{Associativity, Definition};
use crate::formal::lr::precedence::settled_table;
use crate::formal::parsing::shift_reduce;
use crate::formal::{LrMethod, LrTable, Terminal};
use crate::workbench::bench::Bench;
use crate::workbench::outcome::Outcome;
use crate::workbench::question::{GrammarQuestion, Method, Parsing};

const IGNORED: &str =
    "this goes by the rules alone; `table` and a plain `parse` apply the precedences";

/// Whether it has more to say about its parser than its rules.
fn directs_its_parser(definition: &Definition) -> bool {
    !definition.precedence.terminals.is_empty()
        || definition.directives.expected.is_some()
        || definition.directives.end_token.is_some()
}

/// The table that Bison would make. None if it is not the one to use.
pub fn table(bench: &Bench, definition: &Definition, parsing: Parsing) -> Outcome<Option<LrTable>> {
    if parsing.method.is_some() || parsing.all_trees.is_some() || !directs_its_parser(definition) {
        return Ok(None);
    }
    let method = if definition.directives.wants_lr1 { LrMethod::Lr1 } else { LrMethod::Lalr };
    Ok(Some(settled_table(definition, method, &bench.budget)?))
}

/// Runs the parser that Bison would make. None if it is not the one to use, or if it has had to guess and
/// then rejected the word.
pub fn parse(
    bench: &mut Bench,
    definition: &Definition,
    word: &[Terminal],
    parsing: Parsing,
) -> Outcome<Option<Parsed>> {
    let Some(table) = table(bench, definition, parsing)? else { return Ok(None) };
    let word = definition.directives.before_the_end(word);
    let grammar = &definition.grammar;
    let run = shift_reduce::parse(grammar, &table, word, bench.shows_steps, &bench.budget)?;
    if run.tree.is_none() && run.has_guessed {
        bench.note(
            "the LR parser meets a conflict that no precedence settles, and fails; \
             so this answer goes by the rules alone",
        );
        return Ok(None);
    }
    Ok(Some(methods::by_moves(bench, definition, word, run, Direction::BottomUp)))
}

/// Says so, if a question leaves out precedences that bear on it. Any of them chooses among trees, and
/// `%nonassoc` is there to rule words out.
pub fn note_if_ignored(bench: &mut Bench, definition: &Definition, question: &GrammarQuestion) {
    let has_precedences = !definition.precedence.terminals.is_empty();
    let is_ignored = match question {
        GrammarQuestion::Parse(_, parsing) | GrammarQuestion::ParseEach(_, parsing) => {
            has_precedences
                && !matches!(
                    parsing,
                    Parsing { all_trees: None, method: None | Some(Method::Lr(_)), .. }
                )
        }
        GrammarQuestion::Ambiguity { .. } => has_precedences,
        GrammarQuestion::Words { .. } => rules_out_words(definition),
        _ => false,
    };
    if is_ignored {
        bench.note(IGNORED);
    }
}

pub fn note_if_words_are_ruled_out(bench: &mut Bench, definition: &Definition) {
    if rules_out_words(definition) {
        bench.note(IGNORED);
    }
}

fn rules_out_words(definition: &Definition) -> bool {
    definition
        .precedence
        .terminals
        .values()
        .any(|operator| operator.associativity == Associativity::Neither)
}
