//! Purity: whether an expression does nothing but give its value.
//!
//! Inherited: the function whose own variables may be assigned, since no caller sees those.
//! Synthesized: whether the node is pure. Where that is in doubt, as in a recursion, it is not.

use rustc_hash::FxHashMap;

use crate::semantics::types::{Constructor, Type, Typing};
use crate::semantics::{Meaning, Resolution, Scopes};
use crate::syntax::ast::{Argument, Ast, ExprId, ExprKind, FunctionId};
use crate::syntax::deeper;

/// The prelude's functions and methods that have a result, and do something besides.
const WITH_EFFECTS: [&str; 16] = [
    "add",
    "get_or_add",
    "pop",
    "pop_back",
    "pop_front",
    "remove",
    "unwrap",
    "random",
    "random_float",
    "read_line",
    "read_all",
    "read_file",
    "write_file",
    "clock",
    "exit",
    "panic",
];

pub struct Purity<'a> {
    ast: &'a Ast,
    scopes: &'a Scopes,
    names: &'a Resolution,
    typing: &'a Typing,
    functions: FxHashMap<FunctionId, bool>,
}

impl<'a> Purity<'a> {
    pub fn new(
        ast: &'a Ast,
        scopes: &'a Scopes,
        names: &'a Resolution,
        typing: &'a Typing,
    ) -> Purity<'a> {
        Purity { ast, scopes, names, typing, functions: FxHashMap::default() }
    }

    pub fn is_pure(&mut self, id: ExprId) -> bool {
        self.expr(id, None)
    }

    fn expr(&mut self, id: ExprId, inside: Option<FunctionId>) -> bool {
        let mut is_pure = match self.ast.exprs[id].kind {
            ExprKind::Assign { target, .. } => {
                self.ast.places(target).into_iter().all(|place| self.is_own_variable(place, inside))
            }
            ExprKind::Call { callee, ref arguments } => self.call(callee, arguments),
            ExprKind::Return(_) | ExprKind::Try(_) | ExprKind::Break | ExprKind::Continue => {
                inside.is_some()
            }
            // It may be there to wait, or never to end.
            ExprKind::While { .. } | ExprKind::Error => false,
            _ => true,
        };
        deeper(|| {
            self.ast.for_each_child(id, |child| is_pure = is_pure && self.expr(child, inside))
        });
        is_pure
    }

    fn is_own_variable(&self, place: ExprId, inside: Option<FunctionId>) -> bool {
        let Meaning::Variable(variable) = self.names.exprs[place] else { return false };
        inside.is_some() && self.names.variables[variable].owner == inside
    }

    fn call(&mut self, callee: ExprId, arguments: &[Argument]) -> bool {
        if let Meaning::Type(_) | Meaning::Variant(..) = self.names.exprs[callee] {
            return true;
        }
        let Some(used) = self.typing.uses.get(&callee) else { return false };
        // The body of a lambda is looked at as a child. Any other function that is passed may do anything.
        let passes_unknown_function = arguments.iter().any(|argument| {
            self.typing.types.constructor(self.typing.exprs[argument.value])
                == Constructor::Function
                && !matches!(self.ast.exprs[argument.value].kind, ExprKind::Lambda(_))
        });
        !passes_unknown_function && self.function(used.function)
    }

    fn function(&mut self, id: FunctionId) -> bool {
        if self.scopes.is_prelude_function(id) {
            let has_result =
                self.typing.types.arguments(self.typing.signatures[id]).last() != Some(&Type::UNIT);
            return has_result && !WITH_EFFECTS.contains(&self.ast.function_name(id));
        }
        if let Some(&known) = self.functions.get(&id) {
            return known;
        }
        self.functions.insert(id, false);
        let is_pure = self.expr(self.ast.functions[id].body, Some(id));
        self.functions.insert(id, is_pure);
        is_pure
    }
}
