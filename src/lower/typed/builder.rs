//! Writing one function's statements. Code that cannot be reached is dropped as it is written.

use rustc_hash::FxHashSet;

use super::{Atom, Derived, Function, Generic, Label, Local, Op, Site, Statement, Storage, Use};
use crate::ir::{BinaryOp, Comparison};
use crate::semantics::Analysis;
use crate::semantics::types::{Type, TypeList, Types};
use crate::source::Span;

pub struct Builder<'a> {
    pub analysis: &'a Analysis,
    pub types: &'a mut Types,
    pub function: Function,
    /// That of what is written next.
    pub site: Site,
    is_dead: bool,
    targeted: FxHashSet<Label>,
}

/// A label at which several branches meet, and the local in which each leaves its value.
pub struct Join {
    label: Label,
    local: Option<Local>,
}

impl<'a> Builder<'a> {
    pub fn new(analysis: &'a Analysis, types: &'a mut Types, function: Function) -> Builder<'a> {
        let targeted = FxHashSet::default();
        Builder { analysis, types, function, site: Site::default(), is_dead: false, targeted }
    }

    pub fn is_dead(&self) -> bool {
        self.is_dead
    }

    pub fn type_of(&self, atom: Atom) -> Type {
        self.function.type_of(atom)
    }

    pub fn local(&mut self, ty: Type) -> Local {
        self.function.new_local(ty, Storage::Value)
    }

    /// `()` has only one value, so it needs no local.
    fn local_unless_unit(&mut self, ty: Type) -> Option<Local> {
        if ty == Type::UNIT { None } else { Some(self.local(ty)) }
    }

    pub fn parameter(&mut self, ty: Type) -> Atom {
        let local = self.local(ty);
        self.function.parameters.push(local);
        Atom::Local(local)
    }

    /// Has an error of what is written next placed at this part of the source.
    pub fn at(&mut self, at: Span) -> &mut Self {
        self.site.at = at;
        self
    }

    pub fn push(&mut self, op: Op, result: Option<Local>, operands: &[Atom]) {
        if !self.is_dead {
            self.function.code.push(Statement::new(op, result, operands, self.site));
        }
    }

    pub fn effect(&mut self, op: Op, operands: &[Atom]) {
        self.push(op, None, operands);
    }

    pub fn value(&mut self, op: Op, ty: Type, operands: &[Atom]) -> Atom {
        let result = self.local_unless_unit(ty);
        self.push(op, result, operands);
        result.map_or(Atom::Unit, Atom::Local)
    }

    pub fn assign(&mut self, local: Local, value: Atom) {
        self.push(Op::Copy, Some(local), &[value]);
    }

    pub fn text(&mut self, text: &str) -> Atom {
        self.value(Op::Text(text.into()), Type::STR, &[])
    }

    pub fn int(&mut self, op: BinaryOp, a: Atom, b: Atom) -> Atom {
        self.value(Op::Binary(op), Type::INT, &[a, b])
    }

    pub fn compare(&mut self, comparison: Comparison, a: Atom, b: Atom) -> Atom {
        self.value(Op::Compare(comparison), Type::BOOL, &[a, b])
    }

    pub fn not(&mut self, condition: Atom) -> Atom {
        self.compare(Comparison::Equal, condition, Atom::Bool(false))
    }

    pub fn derived(&mut self, operation: Derived, a: Atom, b: Atom) -> Atom {
        self.value(Op::Generic(Generic::Derived(operation)), operation.result(), &[a, b])
    }

    // Calls.

    /// The parameters' types and then the result's.
    pub fn signature(&mut self, used: &Use) -> TypeList {
        let declared = self.analysis.typing.signatures[used.function];
        let ty = self.types.substitute(declared, &used.types);
        self.types.arguments(ty).into()
    }

    pub fn call(&mut self, used: Use, arguments: &[Atom], is_tail: bool) -> Atom {
        let result = self.signature(&used).pop().expect("a function has a result");
        let call = Generic::Call { function: Box::new(used), is_tail };
        self.value(Op::Generic(call), result, arguments)
    }

    /// Calls a function of the prelude.
    pub fn call_prelude(&mut self, name: &str, types: &[Type], arguments: &[Atom]) -> Atom {
        let function = self.analysis.scopes.prelude_function(&self.analysis.ast, name);
        self.call(Use { function, types: types.into() }, arguments, false)
    }

    /// Calls a method that the prelude has for a type. The first argument is the receiver.
    pub fn call_method(&mut self, ty: Type, name: &str, arguments: &[Atom]) -> Atom {
        let (owner, types) = self.types.open(ty);
        let name = self.analysis.ast.names.find(name);
        let method = name.and_then(|name| self.analysis.scopes.method(owner, name));
        let function = method.expect("the prelude has the method");
        self.call(Use { function, types }, arguments, false)
    }

    // Jumps.

    pub fn label(&mut self, name: &'static str) -> Label {
        self.function.labels.push(name)
    }

    /// Goes on at `label`, into which the code before it falls.
    pub fn begin(&mut self, label: Label) {
        self.jump(label);
        self.is_dead = !self.targeted.contains(&label);
        self.effect(Op::Label(label), &[]);
    }

    /// Writes a statement that does not go on to the next.
    pub fn end(&mut self, op: Op, operands: &[Atom]) {
        if !self.is_dead {
            self.targeted.extend(op.targets());
            self.effect(op, operands);
            self.is_dead = true;
        }
    }

    pub fn jump(&mut self, target: Label) {
        self.end(Op::Jump(target), &[]);
    }

    pub fn branch(&mut self, condition: Atom, then: Label, otherwise: Label) {
        match condition {
            Atom::Bool(holds) => self.jump(if holds { then } else { otherwise }),
            _ => self.end(Op::Branch { then, otherwise }, &[condition]),
        }
    }

    /// Goes on if the condition holds, and to `otherwise` if not.
    pub fn require(&mut self, condition: Atom, otherwise: Label) {
        if condition != Atom::Bool(true) {
            let then = self.label("ok");
            self.branch(condition, then, otherwise);
            self.begin(then);
        }
    }

    pub fn join(&mut self, name: &'static str, ty: Type) -> Join {
        Join { label: self.label(name), local: self.local_unless_unit(ty) }
    }

    pub fn leave(&mut self, join: &Join, value: Atom) {
        if let Some(local) = join.local {
            self.assign(local, value);
        }
        self.jump(join.label);
    }

    pub fn meet(&mut self, join: Join) -> Atom {
        self.begin(join.label);
        join.local.map_or(Atom::Unit, Atom::Local)
    }

    /// One of two ints, by a condition.
    pub fn select(&mut self, condition: Atom, then: Atom, otherwise: Atom) -> Atom {
        if let Atom::Bool(holds) = condition {
            return if holds { then } else { otherwise };
        }
        let other = self.label("else");
        let join = self.join("chosen", Type::INT);
        self.require(condition, other);
        self.leave(&join, then);
        self.begin(other);
        self.leave(&join, otherwise);
        self.meet(join)
    }
}

impl Derived {
    pub fn result(self) -> Type {
        match self {
            Derived::Equal => Type::BOOL,
            Derived::Compare | Derived::Hash => Type::INT,
            Derived::Show => Type::STR,
        }
    }
}
