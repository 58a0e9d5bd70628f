//! The rules of any dialect, by recursive descent over its tokens.

use std::ops::Range;

use super::tokens::{Count, Kind, Token};
use crate::formal::notation::characters::{CharacterSet, only_character};
use crate::formal::remark::Remark;

const MAX_DEPTH: usize = 200;
/// The most in a counted repetition, which is written out.
const MAX_COUNT: usize = 1000;

pub struct Rule {
    pub head: String,
    pub place: Range<usize>,
    pub body: Pattern,
}

pub enum Pattern {
    Name { name: String, place: Range<usize> },
    Text(String),
    Terminal(String),
    Characters(CharacterSet),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat(Box<Pattern>, Count),
    Except(Box<Exception>),
}

/// `kept - dropped`
pub struct Exception {
    pub kept: Pattern,
    pub dropped: Pattern,
    pub place: Range<usize>,
}

impl Pattern {
    /// Itself and all that is in it, from left to right.
    pub fn parts(&self) -> Vec<&Pattern> {
        self.walk(true)
    }

    fn walk(&self, enters_exceptions: bool) -> Vec<&Pattern> {
        let mut parts = Vec::new();
        let mut pending = vec![self];
        while let Some(part) = pending.pop() {
            parts.push(part);
            match part {
                Pattern::Sequence(inner) | Pattern::Choice(inner) => {
                    pending.extend(inner.iter().rev())
                }
                Pattern::Repeat(inner, _) => pending.push(inner),
                Pattern::Except(exception) if enters_exceptions => {
                    pending.extend([&exception.dropped, &exception.kept])
                }
                _ => {}
            }
        }
        parts
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.parts().into_iter().filter_map(Pattern::name)
    }

    pub fn names_outside_exceptions(&self) -> impl Iterator<Item = &str> {
        self.walk(false).into_iter().filter_map(Pattern::name)
    }

    fn name(&self) -> Option<&str> {
        if let Pattern::Name { name, .. } = self { Some(name) } else { None }
    }
}

/// rules → (name '=' choice end?)*
pub fn rules(tokens: &[Token]) -> Result<Vec<Rule>, Remark> {
    let mut parser = Parser { rest: tokens };
    let mut rules = Vec::new();
    while let Some(first) = parser.rest.first() {
        let Some(head) = first.name().filter(|_| parser.is_at_rule()) else {
            return Err(out_of_place(first));
        };
        parser.rest = &parser.rest[2..];
        rules.push(Rule {
            head: head.to_owned(),
            place: first.place.clone(),
            body: parser.choice(0)?,
        });
        while parser.take(&Kind::End).is_some() {}
    }
    Ok(rules)
}

fn out_of_place(token: &Token) -> Remark {
    let message = match token.kind {
        Kind::Close(_) => "this bracket closes nothing",
        Kind::Defines => "this rule has no name before it",
        Kind::Postfix(_) | Kind::Minus | Kind::Ellipsis => "this operator has nothing to apply to",
        _ => "a rule should start here, with its name",
    };
    Remark::new(token.place.clone(), message)
}

struct Parser<'a> {
    rest: &'a [Token],
}

