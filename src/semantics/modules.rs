//! Loading a program's files: the prelude, the main file, and whatever that imports.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use index_vec::IndexVec;
use unicode_normalization::UnicodeNormalization;

use super::prelude;
use crate::source::{self, Code, Diagnostic, FileId, Files, Sources, Span, did_you_mean};
use crate::syntax::entries::{self, Entry, Form};
use crate::syntax::{self, Faults, ast};

index_vec::define_index_type! { pub struct ModuleId = u32; }

/// In the order in which their globals are initialised: the prelude first, the main file last.
pub type Modules = IndexVec<ModuleId, Module>;

pub const PRELUDE: ModuleId = ModuleId::from_raw_unchecked(0);

/// Spans are 32 bits, for all files together.
const MAX_PROGRAM_SIZE: usize = 1 << 30;

pub struct Module {
    pub file: FileId,
    pub items: ast::Module,
    /// The module of each import; none where it could not be loaded.
    pub imported: Vec<Option<ModuleId>>,
    /// For an entry at a prompt, the one before it, whose names it sees.
    pub continues: Option<ModuleId>,
}

impl Module {
    /// Its functions and its methods.
    pub fn functions(&self) -> impl Iterator<Item = ast::FunctionId> {
        let methods = self.items.impls.iter().flat_map(|block| &block.methods);
        self.items.functions.iter().chain(methods).copied()
    }
}

/// The trees of a program's files, and what is wrong with their syntax or their imports.
#[derive(Default)]
pub struct Parsed {
    pub ast: ast::Ast,
    pub modules: Modules,
    pub faults: Faults,
    /// None for a program, which starts in its `main`.
    pub latest: Option<Latest>,
}

/// What a session at a prompt has accepted so far. It is parsed and checked anew with each further entry.
#[derive(Clone)]
pub struct Transcript {
    prelude: FileId,
    entries: Vec<(FileId, Entry)>,
    /// The files that are imported already, which stay as they were then.
    read: HashMap<PathBuf, FileId>,
}

impl Transcript {
    pub fn new(sources: &mut Sources) -> Transcript {
        Transcript { prelude: prelude::add_to(sources), entries: Vec::new(), read: HashMap::new() }
    }
}

/// The part of a session that has not run yet.
#[derive(Clone, Copy)]
pub struct Latest {
    /// It is this module and those after it.
    pub first_module: ModuleId,
    /// Whether it ends in an expression whose value is to be shown.
    pub shows_value: bool,
}

/// Parses `root`, all that it imports, and the prelude.
pub fn load(root: FileId, sources: &mut Sources, files: &dyn Files) -> Parsed {
    let mut read = HashMap::new();
    let mut loader = Loader::new(prelude::add_to(sources), sources, files, &mut read);
    loader.module(root);
    loader.finish()
}

/// The same for a session, which is given further entries of a file.
pub fn load_entries(
    transcript: &mut Transcript,
    file: FileId,
    further: &[Entry],
    sources: &mut Sources,
    files: &dyn Files,
) -> Parsed {
    let mut loader = Loader::new(transcript.prelude, sources, files, &mut transcript.read);
    let mut previous = None;
    for (file, entry) in &transcript.entries {
        previous = Some(loader.entry(*file, entry, previous));
    }
    let first_module = loader.parsed.modules.next_idx();
    for entry in further {
        previous = Some(loader.entry(file, entry, previous));
        transcript.entries.push((file, entry.clone()));
    }
    let shows_value = further.last().is_some_and(|last| last.form == Form::Expression);
    Parsed { latest: Some(Latest { first_module, shows_value }), ..loader.finish() }
}

struct Loader<'a> {
    sources: &'a mut Sources,
    files: &'a dyn Files,
    parsed: Parsed,
    /// These two go by the identity of a file.
    read: &'a mut HashMap<PathBuf, FileId>,
    loaded: HashMap<PathBuf, ModuleId>,
    /// The files whose imports are being loaded, outermost first.
    open: Vec<OpenFile>,
}

struct OpenFile {
    identity: PathBuf,
    file: FileId,
}

