//! What an editor asks of a program: its errors, what a name means and where else it stands, and what may
//! come next. Nothing here knows a protocol: places are spans and offsets, and files come through [`Files`].
//!
//! Each answer is read off one [`Snapshot`], which is the compiler's own analysis of the whole program.
//! That is made anew after each edit, since it takes a few milliseconds for thousands of lines. Syntax
//! errors are no obstacle, because error recovery always gives a whole tree.

mod completion;
mod describe;
mod formal;
mod occurrences;
mod references;
mod scope;
mod signature;
mod symbols;
mod unfinished;
mod workspace;

use std::cell::OnceCell;
use std::path::Path;

pub use self::completion::{Completion, complete, word_at};
pub use self::describe::{Description, Kind};
pub use self::formal::{Checked, Language, check};
use self::occurrences::Occurrence;
pub use self::references::{Location, references, rename};
pub use self::signature::{Signature, signature};
pub use self::symbols::Symbol;
pub use self::workspace::Workspace;
use crate::semantics::{self, Analysis, ModuleId, PRELUDE, Parsed};
use crate::source::{
    Code, Diagnostic, File, FileId, Files, Sources, Span, hide_warnings_beside_errors,
};

/// A file and all that it imports, as they are at one moment.
pub struct Snapshot {
    pub sources: Sources,
    root: FileId,
    analysis: Analysis,
    occurrences: OnceCell<Vec<Occurrence>>,
}

impl Snapshot {
    pub fn new(path: &Path, text: String, files: &dyn Files) -> Snapshot {
        let mut sources = Sources::default();
        let root = sources.add_at(path, text);
        let parsed = semantics::load(root, &mut sources, files);
        Snapshot::of(parsed, root, sources)
    }

    pub fn of(parsed: Parsed, root: FileId, sources: Sources) -> Snapshot {
        let analysis = semantics::analyse(parsed, &sources, &mut |_| {});
        Snapshot { sources, root, analysis, occurrences: OnceCell::new() }
    }

    /// The file that it was made for.
    pub fn file(&self) -> &File {
        self.sources.file(self.root)
    }

    /// Those of the compiler, but a file without a `main` is taken to be there for others to import.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let is_for_programs = |diagnostic: &Diagnostic| match diagnostic.code {
            Code::BadMain => diagnostic.related.is_empty(),
            Code::NeverAssigned => {
                let mut variables = self.analysis.names.variables.iter();
                variables.any(|variable| {
                    variable.global.is_some() && variable.ident.span == diagnostic.span
                })
            }
            _ => false,
        };
        let mut diagnostics = self.analysis.diagnostics.clone();
        if self.analysis.main.is_none() {
            diagnostics.retain(|diagnostic| !is_for_programs(diagnostic));
        }
        hide_warnings_beside_errors(&mut diagnostics);
        diagnostics
    }

    /// The empty span at a byte of the root file.
    fn point(&self, offset: usize) -> Span {
        self.file().span(offset..offset)
    }

    fn module_of(&self, span: Span) -> ModuleId {
        let file = self.sources.file_id(span);
        self.analysis.modules.rposition(|module| module.file == file).unwrap_or(PRELUDE)
    }

    fn is_in_prelude(&self, span: Span) -> bool {
        self.sources.file_id(span) == self.analysis.modules[PRELUDE].file
    }
}
