//! Captures.
//!
//! Inherited: the innermost enclosing function.
//! Synthesized: for each lambda and nested function, the variables of enclosing functions that it
//! uses, itself or through the lambdas inside it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Meaning, Modules, Resolution, VariableId};
use crate::syntax::ast::{Ast, ExprId, ExprKind, FunctionId};
use crate::syntax::deeper;

#[derive(Default)]
pub struct Captures {
    of: FxHashMap<FunctionId, Vec<VariableId>>,
    captured: FxHashSet<VariableId>,
}

impl Captures {
    pub fn of(&self, function: FunctionId) -> &[VariableId] {
        self.of.get(&function).map_or(&[], Vec::as_slice)
    }

    /// Whether a variable has to live on the heap, for a change on one side to show on the other.
    pub fn is_shared(&self, variable: VariableId, names: &Resolution) -> bool {
        names.variables[variable].is_assigned && self.captured.contains(&variable)
    }
}

pub fn find(ast: &Ast, modules: &Modules, names: &Resolution) -> Captures {
    let mut finder = Finder { ast, names, captures: Captures::default() };
    for module in modules {
        for function in module.functions() {
            finder.add_free(ast.functions[function].body, Some(function), &mut Vec::new());
        }
        for &global in &module.items.globals {
            finder.add_free(global, None, &mut Vec::new());
        }
    }
    finder.captures
}

struct Finder<'a> {
    ast: &'a Ast,
    names: &'a Resolution,
    captures: Captures,
}

impl Finder<'_> {
    /// Adds to `free` the local variables in an expression that `owner` does not declare.
    fn add_free(&mut self, id: ExprId, owner: Option<FunctionId>, free: &mut Vec<VariableId>) {
        if let Meaning::Variable(variable) = self.names.exprs[id] {
            if self.is_free(variable, owner) {
                free.push(variable);
            }
            return;
        }
        deeper(|| match self.ast.exprs[id].kind {
            ExprKind::Lambda(function) | ExprKind::Function { function, .. } => {
                let inner = self.captures_of(function);
                free.extend(inner.iter().filter(|&&variable| self.is_free(variable, owner)));
                self.captures.captured.extend(&inner);
                self.captures.of.insert(function, inner);
            }
            _ => self.ast.for_each_child(id, |child| self.add_free(child, owner, free)),
        });
    }

    fn captures_of(&mut self, function: FunctionId) -> Vec<VariableId> {
        let mut free = Vec::new();
        self.add_free(self.ast.functions[function].body, Some(function), &mut free);
        free.sort_unstable();
        free.dedup();
        free
    }

    fn is_free(&self, id: VariableId, owner: Option<FunctionId>) -> bool {
        let variable = &self.names.variables[id];
        variable.global.is_none() && variable.owner != owner
    }
}
