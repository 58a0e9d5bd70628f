//! The prelude's functions whose body is `_builtin()`.

use super::derive::Operation;
use super::exprs::one;
use super::values::owner;
use super::{Lowerer, Value};
use crate::ir::{Comparison, Kind, Op, Operand, Place, UnaryOp};
use crate::semantics::types::Type;
use crate::source::Span;
use crate::syntax::ast::{ExprKind, FunctionId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Ordinary,
    /// It is in the prelude, and its errors are placed at its call.
    MayFail,
    Builtin,
    /// `_checked`.
    Checks,
}

impl Lowerer<'_> {
    pub(super) fn role(&mut self, function: FunctionId) -> Role {
        let ast = self.ast();
        if !self.analysis.scopes.is_prelude_function(function) {
            return Role::Ordinary;
        }
        *self.roles.entry(function).or_insert_with(|| {
            let mut role = Role::Ordinary;
            ast.walk(ast.functions[function].body, &mut |id| match ast.exprs[id].kind {
                ExprKind::Name(name) if &ast.names[name] == "_builtin" => role = Role::Builtin,
                ExprKind::Name(name) if ["panic", "_checked"].contains(&&ast.names[name]) => {
                    role = Role::MayFail
                }
                _ => {}
            });
            if ast.function_name(function) == "_checked" { Role::Checks } else { role }
        })
    }

    /// A builtin goes by its name, after its type's if it is a method. One that is not listed here
    /// is the runtime's function of that name.
    pub(super) fn builtin(
        &mut self,
        function: FunctionId,
        types: &[Type],
        arguments: &[Value],
        result: Type,
        at: Span,
    ) -> Value {
        let receiver = self
            .analysis
            .scopes
            .owners
            .get(&function)
            .map(|owner| format!("{}_", owner.0.name(self.ast())));
        let name = receiver.unwrap_or_default()
            + self.ast().function_name(function).trim_start_matches('_');
        let (words, kinds) = (arguments.concat(), self.kinds(result));
        let mut unary = |op: UnaryOp| one(self.out.word(Op::Unary(op), kinds[0], &words));
        match &*name {
            "float" => unary(UnaryOp::ToFloat),
            "truncate" => unary(UnaryOp::Truncate),
            "int_count_ones" => unary(UnaryOp::CountOnes),
            "float_abs" => unary(UnaryOp::FloatAbs),
            "float_sqrt" => unary(UnaryOp::SquareRoot),
            "int_abs" => {
                let place = self.place(at);
                one(self.out.checked(Op::Unary(UnaryOp::Abs), Kind::Int, &words, place))
            }
            "int" if types[0] == Type::FLOAT => {
                self.call_prelude("_float_to_int", &[], arguments, at)
            }
            "int" | "to_char" => words.into(),
            "zero" => self.zeros(result),
            "same" => one(self.out.compare(Comparison::Equal, words[0], words[1])),
            "str_len" => one(words[1]),
            "show" => self.apply(Operation::Show, types[0], &arguments[0], &arguments[1]),
            "hash" => self.apply(Operation::Hash, types[0], &arguments[0], &arguments[1]),
            "compare" => self.apply(Operation::Compare, types[0], &arguments[0], &arguments[1]),
            "panic" => {
                let Place(place) = self.place(at);
                self.out.runtime(
                    "panic",
                    &[],
                    &[&[Operand::int(place.into())], &words[..]].concat(),
                )
            }
            "new_array" => one(self.new_array(result, words[0])),
            _ if name.starts_with("array_") => {
                let array = self.signature(function, types)[0];
                self.array_builtin(&name, array, &words)
            }
            _ => self.out.runtime(&name, &kinds, &words),
        }
    }

    fn array_builtin(&mut self, name: &str, ty: Type, words: &[Operand]) -> Value {
        let packing = self.shapes.elements(ty);
        match name {
            "array_len" => return one(self.length(ty, words[0])),
            "array_set_length" => self.out.effect(Op::SetLength(owner(ty)), words),
            "array_push" => self.push(ty, words[0], &words[1..]),
            "array_forget" => {
                for word in
                    (0..packing.kinds.len()).filter(|&word| packing.kinds[word] == Kind::Reference)
                {
                    let access = self.access(ty, word, false);
                    self.out.effect(
                        Op::StoreElement(access),
                        &[words[0], words[1], Operand::Constant(Kind::Reference, 0)],
                    );
                }
            }
            _ => {
                _ = self.out.runtime(
                    name,
                    &[],
                    &[&[Operand::layout(packing.layout)], words].concat(),
                )
            }
        }
        Value::new()
    }
}
