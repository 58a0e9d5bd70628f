//! Signs with two meanings. Each is read plainly, and its first use gets a remark that says how to
//! write the other.

use std::ops::Range;

use crate::formal::grammar::Grammar;
use crate::formal::notation::names::is_token_name;
use crate::formal::notation::scan::{
    Kind, Lexeme, Style, ends_alternative, stands_alone, starts_alternative,
};
use crate::formal::notation::signs::{BARS, ELLIPSES, exponent};
use crate::formal::remark::{Remark, Remarks};

const FOR_EBNF: &str = "if it is an operator, name the file `.ebnf` or use `--notation ebnf`";

pub struct Context<'a> {
    text: &'a str,
    grammar: &'a Grammar,
    is_ebnf: bool,
    /// Whether the rules end in `.` or `;`.
    has_ends: bool,
    has_bars: bool,
    has_quotes: bool,
}

/// Is asked of each lexeme, by its position.
type Doubt<'a> = fn(&Context<'a>, &[Lexeme], usize) -> Option<Remark>;

fn remark(lexeme: &Lexeme, message: impl Into<String>, help: impl Into<String>) -> Option<Remark> {
    Some(Remark::new(lexeme.place.clone(), message).help(help))
}

/// The first few lexemes after one.
fn rest_of_line(lexemes: &[Lexeme], at: usize) -> impl Iterator<Item = &Lexeme> + Clone {
    const MOST: usize = 40;
    lexemes[at + 1..].iter().take(MOST).take_while(|each| each.kind != Kind::LineEnd)
}

impl<'a> Context<'a> {
    pub fn new(text: &'a str, grammar: &'a Grammar, is_ebnf: bool, has_ends: bool) -> Self {
        let has_quotes = text.contains('"') || text.contains(" '");
        Context { text, grammar, is_ebnf, has_ends, has_bars: text.contains(BARS), has_quotes }
    }

    pub fn doubts(&self, lexemes: &[Lexeme]) -> Remarks {
        let first = |doubt: Doubt<'a>| (0..lexemes.len()).find_map(|at| doubt(self, lexemes, at));
        let notes: [Doubt; 7] = [
            Self::empty_word,
            Self::slash,
            Self::caret,
            Self::class,
            Self::brackets,
            Self::infix,
            Self::quoted_head,
        ];
        let warnings: [Doubt; 5] =
            [Self::lambda, Self::postfix, Self::ellipsis, Self::comment, Self::unknown_sign];
        Remarks {
            notes: notes.into_iter().filter_map(first).collect(),
            warnings: warnings.into_iter().filter_map(first).collect(),
        }
    }

