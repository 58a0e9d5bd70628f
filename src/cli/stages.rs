//! `--emit` and `--explore`: which stage, in which format, and to where.

use std::path::Path;

use super::arguments::{Arguments, Stage};
use super::output::{self, Output};
use super::session::Session;
use super::status::{Outcome, Status, Stop};
use crate::pipeline::{Compilation, Product};
use crate::render::{Document, Format};
use crate::semantics::Analysis;
use crate::source::{Diagnostic, FileId};
use crate::stages::explorer::Explored;
use crate::stages::{documents, listing};
use crate::syntax::Faults;

/// Writes a stage of the program whose main file is `file`.
pub struct Emitter<'a> {
    pub session: &'a Session,
    pub file: FileId,
    pub arguments: &'a Arguments,
}

impl Emitter<'_> {
    /// A stage that needs only the file itself. Errors of later stages are not looked for.
    pub fn syntax(&self, stage: Stage) -> Outcome {
        let describe = match stage {
            Stage::Tokens => documents::tokens,
            Stage::Trace => documents::trace,
            Stage::Tree => documents::tree,
            _ => documents::ast,
        };
        let mut document = self.blank_document();
        let mut faults = Faults::default();
        describe(&mut document, self.session.sources.file(self.file), &mut faults);
        faults.diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        self.session.report(&faults.diagnostics);
        self.write_document(&document)?;
        Ok(status_of(&faults.diagnostics))
    }

    /// A stage from the attributes onwards.
    pub fn compiled(&self, stage: Stage, compilation: Compilation) -> Outcome {
        let Compilation { analysis, history, product } = compilation;
        let mut document = self.blank_document();
        if stage == Stage::Attributes {
            documents::attributes(&mut document, &analysis, &self.session.sources, self.file);
            self.write_document(&document)?;
        }
        // After an internal error too, for this is how to find its cause.
        if stage == Stage::Passes && !analysis.has_errors() {
            self.write_text(listing::text(listing::passes(&history)))?;
        }
        match (product, stage) {
            (Product::Failure(why), _) => Err(Stop::bad_call(why)),
            (Product::Nothing, _) | (_, Stage::Passes) => Ok(status_of(&analysis.diagnostics)),
            (Product::Ir(program), Stage::Cfg) => {
                documents::flow_graphs(&mut document, &program);
                self.write_document(&document)
            }
            (Product::Ir(program), _) => self.write_text(listing::text(listing::ir(&program))),
            (Product::Bytecode(program, bytecode), _) => {
                self.write_text(listing::text(listing::bytecode(&program, &bytecode)))
            }
            (Product::Native(object), Stage::Obj) => {
                Output::binary(self.path(), &self.session.sources)?.write(&object)
            }
            (Product::Native(text), _) => self.write_text(text),
        }
    }

    /// The explorer's page, of a program with errors too.
    pub fn explorer(&self, analysis: &Analysis, default: &Path) -> Outcome {
        let sources = &self.session.sources;
        let output = Output::text(Some(self.path().unwrap_or(default)), sources)?;
        let program =
            Explored { analysis, sources, root: self.file, level: self.arguments.level() };
        let page = program.page(self.arguments.target())?;
        output.write(page.as_bytes())?;
        Ok(status_of(&analysis.diagnostics))
    }

    fn path(&self) -> Option<&Path> {
        self.arguments.output.as_deref()
    }

    fn format(&self) -> Format {
        output::format(self.arguments.format, self.path())
    }

    fn blank_document(&self) -> Document {
        let mut document = Document::only_for(self.format());
        document.title = self.session.sources.file(self.file).name.clone();
        document
    }

    fn write_document(&self, document: &Document) -> Outcome {
        Output::text(self.path(), &self.session.sources)?.write_document(document, self.format())
    }

    fn write_text(&self, text: impl AsRef<[u8]>) -> Outcome {
        Output::text(self.path(), &self.session.sources)?.write(text.as_ref())
    }
}

/// Refuses a format that would be ignored.
pub fn check_format(arguments: &Arguments) -> Outcome<()> {
    let Some(stage) = arguments.stage() else { return Ok(()) };
    let format = output::format(arguments.format, arguments.output.as_deref());
    if format == Format::Text || stage.has_formats() {
        return Ok(());
    }
    Err(Stop::bad_call(
        "only --emit tokens, trace, tree, ast, attributes and cfg come in other formats",
    ))
}

pub fn status_of(diagnostics: &[Diagnostic]) -> Status {
    if diagnostics.iter().any(Diagnostic::is_error) { Status::No } else { Status::Done }
}
