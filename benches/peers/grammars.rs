//! Generated grammars, words and automata, for timing the workbench. Each is the same on every run.

use std::collections::BTreeSet;

use fastrand::Rng;

/// A left side and a right side. A name in capitals is a terminal.
type Production = (String, String);

/// What the statements of the large grammar share, but for the levels of its operators.
const CORE: [(&str, &[&str]); 9] = [
    ("program", &["", "program statement SEMICOLON"]),
    ("block", &["BEGIN program END"]),
    ("path", &["NAME", "path DOT NAME"]),
    ("paths", &["path", "paths COMMA path"]),
    ("type", &["path", "path OPEN types CLOSE", "ARRAY OF type"]),
    ("types", &["type", "types COMMA type"]),
    ("exprs", &["expr0", "exprs COMMA expr0"]),
    ("primary", &["NUMBER", "STRING", "path", "path OPEN exprs CLOSE", "OPEN expr0 CLOSE"]),
    ("primary", &["NOT primary", "CAST OPEN expr0 AS type CLOSE", "OPEN statement CLOSE"]),
];

/// What may follow the keyword of a clause.
const OPERANDS: [&str; 8] =
    ["", "expr0", "exprs", "path", "paths", "type", "block", "path EQUALS expr0"];

const PRECEDENCE_LEVELS: usize = 12;
const CLAUSE_KEYWORDS: usize = 250;

/// An LALR(1) grammar in Bison's notation, with at least so many productions, and their number.
///
/// It is shaped like SQL: many kinds of statement, each with its own optional and repeated clauses,
/// over shared expressions and types, in which statements nest again. The clauses of a statement
/// begin with different keywords, so there is no conflict.
pub fn like_sql(least: usize) -> (String, usize) {
    let mut productions: Vec<Production> = Vec::new();
    for (left, rights) in CORE {
        productions.extend(rights.iter().map(|&right| (left.into(), right.into())));
    }
    for level in 0..PRECEDENCE_LEVELS {
        let (own, next) = (format!("expr{level}"), format!("expr{}", level + 1));
        let operation = |i| (own.clone(), format!("{own} OPERATOR{level}_{i} {next}"));
        productions.extend((0..3).map(operation));
        productions.push((own, next));
    }
    productions.push((format!("expr{PRECEDENCE_LEVELS}"), "primary".into()));

    let (mut random, mut kind) = (Rng::with_seed(1), 0);
    while productions.len() < least {
        add_statement(&mut productions, kind, &mut random);
        kind += 1;
    }
    (for_bison(&productions), productions.len())
}

fn add_statement(productions: &mut Vec<Production>, kind: usize, random: &mut Rng) {
    let mut statement = format!("VERB{} NOUN{} path", kind % 20, kind / 20);
    let clause_count = random.usize(2..=6);
    for keyword in random.choose_multiple(0..CLAUSE_KEYWORDS, clause_count) {
        let clause = format!("clause{kind}_{keyword}");
        let repetition = if random.usize(..4) == 0 { &clause } else { "" };
        let form_count = random.usize(1..=3);
        for (form, operand) in random.choose_multiple(OPERANDS, form_count).iter().enumerate() {
            let modifier = if form == 0 { String::new() } else { format!("MODIFIER{form}") };
            let right = format!("{repetition} KEYWORD{keyword} {modifier} {operand}");
            productions.push((clause.clone(), right));
        }
        statement += &format!(" {clause}");
        productions.push((clause, String::new()));
    }
    productions.push(("statement".into(), statement));
}

fn for_bison(productions: &[Production]) -> String {
    let symbols = productions.iter().flat_map(|(_, right)| right.split_whitespace());
    let terminals: BTreeSet<_> =
        symbols.filter(|symbol| symbol.starts_with(char::is_uppercase)).collect();
    let declarations = terminals.iter().map(|terminal| format!("%token {terminal}\n"));
    let rules = productions.iter().map(|(left, right)| format!("{left}: {right};\n"));
    declarations.chain(["%%\n".into()]).chain(rules).collect()
}

/// Arithmetic, without ambiguity.
pub const EXPRESSIONS: &str = "\
sum -> sum + product | product
product -> product * factor | factor
factor -> ( sum ) | x
";

/// [`EXPRESSIONS`] in Lark's notation.
pub const EXPRESSIONS_FOR_LARK: &str = r#"
sum: sum "+" product | product
product: product "*" factor | factor
factor: "(" sum ")" | "x"
%ignore " "
"#;

/// A word of [`EXPRESSIONS`] with so many tokens, or one fewer if the number is even.
pub fn expression(tokens: usize) -> String {
    fn generate(tokens: usize, random: &mut Rng) -> String {
        if tokens < 3 {
            return "x".into();
        }
        if random.usize(..4) == 0 {
            return format!("( {} )", generate(tokens - 2, random));
        }
        // Every expression has an odd length.
        let left = random.usize(..tokens - 2) | 1;
        let operator = if random.bool() { '+' } else { '*' };
        format!("{} {operator} {}", generate(left, random), generate(tokens - 1 - left, random))
    }
    generate((tokens - 1) | 1, &mut Rng::with_seed(1))
}

/// The nondeterministic automaton for "the `n`th letter from the end is a". The least deterministic
/// one has 2ⁿ states.
pub fn nth_from_the_end(n: usize) -> String {
    let chain: String = (1..n).map(|i| format!("{i}, a, {0}\n{i}, b, {0}\n", i + 1)).collect();
    format!("start: 0\nfinal: {n}\n0, a, 0\n0, b, 0\n0, a, 1\n{chain}")
}
