//! What a program means: the attribute passes. Nothing here knows of any back end.
//!
//! Each pass walks the AST, which it does not change, and keeps its attributes in tables by node.
//! [`analyse`] runs them in order. `flow` is the plainest: it hands *inherited* attributes down as
//! arguments, and gets *synthesized* ones back as results. Two passes depart from that. `names`
//! keeps the scopes in one table that the walk changes. `types` gives a node a type with variables
//! in it, which unification fills in later.

mod captures;
mod coverage;
mod entry_point;
mod flow;
mod global_order;
mod idioms;
mod lints;
mod modules;
mod names;
mod prelude;
mod quoting;
mod scopes;
mod slips;
pub mod types;

pub use captures::Captures;
pub use flow::Flow;
pub use modules::{
    Latest, Module, ModuleId, Modules, PRELUDE, Parsed, Transcript, load, load_entries,
};
pub use names::{Meaning, Resolution, Variable, VariableId, VariableKind};
pub use scopes::{Scope, Scopes};

use self::quoting::Quoter;
use self::types::{Constructor, Type, TypeList, Types, Typing};
use crate::source::{Diagnostic, Sources, Span};
use crate::syntax::Damage;
use crate::syntax::ast::{Ast, ExprId, ExprKind, FunctionId};

/// A program with all its attributes. If it has no errors, it can be lowered.
pub struct Analysis {
    pub ast: Ast,
    pub modules: Modules,
    pub scopes: Scopes,
    pub names: Resolution,
    pub captures: Captures,
    pub flow: Flow,
    pub typing: Typing,
    /// Where it starts: a program in its `main`, and a session at a prompt with its latest entry.
    pub main: Option<FunctionId>,
    pub latest: Option<Latest>,
    /// In the order of the source.
    pub diagnostics: Vec<Diagnostic>,
}

impl Analysis {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The expression whose value a session is to show.
    pub fn shown(&self) -> Option<ExprId> {
        self.latest.filter(|latest| latest.shows_value)?;
        match self.ast.exprs[*self.modules.last()?.items.globals.last()?].kind {
            ExprKind::Let { value, .. } => Some(value),
            _ => None,
        }
    }

    /// A tuple or a struct counts as one variant. `types` is a table that has grown from the analysis's.
    pub fn variant_count(&self, types: &Types, ty: Type) -> u32 {
        match types.constructor(ty) {
            Constructor::Data(data) => self.ast.data[data].variants.len() as u32,
            _ => 1,
        }
    }

    /// The types of the fields of a tuple, a struct or a variant.
    pub fn field_types(&self, types: &mut Types, ty: Type, variant: u32) -> TypeList {
        match types.open(ty) {
            (Constructor::Data(data), arguments) => {
                let declared = &self.typing.fields[data][variant as usize];
                declared.iter().map(|&field| types.substitute(field, &arguments)).collect()
            }
            (_, parts) => parts,
        }
    }
}

/// Runs every pass. `finished` is told the name of each as it ends.
pub fn analyse(
    Parsed { ast, modules, faults, latest }: Parsed,
    sources: &Sources,
    finished: &mut dyn FnMut(&'static str),
) -> Analysis {
    let errors = &mut Vec::new();
    let mut scopes = scopes::declare(&ast, &modules, errors);
    let names = names::resolve(&ast, sources, &modules, &mut scopes, errors);
    let main = match latest {
        None => entry_point::find(&ast, sources, &modules, &scopes, errors),
        Some(_) => None,
    };
    let captures = captures::find(&ast, &names);
    finished("names");
    let flow = flow::analyse(&ast, &modules, &scopes, &names, errors);
    finished("flow");
    let typing = types::infer(&ast, sources, &modules, &scopes, &names, &flow, errors);
    finished("types");
    coverage::check(&ast, &names, &typing, errors);
    global_order::check(&ast, &modules, &names, &typing, errors);
    lints::check(&ast, &modules, &names, errors);
    slips::check(
        Quoter { ast: &ast, sources },
        modules[PRELUDE].file,
        &scopes,
        &names,
        &typing,
        errors,
    );
    finished("checks");

    for damage in faults.damage {
        errors.retain(|error| !is_in_doubt(error.span, damage, &ast, sources));
    }
    let mut diagnostics = faults.diagnostics;
    diagnostics.append(errors);
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    Analysis { ast, modules, scopes, names, captures, flow, typing, main, latest, diagnostics }
}

/// Whether an error at `span` may come from the way in which a syntax error was mended.
fn is_in_doubt(span: Span, damage: Damage, ast: &Ast, sources: &Sources) -> bool {
    let (Damage::Line(at) | Damage::Onwards(at)) = damage else { return true };
    let file = sources.file_of(at);
    let line = file.span(file.line(file.line_of(file.range(at).start)));
    if let Damage::Line(_) = damage {
        return span.start <= line.end && span.end >= line.start;
    }
    // A function comes after those inside it, so the last that holds the damage is the outermost.
    let mut bodies = ast.functions.iter().rev().map(|function| ast.exprs[function.body].span);
    match bodies.find(|body| body.start < at.start && at.end < body.end) {
        Some(body) => span.end >= line.start && span.start <= body.end,
        None => true,
    }
}
