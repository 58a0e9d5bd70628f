//! Whether rustc is certain to turn the interpreter's sibling calls into jumps: see
//! `src/interpreter/dispatch.rs`. Any setting that is not known to be harmless means no.

/// Options of `-C` that change neither how much is optimised nor what a function does on its way out.
const HARMLESS_CODEGEN: [&str; 13] = [
    "codegen-units",
    "debuginfo",
    "embed-bitcode",
    "force-frame-pointers",
    "link-arg",
    "link-args",
    "linker",
    "lto",
    "relocation-model",
    "split-debuginfo",
    "strip",
    "target-cpu",
    "target-feature",
];

/// Options for lints, linking and paths. Each takes a value.
const HARMLESS: [&str; 9] =
    ["-A", "-W", "-D", "-F", "-L", "-l", "--cfg", "--cap-lints", "--remap-path-prefix"];

pub struct Settings<'a> {
    pub architecture: &'a str,
    /// Whether it has WebAssembly's extension for tail calls.
    pub has_tail_calls: bool,
    /// That of the profile, which the flags may override.
    pub opt_level: &'a str,
    pub has_debug_assertions: bool,
    pub rustflags: &'a [&'a str],
}

pub fn are_certain(settings: &Settings) -> bool {
    let is_known = match settings.architecture {
        "x86_64" | "aarch64" => is_optimised(settings.opt_level),
        "wasm32" => {
            settings.has_tail_calls
                && (is_optimised(settings.opt_level) || settings.opt_level == "s")
        }
        _ => false,
    };
    is_known && !settings.has_debug_assertions && are_harmless(settings.rustflags)
}

fn is_optimised(level: &str) -> bool {
    level == "2" || level == "3"
}

fn are_harmless(flags: &[&str]) -> bool {
    let mut flags = flags.iter().copied();
    while let Some(flag) = flags.next() {
        let mut known = HARMLESS.into_iter().chain(["-C", "--codegen"]);
        let Some(option) = known.find(|option| flag.starts_with(option)) else { return false };
        let value = match &flag[option.len()..] {
            "" => flags.next().unwrap_or_default(),
            attached => attached.trim_start_matches('='),
        };
        if !HARMLESS.contains(&option) && !is_harmless_codegen(value) {
            return false;
        }
    }
    true
}

fn is_harmless_codegen(setting: &str) -> bool {
    let (name, value) = setting.split_once('=').unwrap_or((setting, ""));
    HARMLESS_CODEGEN.contains(&name) || (name == "opt-level" && is_optimised(value))
}
