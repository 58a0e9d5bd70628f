//! The habits of C, Java, Python, JavaScript and Rust: where each stands, what they write, what Let writes,
//! and the message. The first that fits is taken, so a special form comes before the general one.

use super::doubts::{more_than_counting, skipped_condition};
use super::habit::Place::*;
use super::habit::Treatment::{Drop, GiveUp, MoveOut};
use super::habit::{Habit, habit};
use crate::source::Code;

pub fn all() -> impl Iterator<Item = &'static Habit> {
    let groups = [INDENTATION, FUNCTIONS, TYPES, LOOPS, STATEMENTS, VARIABLES, VALUES, OPERATORS];
    groups.into_iter().flatten()
}

const BRACES: &str =
    "a block stands in braces, and each statement ends in `;`; indentation means nothing in Let";
const METHODS: &str =
    "declare `struct $c { … }` with its fields, and its methods in `impl $c { … }`";
const NO_EXCEPTIONS: &str = "a function that may fail returns a `Result`: take it apart with `match`, or pass it on with `?`";

#[rustfmt::skip]
const INDENTATION: &[Habit] = &[
    habit(Anywhere, "def $f:NAME ( $_:<header> :", "", "Let has no `def`")
        .help("write `fn $f(…) { … }`, with a type for each parameter and the body in braces").then(GiveUp),
    habit(Declaration, "class $c:NAME $_:<header> : $_:<newline>", "", "Let has no `class`").help(METHODS).then(GiveUp),
    habit(Declaration, "try :", "", "Let has no exceptions").help(NO_EXCEPTIONS).then(GiveUp),
    habit(Block, ": $_:<newline>", "", "expected `{`, found `:`").help(BRACES).then(GiveUp).code(Code::UnexpectedToken),
];

const FN_FIRST: &str = "a function starts with `fn`, and its types come after the names";

#[rustfmt::skip]
const FUNCTIONS: &[Habit] = &[
    habit(Item, "$_:<modifiers>? void main $_:<parentheses>", "fn main()", FN_FIRST),
    habit(Item, "int main $_:<parentheses>", "fn main() -> …", FN_FIRST).help("write `fn main()`; `exit(n)` sets the status"),
    habit(Anywhere, "$_:<modifiers>? void $f:NAME ( $_:void? $p:<declarations> )", "fn $f($p)", FN_FIRST),
    habit(Anywhere, "$_:<modifiers>? $t:<type> $f:NAME ( $_:void? $p:<declarations> )", "fn $f($p) -> $t", FN_FIRST),
    habit(Item, "$_:void/int/double $f:NAME $_:<parentheses> ;", "", "Let has no prototypes")
        .help("remove it: a function can be called from anywhere in its file"),
    habit(Anywhere, "$word:def/func/fun/function/proc/sub $f:NAME", "fn $f", "Let has no `$word`")
        .help("a function is declared with `fn`: write `fn $f(…)`"),
    habit(Anywhere, "$m:<modifiers> $k:fn/struct/enum/impl/let/var", "$k", "Let has no `$m`")
        .help("remove it: every name that does not start with `_` is public"),
    habit(Anywhere, "$k:fn/struct/enum/impl $f:NAME < $ts:Exprs >", "$k $f[$ts]", "type parameters go in square brackets"),
    habit(Anywhere, "$k:fn $f:NAME $open:{", "$k $f() $open", "a function has parentheses, even without parameters"),
    habit(Anywhere, "$end:) $_::/=>/->? void", "$end", "Let has no `void`").help("leave the result's type out"),
    habit(Anywhere, "$end:) $_::/=>? $t:<type> $open:{", "$end -> $t $open", "the type of the result follows `->`")
        .help("write `-> $t`"),
    habit(Anywhere, "$x:NAME $c:: $t:Type = $e:Or", "$x$c …", "a parameter or a field has no default value")
        .help("write `$x: $t`, and give `$e` wherever it is wanted"),
    habit(Expression, "$_:fn/function/func ( $p:LambdaParams ) $open:{", "|$p| $open", "a lambda has its parameters between bars"),
    habit(Expression, "fn ( $p:LambdaParams ) -> $t:Type", "|$p| -> $t", "a lambda has its parameters between bars"),
    habit(Expression, "$_:fn/function/func ( ) $open:{", "|| $open", "a lambda has its parameters between bars"),
    habit(Expression, "( $p:LambdaParams ) $_:=>/-> $e:Expr", "|$p| $e", "a lambda has no arrow"),
    habit(Expression, "( ) $_:=>/-> $e:Expr", "|| $e", "a lambda has no arrow"),
    habit(Expression, "$p:NAME => $e:Expr", "|$p| $e", "a lambda has no arrow"),
    habit(Operand, "$p:NAME $_:<tight-arrow> $field:NAME", "$p.$field", "Let has no pointers, and no `->` before a field"),
    habit(Expression, "$p:NAME -> $e:Expr", "|$p| $e", "a lambda has no arrow"),
    habit(Expression, "lambda $p:LambdaParams : $e:Expr", "|$p| $e", "Let has no `lambda`"),
    habit(Expression, "lambda : $e:Expr", "|| $e", "Let has no `lambda`"),
];

