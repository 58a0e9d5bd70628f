//! From entries to an attribute grammar in which each production defines just what it must: the
//! synthesized attributes of its head, and the inherited ones of its body.

use super::entries::Entry;
use super::{Definition, Rule, Specification};
use crate::formal::attributes::{Attribute, AttributeGrammar, Dependency, Occurrence};
use crate::formal::grammar::{Grammar, Nonterminal, ProductionId, Symbol};
use crate::formal::notation::expand::looks_like_nonterminal;
use crate::formal::notation::rules::{Name, Sequence};
use crate::formal::notation::scan::Style;
use crate::source::{Code, Diagnostic, File, Span, closest, listed};
use crate::syntax::{Token, TokenKind};

/// Where `X.name` is written, the position of `X` in its production, and the attribute; none for `lexeme`.
type Reference = (Span, usize, Option<usize>);

/// Every nonterminal has this attribute: the terminals below it, joined.
const LEXEME: &str = "lexeme";

fn without_subscript(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_ascii_digit())
}

struct Resolver<'a> {
    file: &'a File,
    out: Specification,
    errors: Vec<Diagnostic>,
}

pub fn resolve(file: &File, entries: Vec<Entry>) -> Result<Specification, Vec<Diagnostic>> {
    let heads: Vec<&str> = entries
        .iter()
        .filter_map(|entry| {
            if let Entry::Productions { rule, .. } = entry {
                Some(without_subscript(&rule.left[0].text))
            } else {
                None
            }
        })
        .collect();
    let no_rules = || {
        vec![Diagnostic::new(
            Code::UnreadableNotation,
            file.span(0..0),
            "this file has no productions",
        )]
    };
    let mut grammar = Grammar::new(heads.first().ok_or_else(no_rules)?);
    heads.iter().for_each(|head| _ = grammar.add_nonterminal(head));
    let count = grammar.nonterminals().len();
    let dependencies = AttributeGrammar {
        grammar,
        attributes: (0..count).map(|_| Vec::new()).collect(),
        dependencies: Vec::new(),
    };
    let out = Specification {
        dependencies,
        declarations: vec![Vec::new(); count],
        rules: Vec::new(),
        items: Vec::new(),
    };
    let mut resolver = Resolver { file, out, errors: Vec::new() };

    for entry in &entries {
        match *entry {
            Entry::Declaration { is_inherited, name, ty, ref owners } => {
                owners.iter().for_each(|&owner| resolver.declare(owner, name, ty, is_inherited))
            }
            Entry::Item(span) => resolver.out.items.push(span),
            Entry::Productions { .. } => {}
        }
    }
    for entry in &entries {
        if let Entry::Productions { rule, span, definitions } = entry {
            rule.alternatives
                .iter()
                .for_each(|body| resolver.production(&rule.left[0], body, *span, definitions));
        }
    }
    // The alternatives of a rule share their definitions, and so their mistakes.
    resolver.errors.sort_by_key(|error| error.span);
    resolver.errors.dedup_by(|a, b| (a.span, &a.message) == (b.span, &b.message));
    if resolver.errors.is_empty() { Ok(resolver.out) } else { Err(resolver.errors) }
}

fn bad(span: Span, message: String) -> Diagnostic {
    Diagnostic::new(Code::BadAttribute, span, message)
}

