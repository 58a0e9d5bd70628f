//! What each operator means for each type: an instruction, or a call of the prelude.

use crate::ir::{self, Comparison, Routine, UnaryOp};
use crate::lower::typed::{Atom, Builder, Derived, Op};
use crate::semantics::types::{Constructor, Type};
use crate::syntax::ast::BinaryOp;

/// Any operator but `&&` and `||`.
pub fn binary(out: &mut Builder, op: BinaryOp, a: Atom, b: Atom) -> Atom {
    if let Some(comparison) = comparison_of(op) {
        return compare(out, comparison, a, b);
    }
    let ty = out.type_of(a);
    let op = match (ty, op) {
        (_, BinaryOp::Power) => return out.call_method(ty, "_power", &[a, b]),
        (Type::INT, _) => Op::Binary(on_ints(op, out.site.is_trusted)),
        (Type::FLOAT, BinaryOp::Add) => Op::Binary(ir::BinaryOp::FloatAdd),
        (Type::FLOAT, BinaryOp::Subtract) => Op::Binary(ir::BinaryOp::FloatSubtract),
        (Type::FLOAT, BinaryOp::Multiply) => Op::Binary(ir::BinaryOp::FloatMultiply),
        (Type::FLOAT, BinaryOp::Divide) => Op::Binary(ir::BinaryOp::FloatDivide),
        (Type::FLOAT, _) => return out.call_method(ty, "_remainder", &[a, b]),
        (Type::STR, _) => Op::Append,
        _ => return out.call_method(ty, "_concat", &[a, b]),
    };
    out.value(op, ty, &[a, b])
}

pub fn negate(out: &mut Builder, value: Atom) -> Atom {
    match out.type_of(value) {
        Type::FLOAT => out.value(Op::Unary(UnaryOp::FloatNegate), Type::FLOAT, &[value]),
        _ => binary(out, BinaryOp::Subtract, Atom::Int(0), value),
    }
}

/// A string or a character stands in an interpolation without its quotes.
pub fn interpolate(out: &mut Builder, text: Atom, value: Atom) -> Atom {
    match out.type_of(value) {
        Type::STR => out.value(Op::Append, Type::STR, &[text, value]),
        Type::CHAR => out.value(Op::Runtime(Routine::AppendChar), Type::STR, &[text, value]),
        _ => out.derived(Derived::Show, text, value),
    }
}

fn on_ints(op: BinaryOp, is_trusted: bool) -> ir::BinaryOp {
    match op {
        BinaryOp::Add if is_trusted => ir::BinaryOp::WrappingAdd,
        BinaryOp::Subtract if is_trusted => ir::BinaryOp::WrappingSubtract,
        BinaryOp::Multiply if is_trusted => ir::BinaryOp::WrappingMultiply,
        BinaryOp::Add => ir::BinaryOp::Add,
        BinaryOp::Subtract => ir::BinaryOp::Subtract,
        BinaryOp::Multiply => ir::BinaryOp::Multiply,
        BinaryOp::Divide => ir::BinaryOp::Divide,
        BinaryOp::Remainder => ir::BinaryOp::Remainder,
        BinaryOp::ShiftLeft => ir::BinaryOp::ShiftLeft,
        BinaryOp::ShiftRight => ir::BinaryOp::ShiftRight,
        BinaryOp::BitAnd => ir::BinaryOp::And,
        BinaryOp::BitOr => ir::BinaryOp::Or,
        BinaryOp::BitXor => ir::BinaryOp::Xor,
        other => unreachable!("{other:?} is no instruction on ints"),
    }
}

fn comparison_of(op: BinaryOp) -> Option<Comparison> {
    match op {
        BinaryOp::Equal => Some(Comparison::Equal),
        BinaryOp::NotEqual => Some(Comparison::NotEqual),
        BinaryOp::Less => Some(Comparison::Less),
        BinaryOp::LessEqual => Some(Comparison::LessEqual),
        BinaryOp::Greater => Some(Comparison::Greater),
        BinaryOp::GreaterEqual => Some(Comparison::GreaterEqual),
        _ => None,
    }
}

fn compare(out: &mut Builder, comparison: Comparison, a: Atom, b: Atom) -> Atom {
    let ty = out.type_of(a);
    if [Type::INT, Type::FLOAT, Type::CHAR].contains(&ty)
        || (ty == Type::BOOL && comparison.is_equality())
    {
        return out.compare(comparison, a, b);
    }
    if ty == Type::BOOL || is_bare_enum(out, ty) {
        let [a, b] = [a, b].map(|value| ordinal(out, value));
        return out.compare(comparison, a, b);
    }
    if comparison.is_equality() {
        let is_equal = out.derived(Derived::Equal, a, b);
        return if comparison == Comparison::Equal { is_equal } else { out.not(is_equal) };
    }
    // The order is -1, 0, 1, or 2 for none.
    let order = out.derived(Derived::Compare, a, b);
    match comparison {
        Comparison::Greater => out.compare(Comparison::Equal, order, Atom::Int(1)),
        Comparison::GreaterEqual => out.compare(Comparison::Below, order, Atom::Int(2)),
        _ => out.compare(comparison, order, Atom::Int(0)),
    }
}

