//! Puts a syntax error into words, with the help of the edit that mends it.

use super::remedy::{Damage, Remedy};
use super::site::{Edit, Site};
use super::slips;
use crate::source::{Advice, Code, Diagnostic, Span, brief, listed};
use crate::syntax::TokenKind::{
    self, Arrow, Bar, CloseBrace, CloseBracket, CloseParen, Colon, Comma, Dot, End, Equal,
    FatArrow, Float, Fn, If, Import, In, Int, Let, Match, Name, OpenBrace, Plus, Semicolon, Slash,
    Star, StringTail, Tilde, Var,
};
use crate::syntax::table::{self, TokenSet};

/// How much of a long string is underlined, in bytes.
const MOST_UNDERLINED: u32 = 80;

pub fn remedy(site: &Site, edit: Edit) -> Remedy {
    if only_inserted(&edit) == Some(Semicolon) && slips::is_likely(site, &edit) {
        return missing_semicolon(site, edit);
    }
    let diagnostic = unclosed_bracket(site, &edit)
        .or_else(|| statement_outside_function(site, &edit))
        .unwrap_or_else(|| unexpected_token(site, &edit));
    Remedy { damage: Some(damage(site, &edit)), edit, diagnostic, is_guess: true }
}

/// The token that an edit inserts, if it does nothing else.
fn only_inserted(edit: &Edit) -> Option<TokenKind> {
    match edit.with[..] {
        [token] if edit.replaced.is_empty() => Some(token.kind),
        _ => None,
    }
}

fn damage(site: &Site, edit: &Edit) -> Damage {
    let start = edit.replaced.start;
    let place = edit.with.first().unwrap_or(&site.tokens[start]).span;
    let mut touched = site.tokens[edit.replaced.clone()].iter().chain(&edit.with);
    if start == site.at && matches!(only_inserted(edit), Some(CloseParen | CloseBracket | Comma)) {
        Damage::Line(place)
    } else if touched.any(|token| matches!(token.kind, OpenBrace | CloseBrace)) {
        Damage::Everywhere
    } else {
        Damage::Onwards(place)
    }
}

fn missing_semicolon(site: &Site, edit: Edit) -> Remedy {
    let place = edit.with[0].span;
    let diagnostic = Diagnostic::new(Code::MissingSemicolon, place, "missing `;`")
        .label("the statement ends here")
        .help(
            division_as_in_python(site)
                .unwrap_or(Advice::from("end it with `;`").replacing(place, ";")),
        );
    let is_sure = edit.replaced.start == site.at && site.starts_line(site.at);
    let damage = if is_sure { None } else { Some(Damage::Onwards(place)) };
    Remedy { edit, diagnostic, damage, is_guess: true }
}

/// In `let half = n // 2;` the end of the statement is hidden in a comment.
fn division_as_in_python(site: &Site) -> Option<Advice> {
    let gap = site.gap_before(site.at);
    let (rest_of_line, _) = site.file.text_of(gap).split_once('\n')?;
    let comment = rest_of_line.trim_start().strip_prefix("//")?;
    if !site.expected(site.at).contains(Star) || !comment.trim_end().ends_with([';', '{']) {
        return None;
    }
    let start = gap.start + (rest_of_line.len() - comment.len() - "//".len()) as u32;
    let help = "`//` starts a comment; write `/`, which on ints drops the fraction";
    Some(Advice::from(help).replacing(Span { start, end: start + 2 }, "/"))
}

/// The edit inserts the closer of the innermost open bracket.
fn unclosed_bracket(site: &Site, edit: &Edit) -> Option<Diagnostic> {
    let closer = edit.with.first()?.kind;
    if !edit.replaced.is_empty() || closer == StringTail || site.surplus(closer) >= 0 {
        return None;
    }
    let before = edit.replaced.start;
    let opener = site.open_brackets(before).pop()?;
    if site.kind(opener).closer() != Some(closer) {
        return None;
    }
    let mut unclosed = Unclosed { opener, last: before - 1 };
    if closer == CloseBrace {
        unclosed = brace_left_open(site, opener, before).unwrap_or(unclosed);
    }
    if site.tokens[unclosed.opener].is_made_up() {
        return None;
    }
    let message = format!("this {} is never closed", site.kind(unclosed.opener).describe());
    let label = format!("a {} may belong here", closer.describe());
    let error = Diagnostic::new(Code::UnclosedBracket, site.span(unclosed.opener), message)
        .related(site.span(unclosed.last).after(), label);
    if let Some(advice) = division_as_in_python(site) {
        return Some(error.help(advice));
    }
    Some(error.maybe_help(closing(site, &unclosed, closer).filter(|_| edit.with.len() == 1)))
}

