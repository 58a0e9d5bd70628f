//! Unusual arrows, and several rules on a line.

use std::ops::Range;

use super::layout::label_length;
use super::symbols::Heads;
use crate::formal::draft::{Edit, Line, lines};
use crate::formal::notation::scan::{Kind, Lexeme, stands_alone};
use crate::formal::notation::signs::{BARS, DEFINING_SIGNS, RARE_ARROWS, at_start, has_arrow};
use crate::formal::remark::Remark;

const ARROW: &str = " -> ";

/// Puts `->` in the place of each sign that serves as an arrow.
pub fn unusual(text: &str) -> Vec<Edit> {
    let lines = Vec::from_iter(lines(text).filter(|line| !line.is_aside()).map(Line::trimmed));
    let has_usual = lines.iter().any(|line| has_arrow(line.text));
    let mut edits = Vec::new();
    let mut is_left_open = false;
    for &line in &lines {
        if !has_arrow(line.text) && !is_left_open {
            edits.extend(rare_arrow(line, has_usual));
        }
        is_left_open = line.text.ends_with(BARS);
    }
    if has_usual || !edits.is_empty() {
        return edits;
    }
    let with =
        |sign: &&str| Vec::from_iter(lines.iter().filter_map(|&line| defining_sign(line, sign)));
    DEFINING_SIGNS.iter().rev().map(with).max_by_key(Vec::len).unwrap_or_default()
}

/// Beside usual arrows, it takes one word on the left to make it more than a terminal.
fn rare_arrow(line: Line, has_usual: bool) -> Option<Edit> {
    let line = line.after(label_length(line.text, true));
    let mut starts = line.text.char_indices().map(|(at, _)| at);
    let (at, arrow) =
        starts.find_map(|at| Some((at, at_start(&line.text[at..], &RARE_ARROWS)?)))?;
    let left = &line.text[..at];
    let is_a_rule = !left.contains(BARS) && (!has_usual || is_one_name(left));
    is_a_rule.then(|| Edit::new(line.start + at..line.start + at + arrow.len(), ARROW))
}

fn defining_sign(line: Line, sign: &str) -> Option<Edit> {
    let line = line.after(label_length(line.text, true));
    let at = line.text.find([':', '='])?;
    let is_this_sign = at_start(&line.text[at..], &DEFINING_SIGNS) == Some(sign);
    let is_a_rule =
        is_this_sign && is_one_name(&line.text[..at]) && at + sign.len() < line.text.len();
    is_a_rule.then(|| Edit::new(line.start + at..line.start + at + sign.len(), ARROW))
}

fn is_one_name(text: &str) -> bool {
    let name = text.trim();
    name.starts_with(['<', '⟨']) || (name.starts_with(char::is_alphabetic) && !name.contains(' '))
}

/// Ends the line before each further rule on it. A comma, a semicolon or a wide gap may stand between them.
pub fn one_rule_a_line(text: &str, lexemes: &[Lexeme], notes: &mut Vec<Remark>) -> Vec<Lexeme> {
    let mut lines = Vec::new();
    let mut has_commas = false;
    for line in lexemes.split(|lexeme| lexeme.kind == Kind::LineEnd) {
        let mut rule: Vec<Lexeme> = Vec::new();
        for lexeme in line {
            if lexeme.kind == Kind::Arrow
                && let Some(NextRule { left, after_comma }) = take_next_left(text, &mut rule, notes)
            {
                has_commas |= after_comma;
                lines.push(std::mem::replace(&mut rule, left));
            }
            rule.push(lexeme.clone());
        }
        lines.push(rule);
    }
    lines.retain(|line| !line.is_empty());
    drop_final_commas(&mut lines, has_commas, notes);

    let mut result = Vec::new();
    for line in lines {
        let end = line.last().map_or(0, |last| last.place.end);
        result.extend(line);
        result.push(Lexeme { kind: Kind::LineEnd, place: end..end });
    }
    result
}

struct NextRule {
    left: Vec<Lexeme>,
    after_comma: bool,
}

