//! The prelude's functions whose body is `_builtin()`.

use rustc_hash::FxHashMap;

use crate::ir::{Comparison, Routine, UnaryOp};
use crate::lower::typed::{Atom, Builder, Derived, Op};
use crate::semantics::Analysis;
use crate::semantics::types::Type;
use crate::syntax::ast::{Ast, ExprKind, FunctionId};

#[derive(Clone, Copy)]
pub enum Role {
    Ordinary,
    /// It is in the prelude, and its errors are placed at its call.
    MayFail,
    Builtin,
}

#[derive(Default)]
pub struct Roles(FxHashMap<FunctionId, Role>);

impl Roles {
    pub fn of(&mut self, analysis: &Analysis, function: FunctionId) -> Role {
        if !analysis.scopes.is_prelude_function(function) {
            return Role::Ordinary;
        }
        *self.0.entry(function).or_insert_with(|| role_in_prelude(&analysis.ast, function))
    }
}

fn role_in_prelude(ast: &Ast, function: FunctionId) -> Role {
    let mut role = Role::Ordinary;
    ast.walk(ast.functions[function].body, &mut |id| {
        if let ExprKind::Name(name) = ast.exprs[id].kind {
            match &ast.names[name] {
                "_builtin" => role = Role::Builtin,
                "panic" | "_checked" => role = Role::MayFail,
                _ => {}
            }
        }
    });
    role
}

/// Writes a call of a builtin, whose result is of the type `result`.
pub fn call(out: &mut Builder, function: FunctionId, arguments: &[Atom], result: Type) -> Atom {
    let name = full_name(out.analysis, function);
    let routine = || Routine::named(&name).expect("any other builtin is a routine of the runtime");
    let op = match &*name {
        "float" => Op::Unary(UnaryOp::ToFloat),
        "truncate" => Op::Unary(UnaryOp::Truncate),
        "one_if" => Op::Unary(UnaryOp::Bits),
        "int_abs" => Op::Unary(UnaryOp::Abs),
        "int_count_ones" => Op::Unary(UnaryOp::CountOnes),
        "float_abs" => Op::Unary(UnaryOp::FloatAbs),
        "float_sqrt" => Op::Unary(UnaryOp::SquareRoot),
        "int" if out.type_of(arguments[0]) == Type::FLOAT => {
            return out.call_prelude("_float_to_int", &[], arguments);
        }
        "int" | "to_char" => Op::Copy,
        "zero" => Op::Zero,
        "same" => Op::Compare(Comparison::Equal),
        "panic" => Op::Panic,
        "show" => return out.derived(Derived::Show, arguments[0], arguments[1]),
        "hash" => return out.derived(Derived::Hash, arguments[0], arguments[1]),
        "compare" => return out.derived(Derived::Compare, arguments[0], arguments[1]),

        "new_array" => Op::NewArray,
        "array_len" | "str_len" => Op::Length,
        "array_set_length" => Op::SetLength,
        "array_is_cheap_to_store" => Op::IsCheapToStore,
        "array_push" => Op::Push,
        "array_forget" => Op::Forget,
        "array_reserve" | "array_truncate" | "array_move" | "array_drop_first" => {
            Op::ArrayRoutine(routine())
        }
        _ => Op::Runtime(routine()),
    };
    out.value(op, result, arguments)
}

/// A builtin goes by its name without the `_`, after its type's if it is a method: `array_reserve`.
fn full_name(analysis: &Analysis, function: FunctionId) -> String {
    let name = analysis.ast.function_name(function).trim_start_matches('_');
    match analysis.scopes.owners.get(&function) {
        Some(owner) => format!("{}_{name}", owner.constructor.name(&analysis.ast)),
        None => name.to_owned(),
    }
}
