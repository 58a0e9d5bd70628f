//! A session at a prompt, without the prompt: it is given inputs, and runs each on what the earlier ones
//! have left.
//!
//! Each entry is a module that sees the names of the one before it, and may hide them. The whole
//! transcript is checked again with each entry, but only the new one is run. An entry that has an error,
//! fails or is interrupted is not added to the transcript, so it defines nothing and costs nothing that
//! was defined.

use crate::editor::{self, Completion, Snapshot};
use crate::interpreter::{Dispatch, Session};
use crate::middle_end::{self, InternalError};
use crate::runtime::host::Host;
use crate::runtime::hosted::Ending;
use crate::semantics::{self, Analysis, Meaning, Transcript};
use crate::source::{Code, Diagnostic, FileId, Files, Sources, hide_warnings_beside_errors};
use crate::syntax::ast::ExprKind;
use crate::syntax::entries::{self, Entry, Form};

/// All that lies outside a session.
pub struct World<'a> {
    pub sources: &'a mut Sources,
    pub files: &'a dyn Files,
    pub listener: &'a mut dyn FnMut(&Sources, &[Diagnostic]),
}

pub struct Repl {
    transcript: Transcript,
    machine: Session,
}

/// Some entries without errors, and the transcript that ends in them.
pub struct Checked {
    pub analysis: Analysis,
    transcript: Transcript,
}

impl Repl {
    pub fn new(sources: &mut Sources, dispatch: Dispatch) -> Repl {
        Repl { transcript: Transcript::new(sources), machine: Session::new(dispatch) }
    }

    /// Runs the entries of an input in turn, until one does not finish. If the input has a syntax error,
    /// none runs.
    pub fn enter(
        &mut self,
        input: FileId,
        world: &mut World,
        host: &mut dyn Host,
    ) -> Result<Ending, InternalError> {
        let file = world.sources.file(input);
        let errors = entries::syntax_errors(file);
        if !errors.is_empty() {
            (world.listener)(world.sources, &errors);
            return Ok(Ending::Failed);
        }
        for entry in entries::split(file) {
            let ending = self.run(input, entry, world, host)?;
            if ending != Ending::Finished {
                return Ok(ending);
            }
        }
        Ok(Ending::Finished)
    }

    /// Takes in all the declarations of a file, and initialises its globals.
    pub fn load(
        &mut self,
        file: FileId,
        world: &mut World,
        host: &mut dyn Host,
    ) -> Result<Ending, InternalError> {
        let whole =
            Entry { form: Form::Declarations, bytes: 0..world.sources.file(file).text.len() };
        self.run(file, whole, world, host)
    }

    fn run(
        &mut self,
        file: FileId,
        entry: Entry,
        world: &mut World,
        host: &mut dyn Host,
    ) -> Result<Ending, InternalError> {
        let declares = matches!(entry.form, Form::Declarations | Form::Binding);
        let Some(Checked { analysis, transcript }) = self.check(file, &[entry], world) else {
            return Ok(Ending::Failed);
        };
        let program = middle_end::build_entry(&analysis, world.sources, self.machine.places())?;
        let ending = self.machine.run(program, host);
        if declares && ending == Ending::Finished {
            self.transcript = transcript;
        }
        Ok(ending)
    }

    /// Analyses entries after the transcript, and reports what is wrong with them. It runs nothing.
    pub fn check(&self, file: FileId, entries: &[Entry], world: &mut World) -> Option<Checked> {
        let mut transcript = self.transcript.clone();
        let parsed =
            semantics::load_entries(&mut transcript, file, entries, world.sources, world.files);
        let mut analysis = semantics::analyse(parsed, world.sources, &mut |_| {});

        let first_module = analysis.latest.expect("it is a session").first_module;
        let start = world.sources.file(file).span(entries.first()?.bytes.clone());
        let new_files = Vec::from_iter(
            analysis.modules.iter().skip(first_module.index()).map(|module| module.file),
        );
        // An earlier entry has had its warnings, and a later one may yet use an import or assign a `var`.
        analysis.diagnostics.retain(|each| {
            let is_new = new_files.contains(&world.sources.file_id(each.span))
                && each.span.start >= start.start;
            each.is_error()
                || (is_new && ![Code::UnusedImport, Code::NeverAssigned].contains(&each.code))
        });
        hide_warnings_beside_errors(&mut analysis.diagnostics);
        (world.listener)(world.sources, &analysis.diagnostics);
        if analysis.has_errors() { None } else { Some(Checked { analysis, transcript }) }
    }

    /// The type of an expression, which is not evaluated. That of a generic function has its type parameters.
    pub fn type_of(&self, input: FileId, world: &mut World) -> Option<String> {
        let whole =
            Entry { form: Form::Expression, bytes: 0..world.sources.file(input).text.len() };
        let Checked { analysis, .. } = self.check(input, &[whole], world)?;
        let Analysis { ast, names, scopes, typing, .. } = &analysis;
        let block = analysis.shown()?;
        if let ExprKind::Block { value: Some(value), .. } = ast.exprs[block].kind
            && let Meaning::Function(function) = names.exprs[value]
        {
            return Some(typing.types.show(
                typing.signatures[function],
                ast,
                &scopes.generics(ast, function),
            ));
        }
        Some(typing.types.show(typing.exprs[block], ast, &[]))
    }

    pub fn completer(&self, sources: &Sources) -> Completer {
        Completer { transcript: self.transcript.clone(), sources: sources.clone() }
    }
}

/// What a line editor needs of a session, to complete a word while the next input is typed.
pub struct Completer {
    transcript: Transcript,
    sources: Sources,
}

impl Completer {
    pub fn complete(&self, input: &str, offset: usize, files: &dyn Files) -> Vec<Completion> {
        editor::complete(input, offset, |text| {
            let mut sources = self.sources.clone();
            let file = sources.add(String::new(), text);
            let entries = entries::split(sources.file(file));
            let parsed = semantics::load_entries(
                &mut self.transcript.clone(),
                file,
                &entries,
                &mut sources,
                files,
            );
            Snapshot::of(parsed, file, sources)
        })
    }
}
