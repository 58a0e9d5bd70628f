//! Debug information: lines, functions and scalar variables, in DWARF.
//!
//! Without optimisation the prelude's functions get none, so a debugger steps over them.

use inkwell::basic_block::BasicBlock;
use inkwell::context::Context;
use inkwell::debug_info::*;
use inkwell::module::{FlagBehavior, Module};
use inkwell::values::{AsValueRef, FunctionValue, GlobalValue, PointerValue};

use super::Options;
use crate::ir::{Callee, ENTRY, ENTRY_BLOCK, Function, FunctionId, Kind, Op, Program, Variable};
use crate::source::{Sources, Span};

pub struct DebugInfo<'a, 'c> {
    context: &'c Context,
    sources: &'a Sources,
    builder: DebugInfoBuilder<'c>,
    unit: DICompileUnit<'c>,
    folder: String,
    is_optimised: bool,
    lines_are_spans: bool,
}

/// The span that a line and a column stand for, under `Options::lines_are_spans`. LLVM makes either
/// 0 where it has merged instructions from different places.
pub fn span_of(line: u32, column: u32) -> Option<Span> {
    let start = line.checked_sub(1).filter(|_| column > 0)?;
    Some(Span { start, end: start + column })
}

/// How many instructions it takes to put the arguments and the captured values in their variables.
/// These get no line, because a debugger enters a function at the first instruction that has one.
pub fn prologue_length(function: &Function) -> usize {
    let is_captured =
        |variable: &Variable| function.span.is_some_and(|whole| !whole.contains(variable.declared));
    let is_given = |variable: &Variable| variable.is_parameter || is_captured(variable);
    let gives =
        |op: Op| matches!(op, Op::DebugValue(index) if is_given(&function.variables[index]));
    let entry = &function.blocks[ENTRY_BLOCK].instructions;
    let last = entry.iter().rposition(|instruction| gives(instruction.op));
    last.map_or(0, |last| last + 1)
}

/// A function's scopes: its own, and one for each variable, so that shadowing works.
pub struct Scopes<'a, 'c> {
    debug: &'a DebugInfo<'a, 'c>,
    function: &'a Function,
    span: Span,
    whole: DIScope<'c>,
    /// For each variable.
    blocks: Vec<DIScope<'c>>,
    /// The innermost scope from each offset on, in order.
    changes: Vec<Boundary<'c>>,
}

/// A scope, and an offset in the source at which it starts or ends.
#[derive(Clone, Copy)]
struct Boundary<'c> {
    offset: u32,
    scope: DIScope<'c>,
}

// DWARF's encodings of scalars.
const DW_ATE_BOOLEAN: u32 = 0x02;
const DW_ATE_FLOAT: u32 = 0x04;
const DW_ATE_SIGNED: u32 = 0x05;
const DW_ATE_UTF: u32 = 0x10;

impl<'a, 'c> DebugInfo<'a, 'c> {
    pub fn new(
        context: &'c Context,
        module: &Module<'c>,
        sources: &'a Sources,
        name: &str,
        options: &Options,
    ) -> Self {
        let is_optimised = options.level > 0;
        let lines_are_spans = options.lines_are_spans;
        // With it a debugger finds the source from any other folder.
        let folder = std::env::current_dir().map_or(".".into(), |path| path.display().to_string());
        for (flag, version) in
            [("Debug Info Version", debug_metadata_version()), ("Dwarf Version", 4)]
        {
            let version = context.i32_type().const_int(version.into(), false);
            module.add_basic_value_flag(flag, FlagBehavior::Warning, version);
        }
        // DWARF has no number for Let. C's is the one that every debugger prints scalars by.
        let language = DWARFSourceLanguage::C99;
        let producer = concat!("letc ", env!("CARGO_PKG_VERSION"));
        let (builder, unit) = module.create_debug_info_builder(
            true,
            language,
            name,
            &folder,
            producer,
            is_optimised,
            "",
            0,
            "",
            DWARFEmissionKind::Full,
            0,
            false,
            false,
            "",
            "",
        );
        DebugInfo { context, sources, builder, unit, folder, is_optimised, lines_are_spans }
    }

    pub fn finish(&self) {
        self.builder.finalize();
    }

