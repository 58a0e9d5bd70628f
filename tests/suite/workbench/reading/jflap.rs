use super::{Given, given, grammar, machine};

/// A machine of version 7 with one transition, from its initial state to its final one.
fn one_step(kind: &str, fields: &str) -> Given {
    let states = "<state id='0'><initial/><output>0</output></state><state id='1'><final/><output>1</output></state>";
    let transition = format!("<transition><from>0</from><to>1</to>{fields}</transition>");
    machine(
        "jff",
        format!(
            "<structure><type>{kind}</type><automaton>{states}{transition}</automaton></structure>"
        ),
    )
}

fn expression(text: &str) -> Given {
    machine("jff", format!("<structure><type>re</type><expression>{text}</expression></structure>"))
}

#[test]
fn a_warning_says_where_jflap_reads_otherwise() {
    one_step("fa", "<read>[a-z]</read>").is_quiet().accepts(&["k"]);
    one_step("fa", "<read>[a-zA-Z]</read>").remarks("JFLAP only one range").accepts(&["K"]);
    one_step("fa", "<read>[</read>").remarks("start of a range");
    one_step("pda", "<read>[0-9]</read>").remarks("only in finite automata");
    one_step("pda", "<read>a</read><push>A Z</push>").remarks("a space");
    expression("(a+b)+").remarks("JFLAP refuses");
    expression("a|b").remarks("`|` is a letter");
    expression("a + b").remarks("spaces");
    expression("(a+!)b*").is_quiet();
    let two = "<structure><type>fa</type><state id='0'><initial/></state><state id='1'><initial/></state></structure>";
    machine("jff", two).remarks("only in the last");
}

#[test]
fn a_left_side_may_have_only_terminals() {
    let rules = "<production><left>S</left><right>xx</right></production><production><left>x</left><right>y</right></production>";
    let file = grammar("jff", format!("<structure><type>grammar</type>{rules}</structure>"));
    file.is_quiet().accepts(&["xy"]).rejects(&["y"]);
    assert!(file.run("sets", &[]).stderr.contains("context-free"));
}

fn version_8(tool: &'static str, kind: &str, parts: &[(&str, String)]) -> Given {
    let parts = String::from_iter(
        parts.iter().map(|(name, inside)| format!("<structure type='{name}'>{inside}</structure>")),
    );
    given(
        tool,
        "jflap",
        format!("<structure mode='Default mode' type='{kind}'>{parts}</structure>"),
    )
}

fn symbols(names: &str) -> String {
    names.split(' ').map(|name| format!("<symbol>{name}</symbol>")).collect()
}

#[test]
fn version_8_has_alphabets_of_long_symbols() {
    let state = "<name>q</name><id>0</id>";
    let looping = |kind: &str, fields: &str, more: &[(&str, String)]| {
        let parts = [
            ("input_alph", symbols("id")),
            ("state_set", format!("<state>{state}</state>")),
            ("start_state", format!("<state>{state}</state>")),
            (
                "transition_set",
                format!(
                    "<transition><input>id</input>{fields}<from>{state}</from><to>{state}</to></transition>"
                ),
            ),
        ];
        version_8("automaton", kind, &[&parts, more].concat())
    };
    let stack = [("stack_alph", symbols("Z0 A")), ("BOS_symbol", "<value>Z0</value>".to_owned())];
    looping("pda", "<pop>Z0</pop><push/>", &stack).is_quiet().has_words(3, "id");
    let function = |input: &str| {
        [(
            "output_set",
            format!("<output_func><state>{state}</state>{input}<output>1</output></output_func>"),
        )]
    };
    assert!(
        looping("mealy_machine", "", &function("<input>id</input>"))
            .try_word("idid")
            .stdout
            .ends_with(" 11\n")
    );
    assert!(
        looping("moore_machine", "", &function("")).try_word("idid").stdout.ends_with(" 111\n")
    );

    let parts = [("input_alph", symbols("id x")), ("exp", "<value>(id+x)x</value>".to_owned())];
    version_8("automaton", "regex", &parts).is_quiet().has_words(3, "id x, x x");
    let parts = [
        ("variable_alph", symbols("A s")),
        ("terminal_alph", symbols("id")),
        ("start_var", "<value>s</value>".to_owned()),
        ("production_set", "<production><lhs>A</lhs><rhs>id</rhs></production><production><lhs>s</lhs><rhs>AidA</rhs></production>".to_owned()),
    ];
    version_8("grammar", "grammar", &parts).is_quiet().has_words(3, "id id id");
}

#[test]
fn a_jff_file_is_one_that_jflap_loads_or_there_is_none() {
    let saved = |file: &Given, command: &str, more: &[&str]| {
        let run = file.run(command, &[more, &["-o", "out.jff"]].concat());
        let written = std::fs::read_to_string(file.folder.path("out.jff"));
        assert_eq!(written.is_ok(), run.status == 0, "{}", run.stderr);
        if written.is_ok() {
            assert_eq!(file.run("compare", &["out.jff"]).status, 0);
        }
        written.unwrap_or(run.stderr)
    };
    let to = |text: &str, form: &str| saved(&machine("re", text), "transform", &["--to", form]);
    assert!(to("re:a+<?", "regex").contains("<expression>aa*"));
    assert!(to("re:ab", "grammar").contains("<type>grammar</type>"));
    for (text, form) in [
        ("re:\\[", "dfa"),
        ("re:\\t", "dfa"),
        ("re:∅", "regex"),
        ("re:\\+", "regex"),
        ("re:A", "grammar"),
    ] {
        assert!(to(text, form).starts_with("error: JFLAP"), "{text}: {}", to(text, form));
    }
    assert!(saved(&machine("re", "re:a"), "show", &[]).contains("<type>fa</type>"));
    assert!(saved(&machine("re", "re:a"), "words", &[]).contains("this result is none"));
    assert!(
        saved(&grammar("cfg", "Sum -> Sum + n | n"), "transform", &["--to", "cnf"])
            .contains("<left>S</left>")
    );
}

#[test]
fn a_moore_machine_stays_one() {
    let file = one_step("moore", "<read>a</read>");
    let written = file.run("transform", &["--to", "jff"]).stdout;
    assert!(written.contains("<type>moore</type>"));
    assert_eq!(machine("jff", written).try_word("a").stdout, file.try_word("a").stdout);
}
