//! What an LLVM module holds besides the functions' bodies: declarations, data, and C's `main`.

use std::cell::RefCell;

use index_vec::IndexVec;
use inkwell::attributes::{Attribute, AttributeLoc};
use inkwell::builder::{Builder, BuilderError};
use inkwell::context::Context;
use inkwell::module::{Linkage, Module};
use inkwell::targets::TargetMachine;
use inkwell::types::{BasicType, BasicTypeEnum, IntType, PointerType};
use inkwell::values::{
    BasicValue, BasicValueEnum, FunctionValue, GlobalValue, IntValue, MetadataValue, PointerValue,
};
use inkwell::{AddressSpace, GlobalVisibility};
use rustc_hash::FxHashMap;

use super::Options;
use super::conventions::Conventions;
use super::debug::DebugInfo;
use super::function::FunctionEmitter;
use super::memory::Region;
use super::target::Processor;
use crate::ir::{self, DataId, FunctionId, GlobalId, Kind, Program};
use crate::runtime::heap::Layout;
use crate::source::Sources;
use crate::target::{Architecture, Target};

pub type Emitted<T = ()> = Result<T, BuilderError>;

/// LLVM's optimisations take more than linear time, so a longer function goes without them.
const LONGEST_OPTIMISED: usize = 10_000;
/// A loop counts as so many instructions more, for LLVM has many passes over loops.
const WEIGHT_OF_A_LOOP: usize = 20;

pub struct ModuleEmitter<'a, 'c> {
    pub context: &'c Context,
    pub module: &'a Module<'c>,
    pub builder: Builder<'c>,
    pub program: &'a Program,
    pub conventions: Conventions,
    pub debug: Option<DebugInfo<'a, 'c>>,
    pub functions: IndexVec<FunctionId, FunctionValue<'c>>,
    pub globals: IndexVec<GlobalId, PointerValue<'c>>,
    pub data: RefCell<FxHashMap<DataId, PointerValue<'c>>>,
    pub pools: RefCell<FxHashMap<Layout, PointerValue<'c>>>,
    pub regions: RefCell<FxHashMap<Region, MetadataValue<'c>>>,
}

pub fn emit<'c>(
    context: &'c Context,
    machine: &TargetMachine,
    program: &Program,
    sources: &Sources,
    name: &str,
    options: &Options,
) -> Emitted<Module<'c>> {
    let module = context.create_module(name);
    module.set_triple(&machine.get_triple());
    module.set_data_layout(&machine.get_target_data().get_data_layout());
    let mut emitter = ModuleEmitter {
        context,
        module: &module,
        builder: context.create_builder(),
        program,
        conventions: Conventions::of(program, options.target),
        debug: options.lines.then(|| DebugInfo::new(context, &module, sources, name, options)),
        functions: IndexVec::new(),
        globals: IndexVec::new(),
        data: RefCell::default(),
        pools: RefCell::default(),
        regions: RefCell::default(),
    };
    let order = program.in_reading_order();
    let mut declared: Vec<_> = order.iter().map(|&id| (id, emitter.declare(id, options))).collect();
    declared.sort_by_key(|function| function.0);
    emitter.functions = declared.into_iter().map(|function| function.1).collect();
    emitter.globals = program.globals.iter().map(|global| emitter.global(global)).collect();
    for id in order {
        FunctionEmitter::emit(&emitter, id)?;
    }
    emitter.main()?;
    emitter.debug.take().inspect(DebugInfo::finish);
    drop(emitter);
    Ok(module)
}

