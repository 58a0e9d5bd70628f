//! Parsing each word of a list. What a method needs of the grammar is made once.

use super::definitions::require_context_free;
use super::{lr, methods, parse, yacc};
use crate::formal::definition::Definition;
use crate::formal::limits::Limited;
use crate::formal::parsing::chart::Keep;
use crate::formal::parsing::{earley, rewriting, shift_reduce};
use crate::formal::{LrTable, Terminal};
use crate::render::{Document, Format};
use crate::source::FileId;
use crate::workbench::bench::Bench;
use crate::workbench::outcome::Outcome;
use crate::workbench::question::{Method, Parsing, Word};
use crate::workbench::splitting;
use crate::workbench::verdicts::{self, Judgement};

pub fn answer(
    bench: &mut Bench,
    mut definition: Definition,
    file: FileId,
    parsing: Parsing,
) -> Outcome {
    let lines = verdicts::lines_of(bench, file);
    if bench.shows_steps {
        let answer = |bench: &mut Bench, line: &str| {
            parse::answer(bench, &mut definition, &Word::Typed(line.into()), parsing)
        };
        verdicts::show_each(bench, &lines, answer)?;
        bench.shows_steps = false;
    }
    let words = split_all(bench, &mut definition, &lines);
    let judge = Judge::new(bench, &definition, parsing)?;
    verdicts::show(bench, &lines, |bench, index| match &words[index] {
        Ok(word) => judge.judge(bench, word),
        Err(limit) => Err((*limit).into()),
    })
}

/// A letter that the grammar lacks becomes a terminal, so this comes before any table is made.
fn split_all(
    bench: &mut Bench,
    definition: &mut Definition,
    lines: &[String],
) -> Vec<Limited<Vec<Terminal>>> {
    let whole = bench.budget.clone();
    let mut words = Vec::new();
    for line in lines {
        bench.budget = whole.quiet_copy();
        let (word, _) = bench.holding_messages(|bench| {
            splitting::for_grammar(bench, &Word::Typed(line.clone()), definition)
        });
        words.push(word);
    }
    bench.budget = whole;
    words
}

struct Judge<'a> {
    definition: &'a Definition,
    method: Option<Method>,
    earley: earley::Parser<'a>,
    /// That of an LR method, or that of a Bison file.
    table: Option<LrTable>,
}

impl<'a> Judge<'a> {
    fn new(bench: &mut Bench, definition: &'a Definition, parsing: Parsing) -> Outcome<Self> {
        if !parse::is_a_search(parsing) {
            require_context_free(definition)?;
        }
        let table = match parsing.method {
            Some(Method::Lr(method)) => Some(lr::table_for_parser(bench, definition, method)?),
            _ => yacc::table(bench, definition, parsing)?,
        };
        Ok(Judge {
            definition,
            method: parsing.method,
            earley: earley::Parser::new(&definition.grammar),
            table,
        })
    }

    fn judge(&self, bench: &mut Bench, word: &[Terminal]) -> Outcome<Judgement> {
        let grammar = &self.definition.grammar;
        if let Some(rules) = &self.definition.rewritings {
            let search = if self.method == Some(Method::BottomUp) {
                rewriting::backwards
            } else {
                rewriting::forwards
            };
            let is_derived = search(rules, grammar.start(), word, &bench.budget)?.goal.is_some();
            return Ok(if is_derived { Judgement::accepted() } else { Judgement::rejected("") });
        }
        let is_accepted = self.by_method(bench, word)?;
        if is_accepted == Some(true) {
            return Ok(Judgement::accepted());
        }
        let chart = self.earley.chart(word, Keep::OneTree, &bench.budget)?;
        Ok(match (chart.root, is_accepted) {
            (None, _) => Judgement::rejected_at(chart.rejection().position, word.len()),
            (Some(_), None) => Judgement::accepted(),
            (Some(_), Some(_)) => Judgement::rejected("by the precedences alone"),
        })
    }

    /// None if it is for Earley's algorithm to say.
    fn by_method(&self, bench: &mut Bench, word: &[Terminal]) -> Outcome<Option<bool>> {
        if let Some(table) = &self.table {
            let word = self.definition.directives.before_the_end(word);
            let run =
                shift_reduce::parse(&self.definition.grammar, table, word, false, &bench.budget)?;
            let is_doubtful = self.method.is_none() && run.tree.is_none() && run.has_guessed;
            return Ok((!is_doubtful).then_some(run.tree.is_some()));
        }
        let Some(method) = self.method.filter(|&method| method != Method::Earley) else {
            return Ok(None);
        };
        // A method may put what it counts into the document.
        let document = std::mem::replace(&mut bench.document, Document::only_for(Format::Text));
        let parsed = methods::run(bench, self.definition, word, method);
        bench.document = document;
        Ok(Some(parsed?.tree.is_some()))
    }
}
