//! The files of this machine. The path `-` stands for standard input.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::system;
use crate::source::Files;

pub struct Disk;

impl Files for Disk {
    fn bytes(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        let input: Box<dyn Read> = match path.to_str() {
            Some("-") => Box::new(io::stdin()),
            _ => Box::new(system::open_to_read(path)?),
        };
        let mut bytes = Vec::new();
        input.take(limit as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn exists(&self, path: &Path) -> bool {
        path.exists()
    }

    /// A file that an editor has not saved yet gets the identity that it will have.
    fn identity(&self, path: &Path) -> PathBuf {
        let from_folder = |folder: &Path| {
            let rest = path.strip_prefix(folder).ok()?;
            let mut identity = folder.canonicalize().ok()?;
            identity.extend(rest);
            Some(identity)
        };
        path.ancestors().find_map(from_folder).unwrap_or_else(|| path.to_owned())
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        let Ok(entries) = Path::new(".").join(folder).read_dir() else { return Vec::new() };
        entries.flatten().filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_file_has_its_identity_before_it_is_saved() {
        let folder = tempfile::tempdir().unwrap();
        std::os::unix::fs::symlink(".", folder.path().join("link")).unwrap();
        let path = folder.path().join("link/lib/new.let");
        let before = Disk.identity(&path);
        std::fs::create_dir(folder.path().join("lib")).unwrap();
        std::fs::write(&path, "").unwrap();
        assert_eq!(before, Disk.identity(&path));
    }
}
