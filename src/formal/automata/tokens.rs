//! The tokens of a line of a machine's text form.

use std::ops::Range;

use crate::formal::notation::quotes::quoted;
use crate::formal::notation::signs::EPSILONS;

#[derive(Clone)]
pub struct Token {
    pub text: String,
    pub is_quoted: bool,
    pub place: Range<usize>,
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        !self.is_quoted && self.text == text
    }

    pub fn is_epsilon(&self) -> bool {
        self.text.is_empty() || (!self.is_quoted && EPSILONS.contains(&&*self.text))
    }
}

/// `offset` is where the line starts in its file.
pub fn tokens(line: &str, offset: usize) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut rest = line.trim_start();
    while !rest.is_empty() && !starts_comment(rest, tokens.is_empty()) {
        let start = offset + line.len() - rest.len();
        let token = match quoted(rest) {
            Some(inside) => {
                Token { text: inside.text, is_quoted: true, place: start..start + inside.length }
            }
            None => {
                let text = bare(rest);
                Token { text: text.to_owned(), is_quoted: false, place: start..start + text.len() }
            }
        };
        rest = rest[token.place.len()..].trim_start();
        tokens.push(token);
    }
    tokens
}

/// Within a line, a `#` that a comma follows is a letter.
fn starts_comment(text: &str, is_first: bool) -> bool {
    text.strip_prefix('#').is_some_and(|after| is_first || !after.trim_start().starts_with(','))
}

/// The unquoted token at the start of `text`: a comma, or all up to a comma or a space.
pub fn bare(text: &str) -> &str {
    if text.starts_with(',') {
        return ",";
    }
    let mut end = 0;
    while let Some(c) = text[end..].chars().next()
        && c != ','
        && !c.is_whitespace()
    {
        end += braced_length(&text[end..]).unwrap_or(c.len_utf8());
    }
    &text[..end]
}

/// The length of a name such as `{A,B}` at the start of `text`. Its commas do not count.
fn braced_length(text: &str) -> Option<usize> {
    if !text.starts_with('{') || text.starts_with("{,") {
        return None;
    }
    let mut depth = 0;
    for (at, c) in text.char_indices().take_while(|(_, c)| !c.is_whitespace()) {
        match c {
            '{' => depth += 1,
            '}' if depth == 1 => return Some(at + 1),
            '}' => depth -= 1,
            _ => {}
        }
    }
    None
}
