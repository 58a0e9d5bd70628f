//! What a slide has around its rules: a title, numbers, bullets, and the braces of `P = { … }`.

use rustc_hash::FxHashSet;

use crate::formal::draft::{Draft, Edit, Line, lines};
use crate::formal::notation::signs::{
    ARROWS, BARS, at_start, has_arrow, is_epsilon, is_lone_capital, split_at_arrow,
};
use crate::formal::remark::{Remark, Remarks};

const BULLETS: [char; 8] = ['•', '◦', '▪', '■', '●', '‣', '▶', '\u{f0b7}'];
/// These are terminals too.
const WEAK_BULLETS: [char; 5] = ['-', '*', '–', '—', '·'];

/// Takes all that out. Gives the start symbol, if a line names it.
pub fn remove(draft: &mut Draft, remarks: &mut Remarks) -> Option<String> {
    let lines =
        Vec::from_iter(lines(&draft.text).filter(|line| !line.is_aside()).map(Line::trimmed));
    let first_rule = lines.iter().position(|line| has_arrow(line.text))?;
    let (before, rules) = lines.split_at(first_rule);
    let mut edits = braces(before, rules);

    let mut start = None;
    for &line in &lines {
        if let Some(name) = stated_start(line.text) {
            start = Some(name);
            edits.push(Edit::new(line.place(), ""));
        }
    }
    let is_headless = at_start(rules[0].text, &ARROWS).is_some();
    let mut titles =
        Vec::from_iter(before.iter().take(first_rule - usize::from(is_headless && first_rule > 0)));
    let symbols = FxHashSet::from_iter(rules.iter().flat_map(|rule| rule.text.split_whitespace()));
    titles.retain(|line| stated_start(line.text).is_none() && is_title(line.text, &symbols));
    if let Some(title) = titles.first() {
        let note = Remark::new(title.place(), "this is no rule, and is skipped as a title");
        remarks.note(draft.original(note.help("a comment starts with `#`")));
    }
    start = start.or_else(|| titles.iter().find_map(|line| start_of_tuple(line.text, rules)));
    edits.extend(titles.iter().map(|line| Edit::new(line.place(), "")));

    edits.extend(labels(rules));
    edits.extend(later_labels(rules));
    edits.extend(final_numbers(rules));
    let start = start.map(str::to_owned);
    draft.apply(edits);
    start
}

/// The name in a line such as `Start symbol: S`.
fn stated_start(line: &str) -> Option<&str> {
    let (key, name) = line.split_once([':', '=']).filter(|_| !has_arrow(line))?;
    let keys = ["start", "start symbol", "start variable", "axiom"];
    let name = name.trim().trim_end_matches('.');
    let is_a_name = !name.is_empty() && (name.starts_with(['<', '⟨']) || !name.contains(' '));
    (is_a_name && keys.iter().any(|each| key.trim().eq_ignore_ascii_case(each))).then_some(name)
}

/// The one head in a line such as `G = (V, Σ, P, S)`, if it stands last.
fn start_of_tuple<'a>(line: &'a str, rules: &[Line]) -> Option<&'a str> {
    let (inside, _) = line.rsplit_once([')', '⟩'])?;
    let (_, last) = inside.rsplit_once(',')?;
    let is_its_rule = |rule: &Line| {
        split_at_arrow(rule.text)
            .is_some_and(|(left, _)| left.split_whitespace().last() == Some(last.trim()))
    };
    // The set of productions may stand last, and be named like a nonterminal.
    (!["P", "R"].contains(&last.trim()) && rules.iter().any(is_its_rule)).then_some(last.trim())
}

/// A rule that has lost its arrow must not pass for a title.
fn is_title(line: &str, symbols: &FxHashSet<&str>) -> bool {
    let mut words = line.split_whitespace();
    let first = words.next().unwrap_or_default();
    let rest = line[first.len()..].trim_start();
    if rest
        .strip_prefix('=')
        .is_some_and(|value| value.trim_start().starts_with(['(', '{', '⟨', '<']))
    {
        return !line.contains(BARS);
    }
    let is_a_symbol =
        is_lone_capital(first) || first.starts_with(['<', '⟨', '%']) || symbols.contains(first);
    let is_a_sentence =
        line.ends_with(':') || rest.split_whitespace().filter(|word| word.len() > 3).count() > 1;
    let is_a_body =
        line.contains(BARS) || words.any(is_epsilon) || rest.starts_with(['=', '-', '>']);
    !is_a_body && (!is_a_symbol || (is_a_sentence && is_lone_capital(first)))
}

