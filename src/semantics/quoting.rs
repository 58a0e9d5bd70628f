//! The user's own text, for advice that is written in the user's own names.

use crate::source::{Advice, Replacement, Sources, Span, mended};
use crate::syntax::ast::{Ast, ExprId, ExprKind, Literal};

/// The most bytes of code that a help shows.
const MOST_SHOWN: usize = 72;

#[derive(Clone, Copy)]
pub struct Quoter<'a> {
    pub ast: &'a Ast,
    pub sources: &'a Sources,
}

impl<'a> Quoter<'a> {
    pub fn span(self, id: ExprId) -> Span {
        self.ast.exprs[id].span
    }

    pub fn text(self, id: ExprId) -> &'a str {
        self.sources.text(self.span(id))
    }

    /// Whether it needs parentheses before a `.` or a `[`.
    pub fn is_loose(self, id: ExprId) -> bool {
        use ExprKind::*;
        let is_compound = matches!(
            self.ast.exprs[id].kind,
            Binary { .. }
                | Unary { .. }
                | Assign { .. }
                | Lambda(_)
                | If { .. }
                | Match { .. }
                | Block { .. }
        );
        is_compound || self.text(id).starts_with('-')
    }

    /// Its text, in parentheses if it is loose.
    pub fn operand(self, id: ExprId) -> String {
        if self.is_loose(id) { format!("({})", self.text(id)) } else { self.text(id).to_owned() }
    }

    pub fn int_literal(self, id: ExprId) -> Option<i64> {
        match self.ast.exprs[id].kind {
            ExprKind::Literal(Literal::Int(value)) => Some(value),
            _ => None,
        }
    }

    /// The text of its file before a span, and after it, without the white space next to it.
    pub fn surroundings(self, span: Span) -> [&'a str; 2] {
        let file = self.sources.file_of(span);
        let range = file.range(span);
        [file.text[..range.start].trim_end(), file.text[range.end..].trim_start()]
    }

    /// "write `…`", with what a mend makes of a span.
    pub fn write(self, span: Span, mend: Vec<Replacement>) -> Advice {
        let text = mended(self.sources.file_of(span), span, &mend);
        let end = text.floor_char_boundary(MOST_SHOWN).min(text.find('\n').unwrap_or(text.len()));
        let rest = if end < text.len() { " …" } else { "" };
        Advice { help: format!("write `{}{rest}`", &text[..end]), mend }
    }

    /// The same, for a mend that replaces all of the span.
    pub fn rewrite(self, span: Span, text: String) -> Advice {
        self.write(span, vec![Replacement { span, text }])
    }

    /// The same, for a mend that puts text around an expression.
    pub fn wrap(self, before: &str, id: ExprId, after: &str) -> Advice {
        self.write(self.span(id), Advice::default().wrapping(before, self.span(id), after).mend)
    }

    /// The same, for one that adds a call such as `.len()`.
    pub fn append(self, id: ExprId, call: &str) -> Advice {
        if self.is_loose(id) {
            self.wrap("(", id, &format!("){call}"))
        } else {
            self.wrap("", id, call)
        }
    }
}
