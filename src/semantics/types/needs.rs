//! What operators need of types.
//!
//! Synthesized: for each generic function and each struct or enum, what it needs of each of its type
//! parameters. That is a least fixed point, found from the callees up. A need that a concrete type
//! cannot meet is then reported where that type is supplied.

use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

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

impl Need {
    fn is_comparison(self) -> bool {
        matches!(self, Need::Equality | Need::Order | Need::Identity)
    }
}

#[derive(Clone, Copy)]
pub struct Requirement {
    pub ty: Type,
    pub need: Need,
    pub span: Span,
}

/// A requirement of a body: by one of its operators, or through a generic function that it uses.
struct Demand {
    requirement: Requirement,
    through: Option<Origin>,
}

/// The place in a generic function that gives rise to a need.
struct Origin {
    function: FunctionId,
    place: Span,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ParameterNeed {
    parameter: usize,
    need: Need,
}

/// Each with a place that gives rise to it.
type Needs = BTreeMap<ParameterNeed, Span>;

/// A type that cannot meet a need.
type Obstacle = Type;

/// What a struct or an enum needs in order to be compared, or what is in the way.
#[derive(Clone)]
struct Comparability {
    equality: Result<Needs, Obstacle>,
    order: Result<Needs, Obstacle>,
}

pub(super) fn check(
    ast: &Ast,
    scopes: &Scopes,
    typing: &Typing,
    bodies: &[Body],
    errors: &mut Vec<Diagnostic>,
) {
    let needs_nothing = Comparability { equality: Ok(Needs::new()), order: Ok(Needs::new()) };
    let mut solver = Solver {
        ast,
        scopes,
        typing,
        data: index_vec![needs_nothing; ast.data.len()],
        functions: index_vec![Needs::new(); ast.functions.len()],
    };
    let identity = ParameterNeed { parameter: 0, need: Need::Identity };
    solver.functions[scopes.prelude_function(ast, "same")].insert(identity, Span::default());
    solver.solve_data();
    solver.solve_functions(bodies);
    for body in bodies.iter().filter(|body| !body.is_prelude) {
        solver.report(body, errors);
    }
}

/// Runs `update` on each node of a graph, successors first, until none of a cycle changes.
fn fixed_point(successors: &[Vec<usize>], mut update: impl FnMut(usize) -> bool) {
    for members in graph::components(successors).members {
        let mut changed = true;
        while changed {
            changed = false;
            for &member in &members {
                changed |= update(member);
            }
        }
    }
}

struct Solver<'a> {
    ast: &'a Ast,
    scopes: &'a Scopes,
    typing: &'a Typing,
    data: IndexVec<DataId, Comparability>,
    functions: IndexVec<FunctionId, Needs>,
}