#[rustfmt::skip]
const TYPES: &[Habit] = &[
    habit(Item, "class $c:NAME { $f:Fields }", "struct $c { $f }", "Let has no `class`")
        .help("declare `struct $c`, and its methods in an `impl` block"),
    habit(Item, "$_:<modifiers>? class Main $_:<braces>", "", "Let has no `class`")
        .help("functions stand at the top level of the file, and the program starts in `fn main()`").then(Drop),
    habit(Declaration, "$_:<modifiers>? $word:class/interface/trait $c:NAME $_:<header> $_:<braces> $_:;?", "", "Let has no `$word`")
        .help(METHODS).then(Drop),
    habit(Item, "typedef struct $_:NAME? { $f:<declarations> } $c:NAME ;", "struct $c { $f }", "Let has no `typedef`"),
    habit(Item, "$word:type/typedef $_:NAME $_:<header> ;", "", "Let has no `$word`")
        .help("a type has no second name; write it out, or wrap it in a struct").then(Drop),
    habit(Statement, "$item:Struct", "", "a struct cannot be declared inside a function").help(TO_THE_TOP).then(MoveOut),
    habit(Statement, "$item:Enum", "", "an enum cannot be declared inside a function").help(TO_THE_TOP).then(MoveOut),
    habit(Statement, "$item:Impl", "", "an `impl` cannot stand inside a function").help(TO_THE_TOP).then(MoveOut),
    habit(Statement, "$item:Import", "", "an import cannot stand inside a function").help(TO_THE_TOP).then(MoveOut),
    habit(Member, "$methods:Function+ $close:}", "}\n\nimpl $owner {\n    $methods\n$close", "a method cannot stand among the fields")
        .help("close the type after its fields, and put its methods in `impl $owner { … }`"),
    habit(Anywhere, "$before:{/, $v:<capitalised> = $_:INT", "$before $v", "a variant has no number")
        .help("leave it out; a `match` can give one for each variant"),
    habit(Type, "[ $t:Type ; $_:Or ]", "[$t]", "an array's length is no part of its type"),
    habit(Type, "$t:<type>", "$t", "Let writes this type differently"),
    habit(Item, "$item:Struct ;", "$item", "no `;` follows a struct").help("remove it"),
    habit(Item, "$k:struct $c:NAME $open:{ $f:<declarations> } $_:;?", "$k $c $open $f }", "a field is a name, a colon and a type, and has a `,` after it"),
    habit(Anywhere, "$k:fn $f:NAME $open:( $p:<declarations> $close:)", "$k $f$open$p$close", "a parameter is a name, a colon and a type"),
    habit(Item, "from $m:Path import $_:*? $_:<header> $_:;?", "", "Let has no `from`")
        .help("the prelude needs no import; for a file `$m.let`, write `import $m;` and then `$m.name`").then(Drop),
    habit(Item, "$word:using/package $_:NAME $_:<header> ;", "", "Let has no `$word`").help("remove it"),
    habit(Item, "use", "import", "Let has no `use`").help("another file is brought in with `import`"),
];

const TO_THE_TOP: &str = "move it outside, to the top level of the file";
const COUNTING: &str = "a `for` counts through a range, and has no header with semicolons";
const FOR_IN: &str = "a loop over items is `for`, a name and `in`, without parentheses";

