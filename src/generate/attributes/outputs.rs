//! What stands in the braces of a translation scheme, such as `E -> E + T {+}`.

use super::names::{Names, head_of};
use crate::formal::notation::quotes::quoted;

/// Among a rule's symbols, an output is a terminal whose name starts with this.
pub const OUTPUT_MARK: char = '\0';

/// An output as it is written.
pub struct Braced {
    /// With the braces.
    pub length: usize,
    pub text: String,
    /// Whether it is in quotes, and so can be no token.
    pub is_literal: bool,
    /// Whether it cannot well be meant as two terminals with something between.
    pub is_clear: bool,
}

/// The output that starts at a place of a line: `{+}`, `{'+'}`, `{print('+')}` or `{num.lexeme}`. Braces
/// that are quoted, or that have a nonterminal between them, are terminals.
pub fn braced(line: &str, at: usize, names: &Names) -> Option<Braced> {
    let after = line[at..].strip_prefix('{')?.lines().next()?;
    if ['\'', '"'].into_iter().any(|quote| line[..at].ends_with(quote) && after.starts_with(quote))
    {
        return None;
    }
    let inside = after.trim_start();
    let argument = ["print", "emit"]
        .into_iter()
        .find_map(|name| inside.strip_prefix(name)?.trim_start().strip_prefix('('));
    let content = argument.unwrap_or(inside).trim_start();
    let literal = quoted(content);
    let least = literal.as_ref().map_or(content.chars().next()?.len_utf8(), |it| it.length);
    let end = least + content[least..].find('}')?;
    let mut written = content[..end].trim_end();
    if argument.is_some() {
        written = written.trim_end_matches(';').trim_end().strip_suffix(')')?.trim_end();
    }
    let literal = literal.filter(|it| it.length == written.len());
    let mut words = written.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'');
    if literal.is_none()
        && argument.is_none()
        && (words.any(|word| names.is_nonterminal(word)) || written.starts_with("} "))
    {
        return None;
    }
    Some(Braced {
        length: "{}".len() + after.len() - content.len() + end,
        is_literal: literal.is_some(),
        text: literal.map_or(written.to_owned(), |it| it.text),
        is_clear: argument.is_some() || inside.len() == after.len(),
    })
}

/// A file is a scheme if it declares no attribute, and has an output that is clearly one.
pub fn is_a_scheme(text: &str, names: &Names) -> bool {
    let has_output = |line: &str| {
        line.match_indices('{').any(|(at, _)| braced(line, at, names).is_some_and(|it| it.is_clear))
    };
    let is_a_rule = |line: &&str| head_of(line).is_some() || line.trim_start().starts_with('|');
    !names.has_attributes() && text.lines().filter(is_a_rule).any(has_output)
}
