//! The report on a grammar: its type, its health and its classes.

use serde_json::{Map, Value};

use super::definitions::spell_rewriting;
use super::{ell, elr, language, ll, lr, sets};
use crate::formal::classes::{Classes, LrMembership};
use crate::formal::definition::{ChomskyType, Definition};
use crate::formal::limits::Limited;
use crate::formal::ll::table::MOST_TRIED;
use crate::formal::relations::{self, Relation};
use crate::formal::shortest::Shortest;
use crate::formal::{Grammar, Health, LrMethod, Nonterminal};
use crate::render::{Document, Table};
use crate::source::{brief, count};
use crate::workbench::bench::Bench;
use crate::workbench::outcome::{Outcome, Status, limit_reached};
use crate::workbench::wording::{joined, names, yes_or_no};

const WIDEST_CELL: usize = 70;
const LONGEST_LIST: usize = 2000;
const LONGEST_WORD: usize = 200;

pub fn report(bench: &mut Bench, definition: &Definition, with_other_reports: bool) -> Status {
    let grammar = &definition.grammar;
    let document = &mut bench.document;
    let section = |document: &mut Document, title: &str| {
        if with_other_reports {
            document.heading(title);
        }
    };
    section(document, "Grammar");
    if with_other_reports && definition.rewritings.is_none() {
        document.verbatim(grammar.to_string());
    }
    show_type(document, definition);
    show_symbols(document, grammar);
    if let Some(rules) = &definition.rewritings {
        let mut table = Table::new(["", "rule"]);
        for (number, rule) in (1_usize..).zip(rules) {
            table.row([number.to_string(), spell_rewriting(grammar, rule)]);
        }
        document.table(table);
        document.say(
            "The other questions are asked of context-free grammars. \
             `parse --method bfs` looks for derivations in this one.",
        );
        return Status::Yes;
    }
    section(document, "Health");
    show_health(document, grammar);
    section(document, "Classes");
    let classes = Classes::of(definition, &bench.budget);
    show_classes(document, definition, &classes);

    if with_other_reports {
        let method = classes.weakest_lr().unwrap_or(LrMethod::Lalr);
        let lr_title = format!("{} automaton and table", lr::class(method));
        add_report(bench, "Sets", |bench| sets::show(bench, definition, 1));
        add_report(bench, "LL(1) table", |bench| ll::show_table(bench, definition, 1));
        add_report(bench, &lr_title, |bench| lr::show_table(bench, definition, method));
        add_report(bench, "Sample words", |bench| language::samples(bench, definition));
    }
    Status::Yes
}

fn add_report(bench: &mut Bench, title: &str, report: impl FnOnce(&mut Bench) -> Outcome) {
    bench.document.heading(title);
    if let Err(stop) = report(bench)
        && let Some(why) = stop.reason()
    {
        bench.document.say(format!("Not shown: {why}."));
    }
}

fn show_type(document: &mut Document, definition: &Definition) {
    let grammar = &definition.grammar;
    let kind = definition.chomsky_type();
    let name = match kind {
        ChomskyType::Unrestricted => "unrestricted",
        ChomskyType::ContextSensitive => "context-sensitive",
        ChomskyType::ContextFree => "context-free",
        ChomskyType::Regular => "regular",
    };
    let productions = definition.rewritings.as_ref().map_or(grammar.productions().len(), Vec::len);
    let sizes = [
        count(grammar.nonterminals().len(), "nonterminal"),
        count(grammar.terminals().len(), "terminal"),
        count(productions, "production"),
    ];
    document.say(format!("Type {}, {name}: {}.", kind as u8, sizes.join(", ")));
    document.set("type", || kind as u8);
}

/// The symbols as they have been read, which shows at a glance if a file is misread.
fn show_symbols(document: &mut Document, grammar: &Grammar) {
    let nonterminals = Vec::from_iter(grammar.nonterminals().map(|a| grammar.name(a)));
    let terminals = joined(grammar.terminals().map(|terminal| grammar.spell(terminal)), " ");
    let lines = [("nonterminals:", nonterminals.join(" ")), ("terminals:", terminals)];
    let line = |(title, list): &(&str, String)| format!("{title:13} {}", brief(list, LONGEST_LIST));
    document.verbatim(joined(lines.iter().map(|each| line(each).trim_end().to_owned()), "\n"));
    document.set("start", || grammar.name(grammar.start()));
    document.set("nonterminals", || nonterminals);
    document.set("terminals", || Value::from_iter(grammar.alphabet()));
}

