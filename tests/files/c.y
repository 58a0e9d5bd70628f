/* The syntax of C99. A typedef's name is a token of its own, so the only ambiguity is the dangling else. */
%token NAME TYPE_NAME NUMBER CHARACTER STRING
%token ARROW INC DEC SHL SHR LE GE EQ NE AND OR DOTS SIZEOF
%token MUL_IS DIV_IS MOD_IS ADD_IS SUB_IS SHL_IS SHR_IS AND_IS XOR_IS OR_IS
%token TYPEDEF EXTERN STATIC AUTO REGISTER INLINE CONST RESTRICT VOLATILE
%token VOID CHAR SHORT INT LONG FLOAT DOUBLE SIGNED UNSIGNED BOOL COMPLEX STRUCT UNION ENUM
%token CASE DEFAULT IF ELSE SWITCH WHILE DO FOR GOTO CONTINUE BREAK RETURN
%%
unit: external | unit external ;
external: function | declaration ;
function: specifiers declarator block | specifiers declarator declarations block ;
declarations: declaration | declarations declaration ;

declaration: specifiers ';' | specifiers variables ';' ;
specifiers: specifier | specifier specifiers ;
specifier: storage | type | qualifier | INLINE ;
variables: variable | variables ',' variable ;
variable: declarator | declarator '=' value ;
storage: TYPEDEF | EXTERN | STATIC | AUTO | REGISTER ;
type: VOID | CHAR | SHORT | INT | LONG | FLOAT | DOUBLE | SIGNED | UNSIGNED | BOOL | COMPLEX
    | record | enumeration | TYPE_NAME ;
record: record_word '{' members '}' | record_word NAME '{' members '}' | record_word NAME ;
record_word: STRUCT | UNION ;
members: member | members member ;
member: member_type fields ';' ;
member_type: type | type member_type | qualifier | qualifier member_type ;
fields: field | fields ',' field ;
field: declarator | ':' conditional | declarator ':' conditional ;
enumeration: ENUM choices | ENUM NAME choices | ENUM NAME ;
choices: '{' enumerators '}' | '{' enumerators ',' '}' ;
enumerators: enumerator | enumerators ',' enumerator ;
enumerator: NAME | NAME '=' conditional ;
qualifier: CONST | RESTRICT | VOLATILE ;
qualifiers: qualifier | qualifiers qualifier ;
declarator: direct | pointer direct ;
direct: NAME | '(' declarator ')' | direct bound
      | direct '(' ')' | direct '(' signature ')' | direct '(' names ')' ;
bound: '[' ']' | '[' '*' ']' | '[' assignment ']' | '[' qualifiers ']' | '[' qualifiers assignment ']'
     | '[' STATIC assignment ']' | '[' STATIC qualifiers assignment ']' | '[' qualifiers STATIC assignment ']' ;
pointer: '*' | '*' qualifiers | '*' pointer | '*' qualifiers pointer ;
signature: parameters | parameters ',' DOTS ;
parameters: parameter | parameters ',' parameter ;
parameter: specifiers | specifiers declarator | specifiers nameless ;
names: NAME | names ',' NAME ;
type_name: member_type | member_type nameless ;
nameless: pointer | suffixes | pointer suffixes ;
suffixes: '(' nameless ')' | suffix | suffixes suffix ;
suffix: bound | '(' ')' | '(' signature ')' ;
value: assignment | braced ;
braced: '{' values '}' | '{' values ',' '}' ;
values: element | values ',' element ;
element: value | designators '=' value ;
designators: designator | designators designator ;
designator: '[' conditional ']' | '.' NAME ;

statement: labelled | block | simple | selection | loop | jump ;
labelled: NAME ':' statement | CASE conditional ':' statement | DEFAULT ':' statement ;
block: '{' '}' | '{' items '}' ;
items: item | items item ;
item: declaration | statement ;
simple: ';' | expression ';' ;
selection: IF '(' expression ')' statement | IF '(' expression ')' statement ELSE statement
         | SWITCH '(' expression ')' statement ;
loop: WHILE '(' expression ')' statement | DO statement WHILE '(' expression ')' ';'
    | FOR '(' opening simple ')' statement | FOR '(' opening simple expression ')' statement ;
opening: simple | declaration ;
jump: GOTO NAME ';' | CONTINUE ';' | BREAK ';' | RETURN ';' | RETURN expression ';' ;

expression: assignment | expression ',' assignment ;
assignment: conditional | unary assigns assignment ;
assigns: '=' | MUL_IS | DIV_IS | MOD_IS | ADD_IS | SUB_IS | SHL_IS | SHR_IS | AND_IS | XOR_IS | OR_IS ;
conditional: either | either '?' expression ':' conditional ;
either: both | either OR both ;
both: bit_or | both AND bit_or ;
bit_or: bit_xor | bit_or '|' bit_xor ;
bit_xor: bit_and | bit_xor '^' bit_and ;
bit_and: equality | bit_and '&' equality ;
equality: order | equality EQ order | equality NE order ;
order: shift | order '<' shift | order '>' shift | order LE shift | order GE shift ;
shift: sum | shift SHL sum | shift SHR sum ;
sum: product | sum '+' product | sum '-' product ;
product: cast | product '*' cast | product '/' cast | product '%' cast ;
cast: unary | '(' type_name ')' cast ;
unary: postfix | INC unary | DEC unary | sign cast | SIZEOF unary | SIZEOF '(' type_name ')' ;
sign: '&' | '*' | '+' | '-' | '~' | '!' ;
postfix: primary | postfix '[' expression ']' | postfix '(' ')' | postfix '(' arguments ')'
       | postfix '.' NAME | postfix ARROW NAME | postfix INC | postfix DEC | '(' type_name ')' braced ;
arguments: assignment | arguments ',' assignment ;
primary: NAME | NUMBER | CHARACTER | STRING | '(' expression ')' ;