/// At a second arrow, takes the left side of the next rule off the end of this one. None if that cannot
/// be told.
fn take_next_left(text: &str, rule: &mut Vec<Lexeme>, notes: &mut Vec<Remark>) -> Option<NextRule> {
    let body = rule.iter().position(|lexeme| matches!(lexeme.kind, Kind::Arrow | Kind::Bar))? + 1;
    let mut cut = rule.clone();
    cut_at_last_separator(&mut cut);
    let symbols =
        cut.iter().rev().take_while(|lexeme| matches!(lexeme.kind, Kind::Symbol(..))).count();
    let mut starts = ((cut.len() - symbols).max(body + 1)..cut.len()).rev();

    let follows_a_gap = |at: usize| {
        let gap = &text[cut[at - 1].place.end.min(cut[at].place.start)..cut[at].place.start];
        gap.chars().count() > 2 || gap.contains('\t')
    };
    let marked = starts.clone().find(|&at| ends_in_separator(&cut[at - 1]) || follows_a_gap(at));
    let start = marked.or_else(|| starts.next().filter(|&at| may_start_unmarked(&cut, at)))?;
    let count = |brackets: [char; 2]| {
        cut[..start]
            .iter()
            .filter_map(Lexeme::bare)
            .map(|word| word.matches(brackets).count())
            .sum::<usize>()
    };
    if count(['(', '[']) > count([')', ']']) {
        return None;
    }
    if marked.is_none()
        || cut[start].bare().is_some_and(|name| name.starts_with(char::is_lowercase))
    {
        let help = "put each rule on its own line, or quote the arrow to use it as a terminal";
        notes.push(
            Remark::new(cut[start].place.clone(), "this is read as the start of another rule")
                .help(help),
        );
    }
    let left = cut.split_off(start);
    let after_comma = cut.last().is_some_and(ends_in_separator);
    if after_comma {
        drop_last_character(&mut cut);
    }
    *rule = cut;
    Some(NextRule { left, after_comma })
}

/// In `T -> a | B -> T`, the second arrow is rather a terminal.
fn may_start_unmarked(rule: &[Lexeme], at: usize) -> bool {
    let Kind::Symbol(name, _) = &rule[at].kind else { return false };
    let is_an_operand = rule[at - 1].kind == Kind::Bar;
    let is_capitalised = name.starts_with(|c: char| c.is_uppercase() || c == '<' || c == '⟨');
    is_capitalised && !is_an_operand && !Heads::of(rule).has(name)
}

/// Makes `aA,` and `B` of a last word `aA,B`.
fn cut_at_last_separator(rule: &mut Vec<Lexeme>) {
    let Some(last) = rule.last().cloned() else { return };
    let Some(word) = last.bare() else { return };
    if let Some(at) = word.rfind([',', ';']).map(|at| at + 1).filter(|&at| at < word.len()) {
        rule.pop();
        rule.push(Lexeme::of_word(&word[..at], last.place.start));
        rule.push(Lexeme::of_word(&word[at..], last.place.start + at));
    }
}

fn ends_in_separator(lexeme: &Lexeme) -> bool {
    lexeme.kind == Kind::Operator(';')
        || lexeme.bare().is_some_and(|word| word.ends_with([',', ';']))
}

fn drop_last_character(rule: &mut Vec<Lexeme>) {
    let Some(last) = rule.pop() else { return };
    if let Some(word) = last.bare().filter(|word| word.len() > 1) {
        rule.push(Lexeme::of_word(&word[..word.len() - 1], last.place.start));
    }
}

/// The place of the `,` or `.` that ends a line, unless that is a whole alternative.
fn final_sign(line: &[Lexeme], sign: char) -> Option<Range<usize>> {
    let last = line.last()?;
    let word = last.bare().filter(|word| word.ends_with(sign))?;
    let is_an_alternative = word.len() == 1 && stands_alone(line, line.len() - 1);
    (!is_an_alternative).then_some(last.place.end - 1..last.place.end)
}

/// Commas at the ends of lines set rules apart if others do, or if every line but the last has one. The
/// last may then end in a full stop.
fn drop_final_commas(lines: &mut [Vec<Lexeme>], has_commas: bool, notes: &mut Vec<Remark>) {
    let Some((last, others)) = lines.split_last_mut() else { return };
    let commas = Vec::from_iter(others.iter().filter_map(|line| final_sign(line, ',')));
    let full_stop = final_sign(last, '.');
    // In `List -> List item ,` the comma stands apart, as a terminal does.
    let is_attached = |line: &Vec<Lexeme>| line.last().is_some_and(|last| last.bare() != Some(","));
    let is_evident = full_stop.is_some() || (commas.len() > 1 && others.iter().all(is_attached));
    let is_a_list = !commas.is_empty() && commas.len() == others.len() && is_evident;
    if !has_commas && !is_a_list {
        return;
    }
    if let Some(first) = commas.first().or(full_stop.as_ref()) {
        let message = "this is read as the end of a rule, and not as a terminal";
        notes.push(Remark::new(first.clone(), message).help("quote it to use it as a terminal"));
    }
    for line in others.iter_mut().filter(|line| final_sign(line, ',').is_some()) {
        drop_last_character(line);
    }
    if full_stop.is_some() {
        drop_last_character(last);
    }
}
