//! Typed code as text, for `--emit passes`.

use super::{Atom, Function, Label, Local, Op, Program, Statement, Storage};
use crate::ir::{FunctionId, History, Line, snake_case};
use crate::semantics::types::Type;
use crate::semantics::{Analysis, VariableId};
use crate::source::brief;

impl Program {
    pub fn record(&self, pass: &'static str, analysis: &Analysis, history: &mut History) {
        for (id, function) in self.functions.iter_enumerated() {
            history.record(id, pass, || Printer { program: self, function, analysis }.listing());
        }
    }
}

struct Printer<'a> {
    program: &'a Program,
    function: &'a Function,
    analysis: &'a Analysis,
}

impl Printer<'_> {
    fn listing(&self) -> Vec<Line> {
        let line = |statement: &Statement| match statement.op {
            Op::Label(label) => Line::plain(format!("  {}:", self.label(label))),
            _ => {
                let text = format!("    {}", self.statement(statement));
                Line { text, span: Some(statement.site.span) }
            }
        };
        let heading = Line { text: self.heading(), span: self.function.span };
        [heading].into_iter().chain(self.function.code.iter().map(line)).collect()
    }

    fn heading(&self) -> String {
        let function = self.function;
        let mut text = format!("fn {}({})", function.name, self.definitions(&function.parameters));
        if function.result != Type::UNIT {
            text += &format!(" -> {}", self.type_name(function.result));
        }
        if let Some(closure) = function.closure.as_ref().filter(|it| !it.captured.is_empty()) {
            text += &format!(" captures {}", self.definitions(&closure.captured));
        }
        text
    }

    fn type_name(&self, ty: Type) -> String {
        self.program.types.show(ty, &self.analysis.ast, &[])
    }

    fn label(&self, label: Label) -> String {
        format!("{}.{}", self.function.labels[label], label.index())
    }

    fn labels(&self, labels: &[Label]) -> String {
        Vec::from_iter(labels.iter().map(|&label| self.label(label))).join(", ")
    }

    fn atom(&self, atom: Atom) -> String {
        match atom {
            Atom::Local(local) => match &self.function.locals[local].name {
                Some(name) => format!("%{name}.{}", local.index()),
                None => format!("%{}", local.index()),
            },
            Atom::Unit => "()".into(),
            Atom::Int(value) => value.to_string(),
            Atom::Float(value) => format!("{value:?}"),
            Atom::Bool(value) => value.to_string(),
            Atom::Char(value) => format!("{value:?}"),
        }
    }

    fn definitions(&self, locals: &[Local]) -> String {
        let definition = |&local: &Local| {
            let info = &self.function.locals[local];
            let ty = match info.storage {
                Storage::Value => self.type_name(info.ty),
                Storage::Cell => format!("shared {}", self.type_name(info.ty)),
                Storage::Environment => "environment".into(),
            };
            format!("{}: {ty}", self.atom(Atom::Local(local)))
        };
        Vec::from_iter(locals.iter().map(definition)).join(", ")
    }

    fn statement(&self, statement: &Statement) -> String {
        let operands = Vec::from_iter(statement.operands.iter().map(|&atom| self.atom(atom)));
        let text = self.operation(&statement.op, &operands.join(", "));
        match statement.result {
            Some(result) => format!("{} = {}", self.definitions(&[result]), text.trim_end()),
            None => text.trim_end().to_owned(),
        }
    }

    fn operation(&self, op: &Op, all: &str) -> String {
        let function = |id: &FunctionId| &self.program.functions[*id].name;
        let variable = |id: &VariableId| {
            &self.analysis.ast.names[self.analysis.names.variables[*id].ident.name]
        };
        let call = |is_tail: bool| if is_tail { "tail_call" } else { "call" };
        match op {
            Op::Generic(_) => unreachable!("only instances are shown"),
            Op::Copy | Op::Declare => all.to_owned(),
            Op::Text(text) => format!("{:?}", brief(text, 40)),
            Op::Zero => "zero".into(),
            Op::Unary(op) => format!("{} {all}", snake_case(op)),
            Op::Binary(op) => format!("{} {all}", snake_case(op)),
            Op::Compare(op) => format!("{} {all}", snake_case(op)),

            Op::DefineGlobal(id) => format!("define @{}, {all}", variable(id)),
            Op::LoadGlobal(id) => format!("load @{}", variable(id)),
            Op::StoreGlobal(id) => format!("store @{}, {all}", variable(id)),
            Op::DebugValue(watched) => {
                format!("debug_value {}, {all}", variable(&watched.variable))
            }

            Op::Construct(variant) => format!("construct variant {variant} ({all})"),
            Op::Field { variant, index } => format!("field {index} of variant {variant}, {all}"),
            Op::SetField(index) => format!("set_field {index}, {all}"),
            Op::Tag => format!("tag {all}"),
            Op::IsVariant(variant) => format!("is_variant {variant}, {all}"),

            Op::NewArray => format!("new_array {all}"),
            Op::ArrayLiteral(length) => format!("array_literal {length}"),
            Op::Initialise(index) => format!("initialise {index}, {all}"),
            Op::Repeat => format!("repeat {all}"),
            Op::Length => format!("length {all}"),
            Op::SetLength => format!("set_length {all}"),
            Op::IsCheapToStore => format!("is_cheap_to_store {all}"),
            Op::Push => format!("push {all}"),
            Op::Forget => format!("forget {all}"),
            Op::LoadElement => format!("load_element {all}"),
            Op::StoreElement => format!("store_element {all}"),
            Op::Append => format!("append {all}"),

            Op::ArrayRoutine(routine) | Op::Runtime(routine) => {
                format!("call {}({all})", routine.symbol())
            }
            Op::Panic => format!("panic {all}"),
            Op::Call { function: Some(id), is_tail } => {
                format!("{} @{}({all})", call(*is_tail), function(id))
            }
            Op::Call { function: None, is_tail } => format!("{}_closure {all}", call(*is_tail)),

            Op::Lambda(id) => format!("lambda @{}({all})", function(id)),
            Op::Environment => format!("environment ({all})"),
            Op::Closure(id) => format!("closure @{}({all})", function(id)),
            Op::Captured(position) => format!("captured {position}, {all}"),
            Op::NewCell => format!("new_cell {all}"),
            Op::LoadCell => format!("load_cell {all}"),
            Op::StoreCell => format!("store_cell {all}"),

            Op::Label(label) => format!("{}:", self.label(*label)),
            Op::Jump(target) => format!("jump {}", self.label(*target)),
            Op::Branch { .. } => format!("branch {all}, {}", self.labels(&op.targets())),
            Op::Switch(cases, default) => {
                let case =
                    |(value, label): &(i64, Label)| format!("{value}: {}, ", self.label(*label));
                let cases = String::from_iter(cases.iter().map(case));
                format!("switch {all} [{cases}_: {}]", self.label(*default))
            }
            Op::SwitchVariant(targets) => {
                format!("switch_variant {all} [{}]", self.labels(targets))
            }
            Op::Return => format!("return {all}"),
            Op::Unreachable => "unreachable".into(),
        }
    }
}
