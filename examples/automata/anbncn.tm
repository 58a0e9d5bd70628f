# aⁿbⁿcⁿ. Each round crosses out one a, one b and one c.
tapes: 1
alphabet: a b c
start: round
final: done
round, a, to_b, X, R
round, Y, check, Y, R
round, _, done, _, S
to_b, a, to_b, a, R
to_b, Y, to_b, Y, R
to_b, b, to_c, Y, R
to_c, b, to_c, b, R
to_c, Z, to_c, Z, R
to_c, c, back, Z, L
back, !X, back, ~, L
back, X, round, X, R
check, Y, check, Y, R
check, Z, check, Z, R
check, _, done, _, S
