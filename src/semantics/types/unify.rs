//! Unification: making two types equal by choosing what their variables stand for.

use super::table::{Constructor, MAX_TYPE_SIZE, Type, TypeList, Types};
use crate::syntax::deeper;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Mismatch,
    /// A variable would have to stand for a type that contains it.
    Endless,
    TooLarge,
}

#[derive(Default)]
pub struct Unifier {
    pub types: Types,
    /// What each variable of the current body stands for, if that is known.
    bindings: Vec<Option<Type>>,
    /// Types share their parts, so a small one in memory can be huge when it is walked. Each
    /// operation may take only so many steps.
    fuel: u32,
}

struct Binding {
    variable: usize,
    target: Type,
}

impl Unifier {
    pub fn fresh(&mut self) -> Type {
        self.bindings.push(None);
        self.types.make(Constructor::Variable(self.bindings.len() as u32 - 1), &[])
    }

    pub fn fresh_list(&mut self, count: usize) -> TypeList {
        (0..count).map(|_| self.fresh()).collect()
    }

    /// Starts over, for the next body. No type that is kept may have a variable in it.
    pub fn forget_variables(&mut self) {
        self.bindings.clear();
    }

    /// A type with its outermost constructor showing, as far as that is known.
    pub fn head(&mut self, ty: Type) -> Type {
        let mut end = ty;
        while let Some(Binding { target, .. }) = self.binding(end) {
            end = target;
        }
        // Path compression: pointing each variable on the way at the end keeps later walks short.
        let mut current = ty;
        while let Some(Binding { variable, target }) = self.binding(current) {
            self.bindings[variable] = Some(end);
            current = target;
        }
        end
    }

    /// What a type stands for, if it is a variable that is bound.
    fn binding(&self, ty: Type) -> Option<Binding> {
        let Constructor::Variable(index) = self.types.constructor(ty) else { return None };
        let variable = index as usize;
        Some(Binding { variable, target: self.bindings[variable]? })
    }

    fn step(&mut self) -> Result<(), Failure> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Failure::TooLarge)?;
        Ok(())
    }

    pub fn unify(&mut self, a: Type, b: Type) -> Result<(), Failure> {
        self.fuel = 4 * MAX_TYPE_SIZE;
        self.unify_parts(a, b)
    }

    /// Unifies as far as that goes, and says whether it went all the way. For where a failure is
    /// no error, or is reported by another check.
    pub fn try_unify(&mut self, a: Type, b: Type) -> bool {
        self.unify(a, b).is_ok()
    }

    /// Makes every variable in a type stand for the error type, so that one mistake gives one error.
    pub fn abandon(&mut self, ty: Type) {
        self.try_unify(ty, Type::ERROR);
    }

    fn unify_parts(&mut self, a: Type, b: Type) -> Result<(), Failure> {
        let a = self.head(a);
        let b = self.head(b);
        if a == b {
            return Ok(());
        }
        self.step()?;
        let (a_constructor, a_parts) = self.types.open(a);
        let (b_constructor, b_parts) = self.types.open(b);
        match (a_constructor, b_constructor) {
            (_, Constructor::Variable(variable)) => self.bind(variable, a),
            (Constructor::Variable(variable), _) => self.bind(variable, b),
            (Constructor::Unknown, _) | (_, Constructor::Unknown) => {
                for &part in a_parts.iter().chain(&b_parts) {
                    deeper(|| self.unify_parts(part, Type::ERROR))?;
                }
                Ok(())
            }
            _ if a_constructor == b_constructor && a_parts.len() == b_parts.len() => {
                for (a_part, b_part) in a_parts.into_iter().zip(b_parts) {
                    deeper(|| self.unify_parts(a_part, b_part))?;
                }
                Ok(())
            }
            _ => Err(Failure::Mismatch),
        }
    }

    fn bind(&mut self, variable: u32, ty: Type) -> Result<(), Failure> {
        self.check_absent(variable, ty)?;
        self.bindings[variable as usize] = Some(ty);
        Ok(())
    }

    /// The occurs check.
    fn check_absent(&mut self, variable: u32, ty: Type) -> Result<(), Failure> {
        let ty = self.head(ty);
        if !self.types.summary(ty).has_variable {
            return Ok(());
        }
        self.step()?;
        let (constructor, parts) = self.types.open(ty);
        if constructor == Constructor::Variable(variable) {
            return Err(Failure::Endless);
        }
        for part in parts {
            deeper(|| self.check_absent(variable, part))?;
        }
        Ok(())
    }

    /// A type with all that is known filled in. A variable that is still open becomes `default`,
    /// or stays if there is none.
    pub fn resolve(&mut self, ty: Type, default: Option<Type>) -> Result<Type, Failure> {
        self.fuel = MAX_TYPE_SIZE;
        let resolved = self.resolve_parts(ty, default)?;
        if self.types.summary(resolved).size > MAX_TYPE_SIZE {
            Err(Failure::TooLarge)
        } else {
            Ok(resolved)
        }
    }

    fn resolve_parts(&mut self, ty: Type, default: Option<Type>) -> Result<Type, Failure> {
        let ty = self.head(ty);
        if !self.types.summary(ty).has_variable {
            return Ok(ty);
        }
        self.step()?;
        let (constructor, mut parts) = self.types.open(ty);
        if let Constructor::Variable(_) = constructor {
            return Ok(default.unwrap_or(ty));
        }
        for part in &mut parts {
            *part = deeper(|| self.resolve_parts(*part, default))?;
        }
        Ok(self.types.make(constructor, &parts))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_side_teaches_the_other() {
        let mut unifier = Unifier::default();
        let [x, y] = [unifier.fresh(), unifier.fresh()];
        let left = unifier.types.make(Constructor::Tuple, &[x, Type::STR]);
        let right = unifier.types.make(Constructor::Tuple, &[Type::INT, y]);
        assert_eq!(unifier.unify(left, right), Ok(()));
        assert_eq!([unifier.head(x), unifier.head(y)], [Type::INT, Type::STR]);
        assert_eq!(unifier.unify(x, y), Err(Failure::Mismatch));
    }

    #[test]
    fn no_type_is_an_array_of_itself() {
        let mut unifier = Unifier::default();
        let x = unifier.fresh();
        let array = unifier.types.make(Constructor::Array, &[x]);
        assert_eq!(unifier.unify(x, array), Err(Failure::Endless));
    }
}