    /// The word, if it is a terminal without quotes.
    fn terminal<'l>(&self, lexeme: &'l Lexeme) -> Option<&'l str> {
        lexeme.bare().filter(|word| self.grammar.nonterminal(word).is_none())
    }

    /// `e` or `lambda` as an alternative.
    fn empty_word(&self, lexemes: &[Lexeme], at: usize) -> Option<Remark> {
        let word = self.terminal(&lexemes[at]).filter(|_| stands_alone(lexemes, at))?;
        if !self.grammar.may_be_meant_as_epsilon(word) {
            return None;
        }
        let help = format!("write `ε` for the empty word, or `'{word}'` for the terminal");
        remark(&lexemes[at], format!("`{word}` is read as a terminal"), help)
    }

    /// `λ` or `eps` among other symbols.
    fn lambda(&self, lexemes: &[Lexeme], at: usize) -> Option<Remark> {
        let written = &self.text[lexemes[at].place.clone()];
        let has_neighbour =
            |other: Option<&Lexeme>| other.is_some_and(|it| matches!(it.kind, Kind::Symbol(..)));
        let is_among_others =
            has_neighbour(lexemes.get(at + 1)) || has_neighbour(lexemes[..at].last());
        if lexemes[at].kind != Kind::Epsilon
            || !["λ", "eps", "epsilon"].contains(&written)
            || !is_among_others
        {
            return None;
        }
        let message = format!("`{written}` is read as the empty word, and so as nothing here");
        remark(&lexemes[at], message, format!("write `'{written}'` for the terminal"))
    }

    /// `S -> aS / b`, in a grammar that has no bar and no arithmetic; and `S -> aS ∪ ε`.
    fn slash(&self, lexemes: &[Lexeme], at: usize) -> Option<Remark> {
        let sign = self.terminal(&lexemes[at]).filter(|word| ["/", "∪", "+"].contains(word))?;
        let is_before_epsilon = lexemes.get(at + 1).is_some_and(|next| next.kind == Kind::Epsilon);
        let is_division =
            ["*", "+", "×", "<"].iter().any(|sign| self.grammar.terminal(sign).is_some());
        let is_the_only_choice =
            sign == "/" && !is_division && !self.has_bars && !stands_alone(lexemes, at);
        if !is_before_epsilon && !is_the_only_choice {
            return None;
        }
        remark(
            &lexemes[at],
            format!("`{sign}` is read as a terminal"),
            "alternatives stand apart by `|`",
        )
    }

    /// `a^2` outside EBNF.
    fn caret(&self, lexemes: &[Lexeme], at: usize) -> Option<Remark> {
        let word = self.terminal(&lexemes[at])?;
        exponent(&word[word.find('^').filter(|&caret| caret > 0)?..])?;
        remark(&lexemes[at], format!("`{word}` is read as one terminal"), FOR_EBNF)
    }

    /// `[eE]` and `[01]` in EBNF.
    fn class(&self, lexemes: &[Lexeme], at: usize) -> Option<Remark> {
        let Range { start, end } = lexemes[at].place;
        let is_bracketed =
            self.text[..start].ends_with('[') && self.text[end..].starts_with([']', '\'', '(']);
        let word = self.terminal(&lexemes[at]).filter(|_| self.is_ebnf && is_bracketed)?;
        let is_a_name = is_token_name(word)
            || word.chars().all(|c| c.is_uppercase() || c == '_')
            || (word.len() > 3 && word.chars().all(char::is_lowercase));
        if is_a_name || word.chars().count() == 1 {
            return None;
        }
        remark(
            &lexemes[at],
            format!("`{word}` is read as one optional terminal"),
            "`--notation w3c` reads a class of characters",
        )
    }

    /// `( a | b )` `{ , x }` and `<a> [<b>]` outside EBNF.
    fn brackets(&self, lexemes: &[Lexeme], at: usize) -> Option<Remark> {
        let opening = self.terminal(&lexemes[at])?;
        let [_, closing] =
            [["(", ")"], ["[", "]"], ["{", "}"]].into_iter().find(|&[each, _]| each == opening)?;
        let mut rest = rest_of_line(lexemes, at);
        let inside = Vec::from_iter(rest.clone().take_while(|each| each.bare() != Some(closing)));
        let is_closed = rest.nth(inside.len()).is_some();
        let is_a_choice = inside.iter().any(|each| each.kind == Kind::Bar)
            && !inside.iter().any(|each| {
                each.bare().is_some_and(|word| word.contains(closing) || word == opening)
            })
            && !stands_alone(lexemes, at)
            && inside.last().is_some_and(|last| last.kind != Kind::Bar);
        let is_a_tail =
            opening != "(" && matches!(inside.first()?.bare(), Some("," | ";" | "else"));
        let is_angled = |lexeme: &Lexeme| matches!(lexeme.kind, Kind::Symbol(_, Style::Angled));
        let is_glued = lexemes[at].place.end == inside.first()?.place.start;
        let is_after_a_name = lexemes[..at]
            .last()
            .is_some_and(|before| is_angled(before) && before.place.end < lexemes[at].place.start);
        let is_an_option = opening != "(" && is_glued && is_after_a_name && is_angled(inside[0]);
        if !is_closed || !(is_a_choice || is_a_tail || is_an_option) {
            return None;
        }
        remark(&lexemes[at], format!("`{opening}` is read as a terminal"), FOR_EBNF)
    }

    /// `Item*` and `( a b )+` outside EBNF.
    fn postfix(&self, lexemes: &[Lexeme], at: usize) -> Option<Remark> {
        let word = self.terminal(&lexemes[at])?;
        let sign = word.chars().last().filter(|c| "*+?".contains(*c))?;
        let before = lexemes[..at].last()?;
        let is_glued = match &word[..word.len() - 1] {
            "" => before.place.end == lexemes[at].place.start && !starts_alternative(lexemes, at),
            start => start.ends_with([')', ']', '}']),
        };
        // On a blackboard, `E -> EE+` is a sum in postfix form.
        let is_crowded = at > 1
            && lexemes[at - 2].place.end == before.place.start
            && before.bare() != Some(")")
            && !starts_alternative(lexemes, at - 1);
        let is_last =
            ends_alternative(lexemes, at) || lexemes[at].place.end < lexemes[at + 1].place.start;
        if !is_glued || is_crowded || !is_last {
            return None;
        }
        remark(&lexemes[at], format!("`{sign}` is read as a terminal"), FOR_EBNF)
    }

    /// `E + T`, `a , b` and `A - B` in EBNF.
    fn infix(&self, lexemes: &[Lexeme], at: usize) -> Option<Remark> {
        let [before, sign, after] = lexemes.get(at.checked_sub(1)?..at + 2)? else { return None };
        let is_spaced = before.place.end < sign.place.start && sign.place.end < after.place.start;
        match (&sign.kind, &after.kind) {
            (Kind::Operator(c @ ('+' | '*')), Kind::Symbol(..)) if is_spaced => {
                let help =
                    format!("write `'{c}'` for the terminal, or leave out the space before it");
                remark(sign, format!("this `{c}` repeats what stands before it"), help)
            }
            _ if self.is_ebnf && sign.bare() == Some(",") && self.has_quotes => {
                let help = "`--notation iso` reads it as concatenation; quote it for the terminal";
                remark(sign, "`,` is read as a terminal", help)
            }
            _ if self.is_ebnf && sign.bare() == Some("-") && self.has_quotes => {
                let help = "`--notation w3c` reads it as an exception; quote it for the terminal";
                remark(sign, "`-` is read as a terminal", help)
            }
            _ => None,
        }
    }

    /// To Grammophone, `"A"` and `A` are one symbol.
    fn quoted_head(&self, lexemes: &[Lexeme], at: usize) -> Option<Remark> {
        let Kind::Symbol(name, Style::Quoted) = &lexemes[at].kind else { return None };
        let is_grammophone = self.has_ends && !self.is_ebnf && self.text.trim_end().ends_with('.');
        if !is_grammophone || self.grammar.nonterminal(name).is_none() {
            return None;
        }
        let help = "`--notation grammophone` reads it as the nonterminal";
        remark(&lexemes[at], "this is read as a terminal, because it is quoted", help)
    }

    /// One that `ranges` could not fill in.
    fn ellipsis(&self, lexemes: &[Lexeme], at: usize) -> Option<Remark> {
        let word = self.terminal(&lexemes[at])?;
        let is_an_alternative =
            ELLIPSES.contains(&word) && word != ".." && stands_alone(lexemes, at);
        if !word.contains(['…', '⋯']) && !is_an_alternative {
            return None;
        }
        let help =
            "an ellipsis is filled in between two characters, as in `0 | … | 9`; or quote it";
        remark(&lexemes[at], format!("`{word}` is read as a terminal"), help)
    }

    /// Another language's comment, after a rule.
    fn comment(&self, lexemes: &[Lexeme], at: usize) -> Option<Remark> {
        let word = self.terminal(&lexemes[at])?;
        let opening = ["//", "/*", "(*"].into_iter().find(|opening| word.starts_with(opening))?;
        let mut rest = rest_of_line(lexemes, at).peekable();
        if rest.peek().is_none() || !rest.all(|each| self.terminal(each).is_some()) {
            return None;
        }
        remark(
            &lexemes[at],
            format!("`{opening}` and what follows are read as terminals"),
            "a comment starts with `#`",
        )
    }

    /// A character that only some font gives a meaning, or that was lost in copying.
    fn unknown_sign(&self, lexemes: &[Lexeme], at: usize) -> Option<Remark> {
        let is_unknown =
            |c: &char| matches!(*c, '\u{e000}'..='\u{f8ff}' | char::REPLACEMENT_CHARACTER);
        let sign = self.terminal(&lexemes[at])?.chars().find(is_unknown)?;
        let message = format!("the unknown sign U+{:04X} is read as a terminal", u32::from(sign));
        remark(&lexemes[at], message, "type the sign that is meant, or quote it")
    }
}
