//! What operators need of types.
//!
//! Synthesized: for each generic function and each struct or enum, what it needs of each of its type
//! parameters. That is a least fixed point, found from the callees up. A need that a concrete type
//! cannot meet is then reported where that type is supplied.

use index_vec::{IndexVec, index_vec};

use super::{Body, Constructor, Type, Typing};
use crate::formal::graph;
use crate::semantics::Scopes;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::ast::{Ast, DataId, ExprKind, FunctionId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    /// `==`, and being a key.
    Equality,
    Order,
    /// `same`.
    Identity,
    Addition,
    Arithmetic,
    /// `int(x)`.
    IntSource,
}

pub struct Requirement {
    pub ty: Type,
    pub need: Need,
    pub span: Span,
}

/// The needs of type parameters, by their positions, each with a place that gives rise to it.
type Needs = std::collections::BTreeMap<(u32, Need), Span>;

/// A type that cannot meet a need.
type Obstacle = Type;

struct Solver<'a> {
    ast: &'a Ast,
    typing: &'a Typing,
    /// For equality and for order: what a struct or an enum needs, or what is in the way.
    data: IndexVec<DataId, [Result<Needs, Obstacle>; 2]>,
    functions: IndexVec<FunctionId, Needs>,
}

pub(super) fn check(
    ast: &Ast,
    scopes: &Scopes,
    typing: &Typing,
    bodies: &[Body],
    errors: &mut Vec<Diagnostic>,
) {
    let data = index_vec![[Ok(Needs::new()), Ok(Needs::new())]; ast.data.len()];
    let mut solver =
        Solver { ast, typing, data, functions: index_vec![Needs::new(); ast.functions.len()] };
    solver.functions[scopes.prelude_function(ast, "same")]
        .insert((0, Need::Identity), Span::default());
    solver.solve_data();
    solver.solve_functions(bodies);

    for body in bodies.iter().filter(|body| !body.is_prelude) {
        let generics =
            body.function.map(|function| scopes.generics(ast, function)).unwrap_or_default();
        let mut failures: Vec<_> = solver
            .demands(body)
            .filter_map(|demand| {
                let obstacle = solver.reduce(&demand.0, false, &mut Needs::new()).err()?;
                Some((demand, obstacle))
            })
            .collect();
        // A map with keys that cannot be compared is one mistake, however often it is used.
        let mut seen = rustc_hash::FxHashSet::default();
        failures.retain(|((requirement, _), obstacle)| {
            seen.insert((*obstacle, requirement.span))
                && (requirement.need != Need::Equality
                    || seen.insert((requirement.ty, Span::default())))
        });
        for ((requirement, origin), obstacle) in failures {
            let show = |ty: Type| typing.types.show(ty, ast, &generics);
            let mut error = explain(
                &requirement,
                typing.types.constructor(obstacle),
                &show(requirement.ty),
                &show(obstacle),
            );
            if let Some((function, place)) = origin {
                error = error.label(format!("`{}` needs that", ast.function_name(function)));
                if !scopes.is_prelude_function(function) {
                    error = error.related(place, "because of this");
                }
            }
            errors.push(error);
        }
    }
}

fn explain(
    requirement: &Requirement,
    obstacle: Constructor,
    whole: &str,
    part: &str,
) -> Diagnostic {
    let inside = if whole == part { String::new() } else { format!(", because it holds `{part}`") };
    let (code, message, help) = match requirement.need {
        Need::Equality => (
            Code::NotComparable,
            format!("`{whole}` cannot be compared or be a key{inside}"),
            "functions have no `==`",
        ),
        Need::Order => (
            Code::NotComparable,
            format!("`{whole}` has no order{inside}"),
            "maps, sets and functions have no `<`",
        ),
        Need::Identity => (
            Code::NotComparable,
            format!("`same` cannot tell one `{whole}` from another"),
            "it is for arrays, maps, sets and structs; compare other values with `==`",
        ),
        Need::Addition => (
            Code::UnsupportedOperator,
            format!("`+` does not work on `{whole}`"),
            "it adds numbers, and joins strings and arrays",
        ),
        Need::Arithmetic => (
            Code::UnsupportedOperator,
            format!("there is no arithmetic on `{whole}`"),
            "it works on `int` and on `float`",
        ),
        Need::IntSource => (
            Code::UnsupportedOperator,
            format!("`int` cannot convert `{whole}`"),
            "it converts a `float` or a `char`",
        ),
    };
    let help = match (obstacle, requirement.need) {
        (Constructor::Parameter(_), _) => {
            "a type parameter stands for any type; pass in a function for the operation"
        }
        (Constructor::Str, Need::IntSource) => "`s.parse_int()` reads a number from text",
        (Constructor::Int, Need::IntSource) => "it is an `int` already",
        (Constructor::Str, Need::Arithmetic) => {
            "`s.repeat(n)` repeats a string, and `s.parse_int()` reads a number from one"
        }
        (Constructor::Char, Need::Addition | Need::Arithmetic) => {
            "`int(c)` gives a character's number, and `str(c)` its text"
        }
        (Constructor::Tuple, Need::Addition | Need::Arithmetic) if whole == "()" => {
            "a type that nothing settles is `()`; an annotation may help"
        }
        _ => help,
    };
    Diagnostic::new(code, requirement.span, message).help(help)
}

