//! LR tables, and their item automata.

use serde_json::{Map, Value, json};

use super::super::{Bench, Outcome, Stop, braced, note};
use super::conflicts::{Explanation, conclude};
use super::ll::MOST_COLUMNS;
use crate::formal::definition::Definition;
use crate::formal::lr::items::Collection;
use crate::formal::lr::{Action, LrMethod, LrTable, State};
use crate::formal::shortest::Shortest;
use crate::formal::{Grammar, Sets, Symbol, Terminal, health};
use crate::render::{Graph, Node, Table};

/// With more states, each shows only its kernel.
const MOST_CLOSED: usize = 200;

pub fn class(method: LrMethod) -> &'static str {
    ["LR(0)", "SLR(1)", "LALR(1)", "LR(1)"][method as usize]
}

/// The table, with precedence applied.
fn build(bench: &Bench, definition: &Definition, method: LrMethod) -> Outcome<LrTable> {
    let mut table = LrTable::of(&definition.grammar, method, &bench.budget)?;
    if !definition.precedence.terminals.is_empty() {
        table.settle(&definition.precedence);
    }
    Ok(table)
}

pub struct Explainer<'a> {
    grammar: &'a Grammar,
    table: &'a LrTable,
    sets: Sets,
    shortest: Shortest,
    paths: std::cell::OnceCell<Vec<Option<(usize, Symbol)>>>,
}

impl<'a> Explainer<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a LrTable) -> Self {
        Explainer {
            grammar,
            table,
            sets: Sets::of(&health::useful_part(grammar)),
            shortest: Shortest::of(grammar),
            paths: Default::default(),
        }
    }

    pub fn explain(
        &self,
        &(number, lookahead): &(usize, Terminal),
        wants_input: bool,
    ) -> Explanation {
        let (grammar, items, state) = (self.grammar, &self.table.items, &self.table.states[number]);
        let (actions, closure) = (
            state.actions(lookahead),
            items.closure(
                &Collection { lookaheads: Vec::new(), ..state.kernel.clone() },
                &self.sets,
            ),
        );
        let shifts = matches!(actions[0], Action::Shift(_));
        let choice = |&item: &u32| match (items.next[item as usize], items.origin[item as usize].0)
        {
            (Some(next), _) if shifts && next == lookahead.into() => {
                Some(format!("shift   {}", items.spell(grammar, item)))
            }
            (None, Some(id)) if actions.contains(&Action::Reduce(id)) => {
                Some(format!("reduce  {}", items.spell(grammar, item)))
            }
            _ => None,
        };
        let input = || {
            let paths = self.paths.get_or_init(|| self.table.shortest_paths(&self.shortest));
            let back: Vec<_> =
                std::iter::successors(paths[number], |&(before, _)| paths[before]).collect();
            self.shortest.word(grammar, &back.iter().rev().map(|step| step.1).collect::<Vec<_>>())
        };
        let rewrite = match shifts {
            true => {
                "`ambiguity` looks for a word with two trees; if there is one, give each level of precedence or nesting its own nonterminal"
            }
            false => {
                "`ambiguity` looks for a word with two trees; if there is none, `transform --to no-unit` or `no-epsilon` may put the choice off"
            }
        };
        let stronger = [
            "`--method slr` looks at the next symbol; ",
            "`--method lalr` has sharper look-aheads; ",
            if shifts { "" } else { "`--method lr1` keeps more states apart; " },
            "",
        ];
        Explanation {
            kind: if shifts { "shift/reduce" } else { "reduce/reduce" },
            place: number.into(),
            heading: format!("state {number}"),
            lookahead: vec![lookahead],
            choices: closure.items.iter().filter_map(choice).collect(),
            input: wants_input.then(input).flatten(),
            mend: format!("{}{rewrite}", stronger[self.table.method as usize]),
        }
    }

    /// A state's items. The look-aheads are those of each item for LR(1), and otherwise of the reductions.
    fn items(&self, state: &State) -> Vec<String> {
        let (grammar, items) = (self.grammar, &self.table.items);
        let closed = (self.table.states.len() <= MOST_CLOSED)
            .then(|| items.closure(&state.kernel, &self.sets));
        let shown = closed.as_ref().unwrap_or(&state.kernel);
        let line = |(index, &item): (usize, &u32)| {
            let is_reduced = |reduction: &&(_, _)| {
                items.next[item as usize].is_none()
                    && items.origin[item as usize].0 == Some(reduction.0)
            };
            let reduced = state
                .reductions
                .iter()
                .find(is_reduced)
                .filter(|_| self.table.method != LrMethod::Lr0 && closed.is_some());
            let on = shown
                .lookaheads
                .get(index)
                .or(reduced.map(|reduction| &reduction.1))
                .filter(|on| on.iter().next().is_some());
            items.spell(grammar, item)
                + &on
                    .map(|on| {
                        format!("  {}", braced(on.iter().map(|terminal| grammar.spell(terminal))))
                    })
                    .unwrap_or_default()
        };
        shown.items.iter().enumerate().map(line).collect()
    }
}

