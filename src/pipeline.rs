//! The whole compiler, from top to bottom. It reads files only through [`Files`], and prints nothing.

use crate::interpreter::{self, Bytecode};
use crate::ir::{History, Program};
use crate::middle_end;
use crate::semantics::{self, Analysis};
use crate::source::{FileId, Files, Sources};
use crate::target::Target;

/// How far to go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Goal {
    #[default]
    Check,
    /// The IR that LLVM would be given.
    Ir,
    Bytecode,
    Native(Code),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    LlvmIr,
    Assembly,
    Object,
}

#[derive(Clone, Copy, Default)]
pub struct Options {
    pub goal: Goal,
    /// The machine that native code is for.
    #[cfg_attr(not(feature = "llvm"), expect(dead_code, reason = "only LLVM asks"))]
    pub target: Target,
    /// How much to optimise, from 0 to 3.
    pub level: u8,
    /// Whether to describe lines and variables for a debugger.
    pub debug: bool,
    /// Whether to use all that this processor has, and not only what its architecture promises.
    #[cfg_attr(not(feature = "llvm"), expect(dead_code, reason = "only LLVM asks"))]
    pub for_this_cpu: bool,
    /// Whether to verify the IR after every pass, and not only after the last.
    pub verifies_each_pass: bool,
    /// Whether to keep the text of each function after each pass.
    pub keeps_history: bool,
}

pub struct Compilation {
    /// With all the errors and warnings.
    pub analysis: Analysis,
    pub history: History,
    pub product: Product,
}

pub enum Product {
    /// The goal was to check, or the program has errors.
    Nothing,
    Ir(Program),
    Bytecode(Program, Box<Bytecode>),
    #[cfg_attr(not(feature = "llvm"), expect(dead_code, reason = "only LLVM makes it"))]
    Native(Vec<u8>),
    /// The program is right, and letc could not go on. This says why.
    Failure(String),
}

