//! Warnings for code that is well typed, and is surely not what its author meant.
//!
//! Each must be quiet on sound code, so each asks for more than a suspicion: `purity` proves that a dropped
//! value was all that its statement gave.

mod dropped;
mod purity;

use self::purity::Purity;
use super::quoting::Quoter;
use super::types::{Constructor, Type, Typing};
use super::{Meaning, Resolution, Scopes};
use crate::source::{Advice, Code, Diagnostic, FileId, Span};
use crate::syntax::ast::{Arm, Ast, Expr, ExprId, ExprKind, FunctionId, PatternId, PatternKind};

pub fn check(
    quoter: Quoter,
    prelude: FileId,
    scopes: &Scopes,
    names: &Resolution,
    typing: &Typing,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let ast = quoter.ast;
    let purity = Purity::new(ast, scopes, names, typing);
    let mut finder = Finder { ast, quoter, scopes, names, typing, purity, found: Vec::new() };
    // The prelude is parsed last, and has no slips.
    let is_before_prelude = |expr: &Expr| quoter.sources.file_id(expr.span) != prelude;
    for id in ast.exprs.indices().take(ast.exprs.raw.partition_point(is_before_prelude)) {
        finder.expr(id);
    }
    // A variant that is taken for a name is also unused, and hides the arms below it.
    let misspelt = finder.found.iter().filter(|warning| warning.code == Code::VariantInOtherCase);
    let patterns = Vec::from_iter(misspelt.map(|warning| warning.span));
    diagnostics.retain(|other| {
        let mut places = other.related.iter().map(|related| related.span).chain([other.span]);
        other.is_error() || !places.any(|place| patterns.contains(&place))
    });
    diagnostics.append(&mut finder.found);
}

struct Finder<'a> {
    ast: &'a Ast,
    quoter: Quoter<'a>,
    scopes: &'a Scopes,
    names: &'a Resolution,
    typing: &'a Typing,
    purity: Purity<'a>,
    found: Vec<Diagnostic>,
}

/// The methods that work in place, each with the one that gives a new array.
const IN_PLACE: [(&str, &str); 2] = [("sort", "sorted"), ("reverse", "reversed")];

