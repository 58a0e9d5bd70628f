//! Reads the IR as `display` writes it, so that a test can give a pass just the code that it wants.
//!
//! A register or a block needs no number. A kind may be left out where it is `int`, or the `bool` of a
//! comparison. A function is a closure if its last parameter is `%environment`. `table` is constant data.
//! Any mistake is a panic.

use rustc_hash::FxHashMap;

use super::*;
use crate::runtime::heap::Layout;
use crate::source::Span;

pub fn program(text: &str) -> Program {
    let lines: Vec<&str> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let bodies = Vec::from_iter(lines.chunk_by(|_, next| !next.starts_with("fn ")));
    let mut program = Program::default();
    program.data.push(Data { bytes: Vec::new(), description: "table".into() });
    for body in &bodies {
        program.functions.push(Function::named(tokens(body[0])[1].to_owned()));
    }
    for (id, body) in program.functions.indices().zip(bodies) {
        let function = Function::named(program.functions[id].name.clone());
        let (registers, blocks, tokens) = Default::default();
        let reader = Reader { program: &mut program, function, registers, blocks, tokens };
        program.functions[id] = reader.function(body);
    }
    program
}

fn tokens(line: &str) -> Vec<&str> {
    let pattern = regex::Regex::new(r"->|[%@]?-?[\w.]+|[^\s,]").unwrap();
    pattern.find_iter(line).map(|found| found.as_str()).collect()
}

fn by_name<T: std::fmt::Debug + Copy>(all: &[T], name: &str) -> Option<T> {
    all.iter().copied().find(|each| snake_case(each) == name)
}

struct Reader<'a> {
    program: &'a mut Program,
    function: Function,
    registers: FxHashMap<&'a str, Register>,
    blocks: FxHashMap<&'a str, BlockId>,
    /// The rest of the line, from its end.
    tokens: Vec<&'a str>,
}

impl<'a> Reader<'a> {
    fn function(mut self, lines: &[&'a str]) -> Function {
        let labels = lines.iter().filter(|line| line.ends_with(':')).map(|line| tokens(line)[0]);
        for name in ["entry"].into_iter().chain(labels) {
            self.blocks.insert(name, self.function.new_block(name.to_owned().leak()));
        }
        let mut block = ENTRY_BLOCK;
        for line in lines {
            self.tokens = tokens(line).into_iter().rev().collect();
            if self.take("fn") {
                self.heading();
            } else if line.ends_with(':') {
                let name = self.next();
                block = self.blocks[name];
                self.function.blocks[block].parameters = self.bracketed(Self::definition).into();
            } else if let Some(terminator) = self.terminator() {
                self.function.blocks[block].terminator = terminator;
            } else {
                let instruction = self.instruction();
                self.function.blocks[block].instructions.push(instruction);
            }
        }
        self.function
    }

    fn peek(&self) -> &'a str {
        self.tokens.last().copied().unwrap_or_default()
    }