/// Compiles the program whose main file is `root`. `finished` is told the name of each step as it ends.
pub fn compile(
    root: FileId,
    options: Options,
    sources: &mut Sources,
    files: &dyn Files,
    finished: &mut dyn FnMut(&'static str),
) -> Compilation {
    // From text to an abstract syntax tree, for the main file and all that it imports.
    let parsed = semantics::load(root, sources, files);
    finished("parse");

    // The attribute passes: names, control flow, types.
    let analysis = semantics::analyse(parsed, sources, finished);
    generate(analysis, root, options, sources, finished)
}

/// The rest of the way, from a program with its attributes.
pub fn generate(
    analysis: Analysis,
    root: FileId,
    options: Options,
    sources: &Sources,
    finished: &mut dyn FnMut(&'static str),
) -> Compilation {
    let mut history = if options.keeps_history { History::kept() } else { History::default() };
    if analysis.has_errors() || options.goal == Goal::Check {
        return Compilation { analysis, history, product: Product::Nothing };
    }

    // Lowering to the IR, and the passes over that.
    let built = middle_end::build(&analysis, sources, options.for_middle_end(), &mut history);
    finished("lower");

    // One of the two engines.
    let product = match (built, options.goal) {
        (Err(fault), _) => Product::Failure(fault.to_string()),
        (Ok(program), Goal::Check | Goal::Ir) => Product::Ir(program),
        (Ok(program), Goal::Bytecode) => {
            let bytecode = interpreter::compile(&program);
            finished("bytecode");
            Product::Bytecode(program, Box::new(bytecode))
        }
        (Ok(program), Goal::Native(code)) => {
            native_code(&program, code, options, sources, root, finished)
        }
    };
    Compilation { analysis, history, product }
}

impl Options {
    fn for_middle_end(self) -> middle_end::Options {
        middle_end::Options {
            optimise: self.level > 0,
            is_native: self.goal != Goal::Bytecode,
            debug: self.debug,
            verifies_each_pass: self.verifies_each_pass,
        }
    }
}

#[cfg(feature = "llvm")]
fn native_code(
    program: &Program,
    code: Code,
    options: Options,
    sources: &Sources,
    root: FileId,
    finished: &mut dyn FnMut(&'static str),
) -> Product {
    use crate::llvm;
    let settings = llvm::Options {
        target: options.target,
        level: options.level,
        for_this_cpu: options.for_this_cpu,
        lines: options.debug,
        lines_are_spans: false,
    };
    let wanted = match code {
        Code::LlvmIr => llvm::Product::Ir,
        Code::Assembly => llvm::Product::Assembly,
        Code::Object => llvm::Product::Object,
    };
    let name = &sources.file(root).name;
    match llvm::compile(program, sources, name, &settings, wanted, finished) {
        Ok(bytes) => Product::Native(bytes),
        Err(why) => Product::Failure(why),
    }
}

/// The runtime's object file, which each native program for this machine is linked with.
#[cfg(feature = "llvm")]
pub fn runtime_object() -> Result<&'static [u8], &'static str> {
    Ok(crate::llvm::RUNTIME)
}

#[cfg(not(feature = "llvm"))]
const WITHOUT_LLVM: &str = "this letc was built without LLVM, so it cannot make native code; \
    use --interpret, or build it with its `llvm` feature";

#[cfg(not(feature = "llvm"))]
fn native_code(
    _: &Program,
    _: Code,
    _: Options,
    _: &Sources,
    _: FileId,
    _: &mut dyn FnMut(&'static str),
) -> Product {
    Product::Failure(WITHOUT_LLVM.to_owned())
}

#[cfg(not(feature = "llvm"))]
pub fn runtime_object() -> Result<&'static [u8], &'static str> {
    Err(WITHOUT_LLVM)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::interpreter::Dispatch;
    use crate::runtime::host::Recorder;
    use crate::source::InMemory;

    fn compiled(text: &str, files: &InMemory) -> Compilation {
        let mut sources = Sources::default();
        let root = sources.add("main.let".into(), text.into());
        let options = Options { goal: Goal::Bytecode, level: 2, ..Options::default() };
        compile(root, options, &mut sources, files, &mut |_| {})
    }

    /// The status, the output and the errors.
    fn run(text: &str, input: &str) -> (u8, String, String) {
        let files = InMemory(&[("shapes.let", "fn square(n: int) -> int { n * n }")]);
        let Product::Bytecode(program, bytecode) = compiled(text, &files).product else {
            panic!("{text} does not compile");
        };
        let mut host = Recorder { input: input.into(), ..Recorder::default() };
        let status =
            interpreter::run(&program, *bytecode, Vec::new(), Dispatch::fastest_safe(), &mut host);
        (status, host.output, host.errors)
    }

    #[test]
    fn a_program_and_its_imports_need_no_disk() {
        let text = "import shapes; fn main() { println(shapes.square(read_all().len())); }";
        assert_eq!(run(text, "four"), (0, "16\n".into(), String::new()));
    }

    #[test]
    fn an_error_or_an_exit_returns_to_the_caller() {
        let (status, output, errors) = run("fn main() { print(1); print([1][2]); }", "");
        assert_eq!((status, &*output), (70, "1"));
        assert!(errors.starts_with("main.let:1:32: runtime error: index 2"), "{errors}");

        assert_eq!(run("fn main() { print(2); exit(3); }", ""), (3, "2".into(), String::new()));

        let endless = "fn f(n: int) -> int { f(n + 1) / 2 } fn main() { print(f(0)); }";
        assert_eq!(run(endless, "").2, "runtime error: stack overflow\n");
    }

    #[test]
    fn a_run_inherits_nothing_from_the_one_before() {
        let text = r#"fn main() {
            let kept = [["${i}é", read_line().unwrap_or("none")] for i in 0..2];
            var total = 0;
            for i in 0..100000 { total += [str(i), "x".repeat(40)].join("").len(); }
            println((kept, total));
            exit(1);
        }"#;
        for round in 0..4 {
            let wanted = format!("([[\"0é\", \"{round}\"], [\"1é\", \"b\"]], 4488890)\n");
            assert_eq!(run(text, &format!("\u{feff}{round}\nb\nunread\n")).1, wanted);
        }
    }

    #[test]
    fn warnings_are_given_beside_errors() {
        let analysis = compiled("fn main() { let a = 1; b; }", &InMemory(&[])).analysis;
        let codes = Vec::from_iter(analysis.diagnostics.iter().map(|each| each.code.id()));
        assert_eq!(codes, ["W0002", "E0201"]);
    }
}
