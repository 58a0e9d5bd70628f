//! The files as an editor sees them: what is open may differ from what is saved.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use crate::source::{self, Files};

pub struct Workspace<'a> {
    saved: &'a dyn Files,
    /// By the identity of their files.
    open: HashMap<PathBuf, String>,
    /// The folders of the user's projects, if the editor has named any.
    pub roots: Vec<PathBuf>,
}

impl<'a> Workspace<'a> {
    pub fn new(saved: &'a dyn Files) -> Workspace<'a> {
        Workspace { saved, open: HashMap::new(), roots: Vec::new() }
    }

    pub fn set(&mut self, path: &Path, text: String) {
        self.open.insert(self.identity(path), text);
    }

    /// The text of a file, or why there is none.
    pub fn text(&self, path: &Path) -> Result<String, String> {
        let decoded = source::read(self, path);
        decoded
            .map(|decoded| decoded.text)
            .map_err(|cause| format!("cannot read {}: {cause}", path.display()))
    }

    pub fn close(&mut self, path: &Path) {
        self.open.remove(&self.identity(path));
    }
}

impl Files for Workspace<'_> {
    fn bytes(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        match self.open.get(&self.identity(path)) {
            Some(text) => Ok(text.as_bytes().to_vec()),
            None => self.saved.bytes(path, limit),
        }
    }

    fn exists(&self, path: &Path) -> bool {
        self.open.contains_key(&self.identity(path)) || self.saved.exists(path)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.saved.identity(path)
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        let mut names = self.saved.names_in(folder);
        let folder = self.identity(folder);
        let unsaved = self.open.keys().filter(|path| path.parent() == Some(&folder));
        names.extend(unsaved.filter_map(|path| Some(path.file_name()?.to_str()?.to_owned())));
        names.sort();
        names.dedup();
        names
    }
}
