//! What a Yacc file says beside its rules, and where that changes an answer.

use super::methods::{self, Parsed};
use super::working::Direction;
use crate::formal::definition::{Associativity, Definition};
use crate::formal::lr::precedence::settled_table;
use crate::formal::parsing::shift_reduce;
use crate::formal::{LrMethod, Terminal};
use crate::workbench::bench::Bench;
use crate::workbench::outcome::Outcome;
use crate::workbench::question::{GrammarQuestion, Method, Parsing};

/// Whether it has more to say about its parser than its rules.
fn directs_its_parser(definition: &Definition) -> bool {
    !definition.precedence.terminals.is_empty()
        || definition.directives.expected.is_some()
        || definition.directives.end_token.is_some()
}

/// Runs the parser that Bison would make. None if it is not the one to use, or if it has had to guess and then
/// rejected the word.
pub fn parse(
    bench: &mut Bench,
    definition: &Definition,
    word: &[Terminal],
    parsing: Parsing,
) -> Outcome<Option<Parsed>> {
    if parsing.method.is_some() || parsing.all_trees.is_some() || !directs_its_parser(definition) {
        return Ok(None);
    }
    let method = if definition.directives.wants_lr1 { LrMethod::Lr1 } else { LrMethod::Lalr };
    let table = settled_table(definition, method, &bench.budget)?;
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
    let mut operators = definition.precedence.terminals.values();
    let is_ignored = match question {
        GrammarQuestion::Parse(
            _,
            Parsing { all_trees: None, method: None | Some(Method::Lr(_)), .. },
        ) => false,
        GrammarQuestion::Parse(..) | GrammarQuestion::Ambiguity { .. } => operators.len() > 0,
        GrammarQuestion::Words { .. } | GrammarQuestion::Compare { .. } => {
            operators.any(|operator| operator.associativity == Associativity::Neither)
        }
        _ => false,
    };
    if is_ignored {
        bench.note(
            "this goes by the rules alone; `table` and a plain `parse` apply the precedences",
        );
    }
}
