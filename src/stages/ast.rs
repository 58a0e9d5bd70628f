//! The abstract syntax tree of one file, with a label on each node and a role on each edge.

use super::{SourceTree, excerpt};
use crate::render::{Attribute, TreeNode};
use crate::source::{File, Span};
use crate::syntax::ast::*;

/// Anything that is drawn as a node.
#[derive(Clone, Copy)]
pub enum Part<'a> {
    Module(&'a Module),
    Import(&'a Import),
    Impl(&'a Impl),
    Data(DataId),
    Variant(&'a Variant),
    Field(&'a Field),
    Function(FunctionId),
    Param(&'a Param),
    Arm(&'a Arm),
    Expr(ExprId),
    Pattern(PatternId),
    Type(TypeExprId),
}

/// The tree of a module. `decorate` gives the attributes of a part, and is told which top-level
/// function or method the part is in.
pub fn of(
    file: &File,
    ast: &Ast,
    module: &Module,
    decorate: impl Fn(Part, Option<FunctionId>) -> Vec<Attribute>,
) -> SourceTree {
    let mut out = SourceTree::default();
    let mut pending = vec![(None, None, "", Part::Module(module))];
    while let Some((parent, owner, role, part)) = pending.pop() {
        let owner = owner.or(if let Part::Function(id) = part { Some(id) } else { None });
        let mut describer = Describer { file, ast, children: Vec::new() };
        let label = describer.part(part);
        let node = TreeNode {
            is_marked: label == "Error",
            label: if role.is_empty() { label } else { format!("{role}: {label}") },
            attributes: decorate(part, owner),
            is_terminal: describer.children.is_empty(),
            ..TreeNode::default()
        };
        let number = out.add(parent, node, describer.span(part));
        let children = describer.children.into_iter().rev();
        pending.extend(children.map(|(role, child)| (Some(number), owner, role, child)));
    }
    out
}

/// Each method gives the label of one node, and notes its children with their roles.
struct Describer<'a> {
    file: &'a File,
    ast: &'a Ast,
    children: Vec<(&'a str, Part<'a>)>,
}

impl<'a> Describer<'a> {
    fn add(&mut self, role: &'a str, parts: impl IntoIterator<Item = Part<'a>>) {
        self.children.extend(parts.into_iter().map(|part| (role, part)));
    }

    fn name(&self, ident: Ident) -> &'a str {
        &self.ast.names[ident.name]
    }

    fn joined(&self, idents: &[Ident], separator: &str) -> String {
        idents.iter().map(|&ident| self.name(ident)).collect::<Vec<_>>().join(separator)
    }

    fn heading(&self, kind: &str, name: Ident, generics: &[Ident]) -> String {
        match generics {
            [] => format!("{kind} {}", self.name(name)),
            _ => format!("{kind} {}[{}]", self.name(name), self.joined(generics, ", ")),
        }
    }

    fn text(&self, span: Span) -> String {
        excerpt(&self.file.text[self.file.range(span)])
    }

    fn span(&self, part: Part) -> Span {
        let ast = self.ast;
        let up_to =
            |first: Span, last: Option<Part>| last.map_or(first, |l| first.to(self.span(l)));
        match part {
            Part::Module(_) => self.file.span(0..self.file.text.len()),
            Part::Import(import) => import.span,
            Part::Impl(block) => {
                up_to(block.name.span, block.methods.last().copied().map(Part::Function))
            }
            Part::Data(id) => ast.data[id].span,
            Part::Variant(variant) => {
                up_to(variant.name.span, variant.fields.last().map(Part::Field))
            }
            Part::Field(field) => {
                let annotation = ast.types[field.annotation].span;
                field.name.map_or(annotation, |name| name.span.to(annotation))
            }
            Part::Function(id) => ast.functions[id].span,
            Part::Param(param) => {
                up_to(ast.patterns[param.pattern].span, param.annotation.map(Part::Type))
            }
            Part::Arm(arm) => ast.patterns[arm.pattern].span.to(ast.exprs[arm.body].span),
            Part::Expr(id) => ast.exprs[id].span,
            Part::Pattern(id) => ast.patterns[id].span,
            Part::Type(id) => ast.types[id].span,
        }
    }

    fn part(&mut self, part: Part<'a>) -> String {
        match part {
            Part::Module(module) => self.module(module),
            Part::Import(import) => {
                format!("Import {} as {}", self.joined(&import.path, "."), self.name(import.alias))
            }
            Part::Impl(block) => {
                self.add("", block.methods.iter().copied().map(Part::Function));
                self.heading("Impl", block.name, &block.generics)
            }
            Part::Data(id) => {
                let data = &self.ast.data[id];
                match &*data.variants {
                    [only] if data.is_struct => self.add("", only.fields.iter().map(Part::Field)),
                    variants => self.add("", variants.iter().map(Part::Variant)),
                }
                let kind = if data.is_struct { "Struct" } else { "Enum" };
                self.heading(kind, data.name, &data.generics)
            }
            Part::Variant(variant) => {
                self.add("", variant.fields.iter().map(|field| Part::Type(field.annotation)));
                self.heading("Variant", variant.name, &[])
            }
            Part::Field(field) => {
                self.add("", [Part::Type(field.annotation)]);
                field.name.map_or("Field".into(), |name| self.heading("Field", name, &[]))
            }
            Part::Function(id) => self.function(id),
            Part::Param(param) => {
                self.add("", [Part::Pattern(param.pattern)]);
                self.add("", param.annotation.map(Part::Type));
                "Parameter".into()
            }
            Part::Arm(arm) => {
                self.add("", [Part::Pattern(arm.pattern)]);
                self.add("guard", arm.guard.map(Part::Expr));
                self.add("body", [Part::Expr(arm.body)]);
                "Arm".into()
            }
            Part::Expr(id) => self.expr(id),
            Part::Pattern(id) => self.pattern(id),
            Part::Type(id) => format!("Type {}", self.text(self.ast.types[id].span)),
        }
    }

    fn module(&mut self, module: &'a Module) -> String {
        let mut items: Vec<_> = module.imports.iter().map(Part::Import).collect();
        items.extend(module.data.iter().copied().map(Part::Data));
        items.extend(module.impls.iter().map(Part::Impl));
        items.extend(module.functions.iter().copied().map(Part::Function));
        items.extend(module.globals.iter().copied().map(Part::Expr));
        items.sort_by_key(|&item| self.span(item).start);
        self.add("", items);
        "Module".into()
    }

    fn function(&mut self, id: FunctionId) -> String {
        let function = &self.ast.functions[id];
        self.add("", function.params.iter().map(Part::Param));
        self.add("result", function.result.map(Part::Type));
        self.add("body", [Part::Expr(function.body)]);
        let named = |name| self.heading("Function", name, &function.generics);
        function.name.map_or("Lambda".into(), named)
    }

    fn pattern(&mut self, id: PatternId) -> String {
        let pattern = &self.ast.patterns[id];
        self.add("", self.ast.subpatterns(id).iter().copied().map(Part::Pattern));
        match &pattern.kind {
            PatternKind::Wildcard => "Wildcard".into(),
            PatternKind::Binding(name) => format!("Binding {}", &self.ast.names[*name]),
            PatternKind::Literal(_) => format!("Literal {}", self.text(pattern.span)),
            PatternKind::Range(_) => format!("Range {}", self.text(pattern.span)),
            PatternKind::Tuple(_) => "Tuple".into(),
            PatternKind::Variant { path, .. } => format!("Variant {}", self.joined(path, ".")),
            PatternKind::Or(_) => "Or".into(),
            PatternKind::Error => "Error".into(),
        }
    }

    /// Notes those of the children that are there, and gives the label.
    fn with(&mut self, label: &str, children: &[(&'a str, Option<ExprId>)]) -> String {
        for &(role, child) in children {
            self.add(role, child.map(Part::Expr));
        }
        label.into()
    }

    fn expr(&mut self, id: ExprId) -> String {
        let ast = self.ast;
        let label = match ast.exprs[id].kind {
            // The children of these have roles, or are not all expressions.
            ExprKind::Lambda(function) | ExprKind::Function { function, .. } => {
                return self.function(function);
            }
            ExprKind::Repeat { element, count } => {
                return self.with("Repeat", &[("", Some(element)), ("count", Some(count))]);
            }
            ExprKind::Call { callee, ref arguments } => {
                self.add("callee", [Part::Expr(callee)]);
                for argument in arguments {
                    let role = argument.name.map_or("", |name| self.name(name));
                    self.add(role, [Part::Expr(argument.value)]);
                }
                return "Call".into();
            }
            ExprKind::Slice { base, from, to, .. } => {
                return self.with("Slice", &[("", Some(base)), ("from", from), ("to", to)]);
            }
            ExprKind::Block { ref statements, value } => {
                self.add("", statements.iter().map(|statement| Part::Expr(statement.expr)));
                return self.with("Block", &[("value", value)]);
            }
            ExprKind::If { condition, then, otherwise } => {
                let children = [("", Some(condition)), ("then", Some(then)), ("else", otherwise)];
                return self.with("If", &children);
            }
            ExprKind::Match { scrutinee, ref arms } => {
                self.add("", [Part::Expr(scrutinee)].into_iter().chain(arms.iter().map(Part::Arm)));
                return "Match".into();
            }
            ExprKind::While { condition, body } => {
                return self.with("While", &[("", Some(condition)), ("body", Some(body))]);
            }
            ExprKind::For { pattern, iterable, body, .. } => {
                self.add("", [Part::Pattern(pattern)]);
                return self.with("For", &[("in", Some(iterable)), ("body", Some(body))]);
            }
            ExprKind::Range { from, to, is_inclusive, step } => {
                let label = if is_inclusive { "Range ..=" } else { "Range .." };
                return self.with(label, &[("", Some(from)), ("", Some(to)), ("by", step)]);
            }

            ExprKind::Matches { pattern, .. } => {
                self.add("", [Part::Pattern(pattern)]);
                "Matches".into()
            }
            ExprKind::Let { is_mutable, pattern, annotation, .. } => {
                self.add("", [Part::Pattern(pattern)]);
                self.add("", annotation.map(Part::Type));
                if is_mutable { "Var" } else { "Let" }.into()
            }
            ExprKind::Literal(Literal::Str(ref text)) => format!("Literal \"{}\"", excerpt(text)),
            ExprKind::Literal(_) => format!("Literal {}", self.text(ast.exprs[id].span)),
            ExprKind::Name(name) => format!("Name {}", &ast.names[name]),
            ExprKind::Unary { op: UnaryOp::Negate, .. } => "Unary -".into(),
            ExprKind::Unary { op: UnaryOp::Not, .. } => "Unary !".into(),
            ExprKind::Unary { op: UnaryOp::Complement, .. } => "Unary ~".into(),
            ExprKind::Binary { at, .. } => format!("Binary {}", self.text(at)),
            ExprKind::Assign { at, .. } => format!("Assign {}", self.text(at)),
            ExprKind::Member { name, .. } => format!("Member .{}", self.name(name)),
            ExprKind::TupleField { index, .. } => format!("TupleField .{index}"),
            ExprKind::Interpolation(_) => "Interpolation".into(),
            ExprKind::Tuple(_) => "Tuple".into(),
            ExprKind::Array(_) => "Array".into(),
            ExprKind::Map(_) => "Map".into(),
            ExprKind::Comprehension { .. } => "Comprehension".into(),
            ExprKind::Collect { .. } => "Collect".into(),
            ExprKind::Index { .. } => "Index".into(),
            ExprKind::Try(_) => "Try".into(),
            ExprKind::Return(_) => "Return".into(),
            ExprKind::Break => "Break".into(),
            ExprKind::Continue => "Continue".into(),
            ExprKind::Error => "Error".into(),
        };
        ast.for_each_child(id, |child| self.add("", [Part::Expr(child)]));
        label
    }
}