#[rustfmt::skip]
const LOOPS: &[Habit] = &[
    habit(Statement, "for $_:(? $_:let/var/auto? $_:<type>? $i:NAME = $a:Or ; $i $to:<limit> $xs:Postfix . length ; $by:<step> $_:)?",
        "for $i in $a$to$xs.len()$by", COUNTING).unless(more_than_counting),
    habit(Statement, "for $_:(? $_:let/var/auto? $_:<type>? $i:NAME $_::? = $a:Or ; $i $to:<limit> $b:BitOr ; $by:<step> $_:)?",
        "for $i in $a$to$b$by", COUNTING).unless(more_than_counting),
    habit(Statement, "for ( ; ; )", "while true", COUNTING),
    habit(Statement, "$_:for/foreach ( $_:let/var/const/auto? $x:Shape $_:in/of/: $xs:Iterable )", "for $x in $xs", FOR_IN),
    habit(Statement, "$_:for/foreach ( $_:<type> $x:NAME $_:in/: $xs:Iterable )", "for $x in $xs", FOR_IN),
    habit(Statement, "for $_:<parentheses> $open:{", "while … $open", COUNTING)
        .help("write `for i in a..b by step`, or else a `while`"),
    habit(Anywhere, "$k:for $a:Shape , $b:Shape $in:in", "$k ($a, $b) $in", "a pair needs parentheses").help("write `($a, $b)`"),
    habit(Anywhere, "$_:for/foreach $_:let/var/const? $x:Shape $_:in/of/: $xs:Iterable", "for $x in $xs", FOR_IN),
    habit(Statement, "$k:for $i:NAME $_:in/= $a:Or to $b:Or", "$k $i in $a..=$b", "a range is `a..b`, or `a..=b` with its end"),
    habit(Anywhere, "$in:in ( $range:Iterable )", "$in $range", "a range stands without parentheses"),
    habit(Anywhere, "$in:in [ $range:Iterable ]", "$in $range", "a range stands without brackets"),
    habit(Operator, "step", "by", "Let has no `step`"),
    habit(Statement, "do { $body:Statements } while $_:(? $c:Or $_:)? ;", "while true { $body if !($c) { break; } }", "Let has no `do`")
        .unless(skipped_condition),
    habit(Statement, "loop", "while true", "Let has no `loop`"),
];

const NEEDS_BRACES: &str = "the body of a branch or a loop stands in braces";

#[rustfmt::skip]
const STATEMENTS: &[Habit] = &[
    habit(Anywhere, "$word:elif/elsif/elseif", "else if", "Let has no `$word`"),
    habit(Block, "$word:then/do $open:{", "$open", "Let has no `$word`").help("remove it"),
    habit(Block, "$_::/then/do? $a:Simple ; else $_::? $b:Simple ;", "{ $a; } else { $b; }", NEEDS_BRACES),
    habit(Block, "$_::/then/do? $a:Simple ;", "{ $a; }", NEEDS_BRACES),
    habit(Block, "$_:then? $a:Or else $b:Or", "{ $a } else { $b }", NEEDS_BRACES),
    habit(Block, "$a:For", "{ $a }", NEEDS_BRACES),
    habit(Block, "$a:If", "{ $a }", NEEDS_BRACES),
    habit(Statement, "switch $x:Or $_:<cases>", "…;", "Let has no `switch`")
        .help("write `match $x { 1 => …, _ => … }`"),
    habit(Expression, "$word:switch/when $x:Or", "match $x", "Let has no `$word`").help("write `match $x { 1 => …, _ => … }`"),
    habit(Anywhere, "case $p:Pattern $_:=>/:/->", "$p =>", "Let has no `case`"),
    habit(Anywhere, "$a:Bound .. $b:Bound $next:=>/if/|", "$a..=$b $next", "a range in a pattern includes its end")
        .unless(|_, _| Some("write `..=`, and after it the last value that is to match")),
    habit(Anywhere, "$a:Bound , $b:Bound $arrow:=>", "$a | $b $arrow", "alternatives have `|` between them"),
    habit(Anywhere, "$k:else $c:Or $open:{", "$k if $c $open", "a condition after `else` needs its `if`"),
    habit(Statement, "try $_:<braces> $_:<handlers>", "…;", "Let has no exceptions").help(NO_EXCEPTIONS),
    habit(Statement, "$_:throw/raise $_:new? $_:NAME ( $why:Expr )", "panic($why)", "Let has no exceptions")
        .help("return `Err($why)` from a function that gives a `Result`, or end the program with `panic($why)`"),
    habit(Statement, "$_:throw/raise $why:Expr", "…", "Let has no exceptions")
        .help("return `Err($why)` from a function that gives a `Result`, or end the program with `panic(…)`"),
    habit(Statement, "$word:del/delete $m:Postfix [ $k:Expr ]", "$m.remove($k)", "Let has no `$word`"),
    habit(Statement, "$k:return $a:Or , $b:Exprs", "$k ($a, $b)", "a tuple needs parentheses"),
    habit(Statement, "$a:Postfix , $b:Exprs = $c:Or , $d:Exprs", "($a, $b) = ($c, $d)", "a tuple needs parentheses"),
    habit(Statement, "$a:Postfix , $b:Exprs = $c:Or", "($a, $b) = $c", "a tuple needs parentheses"),
    habit(Statement, "_ = $e:Expr", "let _ = $e", "`_` is no place"),
    habit(Statement, "$_:<parentheses> = $e:Expr", "…", "only variables, fields and elements can be assigned")
        .help("`_` and patterns belong after `let`; take the value apart there first"),
];

