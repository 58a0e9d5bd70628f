//! `--emit` and `--explore`: which stage, in which format, and to where.

use std::path::Path;

use super::arguments::{Arguments, Stage};
use super::native::Job;
use super::output::{self, Output};
use super::{Outcome, Session, Status, Stop};
use crate::ir::{History, Line, Program};
use crate::render::{self, Document, Format, Table, Tree};
use crate::semantics::Analysis;
use crate::source::{Diagnostic, FileId, count};
use crate::stages::{ast, attributes, cfg, explorer, listing, tokens, trace, tree};
use crate::syntax::ast::Ast;
use crate::syntax::{self, Faults};

/// Shows a stage that needs only the file itself. Errors of later stages are not looked for.
pub fn emit_syntax(stage: Stage, session: &Session, id: FileId, arguments: &Arguments) -> Outcome {
    let (file, mut faults) = (session.sources.file(id), Faults::default());
    let mut document = document(session, id, arguments);
    match stage {
        Stage::Tokens => {
            add_table(&mut document, tokens::table(file, &syntax::lex(file, &mut faults).tokens))
        }
        Stage::Trace => {
            syntax::parse_tree(file, &mut faults);
            let (table, steps) =
                trace::table(file, &syntax::lex(file, &mut Faults::default()).tokens);
            let left_out = steps - table.rows.len();
            add_table(&mut document, table);
            document.set("steps", || steps);
            if left_out > 0 {
                document.say(format!("… and {}.", count(left_out, "more step")));
            }
        }
        Stage::Tree => add_tree(&mut document, tree::of(file, &mut faults).tree),
        _ => {
            let mut nodes = Ast::default();
            let module = syntax::parse(file, &mut nodes, &mut faults);
            add_tree(&mut document, ast::of(file, &nodes, &module, |_, _| Vec::new()).tree);
        }
    }
    faults.diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    session.report(&faults.diagnostics);
    write(&document, session, arguments)?;
    Ok(status(&faults.diagnostics))
}

/// Shows the decorated tree, of a program with errors too.
pub fn emit_attributes(
    analysis: &Analysis,
    session: &Session,
    file: FileId,
    arguments: &Arguments,
) -> Outcome {
    let mut document = document(session, file, arguments);
    document.say(attributes::LEGEND);
    add_tree(&mut document, attributes::of(analysis, &session.sources, file).tree);
    write(&document, session, arguments)?;
    Ok(status(&analysis.diagnostics))
}

pub fn emit_passes(history: &History, session: &Session, arguments: &Arguments) -> Outcome {
    let output = Output::text(arguments.output.as_deref(), session)?;
    output.write(text(listing::passes(history)).as_bytes())
}

fn text(lines: Vec<Line>) -> String {
    lines.into_iter().map(|line| line.text + "\n").collect()
}

/// Shows a stage from the IR onwards.
pub fn emit_code(stage: Stage, job: &mut Job, arguments: &Arguments) -> Outcome {
    let (program, session, path) = (job.program, job.session, arguments.output.as_deref());
    match stage {
        Stage::Cfg => {
            let mut document = document(session, job.file, arguments);
            add_flow_graphs(&mut document, program);
            write(&document, session, arguments)
        }
        Stage::Ir => Output::text(path, session)?.write(text(listing::ir(program)).as_bytes()),
        Stage::Bytecode => {
            Output::text(path, session)?.write(text(listing::bytecode(program)).as_bytes())
        }
        Stage::Obj => Output::binary(path, session)?.write(&job.compile(stage)?),
        _ => Output::text(path, session)?.write(&job.compile(stage)?),
    }
}

/// Writes the explorer's page, of a program with errors too.
pub fn explore(
    analysis: &Analysis,
    session: &Session,
    file: FileId,
    arguments: &Arguments,
    default: &Path,
) -> Outcome {
    let output = Output::text(Some(arguments.output.as_deref().unwrap_or(default)), session)?;
    output
        .write(explorer::page(analysis, &session.sources, file, arguments.level())?.as_bytes())?;
    Ok(status(&analysis.diagnostics))
}

/// Refuses a format that would be ignored.
pub fn check_format(arguments: &Arguments) -> Outcome<()> {
    let has_formats = arguments.stage().is_some_and(Stage::has_formats);
    let path = arguments.output.as_deref().filter(|_| arguments.stage().is_some());
    match output::format(arguments.format, path) {
        Format::Text => Ok(()),
        _ if has_formats => Ok(()),
        _ => Err(Stop::bad_call(
            "only --emit tokens, trace, tree, ast, attributes and cfg come in other formats",
        )),
    }
}

fn status(diagnostics: &[Diagnostic]) -> Status {
    if diagnostics.iter().any(Diagnostic::is_error) { Status::No } else { Status::Done }
}

fn document(session: &Session, file: FileId, arguments: &Arguments) -> Document {
    let format = output::format(arguments.format, arguments.output.as_deref());
    Document::new(format, session.sources.file(file).name.clone())
}

fn add_table(document: &mut Document, table: Table) {
    document.set("header", || table.header.clone());
    document.set("rows", || table.rows.clone());
    match document.format {
        Format::Text => document.verbatim(render::aligned(&table).join("\n")),
        _ => document.table(table),
    }
}

fn add_tree(document: &mut Document, tree: Tree) {
    document.set("tree", || tree.json());
    document.tree(tree);
}

fn add_flow_graphs(document: &mut Document, program: &Program) {
    document.set("functions", || cfg::of(program).map(|graph| graph.json()).collect::<Vec<_>>());
    for graph in cfg::of(program) {
        match document.format.draws() {
            true => document.graph(|| graph.graph()),
            false => document.verbatim(graph.text()),
        }
    }
}

fn write(document: &Document, session: &Session, arguments: &Arguments) -> Outcome {
    let output = Output::text(arguments.output.as_deref(), session)?;
    output.write(document.render().map_err(Stop::bad_call)?.as_bytes())
}