impl Solver<'_> {
    /// Reduces a requirement to needs of type parameters, which it adds to `needs`.
    fn reduce(
        &self,
        requirement: Requirement,
        is_prelude: bool,
        needs: &mut Needs,
    ) -> Result<(), Obstacle> {
        let Typing { types, prelude, .. } = self.typing;
        let need = requirement.need;
        let mut pending = vec![requirement.ty];
        while let Some(ty) = pending.pop() {
            let arguments = types.arguments(ty);
            match (types.constructor(ty), need) {
                (Constructor::Unknown, _) => {}
                // Only the prelude may do arithmetic on a type parameter, for `sum`.
                (Constructor::Parameter(index), _) if need.is_comparison() || is_prelude => {
                    let need = if need == Need::Addition { Need::Arithmetic } else { need };
                    let passed_on = ParameterNeed { parameter: index as usize, need };
                    needs.entry(passed_on).or_insert(requirement.span);
                }
                (collection, Need::Order) if prelude.is_collection(collection) => {
                    return Err(ty);
                }
                (Constructor::Data(data), Need::Equality | Need::Order) => {
                    for inner in self.needs_of_data(data, need)?.keys() {
                        pending.extend(arguments.get(inner.parameter));
                    }
                }
                (Constructor::Function, _) => return Err(ty),
                (_, Need::Equality | Need::Order) => pending.extend(arguments),
                (Constructor::Data(data), Need::Identity) if self.ast.data[data].is_struct => {}
                (Constructor::Array, Need::Identity | Need::Addition) => {}
                (Constructor::Str, Need::Addition) => {}
                (Constructor::Int | Constructor::Float, Need::Addition | Need::Arithmetic) => {}
                (Constructor::Float | Constructor::Char, Need::IntSource) => {}
                _ => return Err(ty),
            }
        }
        Ok(())
    }

    fn needs_of_data(&self, data: DataId, need: Need) -> Result<&Needs, Obstacle> {
        let Comparability { equality, order } = &self.data[data];
        let known = if need == Need::Order { order } else { equality };
        known.as_ref().map_err(|&obstacle| obstacle)
    }

    fn solve_data(&mut self) {
        let mentioned = Vec::from_iter(self.data.indices().map(|data| self.data_in_fields(data)));
        // Needs only grow, until an obstacle takes their place.
        let progress = |known: &Result<Needs, Obstacle>| known.as_ref().ok().map(Needs::len);
        fixed_point(&mentioned, |data| {
            let equality = self.needs_of_fields(data, Need::Equality);
            let order = self.needs_of_fields(data, Need::Order);
            let changed = progress(&equality) != progress(&self.data[data].equality)
                || progress(&order) != progress(&self.data[data].order);
            self.data[data] = Comparability { equality, order };
            changed
        });
    }

    fn data_in_fields(&self, data: DataId) -> Vec<usize> {
        let types = &self.typing.types;
        let mut mentioned = Vec::new();
        for &field in self.typing.fields[data].iter().flatten() {
            for part in types.all_parts(field) {
                if let Constructor::Data(other) = types.constructor(part) {
                    mentioned.push(other.index());
                }
            }
        }
        mentioned
    }

    fn needs_of_fields(&self, data: usize, need: Need) -> Result<Needs, Obstacle> {
        let mut needs = Needs::new();
        for &ty in self.typing.fields[data].iter().flatten() {
            self.reduce(Requirement { ty, need, span: Span::default() }, false, &mut needs)?;
        }
        Ok(needs)
    }

    fn solve_functions(&mut self, bodies: &[Body]) {
        let mut body_of = vec![None; self.ast.functions.len()];
        let mut callees = vec![Vec::new(); self.ast.functions.len()];
        for body in bodies {
            let Some(function) = body.function else { continue };
            body_of[function.index()] = Some(body);
            for id in &body.uses {
                callees[function.index()].push(self.typing.uses[id].function.index());
            }
        }
        fixed_point(&callees, |function| {
            let Some(body) = body_of[function] else { return false };
            let mut needs = self.functions[function].clone();
            for Demand { requirement, .. } in self.demands(body) {
                if self.typing.types.summary(requirement.ty).has_parameter {
                    // What cannot be met is reported once all needs are known.
                    let _ = self.reduce(requirement, body.is_prelude, &mut needs);
                }
            }
            let has_grown = needs.len() > self.functions[function].len();
            self.functions[function] = needs;
            has_grown
        });
    }

    fn demands(&self, body: &Body) -> Vec<Demand> {
        let mut demands = Vec::new();
        for &requirement in &body.requirements {
            demands.push(Demand { requirement, through: None });
        }
        for &id in &body.uses {
            let used = &self.typing.uses[&id];
            let span = match self.ast.exprs[id].kind {
                ExprKind::Member { name, .. } => name.span,
                _ => self.ast.exprs[id].span,
            };
            for (&ParameterNeed { parameter, need }, &place) in &self.functions[used.function] {
                demands.push(Demand {
                    requirement: Requirement { ty: used.arguments[parameter], need, span },
                    through: Some(Origin { function: used.function, place }),
                });
            }
        }
        demands
    }

    fn report(&self, body: &Body, errors: &mut Vec<Diagnostic>) {
        let mut reported = FxHashSet::default();
        let mut incomparable = FxHashSet::default();
        for demand in self.demands(body) {
            let Requirement { ty, need, span } = demand.requirement;
            let Err(obstacle) = self.reduce(demand.requirement, false, &mut Needs::new()) else {
                continue;
            };
            if !reported.insert((obstacle, span)) {
                continue;
            }
            // A map with keys that cannot be compared is one mistake, however often it is used.
            if need != Need::Equality || incomparable.insert(ty) {
                errors.push(self.explain(body, &demand, obstacle));
            }
        }
    }

    fn explain(&self, body: &Body, demand: &Demand, obstacle: Obstacle) -> Diagnostic {
        let types = &self.typing.types;
        let generics = body.generics(self.ast, self.scopes);
        let Requirement { ty, need, span } = demand.requirement;
        let whole = types.show(ty, self.ast, &generics);
        let part = types.show(obstacle, self.ast, &generics);
        let code =
            if need.is_comparison() { Code::NotComparable } else { Code::UnsupportedOperator };
        let mut error = Diagnostic::new(code, span, message(need, &whole, &part)).help(advice(
            need,
            types.constructor(obstacle),
            &whole,
        ));
        if let Some(Origin { function, place }) = demand.through {
            error = error.label(format!("`{}` needs that", self.ast.function_name(function)));
            if !self.scopes.is_prelude_function(function) {
                error = error.related(place, "because of this");
            }
        }
        error
    }
}

/// `part` is the type in `whole` that is in the way.
fn message(need: Need, whole: &str, part: &str) -> String {
    let inside = if whole == part { String::new() } else { format!(", because it holds `{part}`") };
    match need {
        Need::Equality => format!("`{whole}` cannot be compared or be a key{inside}"),
        Need::Order => format!("`{whole}` has no order{inside}"),
        Need::Identity => format!("`same` cannot tell one `{whole}` from another"),
        Need::Addition => format!("`+` does not work on `{whole}`"),
        Need::Arithmetic => format!("there is no arithmetic on `{whole}`"),
        Need::IntSource => format!("`int` cannot convert `{whole}`"),
    }
}

fn advice(need: Need, obstacle: Constructor, whole: &str) -> &'static str {
    match (obstacle, need) {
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
        (_, Need::Equality) => "functions have no `==`",
        (_, Need::Order) => "maps, sets, deques, heaps and functions have no `<`",
        (_, Need::Identity) => {
            "it is for structs, arrays and the other collections; compare other values with `==`"
        }
        (_, Need::Addition) => "it adds numbers, and joins strings and arrays",
        (_, Need::Arithmetic) => "it works on `int` and on `float`",
        (_, Need::IntSource) => "it converts a `float` or a `char`",
    }
}
