//! A file that defines a language in any way: by a grammar, a machine or an expression.

use super::automaton::given::{self, Beside, Given};
use super::bench::Bench;
use super::grammar::definitions;
use super::outcome::{Outcome, Stop};
use super::question::{LanguageText, Tool};
use crate::formal::Automaton;
use crate::formal::automata::grammars::{machine_of_linear, right_linear_grammar};
use crate::formal::automata::source::{EXPRESSION_PREFIX, Source};
use crate::formal::automata::triples;
use crate::formal::definition::{ChomskyType, Definition};
use crate::formal::import;
use crate::formal::language::comparison::Language;
use crate::formal::language::ranges;
use crate::formal::limits::Budget;
use crate::formal::remark::Remarks;

pub enum Described {
    ByGrammar(Box<Definition>),
    ByMachine(Box<Given>),
}

impl Described {
    pub fn read(bench: &mut Bench, text: &LanguageText, beside: Beside) -> Outcome<Described> {
        let has_notation = text.as_grammar.notation.is_some() && !text.is_jflap();
        let mut remarks = Remarks::default();
        let source = match text.tool {
            Tool::Grammar if has_notation => None,
            _ => Some(given::source(bench, &text.as_machine, beside, &mut remarks)),
        };
        let is_a_machine = match (&source, text.tool) {
            (Some(Ok(Source::Grammar(definition))), Tool::Automaton) => {
                definition.chomsky_type() == ChomskyType::Regular
            }
            (Some(Ok(Source::Grammar(_))), Tool::Grammar) => false,
            (Some(Ok(_)), Tool::Grammar) => {
                is_rather_a_machine(bench.text(text.as_grammar.file), text)
            }
            (Some(Ok(_)), Tool::Automaton) => true,
            (_, tool) => tool == Tool::Automaton && !has_notation,
        };
        let has_options = has_notation || text.as_grammar.start.is_some();
        Ok(match source {
            Some(source) if is_a_machine => Described::ByMachine(Box::new(Given::of(
                bench,
                &text.as_machine,
                source,
                &remarks,
            )?)),
            Some(Ok(Source::Grammar(definition))) if !has_options => {
                let definition = Definition { remarks, ..*definition };
                Described::ByGrammar(Box::new(definitions::adopt(
                    bench,
                    &text.as_grammar,
                    definition,
                )))
            }
            _ => Described::ByGrammar(Box::new(definitions::read(bench, &text.as_grammar)?)),
        })
    }

    /// What an expression that is compared with it may take its letters from.
    pub fn as_neighbour(&self) -> Beside<'_> {
        match self {
            Described::ByGrammar(definition) => Beside::Grammar(&definition.grammar),
            Described::ByMachine(given) => Beside::Machine(&given.machine),
        }
    }

    pub fn alphabet(&self) -> Vec<String> {
        match self {
            Described::ByGrammar(definition) => {
                definition.grammar.alphabet().map(str::to_owned).collect()
            }
            Described::ByMachine(given) => {
                given.machine.alphabet().into_iter().map(str::to_owned).collect()
            }
        }
    }

    /// None unless its form shows that its language is regular.
    pub fn automaton(&self) -> Option<Automaton> {
        match self {
            Described::ByGrammar(definition) if definition.rewritings.is_some() => None,
            Described::ByGrammar(definition) if ranges::has_ranges(&definition.grammar) => None,
            Described::ByGrammar(definition) => machine_of_linear(&definition.grammar)?.automaton(),
            Described::ByMachine(given) => given.finite().ok(),
        }
    }

    pub fn language(&self, budget: &Budget) -> Outcome<Language> {
        match self {
            Described::ByGrammar(definition) => language_of_grammar(definition),
            Described::ByMachine(given) => language_of_machine(given, budget),
        }
    }
}

/// For a text that can be read as a machine, where a grammar is expected. `S = a b` is both.
fn is_rather_a_machine(content: &str, text: &LanguageText) -> bool {
    const EXTENSIONS: [&str; 5] = [".fa", ".pda", ".fst", ".tm", ".re"];
    EXTENSIONS.iter().any(|extension| text.name().ends_with(extension))
        || content.starts_with(EXPRESSION_PREFIX)
        || import::read(content, None, None).is_err()
}

fn language_of_grammar(definition: &Definition) -> Outcome<Language> {
    let grammar = definition.grammar.clone();
    match &definition.rewritings {
        None => Ok(Language::ContextFree(grammar)),
        Some(rules) => {
            definitions::require_noncontracting(definition).map_err(Stop::Refused)?;
            Ok(Language::Noncontracting(grammar, rules.clone()))
        }
    }
}

fn language_of_machine(given: &Given, budget: &Budget) -> Outcome<Language> {
    if let Some(machine) = &given.turing {
        return Ok(Language::Turing(machine.clone()));
    }
    Ok(Language::ContextFree(match given.finite() {
        Ok(automaton) => right_linear_grammar(&automaton),
        Err(_) => triples::grammar(&given.acceptor()?.in_textbook_form(budget)?, budget)?.grammar,
    }))
}
