//! Having the compiler check, run and build the Let program that evaluates an attribute grammar.

use crate::formal::ParseTree;
use crate::generate::attributes::{Cutter, Purpose, Specification, Table, VALUES_FILE, evaluator};
use crate::interpreter;
use crate::pipeline::{self, Code, Compilation, Goal, Options, Product};
use crate::runtime::host::{Host, Stream, Trouble};
use crate::workbench::bench::Bench;
use crate::workbench::outcome::{Outcome, Stop};

pub fn check(bench: &mut Bench, specification: &Specification) -> Outcome<()> {
    compile(bench, specification, Purpose::Check, Goal::Check)?;
    Ok(())
}

/// The object file of a translator.
pub fn translator(
    bench: &mut Bench,
    specification: &Specification,
    cutter: &Cutter,
    table: &Table,
) -> Outcome<Vec<u8>> {
    match compile(
        bench,
        specification,
        Purpose::Translate(cutter, table),
        Goal::Native(Code::Object),
    )? {
        Product::Native(object) => Ok(object),
        _ => unreachable!("that is the goal"),
    }
}

/// The attributes of a word's tree, a line each: by node in preorder, then by attribute.
pub fn values(
    bench: &mut Bench,
    specification: &Specification,
    lexemes: &[String],
    tree: &ParseTree,
) -> Outcome<String> {
    let purpose = Purpose::Decorate { lexemes, derivation: &tree.leftmost_derivation() };
    let Product::Bytecode(program, bytecode) =
        compile(bench, specification, purpose, Goal::Bytecode)?
    else {
        unreachable!("that is the goal")
    };
    let mut host = KeepsValues { outer: bench.world.host, values: None };
    let status = interpreter::run(&program, *bytecode, Vec::new(), bench.world.dispatch, &mut host);
    host.values.ok_or(Stop::ProgramEnded(status))
}

fn compile(
    bench: &mut Bench,
    specification: &Specification,
    purpose: Purpose,
    goal: Goal,
) -> Outcome<Product> {
    let world = &mut bench.world;
    let generated = evaluator(specification, world.sources, purpose);
    let options = Options {
        goal,
        level: 2,
        verifies_each_pass: world.verifies_each_pass,
        ..Options::default()
    };
    let Compilation { analysis, product, .. } =
        pipeline::compile(generated, options, world.sources, world.files, &mut |_| {});

    // Warnings are given once, and only of what the user has written.
    let has_errors = analysis.has_errors();
    let mut diagnostics = analysis.diagnostics;
    diagnostics.retain(|each| {
        each.is_error() || (goal == Goal::Check && world.sources.is_written(each.span))
    });
    bench.report(diagnostics);
    match product {
        _ if has_errors => Err(Stop::Unreadable),
        Product::Failure(why) => Err(Stop::Refused(why)),
        product => Ok(product),
    }
}

/// The evaluator saves its values as a file, and this keeps that one. All else that the semantic functions do
/// is passed on.
struct KeepsValues<'a> {
    outer: &'a mut dyn Host,
    values: Option<String>,
}

impl Host for KeepsValues<'_> {
    fn save(&mut self, path: &str, bytes: &[u8]) -> Result<(), Trouble> {
        if path != VALUES_FILE {
            return self.outer.save(path, bytes);
        }
        self.values = Some(String::from_utf8_lossy(bytes).into_owned());
        Ok(())
    }

    fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<(), Trouble> {
        self.outer.write(stream, bytes)
    }

    fn read(&mut self, bytes: &mut Vec<u8>) -> Result<bool, Trouble> {
        self.outer.read(bytes)
    }

    fn load(&mut self, path: &str, bytes: &mut Vec<u8>) -> Result<(), Trouble> {
        self.outer.load(path, bytes)
    }

    fn is_interactive(&self) -> bool {
        self.outer.is_interactive()
    }
}
