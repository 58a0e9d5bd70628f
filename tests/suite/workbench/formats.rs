//! In every format, a user's symbols stay text.

use super::Bench;
use crate::support;

const COMMANDS: [&str; 5] = [
    "grammar table odd.cfg --method lalr",
    "grammar sets odd.cfg",
    "grammar parse odd.cfg --input word --steps",
    "automaton show odd.fa",
    "automaton show re:∅",
];

fn bench() -> Bench {
    let bench = Bench::new();
    bench.0.write("odd.cfg", r#"S -> '$' _ S '\\' | '"' < & '%' '{' ^ '#' '</svg>' `"#);
    bench.0.write("word", r#"$ _ " < & % { ^ # </svg> ` \"#);
    bench
        .0
        .write("odd.fa", "start: <a>\nfinal: b_$\n<a>, &, b_$\n<a>, '\"', b_$\nb_$, '\\\\', b_$\n");
    bench
}

#[test]
fn svg_is_well_formed_and_holds_the_symbols() {
    let bench = bench();
    for command in COMMANDS {
        let svg = bench.text(0, &format!("{command} --format svg"));
        let document = roxmltree::Document::parse(&svg).unwrap();
        let text: String = document
            .descendants()
            .filter(|node| node.has_tag_name("text"))
            .filter_map(|node| node.text())
            .collect();
        assert!(
            command.contains('∅')
                || ["&", "<", "\"", "_"].iter().all(|symbol| text.contains(symbol)),
            "{command}"
        );
    }
}

#[test]
fn graphviz_takes_the_dot() {
    let bench = bench();
    for command in COMMANDS {
        bench.text(0, &format!("{command} -o out.dot"));
        let drawn = support::run(bench.0.command("dot").args(["-Tsvg", "out.dot"]), b"");
        assert_eq!((drawn.status, &*drawn.stderr), (0, ""), "{command}");
        assert!(command.contains('∅') || drawn.stdout.contains("&amp;"), "{command}");
    }
}

#[test]
fn markdown_and_latex_escape() {
    let bench = bench();
    insta::assert_snapshot!(
        ["markdown", "latex"]
            .map(|format| bench.text(0, &format!("grammar sets odd.cfg --format {format}")))
            .concat()
    );
}

#[test]
fn an_output_never_replaces_an_input() {
    let bench = Bench::new();
    bench.text(2, "grammar transform sums.cfg --to cnf -o sums.cfg");
    bench.says(0, "grammar sets sums.cfg", "E -> E + P");
}
