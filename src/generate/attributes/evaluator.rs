//! The Let program that evaluates an attribute grammar.
//!
//! Each semantic function becomes a function of the attributes that it reads. Each attribute gets a
//! *getter* that evaluates it on demand and remembers the value, which works for any grammar that is
//! not circular.

use indexmap::IndexMap;

use super::code::Lexer;
use super::driver::{self, Purpose, Table, key};
use super::lexicon::Cutter;
use super::specification::{Definition, Reference, Referent, Specification};
use super::{one_pass, tables};
use crate::formal::attributes::dependencies::{HEAD, Occurrence};
use crate::formal::{LrTable, Nonterminal, ProductionId};
use crate::source::{FileId, Origin, Sources, Span};
use crate::syntax::Faults;

/// Adds the program to the sources, with where in the user's file each piece of it comes from.
pub fn evaluator(specification: &Specification, sources: &mut Sources, purpose: Purpose) -> FileId {
    let file = sources.file(specification.file);
    let mut writer =
        Writer { specification, lexer: Lexer::new(file), text: String::new(), origins: Vec::new() };
    for &item in &specification.items {
        writer.copy(item, &[]);
        writer.glue(item.after(), "\n");
    }
    for (id, _) in specification.grammar().productions() {
        for (index, definition) in specification.rules[id.index()].definitions.iter().enumerate() {
            writer.semantic_function(id, index, definition);
        }
    }
    match purpose {
        Purpose::Translate(cutter, Table::BottomUp(table))
            if one_pass::is_possible(specification, file) =>
        {
            writer.in_one_pass(cutter, table);
        }
        _ => writer.on_a_tree(purpose),
    }

    let Writer { text, origins, .. } = writer;
    sources.add_generated(specification.file, text, origins)
}

fn all_attributes(specification: &Specification) -> Vec<(Nonterminal, usize)> {
    let mut all = Vec::new();
    for owner in specification.grammar().nonterminals() {
        let count = specification.declarations[owner.index()].len();
        all.extend((0..count).map(|attribute| (owner, attribute)));
    }
    all
}

struct Writer<'a> {
    specification: &'a Specification,
    lexer: Lexer<'a>,
    text: String,
    origins: Vec<Origin>,
}

