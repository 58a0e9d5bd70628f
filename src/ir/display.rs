//! The IR as text.
//!
//! ```text
//! fn last(%items.0: reference to t7) -> int      a register's kind, and the type of its object
//!     %1: int = length %items.0 in t7            the type of the object that is read
//!     branch %4, done.2(%3), done.2(0)           edges with their arguments
//!   done.2(%5: int):                             a block with its parameters
//! ```

use super::{
    BlockId, Callee, ENTRY_BLOCK, Edge, Element, Function, FunctionId, GlobalId, Instruction, Kind,
    Op, Operand, Program, Register, Terminator,
};
use crate::source::Span;

/// A line of a listing, and the source that it comes from.
#[derive(Clone, PartialEq)]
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
    let mut text = String::new();
    for letter in format!("{name:?}").chars() {
        if letter.is_uppercase() && !text.is_empty() {
            text.push('_');
        }
        text.extend(letter.to_lowercase());
    }
    text
}

fn listed(items: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(items).join(", ")
}

fn in_brackets_if_any(list: String) -> String {
    if list.is_empty() { list } else { format!("({list})") }
}

impl Program {
    /// The user's functions in the order of the source, and then the others.
    pub fn in_reading_order(&self) -> Vec<FunctionId> {
        let mut order: Vec<_> = self.functions.indices().collect();
        order.sort_by_key(|&id| self.functions[id].span.map_or(u32::MAX, |span| span.start));
        order
    }

    pub fn printer(&self, id: FunctionId) -> Printer<'_> {
        Printer { program: self, function: &self.functions[id] }
    }
}

/// Writes the parts of one function.
pub struct Printer<'a> {
    program: &'a Program,
    function: &'a Function,
}

