grammar Pairs;
options { language = Java; }
file : all=pairs EOF ;
pairs returns [int n] : 'a' pairs ~'a' { $n = 1; } # More | # None ;
B : 'b' ;
unused : 'b' ;
WS : [ \t]+ -> skip ;
