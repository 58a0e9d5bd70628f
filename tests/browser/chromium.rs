//! A headless Chromium with one tab, driven by the DevTools protocol over a pair of pipes.
//!
//! Clicks and keys enter where a user's would. `CHROMIUM` names another browser to run, and
//! `SCREENSHOTS` a folder in which to keep the pictures that the tests ask for.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use crate::support::Folder;

pub struct Browser {
    process: Child,
    messages: Receiver<Value>,
    session: Option<Value>,
    calls: u64,
    _profile: Folder,
}

impl Browser {
    /// Opens a file. From here on a script's error, or a request for anything else, fails the test.
    pub fn open(page: &Path) -> Browser {
        let mut browser = Browser::start();
        let target = browser.call("Target.createTarget", json!({ "url": "about:blank" }));
        let tab = json!({ "targetId": target["targetId"], "flatten": true });
        browser.session = Some(browser.call("Target.attachToTarget", tab)["sessionId"].take());
        for domain in ["Page", "Runtime", "Log", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser.resize(1280, 720);
        browser.call("Page.navigate", json!({ "url": format!("file://{}", page.display()) }));
        browser.eval("new Promise(done => document.readyState == 'complete' ? done() : onload = () => done())");
        browser.settle();
        browser
    }

    fn start() -> Browser {
        let profile = Folder::new();
        // Chromium reads commands from descriptor 3 and answers on 4. Its sandbox does not start in
        // a container, and it opens only the tests' own files.
        let mut process = Command::new("sh")
            .args(["-c", r#"exec "${CHROMIUM:-chromium}" "$@" 3<&0 4>&1 >/dev/null"#, "sh"])
            .args(["--headless", "--remote-debugging-pipe", "--no-sandbox", "--disable-gpu"])
            .args(["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"])
            .args(["--no-proxy-server", "--disable-dev-shm-usage"])
            .arg(format!("--user-data-dir={}", profile.path("").display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let answers = BufReader::new(process.stdout.take().unwrap()).split(0).map_while(Result::ok);
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            answers.for_each(|bytes| _ = sender.send(serde_json::from_slice(&bytes).unwrap()))
        });
        Browser { process, messages, session: None, calls: 0, _profile: profile }
    }

    fn send(&mut self, method: &str, parameters: Value) -> std::io::Result<()> {
        self.calls += 1;
        let mut message = json!({ "id": self.calls, "method": method, "params": parameters });
        if let Some(session) = &self.session {
            message["sessionId"] = session.clone();
        }
        self.process.stdin.as_ref().unwrap().write_all(format!("{message}\0").as_bytes())
    }

    fn call(&mut self, method: &str, parameters: Value) -> Value {
        const SILENT: &str = "Chromium does not answer; is it installed?";
        self.send(method, parameters).expect(SILENT);
        loop {
            let mut message = self.messages.recv_timeout(Duration::from_secs(120)).expect(SILENT);
            match message["method"].as_str() {
                Some("Runtime.exceptionThrown" | "Log.entryAdded") => panic!("{message}"),
                Some("Network.requestWillBeSent") => {
                    let url = message["params"]["request"]["url"].as_str().unwrap();
                    assert!(url.starts_with("data:") || message["params"]["type"] == "Document");
                }
                None if message["id"] == self.calls => {
                    assert!(message["error"].is_null(), "{method}: {message}");
                    return message["result"].take();
                }
                _ => {}
            }
        }
    }

    pub fn eval(&mut self, expression: &str) -> Value {
        let request =
            json!({ "expression": expression, "returnByValue": true, "awaitPromise": true });
        let mut answer = self.call("Runtime.evaluate", request);
        assert!(answer["exceptionDetails"].is_null(), "{expression}: {answer}");
        answer["result"]["value"].take()
    }

    /// Waits until what has happened is on the screen.
    fn settle(&mut self) {
        self.eval("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
    }

    /// The text of each element that a selector finds.
    pub fn texts(&mut self, selector: &str) -> Vec<String> {
        let found = format!("[...document.querySelectorAll({selector:?})].map(e => e.textContent)");
        serde_json::from_value(self.eval(&found)).unwrap()
    }

    pub fn text(&mut self, selector: &str) -> String {
        self.texts(selector).concat()
    }

    /// Sends mouse events to the first element that a selector finds and that has some text in it.
    fn mouse(&mut self, selector: &str, text: &str, events: &[&str]) {
        let place = self.eval(&format!(
            "{{ const found = [...document.querySelectorAll({selector:?})].find(e => e.textContent.includes({text:?}));
                found.scrollIntoView({{ block: 'nearest', inline: 'nearest' }});
                const box = found.getBoundingClientRect();
                [box.x + Math.min(box.width / 2, 40), box.y + box.height / 2] }}"
        ));
        for &event in events {
            let button = if event == "mouseMoved" { "none" } else { "left" };
            let event = json!({ "type": event, "x": place[0], "y": place[1], "button": button, "clickCount": 1 });
            self.call("Input.dispatchMouseEvent", event);
        }
        self.settle();
    }

    pub fn point(&mut self, selector: &str, text: &str) {
        self.mouse(selector, text, &["mouseMoved"]);
    }

    pub fn click(&mut self, selector: &str, text: &str) {
        self.mouse(selector, text, &["mouseMoved", "mousePressed", "mouseReleased"]);
    }

    /// Presses keys, whose names stand apart by spaces.
    pub fn press(&mut self, keys: &str) {
        for key in keys.split(' ') {
            // The browser's own actions go by the code.
            let (code, text) = match key {
                "Tab" => (9, ""),
                "Enter" => (13, "\r"),
                _ => (0, ""),
            };
            for event in ["keyDown", "keyUp"] {
                let event = json!({ "type": event, "key": key, "windowsVirtualKeyCode": code, "text": text });
                self.call("Input.dispatchKeyEvent", event);
            }
        }
        self.settle();
    }

    pub fn resize(&mut self, width: u32, height: u32) {
        let size =
            json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
        self.call("Emulation.setDeviceMetricsOverride", size);
    }

    pub fn prefer(&mut self, scheme: &str) {
        let features = json!({ "features": [{ "name": "prefers-color-scheme", "value": scheme }] });
        self.call("Emulation.setEmulatedMedia", features);
    }

    pub fn screenshot(&mut self, name: &str) {
        let Some(folder) = std::env::var_os("SCREENSHOTS") else { return };
        self.settle();
        let picture = self.call("Page.captureScreenshot", json!({}));
        let bytes = BASE64_STANDARD.decode(picture["data"].as_str().unwrap()).unwrap();
        std::fs::write(Path::new(&folder).join(format!("{name}.png")), bytes).unwrap();
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        use wait_timeout::ChildExt;
        self.session = None;
        let _ = self.send("Browser.close", json!({}));
        if !matches!(self.process.wait_timeout(Duration::from_secs(10)), Ok(Some(_))) {
            let _ = self.process.kill().and_then(|()| self.process.wait());
        }
    }
}
