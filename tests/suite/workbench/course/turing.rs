//! Turing machines.

use std::collections::{BTreeSet, HashMap};
use std::sync::Mutex;

use fastrand::Rng;

use super::with_files;
use crate::for_each_seed;
use crate::workbench::{Bench, all_words};

#[test]
fn a_run_shows_each_tape_at_each_step() {
    let bench = Bench::new();
    insta::assert_snapshot!(
        bench.text(0, "automaton show palindromes.tm")
            + &bench.text(1, "automaton run palindromes.tm ab")
            + &bench.text(0, "automaton run anbncn.tm abc --steps")
    );
    assert_eq!(
        bench.text(0, "automaton words anbncn.tm --max-length 7"),
        "ε\na b c\na a b b c c\n"
    );
}

#[test]
fn a_limit_on_steps_counts_moves() {
    let bench = with_files(&[("m.tm", "start: p\nfinal: q\np, _, p, x, R\np, a, q, a, S\n")]);
    let run = bench.json(3, "automaton run m.tm '' --max-steps 1000");
    assert_eq!((run["moves"].as_u64(), run["accepted"].as_bool()), (Some(1000), None));
    bench.says(3, "automaton words m.tm --max-steps 1000", "--max-steps");
}

#[test]
fn a_word_on_which_it_loops_leaves_the_others_decided() {
    let bench =
        with_files(&[("m", "start: q\nfinal: f\nq, b, f, b, R\nq, a, l, a, R\nl, ~, l, ~, R\n")]);
    let limits = "--max-length 2 --max-steps 100000";
    assert_eq!(
        bench.json(3, &format!("automaton words m {limits}"))["words"].to_string(),
        r#"[["b"],["b","a"],["b","b"]]"#
    );
    bench.says(
        1,
        &format!("automaton compare m re:b|ba|a {limits}"),
        "A word that only m has: b b",
    );
    bench.says(3, &format!("automaton compare m re:b(a|b)* {limits}"), "has not halted on `a`");
}

#[test]
fn it_is_tried_on_its_own_letters_and_not_on_its_marks() {
    let bench = with_files(&[(
        "m",
        "start: p\nfinal: f\np, a, q, X, R\np, c, q, c, R\np, X, f, X, S\nq, _, f, _, S\n",
    )]);
    bench.says(1, "automaton mark re:a m", "should not have: c");
    bench.says(0, "automaton compare m re:a|c", "taken to be {a, c}");
}

#[test]
fn an_endless_branch_does_not_hide_one_that_accepts() {
    let text = "start: p\nfinal: f\nδ(p, _) = {(p, x, R), (q, _, L)}\nδ(q, x) = (r, x, L)\nδ(r, x) = (f, x, S)\n";
    let bench = with_files(&[("m.txt", text)]);
    bench.says(0, "automaton run m.txt '' --steps", "(f, [x] x)  ◀");
    assert_eq!(bench.json(0, "automaton show m.txt")["deterministic"], false);
}

#[test]
fn what_is_saved_opens_again() {
    let bench = Bench::new();
    for name in ["anbncn.tm", "palindromes.tm"] {
        let words =
            |file: &str| bench.run(&format!("automaton words {file} --alphabet a,b,c")).stdout;
        bench.save(&format!("automaton show {name}"), "shown.txt");
        bench.text(0, &format!("automaton show {name} -o saved.jff"));
        assert_eq!([words("shown.txt"), words("saved.jff")], [words(name), words(name)]);
        for format in ["json", "dot"] {
            bench.save(&format!("automaton show {name} --format {format}"), "drawn");
            bench.says(2, "automaton show drawn", "Turing machine");
        }
    }
}

#[test]
fn each_version_of_jflap_is_read() {
    let blocks = "<structure><type>turing</type><automaton>
        <block id='0' name='p'><tag>Machine0</tag><initial/></block>
        <block id='1' name='q'><tag>Machine1</tag><final/></block>
        <transition><from>0</from><to>0</to><read>!a</read><write>~</write><move>R</move></transition>
        <transition><from>0</from><to>1</to><read/><write>b</write><move>L</move></transition>
        <Machine0/><Machine1>INNER</Machine1></automaton></structure>";
    let eighth = "<structure type='editor_panel'><structure mode='Default mode' type='turing'><tapes>1</tapes>
        <structure type='blank_symbol'><value>□</value></structure>
        <structure type='state_set'><state><name>p</name><id>0</id></state><state><name>q</name><id>1</id></state></structure>
        <structure type='start_state'><state><name>p</name><id>0</id></state></structure>
        <structure type='final_states'><state><name>q</name><id>1</id></state></structure>
        <structure type='transition_set'><transition><tapes>1</tapes><write0>b</write0><move0>R</move0><read0>□</read0>
        <from><name>p</name><id>0</id></from><to><name>q</name><id>1</id></to></transition></structure>
        </structure></structure>";
    let nested = blocks.replace("INNER", "<block id='0'><initial/></block>");
    let bench = with_files(&[("7.jff", blocks), ("8.jff", eighth), ("nested.jff", &nested)]);
    bench.says(0, "automaton run 7.jff cc", "tape: ccb");
    bench.text(1, "automaton run 7.jff ca");
    bench.says(0, "automaton run 8.jff ''", "tape: b");
    bench.says(2, "automaton show nested.jff", "building blocks");
    Bench::new().says(0, "automaton run jflap/turing.jff aa", "tape: bb");
}

