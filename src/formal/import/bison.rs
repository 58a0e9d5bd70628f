//! Bison and Yacc grammars. Actions are skipped, and precedence is kept for the LR tables.

use rustc_hash::FxHashMap;

use super::super::definition::{Associativity, Definition};
use super::super::notation::Remark;
use super::super::notation::rules::{Name, Rule, Term};
use super::super::notation::scan::{ARROWS, Style, quoted};

/// Whether a text is just rules, written `a : b c ;`.
pub fn is_bare(text: &str) -> bool {
    let is_rule = |tokens: Vec<Name>| {
        tokens.get(1).is_some_and(|second| is(second, ":"))
            && tokens.iter().any(|token| is(token, ";"))
    };
    !ARROWS.iter().any(|arrow| text.contains(arrow)) && tokens(text).is_ok_and(is_rule)
}

fn is(token: &Name, text: &str) -> bool {
    token.style == Style::Bare && token.text == text
}

fn is_symbol(token: &Name) -> bool {
    token.style == Style::Quoted
        || token.text.starts_with(|c: char| c.is_alphabetic() || c == '_' || c == '.')
}

/// The length of a comment at the start of `text`.
fn comment(text: &str) -> Option<usize> {
    let through = |open: &str, close: &str| {
        text.strip_prefix(open)
            .map(|rest| rest.find(close).map_or(text.len(), |end| open.len() + end + close.len()))
    };
    through("/*", "*/").or_else(|| through("//", "\n")).or_else(|| through("%{", "%}"))
}

/// The length of the code in braces at the start of `text`.
fn action(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0, 0);
    loop {
        let (rest, first) = (&text[at..], text[at..].chars().next()?);
        depth += i32::from(first == '{') - i32::from(first == '}');
        at += comment(rest).or(quoted(rest).map(|(_, length)| length)).unwrap_or(first.len_utf8());
        if depth == 0 {
            return Some(at);
        }
    }
}

/// The tokens up to the second `%%`, without comments, code, `<types>` and `[labels]`.
fn tokens(text: &str) -> Result<Vec<Name>, Remark> {
    let (mut tokens, mut at, mut sections) = (Vec::new(), 0, 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let unclosed = |what: &str| Remark::new(at..at + 1, format!("this {what} is never closed"));
        let word = rest[first.len_utf8()..]
            .find(|c: char| !c.is_alphanumeric() && !"_.-".contains(c))
            .map_or(rest.len(), |end| end + first.len_utf8());
        let (name, length) = match first {
            _ if let Some(length) = comment(rest) => (None, length),
            _ if first.is_whitespace() => (None, first.len_utf8()),
            '#' => (None, rest.find('\n').unwrap_or(rest.len())),
            '{' => (None, action(rest).ok_or_else(|| unclosed("action"))?),
            '<' | '[' => (
                None,
                rest.find(if first == '<' { '>' } else { ']' })
                    .ok_or_else(|| unclosed("bracket"))?
                    + 1,
            ),
            '\'' | '"' => quoted(rest)
                .map(|(name, length)| (Some((name, Style::Quoted)), length))
                .ok_or_else(|| unclosed("quote"))?,
            _ => {
                let length = if rest.starts_with("%%") {
                    2
                } else if first.is_alphanumeric() || "%_.".contains(first) {
                    word
                } else {
                    first.len_utf8()
                };
                (Some((rest[..length].to_owned(), Style::Bare)), length)
            }
        };
        sections += usize::from(rest.starts_with("%%"));
        if sections == 2 {
            break;
        }
        tokens.extend(name.filter(|(text, _)| !text.is_empty()).map(|(text, style)| Name {
            text,
            style,
            place: at..at + length,
        }));
        at += length;
    }
    Ok(tokens)
}

#[derive(Default)]
struct Declarations {
    /// For each token, and each string that stands for one, the token's name.
    tokens: FxHashMap<String, String>,
    levels: FxHashMap<String, (usize, Associativity)>,
    start: Option<Name>,
}

