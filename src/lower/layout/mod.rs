//! Layout: from typed code to the IR, in which every value is a few machine words.
//!
//! `shapes` decides what those words are for each type. `statements` goes through a function, with
//! the words of its `locals` at hand. `records` builds tuples, structs and variants and takes them apart,
//! `sequences` and `literals` do the same for arrays and strings, `environments` for closures, and
//! `globals` for global variables.

mod builder;
mod environments;
mod globals;
mod literals;
mod locals;
mod records;
mod sequences;
mod shapes;
mod statements;

use std::rc::Rc;

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use self::builder::Builder;
use self::globals::GlobalWord;
use self::literals::Literal;
use self::locals::Home;
use self::shapes::{Fields, Shapes};
use super::typed::{self, Label, Local, Op, Site};
use super::usage::Usage;
use crate::ir::{self, BlockId, DataId, Operand, Operands, Place, Places};
use crate::semantics::types::Type;
use crate::semantics::{Analysis, VariableId};
use crate::source::Sources;

/// The words of one value of the language.
type Value = Operands;

fn one(word: Operand) -> Value {
    Value::from_slice(&[word])
}

pub fn program(
    program: typed::Program,
    usage: Usage,
    analysis: &Analysis,
    sources: &Sources,
    debug: bool,
) -> ir::Program {
    let mut shared = Shared {
        analysis,
        sources,
        debug,
        shapes: Shapes::new(analysis, program.types, usage),
        places: program.places,
        program: ir::Program::default(),
        globals: FxHashMap::default(),
        data: FxHashMap::default(),
    };
    // The entry comes first, so the other functions know which globals are constants.
    for function in program.functions {
        let function = Layouter::new(&mut shared, &function).function();
        shared.program.functions.push(function);
    }
    ir::Program { places: shared.places.table, ..shared.program }
}

/// What lasts from one function to the next.
struct Shared<'a> {
    analysis: &'a Analysis,
    sources: &'a Sources,
    debug: bool,
    shapes: Shapes<'a>,
    places: Places,
    program: ir::Program,
    globals: FxHashMap<VariableId, Vec<GlobalWord>>,
    data: FxHashMap<Vec<u8>, DataId>,
}

struct Layouter<'a, 'b> {
    shared: &'b mut Shared<'a>,
    source: &'b typed::Function,
    out: Builder,
    /// That of the current statement.
    site: Site,
    homes: IndexVec<Local, Home>,
    blocks: IndexVec<Label, BlockId>,
    literals: FxHashMap<Local, Literal>,
    /// The number of each variable that a debugger is told of.
    watched: FxHashMap<VariableId, usize>,
    /// If the function is a closure, how its environment holds what it captures.
    environment: Option<Rc<Fields>>,
}

impl<'a, 'b> Layouter<'a, 'b> {
    fn new(shared: &'b mut Shared<'a>, source: &'b typed::Function) -> Self {
        let mut out = Builder::new(ir::Function::named(source.name.clone()));
        out.function.span = source.span;
        out.function.is_closure = source.closure.is_some();
        out.function.results =
            shared.shapes.of(source.result).words.iter().map(|word| word.kind).collect();
        let blocks = source.labels.iter().map(|name| out.function.new_block(name)).collect();
        Layouter {
            shared,
            source,
            out,
            site: Site::default(),
            homes: index_vec![Home::Pending; source.locals.len()],
            blocks,
            literals: FxHashMap::default(),
            watched: FxHashMap::default(),
            environment: None,
        }
    }

    fn function(mut self) -> ir::Function {
        for &parameter in &self.source.parameters {
            let words = self.words_of(parameter);
            let value = self.out.parameters(&words);
            self.set(parameter, value);
        }
        if let Some(closure) = &self.source.closure {
            self.environment = Some(Rc::new(self.environment_of(&closure.captured)));
        }
        self.find_mutable_locals();
        for statement in &self.source.code {
            self.site = statement.site;
            self.out.span = statement.site.span;
            match statement.op {
                Op::Label(label) => self.out.begin(self.blocks[label]),
                _ if self.out.is_dead() => {}
                _ => self.statement(statement),
            }
        }
        self.out.finish()
    }

    /// Where an error of the current statement is reported.
    fn place(&mut self) -> Place {
        self.source.place_of(self.site, &mut self.shared.places, self.shared.sources)
    }

    /// The same, or none if the statement is trusted.
    fn check(&mut self) -> Option<Place> {
        (!self.site.is_trusted).then(|| self.place())
    }

    fn constant_data(&mut self, bytes: Vec<u8>, description: impl FnOnce() -> String) -> Operand {
        let Shared { data, program, .. } = &mut *self.shared;
        let add = |bytes: &Vec<u8>| {
            program.data.push(ir::Data { bytes: bytes.clone(), description: description() })
        };
        Operand::Data(*data.entry(bytes).or_insert_with_key(add))
    }

    fn zeros(&mut self, ty: Type) -> Value {
        let shape = self.shared.shapes.of(ty);
        shape.words.iter().map(|word| Operand::Constant(word.kind, 0)).collect()
    }
}
