//! Wirth's EBNF (1977), and ISO 14977, which adds commas, counts, exceptions and names of several words.
//!
//! ```text
//! list = "(" [ item { "," item } ] ")" .
//! short name = letter - "x", 3 * [ letter ] ;
//! ```
//!
//! Real files mix the two, and nothing means different things in them, so one scanner reads both.

use rustc_hash::FxHashMap;

use super::tokens::{Count, Cursor, Kind, Scanned, Token, head_set};
use crate::formal::notation::signs::{self, BARS, ELLIPSES, at_start, is_epsilon};
use crate::formal::remark::Remark;

const DIALECT: &str = "Wirth's or ISO's EBNF";

/// With ISO's spellings for small character sets.
const SIGNS: [(&str, Kind); 15] = [
    ("::=", Kind::Defines),
    (":=", Kind::Defines),
    ("=", Kind::Defines),
    ("(/", Kind::Open('[')),
    ("/)", Kind::Close(']')),
    ("(:", Kind::Open('{')),
    (":)", Kind::Close('}')),
    (":", Kind::Defines),
    ("/", Kind::Bar),
    ("!", Kind::Bar),
    (",", Kind::Comma),
    ("-", Kind::Minus),
    ("−", Kind::Minus),
    (".", Kind::End),
    (";", Kind::End),
];

pub fn scan(text: &str) -> Result<Scanned, Remark> {
    let mut cursor = Cursor::new(text);
    while let Some(first) = cursor.next_token() {
        if !skip_comment(&mut cursor)? {
            token(&mut cursor, first)?;
        }
    }
    let mut scanned = cursor.out;
    scanned.tokens = with_whole_names(text, &scanned.tokens);
    scanned.tokens = with_hidden_exceptions(&scanned.tokens);
    Ok(scanned)
}

/// A comment that is all of a rule describes a token in words, unless it only says that the rule is empty.
fn skip_comment(cursor: &mut Cursor) -> Result<bool, Remark> {
    let comment = if cursor.rest().starts_with("(*") {
        let length = comment_length(cursor.rest()).ok_or_else(|| cursor.unclosed("*)"))?;
        &cursor.advance(length)["(*".len()..length - "*)".len()]
    } else if cursor.take("/*") {
        cursor.take_through("*/")?
    } else if cursor.take("//") || cursor.take("#") {
        cursor.skip_line()
    } else {
        return Ok(false);
    };
    let is_first = cursor.out.tokens.last().is_some_and(|last| last.kind == Kind::Defines);
    let says_empty =
        ["", "empty", "nothing"].contains(&comment.trim()) || is_epsilon(comment.trim());
    if is_first && cursor.rest().trim_start().starts_with(['.', ';']) && !says_empty {
        cursor.push_prose(comment);
    }
    Ok(true)
}

/// The length of the `(* … *)` at the start of `text`. Such comments nest.
pub fn comment_length(text: &str) -> Option<usize> {
    let mut rest = text.strip_prefix("(*")?;
    let mut open = 1;
    while open > 0 {
        let (inside, after) = rest.split_once("*)")?;
        open += inside.matches("(*").count();
        open -= 1;
        rest = after;
    }
    Some(text.len() - rest.len())
}

fn token(cursor: &mut Cursor, first: char) -> Result<(), Remark> {
    let follows_at_once = cursor.out.tokens.last().is_some_and(|last| {
        last.place.end == cursor.at
            && matches!(last.kind, Kind::Name(_) | Kind::Text(_) | Kind::Close(_))
    });
    let kind = match first {
        _ if let Some(ellipsis) = at_start(cursor.rest(), &ELLIPSES) => {
            range(cursor, ellipsis);
            return Ok(());
        }
        _ if let Some((_, kind)) = SIGNS.iter().find(|(sign, _)| cursor.take(sign)) => kind.clone(),
        _ if BARS.contains(&first) => {
            cursor.advance(first.len_utf8());
            Kind::Bar
        }
        '"' | '\'' | '`' | '“' | '‘' => Kind::Text(string(cursor, first)?.to_owned()),
        '?' if !follows_at_once
            && cursor.rest()[1..].lines().next().is_some_and(|line| line.contains('?')) =>
        {
            let words = cursor.take_enclosed('?')?;
            cursor.push_prose(words);
            return Ok(());
        }
        '{' if follows_at_once && let Some(count) = count_in_braces(cursor) => Kind::Postfix(count),
        '<' => Kind::Name(format!("<{}>", cursor.take_enclosed('>')?)),
        '0'..='9' => number(cursor),
        _ if first.is_alphabetic() || first == '_' => name(cursor),
        _ => return cursor.operator(first, DIALECT),
    };
    cursor.push(kind);
    Ok(())
}

/// `"a" | … | "z"` is `"a" … "z"`.
fn range(cursor: &mut Cursor, ellipsis: &str) {
    cursor.out.tokens.pop_if(|last| last.kind == Kind::Bar);
    cursor.advance(ellipsis.len());
    cursor.push(Kind::Ellipsis);
    cursor.next_token();
    cursor.take("|");
}

