//! The local variables that are in scope at an expression.
//!
//! The names pass keeps no environment for each node, so this one is found by climbing from the expression
//! to its function, and taking in what each ancestor binds for the child that was climbed from.

use index_vec::index_vec;

use crate::semantics::{Analysis, Meaning, VariableId};
use crate::syntax::ast::{Ast, ExprId, ExprKind, FunctionId, PatternId};

/// The innermost first.
pub fn locals_at(analysis: &Analysis, start: ExprId) -> Vec<VariableId> {
    let ast = &analysis.ast;
    let mut parents = index_vec![None; ast.exprs.len()];
    for id in ast.exprs.indices() {
        ast.for_each_child(id, |child| parents[child] = Some(id));
    }

    let mut patterns = Vec::new();
    let mut child = start;
    while let Some(parent) = parents[child] {
        patterns.extend(bound_for(ast, parent, child));
        child = parent;
    }
    if let Some(function) = ast.functions.position(|function| function.body == child) {
        patterns.extend(parameters(ast, function));
    }

    let mut variables = Vec::new();
    for whole in patterns {
        let mut pending = vec![whole];
        while let Some(pattern) = pending.pop() {
            pending.extend(ast.subpatterns(pattern));
            if let Meaning::Variable(variable) = analysis.names.patterns[pattern] {
                variables.push(variable);
            }
        }
    }
    variables
}

/// The patterns whose variables a node brings into scope for one of its children, the latest first.
fn bound_for(ast: &Ast, parent: ExprId, child: ExprId) -> Vec<PatternId> {
    let declared_by = |id: ExprId| match ast.exprs[id].kind {
        ExprKind::Let { pattern, .. } | ExprKind::Matches { pattern, .. } => Some(pattern),
        ExprKind::Function { name, .. } => Some(name),
        _ => None,
    };
    match ast.exprs[parent].kind {
        ExprKind::Block { ref statements, .. } => {
            let count = statements.iter().take_while(|statement| statement.expr != child).count();
            statements[..count]
                .iter()
                .rev()
                .filter_map(|statement| declared_by(statement.expr))
                .collect()
        }
        ExprKind::If { condition, then: body, .. } | ExprKind::While { condition, body }
            if child == body =>
        {
            Vec::from_iter(declared_by(condition))
        }
        ExprKind::For { pattern, body, .. } if child == body => vec![pattern],
        ExprKind::Match { ref arms, .. } => {
            let own = arms.iter().filter(|arm| arm.body == child || arm.guard == Some(child));
            own.map(|arm| arm.pattern).collect()
        }
        ExprKind::Lambda(function) => parameters(ast, function).collect(),
        ExprKind::Function { name, function } => parameters(ast, function).chain([name]).collect(),
        _ => Vec::new(),
    }
}

fn parameters(ast: &Ast, function: FunctionId) -> impl Iterator<Item = PatternId> {
    ast.functions[function].params.iter().map(|param| param.pattern)
}