fn show_health(document: &mut Document, grammar: &Grammar) {
    let health = Health::of(grammar);
    let cycle = derivation(grammar, &relations::becomes(grammar), &health.cyclic, "");
    let recursion =
        derivation(grammar, &relations::starts_with(grammar), &health.left_recursive, " …");
    let mut table = Table::new(["", "nonterminals", "for example"]);
    for (key, members, example) in [
        ("undefined", &health.undefined, ""),
        ("unproductive", &health.unproductive, ""),
        ("unreachable", &health.unreachable, ""),
        ("cyclic", &health.cyclic, &cycle),
        ("left_recursive", &health.left_recursive, &recursion),
        ("self_embedding", &health.self_embedding, ""),
    ] {
        let names = names(grammar, members);
        let list = if names.is_empty() { "none".to_owned() } else { names.join(" ") };
        table.row([
            key.replace('_', "-").into(),
            brief(&list, WIDEST_CELL),
            brief(example, WIDEST_CELL),
        ]);
        document.set(key, || names);
    }
    document.table(table);

    let size = match (health.is_empty, health.is_finite) {
        (true, _) => "empty",
        (false, true) => "finite",
        (false, false) => "infinite",
    };
    let mut sentence = format!("The language is {size}.");
    if let Some(word) = Shortest::of(grammar).word(grammar, &[grammar.start().into()]) {
        sentence +=
            &format!(" A shortest word: {}", brief(&grammar.spell_all(&word), LONGEST_WORD));
    }
    document.say(sentence);
    document.set("empty", || health.is_empty);
    document.set("finite", || health.is_finite);
}

/// `A ⇒ B … ⇒ A …`, for the first of some nonterminals that are on cycles of a relation.
fn derivation(
    grammar: &Grammar,
    relation: &Relation,
    members: &[Nonterminal],
    rest: &str,
) -> String {
    let Some(&a) = members.first() else { return String::new() };
    let mut text = grammar.name(a).to_owned();
    for &b in relations::cycle_through(relation, a).iter().skip(1) {
        text += &format!(" ⇒ {}{rest}", grammar.name(b));
    }
    text
}

struct Row {
    key: &'static str,
    class: &'static str,
    membership: Limited<Membership>,
}

struct Membership {
    is_in: bool,
    /// The conflict or the size that shows it.
    evidence: String,
}

impl Membership {
    fn unless(conflict: Option<String>) -> Membership {
        Membership { is_in: conflict.is_none(), evidence: conflict.unwrap_or_default() }
    }
}

fn show_classes(document: &mut Document, definition: &Definition, classes: &Classes) {
    let mut table = Table::new(["class", "", ""]);
    let mut data = Map::new();
    for Row { key, class, membership } in rows(definition, classes) {
        match &membership {
            Ok(found) => table.row([class, yes_or_no(found.is_in), &found.evidence]),
            Err(limit) => table.row([class, "undecided", &limit_reached(*limit)]),
        }
        data.insert(key.to_owned(), membership.map_or(Value::Null, |found| found.is_in.into()));
    }
    document.table(table);
    if !definition.precedence.terminals.is_empty() {
        document
            .say("These go by the rules alone. `table` and `parse` also apply the precedences.");
    }
    document.set("classes", || data);
    document.set("least_ll_k", || classes.least_k.ok().flatten());
}

fn rows(definition: &Definition, classes: &Classes) -> Vec<Row> {
    let ll1 = worded(&classes.ll1, |conflict| {
        Membership::unless(conflict.as_ref().map(|conflict| ll::summary(definition, conflict)))
    });
    let llk = worded(&classes.least_k, |k| match k {
        Some(k) => Membership { is_in: true, evidence: format!("the least k is {k}") },
        None => Membership { is_in: false, evidence: format!("for no k up to {MOST_TRIED}") },
    });
    let ell1 = worded(&classes.ell1, |conflict| {
        Membership::unless(conflict.as_ref().map(|(net, conflict)| ell::summary(net, conflict)))
    });
    let mut rows = vec![
        Row { key: "ll1", class: "LL(1)", membership: ll1 },
        Row { key: "llk", class: "LL(k)", membership: llk },
        Row { key: "ell1", class: "ELL(1)", membership: ell1 },
    ];
    for (method, found) in &classes.lr {
        let key = match method {
            LrMethod::Lr0 => "lr0",
            LrMethod::Slr => "slr1",
            LrMethod::Lalr => "lalr1",
            LrMethod::Lr1 => "lr1",
        };
        let membership = worded(found, |found| lr_membership(&definition.grammar, found));
        rows.push(Row { key, class: lr::class(*method), membership });
    }
    let elr1 = worded(&classes.elr1, |conflict| {
        Membership::unless(
            conflict.as_ref().map(|conflict| elr::summary(&definition.grammar, conflict)),
        )
    });
    rows.push(Row { key: "elr1", class: "ELR(1)", membership: elr1 });
    rows
}

fn worded<T>(found: &Limited<T>, word: impl FnOnce(&T) -> Membership) -> Limited<Membership> {
    found.as_ref().map(word).map_err(|limit| *limit)
}

fn lr_membership(grammar: &Grammar, found: &LrMembership) -> Membership {
    let mut evidence = found.states.map(|states| count(states, "state")).unwrap_or_default();
    if let Some(conflict) = &found.conflict {
        evidence += &format!(", {}", lr::summary(grammar, conflict));
    }
    Membership { is_in: found.conflict.is_none(), evidence }
}
