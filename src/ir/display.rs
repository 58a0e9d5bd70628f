//! The IR as text.

use super::{Function, Instruction, Kind, Label, Op, Operand, Program, Register};
use crate::source::Span;

/// A line of a listing, and the source that it comes from.
pub struct Line {
    pub text: String,
    pub span: Option<Span>,
}

impl Line {
    pub fn plain(text: impl Into<String>) -> Line {
        Line { text: text.into(), span: None }
    }
}

/// `WrappingAdd` as `wrapping_add`.
pub fn snake_case(name: &dyn std::fmt::Debug) -> String {
    let spaced = format!("{name:?}")
        .chars()
        .flat_map(|c| c.is_uppercase().then_some('_').into_iter().chain(c.to_lowercase()))
        .collect::<String>();
    spaced.trim_start_matches('_').to_owned()
}

impl Function {
    pub fn register_name(&self, register: Register) -> String {
        match &self.registers[register].name {
            Some(name) => format!("%{name}.{}", register.index()),
            None => format!("%{}", register.index()),
        }
    }

    pub fn label_name(&self, label: Label) -> String {
        format!("{}.{}", self.labels[label], label.index())
    }
}

impl Program {
    /// The user's functions in the order of the source, and then the others.
    pub fn in_reading_order(&self) -> Vec<super::FunctionId> {
        let mut order: Vec<_> = self.functions.indices().collect();
        order.sort_by_key(|&id| self.functions[id].span.map_or(u32::MAX, |span| span.start));
        order
    }

    pub fn listing(&self, function: &Function) -> Vec<Line> {
        let parameter = |register| {
            format!(
                "{}: {}",
                function.register_name(register),
                snake_case(&function.registers[register].kind)
            )
        };
        let parameters: Vec<_> =
            function.registers.indices().take(function.parameters).map(parameter).collect();
        let results: Vec<_> = function.results.iter().map(|kind| snake_case(kind)).collect();
        let arrow = if results.is_empty() { "" } else { " -> " };
        let header = Line {
            text: format!(
                "fn {}({}){arrow}{}",
                function.name,
                parameters.join(", "),
                results.join(", ")
            ),
            span: function.span,
        };
        let line = |instruction: &Instruction| match instruction.op {
            Op::Label(label) => Line::plain(format!("  {}:", function.label_name(label))),
            _ => Line {
                text: format!("    {}", self.instruction(function, instruction)),
                span: Some(instruction.span),
            },
        };
        [header].into_iter().chain(function.code.iter().map(line)).collect()
    }

    pub fn operand(&self, function: &Function, operand: Operand) -> String {
        match operand {
            Operand::Register(register) => function.register_name(register),
            Operand::Constant(Kind::Float, bits) => format!("{:?}", f64::from_bits(bits)),
            Operand::Constant(Kind::Bool, bits) => (bits != 0).to_string(),
            Operand::Constant(Kind::Reference | Kind::Code, 0) => "null".into(),
            Operand::Constant(_, bits) => (bits as i64).to_string(),
            Operand::Data(data) => self.data[data].description.clone(),
            Operand::Function(id) => format!("@{}", self.functions[id].name),
        }
    }

    pub fn instruction(&self, function: &Function, instruction: &Instruction) -> String {
        let operands: Vec<_> =
            instruction.operands.iter().map(|&operand| self.operand(function, operand)).collect();
        let (all, label) = (operands.join(", "), |label: &Label| function.label_name(*label));
        let element = |access: &super::Element| {
            let part =
                if access.stride > 8 { format!("+{}", access.offset) } else { String::new() };
            format!(
                "{}{}[{}]{part}",
                if access.is_checked { "" } else { "unchecked " },
                operands[0],
                operands[1]
            )
        };
        let text = match &instruction.op {
            Op::Copy => all,
            Op::Unary(op) => format!("{} {all}", snake_case(op)),
            Op::Binary(op) => format!("{} {all}", snake_case(op)),
            Op::Compare(op) => format!("{} {all}", snake_case(op)),
            Op::New(..) => format!("new ({all})"),
            Op::Load(field) => format!("load {all}+{}", field.offset),
            Op::Store(field) => format!("store {}+{}, {}", operands[0], field.offset, operands[1]),
            Op::LoadGlobal(global) => format!("load @{}", self.globals[*global].name),
            Op::StoreGlobal(global) => format!("store @{}, {all}", self.globals[*global].name),
            Op::Length(_) => format!("length {all}"),
            Op::SetLength(_) => format!("set_length {all}"),
            Op::Grow(..) => format!("grow {all}"),
            Op::LoadElement(access) => format!("load {}", element(access)),
            Op::StoreElement(access) => format!("store {}, {}", element(access), operands[2]),
            op @ (Op::Call | Op::TailCall) => {
                format!("{} {}({})", snake_case(op), operands[0], operands[1..].join(", "))
            }
            Op::Runtime(routine) => format!("call {}({all})", routine.symbol()),
            Op::Label(name) => format!("{}:", label(name)),
            Op::Jump(target) => format!("jump {}", label(target)),
            Op::Branch { then, otherwise } => {
                format!("branch {all}, {}, {}", label(then), label(otherwise))
            }
            Op::Switch(switch) => {
                let cases = switch
                    .cases
                    .iter()
                    .map(|(value, target)| format!("{value}: {}, ", label(target)));
                format!("switch {all} [{}_: {}]", cases.collect::<String>(), label(&switch.default))
            }
            op @ (Op::CheckIndex | Op::CharacterAt | Op::Return | Op::Unreachable) => {
                format!("{} {all}", snake_case(op)).trim_end().to_owned()
            }
        };
        let results: Vec<_> =
            instruction.results.iter().map(|&register| function.register_name(register)).collect();
        if results.is_empty() { text } else { format!("{} = {text}", results.join(", ")) }
    }
}
