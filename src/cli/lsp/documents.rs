//! The documents that are open in the editor, each with its latest analysis.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use tempfile::TempDir;

use super::{positions, uri};
use crate::editor::{Language, Snapshot, Workspace};
use crate::source::{File, Files, Sources, Span};

pub struct Documents<'a> {
    pub workspace: Workspace<'a>,
    /// By their URIs.
    pub open: BTreeMap<String, Document>,
    /// Where a copy of the prelude lies, once a definition has led into it.
    prelude_folder: OnceCell<Option<TempDir>>,
}

pub struct Document {
    pub path: PathBuf,
    pub language: Language,
    pub version: Value,
    /// With `\n` for each line end, which moves no position.
    pub file: File,
    has_crlf: bool,
    /// Whether its diagnostics are still to be found.
    pub is_stale: bool,
    snapshot: OnceCell<Snapshot>,
}

impl Document {
    pub fn snapshot(&self, workspace: &Workspace) -> &Snapshot {
        self.snapshot.get_or_init(|| Snapshot::new(&self.path, self.file.text.clone(), workspace))
    }

    pub fn with_own_line_ends(&self, text: &str) -> String {
        if self.has_crlf { text.replace('\n', "\r\n") } else { text.to_owned() }
    }

    fn forget_analysis(&mut self) {
        self.is_stale = true;
        self.snapshot.take();
    }

    /// Whether its analysis may have read a file.
    fn depends_on(&self, identity: &Path, files: &dyn Files) -> bool {
        let Some(snapshot) = self.snapshot.get() else {
            return self.language == Language::AttributeGrammar;
        };
        snapshot
            .sources
            .iter()
            .filter_map(|file| file.path.as_deref())
            .any(|path| files.identity(path) == identity)
    }

    /// A change without a range replaces all of the text.
    fn apply(&mut self, change: &Value) {
        let Some(new) = change["text"].as_str() else { return };
        let whole = self.file.span(0..self.file.text.len());
        let replaced = positions::span(&self.file, &change["range"]).unwrap_or(whole);
        self.has_crlf = new.contains("\r\n") || (self.has_crlf && replaced != whole);
        let range = self.file.range(replaced);
        let mut text = std::mem::take(&mut self.file.text);
        text.replace_range(range, &new.replace("\r\n", "\n").replace('\r', "\n"));
        self.file = File::alone(text);
    }
}

fn uri_in(params: &Value) -> &str {
    params["textDocument"]["uri"].as_str().unwrap_or_default()
}

impl<'a> Documents<'a> {
    pub fn new(saved: &'a dyn Files) -> Documents<'a> {
        Documents {
            workspace: Workspace::new(saved),
            open: BTreeMap::new(),
            prelude_folder: OnceCell::new(),
        }
    }

    /// From the parameters of `initialize`.
    pub fn set_roots(&mut self, params: &Value) {
        let folders = params["workspaceFolders"]
            .as_array()
            .into_iter()
            .flatten()
            .map(|folder| &folder["uri"]);
        self.workspace.roots = folders
            .chain([&params["rootUri"]])
            .filter_map(Value::as_str)
            .map(uri::to_path)
            .collect();
    }

    /// The Let document that a request is about, if it is open.
    pub fn program_in(&self, params: &Value) -> Option<&Document> {
        self.open.get(uri_in(params)).filter(|document| document.language == Language::Let)
    }

    pub fn open(&mut self, params: &Value) {
        let item = &params["textDocument"];
        let path = uri::to_path(uri_in(params));
        // The prelude is not a program that can be checked on its own.
        if uri_in(params).is_empty() || self.is_copy_of_prelude(&path) {
            return;
        }
        let mut document = Document {
            language: Language::of(&path, item["languageId"].as_str().unwrap_or_default()),
            path,
            version: item["version"].clone(),
            file: File::alone(String::new()),
            has_crlf: false,
            is_stale: true,
            snapshot: OnceCell::new(),
        };
        document.apply(item);
        self.workspace.set(&document.path, document.file.text.clone());
        self.open.insert(uri_in(params).to_owned(), document);
        // It may be the import that another has been missing.
        self.forget_analyses();
    }

    pub fn change(&mut self, params: &Value) {
        let Some(document) = self.open.get_mut(uri_in(params)) else { return };
        for change in params["contentChanges"].as_array().into_iter().flatten() {
            document.apply(change);
        }
        document.version = params["textDocument"]["version"].clone();
        document.forget_analysis();
        self.workspace.set(&document.path, document.file.text.clone());

        let changed = self.workspace.identity(&document.path);
        for other in self.open.values_mut() {
            if other.depends_on(&changed, &self.workspace) {
                other.forget_analysis();
            }
        }
    }

    pub fn close(&mut self, params: &Value) {
        if let Some(document) = self.open.remove(uri_in(params)) {
            self.workspace.close(&document.path);
            self.forget_analyses();
        }
    }

    pub fn forget_analyses(&mut self) {
        for document in self.open.values_mut() {
            document.forget_analysis();
        }
    }

    /// The editor's own URI for a file, if it is open.
    pub fn uri_of(&self, path: &Path) -> String {
        let identity = self.workspace.identity(path);
        let is_it = |document: &Document| {
            document.path == path || self.workspace.identity(&document.path) == identity
        };
        self.open
            .iter()
            .find(|(_, document)| is_it(document))
            .map_or_else(|| uri::of_path(path), |(uri, _)| uri.clone())
    }

    pub fn location(&self, sources: &Sources, span: Span) -> Option<Value> {
        let file = sources.file_of(span);
        let uri = match &file.path {
            Some(path) => self.uri_of(path),
            None => uri::of_path(&self.copy_of_prelude(&file.text)?),
        };
        Some(json!({ "uri": uri, "range": positions::range(file, span) }))
    }

    /// The prelude is inside letc, and an editor can only show a file.
    fn copy_of_prelude(&self, text: &str) -> Option<PathBuf> {
        let path_in = |folder: &TempDir| folder.path().join("prelude.let");
        let folder = self.prelude_folder.get_or_init(|| {
            let folder = tempfile::Builder::new().prefix("letc").tempdir().ok()?;
            fs::write(path_in(&folder), text).ok()?;
            Some(folder)
        });
        folder.as_ref().map(path_in)
    }

    fn is_copy_of_prelude(&self, path: &Path) -> bool {
        self.prelude_folder
            .get()
            .and_then(Option::as_ref)
            .is_some_and(|folder| path.starts_with(folder))
    }
}
