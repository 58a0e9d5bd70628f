//! The part of an evaluator that depends on its purpose: where its word comes from, and what its `main` does.

use super::specification::Specification;
use crate::formal::ll::table::LlTable;
use crate::formal::{Grammar, Nonterminal, ProductionId, Terminal};
use crate::generate::parser::{self, Language};

pub enum Purpose<'a> {
    /// To be checked, and never run.
    Check,
    /// To decorate the tree of a word, given by its leftmost derivation. The values are saved as
    /// [`VALUES_FILE`], a line each: by node in preorder, then by attribute.
    Decorate { word: &'a [Terminal], derivation: &'a [ProductionId] },
    /// To parse standard input, and print the root's attributes.
    Translate(&'a LlTable),
}

/// No real file has this name. It is for the evaluator's host to keep what is saved there.
pub const VALUES_FILE: &str = "\0values";

/// What the field and the getter of an attribute are named after.
pub fn key(owner: Nonterminal, attribute: usize) -> String {
    format!("{}_{attribute}", owner.index())
}

const BUILD_TREE: &str = "_build(Option.None, 0, 0);\n";

pub fn text(specification: &Specification, purpose: Purpose) -> String {
    let grammar = specification.grammar();
    let (input, main) = match purpose {
        Purpose::Check => (given_word(grammar, &[], &[]), String::new()),
        Purpose::Decorate { word, derivation } => (
            given_word(grammar, word, derivation),
            format!("{BUILD_TREE}{}", save_values(specification)),
        ),
        Purpose::Translate(table) => {
            let main = format!("_parse(read_all());\n{BUILD_TREE}{}", print_root(specification));
            (parser::embedded(grammar, table), main)
        }
    };
    // For each production, which symbols of its body are nonterminals.
    let bodies = array(
        grammar.rules().map(|rule| array(rule.body.iter().map(|x| x.nonterminal().is_some()))),
    );
    let tree = include_str!("../templates/tree.let");
    format!("{input}let _BODIES: [[bool]] = {bodies};\n{tree}fn main() {{\n{main}}}\n")
}

fn array(elements: impl Iterator<Item = impl ToString>) -> String {
    format!("[{}]", Vec::from_iter(elements.map(|element| element.to_string())).join(", "))
}

fn given_word(grammar: &Grammar, word: &[Terminal], derivation: &[ProductionId]) -> String {
    let terminals = array(grammar.alphabet().map(|name| Language::Let.string(name)));
    // A literal of numbers compiles far faster than one of as many strings. The alphabet has no end marker.
    let word = array(word.iter().map(|letter| letter.index() - 1));
    let derivation = array(derivation.iter().map(|id| id.index()));
    format!(
        "let _TERMINALS: [str] = {terminals};\n\
         let _word = {word}.map(|t: int| _TERMINALS[t]);\n\
         let _derivation: [int] = {derivation};\n"
    )
}

fn save_values(specification: &Specification) -> String {
    let mut arms = String::new();
    for (id, rule) in specification.grammar().productions() {
        let attributes = 0..specification.declarations[rule.head.index()].len();
        let values = attributes
            .map(|attribute| format!("_quoted(_get_{}(node))", key(rule.head, attribute)));
        arms += &format!("{} => {},\n", id.index(), array(values));
    }
    let file = Language::Let.string(VALUES_FILE);
    format!(
        "let lines: [str] = [];\n\
         for node in _nodes {{ lines.extend(match node.production {{\n{arms}_ => [] }}); }}\n\
         write_file({file}, lines.join(\"\\n\")).unwrap();\n"
    )
}

/// An only attribute is printed without its name.
fn print_root(specification: &Specification) -> String {
    let start = specification.grammar().start();
    let attributes = &specification.dependencies.attributes[start.index()];
    let mut statements = String::new();
    for (index, attribute) in attributes.iter().enumerate() {
        let label =
            if attributes.len() == 1 { String::new() } else { format!("{} = ", attribute.name) };
        let value = format!("_get_{}(_nodes[0])", key(start, index));
        statements += &format!("println({} + \"${{{value}}}\");\n", Language::Let.string(&label));
    }
    statements
}
