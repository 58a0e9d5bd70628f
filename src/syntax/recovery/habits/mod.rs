//! Syntax that people bring from other languages, and its translation into Let.
//!
//! `table` lists the habits, each as a pattern of tokens and a template for what Let writes. A habit is
//! only blamed for an error if its translation gets the parser past that error, so a variable that
//! happens to be called `and` or `def` stays a variable.

mod doubts;
mod habit;
mod pattern;
mod phrases;
mod table;
mod template;
mod uses;

use self::habit::{Habit, Treatment};
use self::pattern::{Found, Pattern};
use super::remedy::{Damage, Remedy};
use super::search;
use super::site::{Edit, Site};
use crate::source::{Advice, Diagnostic, Span};
use crate::syntax::TokenKind;

/// The remedy of the first habit in the table that explains the error. Each is tried from as far back as
/// it can start, so that `a + b in xs` is about `a + b` and not about `b`.
pub fn recognise(site: &Site) -> Option<Remedy> {
    for habit in table::all() {
        let pattern = Pattern::new(habit.theirs);
        for start in site.earliest()..=site.at {
            if habit.place.is_at(site, start)
                && let Some(found) = pattern.find(site, start)
                && let Some(edit) = edit_for(habit, &found, site)
            {
                let diagnostic = diagnostic(habit, &found, site);
                let damage = Some(damage(habit, diagnostic.span));
                return Some(Remedy { edit, diagnostic, damage, is_guess: false });
            }
        }
    }
    None
}

/// The edit that translates what was found, if that gets past the error.
fn edit_for(habit: &Habit, found: &Found, site: &Site) -> Option<Edit> {
    if habit.treatment == Treatment::GiveUp {
        let covers_the_error = found.tokens.contains(&site.at);
        return if covers_the_error { Some(search::drop_the_rest(site)) } else { None };
    }
    let with = template::tokens(habit.ours, found, site);
    let edit = Edit { replaced: found.tokens.clone(), with };
    let horizon = site.horizon(edit.replaced.end.max(site.at + 1), 1);
    (site.reach(&edit, horizon) == Some(horizon)).then_some(edit)
}

fn diagnostic(habit: &Habit, found: &Found, site: &Site) -> Diagnostic {
    let whole = site.span_of(found.tokens.clone());
    let mut advice = Advice::from(match habit.help {
        Some(help) => template::abridged(help, found, site),
        None => format!("write `{}`", template::abridged(habit.ours, found, site)),
    });
    if let Some(instead) = (habit.doubt)(found, site) {
        advice = instead.into();
    } else if habit.treatment == Treatment::MoveOut {
        let moved = format!("{}\n\n", site.file.text_of(whole));
        advice =
            advice.replacing(start_of_item(site, found.tokens.start), moved).replacing(whole, "");
    } else if let Some(text) = template::complete_text(habit.ours, found, site)
        && habit.is_exact()
        && keeps_the_comments(&text, found, site)
    {
        let lacks_space = text.starts_with('{') && site.gap_before(found.tokens.start).is_empty();
        advice = advice.replacing(whole, if lacks_space { format!(" {text}") } else { text });
    }
    let blamed = found.foreign_part(habit.ours).unwrap_or(site.at..site.at + 1);
    let message = template::abridged(habit.message, found, site);
    Diagnostic::new(habit.code, site.span_of(blamed), message).help(advice)
}

fn keeps_the_comments(text: &str, found: &Found, site: &Site) -> bool {
    let mut gaps = found.tokens.clone().skip(1).map(|index| site.gap_before(index));
    gaps.all(|gap| text.contains(site.file.text_of(gap).trim()))
}

fn damage(habit: &Habit, span: Span) -> Damage {
    match habit.treatment {
        Treatment::Translate if habit.is_exact() => Damage::Line(span),
        Treatment::Translate => Damage::Onwards(span),
        Treatment::Drop | Treatment::MoveOut | Treatment::GiveUp => Damage::Everywhere,
    }
}

/// Where the top-level item starts that a token is inside.
fn start_of_item(site: &Site, inside: usize) -> Span {
    let outermost = site.open_brackets(inside).first().copied().unwrap_or(inside);
    let ends_item =
        |index: usize| matches!(site.kind(index), TokenKind::Semicolon | TokenKind::CloseBrace);
    let previous_end = (0..outermost).rfind(|&index| ends_item(index));
    site.span(previous_end.map_or(0, |index| index + 1)).before()
}
