//! Types.
//!
//! Inherited: the type that is expected of the node, with the reason why, and the result type of
//! the enclosing function.
//! Synthesized: the node's type, and the type arguments of each use of a function.
//!
//! Each body is inferred on its own, from left to right. A node's type is not final when the walk
//! leaves it: what is not known yet is a variable, which unification binds later (`unify`), and the
//! tables are filled in at the end of the body. What operators need of their operands is noted on
//! the way and checked afterwards (`needs`), as is that no generic grows for ever (`growth`).

mod annotations;
mod calls;
mod errors;
mod expected;
mod exprs;
mod growth;
mod members;
mod mismatch;
mod needs;
mod operands;
mod operators;
mod patterns;
mod statements;
mod structs;
mod table;
mod unify;

pub use table::{Constructor, MAX_TYPE_SIZE, Type, TypeList, Types};

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use self::expected::{Expected, RETURNS_NOTHING};
use self::needs::Requirement;
use self::unify::{Failure, Unifier};
use super::{Flow, Meaning, ModuleId, Modules, PRELUDE, Resolution, Scopes};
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

#[derive(Clone)]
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
    pub deque: Constructor,
    pub heap: Constructor,
}

impl PreludeTypes {
    /// Whether it is one of the prelude's structs. They have no `<`, and they compare, hash and print by
    /// methods of their own and not field by field.
    pub fn is_collection(self, constructor: Constructor) -> bool {
        [self.map, self.set, self.deque, self.heap].contains(&constructor)
    }

    fn is_option_or_result(self, constructor: Constructor) -> bool {
        constructor == self.option || constructor == self.result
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
    late: Vec<annotations::Late>,
}

impl Body {
    fn generics(&self, ast: &Ast, scopes: &Scopes) -> Vec<Ident> {
        self.function.map_or(Vec::new(), |function| scopes.generics(ast, function))
    }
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
    let [option, result, map, set, deque, heap] =
        ["Option", "Result", "Map", "Set", "Deque", "Heap"]
            .map(|name| scopes.prelude_type(ast, name));
    let out = Typing {
        types: Types::default(),
        exprs: index_vec![Type::ERROR; ast.exprs.len()],
        expected: index_vec![None; ast.exprs.len()],
        patterns: index_vec![Type::ERROR; ast.patterns.len()],
        uses: FxHashMap::default(),
        signatures: index_vec![Type::ERROR; ast.functions.len()],
        fields: IndexVec::new(),
        prelude: PreludeTypes { option, result, map, set, deque, heap },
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
        module: PRELUDE,
        body: Body::default(),
        open_exprs: Vec::new(),
        open_patterns: Vec::new(),
        result: None,
        collecting: Vec::new(),
        assigned: None,
        mismatched: Type::ERROR,
        has_given_up: false,
    };
    checker.declarations(modules);
    let mut bodies = Vec::new();
    for (id, module) in modules.iter_enumerated() {
        checker.module = id;
        for &global in &module.items.globals {
            bodies.push(checker.global(global));
        }
        for function in module.functions() {
            bodies.push(checker.top_level_function(function, id == PRELUDE));
        }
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
    module: ModuleId,
    body: Body,
    /// The nodes of this body whose types have variables in them.
    open_exprs: Vec<ExprId>,
    open_patterns: Vec<PatternId>,
    /// What the innermost function or lambda returns.
    result: Option<Expected>,
    /// The types of the enclosing comprehensions, innermost last.
    collecting: Vec<Type>,
    /// The left side of the innermost assignment whose right side is being checked.
    assigned: Option<ExprId>,
    /// The type that the latest mismatch has found.
    mismatched: Type,
    /// Whether a type of this body has grown too large to go on with.
    has_given_up: bool,
}

impl Checker<'_> {
    /// The types of fields and of functions are written out, so all are known before any body.
    fn declarations(&mut self, modules: &Modules) {
        for data in &self.ast.data {
            let variants = data.variants.iter().map(|variant| self.field_types(variant)).collect();
            self.out.fields.push(variants);
        }
        for id in modules.iter().flat_map(|module| module.functions()) {
            self.out.signatures[id] = self.declared_signature(id);
        }
    }

    fn field_types(&mut self, variant: &Variant) -> TypeList {
        variant.fields.iter().map(|field| self.written(field.annotation)).collect()
    }

    fn declared_signature(&mut self, id: FunctionId) -> Type {
        let function = &self.ast.functions[id];
        let receiver = self.receiver(id);
        let mut params = TypeList::new();
        for param in &function.params {
            params.push(param.annotation.map_or(receiver, |ty| self.written(ty)));
        }
        let result = function.result.map_or(Type::UNIT, |ty| self.written(ty));
        self.unifier.types.function(&params, result)
    }

    /// The type of a method's `self`.
    fn receiver(&mut self, method: FunctionId) -> Type {
        let Some(owner) = self.scopes.owners.get(&method) else { return Type::ERROR };
        let is_sound = match owner.constructor {
            Constructor::Unknown => false,
            Constructor::Data(data) => owner.generics.len() == self.ast.data[data].generics.len(),
            _ => true,
        };
        if !is_sound {
            return Type::ERROR;
        }
        let mut parameters = TypeList::new();
        for index in 0..owner.generics.len() as u32 {
            parameters.push(self.make(Constructor::Parameter(index), &[]));
        }
        self.make(owner.constructor, &parameters)
    }

