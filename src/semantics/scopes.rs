//! The names that each file declares at its top level, and the methods and fields of each type.
//!
//! These are gathered before any body is looked at, so that the order of items does not matter.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::types::Constructor;
use super::{Meaning, Module, ModuleId, Modules, PRELUDE};
use crate::source::{Code, Diagnostic, Span, count, did_you_mean};
use crate::syntax::Name;
use crate::syntax::ast::{Ast, DataId, FunctionId, Ident, Impl};

/// What a name stands for, and the place that declares it.
#[derive(Clone, Copy)]
pub struct Declared<T> {
    pub value: T,
    pub span: Span,
}

pub type Table<K, T> = FxHashMap<K, Declared<T>>;

/// The top level of one file. Types and values have separate name spaces.
#[derive(Clone, Default)]
pub struct Scope {
    /// Functions and globals.
    pub values: Table<Name, Meaning>,
    pub types: Table<Name, Constructor>,
    /// More than one where enums share a variant's name.
    pub variants: FxHashMap<Name, SmallVec<[VariantId; 1]>>,
    /// None where the file could not be loaded.
    pub imports: Table<Name, Option<ModuleId>>,
}

#[derive(Clone, Copy)]
pub struct VariantId {
    pub data: DataId,
    pub index: u32,
}

/// The type that a method belongs to.
pub struct Owner {
    pub constructor: Constructor,
    /// The type parameters of the method's `impl`.
    pub generics: Box<[Ident]>,
}

#[derive(Clone, Copy)]
struct Method {
    function: FunctionId,
    module: ModuleId,
}

#[derive(Default)]
pub struct Scopes {
    pub modules: IndexVec<ModuleId, Scope>,
    /// More than one where an entry at a prompt declares a method again.
    methods: FxHashMap<(Constructor, Name), SmallVec<[Method; 1]>>,
    /// The position of each field in its struct, and of each variant in its enum.
    members: Table<(DataId, Name), u32>,
    pub owners: FxHashMap<FunctionId, Owner>,
    /// The prelude is parsed last, so its functions and types are those from these numbers on.
    first_prelude_function: usize,
    first_prelude_type: usize,
}

const BUILTIN_TYPES: [(&str, Constructor); 6] = [
    ("int", Constructor::Int),
    ("float", Constructor::Float),
    ("bool", Constructor::Bool),
    ("char", Constructor::Char),
    ("str", Constructor::Str),
    ("_Array", Constructor::Array),
];

pub fn declare(ast: &Ast, modules: &Modules, errors: &mut Vec<Diagnostic>) -> Scopes {
    let prelude = &modules[PRELUDE];
    let scopes = Scopes {
        first_prelude_function: prelude.functions().min().map_or(0, FunctionId::index),
        first_prelude_type: ast.data.len() - prelude.items.data.len(),
        ..Scopes::default()
    };
    let mut declarer = Declarer { ast, errors, scopes, scope: builtin_scope(ast) };
    for module in modules {
        declarer.module(module);
    }
    declarer.scopes
}

/// What the prelude's scope starts with.
fn builtin_scope(ast: &Ast) -> Scope {
    let mut scope = Scope::default();
    for (text, constructor) in BUILTIN_TYPES {
        if let Some(name) = ast.names.find(text) {
            scope.types.insert(name, Declared { value: constructor, span: Span::default() });
        }
    }
    scope
}

/// Enters a name in a table, or gives the error that it is there already.
#[must_use]
pub fn define<K: Hash + Eq, T>(
    table: &mut Table<K, T>,
    key: K,
    value: T,
    ident: Ident,
    ast: &Ast,
) -> Option<Diagnostic> {
    match table.entry(key) {
        Entry::Occupied(first) => Some(duplicate(ident, first.get().span, ast)),
        Entry::Vacant(entry) => {
            entry.insert(Declared { value, span: ident.span });
            None
        }
    }
}

pub fn duplicate(ident: Ident, other: Span, ast: &Ast) -> Diagnostic {
    let message = format!("`{}` is declared twice", ast.text(ident));
    Diagnostic::new(Code::Duplicate, ident.span.max(other), message)
        .related(ident.span.min(other), "it is first declared here")
        .help("rename one of the two")
}

