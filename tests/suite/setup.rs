//! `scripts/setup`, on a machine that has Homebrew and no apt-get. Its programs are stand-ins.

use std::os::unix::fs::{PermissionsExt, symlink};

use crate::support::{self, Folder};

/// It notes what it is asked to install, and makes that an LLVM which is not on the PATH.
const BREW: &str = r#"#!/bin/sh
case $1 in
--prefix) echo "$HOME/opt/$2" ;;
install) echo "$@" >>"$HOME/installed"; /bin/mv "$HOME/bottle" "$HOME/opt" ;;
esac"#;

const LLVM_CONFIG: &str = r#"#!/bin/sh
case $1 in
--version) echo 19.1.7 ;;
--includedir) echo "$HOME/opt/llvm@19/include" ;;
esac"#;

#[test]
fn homebrew_installs_llvm_once() {
    let folder = Folder::new();
    folder.write("bottle/llvm@19/include/llvm-c/Core.h", "");
    for (name, script) in [
        ("bin/brew", BREW),
        ("bin/cargo", ""),
        ("bin/cc", ""),
        ("bottle/llvm@19/bin/llvm-config", LLVM_CONFIG),
    ] {
        let path = folder.write(name, script).path(name);
        std::fs::set_permissions(path, PermissionsExt::from_mode(0o755)).unwrap();
    }
    symlink("/usr/bin/dirname", folder.path("bin/dirname")).unwrap();

    let mut setup = folder.command(support::project("scripts/setup"));
    setup.arg("build").env_clear().env("PATH", folder.path("bin")).env("HOME", folder.path(""));
    for said in ["Installing with Homebrew: llvm@19\n", ""] {
        let run = support::run(&mut setup, b"");
        assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, said, ""));
    }
    assert_eq!(std::fs::read_to_string(folder.path("installed")).unwrap(), "install llvm@19\n");
}
