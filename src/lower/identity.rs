//! Which struct types have an *identity* that the program can observe.
//!
//! A struct is shared: two variables may refer to one object. But there are only two ways to tell one
//! object from an equal copy of it: to assign a field through one name and read it through another, and
//! to ask `same`. If the whole program does neither with a type, its structs can be *values*, which live
//! in registers and lie inside whatever holds them, as tuples do.
//!
//! It is sound because it looks at the program after instantiation, where each statement has its exact
//! types: a generic function that assigns a field has been copied for each type that it does that to.

use rustc_hash::FxHashSet;

use super::typed::{Op, Program};
use crate::semantics::types::Type;

pub enum Identity {
    /// Each struct is an object on the heap, as the language describes it.
    Everywhere,
    Observed(FxHashSet<Type>),
}

impl Identity {
    pub fn of(program: &Program) -> Identity {
        let mut observed = FxHashSet::default();
        for function in &program.functions {
            for statement in &function.code {
                // `==` on structs is a call by now, so a comparison of two of them is `same`.
                if let Op::SetField(_) | Op::Compare(_) = statement.op {
                    observed.insert(function.type_of(statement.operands[0]));
                }
            }
        }
        Identity::Observed(observed)
    }

    pub fn matters_for(&self, ty: Type) -> bool {
        match self {
            Identity::Everywhere => true,
            Identity::Observed(observed) => observed.contains(&ty),
        }
    }
}
