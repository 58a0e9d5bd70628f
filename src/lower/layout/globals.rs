//! Global variables. Each word of one is a global of the IR, or a constant that takes no memory.

use super::{Layouter, Value};
use crate::ir::{Global, GlobalId, Op, Operand};
use crate::lower::typed::Watched;
use crate::semantics::VariableId;
use crate::semantics::types::Type;
use crate::source::Span;

#[derive(Clone, Copy)]
pub enum GlobalWord {
    Constant(Operand),
    Stored(GlobalId),
}

impl Layouter<'_, '_> {
    /// A constant may stand for a global that is never assigned, because `semantics::global_order` has
    /// seen to it that no global is read before it is defined.
    pub(super) fn define_global(&mut self, id: VariableId, ty: Type, value: &[Operand]) {
        let variable = &self.shared.analysis.names.variables[id];
        // At a prompt, a later entry reads it from memory, and may assign it.
        let is_all_known = self.shared.analysis.latest.is_none();
        if !variable.is_assigned && !self.shared.debug && is_all_known {
            let decide = |(index, &word): (usize, &Operand)| match word {
                Operand::Register(_) => self.new_global(id, ty, index),
                constant => GlobalWord::Constant(constant),
            };
            let words = value.iter().enumerate().map(decide).collect();
            self.shared.globals.insert(id, words);
        }
        self.store_global(id, ty, value);
    }

    pub(super) fn store_global(&mut self, id: VariableId, ty: Type, value: &[Operand]) {
        for (word, &new) in self.words_of_global(id, ty).into_iter().zip(value) {
            if let GlobalWord::Stored(global) = word {
                self.out.effect(Op::StoreGlobal(global), &[new]);
            }
        }
    }

    pub(super) fn load_global(&mut self, id: VariableId, ty: Type) -> Value {
        let shape = self.shared.shapes.of(ty);
        let words = self.words_of_global(id, ty);
        let load = |(word, &result)| match word {
            GlobalWord::Constant(constant) => constant,
            GlobalWord::Stored(global) => self.out.word(Op::LoadGlobal(global), result, &[]),
        };
        words.into_iter().zip(&shape.words).map(load).collect()
    }

    /// Unless its definition has found constants, each word is stored.
    fn words_of_global(&mut self, id: VariableId, ty: Type) -> Vec<GlobalWord> {
        if !self.shared.globals.contains_key(&id) {
            let count = self.shared.shapes.of(ty).words.len();
            let words = (0..count).map(|index| self.new_global(id, ty, index)).collect();
            self.shared.globals.insert(id, words);
        }
        self.shared.globals[&id].clone()
    }

    fn new_global(&mut self, id: VariableId, ty: Type, index: usize) -> GlobalWord {
        let analysis = self.shared.analysis;
        let shape = self.shared.shapes.of(ty);
        let mut name = analysis.ast.names[analysis.names.variables[id].ident.name].to_owned();
        if shape.words.len() > 1 {
            name += &format!(".{index}");
        }
        let watched = Watched { variable: id, scope: Span::default(), is_parameter: false };
        let variable = self.describe(watched, ty).filter(|_| self.shared.debug);
        let global = Global {
            name,
            declared: analysis.names.variables[id].ident.span,
            kind: shape.words[index].kind,
            variable,
        };
        GlobalWord::Stored(self.shared.program.globals.push(global))
    }
}
