//! The rules of Lark. A terminal's definition, or a regular expression in a rule, is one terminal.
//!
//! ```text
//! ?start: _list{pair, ","} -> pairs
//! _list{item, between}: item (between item)*
//! NAME: /[a-z]+/
//! %import common.NUMBER
//! ```

use super::literals::{self, Literals};
use super::templates;
use super::tokens::{Count, Cursor, Kind, Scanned, head_set};
use crate::formal::import::code;
use crate::formal::remark::Remark;

const DIALECT: &str = "Lark";

struct Scanner<'a> {
    cursor: Cursor<'a>,
    literals: Literals,
    imported: Vec<&'a str>,
}

pub fn scan(text: &str) -> Result<Scanned, Remark> {
    let mut scanner =
        Scanner { cursor: Cursor::new(text), literals: Literals::default(), imported: Vec::new() };
    while scanner.cursor.next_token().is_some() {
        scanner.statement()?;
    }
    let Scanner { cursor, literals, imported } = scanner;
    let mut scanned = cursor.out;
    scanned.tokens = templates::instantiated(&scanned.tokens)?;
    take_imports_for_terminals(&mut scanned, &imported);
    literals::unify(&mut scanned, &literals);
    Ok(scanned)
}

fn take_imports_for_terminals(Scanned { tokens, remarks, .. }: &mut Scanned, imported: &[&str]) {
    let mut seen = head_set(tokens);
    let heads = seen.clone();
    for token in tokens {
        let Some(name) =
            token.name().filter(|name| imported.contains(name) && !heads.contains(*name))
        else {
            continue;
        };
        if seen.insert(name.to_owned()) {
            let message =
                format!("the rule `{name}` is in another file, and is read as a terminal");
            remarks.warn(Remark::new(token.place.clone(), message));
        }
        token.kind = Kind::Terminal(name.to_owned());
    }
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn is_a_terminal(name: &str) -> bool {
    name.trim_start_matches('_').starts_with(char::is_uppercase)
}

impl Scanner<'_> {
    fn statement(&mut self) -> Result<(), Remark> {
        let cursor = &mut self.cursor;
        if cursor.take("%import") {
            self.imported.extend(cursor.skip_line().split(|c| !is_in_name(c)));
        } else if cursor.take("%override") {
            cursor.next_token();
            let name = cursor.rest().split(|c| !is_in_name(c)).next().unwrap_or_default();
            let rules = cursor.out.tokens.split_inclusive(|token| token.kind == Kind::End);
            cursor.out.tokens =
                rules.filter(|rule| rule[0].name() != Some(name)).flatten().cloned().collect();
        } else if cursor.take("%extend") {
            // Two rules for one name are its alternatives anyway.
        } else if ["%", "//", "#"].iter().any(|start| cursor.take(start)) {
            cursor.skip_line();
        } else {
            self.definition()?;
        }
        Ok(())
    }

    /// definition → ('?' | '!')* name parameters? ('.' priority)? ':' body
    fn definition(&mut self) -> Result<(), Remark> {
        self.cursor.take_while(|c| c == '?' || c == '!');
        let name = self.cursor.take_while(is_in_name);
        if name.is_empty() {
            return Err(self.cursor.stray(DIALECT));
        }
        let first_token = self.cursor.out.tokens.len();
        self.cursor.push(Kind::Name(name.to_owned()));
        while let Some(first) = self.next_in_definition() {
            self.element(first)?;
        }
        self.cursor.push(Kind::End);
        if is_a_terminal(name) {
            let tokens = self.cursor.out.tokens.split_off(first_token);
            if let [_, _, only, _] = &tokens[..]
                && let Kind::Text(text) = &only.kind
            {
                self.literals.entry(text.clone()).or_insert(name.to_owned());
            }
        }
        Ok(())
    }

    /// A definition goes on over a line end if a bar follows.
    fn next_in_definition(&mut self) -> Option<char> {
        let mut has_line_ended = false;
        loop {
            let before = self.cursor.at;
            let first = self.cursor.next_token()?;
            has_line_ended |= self.cursor.text[before..self.cursor.at].contains('\n');
            if self.cursor.take("//") || self.cursor.take("#") {
                self.cursor.skip_line();
            } else if self.cursor.take("\\") {
                self.cursor.next_token();
            } else {
                return (first == '|' || !has_line_ended).then_some(first);
            }
        }
    }

    fn element(&mut self, first: char) -> Result<(), Remark> {
        let cursor = &mut self.cursor;
        let kind = match first {
            _ if cursor.take(":") => Kind::Defines,
            _ if cursor.take(",") => Kind::Comma,
            _ if cursor.take("..") => Kind::Ellipsis,
            _ if cursor.take("~") => Kind::Postfix(count(cursor)?),
            // The name of a tree's node, and a priority.
            _ if cursor.take("->") || cursor.take(".") => {
                cursor.next_token();
                cursor.take_while(|c| is_in_name(c) || c == '-');
                return Ok(());
            }
            '"' => {
                let text = code::unescaped(cursor.take_escaped('"')?);
                if cursor.take("i") {
                    let cases = [text.to_uppercase(), text.to_lowercase()];
                    cursor.out.aliases.extend(cases.map(|other| (other, text.clone())));
                }
                Kind::Text(text)
            }
            '/' => Kind::Text(regular_expression(cursor)?.to_owned()),
            _ if is_in_name(first) => match cursor.take_while(is_in_name) {
                name if is_a_terminal(name) => Kind::Terminal(name.to_owned()),
                name => Kind::Name(name.to_owned()),
            },
            _ => return cursor.operator(first, DIALECT),
        };
        cursor.push(kind);
        Ok(())
    }
}

/// With its slashes and its flags. It may go over several lines.
fn regular_expression<'a>(cursor: &mut Cursor<'a>) -> Result<&'a str, Remark> {
    cursor.advance(1);
    loop {
        let part = cursor.take_through("/")?;
        let backslashes = part.len() - part.trim_end_matches('\\').len();
        if backslashes % 2 == 0 {
            cursor.take_while(|c| "imslux".contains(c));
            return Ok(&cursor.text[cursor.place()]);
        }
    }
}

/// count → number ('..' number)?
fn count(cursor: &mut Cursor) -> Result<Count, Remark> {
    let number = |cursor: &mut Cursor| {
        cursor.take_while(|c| c == ' ');
        let found =
            cursor.take_number().ok_or_else(|| Remark::new(cursor.place(), "`~` takes a number"));
        cursor.take_while(|c| c == ' ');
        found
    };
    let least = number(cursor)?;
    let most = if cursor.take("..") { number(cursor)? } else { least };
    Ok(Count { least, most: Some(most) })
}
