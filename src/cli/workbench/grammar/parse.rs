//! `grammar parse`.

use clap::ValueEnum;

use super::super::{Bench, Outcome, Stop, Word, verdict};
use super::{Lookahead, ll, lr, trees, working};
use crate::formal::definition::{Definition, Rewriting};
use crate::formal::parsing::earley::{self, Keep};
use crate::formal::parsing::top_down::{self, Fate, Strategy};
use crate::formal::parsing::{cyk, deterministic, rewriting, valiant};
use crate::formal::tree::Order;
use crate::formal::{Grammar, Health, LrMethod, ParseTree, Rejection, Terminal};
use crate::render::{Document, Table};
use crate::source::{brief, count, listed};

#[derive(clap::Args)]
pub struct Options {
    /// The algorithm [default: earley; bfs for a grammar of type 1 or 0]
    #[arg(long)]
    method: Option<Method>,

    /// Count all trees, and list the first few
    #[arg(long)]
    all: bool,

    /// How many trees --all lists
    #[arg(long, value_name = "N", default_value_t = 3, requires = "all")]
    trees: usize,

    /// Also show the leftmost derivation
    #[arg(long, conflicts_with = "rightmost")]
    leftmost: bool,

    /// Also show the rightmost derivation
    #[arg(long)]
    rightmost: bool,

    /// Fill CYK's table a symbol at a time, and not by rows
    #[arg(long)]
    online: bool,

