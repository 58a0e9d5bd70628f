//! Coverage of patterns.
//!
//! Synthesized: for each `match`, a value that no arm matches, and the arms that no value reaches.
//! `matrix` finds them, and this file reports them.

mod matrix;

use self::matrix::{Coverage, OutOfFuel};
use super::Resolution;
use super::types::{Type, Typing};
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::ast::{Arm, Ast, ExprKind, PatternId, PatternKind};
use crate::syntax::deeper;

/// Among how many arms the one that hides another is looked for.
const MOST_SEARCHED: usize = 100;

pub fn check(ast: &Ast, names: &Resolution, typing: &Typing, errors: &mut Vec<Diagnostic>) {
    for expr in &ast.exprs {
        let ExprKind::Match { scrutinee, arms } = &expr.kind else { continue };
        if !arms.iter().all(|arm| is_well_typed(arm.pattern, ast, typing)) {
            continue;
        }
        let header = Span { start: expr.span.start, end: ast.exprs[*scrutinee].span.end };
        match matrix::coverage(ast, names, arms) {
            Err(OutOfFuel) => errors.push(too_complex(header)),
            Ok(Coverage::Lacks(value)) => errors.push(not_exhaustive(header, &value, arms)),
            Ok(Coverage::Complete { is_reached }) => {
                for (arm, is_reached) in arms.iter().zip(is_reached) {
                    if !is_reached {
                        errors.push(unreachable_arm(arm, arms, ast));
                    }
                }
            }
        }
    }
}

fn is_well_typed(id: PatternId, ast: &Ast, typing: &Typing) -> bool {
    typing.patterns[id] != Type::ERROR
        && ast.subpatterns(id).iter().all(|&part| deeper(|| is_well_typed(part, ast, typing)))
}

fn too_complex(header: Span) -> Diagnostic {
    Diagnostic::new(Code::MatchTooComplex, header, "this `match` has too many cases to check")
        .help("split it into nested matches, each on a part of the value")
}

fn not_exhaustive(header: Span, value: &str, arms: &[Arm]) -> Diagnostic {
    let mut help = format!("add `{value} => …`");
    if arms.iter().any(|arm| arm.guard.is_some()) {
        help += "; an arm with `if` does not count";
    }
    let message = format!("this `match` has no arm for `{value}`");
    Diagnostic::new(Code::NotExhaustive, header, message).help(help)
}

fn unreachable_arm(arm: &Arm, arms: &[Arm], ast: &Ast) -> Diagnostic {
    let pattern = &ast.patterns[arm.pattern];
    let warning = Diagnostic::new(Code::UnreachableArm, pattern.span, "no value reaches this arm");
    for earlier in arms.iter().take(MOST_SEARCHED) {
        let other = &ast.patterns[earlier.pattern];
        if other.span < pattern.span && earlier.guard.is_none() && other.matches_everything() {
            return warning.related(other.span, "this matches everything");
        }
    }
    if let PatternKind::Range(ends) = &pattern.kind
        && let [low, high] = &**ends
        && low.ordinal() > high.ordinal()
    {
        return warning.help("this range is empty; the lower end comes first");
    }
    warning.help("the arms above it take all that it would match")
}
