//! Bytecode as text. `r3` is a slot, and `→ 12` the address of a jump.

use super::bytecode::{Bytecode, Instruction, List, Part, Slot};
use crate::ir::{FunctionId, Kind, Line, Program, snake_case};

impl Bytecode {
    pub fn listing(&self, program: &Program, id: FunctionId) -> Vec<Line> {
        let function = &program.functions[id];
        let heading = Line { text: format!("fn {}", function.name), span: function.span };
        let line = |at: usize| {
            let (name, operands) = Disassembler { bytecode: self, program, at }.instruction();
            let text = format!("{at:6}  {name:<20} {operands}").trim_end().to_owned();
            Line { text, span: Some(self.spans[at]) }
        };
        [heading].into_iter().chain(self.functions[id].clone().map(line)).collect()
    }
}

struct Disassembler<'a> {
    bytecode: &'a Bytecode,
    program: &'a Program,
    at: usize,
}

fn slots(slots: &[Slot]) -> String {
    Vec::from_iter(slots.iter().map(|slot| format!("r{slot}"))).join(", ")
}

fn slot_or_constant(field: impl Into<i64>, is_constant: bool) -> String {
    format!("{}{}", if is_constant { "" } else { "r" }, field.into())
}

/// The same, where the constant may be a float.
fn slot_or_number(field: i64, is_constant: bool, is_float: bool) -> String {
    if is_constant && is_float {
        format!("{:?}", f64::from_bits(field as u64))
    } else {
        slot_or_constant(field, is_constant)
    }
}

fn offset_of(part: Part) -> String {
    if part.stride > 8 { format!("+{}", part.offset) } else { String::new() }
}

fn if_or_unless(outcome: bool) -> &'static str {
    if outcome { "if" } else { "unless" }
}

