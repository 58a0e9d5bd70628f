//! Properties of random grammars, with ε-rules, cycles and useless symbols among them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Mutex;

use fastrand::Rng;
use letc::formal::{Algorithm, Budget, Form, Grammar, Health, LrMethod, LrTable, Symbol};

use super::{Bench, all_words};
use crate::for_each_seed;
use crate::support::{self, Folder};

pub const LONGEST: usize = 5;

/// Rules whose symbols are characters: capitals are nonterminals, and `S` is the start.
pub struct Rules(pub Vec<(char, String)>);

impl Rules {
    pub fn random(random: &mut Rng) -> Rules {
        let heads = &['S', 'A', 'B', 'C'][..random.usize(1..=4)];
        let mut rules = Vec::new();
        for &head in heads {
            for _ in 0..random.usize(1..=3) {
                let length = random.usize(..4);
                let mut symbol = || {
                    *if random.bool() { random.choice(heads) } else { random.choice(&['a', 'b']) }
                        .unwrap()
                };
                let rule = (head, (0..length).map(|_| symbol()).collect());
                rules.extend((!rules.contains(&rule)).then_some(rule));
            }
        }
        Rules(rules)
    }

    pub fn text(&self) -> String {
        let spaced = |body: &str| String::from_iter(body.chars().flat_map(|symbol| [' ', symbol]));
        self.0.iter().map(|(head, body)| format!("{head} ->{}\n", spaced(body))).collect()
    }

    /// The short words, by a fixed point that shares nothing with letc.
    pub fn language(&self) -> BTreeSet<String> {
        let mut known: BTreeSet<(char, String)> =
            "ab".chars().map(|letter| (letter, letter.into())).collect();
        loop {
            let before = known.len();
            for (head, body) in &self.0 {
                let words = body.chars().fold(BTreeSet::from([String::new()]), |starts, symbol| {
                    let ends = known.iter().filter(|(own, _)| *own == symbol);
                    ends.flat_map(|(_, end)| {
                        starts.iter().map(move |start| format!("{start}{end}"))
                    })
                    .filter(|word| word.len() <= LONGEST)
                    .collect()
                });
                known.extend(words.into_iter().map(|word| (*head, word)));
            }
            if known.len() == before {
                return known
                    .into_iter()
                    .filter(|(head, _)| *head == 'S')
                    .map(|(_, word)| word)
                    .collect();
            }
        }
    }
}

fn language(grammar: &Grammar) -> BTreeSet<String> {
    let words = grammar.words(LONGEST, &Budget::default()).unwrap();
    words.iter().map(|word| word.iter().map(|&letter| grammar.name(letter)).collect()).collect()
}

#[test]
fn fuzz_general_parsers_agree_with_enumeration() {
    for_each_seed(300, |seed| {
        let rules = Rules::random(&mut Rng::with_seed(seed));
        let (grammar, expected): (Grammar, _) = (rules.text().parse().unwrap(), rules.language());
        assert_eq!(language(&grammar), expected, "{grammar}");
        for (text, word) in
            all_words("ab", LONGEST).iter().filter_map(|text| Some((text, grammar.word(text)?)))
        {
            for algorithm in [Algorithm::Earley, Algorithm::Cyk, Algorithm::Valiant] {
                let tree = grammar.parse_word(&word, algorithm, &Budget::default()).unwrap().ok();
                let frontier = expected
                    .contains(text)
                    .then(|| word.iter().map(|&letter| Symbol::from(letter)).collect());
                assert_eq!(
                    tree.map(|tree| tree.frontier()),
                    frontier,
                    "{algorithm:?} on {text:?}\n{grammar}"
                );
            }
            let trees = grammar.count_trees(&word, &Budget::default()).unwrap();
            assert_eq!(
                trees.as_deref() != Some("0"),
                expected.contains(text),
                "{text:?}\n{grammar}"
            );
        }
    });
}

