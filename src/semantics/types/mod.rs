//! Types.
//!
//! Inherited: the type that is expected of the node, with the reason why, and the result type of
//! the enclosing function.
//! Synthesized: the node's type, and the type arguments of each use of a function.
//!
//! Each body is inferred on its own, by unification from left to right. What operators need of
//! their operands is noted on the way and checked afterwards (`needs`), as is that no generic
//! grows for ever (`growth`).

mod calls;
mod errors;
mod exprs;
mod growth;
mod needs;
mod patterns;
mod table;
mod unify;

pub use table::{Constructor, MAX_TYPE_SIZE, Type, TypeList, Types};

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use self::needs::Requirement;
use self::unify::{Failure, Unifier};
use super::{Flow, Meaning, Modules, PRELUDE, Resolution, Scopes};
use crate::source::{Code, Diagnostic, Sources, Span};
use crate::syntax::ast::*;
use crate::syntax::deeper;

pub struct Typing {
    pub types: Types,
    pub exprs: IndexVec<ExprId, Type>,
    /// What each expression's context expected of it, if anything.
    pub expected: IndexVec<ExprId, Option<Type>>,
    pub patterns: IndexVec<PatternId, Type>,
    /// The function that a name or a called `x.name` stands for.
    pub uses: FxHashMap<ExprId, Use>,
    /// The type of each function; a method's `self` is its first parameter.
    pub signatures: IndexVec<FunctionId, Type>,
    /// The types of the fields of each variant.
    pub fields: IndexVec<DataId, Vec<TypeList>>,
    pub prelude: PreludeTypes,
}

pub struct Use {
    pub function: FunctionId,
    pub arguments: TypeList,
}

#[derive(Clone, Copy)]
pub struct PreludeTypes {
    pub option: Constructor,
    pub result: Constructor,
    pub map: Constructor,
    pub set: Constructor,
}

/// What the context wants of an expression, and which other place is the reason.
#[derive(Clone, Copy)]
struct Expected {
    ty: Type,
    reason: Option<(Span, &'static str)>,
}

impl Expected {
    fn because(ty: Type, span: Span, reason: &'static str) -> Expected {
        Expected { ty, reason: Some((span, reason)) }
    }
}

impl From<Type> for Expected {
    fn from(ty: Type) -> Expected {
        Expected { ty, reason: None }
    }
}

/// What one function or one global's initialiser asks of types, once they are known.
#[derive(Default)]
struct Body {
    /// None for a global.
    function: Option<FunctionId>,
    is_prelude: bool,
    requirements: Vec<Requirement>,
    /// Its uses of generic functions.
    uses: Vec<ExprId>,
}

pub fn infer(
    ast: &Ast,
    sources: &Sources,
    modules: &Modules,
    scopes: &Scopes,
    names: &Resolution,
    flow: &Flow,
    errors: &mut Vec<Diagnostic>,
) -> Typing {
    let [option, result, map, set] =
        ["Option", "Result", "Map", "Set"].map(|name| scopes.prelude_type(ast, name));
    let out = Typing {
        types: Types::default(),
        exprs: index_vec![Type::ERROR; ast.exprs.len()],
        expected: index_vec![None; ast.exprs.len()],
        patterns: index_vec![Type::ERROR; ast.patterns.len()],
        uses: FxHashMap::default(),
        signatures: index_vec![Type::ERROR; ast.functions.len()],
        fields: IndexVec::new(),
        prelude: PreludeTypes { option, result, map, set },
    };
    let mut checker = Checker {
        ast,
        sources,
        scopes,
        names,
        flow,
        errors,
        out,
        unifier: Unifier::default(),
        body: Body::default(),
        open_exprs: Vec::new(),
        open_patterns: Vec::new(),
        result: None,
        collecting: Vec::new(),
        has_given_up: false,
    };
    checker.declarations(modules);
    let mut bodies = Vec::new();
    for (id, module) in modules.iter_enumerated() {
        bodies.extend(module.items.globals.iter().map(|&global| checker.global(global)));
        bodies.extend(
            module.functions().map(|function| checker.top_level_function(function, id == PRELUDE)),
        );
    }
    let Checker { out, unifier, .. } = checker;
    let typing = Typing { types: unifier.types, ..out };
    growth::check(ast, scopes, &typing, &bodies, errors);
    needs::check(ast, scopes, &typing, &bodies, errors);
    typing
}

struct Checker<'a> {
    ast: &'a Ast,
    sources: &'a Sources,
    scopes: &'a Scopes,
    names: &'a Resolution,
    flow: &'a Flow,
    errors: &'a mut Vec<Diagnostic>,
    out: Typing,
    unifier: Unifier,
    body: Body,
    /// The nodes of this body whose types have variables in them.
    open_exprs: Vec<ExprId>,
    open_patterns: Vec<PatternId>,
    /// What the innermost function or lambda returns.
    result: Option<Expected>,
    /// The types of the enclosing comprehensions, innermost last.
    collecting: Vec<Type>,
    /// Whether a type of this body has grown too large to go on with.
    has_given_up: bool,
}

