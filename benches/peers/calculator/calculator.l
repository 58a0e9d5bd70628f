%option noyywrap nounput noinput never-interactive
%{
#include <stdlib.h>
#include "calculator.tab.h"
%}
%%
[0-9]+      { yylval = strtol(yytext, NULL, 10); return NUM; }
[ \t\r\n]+  ;
.           { return yytext[0]; }
