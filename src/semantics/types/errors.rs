//! Type errors in the user's words, with the mend where one is known.

use super::{Checker, Constructor, Expected, MAX_TYPE_SIZE, Type};
use crate::semantics::Meaning;
use crate::source::{Code, Diagnostic, Span, brief, closest, count};
use crate::syntax::ast::*;

// Reasons for an expectation that also choose the help.
pub const RETURNS_NOTHING: &str = "this function has no `->`, so it returns `()`";
pub const LEFT_OPERAND: &str = "the left side has this type";
pub const STATEMENT: &str = "with no `;` here, this statement has type `()`";
pub const LOOP_BODY: &str = "the body of a loop has type `()`";
pub const NO_ELSE: &str = "an `if` without `else` has type `()`";

pub fn fixed_operands(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::And | BinaryOp::Or => "this works on `bool`",
        BinaryOp::BitAnd => "this works on `int`; for `bool` there is `&&`",
        BinaryOp::BitOr => "this works on `int`; for `bool` there is `||`",
        BinaryOp::BitXor => "this works on `int`; a power is `**`",
        _ => "this works on `int`",
    }
}

/// What other languages call the prelude's methods.
fn foreign_method(name: &str) -> Option<&'static str> {
    Some(match name {
        "length" | "size" | "count" => "len",
        "append" | "add" | "push_back" => "push",
        "push" | "insert" => "add",
        "includes" | "has" | "contains_key" | "containsKey" => "contains",
        "index" | "indexOf" | "index_of" | "position" => "find",
        "upper" | "toUpperCase" | "to_uppercase" => "to_upper",
        "lower" | "toLowerCase" | "to_lowercase" => "to_lower",
        "strip" => "trim",
        "clone" => "copy",
        "reduce" => "fold",
        "parse" => "parse_int",
        "delete" | "discard" => "remove",
        "entries" => "items",
        "expect" => "unwrap",
        "ln" => "log",
        _ => return None,
    })
}