impl<'a> Resolver<'a> {
    fn text(&self, span: Span) -> &'a str {
        &self.file.text[self.file.range(span)]
    }

    fn attribute(&self, owner: Nonterminal, name: &str) -> Option<usize> {
        self.out.dependencies.attributes[owner.index()]
            .iter()
            .position(|attribute| attribute.name == name)
    }

    fn declare(&mut self, owner_span: Span, name_span: Span, ty: Span, is_inherited: bool) {
        let (owner, name) = (self.text(owner_span), self.text(name_span));
        let error = match self.out.dependencies.grammar.nonterminal(owner) {
            None => bad(owner_span, format!("`{owner}` has no production"))
                .help("only nonterminals have attributes; they are declared without subscripts"),
            Some(a) if a.index() == 0 && is_inherited => {
                bad(owner_span, format!("the start symbol has no parent to inherit `{name}` from"))
                    .help("put a new start symbol above it")
            }
            Some(a) if let Some(known) = self.attribute(a, name) => {
                bad(owner_span, format!("`{owner}` has an attribute `{name}` already"))
                    .related(self.out.declarations[a.index()][known].0, "it is first declared here")
            }
            Some(a) => {
                self.out.dependencies.attributes[a.index()]
                    .push(Attribute { name: name.to_owned(), is_inherited });
                return self.out.declarations[a.index()].push((name_span, ty));
            }
        };
        self.errors.push(error);
    }

    fn production(&mut self, head: &Name, body: &Sequence, span: Span, definitions: &[Vec<Token>]) {
        let (grammar, mut names, mut symbols) =
            (&mut self.out.dependencies.grammar, vec![head.text.clone()], Vec::<Symbol>::new());
        let mut add = |name: &Name| match grammar
            .nonterminal(without_subscript(&name.text))
            .filter(|_| name.style == Style::Bare)
        {
            Some(a) => {
                names.push(name.text.clone());
                symbols.push(a.into());
            }
            None => {
                let undefined = || {
                    bad(
                        self.file.span(name.place.clone()),
                        format!("`{}` has no production", name.text),
                    )
                    .help("quote it if it is a terminal")
                };
                self.errors.extend(looks_like_nonterminal(name).then(undefined));
                symbols.push(grammar.add_terminal(&name.text).into());
            }
        };
        crate::formal::notation::rules::names_in(body).into_iter().for_each(&mut add);
        let head = grammar.add_nonterminal(without_subscript(&head.text));
        let id = grammar.add(head, symbols);
        if let Some(first) = self.out.rules.get(id.index()) {
            return self.errors.push(
                bad(span, "this production is written twice".into())
                    .related(first.span, "it is first written here"),
            );
        }
        self.out.rules.push(Rule { span, names, definitions: Vec::new() });
        self.out.dependencies.dependencies.push(Vec::new());

        let known_errors = self.errors.len();
        for tokens in definitions {
            let outcome = self.definition(id, tokens);
            self.errors.extend(outcome.err().map(|error| *error));
        }
        let is_missing = |&occurrence: &Occurrence| {
            self.is_defined_here(id, occurrence)
                && self.out.rules[id.index()]
                    .definitions
                    .iter()
                    .all(|definition| definition.target != occurrence)
        };
        let missing: Vec<String> = self
            .out
            .dependencies
            .occurrences(id)
            .into_iter()
            .filter(is_missing)
            .map(|occurrence| format!("`{}`", self.out.spell(id, occurrence)))
            .collect();
        if !missing.is_empty() && self.errors.len() == known_errors {
            let help = "a production defines the synthesized attributes of its head, and the inherited ones of its body";
            self.errors.push(
                bad(span, format!("this production does not define {}", listed(&missing, "or")))
                    .help(help),
            );
        }
    }

    fn is_defined_here(&self, id: ProductionId, occurrence: Occurrence) -> bool {
        self.out.dependencies.attribute(id, occurrence).is_inherited == (occurrence.position > 0)
    }

    /// What `X.name` at the start of some tokens refers to; none if `X` is no nonterminal at all.
    fn reference(
        &self,
        id: ProductionId,
        tokens: &[Token],
    ) -> Result<Option<Reference>, Box<Diagnostic>> {
        let [
            Token { kind: TokenKind::Name, span: owner },
            Token { kind: TokenKind::Dot, .. },
            Token { kind: TokenKind::Name, span: name },
            ..,
        ] = *tokens
        else {
            return Ok(None);
        };
        let (span, owner, name, names) =
            (owner.to(name), self.text(owner), self.text(name), self.out.names(id));
        let position = match (0..names.len())
            .filter(|&position| names[position] == owner)
            .collect::<Vec<_>>()[..]
        {
            [position] => position,
            [] if self.out.dependencies.grammar.nonterminal(without_subscript(owner)).is_none() => {
                return Ok(None);
            }
            [] => {
                return Err(Box::new(
                    bad(span, format!("this production has no `{owner}`"))
                        .help(format!("it has {}", listed(names, "and"))),
                ));
            }
            _ => {
                return Err(Box::new(
                    bad(span, format!("`{owner}` stands more than once in this production")).help(
                        format!("tell them apart by subscripts, as in `{owner}0` and `{owner}1`"),
                    ),
                ));
            }
        };
        let member = self.out.dependencies.members(id)[position];
        match self.attribute(member, name) {
            None if name != LEXEME => {
                let similar = closest(
                    name,
                    self.out.dependencies.attributes[member.index()]
                        .iter()
                        .map(|attribute| &*attribute.name),
                );
                let error =
                    bad(span, format!("`{}` has no attribute `{name}`", without_subscript(owner)))
                        .help(format!(
                            "declare it, as in `synthesized {name}: int on {}`",
                            without_subscript(owner)
                        ));
                Err(Box::new(
                    error.maybe_help(similar.map(|similar| format!("did you mean `{similar}`?"))),
                ))
            }
            attribute => Ok(Some((span, position, attribute))),
        }
    }

    fn definition(&mut self, id: ProductionId, tokens: &[Token]) -> Result<(), Box<Diagnostic>> {
        let target_span = tokens[0].span.to(tokens[2].span);
        let written = self.text(target_span);
        let Some((_, position, Some(attribute))) = self.reference(id, tokens)? else {
            return Err(Box::new(bad(
                target_span,
                format!("`{written}` is no attribute that this production can define"),
            )));
        };
        let target = Occurrence { position, attribute };
        if !self.is_defined_here(id, target) {
            let (kind, place) = if position == 0 {
                ("inherited", "where it stands in a body")
            } else {
                ("synthesized", "in its own productions")
            };
            return Err(Box::new(bad(
                target_span,
                format!("`{written}` is {kind}, so it is defined {place}"),
            )));
        }
        if let Some(first) =
            self.out.rules[id.index()].definitions.iter().find(|other| other.target == target)
        {
            return Err(Box::new(
                bad(target_span, format!("`{written}` is defined twice"))
                    .related(first.target_span, "it is first defined here"),
            ));
        }
        let starts = (4..tokens.len()).filter(|&at| tokens[at - 1].kind != TokenKind::Dot);
        let references: Vec<_> = starts
            .filter_map(|at| self.reference(id, &tokens[at..]).transpose())
            .collect::<Result<_, _>>()?;
        let read: std::collections::BTreeSet<_> = references
            .iter()
            .filter_map(|&(_, position, attribute)| {
                Some(Occurrence { position, attribute: attribute? })
            })
            .collect();
        self.out.dependencies.dependencies[id.index()]
            .extend(read.into_iter().map(|from| Dependency { production: id, from, to: target }));
        let expression = tokens[4].span.to(tokens[tokens.len() - 1].span);
        self.out.rules[id.index()].definitions.push(Definition {
            target,
            target_span,
            expression,
            references,
        });
        Ok(())
    }
}