fn declarations(tokens: &[Name]) -> Declarations {
    let mut found = Declarations::default();
    let starts_directive = |token: &Name| token.style == Style::Bare && token.text.starts_with('%');
    for (level, directive) in tokens.chunk_by(|_, next| !starts_directive(next)).enumerate() {
        let symbols: Vec<&Name> = directive[1..].iter().filter(|token| is_symbol(token)).collect();
        let associativity = match &*directive[0].text {
            "%left" => Some(Associativity::Left),
            "%right" => Some(Associativity::Right),
            "%nonassoc" => Some(Associativity::Neither),
            "%precedence" => Some(Associativity::Unstated),
            "%token" | "%term" => None,
            "%start" => {
                found.start = symbols.first().copied().cloned();
                continue;
            }
            _ => continue,
        };
        for (index, symbol) in symbols.iter().enumerate() {
            let aliased = symbols[..index].last().filter(|before| {
                associativity.is_none()
                    && symbol.style == Style::Quoted
                    && before.style == Style::Bare
            });
            let name = found
                .tokens
                .entry(symbol.text.clone())
                .or_insert(aliased.unwrap_or(symbol).text.clone());
            found
                .levels
                .extend(associativity.map(|associativity| (name.clone(), (level, associativity))));
        }
    }
    found
}

pub fn read(text: &str) -> Result<Definition, Remark> {
    let tokens = tokens(text)?;
    let divide = tokens.iter().position(|token| is(token, "%%"));
    let declared = declarations(&tokens[..divide.unwrap_or(0)]);
    let token_name = |name: &Name| {
        declared
            .tokens
            .get(&name.text)
            .filter(|_| name.style == Style::Quoted)
            .unwrap_or(&name.text)
            .clone()
    };

    // Each alternative is a rule of its own, with the token that `%prec` gives it.
    let mut rules: Vec<(Rule, Option<String>)> = Vec::new();
    let mut rest = &tokens[divide.map_or(0, |at| at + 1)..];
    let alternative =
        |head: &Name| (Rule { left: vec![head.clone()], alternatives: vec![Vec::new()] }, None);
    while let Some(token) = rest.split_off_first() {
        match (rest.first(), rules.last_mut()) {
            (Some(next), _) if is(next, ":") && is_symbol(token) => {
                rules.push(alternative(token));
                rest = &rest[1..];
            }
            (_, Some((rule, _))) if is(token, "|") => {
                let next = alternative(&rule.left[0]);
                rules.push(next);
            }
            (Some(next), Some((_, precedence)))
                if ["%prec", "%dprec", "%merge", "%expect"]
                    .iter()
                    .any(|directive| is(token, directive)) =>
            {
                *precedence = is(token, "%prec").then(|| token_name(next)).or(precedence.take());
                rest = &rest[usize::from(!is(token, "%merge"))..];
            }
            _ if is(token, ";") || is(token, "%empty") => {}
            (_, Some((rule, _))) if is_symbol(token) => rule.alternatives[0]
                .push(Term::Symbol(Name { text: token_name(token), ..token.clone() })),
            _ => {
                return Err(Remark::new(
                    token.place.clone(),
                    format!("`{}` does not belong in a Bison rule", token.text),
                )
                .help("a rule is written `a : b c | d ;`"));
            }
        }
    }
    let (rules, stated): (Vec<Rule>, Vec<Option<String>>) = rules.into_iter().unzip();
    if rules.is_empty() {
        return Err(Remark::new(0..0, "this file has no rules"));
    }
    let is_undefined = |name: &Name| {
        divide.is_some()
            && name.style == Style::Bare
            && name.text != "error"
            && !declared.tokens.contains_key(&name.text)
    };
    let mut definition = super::from_rules(&rules, declared.start.as_ref(), is_undefined)?;

    let (grammar, precedence) = (&mut definition.grammar, &mut definition.precedence);
    precedence.terminals = declared
        .levels
        .iter()
        .filter_map(|(name, &level)| Some((grammar.terminal(name)?, level)))
        .collect();
    for (rule, stated) in rules.iter().zip(stated) {
        let mut body = Vec::new();
        rule.alternatives[0].iter().for_each(|term| {
            term.for_each_name(&mut |name| {
                body.push(super::super::notation::expand::symbol(grammar, name))
            })
        });
        // A rule has the precedence of its last terminal, unless it states another.
        let decider = stated.or_else(|| {
            Some(grammar.name(body.iter().rev().find_map(|symbol| symbol.terminal())?).to_owned())
        });
        let head = grammar.add_nonterminal(&rule.left[0].text);
        let id = grammar.add(head, body);
        precedence
            .productions
            .extend(decider.and_then(|name| Some((id, declared.levels.get(&name)?.0))));
    }
    Ok(definition)
}
