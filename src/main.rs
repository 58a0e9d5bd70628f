//! The `letc` command.

fn main() -> std::process::ExitCode {
    letc::main()
}
