//! Builds the runtime for another machine, as `target/runtimes/TRIPLE.o`. `scripts/cross` runs this.

mod runtime;

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let target = env::args().nth(1).ok_or(io::Error::other("give a target's triple"))?;
    let runtimes = Path::new("target/runtimes");
    // Each has its own, because cargo writes no object when it finds nothing to do.
    let folder = runtimes.join("build").join(&target);
    runtime::compile(&target, &folder)?;
    fs::rename(folder.join(runtime::OBJECT), runtimes.join(format!("{target}.o")))
}