/// The advice that closes a bracket, if that is the only one of its kind to be open.
fn closing(site: &Site, unclosed: &Unclosed, closer: TokenKind) -> Option<Advice> {
    let opener = site.span(unclosed.opener);
    let last = site.span(unclosed.last);
    let text = match closer {
        CloseBrace if site.file.line_at(opener) == site.file.line_at(last) => " }".to_owned(),
        CloseBrace => format!("\n{}}}", site.file.indentation(opener)),
        _ => closer.spelling().to_owned(),
    };
    let advice = Advice::from(format!("close it with {}", closer.describe()));
    (site.surplus(closer) == -1).then(|| advice.replacing(last.after(), text))
}

/// A bracket that is never closed, and the last token that belongs inside it.
struct Unclosed {
    opener: usize,
    last: usize,
}

/// When a `}` is missing, each later one closes the wrong block, and the outermost is left over.
/// The real one is the first whose lines fall back to its own indentation without closing it.
fn brace_left_open(site: &Site, outermost: usize, before: usize) -> Option<Unclosed> {
    let mut open = vec![outermost];
    for index in outermost + 1..before {
        let innermost = *open.last()?;
        let is_closing = site.kind(index) == CloseBrace;
        // A `}` may stand at its block's own indentation. Anything else must stand further in.
        let least = indentation(site, innermost) + usize::from(!is_closing);
        if site.starts_line(index) && indentation(site, index) < least {
            return Some(Unclosed { opener: innermost, last: index - 1 });
        }
        if is_closing {
            open.pop();
        } else if site.kind(index) == OpenBrace {
            open.push(index);
        }
    }
    None
}

/// The indentation of the line on which a token stands.
fn indentation(site: &Site, index: usize) -> usize {
    site.file.indentation(site.span(index)).len()
}

fn statement_outside_function(site: &Site, edit: &Edit) -> Option<Diagnostic> {
    let found = site.tokens[site.at];
    let is_at_top = site.expected(site.at).contains(Import);
    let is_statement = table::first("Statements").without(Semicolon).contains(found.kind);
    let lacks_keyword = edit.with.iter().any(|token| table::first("Item").contains(token.kind))
        && site.kind(site.at + 1) != Equal;
    if !is_at_top || !is_statement || lacks_keyword {
        return None;
    }
    let message = "this statement is outside any function";
    let error = Diagnostic::new(Code::StatementOutsideFunction, found.span, message)
        .help("a program starts in `fn main() { … }`: put its statements there");
    let edited = edit.replaced.start;
    if site.kind(edited) != CloseBrace {
        return Some(error);
    }
    let error = error.related(site.span(edited), "this `}` may end the function too early");
    Some(error.help(Advice::from("remove that `}`").replacing(site.span(edited), "")))
}

fn unexpected_token(site: &Site, edit: &Edit) -> Diagnostic {
    let found = site.tokens[site.at];
    let expected = describe(site.expected(site.at));
    let message = format!("expected {expected}, found {}", show_token(site, site.at));
    let span = Span { end: found.span.end.min(found.span.start + MOST_UNDERLINED), ..found.span };
    let error = Diagnostic::new(Code::UnexpectedToken, span, message);

    if let Some(advice) = division_as_in_python(site) {
        return error.help(advice);
    }
    if let Some(help) = known_cause(site).or_else(|| keyword_as_name(site, edit)) {
        return error.help(help);
    }
    if slips::is_likely(site, edit) { suggest_edit(site, edit, error) } else { error }
}

fn show_token(site: &Site, index: usize) -> String {
    match site.kind(index) {
        // The parser can only stumble on those that are put after an entry at a prompt.
        kind if kind != End && site.tokens[index].is_made_up() => "the end of the input".into(),
        kind if kind.is_keyword() => format!("the keyword {}", kind.describe()),
        Name | Int | Float => format!("`{}`", brief(site.text(index), 40)),
        kind => kind.describe(),
    }
}