/// Whether it is an enum none of whose variants has a payload.
fn is_bare_enum(out: &Builder, ty: Type) -> bool {
    let Constructor::Data(data) = out.types.constructor(ty) else { return false };
    let data = &out.analysis.ast.data[data];
    !data.is_struct && data.variants.iter().all(|variant| variant.fields.is_empty())
}

/// A scalar or a bare enum, as an int.
fn ordinal(out: &mut Builder, value: Atom) -> Atom {
    match out.type_of(value) {
        Type::INT | Type::CHAR => value,
        Type::BOOL | Type::FLOAT => out.value(Op::Unary(UnaryOp::Bits), Type::INT, &[value]),
        _ => out.value(Op::Tag, Type::INT, &[value]),
    }
}

/// An operation on a type that is built in. None for a tuple, a struct or an enum: see `derive`.
pub fn derived(out: &mut Builder, operation: Derived, a: Atom, b: Atom) -> Option<Atom> {
    use Constructor::{Array, Bool, Char, Float, Function, Int, Str};
    let ty = out.type_of(b);
    let prelude = out.analysis.typing.prelude;
    let helper = match (operation, out.types.constructor(ty)) {
        (Derived::Show, Int) => "_append_int",
        (Derived::Show, Float) => "_append_float",
        (Derived::Show, Bool) => "_show_bool",
        (Derived::Show, Char) => "_show_char",
        (Derived::Show, Str) => "_show_string",
        (Derived::Show, Function) => return Some(append_text(out, a, "<fn>")),
        (Derived::Equal, Str) => "_equal_strings",
        (Derived::Compare, Str) => "_compare_strings",
        (Derived::Compare, Float) => "_compare_floats",
        (Derived::Hash, Str) => "_hash_string",
        (Derived::Equal, Int | Float | Bool | Char) => {
            return Some(out.compare(Comparison::Equal, a, b));
        }
        (Derived::Compare, Int | Bool | Char) => return Some(three_way(out, a, b)),
        (Derived::Hash, Int | Float | Bool | Char) => return Some(hash_scalar(out, a, b)),
        // Only a heap of such elements asks. Its type can be written, but `heap` refuses to make one.
        (Derived::Compare, unordered)
            if unordered == Function || prelude.is_collection(unordered) =>
        {
            return Some(Atom::Int(0));
        }
        (_, collection) if collection == Array || prelude.is_collection(collection) => {
            let receiver_first = match operation {
                Derived::Equal | Derived::Compare => [a, b],
                Derived::Hash | Derived::Show => [b, a],
            };
            return Some(out.call_method(ty, name_of(operation), &receiver_first));
        }
        _ => return None,
    };
    Some(out.call_prelude(helper, &[], &[a, b]))
}

/// The name of the prelude's method for it.
pub fn name_of(operation: Derived) -> &'static str {
    match operation {
        Derived::Equal => "_equal",
        Derived::Compare => "_compare",
        Derived::Hash => "_hash",
        Derived::Show => "_show",
    }
}

pub fn append_text(out: &mut Builder, text: Atom, more: &str) -> Atom {
    let more = out.text(more);
    out.value(Op::Append, Type::STR, &[text, more])
}

/// `(a > b) - (a < b)`
fn three_way(out: &mut Builder, a: Atom, b: Atom) -> Atom {
    let [a, b] = [a, b].map(|value| ordinal(out, value));
    let [above, below] = [Comparison::Greater, Comparison::Less].map(|comparison| {
        let holds = out.compare(comparison, a, b);
        ordinal(out, holds)
    });
    out.int(ir::BinaryOp::WrappingSubtract, above, below)
}

fn hash_scalar(out: &mut Builder, hash: Atom, mut value: Atom) -> Atom {
    if out.type_of(value) == Type::FLOAT {
        // This turns -0.0 into 0.0, which it is equal to.
        let add = Op::Binary(ir::BinaryOp::FloatAdd);
        value = out.value(add, Type::FLOAT, &[value, Atom::Float(0.0)]);
    }
    let bits = ordinal(out, value);
    out.int(ir::BinaryOp::Mix, hash, bits)
}
