//! What stands in the braces of a translation scheme, such as `E -> E + T {+}`.

use super::names::{Names, first_name, head_of};
use crate::formal::notation::quotes::quoted;

/// Among a rule's symbols, an output is a terminal whose name starts with this.
pub const OUTPUT_MARK: char = '\0';

/// What books call the action that writes.
const WRITERS: [&str; 7] = ["print", "println", "printf", "emit", "write", "output", "puts"];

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
/// that are quoted, or that have a symbol of the grammar between them, are terminals.
pub fn braced(line: &str, at: usize, names: &Names) -> Option<Braced> {
    let after = line[at..].strip_prefix('{')?.lines().next()?;
    if ['\'', '"'].into_iter().any(|quote| line[..at].ends_with(quote) && after.starts_with(quote))
    {
        return None;
    }
    let inside = after.trim_start();
    let call = call_of_a_writer(inside);
    let content = call.map_or(inside, |call| call.argument);
    let literal = quoted(content);
    let least = literal.as_ref().map_or(content.chars().next()?.len_utf8(), |it| it.length);
    let end = least + content[least..].find('}')?;
    let mut written = content[..end].trim_end();
    if let Some(Call { closing, .. }) = call {
        written = written.trim_end_matches(';').trim_end().strip_suffix(closing)?.trim_end();
    }
    let literal = literal.filter(|it| it.length == written.len());
    let is_tight = inside.len() == after.len();
    if literal.is_none() && call.is_none() && has_a_symbol(written, is_tight, names) {
        return None;
    }
    Some(Braced {
        length: "{}".len() + after.len() - content.len() + end,
        is_literal: literal.is_some(),
        text: literal.map_or(written.to_owned(), |it| it.text),
        is_clear: call.is_some() || is_tight,
    })
}

#[derive(Clone, Copy)]
struct Call<'a> {
    /// With the rest of the line.
    argument: &'a str,
    closing: &'static str,
}

/// `print(x)`, or without brackets `print "x"` or `print x.name`.
fn call_of_a_writer(text: &str) -> Option<Call<'_>> {
    let name = WRITERS.into_iter().find(|&name| name == first_name(text))?;
    let rest = text[name.len()..].trim_start();
    if let Some(argument) = rest.strip_prefix('(') {
        return Some(Call { argument: argument.trim_start(), closing: ")" });
    }
    let is_an_argument = quoted(rest).is_some() || rest[first_name(rest).len()..].starts_with('.');
    is_an_argument.then_some(Call { argument: rest, closing: "" })
}

/// `{id}` writes a token, and `{ id }` has one between two terminals.
fn has_a_symbol(between: &str, is_tight: bool, names: &Names) -> bool {
    let mut words = between.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'');
    let has_a_token =
        !is_tight && between.split_whitespace().any(|word| names.token(word).is_some());
    has_a_token || between.starts_with("} ") || words.any(|word| names.is_nonterminal(word))
}

/// Whether a text has a call, an attribute, or one of Bison's `$$` and `$1`.
pub fn looks_like_code(text: &str) -> bool {
    let characters = Vec::from_iter(format!(" {text} ").chars());
    characters.array_windows().any(|&[before, sign, after]| match sign {
        '(' => before.is_alphabetic(),
        '.' => before.is_alphanumeric() && after.is_alphabetic(),
        '$' => after == '$' || after.is_ascii_digit(),
        _ => false,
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
