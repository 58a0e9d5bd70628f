//! Captures.
//!
//! Synthesized: for each lambda and nested function, the variables of enclosing functions that it
//! uses, itself or through the lambdas inside it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Meaning, Resolution, Variable, VariableId};
use crate::syntax::ast::{Ast, Expr, ExprId, ExprKind, FunctionId};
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

pub fn find(ast: &Ast, names: &Resolution) -> Captures {
    let mut captures = Captures::default();
    // Children come before their parents, so the lambdas inside each one are done by then.
    for function in ast.exprs.iter().filter_map(closure) {
        let mut used = Vec::new();
        add_used(ast, names, &captures, ast.functions[function].body, &mut used);
        used.retain(|&id| is_free(&names.variables[id], function));
        used.sort_unstable();
        used.dedup();
        captures.captured.extend(&used);
        captures.of.insert(function, used);
    }
    captures
}

fn closure(expr: &Expr) -> Option<FunctionId> {
    match expr.kind {
        ExprKind::Lambda(function) | ExprKind::Function { function, .. } => Some(function),
        _ => None,
    }
}

/// Adds the variables that an expression names, or that the closures in it capture.
fn add_used(
    ast: &Ast,
    names: &Resolution,
    known: &Captures,
    id: ExprId,
    used: &mut Vec<VariableId>,
) {
    if let Meaning::Variable(variable) = names.exprs[id] {
        used.push(variable);
    } else if let Some(inner) = closure(&ast.exprs[id]) {
        used.extend(known.of(inner));
    } else {
        deeper(|| ast.for_each_child(id, |child| add_used(ast, names, known, child, used)));
    }
}

fn is_free(variable: &Variable, function: FunctionId) -> bool {
    variable.global.is_none() && variable.owner != Some(function)
}
