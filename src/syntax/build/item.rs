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
        let rest = &mut self.children(outer);
        let keyword = self.token(rest);
        let path = self.path(rest);
        let span = path[0].span.to(self.last);
        let alias =
            if self.eat(rest, TokenKind::As) { self.ident(rest) } else { path[path.len() - 1] };
        Import { path, alias, span, statement: keyword.span.to(self.token(rest).span) }
    }

    /// Function → 'fn' NAME Generics? '(' Params? ')' ('->' Type)? Block
    pub(super) fn function(&mut self, outer: &mut Rest<'a>) -> FunctionId {
        let rest = &mut self.children(outer);
        let start = self.token(rest).span;
        let name = self.ident(rest);
        let generics = self.generics(rest);
        self.token(rest);
        let params = self.list(rest, TokenKind::CloseParen, Self::param).into();
        let result = self.annotation(rest, TokenKind::Arrow);
        let body = self.expr(rest);
        let span = start.to(self.last);
        self.ast.functions.push(Function { name: Some(name), generics, params, result, body, span })
    }

    /// 'self' | NAME ':' Type
    fn param(&mut self, rest: &mut Rest<'a>) -> Param {
        let name = self.ident(rest);
        Param { pattern: self.binding(name), annotation: self.annotation(rest, TokenKind::Colon) }
    }

    /// Generics → '[' NAME (',' NAME)* ']'
    fn generics(&mut self, rest: &mut Rest<'a>) -> Box<[Ident]> {
        if !self.eat(rest, TokenKind::OpenBracket) {
            return Box::default();
        }
        self.list(rest, TokenKind::CloseBracket, |this, rest| this.ident(rest)).into()
    }

    /// Struct → 'struct' NAME Generics? '{' Fields? '}'
    /// Enum → 'enum' NAME Generics? '{' Variants '}'
    fn data(&mut self, outer: &mut Rest<'a>) -> DataId {
        let rest = &mut self.children(outer);
        let keyword = self.token(rest);
        let name = self.ident(rest);
        let generics = self.generics(rest);
        self.token(rest);
        let is_struct = keyword.kind == TokenKind::Struct;
        let variants = if is_struct {
            let fields = self.list(rest, TokenKind::CloseBrace, Self::field).into();
            vec![Variant { name, fields }]
        } else {
            self.list(rest, TokenKind::CloseBrace, Self::variant)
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
        let rest = &mut self.children(outer);
        self.token(rest);
        let name = self.ident(rest);
        let generics = self.generics(rest);
        self.token(rest);
        Impl { name, generics, methods: self.list(rest, TokenKind::CloseBrace, Self::function) }
    }

    /// The type after a `:` or a `->`, if that comes next.
    pub(super) fn annotation(
        &mut self,
        rest: &mut Rest<'a>,
        sign: TokenKind,
    ) -> Option<TypeExprId> {
        if self.eat(rest, sign) { Some(self.type_expr(rest)) } else { None }
    }

    fn types_within(&mut self, rest: &mut Rest<'a>, opener: TokenKind) -> Box<[TypeExprId]> {
        if !self.eat(rest, opener) {
            return Box::default();
        }
        let closer = opener.closer().expect("it is a bracket");
        self.list(rest, closer, Self::type_expr).into()
    }

    fn type_expr(&mut self, outer: &mut Rest<'a>) -> TypeExprId {
        let start = self.start(outer);
        let mut alone = &outer[..1];
        let (rule, mut children) = self.node(outer);
        // The node of a `Type` that is only a path is left out of the tree.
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
                let path = self.path(rest);
                let arguments = self.types_within(rest, TokenKind::OpenBracket);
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
