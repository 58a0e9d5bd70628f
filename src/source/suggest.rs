//! Small helpers for wording messages.

use std::borrow::Cow;

use super::{Advice, Span};

/// The candidate that `wrong` is most likely a slip for, if any is near enough.
pub fn closest<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 64;
    let length = wrong.chars().count();
    let allowed = if length < 3 { 0 } else { length.max(3) / 3 };
    let lowered = wrong.to_lowercase();
    let near = |name: &&str| {
        *name != wrong && length <= LONGEST && name.len().abs_diff(wrong.len()) <= 2 * allowed
    };
    // A name that starts in the other case is of another kind, unless the case is the whole slip.
    let is_capitalised = |name: &str| name.starts_with(char::is_uppercase);
    let measured = |name: &'a str| {
        let weight = if is_capitalised(name) == is_capitalised(wrong) { 1 } else { LONGEST };
        (weight * strsim::osa_distance(&lowered, &name.to_lowercase()), name)
    };
    let (distance, best) = candidates.into_iter().filter(near).map(measured).min()?;
    (distance <= allowed).then_some(best)
}

/// The help that offers the [`closest`] candidate.
pub fn did_you_mean<'a>(
    wrong: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    closest(wrong, candidates).map(asking_for)
}

/// The same, with the mend that puts it at `span`.
pub fn respelling<'a>(
    wrong: &str,
    span: Span,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<Advice> {
    let similar = closest(wrong, candidates)?;
    Some(Advice::from(asking_for(similar)).replacing(span, similar))
}

fn asking_for(similar: &str) -> String {
    format!("did you mean `{similar}`?")
}

/// A user's text, cut to a length that suits a message.
pub fn brief(text: &str, limit: usize) -> Cow<'_, str> {
    match text.char_indices().nth(limit) {
        Some((end, _)) => format!("{}…", &text[..end]).into(),
        None => text.into(),
    }
}

/// `a`, `a or b`, `a, b or c`.
pub fn listed<S: AsRef<str>>(items: &[S], conjunction: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => {
            format!("{} {conjunction} {last}", rest.join(", "))
        }
        _ => items.concat(),
    }
}

/// `1 field`, `2 fields`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The system's words for an error, without its number. The usual ones are Unix's on Windows too.
pub fn cause(error: &std::io::Error) -> String {
    use std::io::ErrorKind;
    match error.kind() {
        ErrorKind::NotFound if cfg!(windows) => "no such file or directory".to_owned(),
        ErrorKind::InvalidFilename if cfg!(windows) => "no file can have this name".to_owned(),
        ErrorKind::PermissionDenied if cfg!(windows) => "permission denied".to_owned(),
        _ => {
            let text = error.to_string().to_lowercase();
            text.split(" (os error").next().unwrap_or_default().trim_end_matches('.').to_owned()
        }
    }
}
