//! A client of `letc --lsp`, as small as can be.

use std::collections::BTreeMap;
use std::io::BufReader;
use std::process::{Child, ChildStdin, ChildStdout, Stdio};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::support::{self, Folder};

pub struct Client {
    pub folder: Folder,
    pub child: Child,
    pub input: ChildStdin,
    output: BufReader<ChildStdout>,
    requests: i32,
    /// The latest of each file.
    diagnostics: BTreeMap<String, Value>,
}

/// A text without its `‸`, and the position of that.
pub fn cursor(marked: &str) -> (String, Value) {
    let (before, after) = marked.split_once('‸').unwrap();
    let line = before.rsplit('\n').next().unwrap();
    (
        format!("{before}{after}"),
        json!({ "line": before.matches('\n').count(), "character": line.encode_utf16().count() }),
    )
}

/// A text after some edits of the protocol.
pub fn edited(text: &str, edits: &Value) -> String {
    let mut units = Vec::from_iter(text.encode_utf16());
    let offset = |position: &Value| {
        let lines = text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize);
        lines.map(|line| line.encode_utf16().count()).sum::<usize>()
            + position["character"].as_u64().unwrap() as usize
    };
    let mut edits = Vec::from_iter(edits.as_array().unwrap());
    edits.sort_by_key(|edit| (offset(&edit["range"]["start"]), offset(&edit["range"]["end"])));
    for edit in edits.into_iter().rev() {
        let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        units.splice(range, edit["newText"].as_str().unwrap().encode_utf16());
    }
    String::from_utf16(&units).unwrap()
}

impl Client {
    pub fn start() -> Client {
        let folder = Folder::new();
        let mut child = folder
            .command(support::letc())
            .arg("--lsp")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (input, output) =
            (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
        let mut client =
            Client { folder, child, input, output, requests: 0, diagnostics: BTreeMap::new() };
        client
            .request("initialize", json!({ "capabilities": {}, "rootUri": client.uri("") }))
            .unwrap();
        client.notify("initialized", json!({}));
        client
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}", self.folder.path(name).display()).replace(' ', "%20")
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.into(), params)).write(&mut self.input).unwrap();
    }

    /// The result, or the error's code and message.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, (i32, String)> {
        self.requests += 1;
        Message::from(Request::new(self.requests.into(), method.into(), params))
            .write(&mut self.input)
            .unwrap();
        loop {
            match Message::read(&mut self.output).unwrap().expect("the server has ended") {
                Message::Response(response) => {
                    return response.response_result.map_err(|error| (error.code, error.message));
                }
                Message::Notification(Notification { params, .. }) => {
                    self.diagnostics.insert(
                        params["uri"].as_str().unwrap().into(),
                        params["diagnostics"].clone(),
                    );
                }
                Message::Request(request) => panic!("{request:?}"),
            }
        }
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let document =
            json!({ "uri": self.uri(name), "languageId": "let", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&mut self, name: &str, changes: Value) {
        let document = json!({ "uri": self.uri(name), "version": 2 });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
    }

    /// A request about a document.
    pub fn ask(
        &mut self,
        method: &str,
        name: &str,
        mut params: Value,
    ) -> Result<Value, (i32, String)> {
        params["textDocument"] = json!({ "uri": self.uri(name) });
        self.request(&format!("textDocument/{method}"), params)
    }

    /// Opens a text as `main.let`, and asks about the place of its `‸`.
    pub fn at(&mut self, method: &str, marked: &str) -> Value {
        let (text, position) = cursor(marked);
        self.open("main.let", &text);
        self.ask(method, "main.let", json!({ "position": position })).unwrap()
    }

    /// Those of a file, once the server has dealt with all that was sent.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.request("unknown", json!({})).unwrap_err();
        self.diagnostics
            .get(&self.uri(name))
            .map_or(Vec::new(), |list| list.as_array().unwrap().clone())
    }

    pub fn codes(&mut self, name: &str) -> Vec<String> {
        self.diagnostics(name)
            .iter()
            .map(|each| each["code"].as_str().unwrap().to_owned())
            .collect()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}
