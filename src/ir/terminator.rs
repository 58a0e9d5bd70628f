//! How a basic block ends, and the edges that lead on from it.

use std::slice;

use super::{BlockId, Callee, Operand, Operands};

/// A way into a block, with a value for each of that block's parameters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    pub target: BlockId,
    pub arguments: Operands,
}

#[derive(Clone, Debug, Default)]
pub enum Terminator {
    Jump(Edge),
    Branch {
        condition: Operand,
        then: Edge,
        otherwise: Edge,
    },
    Switch {
        value: Operand,
        /// Sorted by their values.
        cases: Vec<(i64, Edge)>,
        default: Edge,
    },
    Return(Operands),
    /// A call that takes the place of the current one, and so takes no stack.
    TailCall(Callee, Operands),
    #[default]
    Unreachable,
}

impl Edge {
    /// An edge with no arguments.
    pub fn to(target: BlockId) -> Edge {
        Edge { target, arguments: Operands::new() }
    }
}

impl Terminator {
    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        let (cases, others): (&[(i64, Edge)], _) = match self {
            Terminator::Jump(edge) => (&[], [Some(edge), None]),
            Terminator::Branch { then, otherwise, .. } => (&[], [Some(then), Some(otherwise)]),
            Terminator::Switch { cases, default, .. } => (cases, [Some(default), None]),
            _ => (&[], [None, None]),
        };
        cases.iter().map(|(_, edge)| edge).chain(others.into_iter().flatten())
    }

    pub fn edges_mut(&mut self) -> impl Iterator<Item = &mut Edge> {
        let (cases, others): (&mut [(i64, Edge)], _) = match self {
            Terminator::Jump(edge) => (&mut [], [Some(edge), None]),
            Terminator::Branch { then, otherwise, .. } => (&mut [], [Some(then), Some(otherwise)]),
            Terminator::Switch { cases, default, .. } => (cases, [Some(default), None]),
            _ => (&mut [], [None, None]),
        };
        cases.iter_mut().map(|(_, edge)| edge).chain(others.into_iter().flatten())
    }

    /// What it reads, apart from the arguments of its edges.
    pub fn operands(&self) -> &[Operand] {
        match self {
            Terminator::Branch { condition: operand, .. }
            | Terminator::Switch { value: operand, .. } => slice::from_ref(operand),
            Terminator::Return(operands) | Terminator::TailCall(_, operands) => operands,
            Terminator::Jump(_) | Terminator::Unreachable => &[],
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Operand] {
        match self {
            Terminator::Branch { condition: operand, .. }
            | Terminator::Switch { value: operand, .. } => slice::from_mut(operand),
            Terminator::Return(operands) | Terminator::TailCall(_, operands) => operands,
            Terminator::Jump(_) | Terminator::Unreachable => &mut [],
        }
    }

    /// All that it reads: its operands, and the arguments of its edges.
    pub fn uses(&self) -> impl Iterator<Item = Operand> {
        self.operands().iter().chain(self.edges().flat_map(|edge| &edge.arguments)).copied()
    }

    pub fn replace_uses(&mut self, mut replacement: impl FnMut(Operand) -> Operand) {
        for operand in self.operands_mut() {
            *operand = replacement(*operand);
        }
        for argument in self.edges_mut().flat_map(|edge| &mut edge.arguments) {
            *argument = replacement(*argument);
        }
    }

    /// The edge that a branch or a switch takes when it tests this word.
    pub fn edge_for(&self, word: u64) -> Option<&Edge> {
        match self {
            Terminator::Branch { then, otherwise, .. } => {
                Some(if word != 0 { then } else { otherwise })
            }
            Terminator::Switch { cases, default, .. } => {
                let found = cases.binary_search_by_key(&(word as i64), |&(value, _)| value);
                Some(found.ok().map(|index| &cases[index]).map_or(default, |(_, edge)| edge))
            }
            _ => None,
        }
    }

    /// Makes a jump of a branch or a switch on a constant, and says whether it was one.
    pub fn fold(&mut self) -> bool {
        let tested = self.operands().first().and_then(|operand| operand.constant());
        let Some(edge) = tested.and_then(|word| self.edge_for(word)) else { return false };
        *self = Terminator::Jump(edge.clone());
        true
    }
}
