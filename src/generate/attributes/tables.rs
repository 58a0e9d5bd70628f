//! The tables of a translator's scanner and of its LR parser, as Let.

use super::lexicon::Cutter;
use super::specification::Specification;
use crate::formal::automata::scanner::{OTHER_CLASS, Scanner};
use crate::formal::{Grammar, LrAction, LrTable, ProductionId, Terminal};
use crate::generate::Language;

/// In the scanner's table, as `templates/scanner.let` names them.
const NO_PATTERN: i64 = -1;
const SKIPPED: i64 = -2;
const NO_STATE: i64 = -1;

/// In the parser's table, as `templates/shift_reduce.let` names them.
const ERROR: i64 = 0;
const ACCEPT: i64 = -1;

pub fn array(elements: impl IntoIterator<Item = impl ToString>) -> String {
    format!(
        "[{}]",
        Vec::from_iter(elements.into_iter().map(|element| element.to_string())).join(", ")
    )
}

fn constant(
    name: &str,
    element: &str,
    elements: impl IntoIterator<Item = impl ToString>,
) -> String {
    format!("let {name}: [{element}] = {};\n", array(elements))
}

pub fn scanner(specification: &Specification, Cutter { scanner, terminals }: &Cutter) -> String {
    let grammar = specification.grammar();
    let width = 1 + scanner.class_count();
    let mut rows = Vec::new();
    for state in &scanner.states {
        rows.push(match state.pattern.map(|pattern| terminals[pattern]) {
            Some(Some(terminal)) => terminal.index() as i64,
            Some(None) => SKIPPED,
            None => NO_PATTERN,
        });
        rows.extend(
            state.next.iter().map(|next| next.map_or(NO_STATE, |target| (target * width) as i64)),
        );
    }
    let names = grammar.alphabet().map(|name| Language::Let.string(name));
    let spelt = |terminal: Terminal| {
        let name = grammar.name(terminal);
        Language::Let.string(&if specification.lexicon.is_token(terminal) {
            name.to_owned()
        } else {
            format!("`{name}`")
        })
    };
    [
        constant("_ROWS", "int", rows),
        columns(scanner),
        constant("_KIND_NAMES", "str", ["\"\"".to_owned()].into_iter().chain(names)),
        constant(
            "_SPELLINGS",
            "str",
            ["\"the end\"".to_owned()].into_iter().chain(grammar.terminals().map(spelt)),
        ),
        format!("let _STRANGER = {};\n", grammar.lookahead_count()),
        format!(
            "let _MAY_BE_EPSILON = {};\n",
            !specification.lexicon.is_declared() && grammar.terminal("ε").is_none()
        ),
        include_str!("../templates/scanner.let").to_owned(),
    ]
    .concat()
}

/// A function with an arm for each range of characters that are in one class.
fn columns(scanner: &Scanner) -> String {
    let literal = |c: char| format!("'\\u{{{:x}}}'", u32::from(c));
    let named = Vec::from_iter(scanner.classes.iter().filter(|&(_, &class)| class != OTHER_CLASS));
    let mut arms = String::new();
    for run in named
        .chunk_by(|(a, class), (b, next_class)| class == next_class && **a as u32 + 1 == **b as u32)
    {
        let (&first, class) = run[0];
        let (&last, _) = run[run.len() - 1];
        arms += &format!("{}..={} => {},\n", literal(first), literal(last), 1 + class);
    }
    format!("fn _column(c: char) -> int {{\nmatch c {{\n{arms}_ => {},\n}}\n}}\n", 1 + OTHER_CLASS)
}

/// A row has a cell for each terminal, one for a character that starts none, and one for each nonterminal.
fn row_width(grammar: &Grammar) -> usize {
    first_goto(grammar) + grammar.nonterminals().len()
}

pub fn first_goto(grammar: &Grammar) -> usize {
    grammar.lookahead_count() + 1
}

/// The table must have no conflicts. A state is the position of its row.
pub fn parser(grammar: &Grammar, table: &LrTable) -> String {
    let row = |state: usize| (state * row_width(grammar)) as i64;
    let mut cells = Vec::new();
    for state in 0..table.state_count() {
        let otherwise = only_reduction(table, state).map_or(ERROR, reduction);
        for lookahead in [Terminal::END].into_iter().chain(grammar.terminals()) {
            cells.push(match table.actions(state, lookahead).first() {
                Some(&LrAction::Shift(target)) => row(target),
                Some(&LrAction::Reduce(production)) => reduction(production),
                Some(LrAction::Accept) => ACCEPT,
                None => otherwise,
            });
        }
        cells.push(otherwise);
        cells.extend(grammar.nonterminals().map(|a| table.goto(state, a).map_or(ERROR, row)));
    }
    [
        constant("_CELLS", "int", cells),
        constant("_LENGTHS", "int", grammar.rules().map(|rule| rule.body.len())),
        constant(
            "_HEADS",
            "int",
            grammar.rules().map(|rule| first_goto(grammar) + rule.head.index()),
        ),
        include_str!("../templates/shift_reduce.let").to_owned(),
    ]
    .concat()
}

fn reduction(production: ProductionId) -> i64 {
    ACCEPT - 1 - production.index() as i64
}

/// A state with nothing else to do reduces whatever comes next. So a whole line is evaluated even if an error
/// follows it.
fn only_reduction(table: &LrTable, state: usize) -> Option<ProductionId> {
    let state = &table.states[state];
    let [only] = &state.reductions[..] else { return None };
    state.transitions.is_empty().then_some(only.production)
}
