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

impl Unifier {
    pub fn fresh(&mut self) -> Type {
        self.bindings.push(None);
        self.types.make(Constructor::Variable(self.bindings.len() as u32 - 1), &[])
    }

    /// Starts over, for the next body. No type that is kept may have a variable in it.
    pub fn forget_variables(&mut self) {
        self.bindings.clear();
    }

    /// A type with its outermost constructor showing, as far as that is known.
    pub fn head(&mut self, ty: Type) -> Type {
        let binding = |this: &Self, ty: Type| match this.types.constructor(ty) {
            Constructor::Variable(index) => {
                this.bindings[index as usize].map(|next| (index as usize, next))
            }
            _ => None,
        };
        let mut end = ty;
        while let Some((_, next)) = binding(self, end) {
            end = next;
        }
        // Pointing each variable on the way at the end keeps later walks short.
        let mut at = ty;
        while let Some((index, next)) = binding(self, at) {
            (self.bindings[index], at) = (Some(end), next);
        }
        end
    }

    fn step(&mut self) -> Result<(), Failure> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Failure::TooLarge)?;
        Ok(())
    }

    pub fn unify(&mut self, a: Type, b: Type) -> Result<(), Failure> {
        self.fuel = 4 * MAX_TYPE_SIZE;
        self.unify_parts(a, b)
    }

    fn unify_parts(&mut self, a: Type, b: Type) -> Result<(), Failure> {
        let (a, b) = (self.head(a), self.head(b));
        if a == b {
            return Ok(());
        }
        self.step()?;
        let ((first, ours), (second, theirs)) = (self.types.open(a), self.types.open(b));
        match (first, second) {
            (_, Constructor::Variable(variable)) => self.bind(variable, a),
            (Constructor::Variable(variable), _) => self.bind(variable, b),
            (Constructor::Unknown, _) | (_, Constructor::Unknown) => ours
                .iter()
                .chain(&theirs)
                .try_for_each(|&part| deeper(|| self.unify_parts(part, Type::ERROR))),
            _ if first != second || ours.len() != theirs.len() => Err(Failure::Mismatch),
            _ => {
                ours.iter().zip(&theirs).try_for_each(|(&a, &b)| deeper(|| self.unify_parts(a, b)))
            }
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
        match self.types.open(ty) {
            (constructor, _) if constructor == Constructor::Variable(variable) => {
                Err(Failure::Endless)
            }
            (_, parts) => {
                parts.iter().try_for_each(|&part| deeper(|| self.check_absent(variable, part)))
            }
        }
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
        match self.types.open(ty) {
            (Constructor::Variable(_), _) => Ok(default.unwrap_or(ty)),
            (constructor, parts) => {
                let parts = parts.iter().map(|&part| deeper(|| self.resolve_parts(part, default)));
                let parts = parts.collect::<Result<TypeList, _>>()?;
                Ok(self.types.make(constructor, &parts))
            }
        }
    }
}
