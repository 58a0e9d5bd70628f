//! Windows gives a program its command line as one string, which the program splits. These are the rules
//! of Microsoft's C library, which Rust's follows for the interpreter.

use alloc::string::String;
use alloc::vec::Vec;
use core::iter::{self, Peekable};
use core::str::Chars;

type Rest<'a> = Peekable<Chars<'a>>;

fn is_blank(character: &char) -> bool {
    matches!(character, ' ' | '\t')
}

/// The arguments after the program's own name.
pub fn arguments(line: &str) -> Vec<String> {
    let mut rest = line.chars().peekable();
    skip_program_name(&mut rest);
    let mut all = Vec::new();
    loop {
        while rest.next_if(is_blank).is_some() {}
        if rest.peek().is_none() {
            return all;
        }
        all.push(argument(&mut rest));
    }
}

/// The name is a path, so a backslash in it escapes nothing.
fn skip_program_name(rest: &mut Rest) {
    let mut is_quoted = false;
    while let Some(character) = rest.next_if(|next| is_quoted || !is_blank(next)) {
        if character == '"' {
            is_quoted = !is_quoted;
        }
    }
}

fn argument(rest: &mut Rest) -> String {
    let mut text = String::new();
    let mut is_quoted = false;
    while let Some(character) = rest.next_if(|next| is_quoted || !is_blank(next)) {
        match character {
            '\\' => backslashes(rest, &mut text),
            // Between quotes, two of them stand for one.
            '"' if is_quoted && rest.next_if_eq(&'"').is_some() => text.push('"'),
            '"' => is_quoted = !is_quoted,
            other => text.push(other),
        }
    }
    text
}

/// Backslashes are themselves, unless a quote follows. Then each pair stands for one, and one that is left
/// over escapes the quote. The first has been read.
fn backslashes(rest: &mut Rest, text: &mut String) {
    let mut count = 1;
    while rest.next_if_eq(&'\\').is_some() {
        count += 1;
    }
    if rest.peek() != Some(&'"') {
        return text.extend(iter::repeat_n('\\', count));
    }
    text.extend(iter::repeat_n('\\', count / 2));
    if count % 2 == 1 {
        text.extend(rest.next());
    }
}
