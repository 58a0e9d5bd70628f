//! Rules that end in `.` or `;`, as in Grammophone and in much EBNF.

use std::ops::Range;

use crate::formal::notation::scan::{Kind, Lexeme};
use crate::formal::notation::signs::ELLIPSES;
use crate::formal::remark::Remark;

const RULE_END: Kind = Kind::Operator(';');

pub struct Ended {
    /// With the ends marked, and without line ends.
    pub lexemes: Vec<Lexeme>,
    first_end: Range<usize>,
}

impl Ended {
    pub fn note(&self) -> Remark {
        let message = "this is read as the end of a rule, and not as a terminal";
        Remark::new(self.first_end.clone(), message).help("quote it to use it as a terminal")
    }
}

/// None unless each rule has such an end. The last may lack it, if the others set rules apart on one line.
pub fn mark(lexemes: &[Lexeme]) -> Option<Ended> {
    let mut marked: Vec<Lexeme> = Vec::new();
    let mut has_rule = false;
    let mut line_has_arrow = false;
    let mut rules_share_a_line = false;
    for lexeme in lexemes {
        match lexeme.kind {
            Kind::LineEnd => line_has_arrow = false,
            // What stands before an arrow's head is the end of the rule before.
            Kind::Arrow => {
                let head = marked.pop()?;
                if has_rule && !end_rule(&mut marked) {
                    return None;
                }
                marked.extend([head, lexeme.clone()]);
                rules_share_a_line |= line_has_arrow;
                line_has_arrow = true;
                has_rule = true;
            }
            _ => marked.push(lexeme.clone()),
        }
    }
    if !end_rule(&mut marked) && !rules_share_a_line {
        return None;
    }
    let first_end = marked.iter().find(|lexeme| lexeme.kind == RULE_END)?.place.clone();
    Some(Ended { lexemes: marked, first_end })
}

/// Makes the last character of the last lexeme the end of a rule, and says whether it is one.
fn end_rule(marked: &mut Vec<Lexeme>) -> bool {
    let Some(last) = marked.last().cloned() else { return false };
    if last.kind == RULE_END {
        return true;
    }
    let word = last.bare().filter(|word| !ELLIPSES.contains(word));
    let Some(rest) = word.and_then(|text| text.strip_suffix(['.', ';'])) else {
        return false;
    };
    marked.pop();
    if !rest.is_empty() {
        marked.push(Lexeme::of_word(rest, last.place.start));
    }
    marked.push(Lexeme { kind: RULE_END, place: last.place.end - 1..last.place.end });
    true
}
