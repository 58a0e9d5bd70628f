//! Warnings for a string that seems to be meant to insert a variable, and does not.

use super::{Meaning, Resolver};
use crate::source::{Advice, Code, Diagnostic, Span};

impl Resolver<'_> {
    /// Warns of `"{x}"` and `"$x"` where `x` is a variable, so that `"${x}"` is likely to be meant.
    pub(super) fn check_insertions(&mut self, literal: Span) {
        let text = self.sources.text(literal);
        for (at, sign) in text.match_indices(['{', '$']) {
            let before = &text[..at];
            let after = &text[at + 1..];
            let found = match sign {
                "{" if before.ends_with('$') || before.ends_with("\\u") => None,
                "{" => path_before_brace(after).map(|path| (path, path.len() + "{}".len())),
                _ if before.ends_with('\\') => None,
                _ => leading_name(after).map(|name| (name, name.len() + "$".len())),
            };
            if let Some((path, length)) = found {
                let start = literal.start + at as u32;
                self.warn_if_variable(path, Span { start, end: start + length as u32 });
            }
        }
    }

    fn warn_if_variable(&mut self, path: &str, span: Span) {
        let first = path.split('.').next().unwrap_or_default();
        let Some(name) = self.ast.names.find(first) else { return };
        if let Some(local) = self.visible.get(name) {
            // Otherwise the variable would get a warning of its own, for the same mistake.
            self.out.variables[local].is_read = true;
        } else if !matches!(self.scope().value(name), Some(Meaning::Variable(_))) {
            return;
        }
        let message = format!("`{}` is printed as it stands", self.sources.text(span));
        let inserted = format!("${{{path}}}");
        let advice = Advice::from(format!("to insert the value, write `{inserted}`"));
        let warning = Diagnostic::new(Code::MissingDollar, span, message);
        self.errors.push(warning.help(advice.replacing(span, inserted)));
    }
}

/// The `p.x` of a text that starts `p.x}`.
fn path_before_brace(text: &str) -> Option<&str> {
    let end = text.find(|c: char| !c.is_alphanumeric() && !"_.".contains(c))?;
    text[end..].starts_with('}').then_some(&text[..end])
}

fn leading_name(text: &str) -> Option<&str> {
    let end = text.find(|c: char| !c.is_alphanumeric() && c != '_')?;
    (end > 0).then_some(&text[..end])
}
