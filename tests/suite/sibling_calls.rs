//! The build script lets the interpreter rely on sibling calls only where they are certain.

#[path = "../../build/sibling_calls.rs"]
mod script;

use script::{Settings, are_certain};

const RELEASE: Settings = Settings {
    architecture: "x86_64",
    has_tail_calls: false,
    opt_level: "3",
    has_debug_assertions: false,
    rustflags: &[],
};

fn with_flags(flags: &str) -> bool {
    are_certain(&Settings { rustflags: &Vec::from_iter(flags.split_whitespace()), ..RELEASE })
}

#[test]
fn a_release_build_with_harmless_flags_is_threaded() {
    for flags in ["", "-C target-cpu=native", "-Copt-level=2 -D warnings", "--cfg=x -Clink-arg=-s"]
    {
        assert!(with_flags(flags), "{flags}");
    }
}

#[test]
fn any_other_build_has_the_loop() {
    for flags in [
        "-Copt-level=0",
        "-C opt-level=1",
        "--codegen opt-level=z",
        "-Dwarnings -Cinstrument-coverage",
        "-Cllvm-args=-disable-tail-calls",
        "-Zsanitizer=address",
    ] {
        assert!(!with_flags(flags), "{flags}");
    }
    assert!(!are_certain(&Settings { opt_level: "1", ..RELEASE }));
    assert!(!are_certain(&Settings { has_debug_assertions: true, ..RELEASE }));
    assert!(!are_certain(&Settings { architecture: "wasm32", ..RELEASE }));
}

#[test]
fn webassembly_is_threaded_if_it_has_tail_calls() {
    let playground =
        Settings { architecture: "wasm32", has_tail_calls: true, opt_level: "s", ..RELEASE };
    assert!(are_certain(&playground));
    assert!(!are_certain(&Settings { opt_level: "0", ..playground }));
}
