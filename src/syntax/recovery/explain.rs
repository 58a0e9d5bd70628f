//! Puts a syntax error into words, with the help of the edit that mends it.

use super::recogniser::{TokenSet, expected};
use super::{Damage, Edit, Remedy, Site};
use crate::source::{Code, Diagnostic, Span, brief, listed};
use crate::syntax::{TokenKind, table};

pub fn remedy(site: &Site, edit: Edit) -> Remedy {
    use TokenKind::{CloseBrace, CloseBracket, CloseParen, Comma, OpenBrace, Semicolon};
    let start = edit.replaced.start;
    let inserted = edit.with.first().filter(|_| edit.replaced.is_empty()).map(|token| token.kind);
    let only_inserted = inserted.filter(|_| edit.with.len() == 1);
    let next = site.kind(start);
    let ends_statement = site.starts_line(start) || next.is_keyword() || next == CloseBrace;
    if only_inserted == Some(Semicolon) && ends_statement {
        let diagnostic = Diagnostic::new(Code::MissingSemicolon, edit.with[0].span, "missing `;`")
            .label("the statement ends here")
            .help("end it with `;`");
        let is_sure = start == site.at && site.starts_line(start);
        let damage = (!is_sure).then_some(Damage::Onwards(diagnostic.span));
        return Remedy { edit, diagnostic, damage };
    }

    let diagnostic = (inserted.and_then(|closer| unclosed_bracket(site, start, closer)))
        .or_else(|| statement_outside_function(site, &edit))
        .unwrap_or_else(|| unexpected_token(site, &edit));
    let mut touched = site.tokens[edit.replaced.clone()].iter().chain(&edit.with);
    let place = edit.with.first().unwrap_or(&site.tokens[start]).span;
    let damage = match only_inserted {
        Some(CloseParen | CloseBracket | Comma) if start == site.at => Damage::Line(place),
        _ if touched.any(|token| matches!(token.kind, OpenBrace | CloseBrace)) => {
            Damage::Everywhere
        }
        _ => Damage::Onwards(place),
    };
    Remedy { edit, diagnostic, damage: Some(damage) }
}

fn unclosed_bracket(site: &Site, before: usize, closer: TokenKind) -> Option<Diagnostic> {
    let opener = open_brackets(site, before)
        .pop()
        .filter(|&open| site.kind(open).closer() == Some(closer))?;
    let mut place = site.tokens[before.checked_sub(1)?].span.after();
    let mut opener = opener;
    if closer == TokenKind::CloseBrace
        && let Some((by_indentation, last)) = brace_left_open(site, opener, before)
    {
        (opener, place) = (by_indentation, site.tokens[last].span.after());
    }
    let message = format!("this {} is never closed", site.kind(opener).describe());
    let error = Diagnostic::new(Code::UnclosedBracket, site.tokens[opener].span, message);
    let label = format!("a {} may belong here", closer.describe());
    (closer != TokenKind::StringTail).then(|| error.related(place, label))
}

/// The brackets that are open before a token, outermost first.
fn open_brackets(site: &Site, before: usize) -> Vec<usize> {
    let mut open = Vec::new();
    for index in 0..before {
        if site.kind(index).closer().is_some() {
            open.push(index);
        } else if site.kind(index).is_closer() {
            open.pop();
        }
    }
    open
}

/// When a `}` is missing, each later one closes the wrong block, and the outermost is left over.
/// The real one is the first whose lines fall back to its own indentation without closing it. Gives
/// that brace and the last token that is indented under it.
fn brace_left_open(site: &Site, outermost: usize, before: usize) -> Option<(usize, usize)> {
    let indentation = |index: usize| {
        let at = site.file.range(site.tokens[index].span).start;
        let line = &site.file.text[site.file.line(site.file.line_of(at))];
        line.len() - line.trim_start().len()
    };
    let mut open = vec![outermost];
    for index in outermost + 1..before {
        let innermost = *open.last()?;
        let is_closing = site.kind(index) == TokenKind::CloseBrace;
        if site.starts_line(index)
            && indentation(index) + usize::from(is_closing) <= indentation(innermost)
        {
            return Some((innermost, index - 1));
        }
        if is_closing {
            open.pop();
        } else if site.kind(index) == TokenKind::OpenBrace {
            open.push(index);
        }
    }
    None
}

fn statement_outside_function(site: &Site, edit: &Edit) -> Option<Diagnostic> {
    let found = site.tokens[site.at];
    let is_at_top = expected(site.stack(site.at)).contains(TokenKind::Import);
    let is_statement = TokenSet(table::first("Statements")).contains(found.kind)
        && found.kind != TokenKind::Semicolon;
    let lacks_keyword =
        edit.with.iter().any(|token| table::first("Item") >> table::column(token.kind) & 1 == 1)
            && site.kind(site.at + 1) != TokenKind::Equal;
    (is_at_top && is_statement && !lacks_keyword).then(|| {
        let error = Diagnostic::new(
            Code::StatementOutsideFunction,
            found.span,
            "this statement is outside any function",
        )
        .help("a program starts in `fn main() { … }`: put its statements there");
        match edit.replaced.start {
            brace if site.kind(brace) == TokenKind::CloseBrace => error
                .related(site.tokens[brace].span, "this `}` may end the function too early")
                .help("remove that `}`"),
            _ => error,
        }
    })
}

