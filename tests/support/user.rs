//! Somebody at the playground. Its answers come from a worker, so a check waits until it holds.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::ops::{Deref, DerefMut};
use std::path::Path;
use std::time::{Duration, Instant, UNIX_EPOCH};

use serde_json::{Value, json};

use crate::chromium::Browser;
use crate::support;

/// It only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(60);
const FOLDER: &str = "/a/course/";

pub struct User {
    browser: Browser,
    pub site: String,
    /// The time that strokes are said to have, if it stands still.
    moment: Option<f64>,
}

impl Deref for User {
    type Target = Browser;

    fn deref(&self) -> &Browser {
        &self.browser
    }
}

impl DerefMut for User {
    fn deref_mut(&mut self) -> &mut Browser {
        &mut self.browser
    }
}

/// The plainest of servers, which does not know the type of a `.wasm` file.
fn serve() -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let site = format!("http://{}{FOLDER}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            std::thread::spawn(|| respond(stream));
        }
    });
    site
}

fn respond(mut stream: TcpStream) -> Option<()> {
    let lines = BufReader::new(&stream).lines().map_while(Result::ok);
    let request = Vec::from_iter(lines.take_while(|line| !line.is_empty()));
    let name = request.first()?.split([' ', '?']).nth(1)?.strip_prefix(FOLDER)?;
    let name = if name.is_empty() { "index.html" } else { name };
    let kind = match name.rsplit('.').next()? {
        "html" => "text/html",
        "css" => "text/css",
        "js" => "text/javascript",
        _ => "application/octet-stream",
    };
    let body = std::fs::read(support::project("dist/playground").join(name)).ok()?;
    let length = body.len();
    let head =
        format!("HTTP/1.0 200 OK\r\nContent-Type: {kind}\r\nContent-Length: {length}\r\n\r\n");
    stream.write_all(&[head.as_bytes(), &body].concat()).ok()
}

impl User {
    pub fn in_tab(title: &str) -> User {
        let site = serve();
        let mut user = User { browser: Browser::visit(&site), site, moment: None };
        user.sees("header", title);
        user.click("header [role=tab]", title);
        user
    }

    pub fn reload(&mut self, address: &str) {
        self.go("about:blank");
        self.go(address);
        self.sees("header", "Grammars");
    }

    /// The text of all that a selector finds and that is shown.
    pub fn shown(&mut self, selector: &str) -> String {
        let all = format!(
            "[...document.querySelectorAll({selector:?})].filter(e => e.checkVisibility())"
        );
        let texts = self.eval(&format!("{all}.map(e => e.textContent).join(' ')"));
        texts.as_str().unwrap().to_owned()
    }

    /// Waits until something that the user looks at passes a test.
    #[track_caller]
    pub fn waits(
        &mut self,
        look: impl Fn(&mut User) -> String,
        test: impl Fn(&str) -> bool,
    ) -> String {
        let start = Instant::now();
        loop {
            let seen = look(self);
            if test(&seen) {
                return seen;
            }
            if start.elapsed() > PATIENCE {
                self.screenshot("failure");
                panic!("the page stays at {seen:?}");
            }
            std::thread::sleep(Duration::from_millis(30));
        }
    }

    #[track_caller]
    pub fn sees(&mut self, selector: &str, part: &str) {
        self.waits(|user| user.shown(selector), |seen| seen.contains(part));
    }

    #[track_caller]
    pub fn sees_only(&mut self, selector: &str, whole: &str) {
        self.waits(|user| user.shown(selector), |seen| seen == whole);
    }

    /// The lines of the editor that are in view.
    pub fn source(&mut self) -> String {
        let lines = "[...document.querySelectorAll('.workspace:not([hidden]) .cm-line')]";
        self.eval(&format!("{lines}.map(e => e.textContent).join('\\n')"))
            .as_str()
            .unwrap()
            .to_owned()
    }

    #[track_caller]
    pub fn has_source(&mut self, whole: &str) {
        self.waits(User::source, |seen| seen.trim_end() == whole);
    }

    #[track_caller]
    pub fn has_in_source(&mut self, part: &str) {
        self.waits(User::source, |seen| seen.contains(part));
    }

    pub fn types(&mut self, text: &str) {
        self.call("Input.insertText", json!({ "text": text }));
        self.settle();
    }

