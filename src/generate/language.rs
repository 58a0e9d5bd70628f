//! The languages that a parser can be written in, and how each spells what a parser needs.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Let,
    Rust,
}

impl Language {
    /// A literal of this text.
    pub fn string(self, text: &str) -> String {
        let mut literal = String::from('"');
        for c in text.chars() {
            let is_let = self == Language::Let;
            if c == '\\' || c == '"' || (is_let && c == '$') {
                literal.extend(['\\', c]);
            } else if is_invisible(c) || (is_let && c == '{') {
                literal += &format!("\\u{{{:x}}}", c as u32);
            } else {
                literal.push(c);
            }
        }
        literal + "\""
    }

    /// What follows the first attempt to parse, where a word may have other splits.
    pub(super) fn retry(self) -> &'static str {
        match self {
            Language::Let => {
                "    if _failure != \"\" {\n        \
                 match _other_split(text) { Option.Some(word) => _parse_word(word), Option.None => {} }\n    }\n"
            }
            Language::Rust => ".or_else(|why| other_split(text).map_or(Err(why), parse))",
        }
    }

    /// The template of the search for another split.
    pub(super) fn search(self) -> &'static str {
        match self {
            Language::Let => include_str!("templates/search.let"),
            Language::Rust => include_str!("templates/search.rs.in"),
        }
    }

    /// What stands before the name of one of the template's own functions and variables.
    pub(super) fn own(self) -> &'static str {
        match self {
            Language::Let => "_",
            Language::Rust => "self.",
        }
    }
}

/// Controls, and the marks that change the direction of text.
pub(super) fn is_invisible(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
