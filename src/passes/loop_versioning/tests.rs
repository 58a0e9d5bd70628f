use super::run;
use crate::ir::{ENTRY, Op, parse, verify};
use crate::passes::testing::{leaves, turns};

/// `for i in 0..n` around a body, which may go on at `next`.
fn counting(parameters: &str, body: &str) -> String {
    format!(
        "fn f(%n, {parameters})
            jump head(0)
          head(%i):
            {}
            jump next
          next:
            %j = advance %i, 1
            %more = less %j, %n
            branch %more, head(%j), done
          done:
            return",
        body.replace(';', "\n")
    )
}

/// The operations of the guard that the pass writes.
fn guard_of(text: &str) -> Vec<Op> {
    let mut program = parse::program(text);
    assert!(run(&mut program.functions[ENTRY]));
    assert_eq!(verify::function(&program, ENTRY), Ok(()));
    let guard = program.functions[ENTRY].blocks.iter().filter(|block| block.name == "guard");
    guard.flat_map(|block| &block.instructions).map(|instruction| instruction.op).collect()
}

fn has_load(guard: &[Op]) -> bool {
    guard.iter().any(|op| matches!(op, Op::Load(_) | Op::LoadElement(_)))
}

#[test]
fn an_index_is_checked_at_both_ends_before_the_loop() {
    let before = "
        fn f(%xs: reference to t1, %n) -> int
            jump head(0)
          head(%i):
            %x = load %xs[%i] in t1
            %j = advance %i, 1
            %more = less %j, %n
            branch %more, head(%j), done
          done:
            return %x";
    let after = "
        fn f(%xs: reference to t1, %n) -> int
            jump guard(0)
          guard(%first):
            %last = wrapping_subtract %n, 1
            %top = greatest %first, %last
            %length = length %xs in t1
            %first_fits = below %first, %length
            branch %first_fits, second, slow(%first)
          second:
            %top_fits = below %top, %length
            branch %top_fits, passed, slow(%first)
          passed:
            jump fast(%first)
          fast(%i):
            %x = load unchecked %xs[%i] in t1
            %j = advance %i, 1
            %more = less %j, %n
            branch %more, fast(%j), done(%x)
          slow(%i2):
            %x2 = load %xs[%i2] in t1
            %j2 = advance %i2, 1
            %more2 = less %j2, %n
            branch %more2, slow(%j2), done(%x2)
          done(%either):
            return %either";
    turns(run, before, after);
}

#[test]
fn a_payload_is_not_loaded_above_the_test_of_its_variant() {
    let body = "%tag = load %tags[%i] in t1; %is_full = equal %tag, %variant;
                branch %is_full, full, next; full:; %x = load %payload+0 in t2";
    let of_an_enum = counting("%tags: reference to t1, %variant, %payload: reference", body);
    assert!(!has_load(&guard_of(&of_an_enum)));
    let of_a_struct = counting("%tags: reference to t1, %variant, %payload: reference to t2", body);
    assert!(has_load(&guard_of(&of_a_struct)));
}

#[test]
fn an_array_that_is_used_only_under_a_test_keeps_its_checks() {
    let body =
        "%c: bool = call let_has_input(); branch %c, some, next; some:; store %xs[%i], 0 in t1";
    leaves(run, &counting("%xs: reference", body));
    leaves(run, &counting("%xs: reference to t2", body));
}

#[test]
fn a_load_stays_if_the_loop_may_overwrite_it() {
    let arrays = "%xs: reference to t1, %ys: reference to t1, %zs: reference to t2";
    assert!(!has_load(&guard_of(&counting(
        arrays,
        "%x = load %xs[0] in t1; store %ys[%i], 7 in t1"
    ))));
    assert!(has_load(&guard_of(&counting(
        arrays,
        "%x = load %xs[0] in t1; store %zs[%i], 7 in t2"
    ))));
}

#[test]
fn a_loop_in_which_an_array_may_get_shorter_is_left_alone() {
    for shortening in
        ["set_length %xs, 0 in t1", "call @f(%n, %xs)", "call let_array_truncate(8, %xs, 0)"]
    {
        let body = format!("%x = load %xs[%i] in t1; {shortening}");
        leaves(run, &counting("%xs: reference to t1", &body));
    }
}

#[test]
fn a_loop_whose_limit_changes_is_left_alone() {
    let text = counting("%xs: reference to t1", "%x = load %xs[%i] in t1");
    leaves(run, &text.replace("less %j, %n", "less %j, %x"));
}
