//! Captures.
//!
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
    let mut captures = Captures::default();
    for module in modules {
        let bodies =
            module.functions().map(|function| (ast.functions[function].body, Some(function)));
        for (body, owner) in bodies.chain(module.items.globals.iter().map(|&global| (global, None)))
        {
            free_variables(ast, names, body, owner, &mut Vec::new(), &mut captures);
        }
    }
    captures
}

/// Adds to `free` the local variables in an expression that `owner` does not declare.
fn free_variables(
    ast: &Ast,
    names: &Resolution,
    id: ExprId,
    owner: Option<FunctionId>,
    free: &mut Vec<VariableId>,
    captures: &mut Captures,
) {
    let is_free = |&variable: &VariableId| {
        names.variables[variable].global.is_none() && names.variables[variable].owner != owner
    };
    match (&ast.exprs[id].kind, names.exprs[id]) {
        (_, Meaning::Variable(variable)) => free.extend(Some(variable).filter(is_free)),
        (&(ExprKind::Lambda(function) | ExprKind::Function { function, .. }), _) => {
            let mut inner = Vec::new();
            deeper(|| {
                free_variables(
                    ast,
                    names,
                    ast.functions[function].body,
                    Some(function),
                    &mut inner,
                    captures,
                )
            });
            inner.sort_unstable();
            inner.dedup();
            free.extend(inner.iter().copied().filter(is_free));
            captures.captured.extend(&inner);
            captures.of.insert(function, inner);
        }
        _ => deeper(|| {
            ast.for_each_child(id, |child| free_variables(ast, names, child, owner, free, captures))
        }),
    }
}
