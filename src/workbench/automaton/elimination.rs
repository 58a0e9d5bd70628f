//! From an automaton to an expression, with the steps as graphs or as equations.

use std::borrow::Cow;

use super::given::Given;
use crate::formal::automata::elimination::{self, Arcs, Elimination, Graph, Node};
use crate::formal::automata::expression::Expression;
use crate::formal::automata::expression_reader::Dialect;
use crate::formal::automata::expression_writer::Tightness;
use crate::formal::automata::shortening::{Origin, Short, short_expression, shortened};
use crate::formal::automata::source::EXPRESSION_PREFIX;
use crate::formal::{Automaton, word};
use crate::render::{self, Document, Table};
use crate::workbench::bench::Bench;
use crate::workbench::machines::{export_expression, transition_table};
use crate::workbench::outcome::{Outcome, Status, Stop};

pub fn show(bench: &mut Bench, given: &Given, order: &str, by_equations: bool) -> Outcome {
    let automaton = given.finite()?;
    given.show_positions(bench);
    let order = states_named(&automaton, order)?;
    let short = if order.is_empty() {
        short_expression(&automaton, given.numbered.is_none(), &bench.budget)?
    } else {
        let result =
            elimination::eliminate(&automaton, &order, false, &bench.budget.part(1))?.result;
        Short { origin: Origin::AsGiven, automaton, expression: shortened(result, &bench.budget) }
    };
    // An expression can be shorter than any that its automata give.
    let own = given
        .numbered
        .as_ref()
        .map(|numbered| shortened(numbered.expression.clone(), &bench.budget));
    let is_far_shorter =
        |own: &Expression| order.is_empty() && own.weight < short.expression.weight / 4 * 3;
    let own = own.filter(is_far_shorter);
    let result = own.as_ref().unwrap_or(&short.expression);
    bench.budget.part(1).spend(result.size)?;
    if bench.exports_machines {
        return export_expression(bench, result);
    }
    if bench.shows_steps {
        Steps { automaton: &short.automaton, dialect: given.dialect }.show(
            bench,
            &short,
            &order,
            by_equations,
        )?;
        if own.is_some() {
            bench
                .document
                .say("The expression that was given is far shorter, and so is the result.");
        }
    }
    bench.start_result();
    let result = result.saved(given.dialect);
    bench.document.verbatim(format!("{EXPRESSION_PREFIX}{result}"));
    bench.document.set("regex", || result);
    Ok(Status::Yes)
}

/// The names stand apart as the letters of a word do; or by commas, if no name has one.
fn states_named(automaton: &Automaton, written: &str) -> Outcome<Vec<usize>> {
    let names = Vec::from_iter((0..automaton.state_count()).map(|state| automaton.name(state)));
    let has_commas = names.iter().any(|name| name.contains(','));
    let written = if has_commas { written.to_owned() } else { written.replace(',', " ") };
    let mut order = Vec::new();
    for name in word::split(&written, names.iter().map(Cow::as_ref)) {
        match names.iter().position(|known| *known == name) {
            Some(state) if !order.contains(&state) => order.push(state),
            _ => {
                let why = format!("--order names `{name}`, which is no state or is named twice");
                return Err(Stop::Refused(why));
            }
        }
    }
    Ok(order)
}

struct Steps<'a> {
    automaton: &'a Automaton,
    dialect: Dialect,
}

impl Steps<'_> {
    fn show(
        &self,
        bench: &mut Bench,
        short: &Short,
        order: &[usize],
        by_equations: bool,
    ) -> Outcome<()> {
        let done = elimination::eliminate(self.automaton, order, true, &bench.budget)?;
        let document = &mut bench.document;
        if short.origin != Origin::AsGiven {
            let which = if short.origin == Origin::Merged {
                "With like states merged"
            } else {
                "The minimal automaton"
            };
            document.heading(format!("{which}, which gives a shorter expression"));
            document.table(transition_table(self.automaton));
        }
        if by_equations {
            self.show_as_equations(document, &done);
        } else {
            self.show_as_graphs(document, &done);
        }
        if done.result != short.expression {
            document.heading("Simplify");
            document.verbatim(format!(
                "  {}\n= {}",
                self.spell(&done.result),
                self.spell(&short.expression)
            ));
        }
        Ok(())
    }

    fn spell(&self, label: &Expression) -> String {
        label.spelt(self.dialect, Tightness::Choice)
    }

    fn name(&self, node: Node) -> Cow<'_, str> {
        match node {
            Node::Start => "start".into(),
            Node::State(state) => self.automaton.name(state),
            Node::End => "end".into(),
        }
    }

    fn show_as_graphs(&self, document: &mut Document, done: &Elimination) {
        document.heading("With a new start and a new end");
        self.show_graph(document, &done.initial);
        for step in &done.steps {
            document.heading(format!("Eliminate {}", self.automaton.name(step.state)));
            self.show_graph(document, &step.remaining);
        }
    }

    fn show_graph(&self, document: &mut Document, graph: &Graph) {
        document.graph(|| self.drawing(graph));
        let mut table = Table::new(["from", "to", "label"]);
        for (&from, arcs) in graph {
            for (&to, label) in arcs {
                table.row([self.name(from), self.name(to), self.spell(label).into()]);
            }
        }
        document.table(table);
    }

    fn drawing(&self, graph: &Graph) -> render::Graph {
        let nodes = Vec::from_iter(graph.keys().copied().chain([Node::End]));
        let mut drawn = render::Graph::default();
        for &node in &nodes {
            drawn.nodes.push(render::Node {
                label: self.name(node).into(),
                is_round: true,
                is_start: node == Node::Start,
                is_final: node == Node::End,
                is_marked: false,
            });
        }
        for (from, arcs) in graph.values().enumerate() {
            for (to, label) in arcs {
                drawn.connect(
                    from,
                    nodes.binary_search(to).expect("it is left"),
                    self.spell(label),
                );
            }
        }
        drawn
    }

    fn show_as_equations(&self, document: &mut Document, done: &Elimination) {
        let system = |graph: &Graph| {
            String::from_iter(graph.iter().map(|(&node, arcs)| self.equation(node, arcs)))
        };
        document.heading("An equation for each state");
        document.verbatim(system(&done.initial));
        for step in &done.steps {
            let solved = Node::State(step.state);
            document.heading(format!(
                "Solve for {} by Arden's rule, and substitute",
                self.unknown(solved)
            ));
            document.verbatim(self.equation(solved, &step.solved));
            document.verbatim(system(&step.remaining));
        }
    }

    /// The language that is accepted from a node.
    fn unknown(&self, node: Node) -> String {
        if node == Node::Start { "L".to_owned() } else { format!("L({})", self.name(node)) }
    }

    fn equation(&self, node: Node, arcs: &Arcs) -> String {
        let mut terms = Vec::new();
        for (&to, label) in arcs {
            terms.push(if to == Node::End {
                self.spell(label)
            } else if label.is_epsilon() {
                self.unknown(to)
            } else {
                format!("{} {}", label.spelt(self.dialect, Tightness::Sequence), self.unknown(to))
            });
        }
        let right = if terms.is_empty() { "∅".to_owned() } else { terms.join(" | ") };
        format!("{} = {right}\n", self.unknown(node))
    }
}
