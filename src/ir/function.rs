//! A function: a graph of basic blocks, and the edits that many passes make to it.

use std::cell::RefCell;
use std::rc::Rc;

use index_vec::{IndexVec, define_index_type, index_vec};
use smallvec::SmallVec;

use super::analysis::{ControlFlow, reverse_postorder};
use super::{Callee, Instruction, Kind, Op, Operand, Operands, Owner, Terminator};
use crate::source::Span;

define_index_type! { pub struct BlockId = u32; }
define_index_type! { pub struct Register = u32; }

/// Its parameters are the function's, and no edge leads to it.
pub const ENTRY_BLOCK: BlockId = BlockId::from_raw_unchecked(0);

#[derive(Clone, Default)]
pub struct Function {
    pub name: String,
    /// Where it is declared; none for what the prelude and the compiler supply.
    pub span: Option<Span>,
    /// Whether it may be called through a closure. Its last parameter is then the environment.
    pub is_closure: bool,
    /// Whether it must not be inlined: see `passes::frames`.
    pub keeps_frame: bool,
    pub results: Vec<Kind>,
    pub registers: IndexVec<Register, RegisterInfo>,
    /// In the order in which the engines lay them out.
    pub blocks: IndexVec<BlockId, Block>,
    /// What a debugger can print, if one is wanted.
    pub variables: Vec<Variable>,
    blocks_ever_made: u32,
    known_flow: RefCell<Option<Rc<ControlFlow>>>,
}

#[derive(Clone, Default)]
pub struct Block {
    /// A word for what it stands for, and a number that it keeps from pass to pass.
    pub name: &'static str,
    pub number: u32,
    pub parameters: SmallVec<[Register; 2]>,
    pub instructions: Vec<Instruction>,
    pub terminator: Terminator,
    /// The source that the terminator comes from.
    pub end: Span,
}

#[derive(Clone)]
pub struct RegisterInfo {
    pub kind: Kind,
    /// The type of the object that it refers to, if it always refers to one. A word of an enum does
    /// not: what it holds depends on the variant.
    pub object: Option<Owner>,
    pub name: Option<Rc<str>>,
}

/// What a debugger is told of a variable.
#[derive(Clone)]
#[cfg_attr(not(feature = "llvm"), expect(dead_code, reason = "only native code needs it"))]
pub struct Variable {
    pub name: Rc<str>,
    pub kind: Kind,
    pub declared: Span,
    /// The part of the source in which its name means it.
    pub scope: Span,
    pub is_parameter: bool,
}

impl Block {
    /// Each register that it defines, in order.
    pub fn definitions(&self) -> impl Iterator<Item = Register> {
        let results = self.instructions.iter().flat_map(|instruction| &instruction.results);
        self.parameters.iter().chain(results).copied()
    }

    /// Each operand that it reads, in order.
    pub fn uses(&self) -> impl Iterator<Item = Operand> {
        let operands = self.instructions.iter().flat_map(|instruction| &instruction.operands);
        operands.copied().chain(self.terminator.uses())
    }

    pub fn replace_uses(&mut self, mut replacement: impl FnMut(Operand) -> Operand) {
        for instruction in &mut self.instructions {
            for operand in &mut instruction.operands {
                *operand = replacement(*operand);
            }
        }
        self.terminator.replace_uses(replacement);
    }

    /// Gives other registers to all that it defines and uses.
    pub fn rename_registers(&mut self, mut renamed: impl FnMut(Register) -> Register) {
        let results = self.instructions.iter_mut().flat_map(|instruction| &mut instruction.results);
        for register in self.parameters.iter_mut().chain(results) {
            *register = renamed(*register);
        }
        self.replace_uses(|operand| operand.register().map_or(operand, |old| renamed(old).into()));
    }

    /// The callee and the operands of each call, a tail call too.
    pub fn calls(&self) -> impl Iterator<Item = (Callee, &[Operand])> {
        let ordinary = self.instructions.iter().filter_map(|instruction| match instruction.op {
            Op::Call(callee) => Some((callee, &instruction.operands[..])),
            _ => None,
        });
        ordinary.chain(self.tail_call())
    }

    pub fn calls_mut(&mut self) -> impl Iterator<Item = (&mut Callee, &mut Operands)> {
        let ordinary =
            self.instructions.iter_mut().filter_map(|instruction| match &mut instruction.op {
                Op::Call(callee) => Some((callee, &mut instruction.operands)),
                _ => None,
            });
        ordinary.chain(match &mut self.terminator {
            Terminator::TailCall(callee, operands) => Some((callee, operands)),
            _ => None,
        })
    }

    pub fn tail_call(&self) -> Option<(Callee, &[Operand])> {
        match &self.terminator {
            Terminator::TailCall(callee, operands) => Some((*callee, operands)),
            _ => None,
        }
    }

    /// A measure of its code, by which the passes keep to their budgets.
    pub fn size(&self) -> usize {
        self.parameters.len() + self.instructions.len() + 1
    }
}

