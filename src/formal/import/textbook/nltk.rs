//! What NLTK adds to the plain notation.

use crate::formal::notation::rules::Name;
use crate::formal::notation::scan::{Kind, Lexeme, NO_OPERATORS, Style, scan};

/// Takes out a line's opening `%start S` or `% start S`, and gives the name.
pub fn take_start_directive(lexemes: &mut Vec<Lexeme>) -> Option<Name> {
    for at in 0..lexemes.len() {
        if at > 0 && lexemes[at - 1].kind != Kind::LineEnd {
            continue;
        }
        let last = match (lexemes[at].bare(), lexemes.get(at + 1).and_then(Lexeme::bare)) {
            (Some("%start"), _) => at + 1,
            (Some("%"), Some("start")) => at + 2,
            _ => continue,
        };
        let text = lexemes.get(last)?.bare()?.to_owned();
        let name = Name { text, style: Style::Bare, place: lexemes[last].place.clone() };
        lexemes.drain(at..=last);
        return Some(name);
    }
    None
}

pub fn has_probabilities(text: &str) -> bool {
    text.contains('[')
        && scan(text, NO_OPERATORS).is_ok_and(|lexemes| lexemes.iter().any(is_probability))
}

/// `[0.25]`
pub fn is_probability(lexeme: &Lexeme) -> bool {
    let inside = lexeme.bare().and_then(|text| text.strip_prefix('[')?.strip_suffix(']'));
    inside.is_some_and(|number| number.contains('.') && number.parse::<f64>().is_ok())
}