struct Declarer<'a> {
    ast: &'a Ast,
    errors: &'a mut Vec<Diagnostic>,
    scopes: Scopes,
    /// The scope of the current file.
    scope: Scope,
}

impl Declarer<'_> {
    fn module(&mut self, module: &Module) {
        let ast = self.ast;
        for (import, &target) in module.items.imports.iter().zip(&module.imported) {
            let alias = import.alias;
            self.errors.extend(define(&mut self.scope.imports, alias.name, target, alias, ast));
        }
        for &function in &module.items.functions {
            let ident = ast.functions[function].name.expect("a `fn` has a name");
            let meaning = Meaning::Function(function);
            self.errors.extend(define(&mut self.scope.values, ident.name, meaning, ident, ast));
        }
        for &data in &module.items.data {
            self.data(data);
        }
        if let Some(previous) = module.continues {
            fill_in(&mut self.scope.types, &self.scopes.modules[previous].types);
        }
        for block in &module.items.impls {
            self.methods(block);
        }
        self.scopes.modules.push(std::mem::take(&mut self.scope));
    }

    fn data(&mut self, id: DataId) {
        let data = &self.ast.data[id];
        let ident = data.name;
        let constructor = Constructor::Data(id);
        self.errors.extend(define(&mut self.scope.types, ident.name, constructor, ident, self.ast));
        if data.is_struct {
            self.check_capital(ident, "a struct");
            let fields = data.variants[0].fields.iter().filter_map(|field| field.name);
            for (index, field) in (0..).zip(fields) {
                self.member(id, index, field);
            }
        } else {
            self.check_capital(ident, "an enum");
            for (index, variant) in (0..).zip(&data.variants) {
                self.variant(VariantId { data: id, index }, variant.name);
            }
        }
    }

    fn variant(&mut self, id: VariantId, ident: Ident) {
        let is_repeated = self.scopes.member(id.data, ident.name).is_some();
        if !is_repeated {
            self.check_capital(ident, "a variant");
            self.scope.variants.entry(ident.name).or_default().push(id);
        }
        self.member(id.data, id.index, ident);
    }

    fn member(&mut self, data: DataId, index: u32, ident: Ident) {
        let members = &mut self.scopes.members;
        self.errors.extend(define(members, (data, ident.name), index, ident, self.ast));
    }

    fn check_capital(&mut self, ident: Ident, what: &str) {
        if self.ast.names.is_capitalised(ident.name) {
            return;
        }
        let message = format!("the name of {what} starts with an upper-case letter");
        let mut error = Diagnostic::new(Code::LowerCaseName, ident.span, message);
        let name = self.ast.text(ident);
        let mut letters = name.trim_start_matches('_').chars();
        if let Some(first) = letters.next() {
            let mended = String::from_iter(first.to_uppercase().chain(letters));
            if mended != name {
                error = error.help(format!("call it `{mended}`"));
            }
        }
        self.errors.push(error);
    }

    fn methods(&mut self, block: &Impl) {
        let constructor = self.owner_of(block);
        for &method in &block.methods {
            let ident = self.ast.functions[method].name.expect("a method has a name");
            let module = self.scopes.modules.next_idx();
            let versions = self.scopes.methods.entry((constructor, ident.name)).or_default();
            match versions.last().filter(|last| last.module == module) {
                Some(first) => {
                    let other =
                        self.ast.functions[first.function].name.expect("a method has a name");
                    self.errors.push(duplicate(ident, other.span, self.ast));
                }
                None => versions.push(Method { function: method, module }),
            }
            let owner = Owner { constructor, generics: block.generics.clone() };
            self.scopes.owners.insert(method, owner);
        }
    }

    fn owner_of(&mut self, block: &Impl) -> Constructor {
        let Some(&declared) = self.scope.types.get(&block.name.name) else {
            self.errors.push(self.unknown_owner(block.name));
            return Constructor::Unknown;
        };
        if let Constructor::Data(data) = declared.value
            && self.ast.data[data].generics.len() != block.generics.len()
        {
            self.errors.push(self.wrong_generics(block.name, data, declared.span));
        }
        declared.value
    }

    fn unknown_owner(&self, ident: Ident) -> Diagnostic {
        let name = self.ast.text(ident);
        let types = self.scope.types.keys().map(|&other| &self.ast.names[other]);
        let help = "methods are declared in the same file as their struct or enum; \
            write a function instead";
        Diagnostic::new(Code::BadImpl, ident.span, format!("this file declares no type `{name}`"))
            .help(help)
            .maybe_help(did_you_mean(name, types))
    }

    fn wrong_generics(&self, ident: Ident, data: DataId, declared: Span) -> Diagnostic {
        let name = self.ast.text(ident);
        let generics = &self.ast.data[data].generics;
        let generics = Vec::from_iter(generics.iter().map(|&generic| self.ast.text(generic)));
        let header = if generics.is_empty() {
            name.to_owned()
        } else {
            format!("{name}[{}]", generics.join(", "))
        };
        let message = format!("`{name}` has {}", count(generics.len(), "type parameter"));
        Diagnostic::new(Code::BadImpl, ident.span, message)
            .related(declared, "it is declared here")
            .help(format!("write `impl {header}`"))
    }
}

