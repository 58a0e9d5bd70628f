//! "Expected this, found that", with the way from one to the other where one is known.

use super::errors::UNWRAP_FIRST;
use super::expected::{Expected, LEFT_OPERAND, LOOP_BODY, NO_ELSE, RETURNS_NOTHING, STATEMENT};
use super::{Checker, Constructor, Type};
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::ast::{ExprId, ExprKind, Statement};

/// Two types that do not fit, and the user's text around them.
struct Clash {
    wanted: Type,
    found: Type,
    /// The expression that has the wrong type.
    text: String,
    /// The left operand, if that is what it has to fit.
    left: Option<String>,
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
        let mut error = match culprit.map(|id| &self.ast.exprs[id].kind) {
            None => error,
            Some(ExprKind::If { otherwise: None, .. }) => {
                error.label(NO_ELSE).help("add an `else`, with a value for the other case")
            }
            Some(ExprKind::Block { statements, .. }) => self.lacks_value(error, statements, wanted),
            Some(_) => {
                let left = expected.place_if(&[LEFT_OPERAND]).map(|place| self.quote(place));
                let clash = Clash { wanted, found, text: self.quote(span), left };
                let help = self.conversion(expected, &clash);
                error.label(format!("this is `{found_name}`")).maybe_help(help)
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
            return Diagnostic { span: self.ast.exprs[last.expr].span, ..error }
                .label("the `;` after this drops its value")
                .help("remove that `;`");
        }
        Diagnostic { span: error.span.last_byte(), ..error }
            .label("the block ends here without a value")
            .help("end the block with a value that has no `;` after it")
    }

    /// How to get from the type that was found to the one that is wanted.
    fn conversion(&mut self, expected: Expected, clash: &Clash) -> Option<String> {
        if clash.wanted == Type::UNIT {
            if expected.place_if(&[RETURNS_NOTHING]).is_some() {
                let found = self.show(clash.found);
                return Some(format!(
                    "declare the result with `-> {found}`, or drop the value with `;`"
                ));
            }
            if expected.place_if(&[STATEMENT, LOOP_BODY, NO_ELSE]).is_some() {
                return Some("drop the value with `;`, or hand it back with `return`".into());
            }
        }
        between_scalars(clash).or_else(|| self.wrap_or_unwrap(clash)).or_else(|| to_text(clash))
    }

    fn wrap_or_unwrap(&mut self, clash: &Clash) -> Option<String> {
        let Clash { wanted, found, text, left } = clash;
        match self.wrapper_around(*found, *wanted) {
            Some(Constructor::Function) => return Some(format!("call it: `{text}(…)`")),
            Some(_) => {
                let help = "take the value out with `match`, `?`, `.unwrap()` or `.unwrap_or(…)`";
                return Some(help.into());
            }
            None => {}
        }
        let wrapper = self.wrapper_around(*wanted, *found)?;
        if let Some(left) = left {
            Some(format!("`{left}` may hold no value: {UNWRAP_FIRST}"))
        } else if wrapper == self.out.prelude.option {
            Some(format!("write `Some({text})`"))
        } else if wrapper == self.out.prelude.result {
            Some(format!("write `Ok({text})`"))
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

fn between_scalars(clash: &Clash) -> Option<String> {
    const NEVER: &str = "Let never converts by itself";
    let Clash { wanted, found, text, left } = clash;
    Some(match (*wanted, *found, left) {
        (Type::FLOAT, Type::INT, _) if text.parse::<i64>().is_ok() => {
            format!("write `{text}.0` or `float({text})`; {NEVER}")
        }
        (Type::FLOAT, Type::INT, _) => format!("write `float({text})`; {NEVER}"),
        (Type::INT, Type::FLOAT, Some(left)) => {
            format!("write `float({left})` on the left, or `int({text})` on the right; {NEVER}")
        }
        (Type::INT, Type::FLOAT, None) => format!("write `int({text})`, which rounds toward zero"),
        (Type::BOOL, Type::INT, _) => format!("compare it, as in `{text} != 0` or `{text} < 0`"),
        (Type::CHAR, Type::STR, _) => {
            "a character takes single quotes, as in `'a'`; the first of a string is `s[0]`".into()
        }
        (Type::INT, Type::STR, None) => format!("`{text}.parse_int()` reads a number from text"),
        (Type::INT, Type::CHAR, _) => format!("`int({text})` gives the character's number"),
        _ => return None,
    })
}

fn to_text(clash: &Clash) -> Option<String> {
    let Clash { wanted, found, text, left } = clash;
    match (*wanted, *found, left) {
        (Type::STR, Type::INT | Type::FLOAT | Type::CHAR | Type::BOOL, _) => {
            Some(format!("write `str({text})`, or insert it in a string: `\"${{{text}}}\"`"))
        }
        (_, Type::STR, Some(left)) => {
            Some(format!("to join them as text, write `str({left})` on the left"))
        }
        _ => None,
    }
}
