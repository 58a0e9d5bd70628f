//! Publishing diagnostics, and offering their mends as quick fixes.
//!
//! An open document gets those of its own analysis. An imported file that is not open gets those that its
//! importers find in it.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::documents::{Document, Documents};
use super::positions;
use crate::editor::{self, Checked, Language};
use crate::source::{Diagnostic, Severity, Sources, Span};

/// How many are published for one document and its imports.
const MOST_PUBLISHED: usize = 200;

/// Diagnostics in the protocol's form, by the URI of their file.
type ByFile = BTreeMap<String, Vec<Value>>;

#[derive(Default)]
pub struct Publisher {
    /// What the latest analysis of each open document has found.
    found: BTreeMap<String, ByFile>,
}

impl Publisher {
    /// The parameters of a notification for each file whose diagnostics may have changed.
    pub fn news(&mut self, documents: &mut Documents) -> Vec<Value> {
        let mut stale = Vec::new();
        for (uri, document) in &mut documents.open {
            if std::mem::take(&mut document.is_stale) {
                stale.push(uri.clone());
            }
        }
        let mut touched = BTreeSet::new();
        self.found.retain(|uri, by_file| {
            let still_holds = documents.open.contains_key(uri) && !stale.contains(uri);
            if !still_holds {
                touched.extend(by_file.keys().cloned());
            }
            still_holds
        });
        for uri in stale {
            let mut by_file = diagnose(&documents.open[&uri], documents);
            by_file.retain(|other, _| *other == uri || !documents.open.contains_key(other));
            by_file.entry(uri.clone()).or_default();
            touched.extend(by_file.keys().cloned());
            self.found.insert(uri, by_file);
        }
        touched.iter().map(|uri| self.notification(uri, documents)).collect()
    }

    fn notification(&self, uri: &str, documents: &Documents) -> Value {
        let diagnostics = self.found.values().find_map(|by_file| by_file.get(uri));
        let mut params = json!({ "uri": uri, "diagnostics": diagnostics.unwrap_or(&Vec::new()) });
        if let Some(document) =
            documents.open.get(uri).filter(|document| document.version.is_number())
        {
            params["version"] = document.version.clone();
        }
        params
    }
}

fn diagnose(document: &Document, documents: &Documents) -> ByFile {
    if document.language == Language::Let {
        let snapshot = document.snapshot(&documents.workspace);
        return by_file(&snapshot.sources, &snapshot.diagnostics(), documents);
    }
    let text = document.file.text.clone();
    let Checked { sources, diagnostics } =
        editor::check(document.language, &document.path, text, &documents.workspace);
    by_file(&sources, &diagnostics, documents)
}

fn by_file(sources: &Sources, diagnostics: &[Diagnostic], documents: &Documents) -> ByFile {
    let mut sorted = ByFile::new();
    for diagnostic in diagnostics.iter().take(MOST_PUBLISHED) {
        if let Some(path) = &sources.file_of(diagnostic.span).path {
            sorted
                .entry(documents.uri_of(path))
                .or_default()
                .push(to_json(diagnostic, sources, documents));
        }
    }
    sorted
}

fn to_json(diagnostic: &Diagnostic, sources: &Sources, documents: &Documents) -> Value {
    let severity = match diagnostic.code.severity() {
        Severity::Error => 1,
        Severity::Warning => 2,
        Severity::Note => 3,
    };
    let mut message = diagnostic.message.clone();
    if let Some(help) = &diagnostic.help {
        message += &format!("\nhelp: {help}");
    }
    let mut related = Vec::new();
    for other in &diagnostic.related {
        if let Some(location) = documents.location(sources, other.span) {
            related.push(json!({ "location": location, "message": other.label }));
        }
    }
    json!({
        "range": positions::range(sources.file_of(diagnostic.span), diagnostic.span),
        "severity": severity,
        "code": diagnostic.code.id(),
        "source": "letc",
        "message": message,
        "relatedInformation": related,
    })
}

/// The mend of each diagnostic that is on the lines of a span.
pub fn quick_fixes(document: &Document, asked: Span, documents: &Documents) -> Value {
    let snapshot = document.snapshot(&documents.workspace);
    let sources = &snapshot.sources;
    let file = snapshot.file();
    let is_near = |span: Span| {
        file.span(0..file.text.len()).contains(span)
            && file.line_at(span) <= file.line_at(asked.after())
            && file.line_at(asked) <= file.line_at(span.after())
    };
    let mut fixes = Vec::new();
    for diagnostic in
        snapshot.diagnostics().iter().filter(|each| !each.mend.is_empty() && is_near(each.span))
    {
        let mut changes = ByFile::new();
        for replacement in &diagnostic.mend {
            let Some(location) = documents.location(sources, replacement.span) else { continue };
            let edit = json!({ "range": location["range"], "newText": document.with_own_line_ends(&replacement.text) });
            changes
                .entry(location["uri"].as_str().unwrap_or_default().to_owned())
                .or_default()
                .push(edit);
        }
        fixes.push(json!({
            "title": diagnostic.help,
            "kind": "quickfix",
            "isPreferred": true,
            "diagnostics": [to_json(diagnostic, sources, documents)],
            "edit": { "changes": changes },
        }));
    }
    fixes.into()
}
