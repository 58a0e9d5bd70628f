//! The names that each file declares at its top level, and the methods and fields of each type.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::types::Constructor;
use super::{Meaning, ModuleId, Modules, PRELUDE};
use crate::source::{Code, Diagnostic, Sources, Span, closest, count};
use crate::syntax::Name;
use crate::syntax::ast::{Ast, DataId, FunctionId, Ident, Impl, TypeExprKind};

/// Types and values have separate name spaces. Each name comes with the place that declares it.
#[derive(Default)]
pub struct Scope {
    /// Functions and globals.
    pub values: FxHashMap<Name, (Meaning, Span)>,
    pub types: FxHashMap<Name, (Constructor, Span)>,
    /// More than one where enums share a variant's name.
    pub variants: FxHashMap<Name, SmallVec<[(DataId, u32); 1]>>,
    /// None where the file could not be loaded.
    pub imports: FxHashMap<Name, (Option<ModuleId>, Span)>,
}

#[derive(Default)]
pub struct Scopes {
    pub modules: IndexVec<ModuleId, Scope>,
    pub methods: FxHashMap<(Constructor, Name), (FunctionId, Span)>,
    /// The position of each field in its struct, and of each variant in its enum.
    pub members: FxHashMap<(DataId, Name), (u32, Span)>,
    /// For each method, its type and the type parameters of its `impl`.
    pub owners: FxHashMap<FunctionId, (Constructor, Box<[Ident]>)>,
    /// The prelude is parsed first, so its functions and types are those below these numbers.
    prelude_end: (usize, usize),
}

const BUILTIN_TYPES: [(&str, Constructor); 6] = [
    ("int", Constructor::Int),
    ("float", Constructor::Float),
    ("bool", Constructor::Bool),
    ("char", Constructor::Char),
    ("str", Constructor::Str),
    ("_Array", Constructor::Array),
];

/// Enters a name in a table, or reports that it is there already.
pub fn define<K: Hash + Eq, V>(
    table: &mut FxHashMap<K, (V, Span)>,
    key: K,
    value: V,
    ident: Ident,
    ast: &Ast,
    errors: &mut Vec<Diagnostic>,
) {
    match table.entry(key) {
        Entry::Vacant(entry) => _ = entry.insert((value, ident.span)),
        Entry::Occupied(first) => errors.push(duplicate(ident, first.get().1, ast)),
    }
}

pub fn duplicate(ident: Ident, first: Span, ast: &Ast) -> Diagnostic {
    Diagnostic::new(
        Code::Duplicate,
        ident.span.max(first),
        format!("`{}` is declared twice", &ast.names[ident.name]),
    )
    .related(first.min(ident.span), "it is first declared here")
    .help("rename one of the two")
}

pub fn declare(ast: &Ast, modules: &Modules, errors: &mut Vec<Diagnostic>) -> Scopes {
    let prelude = &modules[PRELUDE];
    let prelude_end =
        (prelude.functions().max().map_or(0, |last| last.index() + 1), prelude.items.data.len());
    let mut scopes = Scopes { prelude_end, ..Scopes::default() };
    for (id, module) in modules.iter_enumerated() {
        let mut scope = Scope::default();
        if id == PRELUDE {
            let entry = |(name, builtin)| Some((ast.names.find(name)?, (builtin, Span::default())));
            scope.types.extend(BUILTIN_TYPES.into_iter().filter_map(entry));
        }
        for (import, &target) in module.items.imports.iter().zip(&module.imported) {
            define(&mut scope.imports, import.alias.name, target, import.alias, ast, errors);
        }
        for &function in &module.items.functions {
            let name = ast.functions[function].name.expect("a `fn` has a name");
            define(&mut scope.values, name.name, Meaning::Function(function), name, ast, errors);
        }
        for &data in &module.items.data {
            scopes.declare_data(data, &mut scope, ast, errors);
        }
        for block in &module.items.impls {
            scopes.declare_methods(block, &scope, ast, errors);
        }
        scopes.modules.push(scope);
    }
    scopes
}

impl Scopes {
    fn declare_data(
        &mut self,
        id: DataId,
        scope: &mut Scope,
        ast: &Ast,
        errors: &mut Vec<Diagnostic>,
    ) {
        let data = &ast.data[id];
        define(&mut scope.types, data.name.name, Constructor::Data(id), data.name, ast, errors);
        errors.extend(lower_case(
            data.name,
            if data.is_struct { "a struct" } else { "an enum" },
            ast,
        ));
        let members: Vec<Ident> = match data.is_struct {
            true => data.variants[0].fields.iter().filter_map(|field| field.name).collect(),
            false => data.variants.iter().map(|variant| variant.name).collect(),
        };
        for (index, member) in (0..).zip(members) {
            if !data.is_struct && !self.members.contains_key(&(id, member.name)) {
                errors.extend(lower_case(member, "a variant", ast));
                scope.variants.entry(member.name).or_default().push((id, index));
            }
            define(&mut self.members, (id, member.name), index, member, ast, errors);
        }
    }

