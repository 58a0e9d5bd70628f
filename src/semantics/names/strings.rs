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
                "{" if follows_a_command(before) => None,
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
        let written = self.sources.text(span);
        let file = self.sources.file_of(span);
        // A template, whose gaps the program fills by itself.
        if file.text.contains(&format!("replace(\"{written}\"")) {
            return;
        }
        let inserted = format!("${{{path}}}");
        let mut advice = Advice::from(format!("to insert the value, write `{inserted}`"));
        let after_dot = file.text[file.range(span).end..].strip_prefix('.');
        match after_dot.and_then(leading_name).filter(|_| written.starts_with('$')) {
            Some(field) => advice.help += &format!(", or `${{{path}.{field}}}` for a field"),
            None => advice = advice.replacing(span, inserted),
        }
        let message = format!("`{written}` is printed as it stands");
        self.errors.push(Diagnostic::new(Code::MissingDollar, span, message).help(advice));
    }
}

/// Whether a text ends in a command of LaTeX, such as `\\frac`, or in an argument of one.
fn follows_a_command(text: &str) -> bool {
    let is_in_command = |c: char| c.is_alphanumeric() || "{}".contains(c);
    let before = text.trim_end_matches(is_in_command);
    before.len() < text.len() && before.ends_with("\\\\")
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
