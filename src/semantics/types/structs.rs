//! The construction of a struct: `Point(1, 2)` or `Point(x: 1, y: 2)`.

use super::calls::Shape;
use super::expected::Expected;
use super::{Checker, Type};
use crate::source::{Code, Diagnostic, Span, count, listed, respelling};
use crate::syntax::ast::{Argument, DataId, ExprId, Field, Ident};

/// How many missing fields an error names.
const MOST_LISTED: usize = 8;

type Outcome<T> = Result<T, Box<Diagnostic>>;

impl Checker<'_> {
    pub(super) fn construction(
        &mut self,
        id: ExprId,
        data: DataId,
        arguments: &[Argument],
        expected: Option<Expected>,
    ) -> Type {
        let Shape { parts, whole } = self.fresh_variant(data, 0);
        if let Some(expected) = expected {
            self.unifier.try_unify(expected.ty, whole);
        }
        match self.field_order(self.ast.exprs[id].span, data, arguments) {
            Ok(order) => {
                let fields = &self.ast.variant(data, 0).fields;
                for (argument, index) in arguments.iter().zip(order) {
                    let place = self.ast.types[fields[index].annotation].span;
                    let field =
                        Expected::because(parts[index], place, "the field is declared here");
                    self.check(argument.value, field);
                }
            }
            Err(error) => {
                self.errors.push(*error);
                self.unifier.abandon(whole);
                self.skip(arguments);
            }
        }
        whole
    }

    /// The field that each argument is for, if every field is given exactly once.
    fn field_order(&self, call: Span, data: DataId, arguments: &[Argument]) -> Outcome<Vec<usize>> {
        let is_by_name = arguments.first().is_some_and(|first| first.name.is_some());
        if let Some(odd) = arguments.iter().find(|other| other.name.is_some() != is_by_name) {
            let span = odd.name.map_or(self.ast.exprs[odd.value].span, |name| name.span);
            let message = "fields are given either all by name or all by position";
            return Err(self.bad_construction(data, span, message).into());
        }
        let order = if is_by_name {
            self.order_by_name(data, arguments)?
        } else {
            Vec::from_iter(0..arguments.len())
        };
        self.check_count(call, data, &order)?;
        Ok(order)
    }

    fn order_by_name(&self, data: DataId, arguments: &[Argument]) -> Outcome<Vec<usize>> {
        let mut given_at = vec![None; self.ast.variant(data, 0).fields.len()];
        let mut order = Vec::new();
        for ident in arguments.iter().filter_map(|argument| argument.name) {
            let Some(index) = self.scopes.member(data, ident.name) else {
                return Err(self.no_such_field(data, ident).into());
            };
            if let Some(first) = given_at[index as usize].replace(ident.span) {
                let message = format!("`{}` is given twice", self.ast.text(ident));
                let error = Diagnostic::new(Code::BadConstruction, ident.span, message);
                return Err(error.related(first, "it is first given here").into());
            }
            order.push(index as usize);
        }
        Ok(order)
    }

    /// `order` has no field twice, so it has them all if it is as long as they are.
    fn check_count(&self, call: Span, data: DataId, order: &[usize]) -> Outcome<()> {
        let owner = self.ast.text(self.ast.data[data].name);
        let fields = &self.ast.variant(data, 0).fields;
        if order.len() == fields.len() {
            return Ok(());
        }
        if order.len() > fields.len() {
            let message =
                format!("`{owner}` has {}, not {}", count(fields.len(), "field"), order.len());
            return Err(self.bad_construction(data, call, &message).into());
        }
        let mut is_given = vec![false; fields.len()];
        for &index in order {
            is_given[index] = true;
        }
        let missing = (0..fields.len()).filter(|&index| !is_given[index]).take(MOST_LISTED);
        let missing =
            Vec::from_iter(missing.map(|index| format!("`{}`", self.field_name(&fields[index]))));
        let message = format!("this `{owner}` lacks {}", listed(&missing, "and"));
        let error = self.bad_construction(data, call, &message);
        Err(error.help("a struct is built with every field").into())
    }

    fn no_such_field(&self, data: DataId, ident: Ident) -> Diagnostic {
        let owner = self.ast.text(self.ast.data[data].name);
        let name = self.ast.text(ident);
        let fields = self.ast.variant(data, 0).fields.iter().map(|field| self.field_name(field));
        self.bad_construction(data, ident.span, &format!("`{owner}` has no field `{name}`"))
            .maybe_help(respelling(name, ident.span, fields))
    }

    fn field_name(&self, field: &Field) -> &str {
        field.name.map_or("", |ident| self.ast.text(ident))
    }

    fn bad_construction(&self, data: DataId, span: Span, message: &str) -> Diagnostic {
        Diagnostic::new(Code::BadConstruction, span, message)
            .related(self.ast.data[data].name.span, "the struct is declared here")
    }
}