#[test]
fn mistakes_are_named_and_placed() {
    for (text, status, place, cause) in [
        ("tapes: 1\nstart: p\np, a, q, b", 2, "3:1", "from, read, to, write, move"),
        ("tapes: 1\nstart: p\np, a, q, b, up", 2, "3:13", "`L`, `R` or `S`"),
        ("tapes: 2\nstart: p\np, a, q, b, R", 2, "3:1", "each tape"),
        ("tapes: 0\nstart: p", 2, "1:1", "from 1 to"),
        ("tapes: 1\nstart: p\np, ε, q, b, R", 2, "3:4", "one symbol"),
        ("tapes: 1\nstart: p\nfinal: z\np, _, q, b, R", 0, "3:8", "no transition leads"),
        ("tapes: 1\nstart: p\np, B, q, b, R", 0, "1:1", "blank: B"),
        ("start: p\nfinal: q\np, a, q, b, R\np, b, q, b, R\np, c, q, b", 2, "5:1", "Turing"),
    ] {
        let said = with_files(&[("m", text)]).text(status, "automaton show m");
        assert!(said.contains(&format!("m:{place}")) && said.contains(cause), "{said}");
    }
}

type Rules = HashMap<(u8, [char; 2]), (u8, [char; 2], [i32; 2])>;

/// The status and the first tape, on tapes that are maps. State 3 is final.
fn simulate(rules: &Rules, word: &str, most_moves: usize) -> (i32, String) {
    let mut tapes: [HashMap<i32, char>; 2] = [(0..).zip(word.chars()).collect(), HashMap::new()];
    let mut heads = [0, 0];
    let mut state = 0;
    let mut status = 3;
    for moves in 0..=most_moves {
        let read = [0, 1].map(|tape| *tapes[tape].get(&heads[tape]).unwrap_or(&'_'));
        let Some(&(next, written, steps)) = rules.get(&(state, read)) else {
            status = i32::from(state != 3);
            break;
        };
        for tape in (0..2).filter(|_| moves < most_moves) {
            tapes[tape].insert(heads[tape], written[tape]);
            heads[tape] += steps[tape];
        }
        state = next;
    }
    let cells = String::from_iter((-100..100).map(|at| tapes[0].get(&at).unwrap_or(&'_')));
    (status, cells.trim_matches('_').to_owned())
}

#[test]
fn fuzz_runs_agree_with_a_plain_simulation() {
    let statuses = Mutex::new(BTreeSet::new());
    for_each_seed(60, |seed| {
        let mut random = Rng::with_seed(seed);
        let mut rules = Rules::new();
        for _ in 0..70 {
            let [read, written] =
                [(); 2].map(|()| [(); 2].map(|()| random.choice(['a', 'b', '_']).unwrap()));
            let next = if random.usize(..12) == 0 { 3 } else { random.u8(..3) };
            rules.insert(
                (random.u8(..3), read),
                (next, written, [random.i32(-1..2), random.i32(-1..2)]),
            );
        }
        let mut text = "tapes: 2\nstart: 0\nfinal: 3\nalphabet: a b\n".to_owned();
        for ((from, [a, b]), (to, [x, y], steps)) in &rules {
            let [first, second] = steps.map(|step| ["L", "S", "R"][(step + 1) as usize]);
            text += &format!("{from}, {a} {b}, {to}, {x} {y}, {first} {second}\n");
        }
        let bench = with_files(&[("m", &text)]);
        let word = random.choice(&all_words("ab", 4)[1..]).unwrap().clone();
        let (status, tape) = simulate(&rules, &word, 60);
        let run = bench.json(status, &format!("automaton run m {word} --max-steps 60"));
        assert_eq!(run["tapes"][0], tape, "{word}\n{text}");
        statuses.lock().unwrap().insert(status);

        let verdicts = Vec::from_iter(
            all_words("ab", 4).into_iter().map(|word| (simulate(&rules, &word, 90).0, word)),
        );
        if verdicts.iter().all(|(status, _)| *status != 3) {
            let accepted = verdicts
                .iter()
                .filter(|(status, _)| *status == 0)
                .map(|(_, word)| format!("{word}\n"));
            let listed =
                bench.run("automaton words m --max-length 4").stdout.replace([' ', 'ε'], "");
            assert_eq!(listed, String::from_iter(accepted), "{text}");
            statuses.lock().unwrap().insert(-1);
        }
    });
    assert_eq!(statuses.into_inner().unwrap(), BTreeSet::from([-1, 0, 1, 3]));
}
