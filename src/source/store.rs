//! Where files come from. The command line gives the disk; an editor or a web page gives text of its own.

use std::io;
use std::path::{Path, PathBuf};

use super::decode::{Decoded, ReadError, decode};

/// The size of the largest file that letc reads, in bytes.
const MAX_FILE_SIZE: usize = 64 << 20;

pub trait Files {
    /// The bytes of a file. Those beyond the first `limit` may be left out.
    fn bytes(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>>;

    fn exists(&self, path: &Path) -> bool;

    /// One name for a file, however it is reached.
    fn identity(&self, path: &Path) -> PathBuf;

    /// The names of the files in a folder, from which a misspelt import gets its suggestion.
    fn names_in(&self, folder: &Path) -> Vec<String>;
}

/// The text of a file.
pub fn read(files: &dyn Files, path: &Path) -> Result<Decoded, ReadError> {
    decode(&read_bytes(files, path)?)
}

pub fn read_bytes(files: &dyn Files, path: &Path) -> Result<Vec<u8>, ReadError> {
    let bytes = files.bytes(path, MAX_FILE_SIZE + 1).map_err(ReadError::Io)?;
    if bytes.len() > MAX_FILE_SIZE {
        return Err(ReadError::TooLarge { limit: MAX_FILE_SIZE });
    }
    Ok(bytes)
}

/// One folder of files, each with its name and its text.
pub struct InMemory<'a>(pub &'a [(&'a str, &'a str)]);

impl Files for InMemory<'_> {
    fn bytes(&self, path: &Path, _: usize) -> io::Result<Vec<u8>> {
        match self.0.iter().find(|(name, _)| Path::new(name) == path) {
            Some((_, text)) => Ok(text.as_bytes().to_vec()),
            None => Err(io::ErrorKind::NotFound.into()),
        }
    }

    fn exists(&self, path: &Path) -> bool {
        self.bytes(path, 0).is_ok()
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }

    fn names_in(&self, _: &Path) -> Vec<String> {
        self.0.iter().map(|&(name, _)| name.to_owned()).collect()
    }
}
