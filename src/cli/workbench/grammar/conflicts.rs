//! A conflict of any table, in words.

use serde_json::{Value, json};

use super::super::{Bench, Status, verdict};
use crate::formal::{Grammar, Terminal};
use crate::source::count;

/// The text names so many conflicts, and JSON gives the witness and the mend of so many.
pub const MOST_EXPLAINED: usize = 20;
pub const MOST_WITNESSES: usize = 1000;

pub struct Explanation {
    pub kind: &'static str,
    /// The nonterminal or the state.
    pub place: Value,
    pub heading: String,
    pub lookahead: Vec<Terminal>,
    /// What the parser could do.
    pub choices: Vec<String>,
    /// A shortest input before the look-ahead.
    pub input: Option<Vec<Terminal>>,
    pub mend: String,
}

impl Explanation {
    pub fn summary(&self, grammar: &Grammar) -> String {
        format!(
            "{} conflict in {} on {}",
            self.kind,
            self.heading,
            grammar.spell_all(&self.lookahead)
        )
    }

    pub fn text(&self, grammar: &Grammar) -> String {
        let choices: String = self.choices.iter().map(|choice| format!("    {choice}\n")).collect();
        let before = |input: &Vec<Terminal>| {
            input.iter().map(|&letter| format!("{} ", grammar.spell(letter))).collect::<String>()
        };
        let input = self.input.as_ref().map(|input| {
            format!("  input: {}• {}\n", before(input), grammar.spell_all(&self.lookahead))
        });
        format!(
            "{}:\n{choices}{}  mend:  {}",
            self.summary(grammar),
            input.unwrap_or_default(),
            self.mend
        )
    }

    fn json(&self, grammar: &Grammar) -> Value {
        let input = self
            .input
            .as_ref()
            .map(|input| input.iter().map(|&letter| grammar.name(letter)).collect::<Vec<_>>());
        let lookahead = super::sets::plain(grammar, &self.lookahead);
        json!({ "kind": self.kind, "state": self.place, "lookahead": lookahead, "choices": self.choices, "input": input, "mend": self.mend })
    }
}

/// Ends a table's document with its conflicts and its verdict. `explain` is told whether to look for
/// a witness.
pub fn conclude<C>(
    bench: &mut Bench,
    grammar: &Grammar,
    class: &str,
    conflicts: &[C],
    explain: impl Fn(&C, bool) -> Explanation,
) -> Status {
    let document = &mut bench.document;
    document.set("conflicts", || {
        conflicts
            .iter()
            .enumerate()
            .map(|(index, conflict)| explain(conflict, index < MOST_WITNESSES).json(grammar))
            .collect::<Vec<_>>()
    });
    if !document.is_json() {
        conflicts
            .iter()
            .take(MOST_EXPLAINED)
            .for_each(|conflict| document.verbatim(explain(conflict, true).text(grammar)));
    }
    document.say(match conflicts.len() {
        0 => format!("The grammar is {class}."),
        number @ ..=MOST_EXPLAINED => {
            format!("The grammar is not {class}: {}.", count(number, "conflict"))
        }
        number => format!(
            "The grammar is not {class}: {number} conflicts, of which `--format json` lists all."
        ),
    });
    verdict(conflicts.is_empty())
}
