//! Syntax that people bring from other languages, and its translation into Let.
//!
//! A habit is only blamed for an error if its translation gets the parser past that error, so a
//! variable that happens to be called `and` or `def` stays a variable.

use super::remedy::{Damage, Remedy};
use super::search;
use super::site::{Edit, Site};
use crate::source::{Code, Diagnostic, brief};
use crate::syntax::Token;
use crate::syntax::TokenKind::{self, *};

/// Texts of tokens, the tokens that say the same in Let, and the advice.
const TRANSLATIONS: &[(&[&str], &[TokenKind], &str)] = &[
    (&["let", "mut"], &[Var], "a variable that changes is declared with `var`"),
    (&["let", "var"], &[Var], "`var` alone declares a variable that changes"),
    (&["mut"], &[], "parameters cannot be assigned; copy one with `var x = x;`"),
    (&["const"], &[Let], "a constant is declared with `let`"),
    (&["val"], &[Let], "a constant is declared with `let`"),
    (&["def"], &[Fn], "a function is declared with `fn`"),
    (&["func"], &[Fn], "a function is declared with `fn`"),
    (&["fun"], &[Fn], "a function is declared with `fn`"),
    (&["function"], &[Fn], "a function is declared with `fn`"),
    (&["class"], &[Struct], "declare a `struct`, and its methods in an `impl` block"),
    (&["pub"], &[], "remove it: every name that does not start with `_` is public"),
    (&["use"], &[Import], "another file is brought in with `import`"),
    (&["new"], &[], "remove it: a struct is built as `Point(1, 2)`"),
    (&["elif"], &[Else, If], "write `else if`"),
    (&["elsif"], &[Else, If], "write `else if`"),
    (&["elseif"], &[Else, If], "write `else if`"),
    (&["loop"], &[While, True], "write `while true`"),
    (&["switch"], &[Match], "write `match x { 1 => …, _ => … }`"),
    (&["and"], &[AndAnd], "write `&&`"),
    (&["or"], &[BarBar], "write `||`"),
    (&["not"], &[Bang], "write `!`"),
    (&["mod"], &[Percent], "write `%`"),
    (&["+", "+"], &[PlusEqual, Name], "write `x += 1`"),
    (&["+", "+"], &[], "write `x += 1`"),
    (&["-", "-"], &[MinusEqual, Name], "write `x -= 1`"),
    (&["==", "="], &[EqualEqual], "write `==`"),
    (&["!=", "="], &[BangEqual], "write `!=`"),
    (&["<", ">"], &[BangEqual], "write `!=`"),
    (&[":", ":"], &[Dot], "write `.`, as in `Shape.Circle`"),
    (&["**", "="], &[StarEqual], "write `x = x ** y`"),
    (&["in"], &[EqualEqual], "to ask whether `xs` holds `x`, write `xs.contains(x)`"),
    (&["..", "."], &[DotDotEqual], "a range is `a..b`, or `a..=b` with its end"),
];

/// How many tokens before the error a habit may stand.
const REACH: usize = 24;

/// Each looks for one habit that begins at a token.
const FINDERS: [fn(&Site, usize) -> Option<Remedy>; 11] = [
    macro_call,
    angle_brackets,
    struct_literal,
    assignment_in_condition,
    chained_comparison,
    typed_declaration,
    indented_block,
    bare_pair_in_for,
    map_in_braces,
    range_as_value,
    conditional_operator,
];

/// The remedy for the nearest habit that explains the error.
pub fn recognise(site: &Site) -> Option<Remedy> {
    let furthest_back = site.earliest().max(site.at.saturating_sub(REACH));
    for at in (furthest_back..=site.at).rev() {
        let mut remedies = translations(site, at);
        remedies.extend(FINDERS.iter().filter_map(|find| find(site, at)));
        for remedy in remedies {
            if gets_past_the_error(site, &remedy.edit) {
                return Some(remedy);
            }
        }
    }
    None
}

fn gets_past_the_error(site: &Site, edit: &Edit) -> bool {
    let horizon = site.horizon(edit.replaced.end.max(site.at + 1), 1);
    site.reach(edit, horizon) == Some(horizon)
}

fn foreign(site: &Site, edit: Edit, message: &str, help: &str) -> Remedy {
    let span = site.span(edit.replaced.start).to(site.span(edit.replaced.end - 1));
    let diagnostic = Diagnostic::new(Code::ForeignSyntax, span, message).help(help);
    Remedy { edit, diagnostic, damage: Some(Damage::Line(span)) }
}

