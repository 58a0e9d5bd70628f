//! The part of an evaluator that depends on its purpose: where its tree comes from, and what its `main` does.

use indexmap::IndexSet;

use super::lexicon::Cutter;
use super::specification::{Output, Specification};
use super::tables::{self, array};
use crate::formal::ll::table::LlTable;
use crate::formal::{LrTable, Nonterminal, ProductionId};
use crate::generate::{Language, parser};

#[derive(Clone, Copy)]
pub enum Purpose<'a> {
    /// To be checked, and never run.
    Check,
    /// To decorate the tree of a word, given by its leftmost derivation. The values are saved as
    /// [`VALUES_FILE`], a line each: by node in preorder, then by attribute.
    Decorate { lexemes: &'a [String], derivation: &'a [ProductionId] },
    /// To parse standard input, and print the root's attributes or a scheme's output.
    Translate(&'a Cutter, &'a Table),
}

/// One without conflicts.
pub enum Table {
    TopDown(LlTable),
    BottomUp(LrTable),
}

/// No real file has this name. It is for the evaluator's host to keep what is saved there.
pub const VALUES_FILE: &str = "\0values";

/// What the field and the getter of an attribute are named after.
pub fn key(owner: Nonterminal, attribute: usize) -> String {
    format!("{}_{attribute}", owner.index())
}

const FROM_DERIVATION: &str = include_str!("../templates/tree_from_derivation.let");

/// For an evaluator that works on a tree. Each way to get one defines `_tree()`, which fills `_lexemes`.
pub fn text(specification: &Specification, purpose: Purpose) -> String {
    let grammar = specification.grammar();
    let (source, result) = match purpose {
        Purpose::Check => (given_word(&[], &[]), String::new()),
        Purpose::Decorate { lexemes, derivation } => {
            (given_word(lexemes, derivation), save_values(specification))
        }
        Purpose::Translate(cutter, table) => {
            (parsed_word(specification, cutter, table), print_result(specification))
        }
    };
    // For each production, which symbols of its body are nonterminals.
    let bodies = array(
        grammar.rules().map(|rule| array(rule.body.iter().map(|x| x.nonterminal().is_some()))),
    );
    let mut text = format!(
        "let _BODIES: [[bool]] = {bodies};\n{}{source}",
        include_str!("../templates/tree.let")
    );
    let mut main = "let root = _tree();\n".to_owned();
    if specification.is_scheme {
        text += &write_outputs(specification);
    } else if specification.goes_bottom_up() {
        text += &evaluate_bottom_up(specification);
        main += "_evaluate(root);\n";
    }
    format!("{text}fn main() {{\n{main}{result}}}\n")
}

fn given_word(lexemes: &[String], derivation: &[ProductionId]) -> String {
    // A literal of numbers compiles far faster than one of as many strings.
    let mut distinct = IndexSet::new();
    let word =
        array(lexemes.iter().map(|lexeme| distinct.insert_full(lexeme)).map(|(number, _)| number));
    let distinct = array(distinct.iter().map(|lexeme| Language::Let.string(lexeme)));
    let derivation = array(derivation.iter().map(|id| id.index()));
    format!(
        "let _DISTINCT: [str] = {distinct};\n\
         let _derivation: [int] = {derivation};\n\
         {FROM_DERIVATION}\
         fn _tree() -> _Node {{\n\
         _lexemes.extend({word}.map(|number: int| _DISTINCT[number]));\n\
         _build(Option.None, 0, 0)\n\
         }}\n"
    )
}

fn parsed_word(specification: &Specification, cutter: &Cutter, table: &Table) -> String {
    let grammar = specification.grammar();
    let scanner = tables::scanner(specification, cutter);
    match table {
        Table::TopDown(table) => {
            let may_split_otherwise = !specification.lexicon.is_declared();
            scanner + &parser::embedded(grammar, table, may_split_otherwise) + FROM_DERIVATION
        }
        Table::BottomUp(table) => {
            scanner
                + &tables::parser(grammar, table)
                + include_str!("../templates/tree_from_reductions.let")
        }
    }
}

/// A `match` on a node's production, with the arms that `arm` gives.
fn by_production(
    specification: &Specification,
    otherwise: &str,
    arm: impl Fn(ProductionId, Vec<String>) -> String,
) -> String {
    let mut arms = String::new();
    for (id, rule) in specification.grammar().productions() {
        let attributes = 0..specification.declarations[rule.head.index()].len();
        let values =
            attributes.map(|attribute| format!("_get_{}(node)", key(rule.head, attribute)));
        arms += &format!("{} => {},\n", id.index(), arm(id, values.collect()));
    }
    format!("match node.production {{\n{arms}_ => {otherwise} }}")
}

fn evaluate_bottom_up(specification: &Specification) -> String {
    let statements = |_, values: Vec<String>| {
        format!("{{ {}}}", String::from_iter(values.iter().map(|it| format!("{it}; "))))
    };
    let own = by_production(specification, "{}", statements);
    format!(
        "fn _evaluate(node: _Node) {{\nfor child in node.children {{ _evaluate(child); }}\n{own}\n}}\n"
    )
}

fn save_values(specification: &Specification) -> String {
    let values = by_production(specification, "[]", |_, values| {
        array(values.iter().map(|it| format!("_quoted({it})")))
    });
    let file = Language::Let.string(VALUES_FILE);
    format!(
        "let lines: [str] = [];\n\
         for node in _nodes {{ lines.extend({values}); }}\n\
         write_file({file}, lines.join(\"\\n\")).unwrap();\n"
    )
}

/// `_write` adds the outputs of a subtree to a list.
fn write_outputs(specification: &Specification) -> String {
    let statements = |id: ProductionId, _| {
        let body = &specification.grammar().production(id).body;
        let mut code = String::new();
        let mut children = 0;
        for at in 0..=body.len() {
            for output in specification.outputs_before(id, at) {
                code += &match output {
                    Output::Text(text) => format!("out.push({}); ", Language::Let.string(text)),
                    Output::Token { at } => format!("out.push(_token(node, {at})); "),
                };
            }
            if body.get(at).is_some_and(|symbol| symbol.nonterminal().is_some()) {
                code += &format!("_write(node.children[{children}], out); ");
                children += 1;
            }
        }
        format!("{{ {code}}}")
    };
    format!(
        "fn _write(node: _Node, out: [str]) {{\n{}\n}}\n",
        by_production(specification, "{}", statements)
    )
}

fn print_result(specification: &Specification) -> String {
    if specification.is_scheme {
        let separator = Language::Let.string(specification.separator());
        return format!(
            "let out: [str] = [];\n_write(root, out);\nprintln(out.join({separator}));\n"
        );
    }
    print_root(specification, |attribute| {
        format!("_get_{}(root)", key(specification.grammar().start(), attribute))
    })
}

/// An only attribute is printed without its name.
pub fn print_root(specification: &Specification, value: impl Fn(usize) -> String) -> String {
    let attributes =
        &specification.dependencies.attributes[specification.grammar().start().index()];
    let mut statements = String::new();
    for (index, attribute) in attributes.iter().enumerate() {
        let label =
            if attributes.len() == 1 { String::new() } else { format!("{} = ", attribute.name) };
        statements +=
            &format!("println({} + \"${{{}}}\");\n", Language::Let.string(&label), value(index));
    }
    statements
}
