//! What the figures depend on: the machine, and the version of each tool.

use crate::measure::{Bench, automata_python, command, lark_python, letc};
use crate::table;

/// Prints the head of the report.
pub fn describe(bench: &Bench) {
    let package = |name: &str| {
        format!(
            "import importlib.metadata as m, platform as p; \
             print(m.version('{name}'), 'on Python', p.python_version())"
        )
    };
    let tools = [
        ("system", command("uname", &["-sm"])),
        ("letc", letc(&["--version"])),
        ("clang", command("clang-19", &["--version"])),
        ("gcc", command("gcc", &["--version"])),
        ("Lua", command("lua5.4", &["-e", "print(_VERSION)"])),
        ("LuaJIT", command("luajit", &["-e", "print(jit.version)"])),
        ("Chromium", command("chromium", &["--version"])),
        ("Bison", command("bison", &["--version"])),
        ("Lark", lark_python(&["-c", &package("lark")])),
        ("automata-lib", automata_python(&["-c", &package("automata-lib")])),
    ];
    let mut rows = vec![vec!["machine".into(), hardware()]];
    for (name, mut tool) in tools {
        let answer = bench.run(&mut tool).map_or("missing".into(), |run| run.output);
        rows.push(vec![name.into(), answer.lines().next().unwrap_or_default().into()]);
    }
    let caption = if bench.is_quick {
        "A quick run: the inputs are too small for the figures to mean anything.".into()
    } else {
        format!(
            "Each figure is the median of {} rounds. A ratio below 1 is in letc's favour.",
            bench.rounds()
        )
    };
    println!("## machine\n");
    table::print(&caption, &["part", "version"], rows);
}

fn hardware() -> String {
    let processor = field("/proc/cpuinfo", "model name").unwrap_or("an unknown processor".into());
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let kilobytes = field("/proc/meminfo", "MemTotal")
        .and_then(|total| total.trim_end_matches(" kB").parse().ok())
        .unwrap_or(f64::NAN);
    format!("{processor}, {cores} cores, {:.0} GB", kilobytes / 1024.0 / 1024.0)
}

/// The value in the first line `NAME: VALUE` of a file.
fn field(file: &str, name: &str) -> Option<String> {
    let text = std::fs::read_to_string(file).ok()?;
    let (_, value) = text.lines().find(|line| line.starts_with(name))?.split_once(':')?;
    Some(value.trim().into())
}
