//! Items and types.

use super::{Builder, Rest};
use crate::syntax::TokenKind;
use crate::syntax::ast::*;
use crate::syntax::table::Rule;

impl<'a> Builder<'a> {
    /// Module → (Import | Function | Struct | Enum | Impl | Binding)*
    pub(super) fn module(&mut self) -> Module {
        let mut module = Module::default();
        let mut rest = &self.tree.top[..];
        while let Some(rule) = self.peek_rule(rest) {
            match rule {
                Rule::Import => module.imports.push(self.import(&mut rest)),
                Rule::Function => module.functions.push(self.function(&mut rest)),
                Rule::Struct | Rule::Enum => module.data.push(self.data(&mut rest)),
                Rule::Impl => module.impls.push(self.impl_block(&mut rest)),
                _ => module.globals.push(self.expr(&mut rest)),
            }
        }
        module
    }

    /// Import → 'import' Path ('as' NAME)? ';'
    fn import(&mut self, outer: &mut Rest<'a>) -> Import {
        let rest = &mut self.node(outer).1;
        self.token(rest);
        let path = self.node(rest).1;
        let path = self.path(path);
        let span = path[0].span.to(self.last);
        let alias =
            if self.eat(rest, TokenKind::As) { self.ident(rest) } else { path[path.len() - 1] };
        Import { path, alias, span }
    }

    /// Function → 'fn' NAME Generics? '(' Params? ')' ('->' Type)? Block
    pub(super) fn function(&mut self, outer: &mut Rest<'a>) -> FunctionId {
        let rest = &mut self.node(outer).1;
        let start = self.token(rest).span;
        let (name, generics) = (self.ident(rest), self.generics(rest));
        self.token(rest);
        let params = self.list(rest, TokenKind::CloseParen, |this, rest| {
            let name = this.ident(rest);
            Param {
                pattern: this.binding(name),
                annotation: this.annotation(rest, TokenKind::Colon),
            }
        });
        let (result, body) = (self.annotation(rest, TokenKind::Arrow), self.expr(rest));
        let span = start.to(self.last);
        self.ast.functions.push(Function {
            name: Some(name),
            generics,
            params: params.into(),
            result,
            body,
            span,
        })
    }

    /// Generics → '[' NAME (',' NAME)* ']'
    fn generics(&mut self, rest: &mut Rest<'a>) -> Box<[Ident]> {
        match self.eat(rest, TokenKind::OpenBracket) {
            true => self.list(rest, TokenKind::CloseBracket, |this, rest| this.ident(rest)).into(),
            false => Box::default(),
        }
    }

    /// Struct → 'struct' NAME Generics? '{' Fields? '}'
    /// Enum → 'enum' NAME Generics? '{' Variants '}'
    fn data(&mut self, outer: &mut Rest<'a>) -> DataId {
        let rest = &mut self.node(outer).1;
        let keyword = self.token(rest);
        let (name, generics) = (self.ident(rest), self.generics(rest));
        self.token(rest);
        let is_struct = keyword.kind == TokenKind::Struct;
        let variants = match is_struct {
            true => vec![Variant {
                name,
                fields: self.list(rest, TokenKind::CloseBrace, Self::field).into(),
            }],
            false => self.list(rest, TokenKind::CloseBrace, Self::variant),
        };
        let span = keyword.span.to(self.last);
        self.ast.data.push(Data { name, generics, is_struct, variants: variants.into(), span })
    }

    /// NAME ':' Type
    fn field(&mut self, rest: &mut Rest<'a>) -> Field {
        let name = self.ident(rest);
        self.token(rest);
        Field { name: Some(name), annotation: self.type_expr(rest) }
    }

    /// NAME ('(' Types ')')?
    fn variant(&mut self, rest: &mut Rest<'a>) -> Variant {
        let name = self.ident(rest);
        let payload = self.types_within(rest, TokenKind::OpenParen);
        Variant {
            name,
            fields: payload.iter().map(|&annotation| Field { name: None, annotation }).collect(),
        }
    }

    /// Impl → 'impl' NAME Generics? '{' Function* '}'
    fn impl_block(&mut self, outer: &mut Rest<'a>) -> Impl {
        let rest = &mut self.node(outer).1;
        self.token(rest);
        let (name, generics) = (self.ident(rest), self.generics(rest));
        self.token(rest);
        Impl { name, generics, methods: self.list(rest, TokenKind::CloseBrace, Self::function) }
    }

    /// The type after a `:` or a `->`, if that comes next.
    pub(super) fn annotation(
        &mut self,
        rest: &mut Rest<'a>,
        sign: TokenKind,
    ) -> Option<TypeExprId> {
        self.eat(rest, sign).then(|| self.type_expr(rest))
    }

    fn types_within(&mut self, rest: &mut Rest<'a>, opener: TokenKind) -> Box<[TypeExprId]> {
        match opener.closer().filter(|_| self.eat(rest, opener)) {
            Some(closer) => self.list(rest, closer, Self::type_expr).into(),
            None => Box::default(),
        }
    }

    fn type_expr(&mut self, outer: &mut Rest<'a>) -> TypeExprId {
        let start = self.start(outer);
        let mut alone = &outer[..1];
        let (rule, mut children) = self.node(outer);
        let rest = if rule == Rule::Path { &mut alone } else { &mut children };
        let kind = self.nested(start, |this| this.type_kind(rest)).unwrap_or(TypeExprKind::Error);
        match kind {
            TypeExprKind::Tuple(parts) if parts.len() == 1 => parts[0],
            kind => self.ast.types.push(TypeExpr { kind, span: start.to(self.last) }),
        }
    }

    /// Type → Path ('[' Types ']')? | '[' Type ']' | '(' Types? ')' | 'fn' '(' Types? ')' ('->' Type)?
    fn type_kind(&mut self, rest: &mut Rest<'a>) -> TypeExprKind {
        match self.peek(rest) {
            None => {
                let path = self.node(rest).1;
                let (path, arguments) =
                    (self.path(path), self.types_within(rest, TokenKind::OpenBracket));
                let is_made_up = path.iter().any(|ident| ident.span.start == ident.span.end);
                if is_made_up {
                    TypeExprKind::Error
                } else {
                    TypeExprKind::Named { path, arguments }
                }
            }
            Some(TokenKind::OpenBracket) => {
                TypeExprKind::Array(self.types_within(rest, TokenKind::OpenBracket)[0])
            }
            Some(TokenKind::OpenParen) => {
                TypeExprKind::Tuple(self.types_within(rest, TokenKind::OpenParen))
            }
            Some(_) => {
                self.token(rest);
                let params = self.types_within(rest, TokenKind::OpenParen);
                TypeExprKind::Function { params, result: self.annotation(rest, TokenKind::Arrow) }
            }
        }
    }
}
