//! What `X.name` and `n₀` refer to in a production.

use super::code::{Outcome, bad};
use super::names::{Names, Subscripted};
use super::specification::{Reference, Referent, Specification};
use crate::formal::attributes::dependencies::Occurrence;
use crate::formal::{Nonterminal, ProductionId};
use crate::source::{Diagnostic, File, Span, closest, listed};
use crate::syntax::{Token, TokenKind};

/// Every token has this attribute, and every nonterminal: the terminals below it, joined.
pub const LEXEME: &str = "lexeme";

/// Where one definition stands.
pub struct Scope<'a> {
    pub specification: &'a Specification,
    pub file: &'a File,
    pub names: &'a Names,
    pub id: ProductionId,
    /// Whether its target is written like `n0`. Otherwise such a name is rather a variable.
    pub has_bare_attributes: bool,
}

impl Scope<'_> {
    fn text(&self, span: Span) -> &str {
        &self.file.text[self.file.range(span)]
    }

    pub fn references(&self, expression: &[Token]) -> Outcome<Vec<Reference>> {
        let mut references = Vec::new();
        for at in 0..expression.len() {
            // In `a.X.name`, the `X` is a field.
            if at == 0 || expression[at - 1].kind != TokenKind::Dot {
                references.extend(self.reference(&expression[at..])?);
            }
        }
        Ok(references)
    }

    /// The one at the start of some tokens, if there is one.
    pub fn reference(&self, tokens: &[Token]) -> Outcome<Option<Reference>> {
        use TokenKind::{Dot, Name};
        if let [owner, dot, name, ..] = *tokens
            && [owner.kind, dot.kind, name.kind] == [Name, Dot, Name]
        {
            let span = owner.span.to(name.span);
            let [owner, name] = [owner, name].map(|token| self.text(token.span));
            if let Some(position) = self.position(owner, span)? {
                return self.attribute_at(position, name, span).map(Some);
            }
            if let Some(at) = self.token(owner, name, span)? {
                return Ok(Some(Reference { span, referent: Referent::Token { at } }));
            }
        }
        if tokens[0].kind == Name { self.placed_attribute(tokens[0].span) } else { Ok(None) }
    }

    /// The subscript of `n₁` is that of a nonterminal. If none has any, it counts them from the head,
    /// which is 0.
    fn placed_attribute(&self, span: Span) -> Outcome<Option<Reference>> {
        let written = self.text(span);
        let Subscripted { stem, subscript: Some(number) } = Subscripted::of(written) else {
            return Ok(None);
        };
        let is_declared = |owner: Nonterminal| self.specification.attribute(owner, &stem).is_some();
        let may_be_a_variable = written.is_ascii() && !self.has_bare_attributes;
        if may_be_a_variable || !self.specification.grammar().nonterminals().any(is_declared) {
            return Ok(None);
        }
        let subscripts = Vec::from_iter(
            self.specification.names(self.id).iter().map(|name| Subscripted::of(name).subscript),
        );
        let position = match Vec::from_iter(
            (0..subscripts.len()).filter(|&at| subscripts[at] == Some(number)),
        )[..]
        {
            [position] => position,
            [] if subscripts.get(number) == Some(&None) => number,
            [] => {
                return Err(bad(
                    span,
                    format!("this production has no nonterminal number {number}"),
                )
                .into());
            }
            _ => {
                return Err(bad(
                    span,
                    format!("several nonterminals of this production have the number {number}"),
                )
                .into());
            }
        };
        self.attribute_at(position, &stem, span).map(Some)
    }

    fn attribute_at(&self, position: usize, name: &str, span: Span) -> Outcome<Reference> {
        let member = self.specification.dependencies.members(self.id)[position];
        let referent = match self.specification.attribute(member, name) {
            Some(attribute) => Referent::Attribute(Occurrence { position, attribute }),
            None if name == LEXEME => Referent::Lexeme { position },
            None => return Err(self.unknown_attribute(member, name, span).into()),
        };
        Ok(Reference { span, referent })
    }

    /// The position in the body of the token whose attribute this is. None if it is rather a variable's
    /// field.
    pub fn token(&self, owner: &str, name: &str, span: Span) -> Outcome<Option<usize>> {
        let tokens = &self.specification.rules[self.id.index()].tokens;
        let wanted = Subscripted::of(owner);
        let alike = tokens.iter().filter(|token| Subscripted::of(&token.name) == wanted);
        let error = match Vec::from_iter(alike)[..] {
            [] if name == LEXEME && self.names.token(owner).is_some() => {
                bad(span, format!("this production has no `{owner}`"))
            }
            [] => return Ok(None),
            _ if name != LEXEME => {
                bad(span, format!("`{owner}` is a token, and has no attribute `{name}`"))
                    .help(format!("its text is `{owner}.lexeme`"))
            }
            [only] => return Ok(Some(only.at)),
            _ => bad(span, format!("`{owner}` stands more than once in this production"))
                .help(format!("tell them apart by subscripts, as in `{owner}1` and `{owner}2`")),
        };
        Err(error.into())
    }

    /// None if the name is no nonterminal at all.
    fn position(&self, owner: &str, span: Span) -> Outcome<Option<usize>> {
        let names = self.specification.names(self.id);
        let wanted = Subscripted::of(owner);
        let error = match Vec::from_iter(
            (0..names.len()).filter(|&at| Subscripted::of(&names[at]) == wanted),
        )[..]
        {
            [position] => return Ok(Some(position)),
            [] if self.specification.grammar().nonterminal(&wanted.stem).is_none() => {
                return Ok(None);
            }
            [] => bad(span, format!("this production has no `{owner}`"))
                .help(format!("it has {}", listed(names, "and"))),
            _ => bad(span, format!("`{owner}` stands more than once in this production"))
                .help(format!("tell them apart by subscripts, as in `{owner}0` and `{owner}1`")),
        };
        Err(error.into())
    }

    fn unknown_attribute(&self, member: Nonterminal, name: &str, span: Span) -> Diagnostic {
        let owner = self.specification.grammar().name(member);
        let attributes = &self.specification.dependencies.attributes[member.index()];
        let help = match closest(name, attributes.iter().map(|each| &*each.name)) {
            Some(similar) => format!("did you mean `{similar}`?"),
            None => format!("declare it, as in `synthesized {name}: int on {owner}`"),
        };
        bad(span, format!("`{owner}` has no attribute `{name}`")).help(help)
    }
}
