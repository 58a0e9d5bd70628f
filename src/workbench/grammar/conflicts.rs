//! A conflict of any table, in words.

use serde_json::{Value, json};

use crate::formal::{Grammar, Terminal};
use crate::render::Document;
use crate::source::count;
use crate::workbench::outcome::{Status, Stop, verdict};
use crate::workbench::wording::{letter_names, lookahead_data};

/// The text names so many conflicts, and the data gives the input of so many.
pub const MOST_EXPLAINED: usize = 20;
const MOST_WITH_INPUT: usize = 1000;

/// A table with more columns is shown as a list of its cells.
pub const MOST_COLUMNS: usize = 30;

/// Which cell has a conflict, and of what kind.
pub struct Cell {
    pub kind: &'static str,
    /// The nonterminal or the state: for the data, and in words.
    pub row: Value,
    pub row_in_words: String,
    pub lookahead: Vec<Terminal>,
}

pub struct Explanation {
    pub cell: Cell,
    /// What the parser could do.
    pub choices: Vec<String>,
    pub mend: String,
}

/// Words the conflicts of one kind of table.
pub trait Explain {
    type Conflict;

    fn grammar(&self) -> &Grammar;

    fn explain(&self, conflict: &Self::Conflict) -> Explanation;

    /// A shortest input before the look-ahead. It takes a search.
    fn input(&self, conflict: &Self::Conflict) -> Option<Vec<Terminal>>;
}

impl Cell {
    pub fn summary(&self, grammar: &Grammar) -> String {
        format!(
            "{} conflict in {} on {}",
            self.kind,
            self.row_in_words,
            grammar.spell_all(&self.lookahead)
        )
    }
}

pub fn text<E: Explain>(explainer: &E, conflict: &E::Conflict) -> String {
    let grammar = explainer.grammar();
    let Explanation { cell, choices, mend } = explainer.explain(conflict);
    let mut text = format!("{}:\n", cell.summary(grammar));
    for choice in choices {
        text += &format!("    {choice}\n");
    }
    if let Some(input) = explainer.input(conflict) {
        let before =
            String::from_iter(input.iter().map(|&letter| format!("{} ", grammar.spell(letter))));
        text += &format!("  input: {before}• {}\n", grammar.spell_all(&cell.lookahead));
    }
    text + &format!("  mend:  {mend}")
}

fn data<E: Explain>(explainer: &E, conflict: &E::Conflict, has_input: bool) -> Value {
    let grammar = explainer.grammar();
    let Explanation { cell, choices, mend } = explainer.explain(conflict);
    let input = if has_input { explainer.input(conflict) } else { None };
    json!({
        "kind": cell.kind,
        "state": cell.row,
        "lookahead": lookahead_data(grammar, &cell.lookahead),
        "choices": choices,
        "input": input.map(|input| letter_names(grammar, &input)),
        "mend": mend,
    })
}

/// Why there can be no parser.
pub fn refusal<E: Explain>(explainer: &E, conflict: &E::Conflict, class: &str) -> Stop {
    Stop::Refused(format!("the grammar is not {class}\n{}", text(explainer, conflict)))
}

/// Ends a table's document with its conflicts and its verdict.
pub fn conclude<E: Explain>(
    document: &mut Document,
    explainer: &E,
    conflicts: &[E::Conflict],
    class: &str,
) -> Status {
    document.set("conflicts", || {
        let numbered = conflicts.iter().enumerate();
        Value::from_iter(
            numbered.map(|(index, each)| data(explainer, each, index < MOST_WITH_INPUT)),
        )
    });
    document.for_people(|document| {
        for conflict in conflicts.iter().take(MOST_EXPLAINED) {
            document.verbatim(text(explainer, conflict));
        }
    });
    let counted = count(conflicts.len(), "conflict");
    document.say(match conflicts.len() {
        0 => format!("The grammar is {class}."),
        1..=MOST_EXPLAINED => format!("The grammar is not {class}: {counted}."),
        _ => format!("The grammar is not {class}: {counted}, of which `--format json` lists all."),
    });
    verdict(conflicts.is_empty())
}
