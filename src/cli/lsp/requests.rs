//! The requests about a Let document: from the protocol's JSON to `editor`, and back.

use std::collections::BTreeMap;

use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::documents::{Document, Documents};
use super::{diagnostics, positions};
use crate::editor::{self, Completion, Description, Kind, Location, Signature, Snapshot, Symbol};
use crate::format::format;
use crate::source::{File, Span};

pub struct Refusal {
    pub code: ErrorCode,
    pub why: String,
}

impl Refusal {
    pub fn new(code: ErrorCode, why: impl Into<String>) -> Refusal {
        Refusal { code, why: why.into() }
    }

    fn failed(why: String) -> Refusal {
        Refusal::new(ErrorCode::RequestFailed, why)
    }
}

type Answer = Result<Value, Refusal>;

pub fn capabilities() -> Value {
    const INCREMENTAL: u8 = 2;
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": { "prepareProvider": true },
        "completionProvider": { "triggerCharacters": ["."] },
        "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
        "documentSymbolProvider": true,
        "documentFormattingProvider": true,
        "codeActionProvider": { "codeActionKinds": ["quickfix"] },
    })
}

pub fn answer(method: &str, params: &Value, documents: &Documents) -> Answer {
    let handler: fn(&Asked) -> Answer = match method.strip_prefix("textDocument/") {
        Some("hover") => hover,
        Some("definition") => definition,
        Some("references") => references,
        Some("documentHighlight") => highlights,
        Some("prepareRename") => prepare_rename,
        Some("rename") => rename,
        Some("completion") => completion,
        Some("signatureHelp") => signature_help,
        Some("documentSymbol") => symbols,
        Some("formatting") => formatting,
        Some("codeAction") => code_actions,
        _ => {
            return Err(Refusal::new(ErrorCode::MethodNotFound, format!("letc has no `{method}`")));
        }
    };
    match documents.program_in(params) {
        Some(document) => handler(&Asked { params, document, documents }),
        None => Ok(Value::Null),
    }
}

struct Asked<'a> {
    params: &'a Value,
    document: &'a Document,
    documents: &'a Documents<'a>,
}

impl Asked<'_> {
    fn snapshot(&self) -> &Snapshot {
        self.document.snapshot(&self.documents.workspace)
    }

    fn offset(&self) -> Result<usize, Refusal> {
        positions::offset(&self.document.file, &self.params["position"])
            .ok_or(lacking("a position"))
    }

    /// For a span in the document itself.
    fn range(&self, span: Span) -> Value {
        positions::range(self.snapshot().file(), span)
    }

    /// The ranges of some locations, by the URI of their file.
    fn ranges(&self, locations: &[Location]) -> Result<BTreeMap<String, Vec<Value>>, Refusal> {
        let mut by_file = BTreeMap::new();
        for together in locations.chunk_by(|one, next| one.path == next.path) {
            let path = &together[0].path;
            let file = File::alone(self.documents.workspace.text(path).map_err(Refusal::failed)?);
            let ranges = together
                .iter()
                .map(|location| positions::range(&file, file.span(location.range())));
            by_file.insert(self.documents.uri_of(path), ranges.collect());
        }
        Ok(by_file)
    }
}

fn lacking(what: &str) -> Refusal {
    Refusal::new(ErrorCode::InvalidParams, format!("the request lacks {what}"))
}

fn markdown(text: &str) -> Value {
    // A comment may speak of `a < b`, and must not be taken for HTML. In code, Markdown escapes nothing.
    let pieces = text.split('`').enumerate().map(|(index, piece)| match index % 2 {
        0 => piece.replace('<', "\\<").replace("](", "]\\("),
        _ => piece.to_owned(),
    });
    json!({ "kind": "markdown", "value": Vec::from_iter(pieces).join("`").trim_end() })
}

fn hover(asked: &Asked) -> Answer {
    let Some((span, Description { code, comment })) = asked.snapshot().hover(asked.offset()?)
    else {
        return Ok(Value::Null);
    };
    let contents = markdown(&format!("```let\n{}\n```\n\n{comment}", code.replace('`', "'")));
    Ok(json!({ "contents": contents, "range": asked.range(span) }))
}

fn definition(asked: &Asked) -> Answer {
    let snapshot = asked.snapshot();
    let span = snapshot.definition(asked.offset()?);
    Ok(span.and_then(|span| asked.documents.location(&snapshot.sources, span)).into())
}

fn references(asked: &Asked) -> Answer {
    let with_declaration = asked.params["context"]["includeDeclaration"] != false;
    let found = editor::references(
        asked.snapshot(),
        asked.offset()?,
        with_declaration,
        &asked.documents.workspace,
    );
    let mut locations = Vec::new();
    for (uri, ranges) in asked.ranges(&found)? {
        locations.extend(ranges.into_iter().map(|range| json!({ "uri": uri, "range": range })));
    }
    Ok(locations.into())
}

