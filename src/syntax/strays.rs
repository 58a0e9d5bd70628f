//! The errors for characters that start no token.

use super::look_alikes::{self, LookAlike};
use crate::source::{Advice, Code, Diagnostic, File, Span, brief};

fn code_point(c: char) -> String {
    format!("U+{:04X}", u32::from(c))
}

pub fn unknown(c: char, span: Span) -> Diagnostic {
    let shown = if c.is_ascii_graphic() { format!("`{c}`") } else { code_point(c) };
    Diagnostic::new(
        Code::UnknownCharacter,
        span,
        format!("the character {shown} has no meaning here"),
    )
}

/// `token` is what the lexer has made of the character at `span`. If that is a string, it has two quotes.
pub fn look_alike(c: char, found: &LookAlike, span: Span, token: Span, file: &File) -> Diagnostic {
    let LookAlike { name, meant } = *found;
    let help = format!("type `{meant}` in its place; slides and word processors make this swap");
    let mut advice = Advice::from(help).replacing(span, meant);
    if let Some(last) = file.text_of(span.until(token.after())).chars().last()
        && look_alikes::look_alike(last).is_some()
    {
        advice =
            advice.replacing(Span { start: token.end - last.len_utf8() as u32, ..token }, meant);
    }
    let message = format!("`{c}` is {name}, not `{meant}`");
    Diagnostic::new(Code::LookAlike, span, message).label(code_point(c)).help(advice)
}

/// A `#` and the rest of its line.
pub fn hash(line: Span, file: &File) -> Diagnostic {
    let sign = line.first_bytes(1);
    let error = |message: &str| Diagnostic::new(Code::ForeignSyntax, sign, message);
    let text = file.text_of(line);
    if text.starts_with("#include") {
        let help =
            "remove it: the prelude is always there, and another file is brought in with `import`";
        return error("Let has no `#include`").help(Advice::from(help).replacing(line, ""));
    }
    if let ["#define", name, value] = Vec::from_iter(text.split_whitespace())[..] {
        return error("Let has no `#define`")
            .help(Advice::write(line, &format!("let {name} = {value};")));
    }
    if text.starts_with("#[") {
        let help = "remove it: any value can be printed, compared and used as a key";
        return error("Let has no attributes such as `#[…]`")
            .help(Advice::from(help).replacing(line, ""));
    }
    let advice = Advice::from("start a comment with `//`").replacing(sign, "//");
    error("`#` does not start a comment in Let").help(advice)
}

/// A string between backticks.
pub fn backticks(token: Span, file: &File) -> Diagnostic {
    let inside = file.text_of(token).trim_matches('`');
    let mut advice = Advice::from(format!("write `\"{}\"`", brief(inside, 60)));
    if !inside.contains('"') {
        advice = advice.replacing(token.first_bytes(1), "\"").replacing(token.last_byte(), "\"");
    }
    Diagnostic::new(Code::ForeignSyntax, token, "a string stands in double quotes").help(advice)
}
