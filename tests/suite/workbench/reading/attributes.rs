use super::given;

#[track_caller]
fn assert_counts(rules: &str) {
    let text = format!("synthesized n: int on S, S'\ninherited d: int on S'\n{rules}");
    let run = given("attributes", "ag", &text).try_word("xyy");
    assert!(
        run.stdout.ends_with("\nn = 12\n") && run.stderr.is_empty(),
        "{text}\n{}{}",
        run.stdout,
        run.stderr
    );
}

#[test]
fn names_have_primes_and_subscripts() {
    assert_counts(
        "S -> x S'  S'.d = 10; S.n = S'.n\nS' -> y S'1  S'1.d = S'.d + 1  S'.n = S1'.n\nS' -> ε  S'.n = S'.d",
    );
    assert_counts(
        "S → x S′  S′.d = 10; S.n = S'.n\nS′₀ → y S′₁  S'_1.d = S′₀.d + 1  S′₀.n = S′₁.n\nS′ → Λ  S′.n = S′.d",
    );
    assert_counts(
        "S₀ → x S'₁  d₁ = 10  n₀ = n₁\nS' → y S'  d_1 = d_0 + 1; n0 = n1\nS' → ε  n₀ = d₀",
    );
}

#[test]
fn definitions_may_stand_in_braces_and_follow_a_bar() {
    assert_counts(
        "S -> x { S'.d := 10 } S' { S.n := S'.n }\n\
         S' -> y S'1 { S'1.d ← S'.d + 1, S'.n ← S'1.n } | ε\n  { S'.n = S'.d; }",
    );
    assert_counts(
        "S -> x S'  S'.d = 8\n    | 2\n  S.n = S'.n\n\
         S' -> y S'1  S'1.d = S'.d + 1\n  S'.n = S'1.n\n# The end.\n  | ε | z  S'.n = S'.d",
    );
}

#[test]
fn a_prime_in_a_literal_is_no_name() {
    let text = "synthesized s: str on S'\nS' -> x  S'.s = \"S'.s := ${S'.lexeme} ${'S'}\"";
    assert!(
        given("attributes", "ag", text).try_word("x").stdout.ends_with("s = \"S'.s := x S\"\n")
    );
}

#[test]
fn two_references_are_never_one() {
    let text = "synthesized b_c: int on A\nsynthesized c: int on S, A_b\n\
        S -> A A_b  S.c = A.b_c * 10 + A_b.c\nA -> a  A.b_c = 1\nA_b -> b  A_b.c = 2";
    assert!(given("attributes", "ag", text).try_word("ab").stdout.ends_with("c = 12\n"));
}

#[test]
fn an_attribute_cannot_be_named_like_a_keyword() {
    let declared = "inherited in: int on L\nS -> L  L.in = 1\nL -> x";
    given("attributes", "ag", declared).is_refused("`in` is a keyword");
    given("attributes", "ag", "S -> x  S.in = 1").is_refused("`in` is a keyword");
}

#[test]
fn rules_may_be_written_as_on_a_slide() {
    let text = "synthesized v: int on E, D\n1) E -> (E_{1})+D  E.v = E_{1}.v + D.v\n2) E -> aDb  E.v = D.v\n\
        3) D -> 0 | ... | 9  D.v = D.lexeme.parse_int().unwrap()";
    assert!(given("attributes", "ag", text).try_word("(a5b)+7").stdout.ends_with("v = 12\n"));
}

#[test]
fn a_brace_that_is_never_closed_is_a_terminal() {
    let text = "synthesized v: int on B, O\nB -> O }  B.v = O.v + 1\nO -> {  O.v = 1";
    assert!(given("attributes", "ag", text).try_word("{}").stdout.ends_with("v = 2\n"));
}