    /// Replaces what is in the editor.
    pub fn writes(&mut self, text: &str) {
        self.click(".cm-line", "");
        self.press("^a");
        self.types(text);
    }

    /// Replaces what is in the field with a label.
    pub fn fills(&mut self, label: &str, text: &str) {
        self.click("label > span", label);
        self.press("^a");
        if text.is_empty() { self.press("Backspace") } else { self.types(text) }
    }

    pub fn presses(&mut self, button: &str) {
        self.click("button:not([role=tab]):enabled", button);
    }

    pub fn opens_pane(&mut self, title: &str) {
        self.click(".panes [role=tab]", title);
    }

    /// The list of a `select` is no part of the page, so no click can reach it.
    pub fn chooses(&mut self, label: &str, option: &str) {
        self.eval(&format!(
            "{{ const list = [...document.querySelectorAll('select')].find(e => e.checkVisibility() && e.ariaLabel == {label:?});
                list.value = [...list.options].find(e => e.text.startsWith({option:?})).value;
                for (const name of ['input', 'change']) list.dispatchEvent(new Event(name)); }}"
        ));
        self.settle();
    }

    pub fn opens_file(&mut self, path: &Path) {
        let picker = "document.querySelector('.workspace:not([hidden]) [type=file]')";
        let found = self.call("Runtime.evaluate", json!({ "expression": picker }));
        let files = json!({ "files": [path], "objectId": found["result"]["objectId"] });
        self.call("DOM.setFileInputFiles", files);
    }

    /// Presses a button, and gives the file that it saves.
    pub fn saves(&mut self, button: &str, name: &str) -> String {
        self.presses(button);
        let read = |user: &mut User| std::fs::read_to_string(user.saved(name)).unwrap_or_default();
        self.waits(read, |text| !text.is_empty())
    }

    /// For a double click, which a busy machine must not turn into two.
    pub fn at_once(&mut self, strokes: impl FnOnce(&mut User)) {
        self.moment = Some(UNIX_EPOCH.elapsed().unwrap().as_secs_f64());
        strokes(self);
        self.moment = None;
    }

    fn dispatch(&mut self, method: &str, mut event: Value) {
        if let Some(moment) = self.moment {
            event["timestamp"] = moment.into();
        }
        self.call(method, event);
    }

    /// Presses the mouse at the first point, moves it through the others, and lets go.
    pub fn drags(&mut self, points: &[[f64; 2]]) {
        let moves = points[1..].iter().map(|point| ("mouseMoved", point));
        let all = [("mousePressed", &points[0])].into_iter().chain(moves);
        for (kind, [x, y]) in all.chain([("mouseReleased", &points[points.len() - 1])]) {
            let event = json!({ "type": kind, "x": x, "y": y, "button": "left", "buttons": 1, "clickCount": 1 });
            self.dispatch("Input.dispatchMouseEvent", event);
        }
    }

    /// The same with a finger.
    pub fn swipes(&mut self, points: &[[f64; 2]]) {
        for (index, [x, y]) in points.iter().enumerate() {
            let kind = if index == 0 { "touchStart" } else { "touchMove" };
            self.dispatch(
                "Input.dispatchTouchEvent",
                json!({ "type": kind, "touchPoints": [{ "x": x, "y": y }] }),
            );
        }
        self.dispatch("Input.dispatchTouchEvent", json!({ "type": "touchEnd", "touchPoints": [] }));
    }

    /// Checks the looks, and that a screen reader has a name for each control and picture.
    pub fn checks_the_page(&mut self, name: &str) {
        const NAMED: [&str; 9] = [
            "button",
            "textbox",
            "combobox",
            "slider",
            "checkbox",
            "tab",
            "tabpanel",
            "image",
            "application",
        ];
        let tree = self.call("Accessibility.getFullAXTree", json!({}));
        let nodes =
            tree["nodes"].as_array().unwrap().iter().filter(|node| node["ignored"] == false);
        let named = Vec::from_iter(
            nodes.filter(|node| NAMED.iter().any(|role| node["role"]["value"] == *role)),
        );
        assert!(named.len() > 10);
        for node in named {
            assert!(node["name"]["value"].as_str().is_some_and(|name| !name.is_empty()), "{node}");
        }
        crate::chromium::check_looks(self, name);
    }
}
