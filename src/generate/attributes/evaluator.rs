//! The Let program that evaluates an attribute grammar.
//!
//! Each semantic function becomes a function of the attributes that it reads. Each attribute gets a
//! function that evaluates it on demand and remembers the value, which works for any grammar that is
//! not circular.

use super::super::{Language, parser};
use super::{Definition, Specification};
use crate::formal::grammar::{Nonterminal, ProductionId, Terminal};
use crate::formal::llk::LlTable;
use crate::source::{File, Origin, Span};
use crate::syntax::{self, Faults};

pub enum Purpose<'a> {
    /// To be checked, and never run.
    Check,
    /// To decorate the tree of a word, given by its leftmost derivation. The values go to the file that
    /// the program's argument names, a line each: by node in preorder, then by attribute.
    Decorate(&'a [Terminal], &'a [ProductionId]),
    /// To parse standard input, and print the root's attributes.
    Translate(&'a LlTable),
}

struct Writer<'a> {
    specification: &'a Specification,
    file: &'a File,
    text: String,
    origins: Vec<Origin>,
}

/// The program, and where in the file each piece of it comes from.
pub fn evaluator(
    specification: &Specification,
    file: &File,
    purpose: Purpose,
) -> (String, Vec<Origin>) {
    let mut writer = Writer { specification, file, text: String::new(), origins: Vec::new() };
    for &item in &specification.items {
        writer.copy(item, &[]);
        writer.glue(item.after(), "\n");
    }
    for (id, rule) in
        specification.dependencies.grammar.productions().map(|(id, _)| id).zip(&specification.rules)
    {
        rule.definitions
            .iter()
            .enumerate()
            .for_each(|(index, definition)| writer.semantic_function(id, index, definition));
    }
    writer.node_type();
    writer.attributes().for_each(|(owner, attribute)| writer.getter(owner, attribute));
    writer.main(purpose);
    (writer.text, writer.origins)
}

fn key(owner: Nonterminal, attribute: usize) -> String {
    format!("{}_{attribute}", owner.index())
}

impl<'a> Writer<'a> {
    /// Adds text of the generator's own, for which `cause` takes the blame.
    fn glue(&mut self, cause: Span, text: &str) {
        self.origins.push(Origin { from: self.text.len(), span: cause, is_copy: false });
        self.text += text;
    }

    /// Adds the user's text, with each reference `X.name` as one name, and without `#` comments. No
    /// position changes.
    fn copy(&mut self, span: Span, references: &[(Span, usize, Option<usize>)]) {
        let mut text = self.file.text[self.file.range(span)].to_owned();
        let within =
            |inner: Span| (inner.start - span.start) as usize..(inner.end - span.start) as usize;
        let tokens =
            syntax::lex(&self.file.part(self.file.range(span)), &mut Faults::default()).tokens;
        for pair in tokens.windows(2).filter(|pair| pair[0].span.end < pair[1].span.start) {
            let gap = within(Span { start: pair[0].span.end, end: pair[1].span.start });
            text.replace_range(
                gap.clone(),
                &text[gap]
                    .bytes()
                    .map(|byte| if byte == b'\n' { '\n' } else { ' ' })
                    .collect::<String>(),
            );
        }
        text.truncate(within(tokens[tokens.len() - 1].span).end);
        references.iter().for_each(|&(reference, ..)| {
            text.replace_range(within(reference), &self.parameter(reference))
        });
        self.origins.push(Origin { from: self.text.len(), span, is_copy: true });
        self.text += &text;
    }

    fn parameter(&self, reference: Span) -> String {
        self.file.text[self.file.range(reference)]
            .chars()
            .map(
                |c| if c == '.' || c.is_whitespace() { "_".repeat(c.len_utf8()) } else { c.into() },
            )
            .collect()
    }