#[test]
fn fuzz_other_parsers_agree_with_enumeration() {
    const METHODS: [&str; 10] =
        ["ll", "ll -k 2", "lr0", "slr", "lalr", "lr1", "descent", "bfs", "dfs", "bottom-up"];
    let tallies = Mutex::new(BTreeMap::<&str, Tally>::new());
    for_each_seed(40, |seed| {
        let mut random = Rng::with_seed(seed);
        let (rules, bench) = (Rules::random(&mut random), Bench(Folder::new()));
        let expected = rules.language();
        bench.0.write("g", rules.text());
        bench.save("grammar transform g --to pda", "pda");
        let words = [random.choice(&expected).cloned(), random.choice(all_words("ab", 4))];
        for word in words.into_iter().flatten() {
            let (status, word) =
                (i32::from(!expected.contains(&word)), if word.is_empty() { "''" } else { &word });
            assert_eq!(
                bench.run(&format!("automaton run pda {word}")).status,
                status,
                "{word}\n{}",
                rules.text()
            );
            for method in METHODS {
                let run = bench
                    .run(&format!("grammar parse g {word} --max-steps 1000000 --method {method}"));
                let is_refused = run.status == 2
                    && (run.stderr.contains("conflict") || run.stderr.contains("left-recursive"));
                assert!(
                    run.status == status || run.status == 3 || is_refused,
                    "{method} on {word}: {run:?}\n{}",
                    rules.text()
                );
                tallies.lock().unwrap().entry(method).or_default().count(run.status);
            }
        }
    });
    // Refusing a grammar or giving up is never wrong, so each method must also be seen to answer.
    for (method, tally) in tallies.into_inner().unwrap() {
        let answered = tally.accepted + tally.rejected;
        assert!(tally.accepted > 0 && tally.rejected > 0, "{method}: {tally:?}");
        assert!(4 * tally.undecided <= answered, "{method}: {tally:?}");
    }
}

/// How often a method has given each answer.
#[derive(Debug, Default)]
struct Tally {
    accepted: usize,
    rejected: usize,
    undecided: usize,
}

impl Tally {
    fn count(&mut self, status: i32) {
        match status {
            0 => self.accepted += 1,
            1 => self.rejected += 1,
            3 => self.undecided += 1,
            _ => {}
        }
    }
}

fn has_form(grammar: &Grammar, form: Form) -> bool {
    let (health, rules) = (Health::of(grammar), || grammar.productions().map(|(_, rule)| rule));
    let is_start_used = rules().any(|rule| rule.body.contains(&grammar.start().into()));
    let all_bodies = |is_fine: fn(&[Symbol]) -> bool| {
        rules().all(|rule| {
            if rule.body.is_empty() {
                rule.head == grammar.start() && !is_start_used
            } else {
                is_fine(&rule.body)
            }
        })
    };
    match form {
        _ if health.is_empty => true,
        Form::Clean => health.unproductive.is_empty() && health.unreachable.is_empty(),
        Form::NoEpsilon => all_bodies(|_| true),
        Form::NoUnit => rules().all(|rule| !matches!(rule.body[..], [Symbol::Nonterminal(_)])),
        Form::Chomsky => all_bodies(|body| {
            matches!(body, [Symbol::Terminal(_)] | [Symbol::Nonterminal(_), Symbol::Nonterminal(_)])
        }),
        Form::Greibach => all_bodies(|body| {
            body[0].terminal().is_some()
                && body[1..].iter().all(|symbol| symbol.terminal().is_none())
        }),
        Form::LeftFactored => {
            rules()
                .map(|rule| (rule.head, rule.body.first()))
                .collect::<std::collections::HashSet<_>>()
                .len()
                == rules().count()
        }
        _ => health.left_recursive.is_empty(),
    }
}