impl Checker<'_> {
    fn declarations(&mut self, modules: &Modules) {
        let ast = self.ast;
        for data in &ast.data {
            let mut fields = |variant: &Variant| {
                variant.fields.iter().map(|field| self.written(field.annotation)).collect()
            };
            let variants = data.variants.iter().map(&mut fields).collect();
            self.out.fields.push(variants);
        }
        for id in modules.iter().flat_map(|module| module.functions()) {
            let function = &ast.functions[id];
            let receiver = self.receiver(id);
            let params: TypeList = function
                .params
                .iter()
                .map(|param| param.annotation.map_or(receiver, |ty| self.written(ty)))
                .collect();
            let result = function.result.map_or(Type::UNIT, |ty| self.written(ty));
            self.out.signatures[id] = self.unifier.types.function(&params, result);
        }
    }

    /// The type of a method's `self`.
    fn receiver(&mut self, method: FunctionId) -> Type {
        match self.scopes.owners.get(&method) {
            Some((Constructor::Data(data), generics))
                if generics.len() != self.ast.data[*data].generics.len() =>
            {
                Type::ERROR
            }
            Some((Constructor::Unknown, _)) | None => Type::ERROR,
            Some((owner, generics)) => {
                let parameters: TypeList = (0..generics.len() as u32)
                    .map(|index| self.make(Constructor::Parameter(index), &[]))
                    .collect();
                self.make(*owner, &parameters)
            }
        }
    }

    fn make(&mut self, constructor: Constructor, arguments: &[Type]) -> Type {
        self.unifier.types.make(constructor, arguments)
    }

    /// The type that an annotation stands for.
    fn written(&mut self, id: TypeExprId) -> Type {
        let (kind, meaning) = (&self.ast.types[id].kind, self.names.types[id]);
        let mut all = |parts: &[TypeExprId]| -> TypeList {
            parts.iter().map(|&part| deeper(|| self.written(part))).collect()
        };
        let (constructor, arguments) = match (kind, meaning) {
            (TypeExprKind::Named { arguments, .. }, Meaning::Type(constructor)) => {
                (constructor, all(arguments))
            }
            (_, Meaning::TypeParameter(index)) => (Constructor::Parameter(index), TypeList::new()),
            (TypeExprKind::Array(element), _) => (Constructor::Array, all(&[*element])),
            (TypeExprKind::Tuple(parts), _) => (Constructor::Tuple, all(parts)),
            (TypeExprKind::Function { params, result }, _) => {
                let (params, result) = (all(params), all(result.as_slice()));
                return self
                    .unifier
                    .types
                    .function(&params, result.first().copied().unwrap_or(Type::UNIT));
            }
            _ => return Type::ERROR,
        };
        self.make(constructor, &arguments)
    }

    fn global(&mut self, id: ExprId) -> Body {
        let known_errors = self.errors.len();
        self.infer(id);
        let (ast, is_sound) = (self.ast, self.errors.len() == known_errors && !self.has_given_up);
        let ExprKind::Let { pattern, .. } = ast.exprs[id].kind else {
            return self.finish(Type::ERROR);
        };
        let ty = self.unifier.resolve(self.out.patterns[pattern], None).unwrap_or(Type::ERROR);
        if !self.unifier.types.summary(ty).has_variable {
            return self.finish(if is_sound { Type::UNIT } else { Type::ERROR });
        }
        if is_sound {
            let (span, example) = (ast.patterns[pattern].span, self.show(ty).replace('_', "int"));
            let message =
                format!("the type of this global is only known to be `{}`", self.show(ty));
            let help = format!(
                "say what it is, as in `{}: {example}`; later uses do not settle a global's type",
                self.quote(span)
            );
            self.errors.push(Diagnostic::new(Code::TypeNeeded, span, message).help(help));
        }
        self.finish(Type::ERROR)
    }

    fn top_level_function(&mut self, id: FunctionId, is_prelude: bool) -> Body {
        self.body = Body { function: Some(id), is_prelude, ..Body::default() };
        let known_errors = self.errors.len();
        self.function_body(id, self.out.signatures[id]);
        self.finish(if self.errors.len() == known_errors { Type::UNIT } else { Type::ERROR })
    }

    fn function_body(&mut self, id: FunctionId, signature: Type) {
        let function = &self.ast.functions[id];
        let parts = self.unifier.types.open(signature).1;
        for (param, &ty) in function.params.iter().zip(&parts) {
            self.pattern(param.pattern, ty.into());
        }
        let ty = parts[parts.len() - 1];
        let result = match (function.result, function.name) {
            (Some(annotation), _) => Expected::because(
                ty,
                self.ast.types[annotation].span,
                "the result's type is declared here",
            ),
            (None, Some(name)) => Expected::because(ty, name.span, errors::RETURNS_NOTHING),
            (None, None) => ty.into(),
        };
        let outer = self.result.replace(result);
        self.check(function.body, result);
        self.result = outer;
    }

    /// Ends a body: fills in what inference has found, and `default` where it has found nothing.
    fn finish(&mut self, default: Type) -> Body {
        let mut body = std::mem::take(&mut self.body);
        let (exprs, patterns) =
            (std::mem::take(&mut self.open_exprs), std::mem::take(&mut self.open_patterns));
        for id in exprs {
            let span = self.ast.exprs[id].span;
            self.out.exprs[id] = self.settled(self.out.exprs[id], default, span);
            self.out.expected[id] = self.out.expected[id].map(|ty| self.settled(ty, default, span));
        }
        for id in patterns {
            self.out.patterns[id] =
                self.settled(self.out.patterns[id], default, self.ast.patterns[id].span);
        }
        for id in &body.uses {
            let arguments = self.out.uses[id].arguments.clone();
            let arguments = arguments
                .iter()
                .map(|&ty| self.settled(ty, default, self.ast.exprs[*id].span))
                .collect();
            self.out.uses.entry(*id).and_modify(|used| used.arguments = arguments);
        }
        for requirement in &mut body.requirements {
            requirement.ty = self.settled(requirement.ty, default, requirement.span);
        }
        self.unifier.forget_variables();
        self.has_given_up = false;
        body
    }

    fn settled(&mut self, ty: Type, default: Type, span: Span) -> Type {
        if self.has_given_up {
            return Type::ERROR;
        }
        self.unifier.resolve(ty, Some(default)).unwrap_or_else(|_| self.give_up(span))
    }

    /// Unifies what is expected with what is found at `span`, and says whether that worked.
    fn demand(
        &mut self,
        expected: Expected,
        found: Type,
        span: Span,
        culprit: Option<ExprId>,
    ) -> bool {
        let Err(failure) = self.unifier.unify(expected.ty, found) else { return true };
        match failure {
            Failure::Mismatch => self.mismatch(expected, found, span, culprit),
            Failure::Endless => self.endless_type(span),
            Failure::TooLarge => _ = self.give_up(span),
        }
        false
    }
}