    fn attributes(&self) -> impl Iterator<Item = (Nonterminal, usize)> + use<'a> {
        let dependencies = &self.specification.dependencies;
        dependencies.grammar.nonterminals().flat_map(|owner| {
            (0..dependencies.attributes[owner.index()].len())
                .map(move |attribute| (owner, attribute))
        })
    }

    fn type_of(&mut self, owner: Nonterminal, attribute: usize) {
        self.copy(self.specification.declarations[owner.index()][attribute].1, &[]);
    }

    /// A definition's references, without repeats.
    fn parameters(
        &self,
        definition: &Definition,
    ) -> indexmap::IndexMap<String, (usize, Option<usize>)> {
        definition
            .references
            .iter()
            .map(|&(span, position, attribute)| (self.parameter(span), (position, attribute)))
            .collect()
    }

    fn semantic_function(&mut self, id: ProductionId, index: usize, definition: &Definition) {
        let (cause, members) =
            (definition.target_span, self.specification.dependencies.members(id));
        self.glue(cause, &format!("fn _define_{}_{index}(", id.index()));
        for (name, (position, attribute)) in self.parameters(definition) {
            self.glue(cause, &format!("{name}: {}", if attribute.is_none() { "str" } else { "" }));
            attribute.inspect(|&attribute| self.type_of(members[position], attribute));
            self.glue(cause, ", ");
        }
        self.glue(cause, ") -> ");
        self.type_of(members[definition.target.position], definition.target.attribute);
        self.glue(cause, " {\n");
        self.copy(definition.expression, &definition.references);
        self.glue(definition.expression.after(), "\n}\n");
    }

    fn node_type(&mut self) {
        let start = self.specification.rules[0].span;
        self.glue(start, "struct _Node { production: int, parent: Option[_Node], position: int, children: [_Node], from: int, to: int,\n");
        for (owner, attribute) in self.attributes() {
            self.glue(start, &format!("a{}: Option[", key(owner, attribute)));
            self.type_of(owner, attribute);
            self.glue(start, "],\n");
        }
        let unknown = ", Option.None".repeat(self.attributes().count());
        let parameters = "production: int, parent: Option[_Node], position: int, from: int";
        self.glue(start, &format!("}}\nfn _new_node({parameters}) -> _Node {{ _Node(production, parent, position, [], from, from{unknown}) }}\n"));
    }

    fn getter(&mut self, owner: Nonterminal, attribute: usize) {
        let (specification, own) = (self.specification, key(owner, attribute));
        let mut arms = String::new();
        for ((id, _), rule) in
            specification.dependencies.grammar.productions().zip(&specification.rules)
        {
            let members = specification.dependencies.members(id);
            for (index, definition) in rule.definitions.iter().enumerate().filter(|(_, d)| {
                (members[d.target.position], d.target.attribute) == (owner, attribute)
            }) {
                let argument = |(position, read): (usize, Option<usize>)| {
                    let node = if position == 0 {
                        "at".to_owned()
                    } else {
                        format!("at.children[{}]", position - 1)
                    };
                    read.map_or_else(
                        || format!("_lexeme({node})"),
                        |read| format!("_get_{}({node})", key(members[position], read)),
                    )
                };
                let arguments: Vec<String> =
                    self.parameters(definition).into_values().map(argument).collect();
                arms += &format!(
                    "({0}, {1}) => _define_{0}_{index}({2}),\n",
                    id.index(),
                    definition.target.position,
                    arguments.join(", ")
                );
            }
        }
        let is_inherited =
            specification.dependencies.attributes[owner.index()][attribute].is_inherited;
        let (cause, context) = (
            specification.declarations[owner.index()][attribute].0,
            if is_inherited { "(node.parent.unwrap(), node.position)" } else { "(node, 0)" },
        );
        self.glue(cause, &format!("fn _get_{own}(node: _Node) -> "));
        self.type_of(owner, attribute);
        self.glue(
            cause,
            &format!(" {{\nif node.a{own}.is_none() {{\nlet (at, position) = {context};\n"),
        );
        self.glue(cause, &format!("node.a{own} = Option.Some(match (at.production, position) {{\n{arms}_ => panic(\"no production defines this\"),\n}});\n}}\nnode.a{own}.unwrap()\n}}\n"));
    }

    fn main(&mut self, purpose: Purpose) {
        let (grammar, attributes) =
            (&self.specification.dependencies.grammar, &self.specification.dependencies.attributes);
        let joined = |items: &mut dyn Iterator<Item = String>| items.collect::<Vec<_>>().join(", ");
        let shape = |body: &[crate::formal::Symbol]| {
            format!(
                "[{}]",
                joined(&mut body.iter().map(|symbol| symbol.nonterminal().is_some().to_string()))
            )
        };
        let mut text = format!(
            "let _BODIES: [[bool]] = [{}];\n",
            joined(&mut grammar.productions().map(|(_, rule)| shape(&rule.body)))
        );
        text += include_str!("../templates/tree.let");
        let given = |word: &[Terminal], derivation: &[ProductionId]| {
            // A literal of numbers compiles far faster than one of as many strings.
            let (terminals, word) = (
                joined(
                    &mut grammar
                        .terminals()
                        .map(|letter| Language::Let.string(grammar.name(letter))),
                ),
                joined(&mut word.iter().map(|letter| (letter.index() - 1).to_string())),
            );
            let derivation = joined(&mut derivation.iter().map(|id| id.index().to_string()));
            format!(
                "let _TERMINALS: [str] = [{terminals}];\nlet _word = [{word}].map(|t: int| _TERMINALS[t]);\nlet _derivation: [int] = [{derivation}];\n"
            )
        };
        let (input, body) = match purpose {
            Purpose::Check => (given(&[], &[]), String::new()),
            Purpose::Decorate(word, derivation) => {
                let values =
                    |owner: Nonterminal| {
                        joined(&mut (0..attributes[owner.index()].len()).map(|attribute| {
                            format!("_quoted(_get_{}(node))", key(owner, attribute))
                        }))
                    };
                let arms: String = grammar
                    .productions()
                    .map(|(id, rule)| format!("{} => [{}],\n", id.index(), values(rule.head)))
                    .collect();
                let lines = format!(
                    "let lines: [str] = [];\nfor node in _nodes {{ lines.extend(match node.production {{\n{arms}_ => [] }}); }}\n"
                );
                (
                    given(word, derivation),
                    format!(
                        "_build(Option.None, 0, 0);\n{lines}write_file(args()[0], lines.join(\"\\n\")).unwrap();\n"
                    ),
                )
            }
            Purpose::Translate(table) => {
                let label = |name: &str| {
                    Language::Let.string(&if attributes[0].len() == 1 {
                        String::new()
                    } else {
                        format!("{name} = ")
                    })
                };
                let print = |(index, attribute): (usize, &crate::formal::attributes::Attribute)| {
                    format!(
                        "println({} + \"${{_get_0_{index}(_nodes[0])}}\");\n",
                        label(&attribute.name)
                    )
                };
                (
                    parser::embedded(grammar, table),
                    format!(
                        "_parse(read_all());\n_build(Option.None, 0, 0);\n{}",
                        attributes[0].iter().enumerate().map(print).collect::<String>()
                    ),
                )
            }
        };
        self.glue(
            self.specification.rules[0].span,
            &format!("{input}{text}fn main() {{\n{body}}}\n"),
        );
    }
}
