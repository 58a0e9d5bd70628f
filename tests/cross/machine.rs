//! The other machines, and how to run something on one.

use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{self, Folder, Run};

pub struct Machine {
    pub name: &'static str,
    pub triple: &'static str,
    /// The command that runs its programs here.
    emulator: &'static [&'static str],
    /// `interpret` is by its own letc. Each level is of native code that is compiled here.
    pub modes: &'static [&'static str],
}

pub const WINDOWS: Machine = Machine {
    name: "windows",
    triple: "x86_64-pc-windows-gnu",
    emulator: &["wine"],
    modes: &["interpret", "O0", "O2"],
};

pub const MACHINES: &[Machine] = &[
    WINDOWS,
    Machine {
        name: "aarch64",
        triple: "aarch64-unknown-linux-gnu",
        emulator: &["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"],
        modes: &["interpret", "O0", "O2"],
    },
    Machine {
        name: "riscv64",
        triple: "riscv64gc-unknown-linux-gnu",
        emulator: &["qemu-riscv64"],
        modes: &["O0", "O2"],
    },
    Machine {
        name: "musl",
        triple: "x86_64-unknown-linux-musl",
        emulator: &["env"],
        modes: &["O2"],
    },
];

impl Machine {
    pub fn command(&self, folder: &Folder, program: &Path) -> Command {
        let mut command = folder.command(self.emulator[0]);
        command.args(&self.emulator[1..]).arg(program);
        command
    }

    /// It is in cargo's folder for its target, beside that of this machine's.
    pub fn letc_path(&self) -> PathBuf {
        let name = if self.triple == WINDOWS.triple { "letc.exe" } else { "letc" };
        support::project("target").join(self.triple).join("release").join(name)
    }

    pub fn letc(&self, folder: &Folder, arguments: &[&str]) -> Run {
        support::run(self.command(folder, &self.letc_path()).args(arguments), b"")
    }

    /// Writes a script named `letc` that runs this machine's.
    pub fn letc_as_a_script(&self, folder: &Folder) -> PathBuf {
        let letc = self.letc_path().display().to_string();
        let command = shlex::try_join(self.emulator.iter().copied().chain([&*letc])).unwrap();
        let script =
            folder.write("letc", format!("#!/bin/sh\nexec {command} \"$@\"\n")).path("letc");
        std::fs::set_permissions(&script, PermissionsExt::from_mode(0o755)).unwrap();
        script
    }

    /// Like [`Folder::prepare`].
    pub fn prepare(&self, folder: &Folder, program: &str, mode: &str) -> Result<Command, Run> {
        let common = ["--message-format", "short", program];
        if mode == "interpret" {
            let mut command = self.command(folder, &self.letc_path());
            command.args(common).args(["--interpret", "--"]);
            return Ok(command);
        }
        let level = format!("-{mode}");
        let built =
            folder.letc(&[&common[..], &[&level, "--target", self.triple, "-o", "p.exe"]].concat());
        if built.status == 0 { Ok(self.command(folder, &folder.path("p.exe"))) } else { Err(built) }
    }
}

/// A command as a line for the shell.
pub fn quoted(command: &Command) -> String {
    let words = [command.get_program()].into_iter().chain(command.get_args());
    shlex::try_join(words.map(|word| word.to_str().unwrap())).unwrap()
}
