//! Loading a program's files: the prelude, the main file, and whatever that imports.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use index_vec::IndexVec;
use unicode_normalization::UnicodeNormalization;

use crate::source::{self, Code, Diagnostic, FileId, Sources, closest};
use crate::syntax::{self, Faults, ast};

index_vec::define_index_type! { pub struct ModuleId = u32; }

/// In the order in which their globals are initialised: the prelude first, the main file last.
pub type Modules = IndexVec<ModuleId, Module>;

pub const PRELUDE: ModuleId = ModuleId::from_raw_unchecked(0);

const PRELUDE_TEXT: &str = concat!(
    include_str!("prelude/core.let"),
    include_str!("prelude/numbers.let"),
    include_str!("prelude/text.let"),
    include_str!("prelude/array.let"),
    include_str!("prelude/map.let"),
);

/// Spans are 32 bits, for all files together.
const MAX_PROGRAM_SIZE: usize = 1 << 30;

pub struct Module {
    pub file: FileId,
    pub items: ast::Module,
    /// The module of each import; none where it could not be loaded.
    pub imported: Vec<Option<ModuleId>>,
}

impl Module {
    /// Its functions and its methods.
    pub fn functions(&self) -> impl Iterator<Item = ast::FunctionId> {
        let methods = self.items.impls.iter().flat_map(|block| &block.methods);
        self.items.functions.iter().chain(methods).copied()
    }
}

pub fn load(
    sources: &mut Sources,
    root: FileId,
    path: &Path,
    ast: &mut ast::Ast,
    faults: &mut Faults,
) -> Modules {
    let prelude = sources.add("<prelude>".into(), PRELUDE_TEXT.into());
    let mut loader = Loader {
        sources,
        ast,
        faults,
        modules: Modules::new(),
        loaded: HashMap::new(),
        open: Vec::new(),
    };
    loader.module(prelude, Path::new(""));
    loader.module(root, path);
    loader.modules
}

struct Loader<'a> {
    sources: &'a mut Sources,
    ast: &'a mut ast::Ast,
    faults: &'a mut Faults,
    modules: Modules,
    loaded: HashMap<PathBuf, ModuleId>,
    /// The files whose imports are being loaded, outermost first.
    open: Vec<(PathBuf, FileId)>,
}

/// One name for a file, however it is reached.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

impl Loader<'_> {
    fn module(&mut self, file: FileId, path: &Path) -> ModuleId {
        let items = syntax::parse(self.sources.file(file), self.ast, self.faults);
        let folder = path.parent().unwrap_or(Path::new(""));
        self.open.push((identity(path), file));
        let imported = items
            .imports
            .iter()
            .map(|import| syntax::deeper(|| self.import(import, folder)))
            .collect();
        let id = self.modules.push(Module { file, items, imported });
        self.loaded.extend(self.open.pop().map(|(identity, _)| (identity, id)));
        id
    }

    fn import(&mut self, import: &ast::Import, folder: &Path) -> Option<ModuleId> {
        let names: Vec<&str> = import.path.iter().map(|part| &self.ast.names[part.name]).collect();
        if names.contains(&"") || !self.faults.damage.is_empty() && self.is_damaged(import) {
            return None;
        }
        let relative = names.join("/") + ".let";
        // Names are in normal form C, and some systems store theirs decomposed.
        let decomposed = folder.join(relative.nfd().collect::<String>());
        let path = Some(folder.join(relative))
            .filter(|path| path.exists() || !decomposed.exists())
            .unwrap_or(decomposed);
        let identity = identity(&path);
        if let Some(&module) = self.loaded.get(&identity) {
            return Some(module);
        }
        let error = if let Some(start) = self.open.iter().position(|(open, _)| *open == identity) {
            let cycle = self.open[start..].iter().chain([&self.open[start]]);
            let names: Vec<&str> = cycle.map(|&(_, file)| &*self.sources.file(file).name).collect();
            Diagnostic::new(
                Code::ImportCycle,
                import.span,
                format!("these imports form a cycle: {}", names.join(" → ")),
            )
            .help("move what both need into a file of its own")
        } else {
            let cannot = |cause: &dyn std::fmt::Display| {
                Diagnostic::new(
                    Code::MissingImport,
                    import.span,
                    format!("cannot import {}: {cause}", path.display()),
                )
            };
            match source::read(&path) {
                Ok(_) if self.sources.size() > MAX_PROGRAM_SIZE => {
                    cannot(&"the program is larger than 1 GB")
                }
                Ok(decoded) => {
                    let file =
                        self.sources.add_decoded(&path, decoded, &mut self.faults.diagnostics);
                    return Some(self.module(file, &path));
                }
                Err(cause) => cannot(&cause)
                    .help("an import is relative to the file that it stands in")
                    .maybe_help(similar_file(&path)),
            }
        };
        self.faults.diagnostics.push(error);
        None
    }

    /// Whether the import is itself the result of mending a syntax error.
    fn is_damaged(&self, import: &ast::Import) -> bool {
        let line = |span| (self.sources.file_id(span), self.sources.position(span).0);
        self.faults.diagnostics.iter().any(|error| line(error.span) == line(import.span))
    }
}

fn similar_file(path: &Path) -> Option<String> {
    let entries = Path::new(".").join(path.parent()?).read_dir().ok()?;
    let stem = |entry: std::fs::DirEntry| {
        Some(entry.file_name().to_str()?.strip_suffix(".let")?.to_owned())
    };
    let stems: Vec<String> = entries.flatten().filter_map(stem).collect();
    let similar = closest(path.file_stem()?.to_str()?, stems.iter().map(String::as_str))?;
    Some(format!("did you mean `{similar}`?"))
}