/// The `P = {` before the first rule, and the `}` after the last.
fn braces(before: &[Line], rules: &[Line]) -> Vec<Edit> {
    let last = rules[rules.len() - 1];
    let Some(inside) = last.text.trim_end_matches('.').strip_suffix('}') else { return Vec::new() };
    let mut edits = vec![Edit::new(last.start + inside.len()..last.place().end, "")];
    let left = split_at_arrow(rules[0].text).map_or("", |(left, _)| left);
    match left.split_once('{') {
        Some((name, _)) if name.is_empty() || name.trim_end().ends_with(['=', ':']) => {
            edits.push(Edit::new(rules[0].start..rules[0].start + name.len() + 1, ""));
        }
        _ if before.last().is_some_and(|line| line.text.ends_with('{')) => {}
        _ => return Vec::new(),
    }
    // The rules of a set have commas between them.
    let with_commas = rules.iter().filter(|line| line.text.ends_with(','));
    edits.extend(with_commas.map(|line| Edit::new(line.place().end - 1..line.place().end, "")));
    edits
}

/// A bare number or a dash could be a terminal in a grammar of type 1. It is a label only if the first rule,
/// which has just the start symbol on its left, has one too.
fn labels(rules: &[Line]) -> Vec<Edit> {
    let label = |line: &Line, may_be_weak: bool| {
        let length = label_length(line.text, may_be_weak);
        let rest = &line.text[length..];
        let is_a_rule = has_arrow(rest) || rest.starts_with(BARS);
        let is_the_head = at_start(rest, &ARROWS).is_some() && line.start == rules[0].start;
        (length > 0 && is_a_rule && !is_the_head)
            .then(|| Edit::new(line.start..line.start + length, ""))
    };
    let may_be_weak = label(&rules[0], true).is_some();
    rules.iter().filter_map(|line| label(line, may_be_weak)).collect()
}

/// In a line that starts with a number, each further number before a rule starts a new line.
fn later_labels(rules: &[Line]) -> Vec<Edit> {
    let mut edits = Vec::new();
    for line in rules.iter().filter(|line| label_length(line.text, false) > 0) {
        for (at, space) in line.text.match_indices([' ', '\t']) {
            let rest = line.after(at + space.len());
            let length = label_length(rest.text, false);
            let mut words = rest.text[length..].split_whitespace();
            if length > 0 && words.by_ref().take(2).any(has_arrow) {
                edits.push(Edit::new(rest.first(length).place(), "\n"));
            }
        }
    }
    edits
}

/// The length of a label such as `1.`, `(2)`, `r3:`, `b)` or `•` at the start of a line, with the
/// spaces after it.
pub fn label_length(line: &str, may_be_weak: bool) -> usize {
    let is_spaced = |rest: &&str| rest.starts_with(char::is_whitespace);
    let weak = || {
        let after_digits = line.trim_start_matches(|c: char| c.is_ascii_digit());
        line.strip_prefix(WEAK_BULLETS).or(Some(after_digits)).filter(is_spaced)
    };
    let rest = line.strip_prefix(BULLETS).or_else(|| after_number(line, may_be_weak));
    let rest = if may_be_weak { rest.or_else(weak) } else { rest };
    rest.map_or(0, |rest| line.len() - rest.trim_start().len())
}

fn after_number(line: &str, may_be_a_letter: bool) -> Option<&str> {
    const LONGEST_NUMBER: usize = 8;
    let inside = line.strip_prefix(['(', '[']).unwrap_or(line);
    let end = inside.bytes().take(LONGEST_NUMBER).position(|byte| b".)]:".contains(&byte))?;
    let number = &inside[..end];
    let rest = &inside[end + 1..];
    let digits = number.trim_start_matches(['r', 'R', 'p', 'P']);
    let is_numeric = digits.starts_with(|c: char| c.is_ascii_digit())
        && digits.trim_end_matches(|c: char| c.is_ascii_lowercase()).parse::<u32>().is_ok();
    let is_roman = !number.is_empty() && number.chars().all(|c| "ivx".contains(c));
    let is_a_letter = number.len() == 1 && number.starts_with(|c: char| c.is_ascii_lowercase());
    let names_the_grammar = is_lone_capital(number) && inside[end..].starts_with(':');
    let is_spaced = rest.starts_with(char::is_whitespace);
    let is_a_label = if is_numeric {
        is_spaced || rest.starts_with(|c: char| c.is_alphabetic() || c == '<' || c == '⟨')
    } else {
        may_be_a_letter && is_spaced && (is_roman || is_a_letter || names_the_grammar)
    };
    is_a_label.then_some(rest)
}

/// The `(1)`, `[2]` or `(4.3)` of numbered equations, if each line ends in a greater one.
fn final_numbers(rules: &[Line]) -> Vec<Edit> {
    let mut edits = Vec::new();
    let mut last_number = Vec::new();
    for line in rules {
        let word = line.text.rsplit(char::is_whitespace).next().unwrap_or_default();
        let inside = word.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
        let number: Option<Vec<u32>> =
            inside.and_then(|it| it.split('.').map(|part| part.parse().ok()).collect());
        // NLTK's `[0.5]` is a probability.
        let is_a_probability = word.starts_with('[') && word.contains('.');
        match number.filter(|number| *number > last_number && !is_a_probability) {
            Some(number) => last_number = number,
            None => return Vec::new(),
        }
        edits.push(Edit::new(line.place().end - word.len()..line.place().end, ""));
    }
    if edits.len() > 1 { edits } else { Vec::new() }
}
