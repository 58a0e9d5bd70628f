//! Signs with two meanings. The first use of each gets a remark that says how to write the other.

use rustc_hash::FxHashSet;

use super::tokens::{Dialect, Kind, Repeat, Token};
use crate::formal::notation::signs::{is_unusual_letter, subscript_digit};
use crate::formal::remark::{Remark, Remarks};

/// Each is read as a letter. Here is how to write what else it may mean.
const AS_LETTERS: [(&str, &str); 7] = [
    (".", "`Σ` is any letter, and concatenation needs no sign"),
    ("{", "a count is written `{2}` or `{2,3}`, and a set `{a,b}`"),
    (
        "^",
        "an exponent is written `^*`, `^+` or `^3`, and an expression always matches a whole word",
    ),
    ("φϕΦø", "the empty set is `∅`"),
    ("∈∊€Єє", "the empty word is `ε`"),
    ("∩¬∖", "`letc automaton combine` makes intersections, complements and differences"),
    ("ᴿ", "`letc automaton combine reverse` reverses a language"),
];

struct Context<'a> {
    text: &'a str,
    tokens: &'a [Token],
    /// The first characters of the tokens.
    signs: FxHashSet<char>,
}

/// Is asked of each token, by its position.
type Doubt<'a> = fn(&Context<'a>, usize) -> Option<Remark>;

pub fn of(text: &str, tokens: &[Token], dialect: Dialect) -> Remarks {
    let context = Context { text, tokens, signs: tokens.iter().map(|token| token.sign).collect() };
    if dialect == Dialect::Jflap {
        let warnings = context.ask(&[Context::dangling_plus, Context::unknown_to_jflap]);
        return Remarks { warnings, notes: Vec::new() };
    }
    let mut notes =
        context.ask(&[Context::lone_letter, Context::lazy, Context::digits, Context::latex]);
    notes.extend(context.infix_plus());
    for (signs, other) in AS_LETTERS {
        let first =
            tokens.iter().find(|token| token.bare_letter().is_some_and(|c| signs.contains(c)));
        notes.extend(first.map(|token| as_letter(token, other)));
    }
    let warnings = context.ask(&[
        Context::spelt_epsilon,
        Context::comment,
        Context::second_line,
        Context::unknown,
    ]);
    Remarks { notes, warnings }
}

fn as_letter(token: &Token, other: &str) -> Remark {
    let sign = token.sign;
    Remark::new(token.place.clone(), format!("`{sign}` is read as a letter"))
        .help(format!("{other}; write `\\{sign}` for the letter"))
}

