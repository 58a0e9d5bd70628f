//! The names of an `.ag` file that Let does not have: `S'`, `S₁`, and `n₀` for `S₀.n`.

use rustc_hash::FxHashSet;

use crate::formal::import::textbook::label_length;
use crate::formal::notation::signs::{ARROWS, PRIMES, plainly_decorated};
use crate::source::File;

/// Other ways to write the `=` of a definition.
pub const ASSIGNMENTS: [&str; 2] = [":=", "←"];

/// The name at the start of `text`, with its primes and subscripts.
pub fn first_name(text: &str) -> &str {
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_' || PRIMES.contains(&c);
    let name = if text.starts_with(PRIMES) {
        ""
    } else {
        text.split(|c| !is_in_name(c)).next().unwrap_or_default()
    };
    // LaTeX's `E_{1}`.
    let braced = text[name.len()..].strip_prefix('{').filter(|_| name.ends_with('_'));
    match braced
        .and_then(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix('}'))
    {
        Some(after) => &text[..text.len() - after.len()],
        None => name,
    }
}

/// A name in two parts, each spelt plainly: `S'` and `1` for `S′₁`, `S1'` and `S'_1`.
#[derive(PartialEq)]
pub struct Subscripted {
    pub stem: String,
    pub subscript: Option<usize>,
}

impl Subscripted {
    pub fn of(name: &str) -> Subscripted {
        let plain = plainly_decorated(name);
        let before_primes = plain.trim_end_matches('\'');
        let stem = before_primes.trim_end_matches(|c: char| c.is_ascii_digit());
        match before_primes[stem.len()..].parse() {
            Ok(number) => {
                let primes = &plain[before_primes.len()..];
                Subscripted {
                    stem: format!("{}{primes}", stem.trim_end_matches('_')),
                    subscript: Some(number),
                }
            }
            Err(_) => Subscripted { stem: plain, subscript: None },
        }
    }
}

/// The length of what stands before a rule in its line.
pub fn indentation_and_number(line: &str) -> usize {
    let rest = line.trim_start();
    line.len() - rest.len() + label_length(rest, false)
}

/// The head of the production that a line starts. An arm of a `match` has `=>` after a name too.
pub fn head_of(line: &str) -> Option<&str> {
    let line = &line[indentation_and_number(line)..];
    let name = first_name(line);
    let rest = line[name.len()..].trim_start();
    let has_arrow = ARROWS.iter().any(|&arrow| arrow != "=>" && rest.starts_with(arrow));
    (has_arrow && !name.is_empty()).then_some(name)
}

/// The name in a line `token name: …`.
pub fn token_name(line: &str) -> Option<&str> {
    let rest = line.trim_start().strip_prefix("token")?;
    let (name, _) = rest.split_once(':').filter(|_| rest.starts_with([' ', '\t']))?;
    let name = name.trim();
    let is_a_name = name.starts_with(|c: char| !c.is_numeric())
        && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    is_a_name.then_some(name)
}

/// The names that a file gives a meaning.
pub struct Names {
    nonterminals: FxHashSet<String>,
    attributes: FxHashSet<String>,
    tokens: FxHashSet<String>,
}

impl Names {
    pub fn of(text: &str) -> Names {
        let declared = |line: &str| {
            let (kind, rest) = line.trim_start().split_once(char::is_whitespace)?;
            ["synthesized", "inherited"]
                .contains(&kind)
                .then(|| first_name(rest.trim_start()).to_owned())
        };
        Names {
            nonterminals: text
                .lines()
                .filter_map(head_of)
                .map(|head| Subscripted::of(head).stem)
                .collect(),
            attributes: text.lines().filter_map(declared).collect(),
            tokens: text.lines().filter_map(token_name).map(str::to_owned).collect(),
        }
    }

    pub fn is_nonterminal(&self, name: &str) -> bool {
        self.nonterminals.contains(&Subscripted::of(name).stem)
    }

    /// The token that a name stands for, with or without a subscript.
    pub fn token(&self, name: &str) -> Option<&str> {
        self.tokens
            .get(name)
            .or_else(|| self.tokens.get(&Subscripted::of(name).stem))
            .map(String::as_str)
    }

    pub fn has_attributes(&self) -> bool {
        !self.attributes.is_empty()
    }

    /// Whether a name is an attribute with a subscript, as `n₀` is.
    pub fn is_placed_attribute(&self, name: &str) -> bool {
        let Subscripted { stem, subscript } = Subscripted::of(name);
        subscript.is_some() && self.attributes.contains(&stem)
    }

    /// Whether a text starts like `X.name =` or `n₀ =`.
    pub fn starts_definition(&self, text: &str) -> bool {
        self.after_target(text).is_some_and(|rest| {
            (rest.starts_with('=') && !rest.starts_with("=="))
                || ASSIGNMENTS.iter().any(|sign| rest.starts_with(sign))
        })
    }

    /// Whether a text starts like `{ X.name =`, where `X` is a nonterminal.
    pub fn starts_action(&self, text: &str) -> bool {
        let inside = text.strip_prefix('{').map(str::trim_start).unwrap_or_default();
        let name = first_name(inside);
        self.starts_definition(inside)
            && (self.is_nonterminal(name) || self.is_placed_attribute(name))
    }

    fn is_subscripted_token(&self, name: &str) -> bool {
        !name.is_ascii() && self.token(name).is_some()
    }

    fn after_target<'t>(&self, text: &'t str) -> Option<&'t str> {
        let owner = Some(first_name(text)).filter(|name| !name.is_empty())?;
        let after_owner = &text[owner.len()..];
        if self.is_placed_attribute(owner) && !after_owner.starts_with('.') {
            return Some(after_owner.trim_start());
        }
        let after_dot = after_owner.strip_prefix('.')?;
        let attribute = Some(first_name(after_dot)).filter(|name| !name.is_empty())?;
        Some(after_dot[attribute.len()..].trim_start())
    }

    /// The file as Let's lexer is to see it: each of these names is one of Let's, and each assignment is `=`.
    /// Every byte keeps its place, so a token's own text can be looked up in the file.
    pub fn masked(&self, file: &File) -> File {
        let mut masked = file.part(0..file.text.len());
        let mut at = 0;
        while let Some(first) = file.text[at..].chars().next() {
            let rest = &file.text[at..];
            let name = first_name(rest);
            // In `'S'`, the quotes are a character's.
            let is_ours = (self.is_nonterminal(name)
                || self.is_placed_attribute(name)
                || self.is_subscripted_token(name))
                && !file.text[..at].ends_with('\'');
            if is_ours {
                let is_foreign = |c: char| !c.is_alphabetic() && !c.is_ascii_digit();
                for (offset, sign) in name.match_indices(is_foreign) {
                    masked.text.replace_range(
                        at + offset..at + offset + sign.len(),
                        &"_".repeat(sign.len()),
                    );
                }
            }
            if is_ours
                && let Some(after) = self.after_target(rest)
                && let Some(sign) = ASSIGNMENTS.iter().find(|&sign| after.starts_with(sign))
            {
                let start = file.text.len() - after.len();
                masked
                    .text
                    .replace_range(start..start + sign.len(), &format!("{:>1$}", "=", sign.len()));
            }
            at += name.len().max(first.len_utf8());
        }
        masked
    }
}