    fn declare_methods(
        &mut self,
        block: &Impl,
        scope: &Scope,
        ast: &Ast,
        errors: &mut Vec<Diagnostic>,
    ) {
        let name = &ast.names[block.name.name];
        let owner = match scope.types.get(&block.name.name) {
            Some(&(owner, declared)) => {
                if let Constructor::Data(data) = owner
                    && let generics = &ast.data[data].generics
                    && generics.len() != block.generics.len()
                {
                    let names: Vec<&str> =
                        generics.iter().map(|generic| &ast.names[generic.name]).collect();
                    let header = if names.is_empty() {
                        name.to_owned()
                    } else {
                        format!("{name}[{}]", names.join(", "))
                    };
                    let message =
                        format!("`{name}` has {}", count(generics.len(), "type parameter"));
                    let error = Diagnostic::new(Code::BadImpl, block.name.span, message)
                        .related(declared, "it is declared here");
                    errors.push(error.help(format!("write `impl {header}`")));
                }
                owner
            }
            None => {
                let similar = closest(name, scope.types.keys().map(|&other| &ast.names[other]));
                let error = Diagnostic::new(Code::BadImpl, block.name.span, format!("this file declares no type `{name}`"))
                    .help("methods are declared in the same file as their struct or enum; write a function instead");
                errors.push(
                    error.maybe_help(similar.map(|similar| format!("did you mean `{similar}`?"))),
                );
                Constructor::Unknown
            }
        };
        for &method in &block.methods {
            let name = ast.functions[method].name.expect("a method has a name");
            define(&mut self.methods, (owner, name.name), method, name, ast, errors);
            self.owners.insert(method, (owner, block.generics.clone()));
        }
    }

    pub fn is_prelude_function(&self, function: FunctionId) -> bool {
        function.index() < self.prelude_end.0
    }

    pub fn is_prelude_type(&self, constructor: Constructor) -> bool {
        !matches!(constructor, Constructor::Data(data) if data.index() >= self.prelude_end.1)
    }

    pub fn prelude_function(&self, ast: &Ast, name: &str) -> FunctionId {
        match ast.names.find(name).and_then(|name| self.modules[PRELUDE].values.get(&name)) {
            Some(&(Meaning::Function(function), _)) => function,
            _ => unreachable!("the prelude has a function `{name}`"),
        }
    }

    pub fn prelude_type(&self, ast: &Ast, name: &str) -> Constructor {
        self.modules[PRELUDE].types[&ast.names.find(name).expect("the prelude has the type")].0
    }

    /// The type parameters of a function, those of its `impl` first.
    pub fn generics(&self, ast: &Ast, function: FunctionId) -> Vec<Ident> {
        let inherited = self.owners.get(&function).map_or(&[][..], |owner| &owner.1);
        [inherited, &ast.functions[function].generics].concat()
    }
}

fn lower_case(ident: Ident, what: &str, ast: &Ast) -> Option<Diagnostic> {
    (!ast.names.is_capitalised(ident.name)).then(|| {
        let name = &ast.names[ident.name];
        let mut letters = name.trim_start_matches('_').chars();
        let mended: String =
            letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        Diagnostic::new(
            Code::LowerCaseName,
            ident.span,
            format!("the name of {what} starts with an upper-case letter"),
        )
        .maybe_help((mended != name && !mended.is_empty()).then(|| format!("call it `{mended}`")))
    })
}

pub fn find_main(
    ast: &Ast,
    sources: &Sources,
    modules: &Modules,
    scopes: &Scopes,
    errors: &mut Vec<Diagnostic>,
) -> Option<FunctionId> {
    let values = &scopes.modules[modules.last_idx()].values;
    let Some(&(Meaning::Function(main), span)) =
        ast.names.find("main").and_then(|name| values.get(&name))
    else {
        let start = sources.file(modules[modules.last_idx()].file).span(0..0);
        let similar = closest("main", values.keys().map(|&name| &ast.names[name]))
            .and_then(|name| ast.names.find(name));
        let error = Diagnostic::new(Code::BadMain, start, "this program has no function `main`")
            .help("add `fn main() { … }`, where the program starts");
        errors.push(
            similar.into_iter().fold(error, |error, name| {
                error.related(values[&name].1, "is this meant to be it?")
            }),
        );
        return None;
    };
    let function = &ast.functions[main];
    let gives_value = function.result.is_some_and(
        |result| !matches!(&ast.types[result].kind, TypeExprKind::Tuple(parts) if parts.is_empty()),
    );
    if !function.params.is_empty() || !function.generics.is_empty() || gives_value {
        let error = Diagnostic::new(Code::BadMain, span, "`main` takes nothing and returns `()`");
        errors.push(error.help(
            "write `fn main()`; `args()` gives the arguments, and `exit(n)` sets the status",
        ));
    }
    Some(main)
}