impl<'a> Context<'a> {
    fn ask(&self, doubts: &[Doubt<'a>]) -> Vec<Remark> {
        let first = |doubt: &Doubt<'a>| (0..self.tokens.len()).find_map(|at| doubt(self, at));
        doubts.iter().filter_map(first).collect()
    }

    fn remark(&self, at: usize, message: impl Into<String>, help: &str) -> Option<Remark> {
        Some(Remark::new(self.tokens[at].place.clone(), message).help(help))
    }

    fn follows_atom(&self, at: usize) -> bool {
        self.tokens[..at].last().is_some_and(Token::ends_atom)
    }

    fn precedes_atom(&self, at: usize) -> bool {
        self.tokens.get(at + 1).is_some_and(Token::starts_atom)
    }

    fn is_between_spaces(&self, at: usize) -> bool {
        let place = &self.tokens[at].place;
        self.text[..place.start].ends_with(' ') && self.text[place.end..].starts_with(' ')
    }

    /// `a+b`. It is no union if the expression has another sign for that, or a `+` that can only repeat.
    fn infix_plus(&self) -> Option<Remark> {
        let is_a_plus =
            |token: &Token| token.sign == '+' && token.kind == Kind::Repeat(Repeat::Plus);
        let pluses =
            Vec::from_iter((0..self.tokens.len()).filter(|&at| is_a_plus(&self.tokens[at])));
        let only_repeats = |&at: &usize| {
            !self.precedes_atom(at)
                || self.tokens[..at].last().is_some_and(|before| "[\\".contains(before.sign))
        };
        let has_union = self.tokens.iter().any(|token| token.kind == Kind::Union);
        let spaced =
            pluses.iter().find(|&&at| self.is_between_spaces(at) && self.precedes_atom(at));
        let at =
            spaced.or(pluses.first().filter(|_| !has_union && !pluses.iter().any(only_repeats)))?;
        let help = "`--plus-is-union` reads it as union; `^+` is always \"one or more\"";
        self.remark(*at, "this `+` is read as \"one or more\"", help)
    }

    /// `(e|a)`, `a U b`, and a `$` at the end.
    fn lone_letter(&self, at: usize) -> Option<Remark> {
        let has = |letters: &str| letters.chars().any(|c| self.signs.contains(&c));
        let is_alone = !self.follows_atom(at)
            && self
                .tokens
                .get(at + 1)
                .is_none_or(|next| matches!(next.kind, Kind::Union | Kind::Close));
        let other = match self.tokens[at].bare_letter()? {
            'e' if is_alone && self.tokens.len() > 1 && !has("dfiEε") => "the empty word is `ε`",
            'U' if self.is_between_spaces(at) => "union is `|` or `∪`",
            '$' if at + 1 == self.tokens.len() && has("^") => {
                "an expression always matches a whole word"
            }
            '$' if at == 0 && self.text.trim_end().ends_with('$') && self.tokens.len() > 1 => {
                "leave out LaTeX's dollars"
            }
            _ => return None,
        };
        let help = format!("{other}; write `⟨{}⟩` for the letter", self.tokens[at].sign);
        self.remark(at, format!("`{}` is read as a letter", self.tokens[at].sign), &help)
    }

    /// In a programming language `a+?` is `a+`, matched lazily.
    fn lazy(&self, at: usize) -> Option<Remark> {
        let before = self.tokens[..at].last()?;
        let is_lazy = self.tokens[at].sign == '?'
            && "+{".contains(before.sign)
            && matches!(before.kind, Kind::Repeat(_));
        self.remark(
            at,
            "this `?` makes the repetition optional",
            "no repetition is lazy; write `(a+)?` to say so",
        )
        .filter(|_| is_lazy)
    }

    /// LaTeX's `\{a,b\}` and `\,`.
    fn latex(&self, at: usize) -> Option<Remark> {
        let rest = &self.text[self.tokens[at].place.start..];
        let is_a_set = rest.strip_prefix("\\{").is_some_and(|inside| {
            let members =
                inside.split(|c: char| !c.is_alphanumeric() && c != ',' && c != ' ').next();
            members.is_some_and(|members| {
                members.contains(',') && inside[members.len()..].starts_with("\\}")
            })
        });
        if !is_a_set && !rest.starts_with("\\,") {
            return None;
        }
        self.remark(
            at,
            "this is read as a letter, and not as LaTeX",
            "write a set as `{a,b}`, and a space as it is",
        )
    }

    /// `0^21` and `1{0,1}`, where digits are letters too.
    fn digits(&self, at: usize) -> Option<Remark> {
        let written = &self.text[self.tokens[at].place.clone()];
        let Kind::Repeat(Repeat::Counted { least, .. }) = self.tokens[at].kind else { return None };
        let (message, help) = if written == "{0,1}" {
            ("this is read as \"at most once\"", "write `[01]` for the set, or `?`")
        } else if least > 9 && written.starts_with('^') && !written.contains(['{', '(']) {
            (
                "all these digits are read as the exponent",
                "end an exponent with a space, or write `^{12}`",
            )
        } else {
            return None;
        };
        let has_digits = self.signs.contains(&'0') || self.signs.contains(&'1');
        self.remark(at, message, help).filter(|_| has_digits)
    }

    /// `eps` or `lambda` as a whole alternative.
    fn spelt_epsilon(&self, at: usize) -> Option<Remark> {
        let start = self.tokens[at].place.start;
        if self.text[..start].ends_with(char::is_alphabetic) {
            return None;
        }
        let word = self.text[start..].split(|c: char| !c.is_ascii_alphabetic()).next()?;
        if !["eps", "epsilon", "lambda", "empty"].contains(&&*word.to_lowercase()) {
            return None;
        }
        let warning = Remark::new(
            start..start + word.len(),
            format!("`{word}` is read as {} letters", word.len()),
        );
        Some(warning.help("the empty word is `ε` or `()`"))
    }

    fn comment(&self, at: usize) -> Option<Remark> {
        let place = &self.tokens[at].place;
        self.tokens[at]
            .bare_letter()
            .filter(|&c| c == '#' && self.text[..place.start].ends_with(char::is_whitespace))?;
        let words = self.text[place.end..].lines().next()?;
        if !words
            .split_whitespace()
            .any(|word| word.len() > 1 && word.chars().all(char::is_alphabetic))
        {
            return None;
        }
        let help = "a comment stands on a line of its own; write `\\#` for the letter";
        self.remark(at, "`#` and what follows it are read as letters", help)
    }

    /// A line that could be an expression of its own.
    fn second_line(&self, at: usize) -> Option<Remark> {
        let gap = &self.text[self.tokens[..at].last()?.place.end..self.tokens[at].place.start];
        if !gap.contains('\n') || !self.follows_atom(at) || !self.tokens[at].starts_atom() {
            return None;
        }
        self.remark(
            at,
            "this line is read as the rest of the expression above",
            "end that line with `·` or `|`",
        )
    }

    /// An escape or a mathematical sign that means nothing here.
    fn unknown(&self, at: usize) -> Option<Remark> {
        let token = &self.tokens[at];
        let Kind::Letter(name) = &token.kind else { return None };
        let written = &self.text[token.place.clone()];
        if written.strip_prefix('\\') == Some(name)
            && name.chars().all(|c| c.is_ascii_alphanumeric())
        {
            let help = r"the escapes are \d \w \s \n \t \r \x41, and a backslash before a sign";
            return self.remark(at, format!("`{written}` is read as the letter {name}"), help);
        }
        let is_known = |c: char| AS_LETTERS.iter().any(|(signs, _)| signs.contains(c));
        token
            .bare_letter()
            .filter(|&c| (is_unusual_letter(c) || subscript_digit(c).is_some()) && !is_known(c))?;
        Some(as_letter(token, "letc knows no such operator"))
    }

    fn dangling_plus(&self, at: usize) -> Option<Remark> {
        let is_dangling = self.tokens[at].kind == Kind::Union
            && !(self.follows_atom(at) && self.precedes_atom(at));
        let message =
            "JFLAP refuses a `+` with nothing on one side, and letc takes that side for ε";
        self.remark(at, message, "to JFLAP `+` is union; \"one or more\" is `aa*`")
            .filter(|_| is_dangling)
    }

    fn unknown_to_jflap(&self, at: usize) -> Option<Remark> {
        let sign = self.tokens[at]
            .bare_letter()
            .filter(|&c| "|?[{^".contains(c) || is_unusual_letter(c))?;
        self.remark(
            at,
            format!("to JFLAP `{sign}` is a letter, and so it is to letc"),
            "JFLAP has only `+`, `*`, `!` and brackets",
        )
    }
}
