//! What the whole program does with each type. Where it does less than the language allows, `layout` can
//! choose a cheaper form.
//!
//! - A struct is shared: two variables may refer to one object. But there are only two ways to tell one
//!   object from an equal copy of it: to assign a field through one name and read it through another, and
//!   to ask `same`. If neither is done with a type, its structs have no *identity*. They can be values,
//!   which live in registers and lie inside whatever holds them, as tuples do.
//! - If no array of a type ever changes its length, those arrays are *fixed*. They need no capacity, and no
//!   pointer to their elements. If no element is ever assigned either, and `same` is not asked, then a literal
//!   of constants need not be made anew each time: it can be constant data.
//!
//! A value takes more room than a reference wherever it is shared. So a struct stays an object if `[x; n]`
//! may repeat it, or an `Option` of it; and `middle_end` does without values if they would swell a recursion.
//!
//! It is sound because it looks at the program after instantiation, where each statement has its exact
//! types: a generic function that assigns a field has been copied for each type that it does that to.

use rustc_hash::FxHashSet;

use super::typed::{Function, Op, Program, Statement};
use crate::ir::Routine;
use crate::semantics::types::Type;

/// The default knows nothing, and so takes each type to be used in every way.
#[derive(Default)]
pub struct Usage {
    with_identity: Option<FxHashSet<Type>>,
    growable: Option<FxHashSet<Type>>,
    repeated: FxHashSet<Type>,
}

impl Usage {
    pub fn find_identities(&mut self, program: &Program) {
        self.with_identity = Some(types_in(program, |function, statement| match statement.op {
            // `==` on structs is a call by now, so a comparison of two of them is `same`.
            Op::Compare(_) | Op::SetField(_) | Op::StoreElement | Op::ArrayRoutine(_) => {
                Some(function.type_of(statement.operands[0]))
            }
            _ => None,
        }));
    }

    pub fn find_repeated_elements(&mut self, program: &Program) {
        let elements = types_in(program, |function, statement| match statement.op {
            Op::Repeat => Some(function.type_of(statement.operands[1])),
            _ => None,
        });
        for element in elements {
            self.repeated.insert(element);
            self.repeated.extend(program.types.arguments(element));
        }
    }

    pub fn is_repeated(&self, ty: Type) -> bool {
        self.repeated.contains(&ty)
    }

    pub fn find_growable_arrays(&mut self, program: &Program) {
        self.growable = Some(types_in(program, |function, statement| match statement.op {
            Op::ArrayRoutine(Routine::ArrayMove) => None,
            Op::Push | Op::SetLength | Op::ArrayRoutine(_) => {
                Some(function.type_of(statement.operands[0]))
            }
            // An array that the runtime makes, such as the words of a string, is of this form.
            Op::Runtime(_) => statement.result.map(|result| function.locals[result].ty),
            _ => None,
        }));
    }

    pub fn has_identity(&self, ty: Type) -> bool {
        self.with_identity.as_ref().is_none_or(|types| types.contains(&ty))
    }

    pub fn is_fixed(&self, array: Type) -> bool {
        self.growable.as_ref().is_some_and(|types| !types.contains(&array))
    }
}

fn types_in(
    program: &Program,
    found_in: fn(&Function, &Statement) -> Option<Type>,
) -> FxHashSet<Type> {
    let mut types = FxHashSet::default();
    for function in &program.functions {
        for statement in &function.code {
            types.extend(found_in(function, statement));
        }
    }
    types
}