impl Printer<'_> {
    pub fn listing(&self) -> Vec<Line> {
        let function = self.function;
        let parameters = self.definitions(function.parameters());
        let results = listed(function.results.iter().map(|kind| snake_case(kind)));
        let arrow = if results.is_empty() { "" } else { " -> " };
        let text = format!("fn {}({parameters}){arrow}{results}", function.name);
        let mut lines = vec![Line { text, span: function.span }];
        for id in function.blocks.indices() {
            if id != ENTRY_BLOCK {
                lines.push(Line::plain(format!("  {}:", self.heading(id))));
            }
            for line in self.code(id) {
                lines.push(Line { text: format!("    {}", line.text), ..line });
            }
        }
        lines
    }

    pub fn block_name(&self, id: BlockId) -> String {
        let block = &self.function.blocks[id];
        match id {
            ENTRY_BLOCK => "entry".into(),
            _ => format!("{}.{}", block.name, block.number),
        }
    }

    /// A block's name with its parameters.
    pub fn heading(&self, id: BlockId) -> String {
        let parameters = self.definitions(&self.function.blocks[id].parameters);
        self.block_name(id) + &in_brackets_if_any(parameters)
    }

    /// A block's instructions and its terminator.
    pub fn code(&self, id: BlockId) -> Vec<Line> {
        let block = &self.function.blocks[id];
        let line =
            |each: &Instruction| Line { text: self.instruction(each), span: Some(each.span) };
        let last = Line { text: self.terminator(&block.terminator), span: Some(block.end) };
        block.instructions.iter().map(line).chain([last]).collect()
    }

    pub fn register(&self, register: Register) -> String {
        match &self.function.registers[register].name {
            Some(name) => format!("%{name}.{}", register.index()),
            None => format!("%{}", register.index()),
        }
    }

    fn definitions(&self, registers: &[Register]) -> String {
        listed(registers.iter().map(|&register| {
            let info = &self.function.registers[register];
            let object = info.object.map(|owner| format!(" to t{owner}")).unwrap_or_default();
            format!("{}: {}{object}", self.register(register), snake_case(&info.kind))
        }))
    }

    fn operand(&self, operand: Operand) -> String {
        match operand {
            Operand::Register(register) => self.register(register),
            Operand::Constant(Kind::Float, bits) => format!("{:?}", f64::from_bits(bits)),
            Operand::Constant(Kind::Bool, bits) => (bits != 0).to_string(),
            Operand::Constant(Kind::Reference | Kind::Code, 0) => "null".into(),
            Operand::Constant(_, bits) => (bits as i64).to_string(),
            Operand::Data(data) => self.program.data[data].description.clone(),
            Operand::Function(id) => format!("@{}", self.program.functions[id].name),
        }
    }

    fn operands(&self, operands: &[Operand]) -> String {
        listed(operands.iter().map(|&operand| self.operand(operand)))
    }

    fn call(&self, callee: Callee, operands: &[Operand]) -> String {
        let (how, code, arguments) = match callee {
            Callee::Direct(id) => ("", Operand::Function(id), operands),
            Callee::Indirect => ("_indirect", operands[0], &operands[1..]),
        };
        format!("call{how} {}({})", self.operand(code), self.operands(arguments))
    }

    fn element(&self, word: Element, operands: &[Operand]) -> String {
        let how = if word.is_checked { "" } else { "unchecked " };
        let part = if word.stride > 8 { format!("+{}", word.offset) } else { String::new() };
        let form = if word.is_fixed { "fixed " } else { "" };
        format!("{how}{form}{}[{}]{part}", self.operand(operands[0]), self.operand(operands[1]))
    }

    pub fn instruction(&self, instruction: &Instruction) -> String {
        let text = self.operation(instruction.op, &instruction.operands);
        match &instruction.results[..] {
            [] => text,
            results => format!("{} = {text}", self.definitions(results)),
        }
    }

    fn operation(&self, op: Op, operands: &[Operand]) -> String {
        let all = self.operands(operands);
        let nth = |index: usize| self.operand(operands[index]);
        let global = |id: GlobalId| &self.program.globals[id].name;
        match op {
            Op::Copy => all,
            Op::Unary(op) => format!("{} {all}", snake_case(&op)),
            Op::Binary(op) => format!("{} {all}", snake_case(&op)),
            Op::Compare(op) => format!("{} {all}", snake_case(&op)),
            Op::New(..) => format!("new ({all})"),
            Op::Load(field) => format!("load {all}+{} in t{}", field.offset, field.owner),
            Op::Store(field) => {
                format!("store {}+{}, {} in t{}", nth(0), field.offset, nth(1), field.owner)
            }
            Op::LoadGlobal(id) => format!("load @{}", global(id)),
            Op::StoreGlobal(id) => format!("store @{}, {all}", global(id)),
            Op::Length(owner) => format!("length {all} in t{owner}"),
            Op::SetLength(owner) => format!("set_length {all} in t{owner}"),
            Op::Grow(owner, _) => format!("grow {all} in t{owner}"),
            Op::LoadElement(word) => {
                format!("load {} in t{}", self.element(word, operands), word.owner)
            }
            Op::StoreElement(word) => {
                format!("store {}, {} in t{}", self.element(word, operands), nth(2), word.owner)
            }
            Op::CheckIndex | Op::CharacterAt => format!("{} {all}", snake_case(&op)),
            Op::Call(callee) => self.call(callee, operands),
            Op::Runtime(routine) => format!("call {}({all})", routine.symbol()),
            Op::DebugValue(index) => {
                format!("debug_value {}, {all}", self.function.variables[index].name)
            }
        }
    }

    fn edge(&self, edge: &Edge) -> String {
        self.block_name(edge.target) + &in_brackets_if_any(self.operands(&edge.arguments))
    }

    fn terminator(&self, terminator: &Terminator) -> String {
        let operands = self.operands(terminator.operands());
        match terminator {
            Terminator::Jump(edge) => format!("jump {}", self.edge(edge)),
            Terminator::Branch { then, otherwise, .. } => {
                format!("branch {operands}, {}, {}", self.edge(then), self.edge(otherwise))
            }
            Terminator::Switch { cases, default, .. } => {
                let cases =
                    cases.iter().map(|(value, edge)| format!("{value}: {}", self.edge(edge)));
                let default = format!("_: {}", self.edge(default));
                format!("switch {operands} [{}]", listed(cases.chain([default])))
            }
            Terminator::Return(_) => format!("return {operands}").trim_end().to_owned(),
            Terminator::TailCall(callee, operands) => {
                format!("tail_{}", self.call(*callee, operands))
            }
            Terminator::Unreachable => "unreachable".into(),
        }
    }
}