impl<'a> Loader<'a> {
    fn new(
        prelude: FileId,
        sources: &'a mut Sources,
        files: &'a dyn Files,
        read: &'a mut HashMap<PathBuf, FileId>,
    ) -> Loader<'a> {
        let mut parsed = Parsed::default();
        parsed.modules.push(Module {
            file: prelude,
            items: ast::Module::default(),
            imported: Vec::new(),
            continues: None,
        });
        Loader { sources, files, parsed, read, loaded: HashMap::new(), open: Vec::new() }
    }

    fn finish(mut self) -> Parsed {
        let Parsed { ast, modules, faults, .. } = &mut self.parsed;
        modules[PRELUDE].items =
            prelude::parse(self.sources.file(modules[PRELUDE].file), ast, faults);
        self.parsed
    }

    fn module(&mut self, file: FileId) -> ModuleId {
        let items =
            syntax::parse(self.sources.file(file), &mut self.parsed.ast, &mut self.parsed.faults);
        self.with_imports(file, items, None)
    }

    fn entry(&mut self, file: FileId, entry: &Entry, previous: Option<ModuleId>) -> ModuleId {
        let Parsed { ast, faults, .. } = &mut self.parsed;
        let items = entries::parse(self.sources.file(file), entry, ast, faults);
        self.with_imports(file, items, previous)
    }

    /// Adds the modules that a file imports, and then its own.
    fn with_imports(
        &mut self,
        file: FileId,
        items: ast::Module,
        continues: Option<ModuleId>,
    ) -> ModuleId {
        let path = self.sources.file(file).path.clone().unwrap_or_default();
        let folder = path.parent().unwrap_or(Path::new(""));
        let identity = self.files.identity(&path);

        self.open.push(OpenFile { identity, file });
        let mut imported = Vec::new();
        for import in &items.imports {
            imported.push(syntax::deeper(|| self.import(import, folder)));
        }
        self.open.pop();
        self.parsed.modules.push(Module { file, items, imported, continues })
    }

    fn import(&mut self, import: &ast::Import, folder: &Path) -> Option<ModuleId> {
        let path = self.path_of(import, folder)?;
        let identity = self.files.identity(&path);
        if let Some(&module) = self.loaded.get(&identity) {
            return Some(module);
        }
        if let Some(start) = self.open.iter().position(|open| open.identity == identity) {
            let error = self.cycle(import, start);
            self.parsed.faults.diagnostics.push(error);
            return None;
        }
        let file = self.read.get(&identity).copied().or_else(|| self.read(import, &path))?;
        self.read.insert(identity.clone(), file);
        let module = self.module(file);
        self.loaded.insert(identity, module);
        Some(module)
    }

    /// None if the import is itself the result of mending a syntax error.
    fn path_of(&self, import: &ast::Import, folder: &Path) -> Option<PathBuf> {
        let names =
            Vec::from_iter(import.path.iter().map(|part| &self.parsed.ast.names[part.name]));
        if names.contains(&"") || self.is_damaged(import) {
            return None;
        }
        let relative = names.join("/") + ".let";
        // Names are in normal form C, and some systems store theirs decomposed.
        let composed = folder.join(&relative);
        let decomposed = folder.join(relative.nfd().collect::<String>());
        let is_decomposed = !self.files.exists(&composed) && self.files.exists(&decomposed);
        Some(if is_decomposed { decomposed } else { composed })
    }

    fn is_damaged(&self, import: &ast::Import) -> bool {
        let line_of = |span: Span| {
            let file = self.sources.file_of(span);
            (self.sources.file_id(span), file.line_of(file.range(span).start))
        };
        let Faults { diagnostics, damage } = &self.parsed.faults;
        !damage.is_empty()
            && diagnostics.iter().any(|error| line_of(error.span) == line_of(import.span))
    }

    /// The error for an import of the open file at this position.
    fn cycle(&self, import: &ast::Import, start: usize) -> Diagnostic {
        let cycle = self.open[start..].iter().chain([&self.open[start]]);
        let names = Vec::from_iter(cycle.map(|open| &*self.sources.file(open.file).name));
        let message = format!("these imports form a cycle: {}", names.join(" → "));
        Diagnostic::new(Code::ImportCycle, import.span, message)
            .help("move what both need into a file of its own")
    }

    /// Adds a file to the sources, or reports why it cannot.
    fn read(&mut self, import: &ast::Import, path: &Path) -> Option<FileId> {
        let cannot = |cause: &str| {
            let message = format!("cannot import {}: {cause}", source::written(path));
            Diagnostic::new(Code::MissingImport, import.span, message)
        };
        let error = match source::read(self.files, path) {
            Ok(_) if self.sources.size() > MAX_PROGRAM_SIZE => {
                cannot("the program is larger than 1 GB")
            }
            Ok(decoded) => {
                let warnings = &mut self.parsed.faults.diagnostics;
                return Some(self.sources.add_decoded(path, decoded, warnings));
            }
            Err(cause) => cannot(&cause.to_string())
                .help("an import is relative to the file that it stands in")
                .maybe_help(self.instead_of_file(path)),
        };
        self.parsed.faults.diagnostics.push(error);
        None
    }

    fn instead_of_file(&self, path: &Path) -> Option<String> {
        const LIBRARIES: [&str; 7] = ["math", "random", "sys", "os", "collections", "heapq", "io"];
        if LIBRARIES.contains(&path.file_stem()?.to_str()?) {
            return Some(
                "remove it: the prelude, which is Let's whole library, needs no import".into(),
            );
        }
        let names = self.files.names_in(path.parent()?);
        let stems = names.iter().filter_map(|name| name.strip_suffix(".let"));
        did_you_mean(path.file_stem()?.to_str()?, stems)
    }
}
