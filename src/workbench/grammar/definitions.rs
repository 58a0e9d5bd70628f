//! Reading a grammar, and what is said of it whatever the question.

use crate::formal::definition::{ChomskyType, Definition, Rewriting};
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
    let definition = import::read(bench.text(text.file), text.notation, text.start.as_deref())
        .map_err(|error| bench.refuse(text.file, error))?;
    Ok(adopt(bench, text, definition))
}

/// Reports what the reader has said, and applies the convention.
pub fn adopt(bench: &mut Bench, text: &GrammarText, mut definition: Definition) -> Definition {
    bench.remark(text.file, Code::NotationGuessed, &definition.remarks.notes);
    bench.remark(text.file, Code::DoubtfulNotation, &definition.remarks.warnings);
    if text.convention == Convention::Textbook {
        definition.ending = Ending::as_in_textbooks(&definition.grammar);
        let marker =
            ["$", "⊣"].into_iter().find(|name| definition.grammar.terminal(name).is_some());
        if let Some(name) = marker.filter(|_| definition.ending.own_marker().is_none()) {
            bench.note(format!(
                "`{name}` is read as an ordinary terminal; an end marker stands only at the end of the \
                 start symbol's one production"
            ));
        }
    }

    let grammar = &definition.grammar;
    if definition.rewritings.is_none() && Shortest::of(grammar).length(grammar.start()).is_none() {
        let start = grammar.name(grammar.start());
        bench.note(format!("the language is empty: in {}, {start} derives no word", text.name));
    }
    definition
}

/// Sets, tables and classes all leave out the rules that take part in no word. This says so, if there are
/// any.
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
         `check`, `derive`, and `parse --method bfs` or `bottom-up`, take it"
    )))
}

/// Of a grammar of type 0, no search can tell that it has found all the words of some length.
pub fn require_noncontracting(definition: &Definition) -> Result<(), String> {
    if definition.chomsky_type() != ChomskyType::Unrestricted {
        return Ok(());
    }
    let mut rules = definition.rewritings.iter().flatten();
    let shortening =
        rules.rfind(|rule| rule.right.len() < rule.left.len()).expect("it is of type 0");
    Err(format!(
        "the words of a grammar of type 0 cannot be listed, and `{}` shortens a form; \
         `parse` looks for the derivation of one word",
        spell_rewriting(&definition.grammar, shortening)
    ))
}

pub fn spell_rewriting(grammar: &Grammar, rule: &Rewriting) -> String {
    format!("{} -> {}", grammar.spell_all(&rule.left), grammar.spell_all(&rule.right))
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
