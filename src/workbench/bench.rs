//! What an answer works with, and where it leaves its results.

use super::outcome::Stop;
use super::question::Word;
use crate::formal::{Budget, Remark};
use crate::interpreter::Dispatch;
use crate::render::Document;
use crate::runtime::host::Host;
use crate::source::{Code, Diagnostic, FileId, Files, Sources};

/// All that lies outside the workbench.
pub struct World<'a> {
    pub sources: &'a mut Sources,
    /// Is told each message as it comes up, which may be long before the answer.
    pub listener: &'a mut dyn FnMut(&Sources, Message),

    // The rest is for compiling and running the semantic functions of an attribute grammar.
    pub files: &'a dyn Files,
    pub host: &'a mut dyn Host,
    pub dispatch: Dispatch,
    pub verifies_each_pass: bool,
}

/// Something that is said beside the answer.
pub enum Message {
    Diagnostics(Vec<Diagnostic>),
    Note(String),
    /// So many of some files or words are done.
    Progress {
        done: usize,
        total: usize,
    },
}

/// A result that is no document.
pub enum Product {
    /// A program, or a file for JFLAP.
    Text(String),
    /// An object file, which is still to be linked.
    Translator(Vec<u8>),
}

pub struct Bench<'a> {
    pub world: World<'a>,
    pub budget: Budget,
    pub shows_steps: bool,
    /// Whether the result becomes a file for JFLAP.
    pub exports_machines: bool,
    pub document: Document,
    pub product: Option<Product>,
    /// The messages that the listener is not told, while they are held.
    held: Option<Vec<Message>>,
}

impl<'a> Bench<'a> {
    pub fn new(world: World<'a>, budget: Budget, document: Document) -> Bench<'a> {
        Bench {
            world,
            budget,
            shows_steps: false,
            exports_machines: false,
            document,
            product: None,
            held: None,
        }
    }

    pub(super) fn text(&self, file: FileId) -> &str {
        &self.world.sources.file(file).text
    }

    pub(super) fn text_of<'b>(&'b self, word: &'b Word) -> &'b str {
        match word {
            Word::Typed(text) => text,
            Word::InFile(file) => self.text(*file),
        }
    }

    fn tell(&mut self, message: Message) {
        match &mut self.held {
            Some(held) => held.push(message),
            None => (self.world.listener)(self.world.sources, message),
        }
    }

    pub fn note(&mut self, text: impl Into<String>) {
        self.tell(Message::Note(text.into()));
    }

    pub(super) fn report(&mut self, diagnostics: Vec<Diagnostic>) {
        self.tell(Message::Diagnostics(diagnostics));
    }

    pub(super) fn progress(&mut self, done: usize, total: usize) {
        self.tell(Message::Progress { done, total });
    }

    /// Does some work, and gives its messages in place of telling them.
    pub fn holding_messages<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, Vec<Message>) {
        self.held = Some(Vec::new());
        let result = work(self);
        (result, self.held.take().unwrap_or_default())
    }

    /// Reports what a reader has said of a file.
    pub(super) fn remark(&mut self, file: FileId, code: Code, remarks: &[Remark]) {
        let file = self.world.sources.file(file);
        let diagnostic = |remark: &Remark| {
            Diagnostic::new(code, file.span(remark.place.clone()), &remark.message)
                .maybe_help(remark.help.as_ref())
        };
        self.report(remarks.iter().map(diagnostic).collect());
    }

    /// Reports why a file cannot be read.
    pub(super) fn refuse(&mut self, file: FileId, error: Remark) -> Stop {
        self.remark(file, Code::UnreadableNotation, &[error]);
        Stop::Unreadable
    }

    /// If steps are shown, ends them and starts the result.
    pub(super) fn start_result(&mut self) {
        if self.shows_steps {
            self.document.end_steps();
            self.document.heading("Result");
        }
    }
}
