use fastrand::Rng;
use regex::Regex;

use super::grammar;
use crate::for_each_seed;
use crate::workbench::{all_words, set};

#[test]
fn wirths_is_read_by_extension_or_by_look() {
    let text = "list = \"(\" [ item { \",\" item } ] \")\" .\nitem = \"x\" | \"\"\"\" | \"0\" … \"9\" | list .";
    for extension in ["ebnf", "txt"] {
        grammar(extension, text).is_quiet().accepts(&["(x,(),\",7)"]).rejects(&["(x,)", "x"]);
    }
    grammar("ebnf", "s = name end .\nend = /* a line end */ .")
        .remarks("description")
        .remarks("`name`");
}

#[test]
fn isos_has_counts_exceptions_and_long_names() {
    let text = "(* a (* nested *) comment *)\n\
        short word = 2 * consonant, [ vowel letter ], { '!' }- ;\n\
        consonant = letter - vowelletter ;\n\
        letter = 'a' ! 'b' / \"c\" ;\nvowel letter = 'a' ;";
    grammar("ebnf", text).is_quiet().accepts(&["bc!", "bba!!"]).rejects(&["bc", "ab!", "b!"]);
    grammar("ebnf", "name = {l}- - 'if'; l = 'i' | 'f';")
        .accepts(&["i", "iff"])
        .rejects(&["if", ""]);
    grammar("ebnf", "f = ('fig' | 'date') - 'fig';").has_words(4, "date");
    grammar("ebnf", "s = ? any letter ?, 'x';").remarks("description");
    grammar("ebnf", "s = t - 'x'; t = '(', t, ')' | 'x';").is_refused("`t` is recursive");
}

#[test]
fn w3cs_has_classes_and_numbers() {
    let text = "[1] Comment ::= '<!--' ((Char - '-') | ('-' (Char - '-')))* '-->'  [WFC: none]\n\
        [2a] Char ::= #x9 | [#x20-#xD7FF] /* no surrogates */";
    let comment = grammar("txt", text);
    comment.is_quiet().accepts(&["<!-- é-中 -->", "<!---->"]).rejects(&[
        "<!-- a--b -->",
        "< !---->",
        "<!--𝒳-->",
    ]);
    assert!(comment.run("generate", &[]).stderr.contains("range of characters"));

    let number = grammar("ebnf", "number ::= [sign] [0-9]+ ([eE] [0-9])?\nsign ::= [+-]");
    number.is_quiet().accepts(&["42", "-1E3"]).rejects(&["", "s1"]);
    grammar("ebnf", "s ::= [ \\t]+ [a-z]").remarks("no escapes");
    grammar("ebnf", "s ::= a [b]").has_words(2, "a, a b");
}

#[test]
fn ranges_are_compared_piece_by_piece() {
    let whole = grammar("ebnf", "s ::= [#x100-#x2FFF]");
    whole.folder.write("same.ebnf", "s ::= [#x100-#x1FFF] | [#x2000-#x2FFF]");
    whole.folder.write("less.ebnf", "s ::= [#x101-#x2FFF]");
    assert_eq!(whole.run("compare", &["same.ebnf"]).status, 0);
    assert_eq!(whole.json("compare", &["less.ebnf"])["witness"][0], "\u{100}");
}

#[test]
fn abnf_is_about_characters() {
    let text = "Flag = \"on\" / %s\"Off\" ; a comment\nflags = flag *2( \",\" FLAG )\nflag =/ 2*3DIGIT / %x41.42";
    for extension in ["abnf", "txt"] {
        let flags = grammar(extension, text);
        flags.remarks("`flags` is taken for the start").accepts(&["ON,Off,123", "AB"]);
        flags.rejects(&["off", "1", "1234", "on,on,on,on", "ab"]);
    }
    let line = grammar("abnf", "line = 1*ALPHA SP 1*998BIT [CRLF]");
    line.is_quiet().accepts(&["ab 10", "a 1\n"]).rejects(&["ab10", "a b 1", "a 1 0"]);
    grammar("abnf", "a = \"1\" SP %x30").has_words(3, "1 0");
    grammar("abnf", "a = 1#b").is_refused("HTTP");
    grammar("abnf", "a = b").remarks("`b` has no rule");
}

#[test]
fn antlrs_lexer_rules_are_terminals() {
    let text = "/** Pairs. */ grammar Pairs;\noptions { language = Java; }\n@parser::members { int n = '}'; }\n\
        pairs returns [int[] all] @init { n = 0; } : first=pair (',' more+=pair[1])*? EOF # Many ;\n\
        pair[int depth] : <assoc=right> ID EQUALS value { n++; } | {n > 0}? 'ID' ~('=' | ID) | ;\n\
        value : ID | '=' ; catch [Exception e] { }\n\
        EQUALS : '=' ;\nID : LETTER+ ;\nfragment LETTER : [a-z\\];'] ;\nWS : ' ' -> skip ;";
    for extension in ["g4", "txt"] {
        let pairs = grammar(extension, text);
        pairs
            .is_quiet()
            .accepts(&["ID = ID , ID EQUALS =", "'ID' ,", ""])
            .rejects(&["'ID' =", "ID ,"]);
        assert_eq!(set(&pairs.json("check", &[])["terminals"]), "'ID',,,EQUALS,ID");
    }
    grammar("g4", "grammar G; s : t+ ; t : A (';' | EOF) ;").remarks("`EOF`");
    grammar("g4", "lexer grammar G; A : 'a' ;").is_refused("only lexer rules");
}