/// Advice for the mistakes in which the edit that the search finds is not what the author needs.
fn known_cause(site: &Site) -> Option<String> {
    let found = site.kind(site.at);
    let expected = site.expected(site.at);
    let wants_operand = expected.contains(Int);
    let wants_only_type =
        expected.contains(Colon) && ![Star, Equal, Bar].iter().any(|&kind| expected.contains(kind));
    let follows_declared_name = site.at > 1 && matches!(site.kind(site.at - 2), Let | Var);
    let help = match found {
        If | Match
            if wants_operand && !site.follows(site.at, Let) && !site.follows(site.at, Var) =>
        {
            return Some(format!(
                "as an operand, {} needs parentheses around it",
                found.describe()
            ));
        }
        Semicolon if follows_declared_name => {
            let name = brief(site.text(site.at - 1), 40);
            return Some(format!(
                "a variable gets its value where it is declared, as in `var {name} = 0;`"
            ));
        }
        CloseParen | CloseBrace | Comma if wants_only_type => {
            let name = brief(site.text(site.at - 1), 40);
            return Some(format!("a parameter or a field needs its type, as in `{name}: int`"));
        }
        Plus | Star | Slash | Dot if site.follows(site.at, CloseBrace) => {
            "as an operand, a block, an `if` or a `match` needs parentheses around it"
        }
        _ => return None,
    };
    Some(help.to_owned())
}

fn keyword_as_name(site: &Site, edit: &Edit) -> Option<String> {
    let wants_name = site.expected(site.at).contains(Name) && site.kind(site.at).is_keyword();
    let is_declared = !site.expected(site.at).contains(Tilde);
    let becomes_name = edit.replaced == (site.at..site.at + 1)
        && matches!(edit.with[..], [new] if new.kind == Name);
    (wants_name && (is_declared || becomes_name))
        .then(|| format!("`{}` is a keyword, and cannot be a name", site.text(site.at)))
}

/// Adds to an error the edit of one token that is likely to mend it.
fn suggest_edit(site: &Site, edit: &Edit, error: Diagnostic) -> Diagnostic {
    let start = edit.replaced.start;
    let is_here = start == site.at;
    let old = show_token(site, start);
    let Some(new) = edit.with.first() else {
        let error =
            error.help(Advice::from(format!("remove {old}")).replacing(site.span(start), ""));
        let label = "this may be one too many";
        return if is_here { error.label(label) } else { error.related(site.span(start), label) };
    };
    let shown = new.kind.describe();
    if !edit.replaced.is_empty() {
        let advice = Advice::from(format!("perhaps {old} should be {shown}"));
        return error.help(advice.replacing(site.span(start), new.kind.spelling()));
    }
    let advice = Advice::from(format!("add {shown} before {old}"));
    let advice = match new.kind {
        Fn => advice.replacing(site.span(start).before(), "fn "),
        Arrow | FatArrow | Equal | In | OpenBrace => {
            advice.replacing(new.span, format!(" {} ", new.kind.spelling()))
        }
        other => advice.replacing(new.span, other.spelling()),
    };
    let error = error.help(advice);
    if is_here { error } else { error.related(new.span, format!("{shown} may be missing here")) }
}

/// Nonterminals whose FIRST set has a name, the larger sets first.
const NAMED_SETS: [(&str, &str); 6] = [
    ("Item", "a declaration such as `fn`"),
    ("Statements", "a statement"),
    ("Expr", "an expression"),
    ("Or", "an expression"),
    ("Shape", "a name or a pattern"),
    ("Type", "a type"),
];

/// The tokens that can end an operand. After one, anything else is "an operator".
const ENDERS: [TokenKind; 8] =
    [Semicolon, Comma, CloseParen, CloseBracket, CloseBrace, OpenBrace, FatArrow, StringTail];

/// A set of tokens in few words.
fn describe(expected: TokenSet) -> String {
    let mut rest = expected;
    let mut phrases = Vec::new();
    for (nonterminal, phrase) in NAMED_SETS {
        let first = table::first(nonterminal);
        if rest.includes(first) {
            rest = rest.difference(first);
            // The `let` of `if let` starts an expression too, in a user's eyes.
            if nonterminal == "Or" {
                rest = rest.without(Let);
            }
            phrases.push(phrase.to_owned());
        }
    }
    if rest.contains(Star) {
        phrases.extend(rest.iter().filter(|kind| ENDERS.contains(kind)).map(TokenKind::describe));
        phrases.push("an operator".to_owned());
    } else {
        phrases.extend(rest.without(End).iter().map(TokenKind::describe));
    }
    phrases.dedup();
    listed(&phrases, "or")
}
