//! The declarations and the rules of a Bison file, as they are written.

use super::tokens::{Kind, Token};
use crate::formal::definition::{Associativity, ConflictCounts, Operator};
use crate::formal::remark::Remark;

#[derive(Default)]
pub struct File<'a> {
    pub has_sections: bool,
    pub tokens: Vec<Declared<'a>>,
    pub start: Option<&'a Token>,
    pub alternatives: Vec<Alternative<'a>>,
    /// Whether a rule without `%prec` has the precedence of its last token.
    pub has_default_precedence: bool,
    pub wants_lr1: bool,
    pub keeps_unreachable_states: bool,
    is_glr: bool,
    expected_shift_reduce: Option<usize>,
    expected_reduce_reduce: Option<usize>,
    /// How many lines have declared a precedence so far.
    levels: usize,
}

/// A token in a line such as `%token` or `%left`.
pub struct Declared<'a> {
    pub symbol: &'a Token,
    pub number: Option<usize>,
    pub alias: Option<&'a Token>,
    pub operator: Option<Operator>,
}

pub struct Alternative<'a> {
    pub head: &'a Token,
    parts: Vec<Part<'a>>,
    /// The token that `%prec` gives it.
    pub stated_precedence: Option<&'a Token>,
}

pub enum Part<'a> {
    Symbol(&'a Token),
    Action,
}

impl<'a> Alternative<'a> {
    fn of(head: &'a Token) -> Self {
        Alternative { head, parts: Vec::new(), stated_precedence: None }
    }

    pub fn parts_before_final_action(&self) -> &[Part<'a>] {
        match &self.parts[..] {
            [before @ .., Part::Action] => before,
            all => all,
        }
    }
}

/// The directives that may stand in an alternative. Any other is a declaration.
const IN_A_RULE: [&str; 6] = ["%empty", "%prec", "%dprec", "%merge", "%expect", "%expect-rr"];

