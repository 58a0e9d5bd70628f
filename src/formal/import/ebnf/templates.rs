//! Lark's templates. Each use with new arguments, such as `_list{pair, ","}`, gets a rule of its own.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tokens::{Kind, Token};
use crate::formal::notation::expand::helper_name;
use crate::formal::remark::Remark;

/// A template that uses itself may ask for ever new arguments.
const MAX_INSTANCES: usize = 1000;

struct Template<'a> {
    parameters: Vec<&'a Kind>,
    /// From its colon to its end.
    body: &'a [Token],
}

struct Instances<'a> {
    templates: FxHashMap<&'a str, Template<'a>>,
    taken: FxHashSet<String>,
    /// The name of each, by its template and its arguments.
    names: Vec<(Vec<Kind>, String)>,
    /// The rules that may still have uses in them.
    pending: Vec<Vec<Token>>,
}

pub fn instantiated(tokens: &[Token]) -> Result<Vec<Token>, Remark> {
    let taken = tokens.iter().filter_map(Token::name).map(str::to_owned).collect();
    let mut all = Instances {
        templates: FxHashMap::default(),
        taken,
        names: Vec::new(),
        pending: Vec::new(),
    };
    for rule in tokens.split_inclusive(|token| token.kind == Kind::End) {
        match (rule, rule.iter().position(|token| token.kind == Kind::Defines)) {
            ([head, opening, ..], Some(colon)) if opening.kind == Kind::Open('{') => {
                let names = rule[1..colon].iter().filter(|token| token.name().is_some());
                let template = Template {
                    parameters: names.map(|token| &token.kind).collect(),
                    body: &rule[colon..],
                };
                all.templates.insert(head.name().unwrap_or_default(), template);
            }
            _ => all.pending.push(rule.to_vec()),
        }
    }
    let mut result = Vec::new();
    let mut done = 0;
    while let Some(rule) = all.pending.get(done).cloned() {
        for token in rule {
            if token.kind == Kind::Close('}') {
                all.replace_use(&mut result, &token)?;
            } else {
                result.push(token);
            }
        }
        done += 1;
    }
    Ok(result)
}

impl Instances<'_> {
    /// At a closing brace, puts the name of an instance in the place of the use that ends `tokens`.
    fn replace_use(&mut self, tokens: &mut Vec<Token>, closing: &Token) -> Result<(), Remark> {
        let wrong = |message: &str| Remark::new(closing.place.clone(), message);
        let opening =
            tokens.iter().rposition(|token| token.kind == Kind::Open('{')).filter(|&at| at > 0);
        let written =
            tokens.split_off(opening.ok_or_else(|| wrong("this bracket closes nothing"))? - 1);
        let place = written[0].place.start..closing.place.end;
        let key = Vec::from_iter(written.iter().map(|token| token.kind.clone()));
        if let Some((_, name)) = self.names.iter().find(|(known, _)| *known == key) {
            tokens.push(Token { kind: Kind::Name(name.clone()), place });
            return Ok(());
        }

        let stem = written[0].name().unwrap_or_default();
        let arguments = Vec::from_iter(key[2..].iter().filter(|&kind| *kind != Kind::Comma));
        let template = self.templates.get(stem).filter(|it| it.parameters.len() == arguments.len());
        let template =
            template.ok_or_else(|| wrong("no template has this name and so many parameters"))?;
        if self.names.len() == MAX_INSTANCES {
            return Err(wrong(&format!("the templates have more than {MAX_INSTANCES} instances")));
        }
        let mut numbered = (1..).map(|number| helper_name(stem, number));
        let name = numbered
            .find(|name| self.taken.insert(name.clone()))
            .expect("the numbers never run out");

        let head = Token { kind: Kind::Name(name.clone()), place };
        let substituted =
            |token: &Token| match template.parameters.iter().position(|&it| *it == token.kind) {
                Some(index) => Token { kind: arguments[index].clone(), ..token.clone() },
                None => token.clone(),
            };
        self.pending.push(
            [head.clone()].into_iter().chain(template.body.iter().map(substituted)).collect(),
        );
        tokens.push(head);
        self.names.push((key, name));
        Ok(())
    }
}
