//! Advice as data: words for a person, and a mend that a tool can apply.

use super::{File, Span};

/// What to do about a diagnostic.
#[derive(Clone, Debug, Default)]
pub struct Advice {
    pub help: String,
    /// The changes that carry out the help, none of which overlap. Empty where the user has to decide.
    pub mend: Vec<Replacement>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Replacement {
    pub span: Span,
    pub text: String,
}

impl Advice {
    /// "write `text`", in the place of a span.
    pub fn write(span: Span, text: &str) -> Advice {
        Advice::from(format!("write `{text}`")).replacing(span, text)
    }

    pub fn replacing(mut self, span: Span, text: impl Into<String>) -> Advice {
        self.mend.push(Replacement { span, text: text.into() });
        self
    }

    /// Puts text on both sides of a span.
    pub fn wrapping(self, before: &str, span: Span, after: &str) -> Advice {
        self.replacing(span.before(), before).replacing(span.after(), after)
    }
}

impl<T: Into<String>> From<T> for Advice {
    fn from(help: T) -> Advice {
        Advice { help: help.into(), mend: Vec::new() }
    }
}

impl Replacement {
    pub fn overlaps(&self, other: &Replacement) -> bool {
        self.span.start < other.span.end && other.span.start < self.span.end
    }
}

/// The text of a span, with those of the replacements that lie in it.
pub fn mended(file: &File, span: Span, mend: &[Replacement]) -> String {
    let mut inside = Vec::from_iter(mend.iter().filter(|each| span.contains(each.span)));
    inside.sort_by_key(|replacement| replacement.span);
    let mut text = String::new();
    let mut done = span.before();
    for replacement in inside {
        text += file.text_of(done.until(replacement.span));
        text += &replacement.text;
        done = replacement.span;
    }
    text + file.text_of(done.until(span.after()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Sources;

    #[test]
    fn replacements_apply_in_the_order_of_the_text() {
        let mut sources = Sources::default();
        let id = sources.add("main.let".into(), "x = 2 ** e;".into());
        let file = sources.file(id);
        let advice = Advice::default().wrapping("float(", file.span(9..10), ")");
        let advice = advice.replacing(file.span(4..5), "2.0");
        assert_eq!(mended(file, file.span(4..10), &advice.mend), "2.0 ** float(e)");
    }
}