impl<'a> File<'a> {
    /// file → (declaration* '%%')? (rule | declaration ';')*
    pub fn read(tokens: &'a [Token]) -> Result<File<'a>, Remark> {
        let mut file = File { has_default_precedence: true, ..File::default() };
        let mut rest = tokens;
        if let Some(divide) = tokens.iter().position(|token| token.kind == Kind::Section) {
            file.has_sections = true;
            for declaration in tokens[..divide].chunk_by(|_, next| next.kind != Kind::Directive) {
                file.declaration(&declaration[0], &declaration[1..]);
            }
            rest = &tokens[divide + 1..];
        }
        while let Some(token) = rest.split_off_first() {
            rest = file.among_the_rules(token, rest)?;
        }
        Ok(file)
    }

    /// Those that do not bear on the grammar are passed over.
    fn declaration(&mut self, directive: &Token, arguments: &'a [Token]) {
        let number = arguments.first().and_then(Token::number);
        match &*directive.text {
            "%token" | "%term" => self.declare_tokens(arguments, None),
            "%left" => self.declare_operators(arguments, Associativity::Left),
            "%right" => self.declare_operators(arguments, Associativity::Right),
            "%nonassoc" | "%binary" => self.declare_operators(arguments, Associativity::Neither),
            "%precedence" => self.declare_operators(arguments, Associativity::Unstated),
            "%start" => self.start = self.start.or(arguments.first()),
            "%default-prec" => self.has_default_precedence = true,
            "%no-default-prec" => self.has_default_precedence = false,
            "%expect" => self.expected_shift_reduce = number,
            "%expect-rr" => self.expected_reduce_reduce = number,
            "%glr-parser" | "%nondeterministic-parser" => self.is_glr = true,
            "%skeleton" => self.is_glr |= arguments.iter().any(|name| name.text.contains("glr")),
            "%define" => self.define(arguments),
            _ => {}
        }
    }

    /// A later line binds more tightly.
    fn declare_operators(&mut self, arguments: &'a [Token], associativity: Associativity) {
        self.levels += 1;
        self.declare_tokens(arguments, Some(Operator { level: self.levels, associativity }));
    }

    /// tokens → (symbol number? alias?)*, where only `%token` has aliases, and only a string is one.
    fn declare_tokens(&mut self, mut rest: &'a [Token], operator: Option<Operator>) {
        while let Some(symbol) = rest.split_off_first() {
            if !symbol.is_symbol() {
                continue;
            }
            let number = take(&mut rest, Kind::Number).and_then(Token::number);
            let may_have_alias = operator.is_none() && symbol.kind != Kind::String;
            let alias = if may_have_alias { take(&mut rest, Kind::String) } else { None };
            self.tokens.push(Declared { symbol, number, alias, operator });
        }
    }

    fn define(&mut self, arguments: &[Token]) {
        let Some(variable) = arguments.first() else { return };
        let value = arguments.get(1).map_or("", |value| &value.text);
        if variable.text == "lr.type" {
            self.wants_lr1 = value != "lalr";
        } else if variable.text.replace('_', "-").starts_with("lr.keep-unreachable-state") {
            self.keeps_unreachable_states = value != "false";
        }
    }

    /// Reads what starts with `token`, and gives the tokens after that.
    fn among_the_rules(
        &mut self,
        token: &'a Token,
        mut rest: &'a [Token],
    ) -> Result<&'a [Token], Remark> {
        if token.is_symbol() && take(&mut rest, Kind::Colon).is_some() {
            self.alternatives.push(Alternative::of(token));
            return Ok(rest);
        }
        if token.kind == Kind::Directive && !IN_A_RULE.contains(&&*token.text) {
            let length = rest.iter().take_while(|each| each.kind != Kind::Semicolon).count();
            let (arguments, after) = rest.split_at(length);
            if after.is_empty() || arguments.iter().any(|each| each.kind == Kind::Colon) {
                return Err(stray(token).help("among the rules, a declaration ends in `;`"));
            }
            self.declaration(token, arguments);
            return Ok(&after[1..]);
        }
        let Some(current) = self.alternatives.last_mut() else { return Err(stray(token)) };
        match token.kind {
            Kind::Bar => {
                let next = Alternative::of(current.head);
                self.alternatives.push(next);
            }
            Kind::Semicolon => {}
            Kind::Code => current.parts.push(Part::Action),
            // The first Yacc had `=` before an action.
            Kind::Other if token.text == "=" && starts_with(rest, Kind::Code) => {}
            Kind::Directive if token.text == "%prec" => {
                let symbol = rest.split_off_first().filter(|symbol| symbol.is_symbol());
                let missing = || Remark::new(token.place.clone(), "`%prec` takes a token");
                current.stated_precedence = Some(symbol.ok_or_else(missing)?);
            }
            // The others are for GLR parsers, and some have a number.
            Kind::Directive => {
                take(&mut rest, Kind::Number);
            }
            Kind::Character | Kind::String if token.text.is_empty() => {}
            _ if token.is_symbol() => current.parts.push(Part::Symbol(token)),
            _ => return Err(stray(token)),
        }
        Ok(rest)
    }

    /// The symbols of all the bodies.
    pub fn used_symbols(&self) -> impl Iterator<Item = &'a Token> {
        let parts = self.alternatives.iter().flat_map(|alternative| &alternative.parts);
        parts.filter_map(|part| match *part {
            Part::Symbol(symbol) => Some(symbol),
            Part::Action => None,
        })
    }

    /// To expect one kind of conflict is to expect none of the other. Only a GLR parser may expect two
    /// reductions.
    pub fn expected(&self) -> Option<ConflictCounts> {
        let reduce_reduce = self.expected_reduce_reduce.filter(|_| self.is_glr);
        self.expected_shift_reduce.or(reduce_reduce)?;
        Some(ConflictCounts {
            shift_reduce: self.expected_shift_reduce.unwrap_or(0),
            reduce_reduce: reduce_reduce.unwrap_or(0),
        })
    }
}

fn starts_with(tokens: &[Token], kind: Kind) -> bool {
    tokens.first().is_some_and(|token| token.kind == kind)
}

fn take<'a>(rest: &mut &'a [Token], kind: Kind) -> Option<&'a Token> {
    if starts_with(rest, kind) { rest.split_off_first() } else { None }
}

fn stray(token: &Token) -> Remark {
    let message = format!("`{}` does not belong in a Bison rule", token.text);
    let help = if ["*", "+", "?", "("].contains(&&*token.text) {
        "Bison has no EBNF; `--notation antlr` reads such rules"
    } else {
        "a rule is written `a : b c | d ;`"
    };
    Remark::new(token.place.clone(), message).help(help)
}
