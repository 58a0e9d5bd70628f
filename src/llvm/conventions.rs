//! The calling convention of each function.
//!
//! A tail call that must take no stack is a `musttail` call. LLVM 19 crashes on one that passes arguments
//! on the stack (llvm-project 109279), and cannot return many words from one. So in the conventions for
//! tail calls, what does not fit the registers goes through a global *spill* area, which the receiver reads
//! before it does anything else.

use index_vec::IndexVec;

use crate::ir::{self, Callee, FunctionId, Program};
use crate::runtime::heap::MAX_ELEMENT_WORDS;
use crate::target::{Architecture, Target};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Convention {
    C,
    /// Whatever LLVM finds best.
    Fast,
    /// LLVM's `tailcc`, with so many registers for arguments.
    Tail {
        registers: usize,
    },
    /// For RISC-V, which has no `tailcc`. In any other convention both ends of a `musttail` call must have
    /// the same parameters. So each function in this one has [`UNIFORM_WORDS`] ints, used or not.
    Uniform,
}

pub const UNIFORM_WORDS: usize = 8;

impl Convention {
    fn for_tail_calls(target: Target) -> Convention {
        match target.architecture {
            Architecture::X86_64 if target.is_windows() => Convention::Tail { registers: 4 },
            Architecture::X86_64 | Architecture::AArch64 => Convention::Tail { registers: 6 },
            Architecture::RiscV64 => Convention::Uniform,
        }
    }

    /// LLVM's number for it.
    pub fn number(self) -> u32 {
        match self {
            Convention::C | Convention::Uniform => 0,
            Convention::Fast => 8,
            Convention::Tail { .. } => 18,
        }
    }

    /// How many words of the arguments are passed as LLVM values.
    pub fn direct_arguments(self) -> usize {
        match self {
            Convention::C | Convention::Fast => usize::MAX,
            Convention::Tail { registers } => registers,
            Convention::Uniform => UNIFORM_WORDS,
        }
    }

    /// The same for the result.
    pub fn direct_results(self) -> usize {
        match self {
            Convention::C | Convention::Fast => usize::MAX,
            Convention::Tail { .. } | Convention::Uniform => 2,
        }
    }
}

pub struct Conventions {
    pub of: IndexVec<FunctionId, Convention>,
    /// All closures have the same one.
    pub closures: Convention,
    pub spill_words: usize,
}

impl Conventions {
    pub fn of(program: &Program, target: Target) -> Conventions {
        let tail = Convention::for_tail_calls(target);
        let mut of: IndexVec<FunctionId, Convention> =
            program.functions.iter().map(|_| Convention::Fast).collect();
        let mut closures = Convention::Fast;
        let mut spill_words = 0;
        for (id, function) in program.functions.iter_enumerated() {
            // Both ends of a tail call have its convention, and so all closures have if one does.
            for (callee, _) in function.blocks.iter().filter_map(ir::Block::tail_call) {
                of[id] = tail;
                match callee {
                    Callee::Direct(callee) => of[callee] = tail,
                    Callee::Indirect => closures = tail,
                }
            }
            let calls = function.blocks.iter().flat_map(ir::Block::calls);
            let most_arguments = calls.map(|(_, operands)| operands.len()).max().unwrap_or(0);
            spill_words = spill_words.max(most_arguments).max(function.parameters().len());
        }
        let all_closures =
            || program.functions.indices().filter(|&id| program.functions[id].is_closure);
        if all_closures().any(|id| of[id] == tail) {
            closures = tail;
        }
        for id in all_closures() {
            of[id] = closures;
        }
        of[ir::ENTRY] = Convention::C;
        Conventions { of, closures, spill_words: spill_words.max(MAX_ELEMENT_WORDS) }
    }
}
