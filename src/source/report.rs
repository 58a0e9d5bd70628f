//! Printing diagnostics: for people through codespan-reporting, and for tools in two plain forms.
//!
//! What is printed stays short whatever the input: so many diagnostics, and so much of a line.

use std::io;
use std::ops::Range;

use codespan_reporting::diagnostic::{self as codespan, Label};
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::{self, termcolor::WriteColor};
use serde_json::json;

use super::{Diagnostic, File, FileId, Severity, Sources, Span, brief};

/// How many errors are printed, and how many warnings.
const MAX_SHOWN: usize = 20;
/// A longer line is shown as an excerpt.
const MAX_LINE: usize = 240;
const MAX_MESSAGE: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MessageFormat {
    /// With the source lines, for people.
    Human,
    /// One line each: `FILE:LINE:COLUMN: error[CODE]: MESSAGE`
    Short,
    /// One JSON object a line.
    Json,
}

pub fn report(
    out: &mut dyn WriteColor,
    sources: &Sources,
    diagnostics: &[Diagnostic],
    format: MessageFormat,
) -> io::Result<()> {
    let mut seen = [0; 2];
    let mut places = rustc_hash::FxHashSet::default();
    for original in diagnostics {
        let mut diagnostic = Diagnostic { span: sources.origin(original.span), ..original.clone() };
        diagnostic.related.iter_mut().for_each(|related| related.0 = sources.origin(related.0));
        // A piece of the user's text may be copied into a generated file several times.
        if diagnostic.span != original.span && !places.insert(diagnostic.span) {
            continue;
        }
        let diagnostic = &diagnostic;
        let seen = &mut seen[usize::from(diagnostic.is_error())];
        *seen += 1;
        match format {
            _ if *seen > MAX_SHOWN => {}
            MessageFormat::Human => human(out, sources, diagnostic)?,
            MessageFormat::Short => writeln!(out, "{}", short(sources, diagnostic))?,
            MessageFormat::Json => writeln!(out, "{}", to_json(sources, diagnostic))?,
        }
    }
    let hidden: usize = seen.iter().map(|&seen| seen.saturating_sub(MAX_SHOWN)).sum();
    if hidden > 0 && format == MessageFormat::Human {
        writeln!(out, "… and {hidden} more")?;
    }
    out.flush()
}

fn severity(diagnostic: &Diagnostic) -> (&'static str, codespan::Severity) {
    match diagnostic.code.severity() {
        Severity::Error => ("error", codespan::Severity::Error),
        Severity::Warning => ("warning", codespan::Severity::Warning),
        Severity::Note => ("note", codespan::Severity::Note),
    }
}

/// A message on one line, with nothing in it that a terminal would act on.
fn tidy(text: &str) -> String {
    brief(text, MAX_MESSAGE).replace(char::is_control, " ")
}

fn short(sources: &Sources, diagnostic: &Diagnostic) -> String {
    let (line, column) = sources.position(diagnostic.span);
    let (file, code) = (&sources.file_of(diagnostic.span).name, diagnostic.code.id());
    format!(
        "{file}:{line}:{column}: {}[{code}]: {}",
        severity(diagnostic).0,
        tidy(&diagnostic.message)
    )
}

fn to_json(sources: &Sources, diagnostic: &Diagnostic) -> serde_json::Value {
    let place = |span: Span, label: &str| {
        let ((line, column), (end_line, end_column)) =
            (sources.position(span), sources.position(span.after()));
        json!({
            "file": sources.file_of(span).name, "line": line, "column": column,
            "end_line": end_line, "end_column": end_column, "label": tidy(label),
        })
    };
    let mut object = place(diagnostic.span, &diagnostic.label);
    object["severity"] = severity(diagnostic).0.into();
    object["code"] = diagnostic.code.id().into();
    object["message"] = tidy(&diagnostic.message).into();
    object["help"] = diagnostic.help.as_deref().map(tidy).into();
    object["related"] =
        diagnostic.related.iter().map(|(span, label)| place(*span, label)).collect();
    object
}

fn human(out: &mut dyn WriteColor, sources: &Sources, diagnostic: &Diagnostic) -> io::Result<()> {
    let mut view = View::default();
    let mut labels = vec![(diagnostic.span, &diagnostic.label)];
    labels.extend(diagnostic.related.iter().map(|(span, label)| (*span, label)));
    for &(span, _) in &labels {
        view.include(sources, span);
    }
    let labels = labels.iter().enumerate().filter_map(|(index, &(span, message))| {
        let (file, range) = view.locate(sources, span)?;
        let label =
            if index == 0 { Label::primary(file, range) } else { Label::secondary(file, range) };
        Some(label.with_message(tidy(message)))
    });
    let rendered = codespan::Diagnostic::new(severity(diagnostic).1)
        .with_code(diagnostic.code.id())
        .with_message(tidy(&diagnostic.message))
        .with_labels(labels.collect())
        .with_notes(diagnostic.help.iter().map(|help| format!("help: {}", tidy(help))).collect());
    let mut writer = term::StylesWriter::new(out, &STYLES);
    term::emit_to_write_style(&mut writer, &term::Config::default(), &view, &rendered).map_err(
        |error| match error {
            files::Error::Io(error) => error,
            other => io::Error::other(other),
        },
    )
}

static STYLES: std::sync::LazyLock<term::Styles> = std::sync::LazyLock::new(term::Styles::default);