    fn make(&mut self, constructor: Constructor, arguments: &[Type]) -> Type {
        self.unifier.types.make(constructor, arguments)
    }

    /// The type that an annotation stands for.
    fn written(&mut self, id: TypeExprId) -> Type {
        match (&self.ast.types[id].kind, self.names.types[id]) {
            (TypeExprKind::Named { arguments, .. }, Meaning::Type(constructor)) => {
                self.applied(constructor, arguments)
            }
            (_, Meaning::TypeParameter(index)) => self.make(Constructor::Parameter(index), &[]),
            (TypeExprKind::Array(element), _) => self.applied(Constructor::Array, &[*element]),
            (TypeExprKind::Tuple(parts), _) => self.applied(Constructor::Tuple, parts),
            (TypeExprKind::Function { params, result }, _) => {
                let params = self.all_written(params);
                let result = result.map_or(Type::UNIT, |result| deeper(|| self.written(result)));
                self.unifier.types.function(&params, result)
            }
            _ => Type::ERROR,
        }
    }

    fn applied(&mut self, constructor: Constructor, arguments: &[TypeExprId]) -> Type {
        let arguments = self.all_written(arguments);
        self.make(constructor, &arguments)
    }

    fn all_written(&mut self, annotations: &[TypeExprId]) -> TypeList {
        annotations.iter().map(|&annotation| deeper(|| self.written(annotation))).collect()
    }

    fn global(&mut self, id: ExprId) -> Body {
        let known_errors = self.errors.len();
        self.infer(id);
        let is_sound = self.errors.len() == known_errors && !self.has_given_up;
        let ExprKind::Let { pattern, .. } = self.ast.exprs[id].kind else {
            return self.finish(Type::ERROR);
        };
        let ty = self.unifier.resolve(self.out.patterns[pattern], None).unwrap_or(Type::ERROR);
        // Nothing can use what `_` is given, so there it does no harm if a type is left open.
        let is_unused = matches!(self.ast.patterns[pattern].kind, PatternKind::Wildcard);
        let is_settled = is_unused || !self.unifier.types.summary(ty).has_variable;
        if is_sound && !is_settled {
            self.unsettled_global(pattern, ty);
        }
        self.finish(if is_sound && is_settled { Type::UNIT } else { Type::ERROR })
    }

    fn unsettled_global(&mut self, pattern: PatternId, ty: Type) {
        let span = self.ast.patterns[pattern].span;
        let shown = self.show(ty);
        let example = format!("{}: {}", self.quote(span), shown.replace('_', "int"));
        let message = format!("the type of this global is only known to be `{shown}`");
        let help =
            format!("say what it is, as in `{example}`; later uses do not settle a global's type");
        self.errors.push(Diagnostic::new(Code::TypeNeeded, span, message).help(help));
    }

    fn top_level_function(&mut self, id: FunctionId, is_prelude: bool) -> Body {
        self.body = Body { function: Some(id), is_prelude, ..Body::default() };
        let known_errors = self.errors.len();
        self.function_body(id, self.out.signatures[id]);
        self.finish(if self.errors.len() == known_errors { Type::UNIT } else { Type::ERROR })
    }

    fn function_body(&mut self, id: FunctionId, signature: Type) {
        let function = &self.ast.functions[id];
        let (_, parts) = self.unifier.types.open(signature);
        let (&ty, params) = parts.split_last().expect("a function has a result");
        for (param, &ty) in function.params.iter().zip(params) {
            self.pattern(param.pattern, ty.into());
        }
        let result = if let Some(annotation) = function.result {
            let place = self.ast.types[annotation].span;
            Expected::because(ty, place, "the result's type is declared here")
        } else if let Some(name) = function.name {
            Expected::because(ty, name.span, RETURNS_NOTHING)
        } else {
            ty.into()
        };
        let outer = self.result.replace(result);
        self.check(function.body, result);
        self.result = outer;
    }

    /// Ends a body: fills in what inference has found, and `default` where it has found nothing.
    fn finish(&mut self, default: Type) -> Body {
        self.offer_annotations();
        let mut body = std::mem::take(&mut self.body);
        for id in std::mem::take(&mut self.open_exprs) {
            let span = self.ast.exprs[id].span;
            self.out.exprs[id] = self.settled(self.out.exprs[id], default, span);
            self.out.expected[id] = self.out.expected[id].map(|ty| self.settled(ty, default, span));
        }
        for id in std::mem::take(&mut self.open_patterns) {
            let span = self.ast.patterns[id].span;
            self.out.patterns[id] = self.settled(self.out.patterns[id], default, span);
        }
        for &id in &body.uses {
            let mut used = self.out.uses[&id].clone();
            for argument in &mut used.arguments {
                *argument = self.settled(*argument, default, self.ast.exprs[id].span);
            }
            self.out.uses.insert(id, used);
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
            Failure::TooLarge => {
                self.give_up(span);
            }
        }
        false
    }
}