/// Adds to a table the entries of another whose keys it lacks.
fn fill_in<T: Clone>(table: &mut FxHashMap<Name, T>, earlier: &FxHashMap<Name, T>) {
    for (&name, value) in earlier {
        table.entry(name).or_insert_with(|| value.clone());
    }
}

impl Scope {
    /// Takes in the names of the entry before this one, but for those that this one declares again.
    pub fn inherit(&mut self, earlier: &Scope) {
        fill_in(&mut self.values, &earlier.values);
        fill_in(&mut self.variants, &earlier.variants);
        fill_in(&mut self.imports, &earlier.imports);
    }

    pub fn value(&self, name: Name) -> Option<Meaning> {
        self.values.get(&name).map(|declared| declared.value)
    }

    pub fn type_named(&self, name: Name) -> Option<Constructor> {
        self.types.get(&name).map(|declared| declared.value)
    }
}

impl Scopes {
    pub fn method(&self, owner: Constructor, name: Name) -> Option<FunctionId> {
        self.method_seen_from(self.modules.last_idx(), owner, name)
    }

    /// What a later entry declares does not change the meaning of an earlier one, which has run already.
    pub fn method_seen_from(
        &self,
        module: ModuleId,
        owner: Constructor,
        name: Name,
    ) -> Option<FunctionId> {
        let versions = self.methods.get(&(owner, name))?;
        versions.iter().rfind(|version| version.module <= module).map(|version| version.function)
    }

    pub fn method_names(&self, owner: Constructor) -> impl Iterator<Item = Name> {
        self.methods.keys().filter(move |(other, _)| *other == owner).map(|&(_, name)| name)
    }

    /// Whether any type has a method of this name.
    pub fn is_method_name(&self, name: Name) -> bool {
        self.methods.keys().any(|&(_, method)| method == name)
    }

    /// The position of a field in its struct, or of a variant in its enum.
    pub fn member(&self, data: DataId, name: Name) -> Option<u32> {
        self.members.get(&(data, name)).map(|declared| declared.value)
    }

    pub fn is_prelude_function(&self, function: FunctionId) -> bool {
        function.index() >= self.first_prelude_function
    }

    pub fn is_prelude_type(&self, constructor: Constructor) -> bool {
        match constructor {
            Constructor::Data(data) => data.index() >= self.first_prelude_type,
            _ => true,
        }
    }

    pub fn prelude_function(&self, ast: &Ast, name: &str) -> FunctionId {
        match ast.names.find(name).and_then(|name| self.modules[PRELUDE].value(name)) {
            Some(Meaning::Function(function)) => function,
            _ => unreachable!("the prelude has a function `{name}`"),
        }
    }

    pub fn prelude_type(&self, ast: &Ast, name: &str) -> Constructor {
        let found = ast.names.find(name).and_then(|name| self.modules[PRELUDE].type_named(name));
        found.expect("the prelude has the type")
    }

    /// The type parameters that a function has from its `impl`.
    pub fn inherited_generics(&self, function: FunctionId) -> &[Ident] {
        self.owners.get(&function).map_or(&[], |owner| &owner.generics)
    }

    /// The type parameters of a function, those of its `impl` first.
    pub fn generics(&self, ast: &Ast, function: FunctionId) -> Vec<Ident> {
        [self.inherited_generics(function), &ast.functions[function].generics].concat()
    }
}
