//! A parse tree as it is shown, before its attributes or its outputs are added.

use crate::formal::ParseTree;
use crate::formal::definition::Definition;
use crate::formal::tree::ROOT;
use crate::generate::attributes::Specification;
use crate::generate::attributes::order::Instance;
use crate::render::{Attribute, Slot, Tree};
use crate::workbench::trees;

pub struct Shown {
    pub tree: Tree,
    /// By node of the parse tree, its number in the shown one.
    pub numbers: Vec<usize>,
    /// By node of the parse tree, the text of a terminal.
    pub lexemes: Vec<String>,
}

/// A token has its lexeme as its one attribute.
pub fn with_lexemes(
    specification: &Specification,
    definition: &Definition,
    tree: &ParseTree,
    word: &[String],
) -> Shown {
    let mut lexemes = vec![String::new(); tree.nodes.len()];
    let mut unread = word.iter();
    let drawn = trees::decorated(definition, tree, |number, node| {
        let Some(terminal) = tree.nodes[number].symbol.terminal() else { return };
        lexemes[number] = unread.next().expect("each leaf is a terminal of the word").clone();
        if specification.lexicon.is_token(terminal) {
            let value = format!("{:?}", lexemes[number]);
            node.attributes.push(Attribute { name: "lexeme".into(), value, is_inherited: false });
        }
    });
    // A parent comes before its children in both.
    let mut numbers = vec![ROOT; tree.nodes.len()];
    for (number, node) in tree.nodes.iter().enumerate() {
        for (child, &shown) in node.children.clone().zip(&drawn.nodes[numbers[number]].children) {
            numbers[child] = shown;
        }
    }
    Shown { tree: drawn, numbers, lexemes }
}

impl Shown {
    pub fn slot(&self, instance: Instance) -> Slot {
        Slot { node: self.numbers[instance.node], attribute: instance.attribute }
    }

    /// `E#3.value`, and its value.
    pub fn spell(&self, instance: Instance) -> (String, &str) {
        let Slot { node, attribute } = self.slot(instance);
        let Attribute { name, value, .. } = &self.tree.nodes[node].attributes[attribute];
        (format!("{}#{}.{name}", self.tree.nodes[node].label, node + 1), value)
    }
}
