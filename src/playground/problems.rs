//! The errors and warnings of a file in any of the languages.

use serde_json::{Value, json};

use super::Subject;
use crate::editor::{self, Checked, Language, Snapshot};
use crate::source::{self, Diagnostic, File, MessageFormat, Severity, Sources, Span};
use crate::stages::explorer;

const MOST_SHOWN: usize = 100;

pub fn check(subject: Subject) -> Value {
    let text = subject.text.to_owned();
    let language = Language::of(subject.path, "");
    if language == Language::Let {
        let snapshot = Snapshot::new(subject.path, text, subject.files);
        let colour = |(span, class): (Span, &str)| json!([span.start, span.end, class]);
        let colours: Value = explorer::colours(snapshot.file()).into_iter().map(colour).collect();
        return json!({ "problems": list(&snapshot.sources, &snapshot.diagnostics()), "colours": colours });
    }
    let Checked { sources, diagnostics } =
        editor::check(language, subject.path, text, subject.files);
    json!({ "problems": list(&sources, &diagnostics), "colours": [] })
}

/// The file in the editor is the first of the sources.
pub fn list(sources: &Sources, diagnostics: &[Diagnostic]) -> Value {
    diagnostics.iter().take(MOST_SHOWN).map(|diagnostic| problem(sources, diagnostic)).collect()
}

fn problem(sources: &Sources, diagnostic: &Diagnostic) -> Value {
    let edited: &File = sources.iter().next().expect("a file is checked");
    let is_edited = |span: Span| edited.span(0..edited.text.len()).contains(span);
    let span = if is_edited(diagnostic.span) { diagnostic.span } else { Span::default() };
    let mut mend = Vec::new();
    if diagnostic.mend.iter().all(|replacement| is_edited(replacement.span)) {
        for replacement in &diagnostic.mend {
            let Span { start, end } = replacement.span;
            mend.push(json!({ "start": start, "end": end, "text": replacement.text }));
        }
    }
    let severity = match diagnostic.code.severity() {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "info",
    };
    json!({
        "start": span.start,
        "end": span.end,
        "severity": severity,
        "message": diagnostic.message,
        "help": diagnostic.help,
        "mend": mend,
        "short": source::as_text(sources, diagnostic, MessageFormat::Short),
        "long": source::as_text(sources, diagnostic, MessageFormat::Human),
    })
}
