//! The runtime's object file for each target. letc holds its own machine's. That of any other is a file
//! `TRIPLE.o`, which `scripts/cross` builds.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::pipeline;
use crate::source::{cause, written};
use crate::target::Target;

/// It stands for the runtime's source: see `build/runtime.rs`.
const FINGERPRINT: &str = env!("LET_RUNTIME_FINGERPRINT");

pub fn object(target: Target) -> Result<Cow<'static, [u8]>, String> {
    let own = pipeline::runtime_object()?;
    if target.is_host() {
        return Ok(Cow::Borrowed(own));
    }
    let advice = format!("`make runtime TARGET={target}` builds it from letc's source");
    let paths = Vec::from_iter(folders().iter().map(|folder| folder.join(format!("{target}.o"))));
    let Some(path) = paths.iter().find(|path| path.is_file()) else {
        let tried = Vec::from_iter(paths.iter().map(|path| written(path))).join(" or ");
        return Err(format!("the runtime for {target} is missing: there is no {tried}; {advice}"));
    };
    let name = written(path);
    let bytes = fs::read(path).map_err(|error| format!("cannot read {name}: {}", cause(&error)))?;
    // Another version's could link, and yet lay out its objects otherwise than compiled code expects.
    let mark = format!("let runtime {FINGERPRINT} for {target}");
    if !bytes.windows(mark.len()).any(|window| window == mark.as_bytes()) {
        return Err(format!("{name} is not this letc's runtime for {target}; {advice}"));
    }
    Ok(Cow::Owned(bytes))
}

/// The one that `LETC_RUNTIMES` names. Or else, as seen from letc's own folder, that of an installation and
/// that of cargo's `target`.
fn folders() -> Vec<PathBuf> {
    if let Some(named) = env::var_os("LETC_RUNTIMES").filter(|named| !named.is_empty()) {
        return vec![named.into()];
    }
    let letc = env::current_exe().and_then(fs::canonicalize).unwrap_or_default();
    let root = letc.ancestors().nth(2).unwrap_or(Path::new(""));
    vec![root.join("lib/letc/runtimes"), root.join("runtimes")]
}
