//! `grammar check`. As a page it takes in the other reports too.

use serde_json::Map;

use super::super::{Bench, Outcome, Status, Stop, limit_reached, yes_or_no};
use super::{language, ll, lr, sets};
use crate::formal::definition::Definition;
use crate::formal::ell::Net;
use crate::formal::limits::Limited;
use crate::formal::llk::{self, LlTable};
use crate::formal::shortest::Shortest;
use crate::formal::{Budget, Grammar, Health, LrMethod, LrTable, Nonterminal, graph, relations};
use crate::render::{Format, Table};
use crate::source::{brief, count};

/// Writes one part of the page.
type Section<'a> = &'a dyn Fn(&mut Bench) -> Outcome;

const LR_METHODS: [(&str, LrMethod); 4] = [
    ("lr0", LrMethod::Lr0),
    ("slr1", LrMethod::Slr),
    ("lalr1", LrMethod::Lalr),
    ("lr1", LrMethod::Lr1),
];

/// Whether a grammar is in a class, and the conflict or the size that shows it.
type Membership = Limited<(bool, String)>;

pub fn run(bench: &mut Bench, definition: &Definition) -> Outcome {
    let (grammar, kind, is_page) =
        (&definition.grammar, definition.chomsky_type() as u8, bench.format == Format::Html);
    let productions = definition.rewritings.as_ref().map_or(grammar.productions().len(), Vec::len);
    let sizes = [
        count(grammar.nonterminals().len(), "nonterminal"),
        count(grammar.terminals().len(), "terminal"),
        count(productions, "production"),
    ];
    if is_page {
        bench.document.heading("Grammar");
        definition.rewritings.is_none().then(|| bench.document.verbatim(grammar));
    }
    bench.document.say(format!(
        "Type {kind}, {}: {}.",
        ["unrestricted", "context-sensitive", "context-free", "regular"][usize::from(kind)],
        sizes.join(", ")
    ));
    bench.document.set("type", || kind);
    if definition.rewritings.is_some() {
        bench.document.say("The other questions are asked of context-free grammars. `parse --method bfs` looks for derivations in this one.");
        return Ok(Status::Done);
    }
    is_page.then(|| bench.document.heading("Health"));
    report_health(bench, grammar);
    is_page.then(|| bench.document.heading("Classes"));
    let best = report_classes(bench, definition);
    if is_page {
        let sections: [(&str, Section); 4] = [
            ("Sets", &|bench| sets::run(bench, definition, 1)),
            ("LL(1) table", &|bench| ll::table(bench, definition, 1)),
            (&format!("{} automaton and table", lr::class(best)), &|bench| {
                lr::table(bench, definition, best)
            }),
            ("Sample words", &|bench| language::samples(bench, definition)),
        ];
        for (title, section) in sections {
            bench.document.heading(title);
            if let Err(Stop::Saying(_, why)) = section(bench) {
                bench.document.say(format!("Not shown: {why}."));
            }
        }
    }
    Ok(Status::Done)
}

fn report_health(bench: &mut Bench, grammar: &Grammar) {
    let (found, corners, mut table) = (
        Health::of(grammar),
        [relations::starts_with(grammar), relations::becomes(grammar)],
        Table::new(["", "nonterminals", "for example"]),
    );
    let cycle = |edges: &[Vec<usize>], a: &Nonterminal, rest: &str| {
        let path = graph::shortest_path(edges, a.index(), a.index()).unwrap_or_default();
        let forms = path.iter().enumerate().filter_map(|(step, &b)| {
            Some(format!(
                "{}{}",
                grammar.name(grammar.nonterminals().nth(b)?),
                if step > 0 { rest } else { "" }
            ))
        });
        forms.collect::<Vec<_>>().join(" ⇒ ")
    };
    let rows = [
        ("undefined", &found.undefined, None),
        ("unproductive", &found.unproductive, None),
        ("unreachable", &found.unreachable, None),
        ("cyclic", &found.cyclic, found.cyclic.first().map(|a| cycle(&corners[1], a, ""))),
        (
            "left_recursive",
            &found.left_recursive,
            found.left_recursive.first().map(|a| cycle(&corners[0], a, " …")),
        ),
        ("self_embedding", &found.self_embedding, None),
    ];
    for (key, members, example) in rows {
        let names: Vec<&str> = members.iter().map(|&a| grammar.name(a)).collect();
        table.row([
            key.replace('_', "-"),
            if names.is_empty() { "none".into() } else { brief(&names.join(" "), 70).into() },
            brief(&example.unwrap_or_default(), 70).into(),
        ]);
        bench.document.set(key, || names);
    }
    bench.document.table(table);
    let shortest = Shortest::of(grammar)
        .word(grammar, &[grammar.start().into()])
        .map(|word| format!(" A shortest word: {}", brief(&grammar.spell_all(&word), 200)));
    let size = if found.is_empty {
        "empty"
    } else if found.is_finite {
        "finite"
    } else {
        "infinite"
    };
    bench.document.say(format!("The language is {size}.{}", shortest.unwrap_or_default()));
    bench.document.set("empty", || found.is_empty);
    bench.document.set("finite", || found.is_finite);
}

