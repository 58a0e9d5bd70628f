//! The files of this machine. The path `-` stands for standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::source::Files;

pub struct Disk;

impl Files for Disk {
    fn bytes(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        let input: Box<dyn Read> = match path.to_str() {
            Some("-") => Box::new(io::stdin()),
            // Windows would only say that access is denied.
            _ if cfg!(windows) && path.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            _ => Box::new(File::open(path)?),
        };
        let mut bytes = Vec::new();
        input.take(limit as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn exists(&self, path: &Path) -> bool {
        path.exists()
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.to_owned())
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        let Ok(entries) = Path::new(".").join(folder).read_dir() else { return Vec::new() };
        entries.flatten().filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }
}
