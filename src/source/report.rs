//! Printing diagnostics: for people through codespan-reporting, and for tools in two plain forms.
//!
//! What is printed stays short whatever the input: so many diagnostics, and so much of a line.

use std::io;
use std::sync::LazyLock;

use codespan_reporting::diagnostic::{self as codespan, Label};
use codespan_reporting::files;
use codespan_reporting::term::{self, termcolor::WriteColor};
use serde_json::json;

use super::excerpts::View;
use super::{Diagnostic, Severity, Sources, Span, brief};

/// How many errors are printed, and how many warnings.
const MAX_SHOWN: usize = 20;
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

/// One diagnostic, without colours.
pub fn as_text(sources: &Sources, diagnostic: &Diagnostic, format: MessageFormat) -> String {
    let mut text = codespan_reporting::term::termcolor::NoColor::new(Vec::new());
    report(&mut text, sources, std::slice::from_ref(diagnostic), format)
        .expect("a vector takes any bytes");
    String::from_utf8_lossy(text.get_ref()).trim_end().to_owned()
}

pub fn report(
    out: &mut dyn WriteColor,
    sources: &Sources,
    diagnostics: &[Diagnostic],
    format: MessageFormat,
) -> io::Result<()> {
    let mut errors = 0;
    let mut warnings = 0;
    let mut hidden = 0;
    let mut places = rustc_hash::FxHashSet::default();
    for original in diagnostics {
        let diagnostic = in_written_text(sources, original);
        // A piece of the user's text may be copied into a generated file several times.
        if diagnostic.span != original.span && !places.insert(diagnostic.span) {
            continue;
        }
        let seen = if diagnostic.is_error() { &mut errors } else { &mut warnings };
        *seen += 1;
        if *seen > MAX_SHOWN {
            hidden += 1;
            continue;
        }
        match format {
            MessageFormat::Human => human(out, sources, &diagnostic)?,
            MessageFormat::Short => writeln!(out, "{}", short(sources, &diagnostic))?,
            MessageFormat::Json => writeln!(out, "{}", to_json(sources, &diagnostic))?,
        }
    }
    if hidden > 0 && format == MessageFormat::Human {
        writeln!(out, "… and {hidden} more")?;
    }
    out.flush()
}

/// Moves each place in a generated file to the text that it was made from.
pub fn in_written_text(sources: &Sources, original: &Diagnostic) -> Diagnostic {
    let mut diagnostic = original.clone();
    diagnostic.span = sources.origin(diagnostic.span);
    if original.mend.iter().any(|each| sources.origin(each.span) != each.span) {
        diagnostic.mend.clear();
    }
    for related in &mut diagnostic.related {
        related.span = sources.origin(related.span);
    }
    diagnostic
}

fn severity_name(diagnostic: &Diagnostic) -> &'static str {
    match diagnostic.code.severity() {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    }
}

/// A message on one line, with nothing in it that a terminal would act on.
fn tidy(text: &str) -> String {
    brief(text, MAX_MESSAGE).replace(char::is_control, " ")
}

fn short(sources: &Sources, diagnostic: &Diagnostic) -> String {
    let (line, column) = sources.position(diagnostic.span);
    let file = &sources.file_of(diagnostic.span).name;
    let severity = severity_name(diagnostic);
    let code = diagnostic.code.id();
    format!("{file}:{line}:{column}: {severity}[{code}]: {}", tidy(&diagnostic.message))
}

fn to_json(sources: &Sources, diagnostic: &Diagnostic) -> serde_json::Value {
    let place = |span: Span, key: &str, text: &str| {
        let (line, column) = sources.position(span);
        let (end_line, end_column) = sources.position(span.after());
        json!({
            "file": sources.file_of(span).name, "line": line, "column": column,
            "end_line": end_line, "end_column": end_column, key: text,
        })
    };
    let labelled = |span: Span, label: &str| place(span, "label", &tidy(label));
    let mut object = labelled(diagnostic.span, &diagnostic.label);
    object["severity"] = severity_name(diagnostic).into();
    object["code"] = diagnostic.code.id().into();
    object["message"] = tidy(&diagnostic.message).into();
    object["help"] = diagnostic.help.as_deref().map(tidy).into();
    object["related"] =
        diagnostic.related.iter().map(|related| labelled(related.span, &related.label)).collect();
    object["mend"] =
        diagnostic.mend.iter().map(|each| place(each.span, "text", &each.text)).collect();
    object
}

fn human(out: &mut dyn WriteColor, sources: &Sources, diagnostic: &Diagnostic) -> io::Result<()> {
    let mut view = View::default();
    view.include(sources, diagnostic.span);
    for related in &diagnostic.related {
        view.include(sources, related.span);
    }
    let mut labels = Vec::new();
    if let Some((file, range)) = view.locate(sources, diagnostic.span) {
        labels.push(Label::primary(file, range).with_message(tidy(&diagnostic.label)));
    }
    for related in &diagnostic.related {
        if let Some((file, range)) = view.locate(sources, related.span) {
            labels.push(Label::secondary(file, range).with_message(tidy(&related.label)));
        }
    }
    let severity = match diagnostic.code.severity() {
        Severity::Error => codespan::Severity::Error,
        Severity::Warning => codespan::Severity::Warning,
        Severity::Note => codespan::Severity::Note,
    };
    let rendered = codespan::Diagnostic::new(severity)
        .with_code(diagnostic.code.id())
        .with_message(tidy(&diagnostic.message))
        .with_labels(labels)
        .with_notes(diagnostic.help.iter().map(|help| format!("help: {}", tidy(help))).collect());
    let mut writer = term::StylesWriter::new(out, &STYLES);
    match term::emit_to_write_style(&mut writer, &term::Config::default(), &view, &rendered) {
        Ok(()) => Ok(()),
        Err(files::Error::Io(error)) => Err(error),
        Err(other) => Err(io::Error::other(other)),
    }
}

static STYLES: LazyLock<term::Styles> = LazyLock::new(term::Styles::default);