impl Writer<'_> {
    fn on_a_tree(&mut self, purpose: Purpose) {
        self.node_type();
        for (owner, attribute) in all_attributes(self.specification) {
            self.getter(owner, attribute);
        }
        self.glue(self.specification.rules[0].span, &driver::text(self.specification, purpose));
    }

    fn in_one_pass(&mut self, cutter: &Cutter, table: &LrTable) {
        let specification = self.specification;
        let cause = specification.rules[0].span;
        for (owner, attribute) in all_attributes(specification) {
            self.glue(cause, &format!("fn _no_values_{}() -> [", key(owner, attribute)));
            self.type_of(owner, attribute);
            self.glue(cause, "] { [] }\n");
        }
        let referents = |definition: &Definition| {
            self.parameters(definition).values().map(|it| it.referent).collect()
        };
        let arguments = Vec::from_iter(
            specification.rules.iter().map(|rule| rule.definitions.iter().map(referents).collect()),
        );
        self.glue(cause, &tables::scanner(specification, cutter));
        self.glue(cause, &tables::parser(specification.grammar(), table));
        self.glue(cause, &one_pass::main(specification, &arguments));
    }

    /// Adds text of the generator's own, for which `cause` takes the blame.
    fn glue(&mut self, cause: Span, text: &str) {
        self.origins.push(Origin { from: self.text.len(), span: cause, is_copy: false });
        self.text += text;
    }

    /// Adds the user's text, with each reference `X.name` as one name, and without `#` comments. No
    /// position changes.
    fn copy(&mut self, span: Span, references: &[Reference]) {
        let whole = self.lexer.file.range(span);
        let part = self.lexer.file.part(whole.clone());
        let mut text = String::new();
        for token in self.lexer.tokens_despite_faults(whole, &mut Faults::default()) {
            let range = part.range(token.span);
            let gap = part.text.as_bytes().get(text.len()..range.start).unwrap_or_default();
            text.extend(gap.iter().map(|&byte| if byte == b'\n' { '\n' } else { ' ' }));
            text += part.text.get(text.len()..range.end).unwrap_or_default();
        }
        for (reference, name) in references.iter().zip(self.names(references)) {
            text.replace_range(part.range(reference.span), &name);
        }
        self.origins.push(Origin { from: self.text.len(), span, is_copy: true });
        self.text += &text;
    }

    /// `E1.value` becomes `E1_value`, which is just as long. Where that would make two alike, as `A_b.c` and
    /// `A.b_c`, the second starts with its number.
    fn names(&self, references: &[Reference]) -> Vec<String> {
        let mut meanings = IndexMap::new();
        let mut names = Vec::new();
        for reference in references {
            let written = &self.lexer.file.text[self.lexer.file.range(reference.span)];
            let in_name =
                |byte: u8| if byte.is_ascii_alphanumeric() { char::from(byte) } else { '_' };
            let mut name = String::from_iter(written.bytes().map(in_name));
            let meaning = reference.referent;
            if *meanings.entry(name.clone()).or_insert(meaning) != meaning {
                name = format!("_{:_<1$x}", names.len(), name.len() - 1);
            }
            names.push(name);
        }
        names
    }

    /// A definition's references, without repeats.
    fn parameters(&self, definition: &Definition) -> IndexMap<String, Reference> {
        self.names(&definition.references)
            .into_iter()
            .zip(definition.references.iter().copied())
            .collect()
    }

    fn type_of(&mut self, owner: Nonterminal, attribute: usize) {
        self.copy(self.specification.declarations[owner.index()][attribute].ty, &[]);
    }

    fn semantic_function(&mut self, id: ProductionId, index: usize, definition: &Definition) {
        let cause = definition.target_span;
        let members = self.specification.dependencies.members(id);
        self.glue(cause, &format!("fn _define_{}_{index}(", id.index()));
        for (name, reference) in self.parameters(definition) {
            self.glue(cause, &format!("{name}: "));
            match reference.occurrence() {
                Some(read) => self.type_of(members[read.position], read.attribute),
                None => self.glue(cause, "str"),
            }
            self.glue(cause, ", ");
        }
        self.glue(cause, ") -> ");
        self.type_of(members[definition.target.position], definition.target.attribute);
        self.glue(cause, " {\n");
        self.copy(definition.expression, &definition.references);
        self.glue(definition.expression.after(), "\n}\n");
    }

    /// A node has a field for each attribute of the whole grammar, which is `None` until it is evaluated.
    fn node_type(&mut self) {
        const PLACE: &str = "production: int, parent: Option[_Node], position: int";
        let cause = self.specification.rules[0].span;
        let attributes = all_attributes(self.specification);
        self.glue(
            cause,
            &format!("struct _Node {{ {PLACE}, children: [_Node], from: int, to: int,\n"),
        );
        for &(owner, attribute) in &attributes {
            self.glue(cause, &format!("a{}: Option[", key(owner, attribute)));
            self.type_of(owner, attribute);
            self.glue(cause, "],\n");
        }
        let unknown = ", Option.None".repeat(attributes.len());
        let node = format!("_Node(production, parent, position, [], from, from{unknown})");
        self.glue(cause, &format!("}}\nfn _new_node({PLACE}, from: int) -> _Node {{ {node} }}\n"));
    }

    /// An inherited attribute is defined by the production of the node's parent, and any other by its own.
    fn getter(&mut self, owner: Nonterminal, attribute: usize) {
        let key = key(owner, attribute);
        let cause = self.specification.declarations[owner.index()][attribute].name;
        let is_inherited =
            self.specification.dependencies.attributes[owner.index()][attribute].is_inherited;
        let definer =
            if is_inherited { "(node.parent.unwrap(), node.position)" } else { "(node, 0)" };
        let arms = self.arms(owner, attribute);
        let body = format!(
            " {{
if node.a{key}.is_none() {{
let (at, position) = {definer};
node.a{key} = Option.Some(match (at.production, position) {{
{arms}_ => panic(\"no production defines this\"),
}});
}}
node.a{key}.unwrap()
}}
"
        );
        self.glue(cause, &format!("fn _get_{key}(node: _Node) -> "));
        self.type_of(owner, attribute);
        self.glue(cause, &body);
    }

    /// An arm for each production and position at which an attribute is defined.
    fn arms(&self, owner: Nonterminal, attribute: usize) -> String {
        let mut arms = String::new();
        for (id, _) in self.specification.grammar().productions() {
            let members = self.specification.dependencies.members(id);
            let production = id.index();
            for (index, definition) in
                self.specification.rules[production].definitions.iter().enumerate()
            {
                let position = definition.target.position;
                if members[position] == owner && definition.target.attribute == attribute {
                    let references = self.parameters(definition).into_values();
                    let arguments =
                        Vec::from_iter(references.map(|each| argument(each, &members))).join(", ");
                    arms += &format!(
                        "({production}, {position}) => _define_{production}_{index}({arguments}),\n"
                    );
                }
            }
        }
        arms
    }
}

fn argument(reference: Reference, members: &[Nonterminal]) -> String {
    let node = |position: usize| {
        if position == HEAD { "at".to_owned() } else { format!("at.children[{}]", position - 1) }
    };
    match reference.referent {
        Referent::Attribute(Occurrence { position, attribute }) => {
            format!("_get_{}({})", key(members[position], attribute), node(position))
        }
        Referent::Lexeme { position } => format!("_lexeme({})", node(position)),
        Referent::Token { at } => format!("_token(at, {at})"),
    }
}
