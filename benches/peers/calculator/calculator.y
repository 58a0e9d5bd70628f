%define api.value.type {long}
%token NUM
%code {
#include <stdio.h>
int yylex(void);
static void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
}
%%
input: list           { printf("%ld\n", $1); } ;
list: list sum ';'    { $$ = ($1 + $2) % 1000000007; }
    | %empty          { $$ = 0; } ;
sum: sum '+' term     { $$ = $1 + $3; }
   | sum '-' term     { $$ = $1 - $3; }
   | term ;
term: term '*' factor { $$ = $1 * $3 % 1000003; }
    | factor ;
factor: '(' sum ')'   { $$ = $2; }
      | NUM ;
%%
int main(void) { return yyparse(); }
