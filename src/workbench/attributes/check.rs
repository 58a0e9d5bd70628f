//! The report on an attribute grammar: its dependencies, and its classes.

use serde_json::{Map, json};

use crate::formal::ProductionId;
use crate::formal::attributes::circularity::Circularity;
use crate::formal::attributes::classes::{self, Fault, Violation};
use crate::formal::attributes::dependencies::{Dependency, HEAD};
use crate::formal::definition::Definition;
use crate::generate::attributes::Specification;
use crate::render::{Document, Graph, Node, Table};
use crate::workbench::outcome::{Status, verdict};
use crate::workbench::trees;
use crate::workbench::wording::{joined, yes_or_no};

/// After a longer line, a further alternative starts a new one.
const LONGEST_CONTINUED: usize = 24;

pub fn report(
    document: &mut Document,
    specification: &Specification,
    circularity: Option<Circularity>,
) -> Status {
    let attributed = &specification.dependencies;
    let sweep = classes::one_sweep(attributed);
    show_dependencies(document, specification, sweep.as_deref().ok());

    let inherited = classes::some_inherited(attributed).map(|(owner, attribute)| {
        format!("{}.{} is inherited", attributed.grammar.name(owner), attribute.name)
    });
    let explained = |violation: Violation| spell_violation(specification, &violation);
    let obstacles = [
        ("s_attributed", "S-attributed", inherited),
        ("l_attributed", "L-attributed", classes::l_attributed(attributed).err().map(explained)),
        ("one_sweep", "one-sweep", sweep.err().map(explained)),
        (
            "non_circular",
            "non-circular",
            circularity.as_ref().map(|found| spell_cycle(specification, found)),
        ),
    ];
    let mut table = Table::new(["class", "", ""]);
    let mut causes = Map::new();
    for (key, class, obstacle) in obstacles {
        table.row([class, yes_or_no(obstacle.is_none()), obstacle.as_deref().unwrap_or_default()]);
        document.set(key, || obstacle.is_none());
        if let Some(cause) = obstacle {
            causes.insert(key.to_owned(), cause.into());
        }
    }
    document.table(table);
    document.set("circular", || circularity.is_some());
    document.set("causes", || causes);

    if let Some(found) = &circularity {
        let definition = Definition::new(attributed.grammar.clone());
        document.say("In this tree, the cycle closes at the marked node.");
        document.tree(trees::decorated(&definition, &found.tree, |number, node| {
            node.is_marked = number == found.node;
        }));
    }
    verdict(circularity.is_none())
}

/// `visits` has the order of each production's children, if one sweep is enough.
fn show_dependencies(
    document: &mut Document,
    specification: &Specification,
    visits: Option<&[Vec<usize>]>,
) {
    let attributed = &specification.dependencies;
    let mut table = Table::new(["production", "dependencies"]);
    if visits.is_some() {
        table.header.push("visits".into());
    }
    let mut data = Map::new();
    for (id, _) in attributed.grammar.productions() {
        let names = specification.names(id);
        let production = specification.spell_production(id);
        let ends = |each: &Dependency| [each.from, each.to].map(|end| specification.spell(id, end));
        let pairs = Vec::from_iter(attributed.dependencies[id.index()].iter().map(ends));
        let order =
            visits.map(|all| Vec::from_iter(all[id.index()].iter().map(|&at| names[at].as_str())));
        data.insert(production.clone(), json!({ "dependencies": pairs, "visits": order }));

        let dependencies = joined(pairs.iter().map(|pair| pair.join(" → ")), "\n");
        let has_only_terminals = names.len() == 1;
        if has_only_terminals
            && joins_last_row(&mut table, &names[HEAD], &production, &dependencies)
        {
            continue;
        }
        if !pairs.is_empty() {
            document.where_drawn(|document| document.heading(&production));
            document.graph(|| dependency_graph(specification, id));
        }
        table
            .row([production, dependencies].into_iter().chain(order.map(|order| order.join(", "))));
    }
    document.table(table);
    document.set("productions", || data);
}

/// The alternatives of one rule share their dependencies, and so a row and a picture.
fn joins_last_row(table: &mut Table, head: &str, production: &str, dependencies: &str) -> bool {
    let Some([rule, its_dependencies, ..]) = table.rows.last_mut().map(Vec::as_mut_slice) else {
        return false;
    };
    let start = format!("{head} -> ");
    if its_dependencies != dependencies || !rule.starts_with(&start) {
        return false;
    }
    let is_long = rule.lines().last().is_some_and(|line| line.len() > LONGEST_CONTINUED);
    rule.extend([if is_long { "\n  | " } else { " | " }, &production[start.len()..]]);
    true
}

fn dependency_graph(specification: &Specification, id: ProductionId) -> Graph {
    let attributed = &specification.dependencies;
    let occurrences = attributed.occurrences(id);
    let mut graph = Graph::default();
    for &occurrence in &occurrences.all {
        let arrow = if attributed.attribute(id, occurrence).is_inherited { '↓' } else { '↑' };
        let label = format!("{arrow}{}", specification.spell(id, occurrence));
        graph.nodes.push(Node { label, ..Node::default() });
    }
    for dependency in &attributed.dependencies[id.index()] {
        graph.connect(occurrences.node(dependency.from), occurrences.node(dependency.to), "");
    }
    graph
}

pub fn spell_cycle(specification: &Specification, found: &Circularity) -> String {
    let attributes = found.cycle.iter().map(|&each| specification.spell(found.production, each));
    format!(
        "in {}, {}",
        specification.spell_production(found.production),
        joined(attributes, " → ")
    )
}

fn spell_violation(specification: &Specification, Violation { path, fault }: &Violation) -> String {
    let needs = path.iter().map(|&Dependency { production, from, to }| {
        format!(
            "{} needs {}",
            specification.spell(production, to),
            specification.spell(production, from)
        )
    });
    let why = match fault {
        Fault::Cycle => "a cycle",
        Fault::RightSibling => "from its right",
        Fault::OwnResult => "which is known only after the visit",
        Fault::Siblings => "so neither can be visited first",
    };
    format!(
        "in {}, {}, {why}",
        specification.spell_production(path[0].production),
        joined(needs, " and ")
    )
}