    #[command(flatten)]
    lookahead: Lookahead,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Method {
    Earley,
    Cyk,
    /// CYK's table, by products of Boolean matrices
    Valiant,
    Ll,
    Lr0,
    Slr,
    Lalr,
    Lr1,
    /// Recursive descent with backtracking
    Descent,
    /// Breadth-first search from the top
    Bfs,
    /// Depth-first search from the top
    Dfs,
    /// Search by reductions
    BottomUp,
}

pub fn run(
    bench: &mut Bench,
    mut definition: Definition,
    word: &Word,
    options: &Options,
) -> Outcome {
    let alphabet: Vec<&str> =
        definition.grammar.terminals().map(|terminal| definition.grammar.name(terminal)).collect();
    // A letter that the grammar lacks becomes a terminal that no production has.
    let word: Vec<Terminal> = bench
        .letters(word, &alphabet)?
        .iter()
        .map(|letter| definition.grammar.add_terminal(letter))
        .collect();
    let (definition, grammar) = (&definition, &definition.grammar);
    if let (Some(rules), None | Some(Method::Bfs | Method::BottomUp), false) =
        (&definition.rewritings, options.method, options.all)
    {
        return unrestricted(
            bench,
            grammar,
            rules,
            &word,
            options.method == Some(Method::BottomUp),
        );
    }
    super::context_free(definition)?;

    let (parser, method) = (earley::Parser::new(grammar), options.method.unwrap_or(Method::Earley));
    let by_earley = method == Method::Earley && !bench.common.steps;
    let mut chart = (by_earley || options.all)
        .then(|| {
            parser.chart(
                &word,
                if options.all { Keep::AllTrees } else { Keep::OneTree },
                &bench.budget,
            )
        })
        .transpose()?;
    let (tree, remark) = match &mut chart {
        Some(chart) if by_earley => (chart.outcome(&bench.budget)?.ok(), String::new()),
        _ => parse(bench, definition, &word, method, options)?,
    };
    bench.document.end_steps();
    bench.document.set("accepted", || tree.is_some());
    let Some(tree) = tree else {
        // Of all the methods, Earley's says best where a word goes wrong.
        let chart = chart.map_or_else(|| parser.chart(&word, Keep::OneTree, &bench.budget), Ok)?;
        match chart.root {
            None => rejection(&mut bench.document, grammar, &word, &chart.rejection()),
            Some(_) => bench.document.say("Rejected, by the precedences alone."),
        }
        bench.document.say(remark);
        options.all.then(|| bench.document.set("tree_count", || "0"));
        return Ok(verdict(false));
    };

    let (mut all, mut how_many) = (vec![tree], String::new());
    if let Some(chart) = chart.as_mut().filter(|_| options.all) {
        let total = chart.count(&bench.budget)?.map(|total| total.to_string());
        all = chart.trees(options.trees, &bench.budget)?;
        how_many = format!(
            ", with {} tree{}",
            total.as_deref().unwrap_or("infinitely many"),
            if total.as_deref() == Some("1") { "" } else { "s" }
        );
        bench.document.set("tree_count", || total.unwrap_or("infinite".into()));
    }
    bench.document.say(format!("Accepted{how_many}. {remark}").trim_end());
    let drawn: Vec<_> = all.iter().map(|tree| trees::drawn(definition, tree)).collect();
    bench.document.set("trees", || drawn.iter().map(|tree| tree.json()).collect::<Vec<_>>());
    for (tree, drawn) in all.iter().zip(drawn) {
        bench.document.tree(drawn);
        if options.leftmost || options.rightmost {
            trees::show_derivation(
                bench,
                grammar,
                tree,
                &tree.rewritten(if options.leftmost { Order::Leftmost } else { Order::Rightmost }),
            )?;
        }
    }
    Ok(verdict(true))
}

pub fn rejection(
    document: &mut Document,
    grammar: &Grammar,
    word: &[Terminal],
    rejection: &Rejection,
) {
    const CONTEXT: usize = 12;
    let name = |&terminal: &Terminal| {
        if terminal == Terminal::END {
            "the end".into()
        } else {
            format!("`{}`", brief(grammar.name(terminal), 40))
        }
    };
    let (at, expected) = (
        rejection.position,
        listed(&rejection.expected.iter().map(name).collect::<Vec<_>>(), "or"),
    );
    let complaint = if expected.is_empty() {
        "the language is empty".into()
    } else {
        format!(
            "expected {}, found {}",
            brief(&expected, 300),
            name(word.get(at).unwrap_or(&Terminal::END))
        )
    };
    let shown = |part: &[Terminal]| {
        part.iter()
            .map(|&letter| format!("{} ", brief(grammar.name(letter), 20)))
            .collect::<String>()
    };
    let (before, after) = (
        shown(&word[at.saturating_sub(CONTEXT)..at]),
        shown(&word[at..word.len().min(at + CONTEXT)]),
    );
    let (opening, closing) =
        (if at > CONTEXT { "… " } else { "" }, if at + CONTEXT < word.len() { "…" } else { "" });
    document.say(
        format!(
            "Rejected at symbol {}: {complaint}.\n    {opening}{before}• {after}{closing}",
            at + 1
        )
        .trim_end(),
    );
    document.set("position", || at + 1);
    document.set("expected", || {
        rejection
            .expected
            .iter()
            .map(|&terminal| super::sets::plain(grammar, &[terminal]))
            .collect::<Vec<_>>()
    });
}

/// Runs one method, with its working if that is wanted. Gives its tree, and a sentence on how it went.
fn parse(
    bench: &mut Bench,
    definition: &Definition,
    word: &[Terminal],
    method: Method,
    options: &Options,
) -> Outcome<(Option<ParseTree>, String)> {
    let (grammar, steps) = (&definition.grammar, bench.common.steps);
    Ok(match method {
        Method::Earley => {
            let parser = earley::Parser::new(grammar);
            let mut chart = parser.chart(word, Keep::Sets, &bench.budget.part(10))?;
            working::earley_sets(&mut bench.document, &chart, word);
            (chart.outcome(&bench.budget)?.ok(), String::new())
        }
        Method::Cyk | Method::Valiant => {
            let order = if options.online { cyk::Order::Online } else { cyk::Order::Rows };
            let (table, products) = if method == Method::Cyk {
                (cyk::Table::by_cyk(grammar, word, order, &bench.budget)?, None)
            } else {
                valiant::table(grammar, word, &bench.budget)
                    .map(|(table, products)| (table, Some(products)))?
            };
            if steps {
                working::triangle(bench, &table, word, order, products.as_deref())?;
            }
            (table.tree(grammar, word, &bench.budget)?, String::new())
        }
        Method::Ll | Method::Lr0 | Method::Slr | Method::Lalr | Method::Lr1 => {
            let methods = [
                (Method::Lr0, LrMethod::Lr0),
                (Method::Slr, LrMethod::Slr),
                (Method::Lalr, LrMethod::Lalr),
                (Method::Lr1, LrMethod::Lr1),
            ];
            let run = match methods.iter().find(|pair| pair.0 == method) {
                Some(&(_, method)) => deterministic::shift_reduce(
                    grammar,
                    &lr::without_conflicts(bench, definition, method)?,
                    word,
                    steps,
                    &bench.budget,
                )?,
                None => deterministic::predictive(
                    grammar,
                    &ll::without_conflicts(
                        bench,
                        definition,
                        Some(options.lookahead.k.unwrap_or(1)),
                    )?,
                    word,
                    steps,
                    &bench.budget,
                )?,
            };
            let last = working::action(
                grammar,
                word,
                &run.steps[run.steps.len() - 1],
                method == Method::Ll,
            );
            steps.then(|| {
                working::moves(&mut bench.document, grammar, word, &run.steps, method == Method::Ll)
            });
            let remark = if run.tree.is_some() {
                String::new()
            } else {
                format!("The parser stops: {last}.")
            };
            (run.tree, remark)
        }
        Method::Descent | Method::Bfs | Method::Dfs => {
            let reachable = crate::formal::sets::reachable(grammar);
            if let Some(&a) = Health::of(grammar)
                .left_recursive
                .iter()
                .find(|a| method == Method::Descent && reachable[a.index()])
            {
                let calls = crate::formal::graph::shortest_path(
                    &crate::formal::relations::starts_with(grammar),
                    a.index(),
                    a.index(),
                )
                .unwrap_or_default();
                let calls: Vec<_> = calls
                    .iter()
                    .filter_map(|&b| Some(grammar.name(grammar.nonterminals().nth(b)?)))
                    .collect();
                let mend =
                    "`transform --to no-left-recursion` removes that, and `--method dfs` prunes it";
                return Err(Stop::bad_call(format!(
                    "{} is left-recursive, so descent would go round {} for ever; {mend}",
                    grammar.name(a),
                    brief(&calls.join(" → "), 200)
                )));
            }
            let strategy = if method == Method::Descent {
                Strategy::Descent
            } else if method == Method::Bfs {
                Strategy::BreadthFirst
            } else {
                Strategy::DepthFirst
            };
            let search = top_down::Search::run(grammar, word, strategy, &bench.budget)?;
            steps.then(|| working::top_down(&mut bench.document, grammar, word, &search));
            let dead_ends = search
                .visits
                .iter()
                .filter(|visit| !matches!(visit.fate, Fate::Continued | Fate::Accepted))
                .count();
            bench.document.set("backtracks", || dead_ends);
            let remark = if method == Method::Descent {
                format!("It backtracks {}.", count(dead_ends, "time"))
            } else {
                format!("The search visits {}.", count(search.visits.len(), "configuration"))
            };
            (search.tree, remark)
        }
        Method::BottomUp => {
            let (search, origins, tree) = rewriting::bottom_up(grammar, word, &bench.budget)?;
            steps.then(|| {
                working::forms(&mut bench.document, grammar, &search, |rule| {
                    grammar.spell_production(origins[rule])
                })
            });
            (tree, format!("The search finds {}.", count(search.forms.len(), "form")))
        }
    })
}

/// A grammar of type 1 or 0 has derivations, and no trees.
fn unrestricted(
    bench: &mut Bench,
    grammar: &Grammar,
    rules: &[Rewriting],
    word: &[Terminal],
    is_backwards: bool,
) -> Outcome {
    let search =
        if is_backwards { rewriting::Search::backwards } else { rewriting::Search::forwards }(
            rules,
            grammar.start(),
            word,
            &bench.budget,
        )?;
    let (document, spell) = (&mut bench.document, |rule: usize| {
        format!(
            "{} -> {}",
            grammar.spell_all(&rules[rule].left),
            grammar.spell_all(&rules[rule].right)
        )
    });
    bench.common.steps.then(|| working::forms(document, grammar, &search, spell));
    document.end_steps();
    document.set("accepted", || search.goal.is_some());
    if search.goal.is_none() {
        document.say(format!(
            "Rejected: none of the {} that could lead to it does.",
            count(search.forms.len(), "form")
        ));
        return Ok(verdict(false));
    }
    let mut steps: Vec<_> = search.steps_back().collect();
    (!is_backwards).then(|| steps.reverse());
    let (mut form, mut table) = (
        vec![grammar.start().into()],
        Table::new(["rule", "sentential form"]).with([["", grammar.name(grammar.start())]]),
    );
    for step in steps {
        form.splice(
            step.position..step.position + rules[step.rule].left.len(),
            rules[step.rule].right.iter().copied(),
        );
        table.row([spell(step.rule), grammar.spell_all(&form)]);
    }
    document.say("Accepted.");
    document.set("derivation", || table.rows.iter().map(|row| row[1].clone()).collect::<Vec<_>>());
    document.table(table);
    Ok(verdict(true))
}