/// Runs `update` on each node of a graph, successors first, until none of a cycle changes.
fn fixed_point(successors: &[Vec<usize>], mut update: impl FnMut(usize) -> bool) {
    for members in graph::components(successors).members {
        while members.iter().fold(false, |changed, &member| update(member) | changed) {}
    }
}

impl Solver<'_> {
    /// Reduces a requirement to needs of type parameters, which it adds to `needs`.
    fn reduce(
        &self,
        requirement: &Requirement,
        is_prelude: bool,
        needs: &mut Needs,
    ) -> Result<(), Obstacle> {
        let (types, prelude, need) = (&self.typing.types, self.typing.prelude, requirement.need);
        let mut pending = vec![requirement.ty];
        while let Some(ty) = pending.pop() {
            let arguments = types.arguments(ty);
            match (types.constructor(ty), need) {
                (Constructor::Unknown, _) => {}
                // Only the prelude may do arithmetic on a type parameter, for `sum`.
                (Constructor::Parameter(index), _) if need <= Need::Identity || is_prelude => {
                    let need = if need == Need::Addition { Need::Arithmetic } else { need };
                    needs.entry((index, need)).or_insert(requirement.span);
                }
                (constructor, Need::Order)
                    if constructor == prelude.map || constructor == prelude.set =>
                {
                    return Err(ty);
                }
                (Constructor::Data(data), Need::Equality | Need::Order) => {
                    let inner = self.data[data][usize::from(need == Need::Order)]
                        .as_ref()
                        .map_err(|&obstacle| obstacle)?;
                    pending.extend(
                        inner.keys().filter_map(|&(index, _)| arguments.get(index as usize)),
                    );
                }
                (Constructor::Function, _) => return Err(ty),
                (_, Need::Equality | Need::Order) => pending.extend(arguments),
                (Constructor::Data(data), Need::Identity) if self.ast.data[data].is_struct => {}
                (Constructor::Array, Need::Identity | Need::Addition)
                | (Constructor::Str, Need::Addition) => {}
                (Constructor::Int | Constructor::Float, Need::Addition | Need::Arithmetic) => {}
                (Constructor::Float | Constructor::Char, Need::IntSource) => {}
                _ => return Err(ty),
            }
        }
        Ok(())
    }

    fn solve_data(&mut self) {
        let typing = self.typing;
        let mentioned = |fields: &Vec<super::TypeList>| {
            let parts = fields
                .iter()
                .flatten()
                .flat_map(|&field| super::growth::parts(&typing.types, field));
            parts
                .filter_map(|part| match typing.types.constructor(part) {
                    Constructor::Data(data) => Some(data.index()),
                    _ => None,
                })
                .collect()
        };
        fixed_point(&typing.fields.iter().map(mentioned).collect::<Vec<_>>(), |data| {
            let summary = [Need::Equality, Need::Order].map(|need| {
                let mut needs = Needs::new();
                let mut fields = typing.fields[data].iter().flatten();
                fields
                    .try_for_each(|&ty| {
                        self.reduce(
                            &Requirement { ty, need, span: Span::default() },
                            false,
                            &mut needs,
                        )
                    })
                    .map(|()| needs)
            });
            let sizes = |summary: &[Result<Needs, Obstacle>; 2]| {
                summary.each_ref().map(|needs| needs.as_ref().ok().map(Needs::len))
            };
            sizes(&summary) != sizes(&std::mem::replace(&mut self.data[data], summary.clone()))
        });
    }

    /// All that a body requires: by its own operators, and through the generic functions it uses.
    fn demands<'b>(
        &'b self,
        body: &'b Body,
    ) -> impl Iterator<Item = (Requirement, Option<(FunctionId, Span)>)> + 'b {
        let own = body
            .requirements
            .iter()
            .map(|&Requirement { ty, need, span }| (Requirement { ty, need, span }, None));
        own.chain(body.uses.iter().flat_map(move |id| {
            let used = &self.typing.uses[id];
            let span = match self.ast.exprs[*id].kind {
                ExprKind::Member { name, .. } => name.span,
                _ => self.ast.exprs[*id].span,
            };
            self.functions[used.function].iter().map(move |(&(index, need), &origin)| {
                (
                    Requirement { ty: used.arguments[index as usize], need, span },
                    Some((used.function, origin)),
                )
            })
        }))
    }

    fn solve_functions(&mut self, bodies: &[Body]) {
        let mut body_of = vec![None; self.ast.functions.len()];
        let mut callees = vec![Vec::new(); self.ast.functions.len()];
        for (body, function) in
            bodies.iter().filter_map(|body| Some((body, body.function?.index())))
        {
            body_of[function] = Some(body);
            callees[function] =
                body.uses.iter().map(|id| self.typing.uses[id].function.index()).collect();
        }
        fixed_point(&callees, |function| {
            let Some(body) = body_of[function] else { return false };
            let mut needs = self.functions[function].clone();
            for (requirement, _) in self
                .demands(body)
                .filter(|demand| self.typing.types.summary(demand.0.ty).has_parameter)
            {
                // What cannot be met is reported once all needs are known.
                let _ = self.reduce(&requirement, body.is_prelude, &mut needs);
            }
            needs.len() > std::mem::replace(&mut self.functions[function], needs.clone()).len()
        });
    }
}
