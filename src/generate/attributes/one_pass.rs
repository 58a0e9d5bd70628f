//! A translator that evaluates an S-attributed grammar while it parses, as Bison's do. It builds no tree:
//! each attribute has a stack of values, and a reduction pops those of its body and pushes those of its
//! head.

use std::collections::BTreeSet;

use super::code::Lexer;
use super::driver::{key, print_root};
use super::specification::{Referent, Specification};
use super::tables::first_goto;
use crate::formal::attributes::classes;
use crate::formal::attributes::dependencies::{HEAD, Occurrence};
use crate::formal::{ProductionId, Symbol, Terminal};
use crate::generate::Language;
use crate::source::{File, Span};
use crate::syntax::Faults;

/// Whether evaluating bottom-up gives what the grammar means. With tokens that is its meaning. Without, an
/// attribute is evaluated on demand. That comes to the same if each is demanded, and no function has an
/// effect that would show the order.
pub fn is_possible(specification: &Specification, file: &File) -> bool {
    let is_s_attributed = classes::some_inherited(&specification.dependencies).is_none();
    let is_the_same =
        || is_s_attributed && demands_all(specification) && has_no_effects(specification, file);
    !specification.is_scheme && (specification.goes_bottom_up() || is_the_same())
}

/// The root's attributes are printed. If each production reads all those of its body, every attribute is
/// needed.
fn demands_all(specification: &Specification) -> bool {
    let attributed = &specification.dependencies;
    attributed.grammar.productions().all(|(id, _)| {
        let is_read = |occurrence: &Occurrence| {
            attributed.dependencies[id.index()].iter().any(|it| it.from == *occurrence)
        };
        attributed
            .occurrences(id)
            .all
            .iter()
            .filter(|occurrence| occurrence.position != HEAD)
            .all(is_read)
    })
}

/// There is no global, no input or output, and no attribute that is shared and so could be changed.
fn has_no_effects(specification: &Specification, file: &File) -> bool {
    const PLAIN_TYPES: [&str; 5] = ["int", "float", "bool", "char", "str"];
    const EFFECTS: [&str; 9] = [
        "print",
        "println",
        "eprintln",
        "read_line",
        "read_all",
        "read_file",
        "write_file",
        "exit",
        "clock",
    ];
    let text = |span: Span| &file.text[file.range(span)];
    let lexer = Lexer::new(file);
    let definitions = specification.rules.iter().flat_map(|rule| &rule.definitions);
    let code = specification.items.iter().copied().chain(definitions.map(|it| it.expression));
    let mut tokens =
        code.flat_map(|span| lexer.tokens_despite_faults(file.range(span), &mut Faults::default()));
    specification.items.iter().all(|&item| lexer.has_only_functions(file.range(item)))
        && specification.declarations.iter().flatten().all(|it| PLAIN_TYPES.contains(&text(it.ty)))
        && !tokens.any(|token| EFFECTS.contains(&lexer.text(token)))
}

/// What the reductions need to know of the text.
struct Needs {
    /// The tokens whose lexeme some definition reads.
    tokens: BTreeSet<Terminal>,
    /// Whether one reads the lexeme of a nonterminal, so that each symbol on the stack must know its start.
    starts: bool,
}

/// `arguments` gives the references that a definition's function takes, by production and definition.
pub fn main(specification: &Specification, arguments: &[Vec<Vec<Referent>>]) -> String {
    let grammar = specification.grammar();
    let writer = Writer { specification, arguments, needs: needs(specification) };
    let mut stacks = String::new();
    for a in grammar.nonterminals() {
        for attribute in 0..specification.declarations[a.index()].len() {
            stacks += &format!("let values_{0} = _no_values_{0}();\n", key(a, attribute));
        }
    }
    let mut shift = String::new();
    if writer.needs.starts {
        shift += "starts.push(start);\n";
    }
    if !writer.needs.tokens.is_empty() {
        let kinds = Vec::from_iter(
            writer.needs.tokens.iter().map(|token| format!("kind == {}", token.index())),
        );
        shift += &format!("if {} {{ lexemes.push((start, end)); }}\n", kinds.join(" || "));
    }
    let reductions = String::from_iter(grammar.productions().map(|(id, _)| writer.reduction(id)));
    let result = print_root(specification, |attribute| {
        format!("values_{}[0]", key(grammar.start(), attribute))
    });
    fill(
        include_str!("../templates/one_pass.let"),
        &[("STACKS", stacks), ("SHIFT", shift), ("REDUCTIONS", reductions), ("RESULT", result)],
    )
}