fn translations(site: &Site, at: usize) -> Vec<Remedy> {
    let mut remedies = Vec::new();
    if site.follows(at, Let) {
        return remedies;
    }
    for &(texts, in_let, help) in TRANSLATIONS {
        if (at..).zip(texts).all(|(index, &text)| site.text(index) == text) {
            let are_words = texts[0].starts_with(char::is_alphabetic);
            let written = texts.join(if are_words { " " } else { "" });
            let kind = if site.kind(at) == In { "operator " } else { "" };
            let edit = site.edit(at..at + texts.len(), in_let);
            remedies.push(foreign(site, edit, &format!("Let has no {kind}`{written}`"), help));
        }
    }
    remedies
}

/// `println!(…)`
fn macro_call(site: &Site, at: usize) -> Option<Remedy> {
    let is_call = site.reads(at, &[Bang, OpenParen]) || site.reads(at, &[Bang, OpenBracket]);
    if !is_call || !site.follows(at, Name) {
        return None;
    }
    let name = site.text(at - 1);
    let help = match name {
        "vec" => "an array is written `[1, 2, 3]`".into(),
        "format" => "a string takes values directly: `\"x is ${x}\"`".into(),
        _ => format!(
            "call `{name}(…)` without the `!`; a string takes values as in `\"x is ${{x}}\"`"
        ),
    };
    let message = format!("Let has no macros such as `{}!`", brief(name, 40));
    Some(foreign(site, site.edit(at..at + 1, &[]), &message, &help))
}

/// Generic types of other languages, and what stands before the bracket in Let.
const GENERIC_TYPES: [(&str, &str); 6] = [
    ("HashMap<", "Map<"),
    ("HashSet<", "Set<"),
    ("ArrayList<", "<"),
    ("Vec<", "<"),
    ("List<", "<"),
    ("Array<", "<"),
];

/// `Vec<int>`
fn angle_brackets(site: &Site, at: usize) -> Option<Remedy> {
    if !site.reads(at, &[Name, Less]) {
        return None;
    }
    let close = closing_angle(site, at + 1)?;
    let mut meant = site.text_through(at, close).to_owned();
    for (theirs, ours) in GENERIC_TYPES {
        meant = meant.replace(theirs, ours);
    }
    let help = format!("write `{}`", brief(&meant.replace('<', "[").replace('>', "]"), 80));
    let edit = site.edit(at..close + 1, &[Name]);
    let mut remedy = foreign(site, edit, "type arguments go in square brackets", &help);
    if [Fn, Struct, Enum, Impl].into_iter().any(|keyword| site.follows(at, keyword)) {
        remedy.damage = Some(Damage::Everywhere);
    }
    Some(remedy)
}

/// The `>` that closes a `<`, if only types stand between them.
fn closing_angle(site: &Site, open: usize) -> Option<usize> {
    let mut depth = 0;
    for index in open.. {
        match site.kind(index) {
            Less => depth += 1,
            Greater => depth -= 1,
            ShiftRight => depth -= 2,
            Name | Comma | OpenParen | CloseParen | OpenBracket | CloseBracket | Fn | Arrow => {}
            _ => break,
        }
        if depth <= 0 {
            return Some(index);
        }
    }
    None
}

/// `Point { x: 1 }`
fn struct_literal(site: &Site, at: usize) -> Option<Remedy> {
    let is_literal = at > 0
        && site.text(at - 1).starts_with(char::is_uppercase)
        && site.reads(at, &[OpenBrace, Name])
        && matches!(site.kind(at + 2), Colon | Comma);
    if !is_literal {
        return None;
    }
    let edit = replace_braces(site, at, OpenParen, CloseParen)?;
    let help = format!("write `{}({}: …)`", site.text(at - 1), site.text(at + 1));
    Some(foreign(site, edit, "a struct is built with parentheses, not braces", &help))
}

/// `{"a": 1}`
fn map_in_braces(site: &Site, at: usize) -> Option<Remedy> {
    if !site.follows(at, Equal) || site.kind(at) != OpenBrace || site.kind(at + 2) != Colon {
        return None;
    }
    let edit = replace_braces(site, at, OpenBracket, CloseBracket)?;
    Some(foreign(site, edit, "a map stands in square brackets", "write `[key: value, …]`"))
}

/// Puts other brackets in place of the `{` at `open` and its `}`.
fn replace_braces(site: &Site, open: usize, opener: TokenKind, closer: TokenKind) -> Option<Edit> {
    let close = closing_brace(site, open)?;
    let mut with = site.tokens[open..=close].to_vec();
    with[0].kind = opener;
    with[close - open].kind = closer;
    Some(Edit { replaced: open..close + 1, with })
}

fn closing_brace(site: &Site, open: usize) -> Option<usize> {
    let mut depth = 0;
    for index in open..site.tokens.len() {
        match site.kind(index) {
            OpenBrace => depth += 1,
            CloseBrace if depth == 1 => return Some(index),
            CloseBrace => depth -= 1,
            _ => {}
        }
    }
    None
}