impl<'c> ModuleEmitter<'_, 'c> {
    pub fn word(&self) -> IntType<'c> {
        self.context.i64_type()
    }

    pub fn pointer(&self) -> PointerType<'c> {
        self.context.ptr_type(AddressSpace::default())
    }

    pub fn int(&self, value: u64) -> IntValue<'c> {
        self.word().const_int(value, false)
    }

    pub fn type_of(&self, kind: Kind) -> BasicTypeEnum<'c> {
        match kind {
            Kind::Reference | Kind::Code => self.pointer().into(),
            Kind::Int | Kind::Small => self.word().into(),
            Kind::Float => self.context.f64_type().into(),
            Kind::Bool => self.context.bool_type().into(),
        }
    }

    pub fn attribute(&self, name: &str, value: u64) -> Attribute {
        self.context.create_enum_attribute(Attribute::get_named_enum_kind_id(name), value)
    }

    fn declare(&self, id: FunctionId, options: &Options) -> FunctionValue<'c> {
        let function = &self.program.functions[id];
        let (convention, parameters) =
            (self.conventions.of[id], function.parameter_kinds().collect::<Vec<_>>());
        let ty = self.function_type(convention, &parameters, &function.results);
        // The prefix keeps a function that is called `main` or `memset` apart from C's.
        let value = self.module.add_function(
            &format!("let.{}", function.name),
            ty,
            Some(Linkage::Internal),
        );
        value.set_call_conventions(convention.number());
        let add = |attribute: Attribute| value.add_attribute(AttributeLoc::Function, attribute);
        add(self.attribute("nounwind", 0));
        for attribute in self.attributes_of_target(options.target) {
            add(attribute);
        }
        if !options.for_this_cpu {
            add(self.context.create_string_attribute("tune-cpu", "generic"));
        }
        // Windows expects tables for unwinding of every function.
        if options.lines || options.target.is_windows() {
            add(self.attribute("uwtable", 2));
        }
        if options.lines && options.level == 0 {
            // gdb's `step` finds the end of a prologue only if that sets up a frame pointer.
            add(self.context.create_string_attribute("frame-pointer", "all"));
        }
        let loops = function.flow().loops.all.len();
        let is_too_long = function.size() + WEIGHT_OF_A_LOOP * loops > LONGEST_OPTIMISED;
        if is_too_long || function.keeps_frame {
            add(self.attribute("noinline", 0));
        }
        if is_too_long {
            add(self.attribute("optnone", 0));
        }
        value
    }

    fn attributes_of_target(&self, target: Target) -> Vec<Attribute> {
        let attribute = |name: &str, value: &str| self.context.create_string_attribute(name, value);
        // A large frame must not step over the guard below the stack, so it touches each of its pages.
        match target.architecture {
            // LLVM cannot do that here, so the runtime has a wider guard. The features are for `llc`.
            Architecture::RiscV64 => {
                vec![attribute("target-features", &Processor::baseline(target).features)]
            }
            // Here LLVM always does, by a call of `__chkstk`.
            _ if target.is_windows() => Vec::new(),
            _ => vec![attribute("probe-stack", "inline-asm")],
        }
    }

    pub fn define(
        &self,
        name: &str,
        value: &dyn BasicValue<'c>,
        is_constant: bool,
    ) -> GlobalValue<'c> {
        let global = self.module.add_global(value.as_basic_value_enum().get_type(), None, name);
        global.set_linkage(if is_constant { Linkage::Private } else { Linkage::Internal });
        global.set_initializer(value);
        global.set_constant(is_constant);
        global.set_alignment(8);
        global
    }

    /// Declares a variable of the runtime's.
    pub fn runtime_global(&self, symbol: &str, ty: impl BasicType<'c>) -> PointerValue<'c> {
        let declare = || {
            let global = self.module.add_global(ty, None, symbol);
            // It is in the same executable, so its address needs no look-up.
            global.set_visibility(GlobalVisibility::Hidden);
            global
        };
        self.module.get_global(symbol).unwrap_or_else(declare).as_pointer_value()
    }

    fn global(&self, global: &ir::Global) -> PointerValue<'c> {
        let value = self.define(
            &format!("let.{}", global.name),
            &self.stored_type(global.kind, 8).const_zero(),
            false,
        );
        if let Some((debug, variable)) = self.debug.as_ref().zip(global.variable.as_ref()) {
            debug.describe_global(value, variable);
        }
        value.as_pointer_value()
    }

    pub fn data(&self, id: DataId) -> PointerValue<'c> {
        let define = || {
            self.define(
                "data",
                &self.context.const_string(&self.program.data[id].bytes, false),
                true,
            )
            .as_pointer_value()
        };
        *self.data.borrow_mut().entry(id).or_insert_with(define)
    }

    /// `main` hands the runtime a description of the program; see `runtime/standalone.rs`.
    fn main(&self) -> Emitted {
        let program = self.program;
        let references = self
            .globals
            .iter()
            .zip(&program.globals)
            .filter(|(_, global)| global.kind == Kind::Reference);
        let roots: Vec<_> = references.map(|(&address, _)| address).collect();
        let fields: [BasicValueEnum; 5] = [
            self.functions[ir::ENTRY].as_global_value().as_basic_value_enum(),
            self.define("places", &self.context.const_string(&program.places, false), true)
                .as_basic_value_enum(),
            self.define("roots", &self.pointer().const_array(&roots), true).as_basic_value_enum(),
            self.int(roots.len() as u64).into(),
            self.int(program.stack_size as u64).into(),
        ];
        let description = self
            .define("program", &self.context.const_struct(&fields, false), true)
            .as_pointer_value();

        let int = self.context.i32_type();
        let pointer = self.pointer().into();
        let start_type = self.context.void_type().fn_type(&[int.into(), pointer, pointer], false);
        let start = self.module.add_function("let_start", start_type, None);
        let main_type = int.fn_type(&[int.into(), pointer], false);
        let main = self.module.add_function("main", main_type, None);
        self.builder.position_at_end(self.context.append_basic_block(main, "entry"));
        self.builder.unset_current_debug_location();
        let arguments: Vec<_> =
            main.get_param_iter().map(Into::into).chain([description.into()]).collect();
        self.builder.build_call(start, &arguments, "")?;
        self.builder.build_unreachable().map(drop)
    }
}
