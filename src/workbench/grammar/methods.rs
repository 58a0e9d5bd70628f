//! Running one parsing method, with its working if that is wanted.

use super::working::{self, Direction};
use super::{ll, lr, net_runs};
use crate::formal::definition::Definition;
use crate::formal::parsing::chart::Keep;
use crate::formal::parsing::moves::Run;
use crate::formal::parsing::top_down::{self, Strategy};
use crate::formal::parsing::{bottom_up, cyk, cyk_tree, earley, predictive, shift_reduce, valiant};
use crate::formal::{Grammar, ParseTree, Terminal, health};
use crate::source::{brief, count};
use crate::workbench::bench::Bench;
use crate::workbench::outcome::{Outcome, Stop};
use crate::workbench::question::Method;
use crate::workbench::wording::names;

/// Showing an entry takes far more than making it.
pub const SHARE_OF_SHOWN_SETS: u64 = 10;
pub const COST_OF_A_SHOWN_CELL: usize = 100;

pub struct Parsed {
    pub tree: Option<ParseTree>,
    /// A sentence on how it went, or nothing.
    pub remark: String,
}

impl From<Option<ParseTree>> for Parsed {
    fn from(tree: Option<ParseTree>) -> Parsed {
        Parsed { tree, remark: String::new() }
    }
}

pub fn run(
    bench: &mut Bench,
    definition: &Definition,
    word: &[Terminal],
    method: Method,
) -> Outcome<Parsed> {
    let grammar = &definition.grammar;
    match method {
        Method::Earley => by_earley(bench, definition, word),
        Method::Cyk(order) => {
            let table = cyk::table(grammar, word, order, &bench.budget)?;
            by_triangle(bench, grammar, word, &table, working::Filling::Cells(order))
        }
        Method::Valiant => {
            let filled = valiant::table(grammar, word, &bench.budget)?;
            by_triangle(
                bench,
                grammar,
                word,
                &filled.table,
                working::Filling::Products(&filled.products),
            )
        }
        Method::Ll { k } => {
            let table = ll::table_for_parser(bench, definition, Some(k))?;
            let run = predictive::parse(grammar, &table, word, bench.shows_steps, &bench.budget)?;
            Ok(by_moves(bench, definition, word, run, Direction::TopDown))
        }
        Method::Lr(method) => {
            let table = lr::table_for_parser(bench, definition, method)?;
            let word = definition.directives.before_the_end(word);
            let run = shift_reduce::parse(grammar, &table, word, bench.shows_steps, &bench.budget)?;
            Ok(by_moves(bench, definition, word, run, Direction::BottomUp))
        }
        Method::Ell => Ok(net_runs::from_the_top(bench, definition, word)?.into()),
        Method::Elr => Ok(net_runs::from_the_bottom(bench, definition, word)?.into()),
        Method::TopDown(strategy) => from_the_top(bench, definition, word, strategy),
        Method::BottomUp => from_the_bottom(bench, grammar, word),
    }
}

fn by_earley(bench: &mut Bench, definition: &Definition, word: &[Terminal]) -> Outcome<Parsed> {
    let parser = earley::Parser::new(&definition.grammar);
    let mut chart = parser.chart(word, Keep::Sets, &bench.budget.part(SHARE_OF_SHOWN_SETS))?;
    working::earley_sets(&mut bench.document, &chart, word, definition.ending);
    Ok(chart.outcome(&bench.budget)?.ok().into())
}

fn by_triangle(
    bench: &mut Bench,
    grammar: &Grammar,
    word: &[Terminal],
    table: &cyk::Table,
    filling: working::Filling,
) -> Outcome<Parsed> {
    if bench.shows_steps {
        let cost_of_a_cell = COST_OF_A_SHOWN_CELL + table.normal.productions().len();
        bench.budget.spend(word.len().saturating_pow(2).saturating_mul(cost_of_a_cell))?;
        working::triangle(&mut bench.document, table, word, filling);
    }
    Ok(cyk_tree::tree(table, grammar, word, &bench.budget)?.into())
}

pub fn by_moves(
    bench: &mut Bench,
    definition: &Definition,
    word: &[Terminal],
    run: Run,
    direction: Direction,
) -> Parsed {
    let grammar = &definition.grammar;
    if bench.shows_steps {
        bench.document.table(working::moves(definition, word, &run.steps, direction));
    }
    match (run.tree, run.steps.last()) {
        (None, Some(last)) => {
            let remark =
                format!("The parser stops: {}.", working::action(grammar, word, last, direction));
            Parsed { tree: None, remark }
        }
        (tree, _) => tree.into(),
    }
}

fn from_the_top(
    bench: &mut Bench,
    definition: &Definition,
    word: &[Terminal],
    strategy: Strategy,
) -> Outcome<Parsed> {
    let search = search_from_the_top(bench, &definition.grammar, word, strategy)?;
    if bench.shows_steps {
        working::top_down(&mut bench.document, definition, word, &search);
    }
    bench.document.set("backtracks", || search.dead_ends());
    let remark = match strategy {
        Strategy::Descent => format!("It backtracks {}.", count(search.dead_ends(), "time")),
        _ => format!("The search visits {}.", count(search.visits.len(), "configuration")),
    };
    Ok(Parsed { tree: search.tree, remark })
}

/// Refuses a descent that would not end.
pub fn search_from_the_top(
    bench: &Bench,
    grammar: &Grammar,
    word: &[Terminal],
    strategy: Strategy,
) -> Outcome<top_down::Search> {
    if strategy == Strategy::Descent
        && let Some(cycle) = health::reachable_left_recursion(grammar)
    {
        let calls = names(grammar, &cycle);
        return Err(Stop::Refused(format!(
            "{} is left-recursive, so descent would go round {} for ever; \
             `transform --to no-left-recursion` removes that, and `--method dfs` prunes it",
            calls[0],
            brief(&calls.join(" → "), 200)
        )));
    }
    Ok(top_down::search(grammar, word, strategy, &bench.budget)?)
}

fn from_the_bottom(bench: &mut Bench, grammar: &Grammar, word: &[Terminal]) -> Outcome<Parsed> {
    let found = bottom_up::search(grammar, word, &bench.budget)?;
    if bench.shows_steps {
        let spell = |rule: usize| grammar.spell_production(found.handles[rule].production);
        working::forms(&mut bench.document, grammar, &found.search, spell);
    }
    let remark = format!("The search finds {}.", count(found.search.forms.len(), "form"));
    Ok(Parsed { tree: found.tree, remark })
}