fn highlights(asked: &Asked) -> Answer {
    let spans = asked.snapshot().highlights(asked.offset()?);
    Ok(spans.into_iter().map(|span| json!({ "range": asked.range(span) })).collect())
}

fn prepare_rename(asked: &Asked) -> Answer {
    Ok(asked.range(asked.snapshot().name_to_change(asked.offset()?).map_err(Refusal::failed)?))
}

fn rename(asked: &Asked) -> Answer {
    let new_name = asked.params["newName"].as_str().ok_or(lacking("a new name"))?;
    let found =
        editor::rename(asked.snapshot(), asked.offset()?, new_name, &asked.documents.workspace);
    let mut changes = json!({});
    for (uri, ranges) in asked.ranges(&found.map_err(Refusal::failed)?)? {
        changes[uri] = ranges
            .into_iter()
            .map(|range| json!({ "range": range, "newText": new_name }))
            .collect();
    }
    Ok(json!({ "changes": changes }))
}

fn completion(asked: &Asked) -> Answer {
    let Document { path, file, .. } = asked.document;
    let found = editor::complete(&file.text, asked.offset()?, |text| {
        Snapshot::new(path, text, &asked.documents.workspace)
    });
    let item = |(rank, Completion { label, kind, description }): (usize, Completion)| {
        json!({
            "label": label,
            "kind": numbers(kind).in_completion,
            "detail": description.code.lines().next().unwrap_or_default(),
            "documentation": markdown(&description.comment),
            "sortText": format!("{rank:06}"),
        })
    };
    Ok(found.into_iter().enumerate().map(item).collect())
}

fn signature_help(asked: &Asked) -> Answer {
    let analyse = |text| Snapshot::new(&asked.document.path, text, &asked.documents.workspace);
    let Some(Signature { opening, parameters, closing, comment, active }) =
        editor::signature(asked.snapshot(), asked.offset()?, analyse)
    else {
        return Ok(Value::Null);
    };
    let mut start = positions::length(&opening);
    let mut places = Vec::new();
    for parameter in &parameters {
        let end = start + positions::length(parameter);
        places.push(json!({ "label": [start, end] }));
        start = end + ", ".len();
    }
    let label = format!("{opening}{}{closing}", parameters.join(", "));
    let signature =
        json!({ "label": label, "documentation": markdown(&comment), "parameters": places });
    Ok(json!({ "signatures": [signature], "activeSignature": 0, "activeParameter": active }))
}

fn symbols(asked: &Asked) -> Answer {
    Ok(outline(&asked.snapshot().symbols(), asked))
}

fn outline(symbols: &[Symbol], asked: &Asked) -> Value {
    let entry = |symbol: &Symbol| {
        json!({
            "name": asked.snapshot().sources.text(symbol.name),
            "detail": symbol.detail,
            "kind": numbers(symbol.kind).as_symbol,
            "range": asked.range(symbol.extent),
            "selectionRange": asked.range(symbol.name),
            "children": outline(&symbol.children, asked),
        })
    };
    symbols.iter().map(entry).collect()
}

/// A document with syntax errors gets no edit.
fn formatting(asked: &Asked) -> Answer {
    let file = &asked.document.file;
    let Ok(text) = format(file) else { return Ok(Value::Null) };
    if text == file.text {
        return Ok(json!([]));
    }
    let whole = positions::range(file, file.span(0..file.text.len()));
    Ok(json!([{ "range": whole, "newText": asked.document.with_own_line_ends(&text) }]))
}

fn code_actions(asked: &Asked) -> Answer {
    let span = positions::span(asked.snapshot().file(), &asked.params["range"])
        .ok_or(lacking("a range"))?;
    Ok(diagnostics::quick_fixes(asked.document, span, asked.documents))
}

/// The protocol's `CompletionItemKind` and `SymbolKind`.
struct Numbers {
    in_completion: u8,
    as_symbol: u8,
}

fn numbers(kind: Kind) -> Numbers {
    let (in_completion, as_symbol) = match kind {
        Kind::Method => (2, 6),
        Kind::Function => (3, 12),
        Kind::Field => (5, 8),
        Kind::Variable => (6, 13),
        Kind::Impl => (7, 19),
        Kind::Import => (9, 2),
        Kind::Enum => (13, 10),
        Kind::Keyword => (14, 20),
        Kind::Variant => (20, 22),
        Kind::Constant => (21, 14),
        Kind::Struct => (22, 23),
        Kind::TypeParameter => (25, 26),
    };
    Numbers { in_completion, as_symbol }
}