impl<'a> Parser<'a> {
    fn take(&mut self, wanted: &Kind) -> Option<&'a Token> {
        if self.rest.first()?.kind == *wanted { self.rest.split_off_first() } else { None }
    }

    fn is_at_rule(&self) -> bool {
        matches!(self.rest, [head, sign, ..] if head.name().is_some() && sign.kind == Kind::Defines)
    }

    /// The next token, if it starts a factor.
    fn take_first_of_factor(&mut self) -> Option<&'a Token> {
        use Kind::*;
        let kind = &self.rest.first()?.kind;
        let is_first =
            matches!(kind, Name(_) | Text(_) | Terminal(_) | Characters(_) | Open(_) | Prefix(_));
        if is_first && !self.is_at_rule() { self.rest.split_off_first() } else { None }
    }

    /// choice → sequence ('|' sequence)*
    fn choice(&mut self, depth: usize) -> Result<Pattern, Remark> {
        let mut alternatives = vec![self.sequence(depth)?];
        while self.take(&Kind::Bar).is_some() {
            alternatives.push(self.sequence(depth)?);
        }
        Ok(Pattern::Choice(alternatives))
    }

    /// sequence → (term ','?)*
    fn sequence(&mut self, depth: usize) -> Result<Pattern, Remark> {
        let mut terms = Vec::new();
        loop {
            while self.take(&Kind::Comma).is_some() {}
            match self.take_first_of_factor() {
                Some(first) => terms.push(self.term(first, depth)?),
                None => return Ok(Pattern::Sequence(terms)),
            }
        }
    }

    /// term → factor ('-' factor?)*
    fn term(&mut self, first: &Token, mut depth: usize) -> Result<Pattern, Remark> {
        let mut kept = self.factor(first, depth)?;
        while let Some(minus) = self.take(&Kind::Minus) {
            depth = deeper(depth, minus)?;
            let place = minus.place.clone();
            kept = match (self.take_first_of_factor(), kept) {
                (Some(next), kept) => Pattern::Except(
                    Exception { kept, dropped: self.factor(next, depth)?, place }.into(),
                ),
                // ISO's way to say "at least once".
                (None, Pattern::Repeat(inner, Count::STAR)) => Pattern::Repeat(inner, Count::PLUS),
                (None, kept) => Pattern::Except(
                    Exception { kept, dropped: Pattern::Text(String::new()), place }.into(),
                ),
            };
        }
        Ok(kept)
    }

    /// factor → count factor | primary count*
    fn factor(&mut self, first: &Token, mut depth: usize) -> Result<Pattern, Remark> {
        if let Kind::Prefix(count) = first.kind {
            let missing = || Remark::new(first.place.clone(), "nothing follows this to repeat");
            let next = self.take_first_of_factor().ok_or_else(missing)?;
            return repeat(self.factor(next, deeper(depth, first)?)?, count, first);
        }
        let mut pattern = self.primary(first, depth)?;
        while let [operator @ Token { kind: Kind::Postfix(count), .. }, rest @ ..] = self.rest {
            self.rest = rest;
            depth = deeper(depth, operator)?;
            pattern = repeat(pattern, *count, operator)?;
        }
        Ok(pattern)
    }

    /// primary → name | text ('…' text)? | class | '(' choice ')' | '[' choice ']' | '{' choice '}'
    fn primary(&mut self, first: &Token, depth: usize) -> Result<Pattern, Remark> {
        match &first.kind {
            Kind::Name(name) => {
                Ok(Pattern::Name { name: name.clone(), place: first.place.clone() })
            }
            Kind::Terminal(name) => Ok(Pattern::Terminal(name.clone())),
            Kind::Characters(set) => Ok(Pattern::Characters(set.clone())),
            Kind::Text(text) => match self.take(&Kind::Ellipsis) {
                Some(ellipsis) => self.range(text, ellipsis),
                None => Ok(Pattern::Text(text.clone())),
            },
            Kind::Open('[') => repeat(self.group(first, ']', depth)?, Count::OPTIONAL, first),
            Kind::Open('{') => repeat(self.group(first, '}', depth)?, Count::STAR, first),
            _ => self.group(first, ')', depth),
        }
    }

    fn group(&mut self, opening: &Token, closing: char, depth: usize) -> Result<Pattern, Remark> {
        let inside = self.choice(deeper(depth, opening)?)?;
        if self.take(&Kind::Close(closing)).is_none() {
            let message = format!("this bracket is not closed by `{closing}`");
            return Err(Remark::new(opening.place.clone(), message));
        }
        Ok(inside)
    }

    fn range(&mut self, first: &str, ellipsis: &Token) -> Result<Pattern, Remark> {
        if let Some(Token { kind: Kind::Text(last), .. }) = self.rest.split_off_first()
            && let (Some(first), Some(last)) = (only_character(first), only_character(last))
            && first <= last
        {
            return Ok(Pattern::Characters(CharacterSet::from_iter([first..=last])));
        }
        Err(Remark::new(
            ellipsis.place.clone(),
            "a range goes upwards, from one character to another",
        ))
    }
}

fn repeat(inner: Pattern, count: Count, operator: &Token) -> Result<Pattern, Remark> {
    let most = count.most.unwrap_or(count.least);
    let message = if most < count.least {
        "this repetition has its greater number first".to_owned()
    } else if most > MAX_COUNT {
        format!("a repetition counts to {MAX_COUNT} at most")
    } else {
        return Ok(Pattern::Repeat(inner.into(), count));
    };
    Err(Remark::new(operator.place.clone(), message))
}

fn deeper(depth: usize, at: &Token) -> Result<usize, Remark> {
    if depth >= MAX_DEPTH {
        let message = format!("this rule is nested more than {MAX_DEPTH} deep");
        return Err(Remark::new(at.place.clone(), message));
    }
    Ok(depth + 1)
}
