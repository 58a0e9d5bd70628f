//! Error recovery: edits the tokens until they fit the grammar, with one error for each edit.
//!
//! At a syntax error the remedies are tried in this order, each by parsing on with it:
//!
//! 1. a habit from another language, which has a known translation (`habits`);
//! 2. one token inserted, deleted or replaced, here or a little earlier, as Burke and Fisher
//!    propose (`search`), which is also the advice if it is a likely slip (`slips`);
//! 3. skipping to a token in the recovery set and making up what is missing before it, as Röhrich
//!    proposes (`search`).

mod explain;
mod habits;
mod prediction;
mod remedy;
mod search;
mod site;
mod slips;

pub use self::remedy::Damage;
use self::remedy::Remedy;
use self::site::{Checkpoint, Site};
use super::lexer::Lexed;
use super::{Faults, Token, TokenKind};
use crate::source::{Code, Diagnostic, File, Span};

/// After this many errors the rest of the file is dropped.
const MAX_ERRORS: usize = 25;

pub fn mend(file: &File, lexed: Lexed, faults: &mut Faults) -> Vec<Token> {
    let mut tokens = lexed.tokens;
    let mut checkpoint = Checkpoint::at_start();
    let mut errors = 0;
    let mut was_guess = false;
    while let Some(site) = Site::next(file, &tokens, &checkpoint) {
        errors += 1;
        let gives_up = errors > MAX_ERRORS;
        let Remedy { edit, diagnostic, damage, is_guess } = if gives_up {
            explain::remedy(&site, search::drop_the_rest(&site))
        } else {
            best_remedy(&site)
        };

        let is_at_the_cut = lexed.is_cut_short && site.kind(site.at) == TokenKind::End;
        let echoed =
            faults.diagnostics.iter_mut().rfind(|earlier| echoes(&site, &diagnostic, earlier));
        if let Some(earlier) = echoed {
            withdraw_advice(earlier, was_guess);
        } else if !gives_up && !is_at_the_cut {
            faults.diagnostics.push(diagnostic);
            was_guess = is_guess;
        }
        faults.damage.extend(damage);
        checkpoint = site.checkpoint(edit.replaced.start);
        tokens.splice(edit.replaced, edit.with);
    }
    tokens
}

fn best_remedy(site: &Site) -> Remedy {
    let Some(habit) = habits::recognise(site) else {
        return explain::remedy(site, search::best_edit(site));
    };
    if search::mends_all(site, &habit.edit) {
        return habit;
    }
    // A forgotten `{` looks like a body without braces, until its `}` is left over.
    match search::one_token_edit(site) {
        Some(edit) if slips::is_likely(site, &edit) && search::mends_all(site, &edit) => {
            explain::remedy(site, edit)
        }
        _ => habit,
    }
}

/// An error has an echo, so its edit did not mend the line. If that was a guess, it was a bad one.
fn withdraw_advice(error: &mut Diagnostic, was_guess: bool) {
    if was_guess && !error.mend.is_empty() {
        error.help = None;
    }
    error.mend.clear();
}

/// An error that is close behind another is most likely its echo.
fn echoes(site: &Site, error: &Diagnostic, earlier: &Diagnostic) -> bool {
    let file = site.file;
    let line = |span: Span| file.line_at(span);
    match earlier.code {
        Code::StatementOutsideFunction if earlier.code == error.code => true,
        Code::MissingSemicolon => false,
        Code::ForeignSyntax if earlier.code == error.code => false,
        _ => {
            let is_in_this_file = file.span(0..file.text.len()).contains(earlier.span);
            is_in_this_file && line(earlier.span) == line(site.span(site.at))
        }
    }
}
