//! The kinds of machine that native code can be made for, and the *triples* that name them.

use std::fmt;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    pub architecture: Architecture,
    pub system: System,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Architecture {
    X86_64,
    AArch64,
    RiscV64,
}

/// An operating system with its C library.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Linux,
    LinuxMusl,
    MacOs,
    WindowsGnu,
    WindowsMsvc,
}

impl Target {
    /// The machine that letc itself runs on. Any other Unix is near enough to Linux.
    pub const HOST: Target = Target {
        architecture: cfg_select! {
            target_arch = "aarch64" => Architecture::AArch64,
            target_arch = "riscv64" => Architecture::RiscV64,
            _ => Architecture::X86_64,
        },
        system: cfg_select! {
            target_env = "musl" => System::LinuxMusl,
            target_env = "msvc" => System::WindowsMsvc,
            windows => System::WindowsGnu,
            target_os = "macos" => System::MacOs,
            _ => System::Linux,
        },
    };

    pub fn is_host(self) -> bool {
        self == Target::HOST
    }

    pub fn is_linux(self) -> bool {
        matches!(self.system, System::Linux | System::LinuxMusl)
    }

    pub fn is_windows(self) -> bool {
        matches!(self.system, System::WindowsGnu | System::WindowsMsvc)
    }
}

impl Default for Target {
    fn default() -> Target {
        Target::HOST
    }
}

impl Architecture {
    /// As GCC and LLVM spell it.
    pub fn name(self) -> &'static str {
        match self {
            Architecture::X86_64 => "x86_64",
            Architecture::AArch64 => "aarch64",
            Architecture::RiscV64 => "riscv64",
        }
    }

    fn named(name: &str) -> Option<Architecture> {
        match name {
            "x86_64" | "amd64" => Some(Architecture::X86_64),
            "aarch64" | "arm64" => Some(Architecture::AArch64),
            "riscv64" | "riscv64gc" => Some(Architecture::RiscV64),
            _ => None,
        }
    }
}

impl System {
    /// What follows the architecture in Rust's triple.
    pub fn name(self) -> &'static str {
        match self {
            System::Linux => "unknown-linux-gnu",
            System::LinuxMusl => "unknown-linux-musl",
            System::MacOs => "apple-darwin",
            System::WindowsGnu => "pc-windows-gnu",
            System::WindowsMsvc => "pc-windows-msvc",
        }
    }

    /// From the parts of a triple after the architecture. The vendor tells nothing, and may be left out.
    fn named(parts: &[&str]) -> Option<System> {
        let parts = match parts {
            ["unknown" | "pc" | "w64" | "apple", rest @ ..] if !rest.is_empty() => rest,
            all => all,
        };
        match parts {
            [] | ["linux"] | ["linux", "gnu"] => Some(System::Linux),
            ["linux", "musl"] => Some(System::LinuxMusl),
            ["windows" | "mingw32"] | ["windows", "gnu" | "gnullvm"] => Some(System::WindowsGnu),
            ["windows", "msvc"] => Some(System::WindowsMsvc),
            // A version may follow.
            [name] if name.starts_with("darwin") || name.starts_with("macos") => {
                Some(System::MacOs)
            }
            _ => None,
        }
    }
}

/// Reads the triples of Rust, GCC and LLVM. An architecture alone means Linux.
impl FromStr for Target {
    type Err = &'static str;

    fn from_str(triple: &str) -> Result<Target, &'static str> {
        let triple = triple.to_lowercase().replace("x86-64", "x86_64").replace("risc-v", "riscv");
        let parts = Vec::from_iter(triple.split('-'));
        let architecture = Architecture::named(parts[0]).ok_or(
            "it must start with x86_64, aarch64 or riscv64, as do riscv64-unknown-linux-gnu, \
             x86_64-pc-windows-gnu and aarch64-apple-darwin",
        )?;
        let system = System::named(&parts[1..]).ok_or(
            "the system must be linux-gnu, linux-musl, windows-gnu, windows-msvc or apple-darwin",
        )?;
        let target = Target { architecture, system };
        if architecture == Architecture::RiscV64 && !target.is_linux() {
            return Err("for riscv64 the system must be linux-gnu or linux-musl");
        }
        Ok(target)
    }
}

/// Rust's triple, for it is Rust that builds the target's runtime.
impl fmt::Display for Target {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let system = self.system.name();
        match (self.architecture, self.system) {
            (Architecture::RiscV64, _) => write!(formatter, "riscv64gc-{system}"),
            // For this processor there is only LLVM's MinGW.
            (Architecture::AArch64, System::WindowsGnu) => {
                write!(formatter, "aarch64-{system}llvm")
            }
            (architecture, _) => write!(formatter, "{}-{system}", architecture.name()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_gives_rusts_triple() {
        for (spelling, triple) in [
            ("aarch64", "aarch64-unknown-linux-gnu"),
            ("aarch64-linux-gnu", "aarch64-unknown-linux-gnu"),
            ("arm64-apple-darwin23.1.0", "aarch64-apple-darwin"),
            ("aarch64-w64-mingw32", "aarch64-pc-windows-gnullvm"),
            ("x86-64", "x86_64-unknown-linux-gnu"),
            ("x86_64-pc-linux-gnu", "x86_64-unknown-linux-gnu"),
            ("x86_64-w64-mingw32", "x86_64-pc-windows-gnu"),
            ("x86_64-pc-windows-msvc", "x86_64-pc-windows-msvc"),
            ("x86_64-linux-musl", "x86_64-unknown-linux-musl"),
            ("riscv64-unknown-linux-gnu", "riscv64gc-unknown-linux-gnu"),
        ] {
            let target: Target = spelling.parse().unwrap();
            assert_eq!(target.to_string(), triple);
            assert_eq!(triple.parse(), Ok(target));
        }
    }

    #[test]
    fn no_other_machine_passes_for_a_known_one() {
        for triple in [
            "",
            "arm-linux-gnueabihf",
            "aarch64_be-linux-gnu",
            "x86_64-unknown-linux-gnux32",
            "aarch64-linux-android",
            "aarch64-apple",
            "aarch64-apple-ios",
            "riscv64-unknown-elf",
            "riscv64-apple-darwin",
        ] {
            assert!(triple.parse::<Target>().is_err(), "{triple}");
        }
    }
}