    fn next(&mut self) -> &'a str {
        self.tokens.pop().expect("the line goes on")
    }

    fn take(&mut self, wanted: &str) -> bool {
        self.tokens.pop_if(|token| *token == wanted).is_some()
    }

    fn until<T>(&mut self, end: &str, read: fn(&mut Self) -> T) -> Vec<T> {
        let mut items = Vec::new();
        while !self.tokens.is_empty() && !self.take(end) {
            items.push(read(self));
        }
        items
    }

    fn bracketed<T>(&mut self, read: fn(&mut Self) -> T) -> Vec<T> {
        if self.take("(") { self.until(")", read) } else { Vec::new() }
    }

    fn heading(&mut self) {
        self.next();
        self.function.blocks[ENTRY_BLOCK].parameters = self.bracketed(Self::definition).into();
        self.function.is_closure = self.registers.contains_key("%environment");
        self.take("->");
        self.function.results = self.until("", Self::kind);
    }

    fn kind(&mut self) -> Kind {
        use Kind::*;
        by_name(&[Reference, Code, Int, Float, Small, Bool], self.next()).unwrap()
    }

    /// `t7`
    fn owner(&mut self) -> Owner {
        self.next()[1..].parse().unwrap()
    }

    fn register(&mut self, name: &'a str) -> Register {
        let info = RegisterInfo { kind: Kind::Int, object: None, name: Some(name[1..].into()) };
        *self.registers.entry(name).or_insert_with(|| self.function.registers.push(info))
    }

    fn definition(&mut self) -> Register {
        let name = self.next();
        let register = self.register(name);
        if self.take(":") {
            self.function.registers[register].kind = self.kind();
        }
        if self.take("to") {
            self.function.registers[register].object = Some(self.owner());
        }
        register
    }

    fn function_named(&self, name: &str) -> FunctionId {
        self.program.functions.position(|function| function.name == name[1..]).unwrap()
    }

    fn operand(&mut self) -> Operand {
        match self.next() {
            "null" => Operand::NULL,
            "table" => Operand::Data(DataId::new(0)),
            "true" => Operand::bool(true),
            "false" => Operand::bool(false),
            name if name.starts_with('%') => self.register(name).into(),
            name if name.starts_with('@') => Operand::Function(self.function_named(name)),
            number => match number.parse() {
                Ok(int) => Operand::int(int),
                Err(_) => Operand::Constant(Kind::Float, number.parse::<f64>().unwrap().to_bits()),
            },
        }
    }

    fn edge(&mut self) -> Edge {
        let name = self.next();
        Edge { target: self.blocks[name], arguments: self.bracketed(Self::operand).into() }
    }

    fn case(&mut self) -> (i64, Edge) {
        let value = self.next().parse().unwrap();
        self.take(":");
        (value, self.edge())
    }

    fn call(&mut self, word: &str) -> (Callee, Operands) {
        let code = self.operand();
        let mut operands: Operands = self.bracketed(Self::operand).into();
        match code {
            Operand::Function(id) if !word.ends_with("indirect") => (Callee::Direct(id), operands),
            _ => {
                operands.insert(0, code);
                (Callee::Indirect, operands)
            }
        }
    }

    fn terminator(&mut self) -> Option<Terminator> {
        Some(match self.next() {
            "jump" => Terminator::Jump(self.edge()),
            "branch" => {
                let condition = self.operand();
                Terminator::Branch { condition, then: self.edge(), otherwise: self.edge() }
            }
            "switch" => {
                let value = self.operand();
                self.take("[");
                let cases = self.until("_", Self::case);
                self.take(":");
                Terminator::Switch { value, cases, default: self.edge() }
            }
            "return" => Terminator::Return(self.until("", Self::operand).into()),
            "unreachable" => Terminator::Unreachable,
            word @ ("tail_call" | "tail_call_indirect") => {
                let (callee, operands) = self.call(word);
                Terminator::TailCall(callee, operands)
            }
            other => {
                self.tokens.push(other);
                return None;
            }
        })
    }

    fn instruction(&mut self) -> Instruction {
        let has_results = self.tokens.contains(&"=");
        let results = if has_results { self.until("=", Self::definition) } else { Vec::new() };
        let (op, operands) = match self.next() {
            "load" | "store" => self.access(&results),
            "call" if self.peek().starts_with("let_") => {
                let routine = Routine::named(&self.next()["let_".len()..]).unwrap();
                (Op::Runtime(routine), self.bracketed(Self::operand).into())
            }
            word @ ("call" | "call_indirect") => {
                let (callee, operands) = self.call(word);
                (Op::Call(callee), operands)
            }
            "new" => {
                let words = self.bracketed(Self::operand);
                let layout = Layout { size: 8 * words.len() as u32, references: 0 };
                (Op::New(0, layout), words.into())
            }
            word => self.plain_operation(word),
        };
        if let Op::Compare(_) = op {
            self.function.registers[results[0]].kind = Kind::Bool;
        }
        Instruction::new(op, &results, &operands, Span::default())
    }

    fn plain_operation(&mut self, word: &'a str) -> (Op, Operands) {
        let is_copy = self.tokens.is_empty();
        if is_copy {
            self.tokens.push(word);
        }
        let operands = self.until("in", Self::operand).into();
        let op = match word {
            _ if is_copy => Op::Copy,
            "length" => Op::Length(self.owner()),
            "set_length" => Op::SetLength(self.owner()),
            "grow" => Op::Grow(self.owner(), Layout { size: 8, references: 0 }),
            "check_index" => Op::CheckIndex,
            "character_at" => Op::CharacterAt,
            _ => (by_name(&UnaryOp::ALL, word).map(Op::Unary))
                .or(by_name(&BinaryOp::ALL, word).map(Op::Binary))
                .or(by_name(&Comparison::ALL, word).map(Op::Compare))
                .unwrap_or_else(|| panic!("there is no operation `{word}`")),
        };
        (op, operands)
    }

    /// A load, if it has a result, or a store: of `%record+8`, or of `%array[%index]`.
    fn access(&mut self, results: &[Register]) -> (Op, Operands) {
        let is_checked = !self.take("unchecked");
        let mut operands = vec![self.operand()];
        let offset: Option<u32> =
            if self.take("+") { Some(self.next().parse().unwrap()) } else { None };
        if self.take("[") {
            operands.extend(self.until("]", Self::operand));
        }
        operands.extend(self.until("in", Self::operand));
        let owner = self.owner();
        let word = results.first().map_or(operands[operands.len() - 1], |&result| result.into());
        let kind = self.function.kind(word);
        let stride = if kind == Kind::Bool { 1 } else { 8 };
        let element = Element { owner, is_fixed: false, stride, offset: 0, kind, is_checked };
        let op = match (offset, results.is_empty()) {
            (Some(offset), false) => Op::Load(Field { owner, offset, kind }),
            (Some(offset), true) => Op::Store(Field { owner, offset, kind }),
            (None, false) => Op::LoadElement(element),
            (None, true) => Op::StoreElement(element),
        };
        (op, operands.into())
    }
}
