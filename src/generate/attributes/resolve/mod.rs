//! From entries to an attribute grammar in which each production defines just what it must: the
//! synthesized attributes of its head, and the inherited ones of its body.

mod bodies;
mod definitions;

use rustc_hash::FxHashMap;

use super::code::{Outcome, bad};
use super::entries::Entry;
use super::lexicon::Lexicon;
use super::names::{Names, Subscripted};
use super::outputs::is_a_scheme;
use super::productions::Productions;
use super::specification::{Declaration, Specification};
use crate::formal::Grammar;
use crate::formal::attributes::dependencies::{Attribute, AttributeGrammar};
use crate::formal::notation::signs::plainly_decorated;
use crate::source::{Code, Diagnostic, File, FileId, Sources, Span};

pub fn resolve(
    sources: &Sources,
    id: FileId,
    entries: &[Entry],
) -> Result<Specification, Vec<Diagnostic>> {
    let file = sources.file(id);
    let Some(grammar) = nonterminals_of(entries) else {
        let message = "this file has no productions";
        return Err(vec![Diagnostic::new(Code::UnreadableNotation, file.span(0..0), message)]);
    };
    let count = grammar.nonterminals().len();
    let out = Specification {
        file: id,
        dependencies: AttributeGrammar {
            grammar,
            attributes: vec![Vec::new(); count],
            dependencies: Vec::new(),
        },
        declarations: vec![Vec::new(); count],
        rules: Vec::new(),
        items: Vec::new(),
        lexicon: Lexicon::default(),
        is_scheme: false,
        warnings: Vec::new(),
    };
    let names = Names::of(&file.text);
    let is_scheme = is_a_scheme(&file.text, &names);
    let mut resolver = Resolver { file, names, is_scheme, out, errors: Vec::new() };
    resolver.declarations(entries);
    resolver.productions(entries);
    resolver.lexicon(entries);

    // The alternatives of a rule share their definitions, and so their mistakes.
    let Resolver { out, mut errors, .. } = resolver;
    errors.sort_by_key(|error| error.span);
    errors.dedup_by(|a, b| a.span == b.span && a.message == b.message);
    if errors.is_empty() { Ok(out) } else { Err(errors) }
}

/// A grammar with each head, and no productions yet.
fn nonterminals_of(entries: &[Entry]) -> Option<Grammar> {
    let mut heads = entries.iter().filter_map(|entry| match entry {
        Entry::Productions(Productions { rule, .. }) => Some(without_subscript(&rule.head().text)),
        _ => None,
    });
    let mut grammar = Grammar::new(&heads.next()?);
    for head in heads {
        grammar.add_nonterminal(&head);
    }
    Some(grammar)
}

fn without_subscript(name: &str) -> String {
    Subscripted::of(name).stem
}

struct Resolver<'a> {
    file: &'a File,
    names: Names,
    /// Whether its braces have been read as outputs.
    is_scheme: bool,
    out: Specification,
    errors: Vec<Diagnostic>,
}

impl<'a> Resolver<'a> {
    fn text(&self, span: Span) -> &'a str {
        &self.file.text[self.file.range(span)]
    }

    fn declarations(&mut self, entries: &[Entry]) {
        for entry in entries {
            match *entry {
                Entry::Declaration { is_inherited, name, ty, ref owners } => {
                    for &owner in owners {
                        if let Err(error) =
                            self.declare(owner, Declaration { name, ty }, is_inherited)
                        {
                            self.errors.push(*error);
                        }
                    }
                }
                Entry::Item(span) => self.out.items.push(span),
                Entry::Productions(_) | Entry::Pattern(_) => {}
            }
        }
    }

    fn declare(&mut self, at: Span, declaration: Declaration, is_inherited: bool) -> Outcome<()> {
        let owner = self.text(at);
        let name = self.text(declaration.name);
        let Some(a) = self.out.grammar().nonterminal(&plainly_decorated(owner)) else {
            let help = "only nonterminals have attributes; they are declared without subscripts";
            return Err(bad(at, format!("`{owner}` has no production")).help(help).into());
        };
        if is_inherited && a == self.out.grammar().start() {
            let error = bad(at, format!("the start symbol has no parent to inherit `{name}` from"));
            return Err(error.help("put a new start symbol above it").into());
        }
        if let Some(known) = self.out.attribute(a, name) {
            let first = self.out.declarations[a.index()][known].name;
            let error = bad(at, format!("`{owner}` has an attribute `{name}` already"));
            return Err(error.related(first, "it is first declared here").into());
        }
        self.out.dependencies.attributes[a.index()]
            .push(Attribute { name: name.to_owned(), is_inherited });
        self.out.declarations[a.index()].push(declaration);
        Ok(())
    }

    fn lexicon(&mut self, entries: &[Entry]) {
        let mut patterns = Vec::new();
        let mut declared: FxHashMap<&str, Span> = FxHashMap::default();
        for entry in entries {
            let Entry::Pattern(pattern) = entry else { continue };
            patterns.push(pattern);
            self.out.warnings.extend_from_slice(&pattern.doubts);
            let Some(span) = pattern.name else { continue };
            let name = self.text(span);
            if let Some(first) = declared.insert(name, span) {
                self.errors.push(
                    bad(span, format!("`{name}` is declared twice"))
                        .related(first, "it is first declared here"),
                );
            } else if self.names.is_nonterminal(name) {
                self.errors
                    .push(bad(span, format!("`{name}` has productions, and so cannot be a token")));
            } else if self.out.grammar().terminal(name).is_none() {
                self.out.warnings.push(Diagnostic::new(
                    Code::DoubtfulNotation,
                    span,
                    format!("no production has the token `{name}`"),
                ));
            }
            self.out.dependencies.grammar.add_terminal(name);
        }
        match Lexicon::of(self.file, self.out.grammar(), &patterns) {
            Ok(lexicon) => self.out.lexicon = lexicon,
            Err(error) => self.errors.push(*error),
        }
    }
}