pub fn table(bench: &mut Bench, definition: &Definition, method: LrMethod) -> Outcome {
    let (grammar, table) = (&definition.grammar, build(bench, definition, method)?);
    let (explainer, conflicts) =
        (Explainer::new(grammar, &table), table.conflicts().collect::<Vec<_>>());
    if table.items.origin.iter().filter(|origin| origin.0.is_some() && origin.1 == 0).count()
        < grammar.productions().len()
    {
        note("the productions that take part in no word are left out");
    }
    let symbols: Vec<Symbol> = grammar
        .terminals()
        .chain([Terminal::END])
        .map(Symbol::from)
        .chain(grammar.nonterminals().map(Symbol::from))
        .collect();
    // Spelling a symbol takes a little while, and a large table spells each very often.
    let spelt: rustc_hash::FxHashMap<Symbol, _> =
        symbols.iter().map(|&symbol| (symbol, grammar.spell(symbol))).collect();
    let document = &mut bench.document;
    document.set("states", || {
        table.states.iter().map(|state| state_json(&explainer, state)).collect::<Vec<_>>()
    });
    document.set("settled_by_precedence", || table.settled);
    document.graph(|| {
        let node = |(number, state): (usize, &State)| Node {
            label: format!("{number}\n{}", explainer.items(state).join("\n")),
            is_start: number == 0,
            is_final: state.kernel.items == [2],
            is_marked: conflicts.iter().any(|conflict| conflict.0 == number),
            ..Node::default()
        };
        let arcs = table.states.iter().enumerate().flat_map(|(from, state)| {
            state.transitions.iter().map(move |&(symbol, to)| (from, symbol, to))
        });
        Graph {
            goes_down: false,
            nodes: table.states.iter().enumerate().map(node).collect(),
            edges: arcs
                .map(|(from, symbol, to)| (from, spelt[&symbol].to_string(), to).into())
                .collect(),
        }
    });

    let is_dense = symbols.len() <= MOST_COLUMNS && table.states.len() <= 5 * MOST_CLOSED;
    let mut listing = String::new();
    for (number, state) in table
        .states
        .iter()
        .enumerate()
        .filter(|_| !document.is_json() && (!is_dense || !document.draws()))
    {
        listing += &format!("state {number}\n");
        explainer.items(state).iter().for_each(|item| listing.extend(["    ", item, "\n"]));
        let moves = state.transitions.iter().filter(|(symbol, _)| {
            symbol.terminal().is_none_or(|terminal| !state.unshifted.contains(&terminal))
        });
        let moves: Vec<String> =
            moves.map(|(symbol, to)| format!("{} → {to}", spelt[symbol])).collect();
        moves.chunks(8).for_each(|line| listing += &format!("  on {}\n", line.join(", ")));
        for (id, on) in state.reductions.iter().filter(|_| !is_dense) {
            listing += &format!("  reduce {} on", grammar.spell_production(*id));
            listing.extend(
                on.iter().flat_map(|terminal| [" ", &spelt[&terminal.into()]]).chain(["\n"]),
            );
        }
    }
    document.verbatim(listing);
    if is_dense {
        document.table(
            Table::new(["", "production"]).with(
                grammar
                    .productions()
                    .map(|(id, _)| [(id.index() + 1).to_string(), grammar.spell_production(id)]),
            ),
        );
        let mut shown =
            Table::new(["state"].into_iter().chain(symbols.iter().map(|symbol| &*spelt[symbol])));
        table.states.iter().enumerate().for_each(|(number, state)| {
            shown.row(
                [number.to_string()]
                    .into_iter()
                    .chain(symbols.iter().map(|&symbol| cell(state, symbol))),
            )
        });
        shown.marked = conflicts
            .iter()
            .filter_map(|&(state, terminal)| {
                Some((state, 1 + symbols.iter().position(|&symbol| symbol == terminal.into())?))
            })
            .collect();
        document.table(shown);
    }
    super::explain_helpers(bench, definition);
    let settled = if table.settled > 0 {
        format!(
            " with its precedences, which settle {}",
            crate::source::count(table.settled, "conflict")
        )
    } else {
        String::new()
    };
    let class = format!("{}{settled} ({} states)", class(method), table.states.len());
    Ok(conclude(bench, grammar, &class, &conflicts, |conflict, wants_input| {
        explainer.explain(conflict, wants_input)
    }))
}

