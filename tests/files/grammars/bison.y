%{
#include <stdio.h>   /* %% is not the end here */
%}
%union { int depth; }
%type <depth> word
%start word
%%
word
  : %empty          { $$ = 0; }
  | 'a' word 'b'    { $$ = $2 + 1; if ($$ > 9) { puts("}"); } }  // deep
  ;
%%
int main(void) { return yyparse(); }