fn in_ll1(definition: &Definition, budget: &Budget) -> Membership {
    let table = LlTable::of(&definition.grammar, 1, budget)?;
    let conflict = table.conflicts().next().map(|conflict| {
        ll::Explainer::new(definition, &table, budget)
            .explain(&conflict, false)
            .summary(&definition.grammar)
    });
    Ok((conflict.is_none(), conflict.unwrap_or_default()))
}

fn in_ell1(definition: &Definition, budget: &Budget) -> Membership {
    let net = Net::of(definition, budget)?;
    let table = LlTable::of(&net.grammar, 1, budget)?;
    let conflict = table.conflicts().next().map(|conflict| {
        ll::explain_in_net(&net, &table, &conflict, &budget.part(u64::MAX)).summary(&net.grammar)
    });
    Ok((conflict.is_none(), conflict.unwrap_or_default()))
}

fn in_lr(grammar: &Grammar, method: LrMethod, budget: &Budget) -> Membership {
    let table = LrTable::of(grammar, method, budget)?;
    let conflict = table.conflicts().next().map(|conflict| {
        format!(
            ", {}",
            lr::Explainer::new(grammar, &table).explain(&conflict, false).summary(grammar)
        )
    });
    Ok((conflict.is_none(), count(table.state_count(), "state") + &conflict.unwrap_or_default()))
}

/// Gives the weakest LR method that suits the grammar, or LALR(1) if none does.
fn report_classes(bench: &mut Bench, definition: &Definition) -> LrMethod {
    let (grammar, share) = (&definition.grammar, || bench.budget.part(3));
    let ll1 = in_ll1(definition, &share());
    let least = if matches!(ll1, Ok((true, _))) {
        Ok(Some(1))
    } else {
        llk::least(grammar, 3, &share()).map(|table| table.map(|table| table.sets.k))
    };
    let llk = least.map(|k| {
        (k.is_some(), k.map_or("for no k up to 3".into(), |k| format!("the least k is {k}")))
    });
    let mut rows = vec![
        ("ll1", "LL(1)", ll1),
        ("llk", "LL(k)", llk),
        ("ell1", "ELL(1)", in_ell1(definition, &share())),
    ];
    let mut best = None;
    for (key, method) in LR_METHODS {
        // A stronger method suits whatever a weaker one does, even if its table is too large to build.
        let membership = in_lr(grammar, method, &share())
            .or_else(|limit| best.map(|_| (true, String::new())).ok_or(limit));
        best = best.or(matches!(membership, Ok((true, _))).then_some(method));
        rows.push((key, lr::class(method), membership));
    }

    let mut table = Table::new(["class", "", ""]);
    for (_, name, membership) in &rows {
        match membership {
            Ok((is_in, why)) => table.row([name, yes_or_no(*is_in), why]),
            Err(limit) => table.row([name, "undecided", &*limit_reached(*limit)]),
        }
    }
    bench.document.table(table);
    if !definition.precedence.terminals.is_empty() {
        bench
            .document
            .say("These go by the rules alone. `table` and `parse` also apply the precedences.");
    }
    bench.document.set("classes", || {
        rows.iter()
            .map(|(key, _, membership)| {
                ((*key).to_owned(), membership.as_ref().ok().map(|found| found.0).into())
            })
            .collect::<Map<_, _>>()
    });
    bench.document.set("least_ll_k", || least.ok().flatten());
    best.unwrap_or(LrMethod::Lalr)
}
