//! The stages that are tables, trees or graphs, each added to a document that any format can show.

use super::{ast, attributes, cfg, tokens, trace, tree};
use crate::ir::Program;
use crate::render::{Document, Table, Tree};
use crate::semantics::Analysis;
use crate::source::{File, FileId, Sources, count};
use crate::syntax::ast::Ast;
use crate::syntax::{self, Faults};

pub fn tokens(document: &mut Document, file: &File, faults: &mut Faults) {
    let lexed = syntax::lex(file, faults);
    add_listing(document, tokens::table(file, &lexed.tokens));
}

pub fn trace(document: &mut Document, file: &File, faults: &mut Faults) {
    // The trace stops at the first syntax error. It takes the whole parse, with recovery, to word them all.
    syntax::parse_tree(file, faults);
    let lexed = syntax::lex(file, &mut Faults::default());
    let trace::Trace { table, steps, .. } = trace::table(file, &lexed.tokens);
    let left_out = steps - table.rows.len();
    add_listing(document, table);
    document.set("steps", || steps);
    if left_out > 0 {
        document.say(format!("… and {}.", count(left_out, "more step")));
    }
}

pub fn tree(document: &mut Document, file: &File, faults: &mut Faults) {
    add_tree(document, tree::of(file, faults).tree);
}

pub fn ast(document: &mut Document, file: &File, faults: &mut Faults) {
    let mut nodes = Ast::default();
    let module = syntax::parse(file, &mut nodes, faults);
    add_tree(document, ast::of(file, &nodes, &module, |_, _| Vec::new()).tree);
}

/// The decorated tree, of a program with errors too.
pub fn attributes(document: &mut Document, analysis: &Analysis, sources: &Sources, file: FileId) {
    document.say(attributes::LEGEND);
    add_tree(document, attributes::of(analysis, sources, file).tree);
}

pub fn flow_graphs(document: &mut Document, program: &Program) {
    document.set("functions", || Vec::from_iter(cfg::of(program).map(|graph| graph.json())));
    for graph in cfg::of(program) {
        document.graph(|| graph.graph());
        document.where_not_drawn(|document| document.verbatim(graph.text()));
    }
}

fn add_listing(document: &mut Document, table: Table) {
    document.set("header", || table.header.clone());
    document.set("rows", || table.rows.clone());
    document.table(Table { is_listing: true, ..table });
}

fn add_tree(document: &mut Document, tree: Tree) {
    document.set("tree", || tree.json());
    document.tree(tree);
}