const LET_FIRST: &str = "a declaration starts with `let` or `var`, not with its type";
const OR_VAR: &str = "write `let $x = …`, or `var $x = …` if it changes";

#[rustfmt::skip]
const VARIABLES: &[Habit] = &[
    habit(Declaration, "let $word:mut/var", "var", "Let has no `let $word`").help("a variable that changes is declared with `var`"),
    habit(Declaration, "$word:const/val/final $x:Shape $next:=/:", "let $x $next", "Let has no `$word`")
        .help("a constant is declared with `let`: write `let $x`"),
    habit(Declaration, "$_:<modifiers>? $_:double/float $x:NAME = $n:INT ;", "$declare $x = $n.0;", LET_FIRST),
    habit(Declaration, "$_:<modifiers>? $_:<type> $x:NAME $_:<length>? = { $items:Exprs }", "$declare $x = [$items]", LET_FIRST),
    habit(Declaration, "$_:<modifiers>? $_:<type> $x:NAME = new $t:<type> [ $n:Expr ]", "$declare $x = [$zero; $n]", LET_FIRST),
    habit(Declaration, "$_:<modifiers>? $t:<type> $x:NAME = new $_:NAME <> ( )", "$declare $x: $t = $zero", LET_FIRST),
    habit(Declaration, "$_:<modifiers>? $_:<type> $x:NAME = new $c:NAME $open:(", "$declare $x = $c$open", LET_FIRST),
    habit(Declaration, "$_:<modifiers>? $_:<type> $x:NAME $is:=", "$declare $x $is", LET_FIRST).help(OR_VAR),
    habit(Declaration, "auto $x:NAME $is:=", "$declare $x $is", LET_FIRST).help(OR_VAR),
    habit(Declaration, "$t:<type> $x:NAME [ $n:Expr ] ;", "let $x = [$zero; $n];", LET_FIRST),
    habit(Declaration, "$t:<type> $x:NAME ;", "var $x: $t = $zero;", LET_FIRST),
    habit(Declaration, "$k:let/var $_:<type> $x:NAME $is:=", "$k $x $is", "a variable's type comes after its name, or is left out"),
    habit(Declaration, "$k:let/var $x:NAME : $t:<type> ;", "var $x: $t = $zero;", "a variable gets its value where it is declared"),
    habit(Declaration, "$k:let/var $a:NAME - $b:NAME", "$k …", "a name cannot have a `-` in it").help("write `$a_$b`"),
    habit(Declaration, "$x:NAME :=", "$declare $x =", "Let has no `:=`"),
    habit(Declaration, "$x:NAME : $t:Type =", "$declare $x: $t =", "a declaration starts with `let` or `var`"),
    habit(Declaration, "$k:let/var $a:Shape , $b:Patterns = $c:Or , $d:Exprs", "$k ($a, $b) = ($c, $d)", "a tuple needs parentheses"),
    habit(Declaration, "$k:let/var $a:Shape , $b:Patterns =", "$k ($a, $b) =", "a tuple needs parentheses"),
    habit(Declaration, "$k:let/var [ $a:Patterns ] = [ $b:Exprs ]", "$k ($a) = ($b)", "only a tuple can be taken apart"),
    habit(Declaration, "$k:let/var $a:NAME = $e:Expr , $b:NAME =", "$k $a = $e; $k $b =", "each variable has its own `$k`"),
];

const NO_MACROS: &str = "Let has no macros such as `$f!`";
const INSERTING: &str = "any string takes values, with `${…}`";