/// Neither standard has escapes. Wirth doubles a quote in a string, and others put a backslash before it.
fn string<'a>(cursor: &mut Cursor<'a>, opening: char) -> Result<&'a str, Remark> {
    for lone_quote in ["\"\"\"\"", "\"\"\"", "'''", "\"\\\"\"", "'\\''"] {
        let after = cursor.rest().strip_prefix(lone_quote);
        if after.is_some_and(|after| {
            after.chars().next().is_none_or(|c| c.is_whitespace() || "|,;.)]}".contains(c))
        }) {
            return Ok(&cursor.advance(lone_quote.len())[..1]);
        }
    }
    let inside = cursor.take_enclosed(signs::closing_quote(opening))?;
    cursor.warn_of_escape(inside);
    Ok(inside)
}

/// The count of `3 * x`, or a terminal that has lost its quotes.
fn number(cursor: &mut Cursor) -> Kind {
    let digits = cursor.take_while(char::is_alphanumeric);
    match (digits.parse(), cursor.rest().trim_start().strip_prefix('*')) {
        (Ok(times), Some(after)) => {
            cursor.advance(cursor.rest().len() - after.len());
            Kind::Prefix(Count::exactly(times))
        }
        _ => Kind::Text(digits.to_owned()),
    }
}

/// The `{2}` or `{2,3}` that some people borrow from regular expressions.
fn count_in_braces(cursor: &mut Cursor) -> Option<Count> {
    let inside = cursor.rest()[1..].split(|c: char| !c.is_ascii_digit() && c != ',').next()?;
    cursor.rest()[1 + inside.len()..].strip_prefix('}')?;
    let (least, most) = inside.split_once(',').unwrap_or((inside, inside));
    let count = Count { least: least.parse().ok()?, most: most.parse().ok() };
    cursor.advance(inside.len() + "{}".len());
    Some(count)
}

fn name(cursor: &mut Cursor) -> Kind {
    let word = cursor.take_while(|c| c.is_alphanumeric() || c == '_' || c == '-');
    let name = word.trim_end_matches('-');
    cursor.at -= word.len() - name.len();
    if is_epsilon(name) { Kind::Text(String::new()) } else { Kind::Name(name.to_owned()) }
}

/// Joins the words of ISO's names, in which spaces do not count. All the words before a `=` are its head, if
/// the rule before has ended. In a body, words are one name if they spell a head.
fn with_whole_names(text: &str, tokens: &[Token]) -> Vec<Token> {
    let runs = Vec::from_iter(
        tokens.chunk_by(|first, next| first.name().is_some() && next.name().is_some()),
    );
    let squeezed = |run: &[Token]| String::from_iter(run.iter().filter_map(Token::name));
    let is_head = |index: usize| {
        let is_first = index == 0 || runs[index - 1][0].kind == Kind::End;
        is_first && runs.get(index + 1).is_some_and(|next| next[0].kind == Kind::Defines)
    };
    let mut heads = FxHashMap::default();
    for (_, &run) in runs.iter().enumerate().filter(|&(index, _)| is_head(index)) {
        let words = Vec::from_iter(run.iter().filter_map(Token::name));
        let name = if words.len() > 1 { format!("<{}>", words.join(" ")) } else { words.concat() };
        heads.entry(squeezed(run)).or_insert(name);
    }
    let has_commas = tokens.iter().any(|token| token.kind == Kind::Comma);
    let is_iso = has_commas || heads.values().any(|name| name.contains(' '));

    let mut joined = Vec::new();
    for run in runs {
        let place = run[0].place.start..run[run.len() - 1].place.end;
        let are_unknown =
            run.iter().all(|word| word.name().is_some_and(|name| !heads.contains_key(name)));
        match heads.get(&squeezed(run)) {
            Some(name) if is_iso && run[0].name().is_some() => {
                joined.push(Token { kind: Kind::Name(name.clone()), place });
            }
            None if has_commas
                && run.len() > 1
                && are_unknown
                && !text[place.clone()].contains('\n') =>
            {
                let words = Vec::from_iter(run.iter().filter_map(Token::name));
                joined.push(Token { kind: Kind::Name(words.join(" ")), place });
            }
            _ => joined.extend_from_slice(run),
        }
    }
    joined
}

/// `letter-vowel` is an exception if it has no rule and both its parts have one.
fn with_hidden_exceptions(tokens: &[Token]) -> Vec<Token> {
    let heads = head_set(tokens);
    let mut result = Vec::new();
    for token in tokens {
        match token
            .name()
            .filter(|&name| !heads.contains(name))
            .and_then(|name| name.split_once('-'))
        {
            Some((kept, dropped)) if heads.contains(kept) && heads.contains(dropped) => {
                let kinds =
                    [Kind::Name(kept.to_owned()), Kind::Minus, Kind::Name(dropped.to_owned())];
                result.extend(kinds.map(|kind| Token { kind, place: token.place.clone() }));
            }
            _ => result.push(token.clone()),
        }
    }
    result
}
