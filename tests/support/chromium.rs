//! A headless Chromium with one tab, driven by the DevTools protocol over a pair of pipes.
//!
//! Clicks and keys enter where a user's would. `CHROMIUM` names another browser to run, and
//! `SCREENSHOTS` a folder in which to keep the pictures that the tests ask for.

use std::io::{BufRead, BufReader, Write};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};
use wait_timeout::ChildExt;

use crate::support::Folder;

pub struct Browser {
    process: Child,
    messages: Receiver<Value>,
    session: Option<Value>,
    calls: u64,
    /// The address of the folder that the page may load from, if it is not a file.
    site: Option<String>,
    profile: Folder,
}

impl Browser {
    /// Opens a file. From here on a script's error, or a request for anything else, fails the test.
    pub fn open(page: &Path) -> Browser {
        Browser::showing(&format!("file://{}", page.display()), None)
    }

    /// The same for a folder on a server, from which the page may load more.
    pub fn visit(site: &str) -> Browser {
        Browser::showing(site, Some(site))
    }

    /// Now and then Chromium's own process dies as it starts. Only then is it started again.
    fn showing(address: &str, site: Option<&str>) -> Browser {
        let mut tries_left = 2;
        loop {
            let mut browser = Browser::start();
            browser.site = site.map(str::to_owned);
            let Err(failure) = catch_unwind(AssertUnwindSafe(|| browser.open_tab(address))) else {
                return browser;
            };
            let has_died = browser.process.wait_timeout(Duration::from_secs(5)).unwrap().is_some();
            if !has_died || tries_left == 0 {
                resume_unwind(failure);
            }
            tries_left -= 1;
        }
    }

    /// Where a file goes that the page saves.
    pub fn saved(&self, name: &str) -> PathBuf {
        self.profile.path("saved").join(name)
    }

    pub fn go(&mut self, address: &str) {
        self.call("Page.navigate", json!({ "url": address }));
        self.eval("new Promise(done => document.readyState == 'complete' ? done() : onload = () => done())");
        self.settle();
    }

    fn open_tab(&mut self, address: &str) {
        let target = self.call("Target.createTarget", json!({ "url": "about:blank" }));
        let tab = json!({ "targetId": target["targetId"], "flatten": true });
        self.session = Some(self.call("Target.attachToTarget", tab)["sessionId"].take());
        for domain in ["Page", "Runtime", "Log", "Network"] {
            self.call(&format!("{domain}.enable"), json!({}));
        }
        let saving = json!({ "behavior": "allow", "downloadPath": self.saved("") });
        self.call("Browser.setDownloadBehavior", saving);
        self.resize(1280, 720);
        self.go(address);
    }

    fn start() -> Browser {
        let profile = Folder::new();
        // Chromium reads commands from descriptor 3 and answers on 4. Its sandbox does not start in
        // a container, and it opens only the tests' own files.
        let mut process = Command::new("sh")
            .args(["-c", r#"exec "${CHROMIUM:-chromium}" "$@" 3<&0 4>&1 >/dev/null"#, "sh"])
            .args(["--headless", "--remote-debugging-pipe", "--no-sandbox", "--disable-gpu"])
            .arg("--disable-background-networking")
            .arg("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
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
        Browser { process, messages, session: None, calls: 0, site: None, profile }
    }

    fn send(&mut self, method: &str, parameters: Value) -> std::io::Result<()> {
        self.calls += 1;
        let mut message = json!({ "id": self.calls, "method": method, "params": parameters });
        if let Some(session) = &self.session {
            message["sessionId"] = session.clone();
        }
        self.process.stdin.as_ref().unwrap().write_all(format!("{message}\0").as_bytes())
    }

    pub fn call(&mut self, method: &str, parameters: Value) -> Value {
        const SILENT: &str = "Chromium does not answer; is it installed?";
        self.send(method, parameters).expect(SILENT);
        loop {
            let mut message = self.messages.recv_timeout(Duration::from_secs(120)).expect(SILENT);
            match message["method"].as_str() {
                Some("Runtime.exceptionThrown" | "Log.entryAdded") => panic!("{message}"),
                Some("Network.requestWillBeSent") => {
                    let url = message["params"]["request"]["url"].as_str().unwrap();
                    let is_own = self.site.as_ref().is_some_and(|site| url.starts_with(site));
                    let is_the_page = message["params"]["type"] == "Document";
                    assert!(is_own || is_the_page || url.starts_with("data:"), "{url}");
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
    pub fn settle(&mut self) {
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

    /// A point in the first element that a selector finds, that is shown, and that has some text in it.
    pub fn place(&mut self, selector: &str, text: &str) -> [f64; 2] {
        let place = self.eval(&format!(
            "{{ const all = [...document.querySelectorAll({selector:?})];
                const found = all.find(e => e.checkVisibility() && e.textContent.includes({text:?}));
                found.scrollIntoView({{ block: 'nearest', inline: 'nearest' }});
                const box = found.getBoundingClientRect();
                [box.x + Math.min(box.width / 2, 40), box.y + box.height / 2] }}"
        ));
        serde_json::from_value(place).unwrap()
    }

    fn mouse(&mut self, selector: &str, text: &str, events: &[&str]) {
        let place = self.place(selector, text);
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

    /// Presses keys, whose names stand apart by spaces. `^` before one holds Ctrl down.
    pub fn press(&mut self, keys: &str) {
        for key in keys.split(' ') {
            let (key, modifiers) = key.strip_prefix('^').map_or((key, 0), |rest| (rest, 2));
            // The browser's own actions go by the code.
            let (code, text) = match key {
                "Backspace" => (8, ""),
                "Tab" => (9, ""),
                "Enter" => (13, if modifiers == 0 { "\r" } else { "" }),
                "End" => (35, ""),
                "ArrowDown" => (40, ""),
                "a" => (65, ""),
                _ => (0, ""),
            };
            for event in ["keyDown", "keyUp"] {
                let event = json!({
                    "type": event, "key": key, "windowsVirtualKeyCode": code, "text": text, "modifiers": modifiers,
                });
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
        self.session = None;
        let _ = self.send("Browser.close", json!({}));
        if !matches!(self.process.wait_timeout(Duration::from_secs(10)), Ok(Some(_))) {
            let _ = self.process.kill().and_then(|()| self.process.wait());
        }
    }
}

/// Checks that a page follows the reader's colour scheme and fits a phone.
pub fn check_looks(page: &mut Browser, name: &str) {
    let paper = "getComputedStyle(document.body).backgroundColor";
    page.prefer("light");
    assert_eq!(page.eval(paper), "rgb(255, 255, 255)");
    page.screenshot(&format!("{name}-light"));
    page.prefer("dark");
    assert_eq!(page.eval(paper), "rgb(20, 23, 28)");
    page.screenshot(&format!("{name}-dark"));
    page.prefer("light");
    page.resize(400, 800);
    assert_eq!(page.eval("document.documentElement.scrollWidth <= innerWidth"), true);
    page.screenshot(&format!("{name}-narrow"));
    page.resize(1280, 720);
}
