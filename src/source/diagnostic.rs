//! A diagnostic as data. `report` is the one place that turns it into text.

use super::{Advice, Code, Replacement, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub code: Code,
    pub message: String,
    pub span: Span,
    /// What stands under the carets.
    pub label: String,
    /// The other places involved.
    pub related: Vec<Related>,
    pub help: Option<String>,
    /// The changes that carry out the help; see [`Advice`].
    pub mend: Vec<Replacement>,
}

#[derive(Clone, Debug)]
pub struct Related {
    pub span: Span,
    pub label: String,
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        Diagnostic {
            code,
            message,
            span,
            label: String::new(),
            related: Vec::new(),
            help: None,
            mend: Vec::new(),
        }
    }

    pub fn label(self, label: impl Into<String>) -> Diagnostic {
        Diagnostic { label: label.into(), ..self }
    }

    pub fn related(mut self, span: Span, label: impl Into<String>) -> Diagnostic {
        self.related.push(Related { span, label: label.into() });
        self
    }

    pub fn help(mut self, advice: impl Into<Advice>) -> Diagnostic {
        self.advise(advice);
        self
    }

    /// Gives the help if there is one, and otherwise keeps what the diagnostic has.
    pub fn maybe_help(self, advice: Option<impl Into<Advice>>) -> Diagnostic {
        match advice {
            Some(advice) => self.help(advice),
            None => self,
        }
    }

    /// Replaces the help, and the mend with it.
    pub fn advise(&mut self, advice: impl Into<Advice>) {
        let Advice { help, mend } = advice.into();
        self.help = Some(help);
        self.mend = mend;
    }

    /// Lets the mend take in another place that has the same mistake.
    pub fn mend_also(&mut self, more: Vec<Replacement>) {
        const MOST_REPLACEMENTS: usize = 1000;
        let is_apart = |new: &Replacement| !self.mend.iter().any(|old| old.overlaps(new));
        if (1..MOST_REPLACEMENTS).contains(&self.mend.len()) && more.iter().all(is_apart) {
            self.mend.extend(more);
        }
    }

    pub fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }
}

/// Most warnings about a program with errors are only those errors again.
pub fn hide_warnings_beside_errors(diagnostics: &mut Vec<Diagnostic>) {
    if diagnostics.iter().any(Diagnostic::is_error) {
        diagnostics.retain(Diagnostic::is_error);
    }
}
