//! The declarations of tokens, and of what lies between them.
//!
//! ```text
//! token num: [0-9]+
//! skip: \s+ | #[^\n]*
//! ```

use std::ops::Range;

use indexmap::IndexSet;

use super::code::{Outcome, of_remark, unreadable};
use super::names::{head_of, token_name};
use crate::formal::Remark;
use crate::formal::automata::expression::Expression;
use crate::formal::automata::expression_reader::{Dialect, Written};
use crate::formal::automata::scanner::OTHER;
use crate::formal::draft::{Draft, Edit};
use crate::formal::remark::Remarks;
use crate::source::{Code, Diagnostic, File, Span};

/// What `[^a]` means is open until all the characters of the file's terminals are known.
pub struct WrittenPattern {
    /// None for what is skipped.
    pub name: Option<Span>,
    pub span: Span,
    pub doubts: Vec<Diagnostic>,
    written: Written,
    draft: Draft,
}

pub fn is_skip(line: &str) -> bool {
    let has_colon =
        line.strip_prefix("skip").is_some_and(|rest| rest.trim_start_matches(' ').starts_with(':'));
    has_colon && head_of(line).is_none()
}

pub fn read(file: &File, line: Range<usize>) -> Outcome<WrittenPattern> {
    let text = &file.text[line.clone()];
    let colon = text.find(':').expect("the line starts a pattern");
    let name = token_name(text).map(|name| {
        let end = line.start + text[..colon].trim_end().len();
        file.span(end - name.len()..end)
    });
    let after = &text[colon + 1..];
    let start = line.start + text.len() - after.trim_start().len();
    let source = without_comment(after.trim_start());
    let span = file.span(start.min(line.end)..start.min(line.end) + source.len());
    if source.trim().is_empty() {
        let colon = file.span(line.start + colon..line.start + colon + 1);
        return Err(unreadable(
            colon,
            "an expression must follow this",
            "write one such as `[0-9]+`, or `∅` for nothing",
        ));
    }

    if let Some(place) = named_part(source) {
        let part = file.span(start + place.start..start + place.end);
        return Err(unreadable(
            part,
            "an expression has no named parts",
            "write the part out, or `\\{` for a brace",
        ));
    }
    let mut draft = Draft::of(source);
    draft.apply(spaces_in_classes(source));
    let placed =
        |code: Code, remark: Remark| of_remark(file, code, draft.original(remark).shifted(start));
    let mut remarks = Remarks::default();
    let written = Written::of(&draft.text, Dialect::Usual, &mut remarks)
        .map_err(|error| placed(Code::UnreadableNotation, error))?;
    // In a token, `+` is never a union.
    remarks.notes.retain(|note| &draft.text[note.place.clone()] != "+");
    let mut doubts: Vec<Diagnostic> = remarks
        .notes
        .into_iter()
        .chain(remarks.warnings)
        .map(|remark| placed(Code::DoubtfulNotation, remark))
        .collect();
    if let Some(long) = written.letters().into_iter().find(|letter| letter.chars().count() > 1) {
        return Err(unreadable(
            span,
            &format!("a token is made of characters, and `⟨{long}⟩` is none"),
            "write its pattern out",
        ));
    }
    doubts.extend(
        habit_of_flex(source)
            .map(|remark| of_remark(file, Code::DoubtfulNotation, remark.shifted(start))),
    );
    Ok(WrittenPattern { name, span, doubts, written, draft })
}

/// A `#` or a `//` starts a comment if it stands apart, with a word after it.
fn without_comment(text: &str) -> &str {
    let starts_comment =
        |&(at, sign): &(usize, &str)| text[at + sign.len()..].starts_with(char::is_alphabetic);
    let signs = text.match_indices(" # ").chain(text.match_indices(" // "));
    let end = signs.filter(starts_comment).map(|(at, _)| at).min().unwrap_or(text.len());
    let trimmed = text[..end].trim_end();
    // `\ ` is a space.
    let is_escaped = (trimmed.len() - trimmed.trim_end_matches('\\').len()) % 2 == 1;
    &text[..trimmed.len() + usize::from(is_escaped && text[trimmed.len()..].starts_with(' '))]
}

/// Flex's `{digit}`.
fn named_part(text: &str) -> Option<Range<usize>> {
    text.match_indices('{').find_map(|(at, _)| {
        let (name, _) = text[at + 1..].split_once('}')?;
        let is_a_name = name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        (is_a_name && !text[..at].ends_with(['\\', '[']))
            .then_some(at..at + name.len() + "{}".len())
    })
}

/// Flex's `"while"` or `"/*"`, in which the quotes are not meant as letters.
fn habit_of_flex(text: &str) -> Option<Remark> {
    let quote = text.chars().next().filter(|c| ['"', '\''].contains(c))?;
    let (inside, _) = text[1..].split_once(quote)?;
    let is_plain = !inside.is_empty() && !inside.contains(['[', '(', '\\', 'Σ', '.']);
    let remark = Remark::new(0..inside.len() + 2, "these quotes are read as letters of the token");
    is_plain.then(|| {
        remark.help(
            "leave them out, and put `\\` before a sign; or before the quotes if they are meant",
        )
    })
}

/// Spaces do not count in an expression. But those in `[ \t]` and `[^" ]` set nothing apart, and are meant.
fn spaces_in_classes(text: &str) -> Vec<Edit> {
    let mut edits = Vec::new();
    let mut opening = None;
    let mut characters = text.char_indices();
    while let Some((at, c)) = characters.next() {
        match (c, opening) {
            ('\\', _) => drop(characters.next()),
            ('[', None) => opening = Some(at + 1 + usize::from(text[at + 1..].starts_with('^'))),
            (']', Some(start)) => {
                let inside = &text[start..at];
                let has_blanks =
                    inside.contains("\\t") || inside.contains("\\n") || inside.trim().is_empty();
                if inside.contains(' ')
                    && (has_blanks || inside.starts_with(' ') != inside.ends_with(' '))
                {
                    edits.push(Edit::new(
                        start..at,
                        format!(
                            "\\ {}",
                            if inside.ends_with("\\ ") { inside } else { inside.trim() }
                        ),
                    ));
                }
                opening = None;
            }
            _ => {}
        }
    }
    edits
}

impl WrittenPattern {
    pub fn characters(&self) -> impl Iterator<Item = char> {
        self.written.letters().into_iter().filter_map(|letter| letter.parse().ok())
    }

    pub fn parse(&self, file: &File, characters: &IndexSet<char>) -> Outcome<Expression> {
        let alphabet = characters.iter().map(char::to_string).chain([OTHER.to_owned()]).collect();
        self.written.parse(&alphabet).map_err(|error| {
            let error = self.draft.original(error).shifted(file.range(self.span).start);
            Box::new(of_remark(file, Code::UnreadableNotation, error))
        })
    }
}