#[rustfmt::skip]
const VALUES: &[Habit] = &[
    habit(Operand, "format ! ( $s:<format> )", "$s", INSERTING),
    habit(Operand, "vec ! $open:[", "$open", "Let has no macros such as `vec!`").help("an array is written `[1, 2, 3]`"),
    habit(Operand, "$f:NAME ! ( $s:<format> )", "$f($s)", NO_MACROS),
    habit(Operand, "$f:NAME ! $_:<parentheses>", "…", NO_MACROS)
        .help("call `$f(…)` without the `!`; a string takes values as in `\"x is ${x}\"`"),
    habit(Statement, "$f:print/println/assert $x:Or", "$f($x)", "a call needs its parentheses"),
    habit(Operand, "f $s:<format>", "$s", INSERTING),
    habit(Operand, "f $_:String", "…", INSERTING).help("leave out the `f`, and write each value as `${x}`"),
    habit(Expression, "$x:Or : . $n:<digits>", "$x.fixed($n)", "a value in a string takes no format after a colon"),
    habit(Inserted, "$x:Or : $_:>? $n:INT", "str($x).pad_left($n)", "a value in a string takes no format after a colon"),
    habit(Inserted, "$x:Or : < $n:INT", "str($x).pad_right($n)", "a value in a string takes no format after a colon"),
    habit(Operand, "new $t:<type> [ $n:Expr ]", "[$zero; $n]", "Let has no `new`"),
    habit(Operand, "new $_:ArrayList/Array $_:<angles>? ( )", "[]", "Let has no `new`"),
    habit(Operand, "new $_:HashMap/Map $_:<angles>? ( )", "[:]", "Let has no `new`"),
    habit(Operand, "new $_:HashSet/Set $_:<angles>? ( )", "set([])", "Let has no `new`"),
    habit(Operand, "new $c:NAME", "$c", "Let has no `new`").help("remove it: a struct is built as `$c(…)`"),
    habit(Operand, "$c:<capitalised> { $fields:Args }", "$c($fields)", "a struct is built with parentheses, not braces"),
    habit(Expression, "{ $pairs:Pairs }", "[$pairs]", "a map stands in square brackets"),
    habit(Expression, "{ $a:Expr , $b:Exprs }", "[$a, $b]", "an array stands in square brackets")
        .help("write `[$a, $b]`, or `set([$a, $b])` for a set"),
    habit(Operator, "[ : : - 1 ]", ".reversed()", "a slice has no step"),
    habit(Operator, "[ $a:Expr? : $b:Expr? ]", "[$a..$b]", "a slice has `..` between its ends"),
    habit(Operator, "[ $a:Expr? ..= $b:Sum ]", "[$a..$b + 1]", "a slice stops before its end"),
    habit(Operator, "[ $i:Expr , $j:Expr ]", "[$i][$j]", "each index has brackets of its own"),
    habit(Operator, ".. .", "..=", "Let has no `...`").help("a range is `a..b`, or `a..=b` with its end"),
    habit(Operand, "[ $a:Or $to:../..= $b:Or ]", "[i for i in $a$to$b]", "a range is no array"),
    habit(Anywhere, "$open:( $e:Expr $c:Clauses $close:)", "$open[$e $c]$close", "a comprehension stands in square brackets"),
    habit(Expression, "$a:Or $to:../..= $b:Or", "[i for i in $a$to$b]", "a range cannot stand here")
        .help("a range goes after `in`; `[i for i in $a$to$b]` is an array"),
    habit(Operand, ". $n:INT", "0.$n", "a float has a digit before its point"),
    habit(Operand, "$n:INT .", "$n.0", "a float has a digit after its point"),
    habit(Operand, "& $_:mut? $x:NAME", "$x", "Let has no `&` before a value")
        .help("write `$x`: arrays, maps and structs are shared as they are"),
    habit(Operand, "( $t:int/float/char ) $x:Unary", "$t($x)", "Let has no casts"),
    habit(Operand, "( double ) $x:Unary", "float($x)", "Let has no casts"),
    habit(Operand, "$x:Unary as $t:<scalar>", "$t($x)", "Let has no casts"),
];

const STEP_IS_A_STATEMENT: &str = "write `$x $sign= 1;` as a statement of its own";

