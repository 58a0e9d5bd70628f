//! The words and the derivations of grammars of type 1 and 0.

use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;

use super::with_files;
use crate::for_each_seed;
use crate::workbench::all_words;

const TRIPLES: &str = "S -> a S B c | a b c\nc B -> B c\nb B -> b b\n";

#[test]
fn type_1_has_words_and_can_be_compared() {
    let bench = with_files(&[("g", TRIPLES), ("other", "S -> a S b c | a b c\n")]);
    assert_eq!(bench.text(0, "grammar words g --max-length 8"), "a b c\na a b b c c\n");
    bench.says(0, "grammar words g --steps", "c B -> B c   │ a a b B c c");
    bench.says(1, "grammar compare g other", "only g has: a a b b c c");
    bench.says(0, "grammar compare g g", "up to length 12");
}

#[test]
fn type_0_has_derivations_and_no_list_of_words() {
    let bench = with_files(&[("g", "S -> A A A b\nA A -> a\nA b -> ε\n")]);
    let forms =
        |steps: &str| bench.json(0, &format!("grammar derive g {steps}"))["derivation"].to_string();
    assert_eq!(forms("1 AA->a 3"), r#"["S","A A A b","a A b","a"]"#);
    assert_eq!(forms("1 2 --rightmost"), r#"["S","A A A b","A a b"]"#);
    assert_eq!(forms("1 2@2"), forms("1 2 --rightmost"));
    bench.says(2, "grammar derive g 1 2@3", "`A A` does not start at symbol 3");
    bench.says(2, "grammar derive g 2", "`S` has no `A A`");
    bench.says(2, "grammar derive g 4", "`letc grammar check` lists them");
    bench.says(0, "grammar check g", "2 │ A A -> a");
    bench.says(2, "grammar words g", "`A b -> ε` shortens");
}

#[test]
fn fuzz_the_words_are_those_that_reductions_accept() {
    let members = AtomicUsize::new(0);
    for_each_seed(20, |seed| {
        let mut random = Rng::with_seed(seed);
        let mut symbols =
            |length: usize| {
                String::from_iter((0..length).flat_map(|_| {
                    [random.choice("SAab".chars().collect::<Vec<_>>()).unwrap(), ' ']
                }))
            };
        let mut text = format!("S -> {}| {}| b\nA -> a\n", symbols(2), symbols(3));
        for longer in [0, 0, 1] {
            text += &format!("A {}-> {}\n", symbols(1), symbols(2 + longer));
        }
        let bench = with_files(&[("g", &text)]);
        let listed = bench.run("grammar words g --max-length 3").stdout.replace(' ', "");
        for word in &all_words("ab", 3)[1..] {
            let is_listed = listed.lines().any(|line| line == word);
            bench
                .text(i32::from(!is_listed), &format!("grammar parse g {word} --method bottom-up"));
        }
        members.fetch_add(listed.lines().count(), Ordering::Relaxed);
    });
    assert!(members.into_inner() > 40);
}
