//! The exercises of an exam, and marking them.

mod ambiguity;
mod convention;
mod expressions;
mod factoring;
mod marking;
mod nets;
mod pictures;
mod pushdown;
mod rewriting;
mod tokens;
#[cfg(feature = "llvm")]
mod translators;
mod turing;

use super::Bench;
use crate::support::Folder;

/// A folder with these files, and no others.
fn with_files(files: &[(&str, &str)]) -> Bench {
    let folder = Folder::new();
    for (name, text) in files {
        folder.write(name, text);
    }
    Bench(folder)
}
