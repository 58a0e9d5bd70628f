//! "Expected this, found that", with the way from one to the other where one is known.

use super::errors::UNWRAP_FIRST;
use super::expected::{
    ASSIGNED_TO, Expected, LEFT_OPERAND, LOOP_BODY, NO_ELSE, RETURNS_NOTHING, STATEMENT,
};
use super::{Checker, Constructor, Type};
use crate::source::{Advice, Code, Diagnostic, Span};
use crate::syntax::ast::{BinaryOp, ExprId, ExprKind, Literal, Statement};

/// Two types that do not fit.
#[derive(Clone, Copy)]
struct Clash {
    wanted: Type,
    found: Type,
    /// The expression that has the wrong type.
    culprit: ExprId,
    /// The left operand, if that is what it has to fit.
    left: Option<Span>,
}

impl Checker<'_> {
    /// `culprit` is the expression at `span`, if it is an expression that has the type `found`.
    pub(super) fn mismatch(
        &mut self,
        expected: Expected,
        found: Type,
        span: Span,
        culprit: Option<ExprId>,
    ) {
        let wanted = self.unifier.head(expected.ty);
        let found = self.unifier.head(found);
        let wanted_name = self.show(wanted);
        let found_name = self.show(found);
        let message = format!("expected `{wanted_name}`, found `{found_name}`");
        let error = Diagnostic::new(Code::Mismatch, span, message);
        self.mismatched = found;
        let mut error = match culprit.map(|id| (id, &self.ast.exprs[id].kind)) {
            _ if wanted_name == found_name => error.help(
                "these are different types with one name: each declaration makes a type of its own",
            ),
            None => error,
            Some((_, ExprKind::If { otherwise: None, .. })) => {
                error.label(NO_ELSE).help("add an `else`, with a value for the other case")
            }
            Some((_, ExprKind::Block { statements, .. })) => {
                self.lacks_value(error, statements, wanted)
            }
            Some((_, &ExprKind::Assign { op: None, at, .. })) if wanted == Type::BOOL => error
                .label("`=` assigns")
                .help(Advice::from("compare with `==`").replacing(at, "==")),
            Some((culprit, _)) => {
                let clash =
                    Clash { wanted, found, culprit, left: expected.place_if(&[LEFT_OPERAND]) };
                let advice = self.conversion(expected, clash);
                error.label(format!("this is `{found_name}`")).maybe_help(advice)
            }
        };
        if let Some(reason) = expected.reason {
            let label = reason.text.replace("has this type", &format!("is `{wanted_name}`"));
            error = error.related(reason.place, label);
        }
        if !self.is_repeated(expected) {
            self.errors.push(error);
        }
    }

    /// Each branch of a statement that should have dropped its value shows the same mistake.
    fn is_repeated(&self, expected: Expected) -> bool {
        let place = expected.place_if(&[RETURNS_NOTHING, STATEMENT, LOOP_BODY, NO_ELSE]);
        let latest = self.errors.last().and_then(|last| last.related.first());
        latest.is_some_and(|related| Some(related.span) == place)
    }

    /// Moves the error of a block that has no value to the place where one belongs.
    fn lacks_value(&mut self, error: Diagnostic, block: &[Statement], wanted: Type) -> Diagnostic {
        if let Some(last) = block.last()
            && last.has_semicolon
            && self.unifier.head(self.out.exprs[last.expr]) == wanted
        {
            let span = self.ast.exprs[last.expr].span;
            let mut advice = Advice::from("remove that `;`");
            let rest = span.until(error.span.after());
            if let Some(at) = self.sources.text(rest).find(';') {
                let start = rest.start + at as u32;
                advice = advice.replacing(Span { start, end: start + 1 }, "");
            }
            return Diagnostic { span, ..error }
                .label("the `;` after this drops its value")
                .help(advice);
        }
        Diagnostic { span: error.span.last_byte(), ..error }
            .label("the block ends here without a value")
            .help("end the block with a value that has no `;` after it")
    }

    /// How to get from the type that was found to the one that is wanted.
    fn conversion(&mut self, expected: Expected, clash: Clash) -> Option<Advice> {
        if clash.wanted == Type::UNIT {
            if let Some(name) = expected.place_if(&[RETURNS_NOTHING]) {
                return Some(self.declaring_result(name, clash.found));
            }
            if expected.place_if(&[STATEMENT, LOOP_BODY, NO_ELSE]).is_some() {
                return Some("drop the value with `;`, or hand it back with `return`".into());
            }
        }
        if clash.wanted == Type::INT
            && clash.found == Type::FLOAT
            && let Some(advice) = self.widening_the_reason(expected)
        {
            return Some(advice);
        }
        self.between_scalars(clash).or_else(|| self.wrap_or_unwrap(clash))
    }

    /// Where an `int` is wanted only because of an earlier literal, that is what should be a float.
    fn widening_the_reason(&self, expected: Expected) -> Option<Advice> {
        if expected.place_if(&[ASSIGNED_TO]).is_some() {
            return self.start_as_float(self.assigned?);
        }
        let place = expected.reason?.place;
        let literal: i64 = self.sources.text(place).parse().ok()?;
        let advice = Advice::from(format!("write `{literal}.0` for the earlier `{literal}`"));
        Some(advice.replacing(place, format!("{literal}.0")))
    }

    /// For the function with this name, which has no `->`.
    fn declaring_result(&mut self, name: Span, found: Type) -> Advice {
        if self.sources.text(name) == "main" && found == Type::INT {
            return "`main` gives no number: leave the value out, or set the status with `exit(n)`"
                .into();
        }
        let help = format!(
            "declare the result with `-> {}`, or drop the value with `;`",
            self.show(found)
        );
        let mut functions = self.ast.functions.iter();
        let function =
            functions.find(|function| function.name.is_some_and(|ident| ident.span == name));
        match (function, self.written_at(found, name)) {
            (Some(function), Some(written)) if self.sources.text(name) != "main" => {
                let body = self.ast.exprs[function.body].span;
                Advice::from(help).replacing(body.before(), format!("-> {written} "))
            }
            _ => help.into(),
        }
    }

    fn between_scalars(&self, clash: Clash) -> Option<Advice> {
        let Clash { wanted, found, culprit, left } = clash;
        let quoter = self.quoter();
        let span = quoter.span(culprit);
        let text = self.quote(span);
        let saying = |advice: Advice, more: &str| Advice { help: advice.help + more, ..advice };
        let [before, after] = quoter.surroundings(span);
        let is_difference =
            matches!(self.ast.exprs[culprit].kind, ExprKind::Binary { op: BinaryOp::Subtract, .. });
        Some(match (wanted, found) {
            (Type::INT, Type::FLOAT) if before.ends_with('^') || after.starts_with('^') => {
                "`^` works on bits; a power is written with `**`".into()
            }
            (Type::BOOL, Type::INT) if is_difference && before.ends_with('|') && !before.ends_with("||") => {
                "the function answers with `true` or `false`: to order two items, compare them with `<`".into()
            }
            (Type::INT, Type::STR) if before.ends_with("float(") => {
                format!("`{text}.parse_float()` reads a number from text").into()
            }
            (Type::INT, Type::STR) if before.ends_with(".remove(") => {
                format!("`remove` takes an index, which `find({text})` gives").into()
            }
            (Type::FLOAT, Type::INT) => self.as_float(culprit),
            (Type::INT, Type::FLOAT) => {
                saying(quoter.wrap("int(", culprit, ")"), ", which rounds toward zero")
            }
            (Type::INT, Type::CHAR) => {
                saying(quoter.wrap("int(", culprit, ")"), ", which is the character's number")
            }
            (Type::INT, Type::BOOL) => format!("write `if {text} {{ 1 }} else {{ 0 }}`").into(),
            (Type::BOOL, Type::INT) if before.ends_with('!') => format!("compare it, as in `{text} == 0`").into(),
            (Type::BOOL, Type::INT) => Advice::from(format!("compare it, as in `{text} != 0`")).replacing(span.after(), " != 0"),
            (Type::BOOL, _) if self.has_method(found, "is_empty") => {
                format!("ask `{text}.is_empty()`, or `!{text}.is_empty()`").into()
            }
            (Type::BOOL, _) if self.has_method(found, "is_some") => format!(
                "ask `{text}.is_some()`, or take the value out with `if let Some(x) = {text}`"
            )
            .into(),
            (Type::CHAR, Type::STR) => match &self.ast.exprs[culprit].kind {
                ExprKind::Literal(Literal::Str(one))
                    if one.chars().count() == 1 && !one.contains('\'') =>
                {
                    let character = format!("'{}'", &text[1..text.len() - 1]);
                    saying(quoter.rewrite(span, character), ": a character takes single quotes")
                }
                _ => {
                    "a character takes single quotes, as in `'a'`; the first of a string is `s[0]`"
                        .into()
                }
            },
            (Type::INT, Type::STR) if left.is_none() => {
                format!("`{text}.parse_int()` reads a number from text").into()
            }
            (Type::STR, Type::INT | Type::FLOAT | Type::CHAR | Type::BOOL) => saying(
                quoter.wrap("str(", culprit, ")"),
                &format!(", or insert it in a string: `\"${{{text}}}\"`"),
            ),
            _ => return None,
        })
    }

    fn has_method(&self, ty: Type, name: &str) -> bool {
        let owner = self.unifier.types.constructor(ty);
        self.ast.names.find(name).is_some_and(|name| self.scopes.method(owner, name).is_some())
    }

    /// Advice that makes a float of an `int` expression. A division or a power has its operands converted,
    /// because on ints it would drop the fraction, or fail, before the result could be.
    pub(super) fn as_float(&self, id: ExprId) -> Advice {
        let quoter = self.quoter();
        let mut mend = Advice::default();
        let mut pending = vec![id];
        while let Some(part) = pending.pop() {
            match self.ast.exprs[part].kind {
                ExprKind::Binary { left, right, .. } if self.is_inexact(part) => {
                    pending.extend([left, right])
                }
                ExprKind::Literal(Literal::Int(value)) => {
                    mend = mend.replacing(quoter.span(part), format!("{value}.0"))
                }
                _ => mend = mend.wrapping("float(", quoter.span(part), ")"),
            }
        }
        let advice = quoter.write(quoter.span(id), mend.mend);
        Advice { help: advice.help + "; Let never converts by itself", ..advice }
    }

    /// Whether it is arithmetic with a division or a power near its top.
    fn is_inexact(&self, id: ExprId) -> bool {
        let divides = |id: ExprId| {
            matches!(
                self.ast.exprs[id].kind,
                ExprKind::Binary { op: BinaryOp::Divide | BinaryOp::Power, .. }
            )
        };
        match self.ast.exprs[id].kind {
            ExprKind::Binary {
                op: BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply,
                left,
                right,
                ..
            } => divides(left) || divides(right),
            _ => divides(id),
        }
    }

    fn wrap_or_unwrap(&mut self, clash: Clash) -> Option<Advice> {
        let Clash { wanted, found, culprit, left } = clash;
        let quoter = self.quoter();
        match self.wrapper_around(found, wanted) {
            Some(Constructor::Function) if self.unifier.types.arguments(found).len() == 1 => {
                return Some(quoter.append(culprit, "()"));
            }
            Some(Constructor::Function) => {
                return Some(format!("call it: `{}(…)`", self.quote(quoter.span(culprit))).into());
            }
            Some(_) => {
                let help = "take the value out with `match`, `?`, `.unwrap()` or `.unwrap_or(…)`";
                return Some(Advice { help: help.into(), ..quoter.append(culprit, ".unwrap()") });
            }
            None => {}
        }
        let wrapper = self.wrapper_around(wanted, found)?;
        if let Some(left) = left {
            Some(format!("`{}` may hold no value: {UNWRAP_FIRST}", self.quote(left)).into())
        } else if wrapper == self.out.prelude.option {
            Some(quoter.wrap("Some(", culprit, ")"))
        } else if wrapper == self.out.prelude.result {
            Some(quoter.wrap("Ok(", culprit, ")"))
        } else {
            None
        }
    }

    /// The constructor of `outer`, if it is an option, a result or a function that gives `inner`.
    fn wrapper_around(&mut self, outer: Type, inner: Type) -> Option<Constructor> {
        let (constructor, parts) = self.unifier.types.open(outer);
        let given = if constructor == Constructor::Function {
            parts.last()?
        } else if self.out.prelude.is_option_or_result(constructor) {
            parts.first()?
        } else {
            return None;
        };
        (self.unifier.head(*given) == inner).then_some(constructor)
    }
}
