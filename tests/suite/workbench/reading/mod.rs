//! What people write is read as they mean it, or gets a remark that says how it is read.

mod attributes;
mod bison;
mod dialects;
mod encodings;
mod expressions;
mod jflap;
mod machines;
mod slides;
mod words;

use serde_json::Value;

use crate::support::{Folder, Run};

/// A file in a folder of its own, and the tool that it is for.
struct Given {
    folder: Folder,
    tool: &'static str,
    name: String,
    text: String,
}

fn given(tool: &'static str, extension: &str, text: impl AsRef<[u8]>) -> Given {
    let folder = Folder::new();
    let name = format!("in.{extension}");
    folder.write(&name, &text);
    Given { folder, tool, name, text: String::from_utf8_lossy(text.as_ref()).into() }
}

fn grammar(extension: &str, text: impl AsRef<[u8]>) -> Given {
    given("grammar", extension, text)
}

fn machine(extension: &str, text: impl AsRef<[u8]>) -> Given {
    given("automaton", extension, text)
}

impl Given {
    fn run(&self, command: &str, more: &[&str]) -> Run {
        self.folder.letc(&[&[self.tool, command, &self.name], more].concat())
    }

    #[track_caller]
    fn json(&self, command: &str, more: &[&str]) -> Value {
        let run = self.run(command, &[more, &["--format", "json"]].concat());
        serde_json::from_str(&run.stdout)
            .unwrap_or_else(|_| panic!("{}\n{}", self.text, run.stderr))
    }

    fn try_word(&self, word: &str) -> Run {
        self.run(if self.tool == "grammar" { "parse" } else { "run" }, &[word])
    }

    #[track_caller]
    fn has_verdict(&self, status: i32, words: &[&str]) -> &Given {
        for word in words {
            let run = self.try_word(word);
            assert_eq!(run.status, status, "{word:?}\n{}\n{}{}", self.text, run.stdout, run.stderr);
        }
        self
    }

    #[track_caller]
    fn accepts(&self, words: &[&str]) -> &Given {
        self.has_verdict(0, words)
    }

    #[track_caller]
    fn rejects(&self, words: &[&str]) -> &Given {
        self.has_verdict(1, words)
    }

    /// Its words up to a length are these, in any order, with commas between.
    #[track_caller]
    fn has_words(&self, longest: usize, wanted: &str) -> &Given {
        let run = self.run("words", &["--max-length", &longest.to_string()]);
        let mut found = Vec::from_iter(run.stdout.lines());
        let mut wanted = Vec::from_iter(wanted.split(", "));
        found.sort();
        wanted.sort();
        assert_eq!(found, wanted, "{}\n{}", self.text, run.stderr);
        self
    }

    fn read(&self) -> Run {
        self.run(if self.tool == "automaton" { "show" } else { "check" }, &[])
    }

    /// It is read without a remark.
    #[track_caller]
    fn is_quiet(&self) -> &Given {
        let run = self.read();
        assert_eq!((run.status, &*run.stderr), (0, ""), "{}", self.text);
        self
    }

    #[track_caller]
    fn ends_saying(&self, status: i32, wanted: &str) -> &Given {
        let run = self.read();
        let is_as_wanted = run.status == status && run.stderr.contains(wanted);
        assert!(is_as_wanted, "{wanted:?}, status {}\n{}\n{}", run.status, self.text, run.stderr);
        self
    }

    /// It is read, with a remark.
    #[track_caller]
    fn remarks(&self, wanted: &str) -> &Given {
        self.ends_saying(0, wanted)
    }

    #[track_caller]
    fn is_refused(&self, wanted: &str) -> &Given {
        self.ends_saying(2, wanted)
    }
}