impl Finder<'_> {
    fn expr(&mut self, id: ExprId) {
        let warning = match self.ast.exprs[id].kind {
            ExprKind::Block { ref statements, .. } => {
                for statement in statements.iter().filter(|statement| statement.has_semicolon) {
                    let warning = self.dropped(statement.expr, id);
                    self.found.extend(warning);
                }
                None
            }
            ExprKind::Match { ref arms, .. } => {
                for arm in arms {
                    self.variants_in_other_case(arm.pattern, arms);
                }
                None
            }
            ExprKind::Matches { pattern, .. } => {
                self.variants_in_other_case(pattern, &[]);
                None
            }
            ExprKind::Range { from, to, step, .. } => self.backward_range(id, from, to, step),
            ExprKind::Index { base, index, .. } => self.negative_index(base, index),
            ExprKind::Slice { base, from, to, .. } => {
                from.into_iter().chain(to).find_map(|bound| self.negative_index(base, bound))
            }
            ExprKind::Let { pattern, annotation: None, value, .. } => {
                match self.ast.patterns[pattern].kind {
                    PatternKind::Binding(name) if !self.ast.names.is_private(name) => {
                        self.no_value(value)
                    }
                    _ => None,
                }
            }
            ExprKind::Call { ref arguments, .. } if self.is_printing(id) => {
                arguments.first().and_then(|only| self.no_value(only.value))
            }
            _ => None,
        };
        self.found.extend(warning);
    }

    fn constructor(&self, id: ExprId) -> Constructor {
        self.typing.types.constructor(self.typing.exprs[id])
    }

    /// The function or method that an expression calls by its name.
    fn called(&self, id: ExprId) -> Option<FunctionId> {
        let ExprKind::Call { callee, .. } = self.ast.exprs[id].kind else { return None };
        Some(self.typing.uses.get(&callee)?.function)
    }

    /// The name of the prelude's function or method that an expression calls.
    fn called_in_prelude(&self, id: ExprId) -> Option<&str> {
        let function =
            self.called(id).filter(|&function| self.scopes.is_prelude_function(function))?;
        Some(self.ast.function_name(function))
    }

    fn is_printing(&self, id: ExprId) -> bool {
        matches!(self.called_in_prelude(id), Some("print" | "println"))
    }

    /// The value before the dot of a method's call, and the place of the method's name.
    fn receiver_and_name(&self, call: ExprId) -> Option<(ExprId, Span)> {
        let ExprKind::Call { callee, .. } = self.ast.exprs[call].kind else { return None };
        let ExprKind::Member { base, name } = self.ast.exprs[callee].kind else { return None };
        Some((base, name.span))
    }

    /// `for i in 10..0`
    fn backward_range(
        &self,
        id: ExprId,
        from: ExprId,
        to: ExprId,
        step: Option<ExprId>,
    ) -> Option<Diagnostic> {
        let start = self.quoter.int_literal(from)?;
        let end = self.quoter.int_literal(to)?;
        let stride = step.map_or(Some(1), |step| self.quoter.int_literal(step))?;
        if start == end || stride == 0 || (start < end) == (stride > 0) {
            return None;
        }
        let span = self.quoter.span(id);
        let mend = match step {
            Some(step) => Advice::default()
                .replacing(self.quoter.span(step), stride.checked_neg()?.to_string()),
            None => Advice::default().replacing(span.after(), " by -1"),
        };
        let direction = if stride > 0 { "up" } else { "down" };
        let message =
            format!("this range is empty, because it counts {direction} from {start} to {end}");
        Some(
            Diagnostic::new(Code::BackwardRange, span, message)
                .help(self.quoter.write(span, mend.mend)),
        )
    }

    /// `xs[-1]`
    fn negative_index(&self, base: ExprId, index: ExprId) -> Option<Diagnostic> {
        let distance = self.quoter.int_literal(index).filter(|&index| index < 0)?.unsigned_abs();
        if !matches!(self.constructor(base), Constructor::Array | Constructor::Str) {
            return None;
        }
        let span = self.quoter.span(index);
        let warning =
            Diagnostic::new(Code::NegativeIndex, span, "a negative index is always out of bounds");
        let can_be_repeated =
            matches!(self.ast.exprs[base].kind, ExprKind::Name(_) | ExprKind::Member { .. });
        Some(warning.help(if can_be_repeated {
            let from_the_end = format!("{}.len() - {distance}", self.quoter.text(base));
            Advice::from(format!("to count from the end, write `{from_the_end}`"))
                .replacing(span, from_the_end)
        } else {
            Advice::from(format!("to count from the end, take {distance} from the length"))
        }))
    }

    /// `let ys = xs.sort()`: a call whose function has no result, where a value is wanted.
    fn no_value(&self, call: ExprId) -> Option<Diagnostic> {
        let function =
            self.called(call).filter(|&function| self.ast.functions[function].result.is_none())?;
        if self.typing.exprs[call] != Type::UNIT {
            return None;
        }
        let name = self.ast.function_name(function);
        let warning = Diagnostic::new(
            Code::NoValue,
            self.quoter.span(call),
            format!("`{name}` has no result, so this is `()`"),
        );
        let twin =
            IN_PLACE.iter().find(|&&(in_place, _)| self.called_in_prelude(call) == Some(in_place));
        Some(
            warning.help(match (twin, self.receiver_and_name(call)) {
                (Some(&(_, giving)), Some((_, place))) => {
                    Advice::from(format!("it works in place; `{giving}()` gives a new array"))
                        .replacing(place, giving)
                }
                _ if self.scopes.is_prelude_function(function) => {
                    "call it as a statement of its own".into()
                }
                _ => "call it as a statement of its own, or give it a result with `->`".into(),
            }),
        )
    }

    /// `red`, where the enum has `Red`. A name that is used is left alone: `leaf => show(leaf)` is sound.
    fn variants_in_other_case(&mut self, whole: PatternId, arms: &[Arm]) {
        let mut pending = vec![whole];
        while let Some(pattern) = pending.pop() {
            pending.extend(self.ast.subpatterns(pattern));
            let warning = self.variant_in_other_case(pattern, arms);
            self.found.extend(warning);
        }
    }

    fn variant_in_other_case(&self, pattern: PatternId, arms: &[Arm]) -> Option<Diagnostic> {
        let Meaning::Variable(variable) = self.names.patterns[pattern] else { return None };
        let variable = &self.names.variables[variable];
        let Constructor::Data(data) = self.typing.types.constructor(self.typing.patterns[pattern])
        else {
            return None;
        };
        let data = &self.ast.data[data];
        if variable.is_read || data.is_struct {
            return None;
        }
        let name = self.ast.text(variable.ident);
        let variant = data
            .variants
            .iter()
            .find(|variant| self.ast.text(variant.name).to_lowercase() == name.to_lowercase())?;
        let payload = vec!["_"; variant.fields.len()].join(", ");
        let meant = self.ast.text(variant.name).to_owned()
            + &if payload.is_empty() { payload } else { format!("({payload})") };

        let span = self.ast.patterns[pattern].span;
        let mut advice = Advice::from(format!("the variant is `{meant}`"));
        // With too few arms the `match` would then lack some, and an imported variant needs its file's name.
        let is_still_complete = arms.is_empty() || arms.len() >= data.variants.len();
        let is_imported = !self
            .scopes
            .is_prelude_type(self.typing.types.constructor(self.typing.patterns[pattern]))
            && self.quoter.sources.file_id(data.span) != self.quoter.sources.file_id(span);
        if is_still_complete && !is_imported {
            advice = advice.replacing(span, meant);
        }
        let message = format!("`{name}` is a new variable, which matches anything");
        Some(Diagnostic::new(Code::VariantInOtherCase, span, message).help(advice))
    }
}