fn unexpected_token(site: &Site, edit: &Edit) -> Diagnostic {
    let found = site.tokens[site.at];
    let shown = |index: usize| match site.kind(index) {
        kind if kind.is_keyword() => format!("the keyword {}", kind.describe()),
        TokenKind::Name | TokenKind::Int | TokenKind::Float => {
            format!("`{}`", brief(site.text(index), 40))
        }
        kind => kind.describe(),
    };
    let expected = expected(site.stack(site.at));
    let message = format!("expected {}, found {}", describe(expected), shown(site.at));
    let first_line = Span { end: found.span.end.min(found.span.start + 80), ..found.span };
    let error = Diagnostic::new(
        Code::UnexpectedToken,
        if found.kind.is_fixed() { found.span } else { first_line },
        message,
    );

    let start = edit.replaced.start;
    let with = match &edit.with[..] {
        _ if edit.replaced.len() > 1 => return error,
        [] => None,
        [token] => Some(token),
        _ => return error,
    };
    let is_branching = matches!(found.kind, TokenKind::If | TokenKind::Match);
    match (edit.replaced.is_empty(), with) {
        _ if is_branching && expected.contains(TokenKind::Int) => error
            .help(format!("as an operand, {} needs parentheses around it", found.kind.describe())),
        _ if site.at > 1
            && found.kind == TokenKind::Semicolon
            && matches!(site.kind(site.at - 2), TokenKind::Let | TokenKind::Var) =>
        {
            error.help("a variable gets its value where it is declared, as in `var x = 0;`")
        }
        _ if expected.contains(TokenKind::Colon)
            && !expected.contains(TokenKind::Star)
            && matches!(found.kind, TokenKind::CloseParen | TokenKind::Comma)
            && !expected.contains(TokenKind::Equal)
            && !expected.contains(TokenKind::Bar) =>
        {
            error.help("a parameter or a field needs its type, as in `x: int`")
        }
        _ if site.at > 0
            && site.kind(site.at - 1) == TokenKind::CloseBrace
            && matches!(
                found.kind,
                TokenKind::Plus | TokenKind::Star | TokenKind::Slash | TokenKind::Dot
            ) =>
        {
            error.help("as an operand, a block, an `if` or a `match` needs parentheses around it")
        }
        (false, Some(token)) if token.kind == TokenKind::Name && site.kind(start).is_keyword() => {
            error.help(format!("`{}` is a keyword, and cannot be a name", site.text(start)))
        }
        (true, Some(token)) if token.kind.is_fixed() && start == site.at => {
            error.help(format!("add {} before it", token.kind.describe()))
        }
        (true, Some(token)) if token.kind.is_fixed() => {
            error.related(token.span, format!("{} may be missing here", token.kind.describe()))
        }
        (false, None) if start == site.at => error.label("this may be one too many"),
        (false, None) => error.related(site.tokens[start].span, "this may be one too many"),
        (false, Some(token)) if token.kind.is_fixed() => {
            error.help(format!("perhaps {} should be {}", shown(start), token.kind.describe()))
        }
        _ => error,
    }
}

/// A set of tokens in few words: FIRST of a rule goes by the rule's name.
fn describe(expected: TokenSet) -> String {
    let mut rest = expected.0;
    let mut phrases = Vec::new();
    let operand = table::first("Or");
    let groups = [
        (table::first("Item"), table::first("Item"), "a declaration such as `fn`"),
        (table::first("Statements"), table::first("Statements"), "a statement"),
        (table::first("Expr"), table::first("Expr"), "an expression"),
        (operand, operand | 1 << table::column(TokenKind::Let), "an expression"),
        (table::first("Shape"), table::first("Shape"), "a name or a pattern"),
        (table::first("Type"), table::first("Type"), "a type"),
    ];
    for (needed, covered, phrase) in groups {
        if rest & needed == needed {
            rest &= !covered;
            phrases.push(phrase.to_owned());
        }
    }
    // After an operand anything may go on with it, so only what ends it is worth a name.
    use TokenKind::{
        CloseBrace, CloseBracket, CloseParen, Comma, End, FatArrow, OpenBrace, Semicolon,
        StringTail,
    };
    let follows_operand = TokenSet(rest).contains(TokenKind::Star);
    let enders =
        [Semicolon, Comma, CloseParen, CloseBracket, CloseBrace, OpenBrace, FatArrow, StringTail];
    let is_named =
        |kind: &TokenKind| if follows_operand { enders.contains(kind) } else { *kind != End };
    phrases.extend(TokenSet(rest).iter().filter(is_named).map(TokenKind::describe));
    phrases.extend(follows_operand.then(|| "an operator".to_owned()));
    phrases.dedup();
    listed(&phrases, "or")
}
