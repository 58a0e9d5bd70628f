//! The outline of a file.

use super::occurrences::Entity;
use super::{Kind, Snapshot};
use crate::source::Span;
use crate::syntax::ast::{DataId, FunctionId};

pub struct Symbol {
    pub name: Span,
    /// All of its declaration.
    pub extent: Span,
    pub kind: Kind,
    pub detail: String,
    pub children: Vec<Symbol>,
}

impl Snapshot {
    /// In the order of the text.
    pub fn symbols(&self) -> Vec<Symbol> {
        let analysis = &self.analysis;
        let items = &analysis.modules[self.module_of(self.point(0))].items;
        let mut symbols =
            Vec::from_iter(items.functions.iter().map(|&function| self.function_symbol(function)));
        symbols.extend(items.data.iter().map(|&data| self.data_symbol(data)));
        for block in &items.impls {
            let children =
                Vec::from_iter(block.methods.iter().map(|&method| self.function_symbol(method)));
            let name = block.name.span;
            let extent = children.iter().fold(name, |so_far, child| so_far.to(child.extent));
            symbols.push(Symbol {
                name,
                extent,
                kind: Kind::Impl,
                detail: "impl".into(),
                children,
            });
        }
        for (id, variable) in analysis.names.variables.iter_enumerated() {
            if let Some(global) =
                variable.global.filter(|global| items.globals.binary_search(global).is_ok())
            {
                symbols.push(self.symbol(Entity::Variable(id), analysis.ast.exprs[global].span));
            }
        }
        symbols.sort_by_key(|symbol| symbol.name);
        written(symbols)
    }

    fn symbol(&self, entity: Entity, extent: Span) -> Symbol {
        let name = self.declaration(entity);
        let extent = if extent.contains(name) { extent } else { name };
        Symbol {
            name,
            extent,
            kind: self.kind(entity),
            detail: self.code(entity),
            children: Vec::new(),
        }
    }

    fn function_symbol(&self, function: FunctionId) -> Symbol {
        self.symbol(Entity::Function(function), self.analysis.ast.functions[function].span)
    }

    fn data_symbol(&self, id: DataId) -> Symbol {
        let data = &self.analysis.ast.data[id];
        let members = if data.is_struct {
            Vec::from_iter(
                (0..data.variants[0].fields.len() as u32).map(|index| Entity::Field(id, index)),
            )
        } else {
            Vec::from_iter((0..data.variants.len() as u32).map(|index| Entity::Variant(id, index)))
        };
        let children = members
            .into_iter()
            .map(|member| self.symbol(member, self.declaration(member)))
            .collect();
        Symbol { children, detail: String::new(), ..self.symbol(Entity::Data(id), data.span) }
    }
}

/// Leaves out what has only a name that error recovery has made up.
fn written(symbols: Vec<Symbol>) -> Vec<Symbol> {
    let named = symbols.into_iter().filter(|symbol| !symbol.name.is_empty());
    named.map(|symbol| Symbol { children: written(symbol.children), ..symbol }).collect()
}