/// Every other piece between the `@`s is a placeholder, so nothing that is filled in is looked at again.
fn fill(template: &str, values: &[(&str, String)]) -> String {
    let mut text = String::new();
    for (index, piece) in template.split('@').enumerate() {
        text += values
            .iter()
            .find(|(name, _)| index % 2 == 1 && *name == piece)
            .map_or(piece, |(_, value)| value);
    }
    text
}

fn needs(specification: &Specification) -> Needs {
    let mut needs = Needs { tokens: BTreeSet::new(), starts: false };
    for (id, rule) in specification.grammar().productions() {
        for reference in
            specification.rules[id.index()].definitions.iter().flat_map(|it| &it.references)
        {
            match reference.referent {
                Referent::Token { at } => needs.tokens.extend(rule.body[at].terminal()),
                Referent::Lexeme { position } => {
                    needs.starts |= fixed_lexeme(specification, id, position).is_none()
                }
                Referent::Attribute(_) => {}
            }
        }
    }
    needs
}

/// The lexeme of a head whose body has only literal terminals.
fn fixed_lexeme(
    specification: &Specification,
    id: ProductionId,
    position: usize,
) -> Option<String> {
    let grammar = specification.grammar();
    let literal =
        |symbol: &Symbol| symbol.terminal().filter(|&it| !specification.lexicon.is_token(it));
    let names =
        grammar.production(id).body.iter().map(|symbol| literal(symbol).map(|it| grammar.name(it)));
    names.collect::<Option<String>>().filter(|_| position == HEAD)
}

struct Writer<'a> {
    specification: &'a Specification,
    arguments: &'a [Vec<Vec<Referent>>],
    needs: Needs,
}

impl Writer<'_> {
    /// An arm of the `match` on the production's number.
    fn reduction(&self, id: ProductionId) -> String {
        let grammar = self.specification.grammar();
        let rule = grammar.production(id);
        let mut code = self.pops(id);
        for definition in self.specification.definitions_in_order(id, HEAD) {
            let own = &self.specification.rules[id.index()].definitions;
            let index = own
                .iter()
                .position(|other| other.target == definition.target)
                .expect("it is among them");
            let arguments = Vec::from_iter(
                self.arguments[id.index()][index].iter().map(|&it| self.argument(id, it)),
            );
            let attribute = definition.target.attribute;
            code += &format!(
                "let value_{HEAD}_{attribute} = _define_{}_{index}({});\n",
                id.index(),
                arguments.join(", ")
            );
            code +=
                &format!("values_{}.push(value_{HEAD}_{attribute});\n", key(rule.head, attribute));
        }
        if self.needs.starts {
            code += "starts.push(start_0);\n";
        }
        // The state on top is kept in `state`, and `states` has those below it.
        code += &match rule.body.len() {
            0 => "states.push(state);\n".to_owned(),
            length => "states.pop();\n".repeat(length - 1),
        };
        let column = first_goto(grammar) + rule.head.index();
        format!("{} => {{\n{code}{column}\n}}\n", id.index())
    }

    /// Takes all that belongs to the body off the stacks, from right to left.
    fn pops(&self, id: ProductionId) -> String {
        let body = &self.specification.grammar().production(id).body;
        let mut code = if self.needs.starts {
            format!("let start_{} = start;\n", body.len())
        } else {
            String::new()
        };
        let mut position = self.specification.names(id).len();
        for (at, &symbol) in body.iter().enumerate().rev() {
            if self.needs.starts {
                code += &format!("let start_{at} = starts.pop().unwrap();\n");
            }
            match symbol {
                Symbol::Terminal(token) if self.needs.tokens.contains(&token) => {
                    code += &format!("let lexeme_{at} = lexemes.pop().unwrap();\n");
                }
                Symbol::Terminal(_) => {}
                Symbol::Nonterminal(b) => {
                    position -= 1;
                    for attribute in 0..self.specification.declarations[b.index()].len() {
                        code += &format!(
                            "let value_{position}_{attribute} = values_{}.pop().unwrap();\n",
                            key(b, attribute)
                        );
                    }
                }
            }
        }
        code
    }

    fn argument(&self, id: ProductionId, referent: Referent) -> String {
        let rule = self.specification.grammar().production(id);
        match referent {
            Referent::Attribute(occurrence) => {
                format!("value_{}_{}", occurrence.position, occurrence.attribute)
            }
            Referent::Token { at } => format!("text[lexeme_{at}.0..lexeme_{at}.1]"),
            Referent::Lexeme { position: HEAD } => match fixed_lexeme(self.specification, id, HEAD)
            {
                Some(text) => Language::Let.string(&text),
                None => format!("_joined(text, start_0, start_{})", rule.body.len()),
            },
            Referent::Lexeme { position } => {
                let (at, _) = rule.nonterminals().nth(position - 1).expect("it is a member");
                format!("_joined(text, start_{at}, start_{})", at + 1)
            }
        }
    }
}