#[test]
fn fuzz_transformations_keep_the_language_and_read_back() {
    use Form::*;
    for_each_seed(300, |seed| {
        let rules = Rules::random(&mut Rng::with_seed(seed));
        let (grammar, expected): (Grammar, _) = (rules.text().parse().unwrap(), rules.language());
        for form in
            [Clean, NoEpsilon, NoUnit, Chomsky, Greibach, NoLeftRecursion, LeftFactored, TowardsLl1]
        {
            let result = grammar
                .transformed(form, &Budget::default())
                .unwrap_or_else(|limit| panic!("{form:?}: {limit}\n{grammar}"));
            assert!(has_form(&result, form), "{form:?} of\n{grammar}is\n{result}");
            let read_back: Grammar = result.to_string().parse().unwrap();
            assert_eq!(read_back.to_string(), result.to_string());
            assert_eq!(language(&read_back), expected, "{form:?} of\n{grammar}is\n{result}");
        }
    });
}

#[test]
fn fuzz_lr_tables_equal_bisons() {
    for_each_seed(100, |seed| {
        let (rules, folder) = (Rules::random(&mut Rng::with_seed(seed)), Folder::new());
        let grammar: Grammar = rules.text().parse().unwrap();
        if Health::of(&grammar).is_empty {
            return;
        }
        // Given useless rules, Bison splits canonical states that have the same items, so it gets none.
        let clean = grammar.transformed(Form::Clean, &Budget::default()).unwrap();
        let spell = |symbol: &Symbol| {
            format!(
                " {0}{1}{0}",
                if symbol.terminal().is_some() { "'" } else { "" },
                clean.name(*symbol)
            )
        };
        let written = clean.productions().map(|(_, rule)| {
            format!(
                "{}:{};\n",
                clean.name(rule.head),
                String::from_iter(rule.body.iter().map(spell))
            )
        });
        folder.write("g.y", format!("%%\n{}", String::from_iter(written)));
        for (method, kind) in [(LrMethod::Lalr, "lalr"), (LrMethod::Lr1, "canonical-lr")] {
            let options = [
                &format!("-Dlr.type={kind}"),
                "-Dlr.keep-unreachable-state=true",
                "--report=state",
                "g.y",
            ];
            assert_eq!(
                support::run(folder.command("bison").env("LC_ALL", "C").args(options), b"").status,
                0
            );
            let report = std::fs::read_to_string(folder.path("g.output")).unwrap();
            let (conflicts, states): (Vec<_>, Vec<_>) = report
                .lines()
                .filter(|line| line.starts_with("State "))
                .partition(|line| line.contains("conflicts"));
            let table = LrTable::of(&grammar, method, &Budget::default()).unwrap();
            assert_eq!(
                (table.state_count(), table.is_deterministic()),
                (states.len(), conflicts.is_empty()),
                "{kind}\n{grammar}"
            );
        }
    });
}

#[test]
fn fuzz_generated_parsers_compile_and_agree_with_enumeration() {
    for_each_seed(6, |seed| {
        let (mut random, bench) = (Rng::with_seed(seed), Bench(Folder::new()));
        let is_suitable = |rules: &Rules| {
            rules.language().len() > 3
                && bench
                    .0
                    .write("g", rules.text())
                    .letc(&["grammar", "table", "g", "--method", "ll", "-k", "2"])
                    .status
                    == 0
        };
        let rules =
            std::iter::repeat_with(|| Rules::random(&mut random)).find(is_suitable).unwrap();
        bench.text(0, "grammar generate g --language let -o parser.let");
        bench.text(0, "grammar generate g --language rust -o parser.rs");
        let built = support::run(
            bench.0.command("rustc").args(["--edition=2021", "-Dwarnings", "parser.rs"]),
            b"",
        );
        assert_eq!(built.status, 0, "{}", built.stderr);
        let expected = rules.language();
        for word in all_words("ab", 4) {
            let in_rust =
                support::run(&mut bench.0.command(bench.0.path("parser")), word.as_bytes());
            assert_eq!(
                in_rust.status,
                i32::from(!expected.contains(&word)),
                "{word}\n{}",
                rules.text()
            );
            assert_eq!(
                support::run(
                    &mut bench.0.prepare("parser.let", "interpret").unwrap(),
                    word.as_bytes()
                ),
                in_rust
            );
        }
    });
}