impl Disassembler<'_> {
    fn target(&self, by: i32) -> usize {
        self.at.wrapping_add_signed(by as isize)
    }

    fn list(&self, list: List) -> String {
        slots(self.bytecode.list(list))
    }

    fn call(&self, callee: i32, is_closure: bool, arguments: List) -> String {
        if is_closure {
            return format!("r{callee}({})", self.list(arguments));
        }
        let starts = &self.bytecode.functions.raw;
        let function = starts.partition_point(|code| code.start < self.target(callee));
        format!("{}({})", self.program.functions[function].name, self.list(arguments))
    }

    fn global(&self, index: u32) -> &str {
        self.program.globals.get(index as usize).map_or("result", |global| &global.name)
    }

    /// Its name and its operands.
    fn instruction(&self) -> (String, String) {
        let instruction = self.bytecode.code[self.at];
        let mut operands = self.operands(instruction);
        if let Some(&mut by) = { instruction }.distance() {
            operands = format!("{operands} → {}", self.target(by)).trim_start().to_owned();
        }
        (name(instruction), operands)
    }

    fn operands(&self, instruction: Instruction) -> String {
        use Instruction::*;
        match instruction {
            Move { to, from } => slots(&[to, from]),
            // A large word is more likely a float or a hash than a number to be read.
            Constant { to, word } if (word as i64).unsigned_abs() >= 1 << 52 => {
                format!("r{to}, {word:#x}")
            }
            Constant { to, word } => format!("r{to}, {}", word as i64),
            Data { to, data } => format!("r{to}, {}", self.program.data[data].description),
            Code { to, function } => format!("r{to}, {}", self.program.functions[function].name),
            Unary { to, a, .. } => slots(&[to, a]),
            Binary { op, to, a, b, b_is_constant, .. } => {
                format!(
                    "r{to}, r{a}, {}",
                    slot_or_number(b, b_is_constant, op.kind() == Kind::Float)
                )
            }
            AddProduct { to, a, b, c, .. } => format!("r{to}, r{a}, r{b} * r{c}"),
            DivideBy { to, a, divisor, .. } => format!("r{to}, r{a}, {}", { divisor.value }),
            Compare { to, a, b, .. } => slots(&[to, a, b]),

            New { to, words, .. } => format!("r{to}, ({})", self.list(words)),
            Load { to, record, offset } => format!("r{to}, r{record}+{offset}"),
            Store { record, offset, from, .. } => format!("r{record}+{offset}, r{from}"),
            LoadGlobal { to, global } => format!("r{to}, @{}", self.global(global)),
            StoreGlobal { global, from } => format!("@{}, r{from}", self.global(global)),
            Grow { to, array, .. } => slots(&[to, array]),
            LoadElement { to, array, index, index_is_constant, part, .. } => {
                let index = slot_or_constant(index, index_is_constant);
                format!("r{to}, r{array}[{index}]{}", offset_of(part))
            }
            StoreElement { array, index, from, from_is_constant, part, .. } => {
                let value = slot_or_constant(from, from_is_constant);
                format!("r{array}[r{index}]{}, {value}", offset_of(part))
            }
            CheckIndex { index, length, .. } => slots(&[index, length]),
            Character { to, buffer, index, is_checked, length, .. } => {
                let check = if is_checked { format!(" below r{length}") } else { String::new() };
                format!("r{to}, r{buffer}[r{index}{check}]")
            }

            Jump { .. } | Halt => String::new(),
            Branch { condition, a, b, b_is_constant, .. } => {
                format!("r{a}, {}", slot_or_number(b, b_is_constant, condition.on_floats))
            }
            BranchOnElement { array, index, .. } => format!("r{array}[r{index}]"),
            Switch { value, lowest, distances, .. } => {
                let targets =
                    self.bytecode.list(distances).iter().map(|&by| self.target(by as i32));
                format!("r{value} from {lowest} → {:?}", Vec::from_iter(targets))
            }
            Loop { to, counter, limit, limit_is_constant, .. } => {
                format!("r{to}, r{counter} below {}", slot_or_constant(limit, limit_is_constant))
            }
            LoopOverArray { to, counter, array, .. } => format!("r{to}, r{counter} over r{array}"),
            LoopUntil { comparison, to, counter, last, step, step_is_constant, .. } => {
                let step = slot_or_constant(step, step_is_constant);
                format!("r{to}, r{counter} by {step} if {} r{last}", snake_case(&comparison))
            }

            Call { callee, is_closure, arguments, results, .. } => {
                format!("r{}, {}", results[0], self.call(callee, is_closure, arguments))
            }
            TailCall { callee, is_closure, arguments, .. } => {
                self.call(callee, is_closure, arguments)
            }
            Runtime { routine, arguments, results, .. } => {
                format!("r{}, {}({})", results[0], routine.symbol(), self.list(arguments))
            }
            Return { count, from } => slots(&from[..count.into()]),
        }
    }
}

fn name(instruction: Instruction) -> String {
    use Instruction::*;
    let name = match instruction {
        Unary { op, .. } => &snake_case(&op),
        Binary { op, .. } => &snake_case(&op),
        Compare { comparison, .. } => &snake_case(&comparison),
        Branch { condition, .. } => {
            &format!("{}_{}", if_or_unless(condition.outcome), snake_case(&condition.comparison))
        }
        BranchOnElement { outcome, .. } => if_or_unless(outcome),
        AddProduct { subtracts: false, .. } => "float_add",
        AddProduct { subtracts: true, .. } => "float_subtract",
        DivideBy { gives_remainder: false, .. } => "divide",
        DivideBy { gives_remainder: true, .. } => "remainder",
        Move { .. } => "move",
        Constant { .. } => "constant",
        Data { .. } => "data",
        Code { .. } => "code",
        New { .. } => "new",
        Load { .. } | LoadGlobal { .. } | LoadElement { .. } => "load",
        Store { has_barrier: true, .. } | StoreElement { has_barrier: true, .. } => {
            "store_with_barrier"
        }
        Store { .. } | StoreGlobal { .. } | StoreElement { .. } => "store",
        Grow { .. } => "grow",
        CheckIndex { .. } => "check_index",
        Character { .. } => "character",
        Jump { .. } => "jump",
        Switch { .. } => "switch",
        Loop { .. } | LoopOverArray { .. } | LoopUntil { .. } => "loop",
        Call { .. } | Runtime { .. } => "call",
        TailCall { .. } => "tail_call",
        Return { .. } => "return",
        Halt => "halt",
    };
    name.to_owned()
}