fn cell(state: &State, symbol: Symbol) -> String {
    let Symbol::Terminal(terminal) = symbol else {
        return state.goto(symbol).map(|to| to.to_string()).unwrap_or_default();
    };
    let action = |action: &Action| match action {
        Action::Shift(_) if terminal == Terminal::END => "accept".to_owned(),
        Action::Shift(to) => format!("s{to}"),
        Action::Reduce(id) => format!("r{}", id.index() + 1),
    };
    state.actions(terminal).iter().map(action).collect::<Vec<_>>().join("/")
}

fn state_json(explainer: &Explainer, state: &State) -> Value {
    let grammar = explainer.grammar;
    let name = |symbol: Symbol| {
        symbol.terminal().map_or_else(
            || grammar.name(symbol).to_owned(),
            |terminal| super::sets::plain(grammar, &[terminal]),
        )
    };
    let moves = |is_shift: bool| {
        let wanted = state.transitions.iter().filter(|(symbol, _)| {
            symbol
                .terminal()
                .map_or(!is_shift, |terminal| is_shift && !state.unshifted.contains(&terminal))
        });
        Value::Object(wanted.map(|&(symbol, to)| (name(symbol), to.into())).collect())
    };
    let reductions = state.reductions.iter().map(|(id, on)| {
        (grammar.spell_production(*id), on.iter().map(|terminal| name(terminal.into())).collect())
    });
    let fields = [
        ("items", json!(explainer.items(state))),
        ("shift", moves(true)),
        ("goto", moves(false)),
        ("reduce", reductions.collect::<Map<_, _>>().into()),
    ];
    fields.into_iter().collect()
}

/// The table for a parser, or the refusal with a conflict.
pub fn without_conflicts(
    bench: &Bench,
    definition: &Definition,
    method: LrMethod,
) -> Outcome<LrTable> {
    let (grammar, table) = (&definition.grammar, build(bench, definition, method)?);
    let explained = table
        .conflicts()
        .next()
        .map(|conflict| Explainer::new(grammar, &table).explain(&conflict, true).text(grammar));
    explained.map_or(Ok(table), |conflict| {
        Err(Stop::bad_call(format!("the grammar is not {}\n{conflict}", class(method))))
    })
}
