# Copies the word to the second tape, and then reads the two in opposite directions.
tapes: 2
start: copy
final: done
copy, a _, copy, a a, R R
copy, b _, copy, b b, R R
copy, _ _, rewind, _ _, L S
rewind, !_ _, rewind, ~ _, L S
rewind, _ _, compare, _ _, R L
compare, a a, compare, a a, R L
compare, b b, compare, b b, R L
compare, _ _, done, _ _, S S
