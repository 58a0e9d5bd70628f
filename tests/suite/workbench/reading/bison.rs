use fastrand::Rng;

use super::{Given, grammar};
use crate::{for_each_seed, support};

#[derive(Debug, Default, PartialEq)]
struct Counts {
    states: usize,
    shift_reduce: usize,
    reduce_reduce: usize,
}

fn our_counts(file: &Given) -> Counts {
    let table = file.json("table", &["--method", "lalr"]);
    let count = |kind: &str| table["conflict_counts"][kind].as_u64().unwrap() as usize;
    let states = table["states"].as_array().unwrap().len();
    Counts { states, shift_reduce: count("shift_reduce"), reduce_reduce: count("reduce_reduce") }
}

fn bisons_counts(file: &Given) -> Counts {
    let mut bison = file.folder.command("bison");
    bison.env("LC_ALL", "C").args(["-Wnone", "--report=state", &file.name]);
    let run = support::run(&mut bison, b"");
    assert_eq!(run.status, 0, "{}\n{}", run.stderr, file.text);
    let mut counts = Counts::default();
    let report = std::fs::read_to_string(file.folder.path("in.output")).unwrap();
    for line in report.lines().filter(|line| line.starts_with("State ")) {
        let words = Vec::from_iter(line.split([' ', ',']));
        counts.states += usize::from(words.len() == 2);
        for pair in words.windows(2) {
            match pair[1] {
                "shift/reduce" => counts.shift_reduce += pair[0].parse::<usize>().unwrap(),
                "reduce/reduce" => counts.reduce_reduce += pair[0].parse::<usize>().unwrap(),
                _ => {}
            }
        }
    }
    counts
}

/// Each group is the spellings of one token.
const TOKENS: [&[&str]; 9] = [
    &["A"],
    &["'A'", "'\\101'", "'\\x41'"],
    &["\"A\""],
    &["PLUS", "\"+\""],
    &["'+'", "'\\053'"],
    &["NUM", "\"number\""],
    &["'\\n'", "'\\12'"],
    &["END", "\"eof\""],
    &["error"],
];

fn random_token(random: &mut Rng) -> &'static str {
    let spellings = random.choice(TOKENS).unwrap();
    random.choice(spellings).unwrap()
}

fn random_alternative(random: &mut Rng) -> String {
    const ACTIONS: [&str; 4] = ["{ f('}'); }", "{ /* } */ g(\"{\"); }", "%?{ ok }", "{}[label]"];
    let mut parts = Vec::new();
    for _ in 0..random.usize(..5) {
        parts.push(match random.usize(..10) {
            0 => random.choice(ACTIONS).unwrap(),
            1..5 => random.choice(["s", "t", "u.v", "t[x]"]).unwrap(),
            _ => random_token(random),
        });
    }
    if random.usize(..6) == 0 {
        parts.extend(["%prec", random_token(random)]);
    }
    parts.join(" ")
}

fn random_file(random: &mut Rng) -> String {
    let mut declarations = vec![
        "%token <std::vector<p->q>> A '+'".to_owned(),
        "%token PLUS 300 \"+\" NUM _(\"number\")".to_owned(),
        format!("%token END {} \"eof\"", random.choice(["0", ""]).unwrap()),
    ];
    for spellings in random.choose_multiple(TOKENS, 5) {
        let kind = random.choice(["%left", "%right", "%nonassoc", "%precedence"]).unwrap();
        declarations.push(format!("{kind} {}", random.choice(spellings).unwrap()));
    }
    declarations.extend(random.choice(["%no-default-prec", "%start t", "", ""]).map(String::from));
    declarations.retain(|each| !each.is_empty());
    random.shuffle(&mut declarations);

    let mut rules = Vec::new();
    for head in ["s", "t", "u.v"] {
        let mut alternatives = vec![random_token(random).to_owned()];
        alternatives.extend((0..random.usize(1..4)).map(|_| random_alternative(random)));
        if random.usize(..8) == 0 {
            alternatives.push(alternatives[1].clone());
        }
        rules.push(format!("{head} : {} ;", alternatives.join("\n  | ")));
    }
    for late in declarations.split_off(declarations.len() - random.usize(..3)) {
        rules.insert(random.usize(..=rules.len()), late + ";");
    }
    let prologue = "%{ char *end = \"%}\"; %}\n%glr-parser";
    format!("{prologue}\n{}\n%%\n{}\n%%\n}} %%", declarations.join("\n"), rules.join("\n"))
}

#[test]
fn fuzz_files_have_bisons_states_and_conflicts() {
    for_each_seed(200, |seed| {
        let file = grammar("y", random_file(&mut Rng::with_seed(seed)));
        assert_eq!(our_counts(&file), bisons_counts(&file), "seed {seed}\n{}", file.text);
    });
}

#[test]
fn parse_obeys_the_precedences_by_default() {
    let file =
        grammar("y", "%nonassoc '<'\n%left '+'\n%left '*'\n%%\ne: e'+'e | e'*'e | e'<'e | 'n';");
    file.is_quiet().accepts(&["n<n"]).rejects(&["n<n<n"]);
    assert!(file.try_word("n+n*n").stdout.contains("e\n├─ e\n│  └─ n\n├─ +"));
    assert!(file.try_word("n*n+n").stdout.contains("├─ +\n└─ e\n   └─ n"));
    assert!(file.run("parse", &["n+n", "--all"]).stderr.contains("by the rules alone"));
}

#[test]
fn a_conflict_that_is_not_settled_costs_no_word() {
    let file = grammar("y", "%left '+'\n%%\ns: a 'x' 'y' | b 'x' '+'; a: 'n'; b: 'n';");
    file.accepts(&["nxy", "nx+"]).rejects(&["nx"]);
    assert!(file.try_word("nx+").stderr.contains("by the rules alone"));
}

#[test]
fn expected_conflicts_are_no_fault() {
    let with = |expect: &str| grammar("y", format!("{expect}\n%%\ns: 'i' s | 'i' s 'e' s | 'x';"));
    assert_eq!(with("%expect 1").run("table", &["--method", "lalr"]).status, 0);
    assert_eq!(with("%expect 1").run("parse", &["iixex", "--method", "lalr"]).status, 0);
    assert_eq!(with("%expect 2").run("table", &["--method", "lalr"]).status, 1);
    assert_eq!(with("").run("parse", &["iixex", "--method", "lalr"]).status, 2);
}

#[test]
fn token_0_is_the_end_of_the_word() {
    let file = grammar("y", "%token END 0\n%%\ns: 'x' end; end: ';' | END;");
    file.is_quiet().accepts(&["x", "x;", "x END"]).rejects(&["x;;"]);
}

#[test]
fn another_tools_file_is_refused_by_name() {
    grammar("y", "%left PLUS.\nexpr(A) ::= expr(B) PLUS expr(C). { A = B + C; }")
        .is_refused("Lemon");
    grammar("y", "class Calc\nrule\n  e: e '+' e\nend\n").is_refused("Racc");
    grammar("y", "%token e\n%%\ne: 'n';").is_refused("declared as a token");
}

#[test]
fn any_head_can_be_the_start() {
    for file in [grammar("y", "%%\ns: t t; t: 'x';"), grammar("cfg", "<s> ::= <t> <t>\n<t> ::= x")]
    {
        assert_eq!(file.run("parse", &["x", "--start", "t"]).status, 0);
        assert!(file.run("check", &["--start", "q"]).stderr.contains("`q` has no rule"));
    }
}