impl Checker<'_> {
    pub(super) fn show(&mut self, ty: Type) -> String {
        let generics = self
            .body
            .function
            .map(|function| self.scopes.generics(self.ast, function))
            .unwrap_or_default();
        let ty = self.unifier.resolve(ty, None).unwrap_or(ty);
        self.unifier.types.show(ty, self.ast, &generics)
    }

    /// The user's own text, if it is short enough to repeat.
    pub(super) fn quote(&self, span: Span) -> String {
        let text = self.sources.text(self.sources.origin(span));
        if text.len() <= 30 && !text.contains('\n') { text.to_owned() } else { "…".to_owned() }
    }

    /// Where the value of an expression comes from: the end of a block, and not all of it.
    pub(super) fn value_span(&self, mut id: ExprId) -> Span {
        while let ExprKind::Block { value: Some(value), .. } = self.ast.exprs[id].kind {
            id = value;
        }
        self.ast.exprs[id].span
    }

    pub(super) fn mismatch(
        &mut self,
        expected: Expected,
        found: Type,
        mut span: Span,
        culprit: Option<ExprId>,
    ) {
        let (wanted, found) = (self.unifier.head(expected.ty), self.unifier.head(found));
        let (wanted_name, found_name) = (self.show(wanted), self.show(found));
        let mut label = format!("this is `{found_name}`");
        let mut help = culprit.and_then(|_| self.conversion(expected, wanted, found, span));
        match culprit.map(|id| &self.ast.exprs[id].kind) {
            Some(ExprKind::If { otherwise: None, .. }) => {
                label = NO_ELSE.to_owned();
                help = Some("add an `else`, with a value for the other case".into());
            }
            Some(ExprKind::Block { statements, .. }) => {
                (span, label) = (
                    Span { start: span.end.max(span.start + 1) - 1, ..span },
                    "the block ends here without a value".into(),
                );
                help = Some("end the block with a value that has no `;` after it".into());
                if let Some(last) = statements.last().filter(|last| {
                    last.has_semicolon && self.unifier.head(self.out.exprs[last.expr]) == wanted
                }) {
                    (span, label) = (
                        self.ast.exprs[last.expr].span,
                        "the `;` after this drops its value".into(),
                    );
                    help = Some("remove that `;`".into());
                }
            }
            None => label.clear(),
            _ => {}
        }
        let mut error = Diagnostic::new(
            Code::Mismatch,
            span,
            format!("expected `{wanted_name}`, found `{found_name}`"),
        )
        .label(label);
        if let Some((place, reason)) = expected.reason {
            // Each branch of a statement that should have dropped its value shows the same mistake.
            let is_repeated = self
                .errors
                .last()
                .is_some_and(|last| last.related.first().is_some_and(|other| other.0 == place));
            if is_repeated && [RETURNS_NOTHING, STATEMENT, LOOP_BODY, NO_ELSE].contains(&reason) {
                return;
            }
            error = error
                .related(place, reason.replace("has this type", &format!("is `{wanted_name}`")));
        }
        self.errors.push(error.maybe_help(help));
    }

    /// How to get from the type that was found to the one that is wanted.
    fn conversion(
        &mut self,
        expected: Expected,
        wanted: Type,
        found: Type,
        span: Span,
    ) -> Option<String> {
        let (text, reason) = (self.quote(span), expected.reason.map_or("", |reason| reason.1));
        let left =
            expected.reason.filter(|_| reason == LEFT_OPERAND).map(|reason| self.quote(reason.0));
        let holds = |this: &mut Self, outer: Type, inner: Type| {
            let (constructor, parts) = this.unifier.types.open(outer);
            let is_wrapper =
                [this.out.prelude.option, this.out.prelude.result, Constructor::Function]
                    .contains(&constructor);
            let part =
                if constructor == Constructor::Function { parts.last() } else { parts.first() };
            (is_wrapper && part.is_some_and(|&part| this.unifier.head(part) == inner))
                .then_some(constructor)
        };
        Some(match (wanted, found) {
            (Type::UNIT, _) if reason == RETURNS_NOTHING => format!(
                "declare the result with `-> {}`, or drop the value with `;`",
                self.show(found)
            ),
            (Type::UNIT, _) if [STATEMENT, LOOP_BODY, NO_ELSE].contains(&reason) => {
                "drop the value with `;`, or hand it back with `return`".into()
            }
            (Type::FLOAT, Type::INT) if text.parse::<i64>().is_ok() => {
                format!("write `{text}.0` or `float({text})`; Let never converts by itself")
            }
            (Type::FLOAT, Type::INT) => {
                format!("write `float({text})`; Let never converts by itself")
            }
            (Type::INT, Type::FLOAT) => match left {
                Some(left) => format!(
                    "write `float({left})` on the left, or `int({text})` on the right; Let never converts by itself"
                ),
                None => format!("write `int({text})`, which rounds toward zero"),
            },
            (Type::BOOL, Type::INT) => format!("compare it, as in `{text} != 0` or `{text} < 0`"),
            (Type::CHAR, Type::STR) => {
                "a character takes single quotes, as in `'a'`; the first of a string is `s[0]`"
                    .into()
            }
            (Type::INT, Type::STR) if left.is_none() => {
                format!("`{text}.parse_int()` reads a number from text")
            }
            (Type::INT, Type::CHAR) => format!("`int({text})` gives the character's number"),
            _ if let Some(wrapper) = holds(self, found, wanted) => match wrapper {
                Constructor::Function => format!("call it: `{text}(…)`"),
                _ => "take the value out with `match`, `?`, `.unwrap()` or `.unwrap_or(…)`".into(),
            },
            _ if let Some(left) = &left
                && holds(self, wanted, found).is_some() =>
            {
                format!("`{left}` may hold no value: {UNWRAP_FIRST}")
            }
            _ if let Some(wrapper) =
                holds(self, wanted, found).filter(|&wrapper| wrapper != Constructor::Function) =>
            {
                format!(
                    "write `{}({text})`",
                    if wrapper == self.out.prelude.option { "Some" } else { "Ok" }
                )
            }
            (Type::STR, Type::INT | Type::FLOAT | Type::CHAR | Type::BOOL) => {
                format!("write `str({text})`, or insert it in a string: `\"${{{text}}}\"`")
            }
            (_, Type::STR) if let Some(left) = left => {
                format!("to join them as text, write `str({left})` on the left")
            }
            _ => return None,
        })
    }

    pub(super) fn endless_type(&mut self, span: Span) {
        let error = Diagnostic::new(
            Code::EndlessType,
            span,
            "the type of this would have to contain itself",
        );
        self.errors.push(error.help("a recursive type needs a name: declare a struct or an enum"));
    }

    pub(super) fn give_up(&mut self, span: Span) -> Type {
        if !std::mem::replace(&mut self.has_given_up, true) {
            self.errors.push(too_large(span));
        }
        Type::ERROR
    }

    pub(super) fn type_needed(&mut self, id: ExprId, purpose: &str) {
        let span = self.ast.exprs[id].span;
        let message =
            format!("the type of `{}` must be known here, to find {purpose}", self.quote(span));
        let mut error = Diagnostic::new(Code::TypeNeeded, span, message)
            .help("give it a type where it is declared; inference goes from left to right");
        if let Meaning::Variable(variable) = self.names.exprs[id] {
            let ident = self.names.variables[variable].ident;
            error = error
                .related(ident.span, format!("write `{}: …` here", &self.ast.names[ident.name]));
        }
        self.errors.push(error);
    }

    /// Reports that a value of this type `cannot` do something, unless the type is an error's.
    pub(super) fn wrong_kind(&mut self, id: ExprId, ty: Type, cannot: &str, help: &str) -> Type {
        if ty != Type::ERROR {
            let message = format!("a value of type `{}` {cannot}", self.show(ty));
            let is_wrapped = [self.out.prelude.option, self.out.prelude.result]
                .contains(&self.unifier.types.constructor(ty));
            let help = match ty {
                Type::UNIT => {
                    "`()` is what comes of a call with no result, such as `xs.sort()`, which works in place"
                }
                _ if is_wrapped && !cannot.contains("called") => UNWRAP_FIRST,
                _ => help,
            };
            self.errors.push(
                Diagnostic::new(Code::WrongKindOfValue, self.ast.exprs[id].span, message)
                    .help(help),
            );
        }
        Type::ERROR
    }

    pub(super) fn unknown_member(&mut self, ty: Type, ident: Ident, is_called: bool) -> Type {
        if ty == Type::ERROR {
            return ty;
        }
        let (owner, name, shown) =
            (self.unifier.types.constructor(ty), &self.ast.names[ident.name], self.show(ty));
        let error = match self.method(owner, ident) {
            Some(_) if is_called => Diagnostic::new(
                Code::UnknownMember,
                ident.span,
                format!("`{name}` has no `self`, so it is called on the type"),
            )
            .help(format!("write `{}.{name}(…)`", owner.name(self.ast))),
            Some(_) => Diagnostic::new(
                Code::NotAValue,
                ident.span,
                format!("`{name}` is a method, and can only be called"),
            )
            .help(format!("write `{name}(…)`")),
            None => {
                let message = format!(
                    "`{shown}` has no {} `{}`",
                    if is_called { "method" } else { "field" },
                    brief(name, 60)
                );
                let help =
                    if self.errors.len() < 40 { self.member_hint(owner, name) } else { None };
                Diagnostic::new(Code::UnknownMember, ident.span, message).maybe_help(help)
            }
        };
        self.errors.push(error);
        Type::ERROR
    }

    fn member_hint(&self, owner: Constructor, name: &str) -> Option<String> {
        let names = &self.ast.names;
        let methods = self.scopes.methods.keys().filter(|key| key.0 == owner).map(|key| key.1);
        let fields = match owner {
            Constructor::Data(data) => &self.ast.data[data].variants[0].fields[..],
            _ => &[],
        };
        let members = methods.chain(fields.iter().filter_map(|field| Some(field.name?.name)));
        let members: Vec<&str> = members
            .filter(|&member| !self.is_hidden(owner, member))
            .map(|member| &names[member])
            .collect();
        if let Some(meant) = foreign_method(name)
            .filter(|meant| members.contains(meant))
            .or_else(|| closest(name, members))
        {
            return Some(format!("did you mean `{meant}`?"));
        }
        Some(match (owner, name) {
            (_, "to_string" | "toString" | "to_str") => "`str(x)` turns any value into text".into(),
            (_, "iter" | "collect" | "into_iter") => format!(
                "leave `.{name}()` out: `for`, `map` and `filter` work on the collection itself"
            ),
            (_, "min" | "max") => format!("`{name}(a, b)` is a function"),
            (_, "pow" | "powi" | "powf") => "write `x ** y`".into(),
            (_, "insert" | "put" | "set") if owner == self.out.prelude.map => {
                "write `m[key] = value`".into()
            }
            (
                Constructor::Int,
                "sqrt" | "floor" | "ceil" | "round" | "sin" | "cos" | "log" | "fixed",
            ) => format!("that is a method of `float`: write `float(n).{name}(…)`"),
            (Constructor::Tuple, _) => "the parts of a tuple are `t.0`, `t.1` and so on".into(),
            (Constructor::Parameter(_), _) => {
                "a type parameter stands for any type, so it has no fields or methods".into()
            }
            _ if owner == self.out.prelude.option || owner == self.out.prelude.result => {
                UNWRAP_FIRST.into()
            }
            _ => return None,
        })
    }

    pub(super) fn argument_count(
        &mut self,
        call: ExprId,
        callee: ExprId,
        wanted: usize,
        given: usize,
        declared: Option<FunctionId>,
    ) {
        let name = match self.ast.exprs[callee].kind {
            ExprKind::Name(name) | ExprKind::Member { name: Ident { name, .. }, .. } => {
                format!("`{}`", &self.ast.names[name])
            }
            _ => "this function".into(),
        };
        let message = format!("{name} takes {}, and is given {given}", count(wanted, "argument"));
        let mut error = Diagnostic::new(Code::ArgumentCount, self.ast.exprs[call].span, message);
        if let Some(ident) = declared.and_then(|function| self.ast.functions[function].name) {
            error = error.related(ident.span, "it is declared here");
        } else if ["`print`", "`println`", "`eprintln`"].contains(&&*name) && given > 1 {
            error = error.help("put the values in one string: `\"a is ${a}, b is ${b}\"`");
        } else if let Some(used) = self.out.uses.get(&callee) {
            let function = &self.ast.functions[used.function];
            let header = Span { end: self.ast.exprs[function.body].span.start, ..function.span };
            error = error.help(format!("it is `{}`", self.sources.text(header).trim()));
        }
        self.errors.push(error);
    }

    pub(super) fn bad_question_mark(&mut self, span: Span, returned: Type) {
        let returned = self.show(returned);
        let error = match self.result {
            None => Diagnostic::new(Code::BadQuestionMark, span, "`?` is not inside a function"),
            Some(result) => {
                let message = format!(
                    "`?` may return `{returned}`, but this function returns `{}`",
                    self.show(result.ty)
                );
                let error = Diagnostic::new(Code::BadQuestionMark, span, message);
                result
                    .reason
                    .into_iter()
                    .fold(error, |error, (place, reason)| error.related(place, reason))
            }
        };
        self.errors.push(error.help(format!(
            "handle both cases here, with `match` or `.unwrap_or(…)`, or return `{returned}`"
        )));
    }
}

const UNWRAP_FIRST: &str = "first take the value out, with `match`, `?` or `.unwrap()`";

pub fn too_large(span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::TypeTooLarge,
        span,
        format!("this needs a type of more than {MAX_TYPE_SIZE} parts"),
    )
    .help("a struct or an enum counts as one part, however much it holds")
}
