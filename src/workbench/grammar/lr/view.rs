//! An LR table as a drawing, a listing of its states, a grid and data.

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use serde_json::{Map, Value, json};

use crate::formal::ending::Ending;
use crate::formal::lr::automaton::{FIRST_STATE, Transition};
use crate::formal::lr::closure::LrItem;
use crate::formal::{
    Grammar, LrAction, LrConflict, LrMethod, LrTable, Symbol, Terminal, TerminalSet,
};
use crate::render::{Graph, Node, Table};
use crate::workbench::grammar::conflicts::MOST_COLUMNS;
use crate::workbench::wording::{braced, joined, lookahead_data};

/// With more states, each shows only its kernel.
const MOST_CLOSED: usize = 200;
const MOST_ROWS: usize = 1000;
const MOVES_ON_A_LINE: usize = 8;

pub struct View<'a> {
    grammar: &'a Grammar,
    table: &'a LrTable,
    conflicts: &'a [LrConflict],
    /// In the order of the grid. Spelling a symbol takes a little while, and a large table has each very
    /// often.
    symbols: IndexMap<Symbol, Cow<'a, str>, FxBuildHasher>,
}

impl<'a> View<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a LrTable, conflicts: &'a [LrConflict]) -> Self {
        let last = table.ending.last_symbol();
        let letters = grammar.terminals().filter(|&terminal| terminal != last);
        let terminals = letters.chain([last]).map(Symbol::from);
        // A start symbol that stands for `S'` has no column.
        let nonterminals =
            grammar.nonterminals().skip(usize::from(table.ending.own_production().is_some()));
        let all = terminals.chain(nonterminals.map(Symbol::from));
        let symbols = all.map(|symbol| (symbol, grammar.spell(symbol))).collect();
        View { grammar, table, conflicts, symbols }
    }

    pub fn fits_a_grid(&self) -> bool {
        self.symbols.len() <= MOST_COLUMNS && self.table.state_count() <= MOST_ROWS
    }

    fn spell(&self, symbol: impl Into<Symbol>) -> &str {
        &self.symbols[&symbol.into()]
    }

    fn shows_closures(&self) -> bool {
        self.table.state_count() <= MOST_CLOSED
    }

    fn items(&self, state: usize) -> Vec<String> {
        let ending = self.table.ending;
        // Without `S'`, the first state's kernel is among what its closure adds.
        let lacks_kernel = state == FIRST_STATE && ending.own_production().is_some();
        let shown = if self.shows_closures() || lacks_kernel {
            &self.table.closure(state)
        } else {
            &self.table.states[state].kernel
        };
        let mut lines = Vec::new();
        for item in shown {
            let core = self.table.items.get(item.core);
            if !ending.shows(core) {
                continue;
            }
            let mut line = ending.spell_item(self.grammar, core);
            let lookaheads = self.spelt_lookaheads(state, item);
            if !lookaheads.is_empty() {
                line.extend(["  ", &braced(lookaheads)]);
            }
            lines.push(line);
        }
        lines
    }

    fn spelt_lookaheads(&self, state: usize, item: &LrItem) -> Vec<&str> {
        let ending = self.table.ending;
        let is_added = self.table.items.head(item.core).is_none();
        if is_added && ending == Ending::AcceptsOnEnd && self.table.method == LrMethod::Lr1 {
            return vec![self.spell(Terminal::END)];
        }
        let all = self.lookaheads(state, item).into_iter().flat_map(TerminalSet::iter);
        let in_use =
            all.filter(|&terminal| terminal != Terminal::END || ending.own_marker().is_none());
        in_use.map(|terminal| self.spell(terminal)).collect()
    }

    /// Those of each item for LR(1), and otherwise those of the reductions.
    fn lookaheads<'b>(&'b self, state: usize, item: &'b LrItem) -> Option<&'b TerminalSet> {
        match self.table.method {
            LrMethod::Lr1 => item.lookaheads.as_ref(),
            LrMethod::Slr | LrMethod::Lalr if self.shows_closures() => {
                let state = &self.table.states[state];
                let reduction = state.reduction_by(self.table.items.completed(item.core)?)?;
                Some(&state.reductions[reduction].lookaheads)
            }
            _ => None,
        }
    }

    pub fn drawing(&self) -> Graph {
        let mut graph = Graph::default();
        for (number, state) in self.table.states.iter().enumerate() {
            graph.nodes.push(Node {
                label: format!("{number}\n{}", self.items(number).join("\n")),
                is_start: number == FIRST_STATE,
                is_final: state.accepts() || state.accepts_on.is_some(),
                ..Node::default()
            });
            for transition in &state.transitions {
                graph.connect(number, transition.target, self.spell(transition.symbol));
            }
        }
        for conflict in self.conflicts {
            graph.nodes[conflict.state].is_marked = true;
        }
        graph
    }

    /// Each state with its items and its moves; and with its reductions, if no grid shows those.
    pub fn listing(&self) -> String {
        let mut text = String::new();
        for (number, state) in self.table.states.iter().enumerate() {
            text += &format!("state {number}\n");
            for item in self.items(number) {
                text.extend(["    ", &item, "\n"]);
            }
            let moves = state
                .transitions
                .iter()
                .map(|each| format!("{} → {}", self.spell(each.symbol), each.target));
            for line in Vec::from_iter(moves).chunks(MOVES_ON_A_LINE) {
                text.extend(["  on ", &line.join(", "), "\n"]);
            }
            if let Some(marker) = state.accepts_on {
                text.extend(["  accept on ", self.spell(marker), "\n"]);
            }
            if self.fits_a_grid() {
                continue;
            }
            for reduction in &state.reductions {
                text +=
                    &format!("  reduce {} on", self.grammar.spell_production(reduction.production));
                for terminal in reduction.lookaheads.iter() {
                    text.extend([" ", self.spell(terminal)]);
                }
                text.push('\n');
            }
        }
        text
    }

    pub fn numbered_productions(&self) -> Table {
        let mut table = Table::new(["", "production"]);
        for (id, _) in self.grammar.productions() {
            table.row([(id.index() + 1).to_string(), self.grammar.spell_production(id)]);
        }
        table
    }

    pub fn grid(&self) -> Table {
        let mut grid = Table::new(["state"]);
        grid.header.extend(self.symbols.values().map(Cow::to_string));
        for state in 0..self.table.state_count() {
            let mut row = vec![state.to_string()];
            for &symbol in self.symbols.keys() {
                let entries = self.entries(state, symbol);
                if entries.len() > 1 {
                    grid.mark_in_next_row(row.len());
                }
                row.push(joined(entries, "/"));
            }
            grid.row(row);
        }
        grid
    }

    fn entries(&self, state: usize, symbol: Symbol) -> Vec<String> {
        let action = |action: LrAction| match action {
            LrAction::Shift(target) => format!("s{target}"),
            LrAction::Reduce(id) => format!("r{}", id.index() + 1),
            LrAction::Accept => "accept".to_owned(),
        };
        match symbol {
            Symbol::Terminal(terminal) => {
                self.table.actions(state, terminal).into_iter().map(action).collect()
            }
            Symbol::Nonterminal(a) => {
                self.table.goto(state, a).iter().map(usize::to_string).collect()
            }
        }
    }

    pub fn data(&self) -> Value {
        (0..self.table.state_count()).map(|state| self.state_data(state)).collect()
    }

    fn state_data(&self, number: usize) -> Value {
        let state = &self.table.states[number];
        let name = |terminal: Terminal| lookahead_data(self.grammar, &[terminal]);
        let mut shift = Map::new();
        let mut goto = Map::new();
        for &Transition { symbol, target } in &state.transitions {
            match symbol {
                Symbol::Terminal(terminal) => shift.insert(name(terminal), target.into()),
                Symbol::Nonterminal(a) => {
                    goto.insert(self.grammar.name(a).to_owned(), target.into())
                }
            };
        }
        let mut reduce = Map::new();
        for reduction in &state.reductions {
            let lookaheads = reduction.lookaheads.iter().map(name).collect();
            reduce.insert(self.grammar.spell_production(reduction.production), lookaheads);
        }
        // `json!` would copy the three maps.
        let mut data = json!({ "items": self.items(number) });
        data["shift"] = shift.into();
        data["goto"] = goto.into();
        data["reduce"] = reduce.into();
        if let Some(marker) = state.accepts_on {
            data["accept"] = name(marker).into();
        }
        data
    }
}
