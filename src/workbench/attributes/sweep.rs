//! The sibling graphs of an attribute grammar, and the procedures that evaluate it in one sweep.

use crate::formal::attributes::classes;
use crate::formal::attributes::dependencies::HEAD;
use crate::formal::{Nonterminal, ProductionId};
use crate::generate::attributes::{Definition, Specification};
use crate::render::{Document, Graph, Node, Table};
use crate::source::brief;
use crate::workbench::bench::Bench;
use crate::workbench::wording::joined;

const WIDEST_DEFINITION: usize = 80;

pub fn show(bench: &mut Bench, specification: &Specification) {
    let visits = classes::one_sweep(&specification.dependencies).ok();
    show_sibling_graphs(&mut bench.document, specification, visits.as_deref());
    bench.document.heading("The procedures of one sweep");
    let Some(visits) = visits else {
        bench.document.say(
            "There are none, as one sweep is not enough. \
             Each attribute is evaluated when it is needed.",
        );
        return;
    };
    let nonterminals = specification.grammar().nonterminals();
    let procedures =
        joined(nonterminals.map(|a| procedure(bench, specification, a, &visits)), "\n");
    bench.document.verbatim(procedures);
}

fn show_sibling_graphs(
    document: &mut Document,
    specification: &Specification,
    visits: Option<&[Vec<usize>]>,
) {
    document.heading("The sibling graphs");
    let mut table = Table::new(["production", "arcs", "order of the visits"]);
    for (id, _) in
        specification.grammar().productions().filter(|&(id, _)| specification.names(id).len() > 2)
    {
        let names = specification.names(id);
        let arcs = classes::sibling_arcs(&specification.dependencies, id);
        let spelt =
            joined(arcs.iter().map(|&[from, to]| format!("{} → {}", names[from], names[to])), "\n");
        let order = visits.map(|all| joined(all[id.index()].iter().map(|&at| &names[at]), ", "));
        table.row([
            specification.spell_production(id),
            if arcs.is_empty() { "none".into() } else { spelt },
            order.unwrap_or_default(),
        ]);
        if !arcs.is_empty() {
            document.where_drawn(|document| {
                document.heading(format!("The siblings of {}", specification.spell_production(id)))
            });
            document.graph(|| sibling_graph(names, &arcs));
        }
    }
    if table.rows.is_empty() {
        document.say("No production has two nonterminals in its body.");
    } else {
        document.say("An arc X → Y says that an inherited attribute of Y needs an attribute of X.");
        document.table(table);
    }
}

fn sibling_graph(names: &[String], arcs: &[[usize; 2]]) -> Graph {
    let mut graph = Graph::default();
    graph
        .nodes
        .extend(names[1..].iter().map(|name| Node { label: name.clone(), ..Node::default() }));
    for &[from, to] in arcs {
        graph.connect(from - 1, to - 1, "");
    }
    graph
}

/// It is given the inherited attributes of a node, and gives back the synthesized ones.
fn procedure(
    bench: &Bench,
    specification: &Specification,
    a: Nonterminal,
    visits: &[Vec<usize>],
) -> String {
    let grammar = specification.grammar();
    let mut text =
        format!("procedure {}{}\n", grammar.name(a), parameters(specification, a, "node", ""));
    let cases = Vec::from_iter(
        grammar
            .alternatives(a)
            .iter()
            .map(|&id| (id, statements(bench, specification, id, &visits[id.index()]))),
    );
    for alike in cases.chunk_by(|(_, first), (_, second)| first == second) {
        let productions =
            joined(alike.iter().map(|&(id, _)| specification.spell_production(id)), ", ");
        text += &format!("  case {}:\n", brief(&productions, WIDEST_DEFINITION));
        let (_, statements) = &alike[0];
        text.extend(statements.iter().map(|statement| format!("    {statement}\n")));
    }
    text
}

/// `(node; in depth; out value)`, with each attribute after a prefix.
fn parameters(specification: &Specification, a: Nonterminal, node: &str, prefix: &str) -> String {
    let mut parts = vec![node.to_owned()];
    for (word, is_inherited) in [("in", true), ("out", false)] {
        let own = specification.dependencies.attributes[a.index()]
            .iter()
            .filter(|it| it.is_inherited == is_inherited);
        let names = joined(own.map(|attribute| format!("{prefix}{}", attribute.name)), ", ");
        if !names.is_empty() {
            parts.push(format!("{word} {names}"));
        }
    }
    format!("({})", parts.join("; "))
}

fn statements(
    bench: &Bench,
    specification: &Specification,
    id: ProductionId,
    visits: &[usize],
) -> Vec<String> {
    let members = specification.dependencies.members(id);
    let definitions = |position: usize| {
        specification
            .definitions_in_order(id, position)
            .into_iter()
            .map(|it| spell_definition(bench, it))
    };
    let mut statements = Vec::new();
    for &position in visits {
        let name = &specification.names(id)[position];
        statements.extend(definitions(position));
        let arguments = parameters(specification, members[position], name, &format!("{name}."));
        statements
            .push(format!("call {}{arguments}", specification.grammar().name(members[position])));
    }
    statements.extend(definitions(HEAD));
    statements
}

/// As it is written, on one line.
pub fn spell_definition(bench: &Bench, definition: &Definition) -> String {
    let [target, expression] =
        [definition.target_span, definition.expression].map(|span| bench.world.sources.text(span));
    let text = format!("{target} = {}", joined(expression.lines().map(str::trim), " "));
    brief(&text, WIDEST_DEFINITION).into_owned()
}