#[rustfmt::skip]
const OPERATORS: &[Habit] = &[
    habit(Statement, "$x:Postfix ++", "$x += 1", "Let has no `++`"),
    habit(Statement, "$x:Postfix --", "$x -= 1", "Let has no `--`"),
    habit(Statement, "++ $x:Postfix", "$x += 1", "Let has no `++`"),
    habit(Operand, "$x:Postfix $sign:+/- $sign", "…", "Let has no `$sign$sign`").help(STEP_IS_A_STATEMENT),
    habit(Operand, "$sign:+ + $x:Postfix", "…", "Let has no `++`").help(STEP_IS_A_STATEMENT),
    habit(Statement, "$x:Postfix **= $y:Unary", "$x = $x ** $y", "Let has no `**=`"),
    habit(Operand, "$c:Or ? $a:Or : $d:Or ? $b:Or : $e:Or", "if $c { $a } else if $d { $b } else { $e }", "Let has no `? :`"),
    habit(Operand, "$c:Or ? $a:Or : $b:Or", "if $c { $a } else { $b }", "Let has no `? :`"),
    habit(Operand, "$a:Or if $c:Or else $b:Or", "if $c { $a } else { $b }", "the condition of an `if` comes first"),
    habit(Operand, "$x:Postfix ?? $y:Or", "$x.unwrap_or($y)", "Let has no `??`"),
    habit(Operand, "$x:BitOr in $a:BitOr .. $b:BitOr", "$a <= $x && $x < $b", "Let has no operator `in`"),
    habit(Operand, "not $x:BitOr in $xs:BitOr", "!$xs.contains($x)", "Let has no operator `in`"),
    habit(Operand, "$x:BitOr not in $xs:BitOr", "!$xs.contains($x)", "Let has no `not in`"),
    habit(Operand, "$x:BitOr in $xs:BitOr", "$xs.contains($x)", "Let has no operator `in`"),
    habit(Operand, "$x:BitOr is not None", "$x.is_some()", "Let has no `is`"),
    habit(Operand, "$x:BitOr is None", "$x.is_none()", "Let has no `is`"),
    habit(Operator, "is not", "!=", "Let has no `is`"),
    habit(Operator, "is", "==", "Let has no `is`").help("write `==`; `same(a, b)` asks whether two are one object"),
    habit(Operand, "not $a:BitOr $op:==/!=/</<=/>/>= $b:BitOr", "!($a $op $b)", "Let has no `not`"),
    habit(Operand, "not $x:Unary and", "!$x &&", "Let has no `not` and no `and`"),
    habit(Operand, "not $x:Unary or", "!$x ||", "Let has no `not` and no `or`"),
    habit(Operand, "not $x:Unary", "!$x", "Let has no `not`"),
    habit(Operator, "and", "&&", "Let has no `and`"),
    habit(Operator, "or", "||", "Let has no `or`"),
    habit(Operator, "mod", "%", "Let has no `mod`"),
    habit(Operator, "===", "==", "Let has no `===`"),
    habit(Operator, "!==", "!=", "Let has no `!==`"),
    habit(Operator, "<>", "!=", "Let has no `<>`"),
    habit(Operator, "~=", "!=", "Let has no `~=`"),
    habit(Operator, "=<", "<=", "Let has no `=<`"),
    habit(Anywhere, "$a:NAME :: $b:NAME", "$a.$b", "Let has no `::`"),
    habit(Anywhere, "$k:if/while $a:Or = $b:Or", "$k $a == $b", "`=` assigns, and cannot be a condition")
        .help("compare with `==`: write `$a == $b`"),
    habit(Operand, "$a:BitOr $one:==/!=/</<=/>/>= $b:Shift & $c:Shift $two:==/!=/</<=/>/>= $d:Shift",
        "$a $one $b && $c $two $d", "`&` works on bits, and cannot join comparisons").code(Code::ChainedComparison),
    habit(Operand, "$a:BitOr $one:==/!=/</<=/>/>= $b:Shift | $c:Shift $two:==/!=/</<=/>/>= $d:Shift",
        "$a $one $b || $c $two $d", "`|` works on bits, and cannot join comparisons").code(Code::ChainedComparison),
    habit(Operand, "$a:BitOr $one:==/!=/</<=/>/>= $b:BitOr $two:==/!=/</<=/>/>= $c:BitOr", "$a $one $b && $b $two $c",
        "comparisons cannot be chained").help("join two with `&&`: `$a $one $b && $b $two $c`").code(Code::ChainedComparison),
];