/// `if x = 1`
fn assignment_in_condition(site: &Site, at: usize) -> Option<Remedy> {
    let backwards = (site.earliest()..at).rev().map(|index| site.kind(index));
    let is_in_condition = backwards
        .take_while(|kind| !matches!(kind, OpenBrace | CloseBrace | Semicolon))
        .any(|kind| matches!(kind, If | While));
    if at != site.at || site.kind(at) != Equal || !is_in_condition {
        return None;
    }
    let comparison = Token { kind: EqualEqual, span: site.span(at) };
    let edit = Edit { replaced: at..at + 1, with: vec![comparison] };
    Some(foreign(site, edit, "`=` assigns, and cannot be a condition", "compare with `==`"))
}

/// `a < b < c`
fn chained_comparison(site: &Site, at: usize) -> Option<Remedy> {
    let follows_operand = site.expected(at).contains(Star);
    if at != site.at || !is_comparison(site.kind(at)) || !follows_operand {
        return None;
    }
    let first = (site.earliest()..at).rev().find(|&index| is_comparison(site.kind(index)))?;
    // `Vec<int>` in an expression is no chain.
    let left = first.saturating_sub(1);
    if angle_brackets(site, left).is_some() && site.text(left).starts_with(char::is_uppercase) {
        return None;
    }
    let middle = brief(site.text_through(first + 1, at - 1), 30);
    let joined = format!("… {} {middle} && {middle} {} …", site.text(first), site.text(at));
    let span = site.span(at);
    let diagnostic =
        Diagnostic::new(Code::ChainedComparison, span, "comparisons cannot be chained")
            .related(site.span(first), "the first comparison")
            .help(format!("join two with `&&`: `{joined}`"));
    let edit = site.edit(at..at, &[AndAnd, Name]);
    Some(Remedy { edit, diagnostic, damage: Some(Damage::Line(span)) })
}

fn is_comparison(kind: TokenKind) -> bool {
    matches!(kind, Less | LessEqual | Greater | GreaterEqual | EqualEqual | BangEqual)
}

/// `int x = 1;`
fn typed_declaration(site: &Site, at: usize) -> Option<Remedy> {
    const TYPES: [&str; 11] = [
        "int", "long", "float", "double", "bool", "boolean", "char", "str", "string", "String",
        "auto",
    ];
    if !TYPES.contains(&site.text(at)) || !site.reads(at + 1, &[Name, Equal]) {
        return None;
    }
    let name = brief(site.text(at + 1), 40);
    let message = "a declaration starts with `let` or `var`, not with its type";
    let help = format!("write `let {name} = …`, or `var {name} = …` if it changes");
    Some(foreign(site, site.edit(at..at + 1, &[Var]), message, &help))
}

/// `if x:` and an indented block. Nothing after it can be trusted to have braces either.
fn indented_block(site: &Site, at: usize) -> Option<Remedy> {
    let wants_block = site.expected(at).contains(OpenBrace);
    if at != site.at || site.kind(at) != Colon || !wants_block || !site.starts_line(at + 1) {
        return None;
    }
    let help = "a block stands in braces, and each statement ends in `;`; \
        indentation means nothing in Let";
    let diagnostic =
        Diagnostic::new(Code::UnexpectedToken, site.span(at), "expected `{`, found `:`").help(help);
    Some(Remedy { edit: search::drop_the_rest(site), diagnostic, damage: Some(Damage::Everywhere) })
}

/// `for i, x in`
fn bare_pair_in_for(site: &Site, at: usize) -> Option<Remedy> {
    if !site.follows(at, For) || !site.reads(at, &[Name, Comma, Name, In]) {
        return None;
    }
    let pair = at..at + 3;
    let mut edit = site.edit(pair.clone(), &[OpenParen, CloseParen]);
    edit.with.splice(1..1, site.tokens[pair].iter().copied());
    let help = format!("write `({}, {})`", brief(site.text(at), 40), brief(site.text(at + 2), 40));
    Some(foreign(site, edit, "a pair needs parentheses", &help))
}

/// `let r = 0..3`, `xs[0..=1]`
fn range_as_value(site: &Site, at: usize) -> Option<Remedy> {
    if at != site.at || !matches!(site.kind(at), DotDot | DotDotEqual) {
        return None;
    }
    let help = "`a..b` and `a..=b` go after `in`, and a slice is `xs[a..b]`; \
        `[i for i in a..b]` is an array";
    Some(foreign(site, site.edit(at..at + 1, &[Plus]), "a range cannot stand here", help))
}

/// `c ? a : b`
fn conditional_operator(site: &Site, at: usize) -> Option<Remedy> {
    if site.kind(at) != Question {
        return None;
    }
    let colon = (at..at + REACH)
        .take_while(|&index| !matches!(site.kind(index), Semicolon | OpenBrace))
        .find(|&index| site.kind(index) == Colon)?;
    let edit = site.edit(at..colon + 1, &[AndAnd]);
    Some(foreign(site, edit, "Let has no `? :`", "write `if c { a } else { b }`"))
}