    fn file(&self, span: Span) -> DIFile<'c> {
        self.builder.create_file(&self.sources.file_of(span).name, &self.folder)
    }

    /// The line and the column of a span, or zeros for code that has no source.
    fn position(&self, span: Span) -> (u32, u32) {
        if span == Span::default() {
            return (0, 0);
        }
        if self.lines_are_spans {
            return (span.start + 1, span.end - span.start);
        }
        let (line, column) = self.sources.position(span);
        (line as u32, column as u32)
    }

    fn line(&self, span: Span) -> u32 {
        let (line, _) = self.position(span);
        line
    }

    /// Whether the user's code is in a function that the user has not written, or may be inlined
    /// into it. LLVM drops the lines of whatever ends up in a function that is not described.
    fn may_hold_users_code(&self, program: &Program, id: FunctionId) -> bool {
        let calls_users_code = |(callee, _)| match callee {
            Callee::Direct(id) => program.functions[id].span.is_some(),
            Callee::Indirect => true,
        };
        let blocks = &program.functions[id].blocks;
        let may_inline = || blocks.iter().flat_map(|block| block.calls()).any(calls_users_code);
        (self.lines_are_spans && id == ENTRY) || (self.is_optimised && may_inline())
    }

    fn scalar(&self, kind: Kind) -> DIType<'c> {
        // A debugger shows a character as one only by the name of C's type for it.
        let (name, bits, encoding) = match kind {
            Kind::Small => ("char32_t", 32, DW_ATE_UTF),
            Kind::Bool => ("bool", 8, DW_ATE_BOOLEAN),
            Kind::Float => ("float", 64, DW_ATE_FLOAT),
            _ => ("int", 64, DW_ATE_SIGNED),
        };
        self.builder
            .create_basic_type(name, bits, encoding, DIFlags::ZERO)
            .expect("the type has a name")
            .as_type()
    }

    pub fn describe_global(&self, value: GlobalValue<'c>, variable: &Variable) {
        let file = self.file(variable.declared);
        let line = self.line(variable.declared);
        let ty = self.scalar(variable.kind);
        let described = self.builder.create_global_variable_expression(
            self.unit.as_debug_info_scope(),
            &variable.name,
            "",
            file,
            line,
            ty,
            true,
            None,
            None,
            0,
        );
        value.set_metadata(
            described.as_metadata_value(self.context),
            self.context.get_kind_id("dbg"),
        );
    }

    pub fn describe_function(
        &'a self,
        value: FunctionValue<'c>,
        program: &'a Program,
        id: FunctionId,
    ) -> Option<Scopes<'a, 'c>> {
        let function = &program.functions[id];
        if function.span.is_none() && !self.may_hold_users_code(program, id) {
            return None;
        }
        let span = function.span.unwrap_or_default();
        let file = self.file(span);
        let line = self.line(span);
        let ty = self.builder.create_subroutine_type(file, None, &[], DIFlags::ZERO);
        let described = self.builder.create_function(
            file.as_debug_info_scope(),
            &function.name,
            None,
            file,
            line,
            ty,
            true,
            true,
            line,
            DIFlags::ZERO,
            self.is_optimised,
        );
        value.set_subprogram(described);

        let whole = described.as_debug_info_scope();
        let mut scopes = Scopes {
            debug: self,
            function,
            span,
            whole,
            blocks: vec![whole; function.variables.len()],
            changes: vec![Boundary { offset: 0, scope: whole }],
        };
        scopes.nest_variables(file);
        Some(scopes)
    }
}

impl<'c> Scopes<'_, 'c> {
    /// Gives each variable a lexical block, inside those of the variables that are in scope there.
    fn nest_variables(&mut self, file: DIFile<'c>) {
        let variables = &self.function.variables;
        let mut order =
            Vec::from_iter((0..variables.len()).filter(|&i| !variables[i].is_parameter));
        order.sort_by_key(|&index| variables[index].scope.start);
        // The ends of the blocks that are open, innermost last.
        let mut open = Vec::new();
        for index in order {
            let span = variables[index].scope;
            self.close_blocks(&mut open, span.start);
            let outer =
                open.last().copied().unwrap_or(Boundary { offset: span.end, scope: self.whole });
            let (line, column) = self.debug.position(span);
            let block = self.debug.builder.create_lexical_block(outer.scope, file, line, column);
            let scope = block.as_debug_info_scope();
            self.blocks[index] = scope;
            self.changes.push(Boundary { offset: span.start, scope });
            open.push(Boundary { offset: span.end.min(outer.offset), scope });
        }
        self.close_blocks(&mut open, u32::MAX);
    }

    fn close_blocks(&mut self, open: &mut Vec<Boundary<'c>>, up_to: u32) {
        while let Some(end) = open.pop_if(|end| end.offset <= up_to) {
            let scope = open.last().map_or(self.whole, |outer| outer.scope);
            self.changes.push(Boundary { offset: end.offset, scope });
        }
    }

    pub fn location(&self, span: Span) -> DILocation<'c> {
        let debug = self.debug;
        // A line is one of the function's own file, but a span names its file itself.
        let is_in_own_file = debug.sources.file_id(span) == debug.sources.file_id(self.span);
        let has_place = debug.lines_are_spans || is_in_own_file;
        let (line, column) = if has_place { debug.position(span) } else { (0, 0) };
        let passed = self.changes.partition_point(|change| change.offset <= span.start);
        let scope = if line == 0 { self.whole } else { self.changes[passed - 1].scope };
        debug.builder.create_debug_location(debug.context, line, column, scope, None)
    }

    pub fn describe_variable(
        &self,
        index: usize,
        address: PointerValue<'c>,
        block: BasicBlock<'c>,
    ) {
        let debug = self.debug;
        let variable = &self.function.variables[index];
        let scope = self.blocks[index];
        let name = &variable.name;
        let ty = debug.scalar(variable.kind);
        let file = debug.file(self.span);
        let line = debug.line(variable.declared);
        let flags = DIFlags::ZERO;
        let described = if variable.is_parameter {
            let number = index as u32 + 1;
            debug
                .builder
                .create_parameter_variable(scope, name, number, file, line, ty, true, flags)
        } else {
            debug.builder.create_auto_variable(scope, name, file, line, ty, true, flags, 0)
        };
        let location = debug.builder.create_debug_location(debug.context, line, 0, scope, None);
        // SAFETY: all five belong to the module that is being built. inkwell's own wrapper takes what
        // this returns for an instruction, which since LLVM 19 it is not.
        unsafe {
            inkwell::llvm_sys::debuginfo::LLVMDIBuilderInsertDeclareRecordAtEnd(
                debug.builder.as_mut_ptr(),
                address.as_value_ref(),
                described.as_mut_ptr(),
                debug.builder.create_expression(Vec::new()).as_mut_ptr(),
                location.as_mut_ptr(),
                block.as_mut_ptr(),
            );
        }
    }
}
