//! `--to regex` gives short expressions.

use fastrand::Rng;
use regex::Regex;

use super::with_files;
use crate::for_each_seed;
use crate::workbench::all_words;

#[test]
fn classes_stay_classes() {
    let bench = with_files(&[]);
    for expression in ["[0-9]+", "[A-Z_a-z][0-9A-Z_a-z]*", "[0-9]+(ε|\\.[0-9]+)", "[α-δ]x|[а-я]"]
    {
        let printed = bench.text(0, &format!("automaton transform re:{expression} --to regex"));
        assert!(
            printed.chars().count() <= expression.chars().count() + 8,
            "{expression}: {printed}"
        );
        bench.0.write("printed", printed);
        bench.text(0, &format!("automaton compare printed re:{expression}"));
    }
    bench.save("automaton transform re:[0-9]+ --to dfa", "eleven");
    assert_eq!(bench.text(0, "automaton transform eleven --to regex"), "re:[0-9]+\n");
    bench.says(0, "automaton transform eleven --to regex --steps", "With like states merged");
}

#[test]
fn a_small_automaton_is_eliminated_as_it_is() {
    let bench = with_files(&[("m", "start: A\nfinal: A B\nA, a, B\nB, a, B\n")]);
    let steps = bench.text(0, "automaton transform m --to regex --steps");
    assert!(
        steps.contains("Eliminate B") && steps.ends_with("= a*\n\n== Result\n\nre:a*\n"),
        "{steps}"
    );
}

fn random_expression(random: &mut Rng, depth: usize) -> String {
    if depth == 0 {
        return random.choice(["a", "b", "a", "b", "()", "[a-e]"]).unwrap().to_owned();
    }
    let [first, second] = [(); 2].map(|()| random_expression(random, depth - 1));
    match random.usize(..7) {
        0 => format!("({first})*"),
        1 => format!("({first})+"),
        2 | 3 => format!("({first}|{second})"),
        4 => format!("({first})*{second}({first})*"),
        _ => format!("{first}{second}"),
    }
}

#[test]
fn fuzz_short_expressions_match_what_the_regex_crate_does() {
    for_each_seed(50, |seed| {
        let mut random = Rng::with_seed(seed);
        let given = random_expression(&mut random, 3);
        let bench = with_files(&[("given.re", &given.replace("()", "ε"))]);
        bench.save("automaton transform given.re --to thompson", "thompson");
        let pattern = |text: &str| Regex::new(&format!("^({})$", text.replace('ε', "()"))).unwrap();
        let expected = pattern(&given);
        for source in ["given.re", "thompson"] {
            let result = bench.json(0, &format!("automaton transform {source} --to regex"));
            let found = pattern(result["regex"].as_str().unwrap());
            for word in all_words("abc", 5) {
                assert_eq!(
                    found.is_match(&word),
                    expected.is_match(&word),
                    "{word}: {given} became {found}"
                );
            }
        }
    });
}
