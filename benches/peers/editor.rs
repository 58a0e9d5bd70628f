//! How long the language server takes to answer an edit, beside `--check` on the same text.

use std::io::BufReader;
use std::process::{ChildStdin, ChildStdout, Stdio};
use std::time::Instant;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::measure::{Bench, Outcome, Run, agree, letc};
use crate::{sources, table};

const URI: &str = "file:///edited.let";

/// Each is typed into the last function of a long program.
struct Task {
    label: &'static str,
    typed: &'static str,
    /// A request at the end of what is typed, whose answer is then waited for in the place of the
    /// diagnostics.
    request: Option<&'static str>,
    /// What the answer must have in it.
    expected: &'static str,
}

const TASKS: [Task; 5] = [
    Task {
        label: "diagnostics, of a sound edit",
        typed: "println(1);",
        request: None,
        expected: r#""diagnostics":[]"#,
    },
    Task {
        label: "diagnostics, of a syntax error",
        typed: "if (args() 1",
        request: None,
        expected: "E01",
    },
    Task {
        label: "diagnostics, of an unknown name",
        typed: "stpe1(1);",
        request: None,
        expected: "E0201",
    },
    Task {
        label: "completion after a dot",
        typed: "args().",
        request: Some("completion"),
        expected: "sorted",
    },
    Task { label: "hover", typed: "step1", request: Some("hover"), expected: "fn step1" },
];

pub fn edits(bench: &Bench) -> Outcome {
    let lines = bench.size(10_000);
    let program = sources::long_program(lines).in_let + "fn edited() {\n\n}\n";
    bench.write("edited.let", &program)?;
    let line = program.lines().count() - 2;

    let mut child = letc(&["--lsp"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let input = child.stdin.take().ok_or("no pipe")?;
    let mut server =
        Server { input, output: BufReader::new(child.stdout.take().ok_or("no pipe")?) };
    server.ask("initialize", json!({ "capabilities": {} }))?;
    server
        .tell("textDocument/didOpen", json!({ "textDocument": { "uri": URI, "text": program } }))?;
    server.receive()?;

    let mut rows = Vec::new();
    for task in TASKS {
        let mut answers = Vec::new();
        let mut checks = Vec::new();
        for _ in 0..4 * bench.rounds() {
            answers.push(server.time(&task, line)?);
            checks.push(bench.run(&mut letc(&["--check", "edited.let"]))?.seconds);
        }
        let slowest = Run::of_rounds(vec![answers.iter().copied().fold(0.0, f64::max)]);
        let mut row = table::versus(task.label, &Run::of_rounds(answers), &Run::of_rounds(checks));
        row.push(table::time(&slowest));
        rows.push(row);
    }
    drop(server);
    child.wait()?;
    let header = ["answer", "`--lsp`", "`--check`", "ratio", "slowest answer"];
    table::print(&format!("From an edit of {lines} lines to the server's answer."), &header, rows);
    Ok(())
}

struct Server {
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

impl Server {
    /// The seconds from sending an edit of a line to having the answer.
    fn time(&mut self, task: &Task, line: usize) -> Outcome<f64> {
        let at = |character: usize| json!({ "line": line, "character": character });
        let change = json!({ "range": { "start": at(0), "end": at(1000) }, "text": task.typed });
        let document = json!({ "uri": URI });
        let start = Instant::now();
        self.tell(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        )?;
        let answer = match task.request {
            Some(request) => {
                let params = json!({ "textDocument": document, "position": at(task.typed.len()) });
                self.ask(&format!("textDocument/{request}"), params)?
            }
            None => self.receive()?,
        };
        let seconds = start.elapsed().as_secs_f64();
        agree(task.label, &[serde_json::to_string(&answer)?.contains(task.expected), true])?;
        Ok(seconds)
    }

    fn tell(&mut self, method: &str, params: Value) -> Outcome {
        Ok(Message::from(Notification::new(method.into(), params)).write(&mut self.input)?)
    }

    fn ask(&mut self, method: &str, params: Value) -> Outcome<Message> {
        Message::from(Request::new(1.into(), method.into(), params)).write(&mut self.input)?;
        loop {
            if let response @ Message::Response(_) = self.receive()? {
                return Ok(response);
            }
        }
    }

    fn receive(&mut self) -> Outcome<Message> {
        Ok(Message::read(&mut self.output)?.ok_or("the server has ended")?)
    }
}
