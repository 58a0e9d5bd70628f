//! The tokens of a line of a machine's text.

use std::ops::Range;

use crate::formal::draft::Line;
use crate::formal::notation::quotes::quoted;
use crate::formal::notation::signs::{is_epsilon, is_space};

#[derive(Clone)]
pub struct Token {
    pub text: String,
    /// If so, it is a name whatever it looks like.
    pub is_quoted: bool,
    pub place: Range<usize>,
}

impl Token {
    pub fn exact(text: &str, place: Range<usize>) -> Token {
        Token { text: text.to_owned(), is_quoted: true, place }
    }

    pub fn bare_at(text: &str, place: Range<usize>) -> Token {
        Token { text: text.to_owned(), is_quoted: false, place }
    }

    /// A piece of this one.
    pub fn part(&self, text: &str) -> Token {
        Token { text: text.to_owned(), ..self.clone() }
    }

    /// Its text, unless it is quoted.
    pub fn bare(&self) -> Option<&str> {
        if self.is_quoted { None } else { Some(&self.text) }
    }

    pub fn is(&self, text: &str) -> bool {
        self.bare() == Some(text)
    }

    pub fn is_epsilon(&self) -> bool {
        self.text.is_empty() || self.bare().is_some_and(is_epsilon)
    }

    /// What is between its braces, if it is written like a set.
    pub fn members(&self) -> Option<Vec<Token>> {
        let inside = inside_braces(self.bare()?)?;
        let members = tokens_without_comments(Line { text: inside, start: 0 })
            .into_iter()
            .filter(|it| !it.is(","));
        Some(members.map(|member| Token { place: self.place.clone(), ..member }).collect())
    }
}

/// What is between the braces of a name that is one pair of them.
pub fn inside_braces(name: &str) -> Option<&str> {
    (braced_length(name)? == name.len()).then(|| &name[1..name.len() - 1])
}

/// The texts of those that are not ε.
pub fn symbols(tokens: &[Token]) -> Vec<String> {
    tokens.iter().filter(|token| !token.is_epsilon()).map(|token| token.text.clone()).collect()
}

/// What stands between commas.
pub fn fields(tokens: &[Token]) -> Vec<Vec<Token>> {
    tokens.split(|token| token.is(",")).map(<[Token]>::to_vec).collect()
}

/// `has_hashes` says that a `#` may be a symbol here, even if no comma follows it.
pub fn tokens(line: Line, has_hashes: bool) -> Vec<Token> {
    tokens_until(line, |rest, before| starts_comment(rest, before, has_hashes))
}

/// For a part of a line, in which every `#` is a symbol.
pub fn tokens_without_comments(line: Line) -> Vec<Token> {
    tokens_until(line, |_, _| false)
}

fn tokens_until(line: Line, is_end: impl Fn(&str, Option<&Token>) -> bool) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut rest = line.text.trim_start_matches(is_space);
    while !rest.is_empty() && !is_end(rest, tokens.last()) {
        let start = line.place().end - rest.len();
        let token = match quoted(rest) {
            Some(inside) => Token::exact(&inside.text, start..start + inside.length),
            None => {
                let written = bare(rest);
                let text = if written.ends_with('}') {
                    written.replace(is_space, "")
                } else {
                    written.to_owned()
                };
                Token { text, is_quoted: false, place: start..start + written.len() }
            }
        };
        rest = rest[token.place.len()..].trim_start_matches(is_space);
        tokens.push(token);
    }
    tokens
}

/// A `#` that a comma follows is a symbol. Where it may be one anyway, it is unless words follow it.
fn starts_comment(text: &str, before: Option<&Token>, has_hashes: bool) -> bool {
    let Some(after) = text.strip_prefix('#') else { return false };
    let starts_field = before.is_none_or(|token| token.is(","));
    let is_short = |word: &str| word.chars().count() < 3 && !word.starts_with(char::is_lowercase);
    let next = after.split_whitespace().next();
    let is_a_symbol = match next {
        Some(word) if word.starts_with(',') => true,
        None | Some("#" | "/") => has_hashes,
        Some(word) => has_hashes && starts_field && is_short(word),
    };
    !is_a_symbol
}

/// The unquoted token at the start of `text`: a comma, or all up to a comma or a space.
pub fn bare(text: &str) -> &str {
    if text.starts_with(',') {
        return ",";
    }
    let mut end = 0;
    while let Some(c) = text[end..].chars().next()
        && c != ','
        && !is_space(c)
    {
        end += braced_length(&text[end..]).unwrap_or(c.len_utf8());
    }
    &text[..end]
}

/// The length of a name or a set such as `{A,B}` at the start of `text`. Its commas do not count. It may have
/// spaces only beside those, for `{ X }` is three symbols.
fn braced_length(text: &str) -> Option<usize> {
    if !text.starts_with('{') || text.starts_with("{,") {
        return None;
    }
    let end = closing_brace(text)?;
    let inside = &text[1..end];
    let is_a_member =
        |part: &str| part.split_whitespace().count() == 1 && !part.trim().starts_with('\'');
    let is_a_list = inside.contains(',') && inside.split(',').all(is_a_member);
    (is_a_list || !inside.contains(is_space)).then_some(end + 1)
}

/// A text with many braces that stand apart is no set, and is not searched to its end.
fn closing_brace(text: &str) -> Option<usize> {
    const DEEPEST_WITH_SPACES: usize = 4;
    let mut depth = 0;
    for (at, c) in text.char_indices() {
        match c {
            '{' => depth += 1,
            '}' if depth == 1 => return Some(at),
            '}' => depth -= 1,
            _ if is_space(c) && depth > DEEPEST_WITH_SPACES => return None,
            _ => {}
        }
    }
    None
}

/// Takes what follows a `/` out of a field.
pub fn take_output(field: &mut Vec<Token>) -> Option<Vec<Token>> {
    let at = field.iter().position(|token| token.bare().is_some_and(|text| text.contains('/')))?;
    let mut output = field.split_off(at);
    let with_slash = output[0].clone();
    let (before, after) = with_slash.text.split_once('/')?;
    output[0] = with_slash.part(after);
    if !before.is_empty() {
        field.push(with_slash.part(before));
    }
    Some(output)
}

/// What is in each pair of round brackets of a text.
pub fn bracketed(line: Line) -> Vec<Line> {
    let mut found = Vec::new();
    let mut rest = line;
    while let Some(open) = rest.text.find('(') {
        rest = rest.after(open + 1);
        // A bracket that a comma goes before is a letter.
        let mut closings = rest.text.match_indices(')').map(|(at, _)| at);
        let Some(close) = closings
            .find(|&at| !rest.text[..at].trim_end().ends_with([',', '\'']))
            .or(rest.text.rfind(')'))
        else {
            break;
        };
        found.push(rest.first(close));
        rest = rest.after(close);
    }
    found
}
