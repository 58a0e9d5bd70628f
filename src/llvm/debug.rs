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
    whole: (Span, DIScope<'c>),
    /// For each variable.
    blocks: Vec<DIScope<'c>>,
    /// The innermost scope from each offset on, in order.
    changes: Vec<(u32, DIScope<'c>)>,
}

impl<'a, 'c> DebugInfo<'a, 'c> {
    pub fn new(
        context: &'c Context,
        module: &Module<'c>,
        sources: &'a Sources,
        name: &str,
        options: &Options,
    ) -> Self {
        let (is_optimised, lines_are_spans) = (options.level > 0, options.lines_are_spans);
        // With it a debugger finds the source from any other folder.
        let folder = std::env::current_dir().map_or(".".into(), |path| path.display().to_string());
        for (flag, version) in
            [("Debug Info Version", debug_metadata_version()), ("Dwarf Version", 4)]
        {
            module.add_basic_value_flag(
                flag,
                FlagBehavior::Warning,
                context.i32_type().const_int(version.into(), false),
            );
        }
        // DWARF has no number for Let. C's is the one that every debugger prints scalars by.
        let (language, producer) =
            (DWARFSourceLanguage::C99, concat!("letc ", env!("CARGO_PKG_VERSION")));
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
        self.position(span).0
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
        // DWARF's encodings: DW_ATE_UTF, _boolean, _float and _signed. A debugger shows a character
        // as one only by the name of C's type for it.
        let (name, bits, encoding) = match kind {
            Kind::Small => ("char32_t", 32, 0x10),
            Kind::Bool => ("bool", 8, 0x02),
            Kind::Float => ("float", 64, 0x04),
            _ => ("int", 64, 0x05),
        };
        self.builder
            .create_basic_type(name, bits, encoding, DIFlags::ZERO)
            .expect("the type has a name")
            .as_type()
    }

    pub fn describe_global(&self, value: GlobalValue<'c>, variable: &Variable) {
        let (file, line, ty) = (
            self.file(variable.declared),
            self.line(variable.declared),
            self.scalar(variable.kind),
        );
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
        let span =
            function.span.or_else(|| self.may_hold_users_code(program, id).then(Span::default))?;
        let (file, line) = (self.file(span), self.line(span));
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
            whole: (span, whole),
            blocks: vec![whole; function.variables.len()],
            changes: vec![(0, whole)],
        };
        let mut order: Vec<usize> =
            (0..function.variables.len()).filter(|&index| !scopes.is_parameter(index)).collect();
        order.sort_by_key(|&index| function.variables[index].scope.start);
        let mut open: Vec<(u32, DIScope)> = Vec::new();
        let innermost = |open: &[(u32, DIScope<'c>)]| open.last().map_or(whole, |scope| scope.1);
        for index in order.into_iter().map(Some).chain([None]) {
            let scope = index.map_or(Span { start: u32::MAX, end: u32::MAX }, |index| {
                function.variables[index].scope
            });
            while let Some((end, _)) = open.pop_if(|last| last.0 <= scope.start) {
                scopes.changes.push((end, innermost(&open)));
            }
            let Some(index) = index else { break };
            let (line, column) = self.position(scope);
            scopes.blocks[index] = self
                .builder
                .create_lexical_block(innermost(&open), file, line, column)
                .as_debug_info_scope();
            open.push((
                open.last().map_or(scope.end, |outer| outer.0.min(scope.end)),
                scopes.blocks[index],
            ));
            scopes.changes.push((scope.start, scopes.blocks[index]));
        }
        Some(scopes)
    }
}

impl<'c> Scopes<'_, 'c> {
    fn is_parameter(&self, index: usize) -> bool {
        self.function.variables[index].is_parameter
    }

    pub fn location(&self, span: Span) -> DILocation<'c> {
        // A line is one of the function's own file, but a span names its file itself.
        let file = |span| self.debug.sources.file_id(span);
        let has_place = self.debug.lines_are_spans || file(span) == file(self.whole.0);
        let (line, column) = if has_place { self.debug.position(span) } else { (0, 0) };
        let scope =
            self.changes[self.changes.partition_point(|change| change.0 <= span.start) - 1].1;
        self.debug.builder.create_debug_location(
            self.debug.context,
            line,
            column,
            if line == 0 { self.whole.1 } else { scope },
            None,
        )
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
        let (file, line) = (debug.file(self.whole.0), debug.line(variable.declared));
        let described = match self.is_parameter(index) {
            true => debug.builder.create_parameter_variable(
                scope,
                name,
                index as u32 + 1,
                file,
                line,
                ty,
                true,
                DIFlags::ZERO,
            ),
            false => debug.builder.create_auto_variable(
                scope,
                name,
                file,
                line,
                ty,
                true,
                DIFlags::ZERO,
                0,
            ),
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