impl Function {
    pub fn named(name: String) -> Function {
        Function { name, ..Function::default() }
    }

    pub fn parameters(&self) -> &[Register] {
        &self.blocks[ENTRY_BLOCK].parameters
    }

    pub fn parameter_kinds(&self) -> impl Iterator<Item = Kind> {
        self.parameters().iter().map(|&parameter| self.registers[parameter].kind)
    }

    pub fn kind(&self, operand: Operand) -> Kind {
        match operand {
            Operand::Register(register) => self.registers[register].kind,
            Operand::Constant(kind, _) => kind,
            Operand::Data(_) => Kind::Reference,
            Operand::Function(_) => Kind::Code,
        }
    }

    pub fn size(&self) -> usize {
        self.blocks.iter().map(Block::size).sum()
    }

    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.blocks.iter().flat_map(|block| &block.instructions)
    }

    /// How often each register is read.
    pub fn use_counts(&self) -> IndexVec<Register, u32> {
        let mut counts = index_vec![0; self.registers.len()];
        for register in self.blocks.iter().flat_map(Block::uses).filter_map(Operand::register) {
            counts[register] += 1;
        }
        counts
    }

    /// The predecessors, dominators and loops. They are computed once, and again only when an edge has
    /// changed. That is found by looking, so no pass has to remember to say so.
    pub fn flow(&self) -> Rc<ControlFlow> {
        let mut known = self.known_flow.borrow_mut();
        known.take_if(|flow| !flow.describes(self));
        known.get_or_insert_with(|| Rc::new(ControlFlow::of(self))).clone()
    }

    pub fn new_register(&mut self, kind: Kind) -> Register {
        self.registers.push(RegisterInfo { kind, object: None, name: None })
    }

    /// A new register for the same sort of value as another.
    pub fn new_register_like(&mut self, model: Register) -> Register {
        self.registers.push(self.registers[model].clone())
    }

    /// An empty block, at the end.
    pub fn new_block(&mut self, name: &'static str) -> BlockId {
        self.add_block(Block { name, ..Block::default() })
    }

    pub fn add_block(&mut self, block: Block) -> BlockId {
        self.blocks_ever_made += 1;
        self.blocks.push(Block { number: self.blocks_ever_made - 1, ..block })
    }

    pub fn replace_uses(&mut self, mut replacement: impl FnMut(Operand) -> Operand) {
        for block in &mut self.blocks {
            block.replace_uses(&mut replacement);
        }
    }

    /// Removes the parameters that `is_kept` refuses, with their arguments, from all but the entry.
    /// Says whether there were any.
    pub fn retain_parameters(&mut self, is_kept: impl Fn(Register) -> bool) -> bool {
        let before: IndexVec<BlockId, _> =
            self.blocks.iter().map(|block| block.parameters.clone()).collect();
        let mut has_changed = false;
        for (id, block) in self.blocks.iter_mut_enumerated() {
            block.parameters.retain(|parameter| id == ENTRY_BLOCK || is_kept(*parameter));
            has_changed |= block.parameters.len() < before[id].len();
            for edge in block.terminator.edges_mut() {
                let mut parameters = before[edge.target].iter();
                edge.arguments.retain(|_| parameters.next().is_some_and(|&next| is_kept(next)));
            }
        }
        has_changed
    }

    /// Lays out the blocks in the given order, the entry first, and drops those that it cannot reach.
    /// Says whether it has dropped any.
    pub fn arrange_blocks(&mut self, order: &[BlockId]) -> bool {
        let mut is_reached: IndexVec<BlockId, bool> = index_vec![false; self.blocks.len()];
        for block in reverse_postorder(self, order[0]) {
            is_reached[block] = true;
        }
        let mut old = std::mem::take(&mut self.blocks);
        let mut moved_to: IndexVec<BlockId, Option<BlockId>> = index_vec![None; old.len()];
        for &block in order.iter().filter(|&&block| is_reached[block]) {
            moved_to[block] = Some(self.blocks.push(std::mem::take(&mut old[block])));
        }
        for edge in self.blocks.iter_mut().flat_map(|block| block.terminator.edges_mut()) {
            edge.target = moved_to[edge.target].expect("the order has each block that is reached");
        }
        self.blocks.len() < old.len()
    }

    pub fn remove_unreachable_blocks(&mut self) -> bool {
        self.arrange_blocks(&Vec::from_iter(self.blocks.indices()))
    }

    /// Numbers the blocks and the registers in the order of the code, with no gaps.
    pub fn renumber(&mut self) {
        let old = std::mem::take(&mut self.registers);
        let mut renamed: IndexVec<Register, Option<Register>> = index_vec![None; old.len()];
        for (id, block) in self.blocks.iter_mut_enumerated() {
            block.number = id.raw();
            block.rename_registers(|register| {
                *renamed[register].get_or_insert_with(|| self.registers.push(old[register].clone()))
            });
        }
        self.blocks_ever_made = self.blocks.len() as u32;
    }
}
