//! Syntax that people bring from other languages, and its translation into Let.
//!
//! A habit is only blamed for an error if its translation gets the parser past that error, so a
//! variable that happens to be called `and` or `def` stays a variable.

use super::{Damage, Edit, Remedy, Site};
use crate::source::{Code, Diagnostic, brief};
use crate::syntax::Token;
use crate::syntax::TokenKind::{self, *};

// The glob above also brings in the token of this name.
use std::string::String;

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

pub fn recognise(site: &Site) -> Option<Remedy> {
    let finders = [
        translation,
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
    let gets_past = |Remedy { edit, .. }: &Remedy| {
        let horizon = site.horizon(edit.replaced.end.max(site.at + 1), 1);
        site.reach(&edit.replaced, edit.with.iter().map(|token| token.kind), horizon)
            == Some(horizon)
    };
    let nearby = site.earliest().max(site.at.saturating_sub(REACH))..=site.at;
    nearby.rev().find_map(|index| finders.iter().flat_map(|find| find(site, index)).find(gets_past))
}

fn foreign(site: &Site, edit: Edit, message: String, help: impl Into<String>) -> Remedy {
    let span = site.tokens[edit.replaced.start].span.to(site.tokens[edit.replaced.end - 1].span);
    let diagnostic = Diagnostic::new(Code::ForeignSyntax, span, message).help(help);
    Remedy { edit, diagnostic, damage: Some(Damage::Line(span)) }
}

fn translation(site: &Site, at: usize) -> Vec<Remedy> {
    let is_here =
        |texts: &[&str]| texts.iter().enumerate().all(|(i, &text)| site.text(at + i) == text);
    let follows_let = at > 0 && site.kind(at - 1) == Let;
    let found = TRANSLATIONS.iter().filter(|(texts, ..)| is_here(texts) && !follows_let);
    let remedy = |&(texts, with, help): &(&[&str], &[TokenKind], &str)| {
        let written = texts.join(if texts[0].starts_with(char::is_alphabetic) { " " } else { "" });
        foreign(
            site,
            site.edit(at..at + texts.len(), with),
            format!("Let has no {}`{written}`", if site.kind(at) == In { "operator " } else { "" }),
            help,
        )
    };
    found.map(remedy).collect()
}

/// `println!(…)`
fn macro_call(site: &Site, at: usize) -> Vec<Remedy> {
    if at == 0
        || site.kind(at - 1) != Name
        || site.kind(at) != Bang
        || !matches!(site.kind(at + 1), OpenParen | OpenBracket)
    {
        return Vec::new();
    }
    let help = match site.text(at - 1) {
        "vec" => "an array is written `[1, 2, 3]`".into(),
        "format" => "a string takes values directly: `\"x is ${x}\"`".into(),
        name => format!(
            "call `{name}(…)` without the `!`; a string takes values as in `\"x is ${{x}}\"`"
        ),
    };
    let message = format!("Let has no macros such as `{}!`", brief(site.text(at - 1), 40));
    vec![foreign(site, site.edit(at..at + 1, &[]), message, help)]
}

/// `Vec<int>`
fn angle_brackets(site: &Site, at: usize) -> Vec<Remedy> {
    if site.kind(at) != Name || site.kind(at + 1) != Less {
        return Vec::new();
    }
    let (mut depth, mut end) = (0, at + 1);
    while end == at + 1 || depth > 0 {
        depth += match site.kind(end) {
            Less => 1,
            Greater => -1,
            ShiftRight => -2,
            Name | Comma | OpenParen | CloseParen | OpenBracket | CloseBracket | Fn | Arrow => 0,
            _ => return Vec::new(),
        };
        end += 1;
    }
    let written =
        &site.file.text[site.file.range(site.tokens[at].span.to(site.tokens[end - 1].span))];
    let renamed = [
        ("HashMap<", "Map<"),
        ("HashSet<", "Set<"),
        ("ArrayList<", "<"),
        ("Vec<", "<"),
        ("List<", "<"),
        ("Array<", "<"),
    ];
    let meant = renamed.iter().fold(written.to_owned(), |text, (old, new)| text.replace(old, new));
    let help = format!("write `{}`", brief(&meant.replace('<', "[").replace('>', "]"), 80));
    let mut remedy = foreign(
        site,
        site.edit(at..end, &[Name]),
        "type arguments go in square brackets".into(),
        help,
    );
    if at > 0 && matches!(site.kind(at - 1), Fn | Struct | Enum | Impl) {
        remedy.damage = Some(Damage::Everywhere);
    }
    vec![remedy]
}

/// `Point { x: 1 }`
fn struct_literal(site: &Site, at: usize) -> Vec<Remedy> {
    let is_literal = at > 0
        && site.text(at - 1).starts_with(char::is_uppercase)
        && [OpenBrace, Name] == [site.kind(at), site.kind(at + 1)]
        && matches!(site.kind(at + 2), Colon | Comma);
    let Some(close) = is_literal.then(|| closing_brace(site, at)).flatten() else {
        return Vec::new();
    };
    let mut with = site.tokens[at..=close].to_vec();
    (with[0].kind, with[close - at].kind) = (OpenParen, CloseParen);
    let help = format!("write `{}({}: …)`", site.text(at - 1), site.text(at + 1));
    vec![foreign(
        site,
        Edit { replaced: at..close + 1, with },
        "a struct is built with parentheses, not braces".into(),
        help,
    )]
}

/// `if x = 1`
fn assignment_in_condition(site: &Site, at: usize) -> Vec<Remedy> {
    let before = (site.earliest()..at).rev().map(|index| site.kind(index));
    let in_condition = before
        .take_while(|kind| !matches!(kind, OpenBrace | CloseBrace | Semicolon))
        .any(|kind| matches!(kind, If | While));
    if at != site.at || site.kind(at) != Equal || !in_condition {
        return Vec::new();
    }
    let edit =
        Edit { replaced: at..at + 1, with: vec![Token { kind: EqualEqual, ..site.tokens[at] }] };
    vec![foreign(site, edit, "`=` assigns, and cannot be a condition".into(), "compare with `==`")]
}

/// `a < b < c`
fn chained_comparison(site: &Site, at: usize) -> Vec<Remedy> {
    let compares = |index| {
        matches!(
            site.kind(index),
            Less | LessEqual | Greater | GreaterEqual | EqualEqual | BangEqual
        )
    };
    let first = (site.earliest()..at).rev().find(|&index| compares(index));
    let follows_operand = super::recogniser::expected(site.stack(at)).contains(Star);
    let Some(first) = first.filter(|_| at == site.at && compares(at) && follows_operand) else {
        return Vec::new();
    };
    // `Vec<int>` in an expression is no chain.
    if !angle_brackets(site, first.saturating_sub(1)).is_empty()
        && site.text(first - 1).starts_with(char::is_uppercase)
    {
        return Vec::new();
    }
    let middle =
        &site.file.text[site.file.range(site.tokens[first + 1].span.to(site.tokens[at - 1].span))];
    let (middle, span) = (brief(middle, 30), site.tokens[at].span);
    let diagnostic =
        Diagnostic::new(Code::ChainedComparison, span, "comparisons cannot be chained")
            .related(site.tokens[first].span, "the first comparison")
            .help(format!(
                "join two with `&&`: `… {} {middle} && {middle} {} …`",
                site.text(first),
                site.text(at)
            ));
    vec![Remedy {
        edit: site.edit(at..at, &[AndAnd, Name]),
        diagnostic,
        damage: Some(Damage::Line(span)),
    }]
}

/// `int x = 1;`
fn typed_declaration(site: &Site, at: usize) -> Vec<Remedy> {
    const TYPES: [&str; 11] = [
        "int", "long", "float", "double", "bool", "boolean", "char", "str", "string", "String",
        "auto",
    ];
    if !TYPES.contains(&site.text(at)) || [Name, Equal] != [site.kind(at + 1), site.kind(at + 2)] {
        return Vec::new();
    }
    let help = format!(
        "write `let {0} = …`, or `var {0} = …` if it changes",
        brief(site.text(at + 1), 40)
    );
    vec![foreign(
        site,
        site.edit(at..at + 1, &[Var]),
        "a declaration starts with `let` or `var`, not with its type".into(),
        help,
    )]
}

/// `if x:` and an indented block. Nothing after it can be trusted to have braces either.
fn indented_block(site: &Site, at: usize) -> Vec<Remedy> {
    let wants_block = super::recogniser::expected(site.stack(at)).contains(OpenBrace);
    if at != site.at || site.kind(at) != Colon || !wants_block || !site.starts_line(at + 1) {
        return Vec::new();
    }
    let diagnostic = Diagnostic::new(Code::UnexpectedToken, site.tokens[at].span, "expected `{`, found `:`")
        .help("a block stands in braces, and each statement ends in `;`; indentation means nothing in Let");
    vec![Remedy {
        edit: super::search::drop_the_rest(site),
        diagnostic,
        damage: Some(Damage::Everywhere),
    }]
}

fn closing_brace(site: &Site, open: usize) -> Option<usize> {
    let mut depth = 0;
    (open..site.tokens.len()).find(|&index| {
        depth +=
            i32::from(site.kind(index) == OpenBrace) - i32::from(site.kind(index) == CloseBrace);
        depth == 0
    })
}

/// `for i, x in`
fn bare_pair_in_for(site: &Site, at: usize) -> Vec<Remedy> {
    if at == 0 || [For, Name, Comma, Name, In] != [0, 1, 2, 3, 4].map(|i| site.kind(at - 1 + i)) {
        return Vec::new();
    }
    let mut edit = site.edit(at..at + 3, &[OpenParen, Name, Comma, Name, CloseParen]);
    edit.with[1..4].copy_from_slice(&site.tokens[at..at + 3]);
    let help = format!("write `({}, {})`", brief(site.text(at), 40), brief(site.text(at + 2), 40));
    vec![foreign(site, edit, "a pair needs parentheses".into(), help)]
}

/// `{"a": 1}`
fn map_in_braces(site: &Site, at: usize) -> Vec<Remedy> {
    let is_map = at > 0
        && site.kind(at - 1) == Equal
        && [OpenBrace, Colon] == [site.kind(at), site.kind(at + 2)];
    let Some(close) = is_map.then(|| closing_brace(site, at)).flatten() else { return Vec::new() };
    let mut with = site.tokens[at..=close].to_vec();
    (with[0].kind, with[close - at].kind) = (OpenBracket, CloseBracket);
    let edit = Edit { replaced: at..close + 1, with };
    vec![foreign(site, edit, "a map stands in square brackets".into(), "write `[key: value, …]`")]
}

/// `let r = 0..3`, `xs[0..=1]`
fn range_as_value(site: &Site, at: usize) -> Vec<Remedy> {
    if at != site.at || !matches!(site.kind(at), DotDot | DotDotEqual) {
        return Vec::new();
    }
    let help = "`a..b` and `a..=b` go after `in`, and a slice is `xs[a..b]`; `[i for i in a..b]` is an array";
    vec![foreign(site, site.edit(at..at + 1, &[Plus]), "a range cannot stand here".into(), help)]
}

/// `c ? a : b`
fn conditional_operator(site: &Site, at: usize) -> Vec<Remedy> {
    let mut rest =
        (at..at + REACH).take_while(|&index| !matches!(site.kind(index), Semicolon | OpenBrace));
    let Some(colon) = (site.kind(at) == Question)
        .then(|| rest.find(|&index| site.kind(index) == Colon))
        .flatten()
    else {
        return Vec::new();
    };
    let edit = site.edit(at..colon + 1, &[AndAnd]);
    vec![foreign(site, edit, "Let has no `? :`".into(), "write `if c { a } else { b }`")]
}
