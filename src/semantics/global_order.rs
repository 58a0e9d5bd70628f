//! The order of globals.
//!
//! Synthesized: for each function and initialiser, the latest global that it can reach, directly or
//! through any function that it mentions. An initialiser must reach only earlier ones.

use super::types::Typing;
use super::{Meaning, Modules, Resolution, VariableId};
use crate::formal::graph;
use crate::source::{Code, Diagnostic};
use crate::syntax::ast::{Ast, ExprId, FunctionId};

/// Variables are numbered file by file, globals first, so a later global compares greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct GlobalMention {
    variable: VariableId,
    at: ExprId,
}

struct FunctionMention {
    function: FunctionId,
    at: ExprId,
}

/// What a body names directly.
#[derive(Default)]
struct Mentions {
    latest: Option<GlobalMention>,
    functions: Vec<FunctionMention>,
}

pub fn check(
    ast: &Ast,
    modules: &Modules,
    names: &Resolution,
    typing: &Typing,
    errors: &mut Vec<Diagnostic>,
) {
    let program = Program { ast, names, typing };
    let reached = program.latest_reached(modules);
    for module in modules {
        for &global in &module.items.globals {
            errors.extend(program.check_initialiser(global, &module.items.globals, &reached));
        }
    }
}

struct Program<'a> {
    ast: &'a Ast,
    names: &'a Resolution,
    typing: &'a Typing,
}

impl Program<'_> {
    fn mentions(&self, body: ExprId) -> Mentions {
        let mut found = Mentions::default();
        self.ast.walk(body, &mut |at| {
            if let Meaning::Variable(variable) = self.names.exprs[at]
                && self.names.variables[variable].global.is_some()
            {
                found.latest = found.latest.max(Some(GlobalMention { variable, at }));
            } else if let Some(used) = self.typing.uses.get(&at) {
                found.functions.push(FunctionMention { function: used.function, at });
            }
        });
        found
    }

    /// The latest global that each function reaches. Only the functions that an initialiser can
    /// reach are looked into.
    fn latest_reached(&self, modules: &Modules) -> Vec<Option<GlobalMention>> {
        let count = self.ast.functions.len();
        let mut reached = vec![None; count];
        let mut callees = vec![Vec::new(); count];
        let mut is_seen = vec![false; count];
        let mut pending = Vec::new();
        for &global in modules.iter().flat_map(|module| &module.items.globals) {
            pending.extend(self.mentions(global).function_numbers());
        }
        while let Some(function) = pending.pop() {
            if is_seen[function] {
                continue;
            }
            is_seen[function] = true;
            let mentions = self.mentions(self.ast.functions[function].body);
            reached[function] = mentions.latest;
            callees[function] = mentions.function_numbers();
            pending.extend(&callees[function]);
        }

        // Functions that call each other reach the same, and come after all others that they call.
        for members in graph::components(&callees).members {
            let mut latest = None;
            for &member in &members {
                latest = latest.max(reached[member]);
                for &callee in &callees[member] {
                    latest = latest.max(reached[callee]);
                }
            }
            for &member in &members {
                reached[member] = latest;
            }
        }
        reached
    }

    /// The globals of other files are initialised before any of `same_file`.
    fn check_initialiser(
        &self,
        initialiser: ExprId,
        same_file: &[ExprId],
        reached: &[Option<GlobalMention>],
    ) -> Option<Diagnostic> {
        let is_too_late = |mention: &GlobalMention| {
            let other = self.names.variables[mention.variable].global;
            other.is_some_and(|other| {
                other >= initialiser && same_file.binary_search(&other).is_ok()
            })
        };
        let mentions = self.mentions(initialiser);
        if let Some(direct) = mentions.latest.filter(is_too_late) {
            return Some(self.no_value_yet(direct.variable, direct.at));
        }
        for FunctionMention { function, at } in mentions.functions {
            if let Some(indirect) = reached[function.index()].filter(is_too_late) {
                let inside = self.ast.exprs[indirect.at].span;
                let error = self.no_value_yet(indirect.variable, at);
                return Some(error.related(inside, "the function gets to it here"));
            }
        }
        None
    }

    fn no_value_yet(&self, variable: VariableId, at: ExprId) -> Diagnostic {
        let ident = self.names.variables[variable].ident;
        let message = format!("this needs `{}`, which has no value yet", self.ast.text(ident));
        Diagnostic::new(Code::GlobalOrder, self.ast.exprs[at].span, message)
            .related(ident.span, "it is initialised here")
            .help(
                "globals are initialised in the order of the source, and can only use earlier ones",
            )
    }
}

impl Mentions {
    fn function_numbers(&self) -> Vec<usize> {
        self.functions.iter().map(|mention| mention.function.index()).collect()
    }
}
