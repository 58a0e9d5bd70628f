//! Reading a grammar, and what is said of it whatever the question.

use crate::formal::definition::Definition;
use crate::formal::ending::Ending;
use crate::formal::shortest::Shortest;
use crate::formal::{Grammar, Health, Symbol, health, import};
use crate::render::{Document, Table};
use crate::source::{Code, brief};
use crate::workbench::bench::Bench;
use crate::workbench::outcome::{Outcome, Stop};
use crate::workbench::question::{Convention, GrammarText};
use crate::workbench::wording::names;

const LONGEST_LIST: usize = 60;

pub fn read(bench: &mut Bench, text: &GrammarText) -> Outcome<Definition> {
    let mut definition = import::read(bench.text(text.file), text.notation, text.start.as_deref())
        .map_err(|error| bench.refuse(text.file, error))?;
    bench.remark(text.file, Code::NotationGuessed, &definition.remarks.notes);
    bench.remark(text.file, Code::DoubtfulNotation, &definition.remarks.warnings);
    if text.convention == Convention::Textbook {
        definition.ending = Ending::as_in_textbooks(&definition.grammar);
    }

    let grammar = &definition.grammar;
    if definition.rewritings.is_none() && Shortest::of(grammar).length(grammar.start()).is_none() {
        let start = grammar.name(grammar.start());
        bench.note(format!("the language is empty: in {}, {start} derives no word", text.name));
    }
    Ok(definition)
}

/// Sets, tables and classes all leave out the rules that take part in no word. This says so, if there are any.
pub fn note_useless_rules(bench: &mut Bench, grammar: &Grammar) {
    let useful = health::useful_part(grammar);
    if grammar.rules().all(|rule| useful.has_production(rule)) {
        return;
    }
    let Health { unreachable, unproductive, .. } = Health::of(grammar);
    let mut causes = Vec::new();
    for (fault, members) in [("unreachable", unreachable), ("unproductive", unproductive)] {
        if !members.is_empty() {
            causes.push(format!(
                "{fault}: {}",
                brief(&names(grammar, &members).join(" "), LONGEST_LIST)
            ));
        }
    }
    bench.note(format!("the rules that take part in no word are left out ({})", causes.join("; ")));
}

pub fn require_context_free(definition: &Definition) -> Outcome<()> {
    let Some(rule) = definition
        .rewritings
        .iter()
        .flatten()
        .find(|rule| !matches!(rule.left[..], [Symbol::Nonterminal(_)]))
    else {
        return Ok(());
    };
    let left = definition.grammar.spell_all(&rule.left);
    let number = definition.chomsky_type() as u8;
    Err(Stop::Refused(format!(
        "this needs a context-free grammar, and `{left} -> …` makes this one type {number}; \
         `check`, and `parse --method bfs` or `bottom-up`, take it"
    )))
}

/// Says what the helper nonterminals stand for.
pub fn explain_helpers(document: &mut Document, definition: &Definition) {
    let mut table = Table::new(["nonterminal", "stands for"]);
    for a in definition.grammar.nonterminals() {
        if let Some(meaning) = definition.helper(a) {
            table.row([definition.grammar.name(a), meaning]);
        }
    }
    if !table.rows.is_empty() {
        document.table(table);
    }
}