#[test]
fn larks_templates_and_counts_are_written_out() {
    let text = "// Pairs.\npair.2: NAME \":\"i /\\/\\d+/ ~ 1..2 -> counted\n    | [NAME] COLON\n\
        ?start: _list{pair, \",\"}\n_list{item, between}: item (between item)*\n\
        COLON: \":\"\n%import common.CNAME -> NAME\n%ignore \" \"";
    for extension in ["lark", "txt"] {
        let pairs = grammar(extension, text);
        pairs.is_quiet().accepts(&["NAME : , COLON", "NAME : /\\/\\d+/"]).rejects(&["NAME", ": ,"]);
    }
    grammar("lark", "start: t{\"a\"}\nt{x}: t{u{x}}\nu{x}: x").is_refused("instances");
}

/// One regular language in the syntax of each dialect, and of the regex crate.
struct Written {
    abnf: String,
    w3c: String,
    iso: String,
    regex: String,
}

fn random_pattern(random: &mut Rng, depth: usize) -> Written {
    let of = |abnf: &str, w3c: &str, iso: &str, regex: &str| Written {
        abnf: abnf.into(),
        w3c: w3c.into(),
        iso: iso.into(),
        regex: regex.into(),
    };
    if depth == 0 {
        return match random.usize(..3) {
            0 => of("%x30", "#x30", "'0'", "0"),
            1 => of("%d49-50", "([0-2] - '0')", "(('0' | '1' | '2') - '0')", "[12]"),
            _ => of("\"10\"", "'10'", "\"10\"", "10"),
        };
    }
    let a = random_pattern(random, depth - 1);
    let b = random_pattern(random, depth - 1);
    let [abnf, w3c, iso, regex] = match random.usize(..5) {
        0 => ["(A / B)", "(A | B)", "(A | B)", "(A|B)"],
        1 => ["(A B)", "(A B)", "(A, B)", "(AB)"],
        2 => ["(*A B)", "(A* B)", "({A}, B)", "((A)*B)"],
        3 => ["(1*2A)", "(A A?)", "(A, [A])", "((A){1,2})"],
        _ => ["(2A [B])", "(A A B?)", "(2 * A, (/ B /))", "((A){2}(B)?)"],
    };
    let fill = |form: &str, a: &str, b: &str| form.replace('A', a).replace('B', b);
    Written {
        abnf: fill(abnf, &a.abnf, &b.abnf),
        w3c: fill(w3c, &a.w3c, &b.w3c),
        iso: fill(iso, &a.iso, &b.iso),
        regex: fill(regex, &a.regex, &b.regex),
    }
}

#[test]
fn fuzz_dialects_agree_with_the_regex_crate() {
    for_each_seed(40, |seed| {
        let mut random = Rng::with_seed(seed);
        let [kept, dropped] = [(); 2].map(|_| random_pattern(&mut random, 2));
        let matcher = |written: &Written| Regex::new(&format!("^{}$", written.regex)).unwrap();
        let mut wanted = all_words("012", 5);
        wanted.retain(|word| matcher(&kept).is_match(word));
        let language = |notation: &str, text: String| {
            let listed =
                grammar("txt", text).json("words", &["--notation", notation, "--max-length", "5"]);
            let join = |word: &serde_json::Value| {
                String::from_iter(word.as_array().unwrap().iter().map(|it| it.as_str().unwrap()))
            };
            let mut words = Vec::from_iter(listed["words"].as_array().unwrap().iter().map(join));
            words.retain(|word| word.len() <= 5);
            words.sort_by_key(|word| (word.len(), word.clone()));
            words.dedup();
            words
        };
        assert_eq!(language("abnf", format!("s = {}", kept.abnf)), wanted, "seed {seed}");
        assert_eq!(language("w3c", format!("s ::= {}", kept.w3c)), wanted, "seed {seed}");
        wanted.retain(|word| !matcher(&dropped).is_match(word));
        assert_eq!(
            language("iso", format!("s = {} - {};", kept.iso, dropped.iso)),
            wanted,
            "seed {seed}"
        );
    });
}

#[test]
fn a_few_rules_are_enough_to_tell_a_dialect() {
    grammar("txt", "time = hour \":\" hour\nhour = 2DIGIT").is_quiet().accepts(&["12:30"]);
    grammar("txt", "sum : INT ('+' .)* ;\nINT : [0-9]+ ;\nX : 'x' ;")
        .is_quiet()
        .accepts(&["INT + x"]);
    grammar("txt", "?value: \"not\"i value | TEXT\nTEXT: /\\w+/").is_quiet().accepts(&["NOT TEXT"]);
    grammar("ebnf", "d ::= [static] n\nn ::= [a-z]+ [aeiou]").accepts(&["xa", "static xa"]);
}

#[test]
fn a_note_says_what_becomes_of_spaces() {
    assert!(grammar("abnf", "w = 1*ALPHA").try_word("ab cd").stderr.contains("skipped"));
    assert!(
        grammar("abnf", "w = 2ALPHA SP").try_word("a b").stderr.contains("just as it is typed")
    );
}