/// The part of its line to show around the byte `at`: all of it, unless it is very long.
fn window(file: &File, at: usize) -> Range<usize> {
    let line = file.line(file.line_of(at));
    if line.len() <= MAX_LINE {
        return line;
    }
    let start = file.text.floor_char_boundary(at.saturating_sub(MAX_LINE / 6).max(line.start));
    start..file.text.floor_char_boundary((at + MAX_LINE / 4).min(line.end))
}

/// The line on which a span starts, as it is shown, and the span's bytes in that text.
pub fn excerpt(sources: &Sources, span: Span) -> (String, Range<usize>) {
    let file = sources.file_of(span);
    let range = file.range(span);
    let (line, shown) = (file.line(file.line_of(range.start)), window(file, range.start));
    let opening = if shown.start > line.start { "…" } else { "" };
    let closing = if shown.end < line.end { "…" } else { "" };
    let text = file.text[shown.clone()].replace(|c: char| c.is_ascii_control() && c != '\t', " ");
    let moved = |at: usize| at.min(shown.end) - shown.start + opening.len();
    (format!("{opening}{text}{closing}"), moved(range.start)..moved(range.end))
}

/// What codespan sees of the files: just the lines that one diagnostic points at.
#[derive(Default)]
struct View {
    files: Vec<Shown>,
}

struct Shown {
    id: FileId,
    name: String,
    text: String,
    /// In the order of the file.
    lines: Vec<ShownLine>,
}

struct ShownLine {
    number: usize,
    /// Its bytes in `Shown::text`.
    range: Range<usize>,
    /// Its bytes in the file.
    original: Range<usize>,
    /// A position in `Shown::text`, the same one in the file, and its column there.
    anchor: (usize, usize, usize),
}

impl View {
    fn include(&mut self, sources: &Sources, span: Span) {
        let (id, file) = (sources.file_id(span), sources.file_of(span));
        let index = self.files.iter().position(|shown| shown.id == id).unwrap_or_else(|| {
            self.files.push(Shown {
                id,
                name: file.name.clone(),
                text: String::new(),
                lines: Vec::new(),
            });
            self.files.len() - 1
        });
        let shown = &mut self.files[index];
        let at = file.range(span).start;
        let (number, column) = file.position(at);
        let Err(position) = shown.lines.binary_search_by_key(&number, |line| line.number) else {
            return;
        };
        let (text, inside) = excerpt(sources, span);
        let start = shown.lines.get(position).map_or(shown.text.len(), |next| next.range.start);
        let length = text.len() + 1;
        shown.text.insert_str(start, &(text + "\n"));
        for later in &mut shown.lines[position..] {
            later.range = later.range.start + length..later.range.end + length;
            later.anchor.0 += length;
        }
        let anchor = (start + inside.start, at, column);
        let line =
            ShownLine { number, range: start..start + length, original: window(file, at), anchor };
        shown.lines.insert(position, line);
    }

    /// The first line's worth of a span, if it is in sight.
    fn locate(&self, sources: &Sources, span: Span) -> Option<(usize, Range<usize>)> {
        let index = self.files.iter().position(|shown| shown.id == sources.file_id(span))?;
        let range = sources.file_of(span).range(span);
        let holds =
            |line: &&ShownLine| (line.original.start..=line.original.end).contains(&range.start);
        let line = self.files[index].lines.iter().find(holds)?;
        let moved = |at: usize| at.min(line.original.end) + line.anchor.0 - line.anchor.1;
        Some((index, moved(range.start)..moved(range.end)))
    }
}

impl<'a> Files<'a> for View {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<&'a str, files::Error> {
        Ok(&self.files[id].name)
    }

    fn source(&'a self, id: usize) -> Result<&'a str, files::Error> {
        Ok(&self.files[id].text)
    }

    fn line_index(&'a self, id: usize, at: usize) -> Result<usize, files::Error> {
        let lines = &self.files[id].lines;
        let position = lines.partition_point(|line| line.range.start <= at) - 1;
        Ok(indices(lines).nth(position).unwrap_or_default())
    }

    fn line_range(&'a self, id: usize, index: usize) -> Result<Range<usize>, files::Error> {
        Ok(self.line(id, index)?.range.clone())
    }

    fn line_number(&'a self, id: usize, index: usize) -> Result<usize, files::Error> {
        Ok(self.line(id, index)?.number)
    }

    fn column_number(&'a self, id: usize, index: usize, at: usize) -> Result<usize, files::Error> {
        let (anchor, _, column) = self.line(id, index)?.anchor;
        let between = self.files[id].text[at.min(anchor)..at.max(anchor)].chars().count();
        Ok(if at < anchor { column - between } else { column + between })
    }
}

/// Codespan's index for each line: one more for a neighbour, and otherwise enough to mark a gap.
fn indices(lines: &[ShownLine]) -> impl Iterator<Item = usize> {
    lines.iter().scan((0, 0), |(index, number), line| {
        *index += if line.number == *number + 1 { 1 } else { 3 };
        *number = line.number;
        Some(*index)
    })
}

impl View {
    fn line(&self, id: usize, index: usize) -> Result<&ShownLine, files::Error> {
        let lines = &self.files[id].lines;
        let found = lines.iter().zip(indices(lines)).find(|&(_, other)| other == index);
        found
            .map(|(line, _)| line)
            .ok_or(files::Error::LineTooLarge { given: index, max: lines.len() })
    }
}
