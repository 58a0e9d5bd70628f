# Keeps the a's of a word that has an even number of them, and else its b's. It guesses which.
start: Guess
final: EvenA, OddB
Guess, ε, EvenA
Guess, ε, EvenB
EvenA, a, OddA / a
OddA, a, EvenA / a
EvenA, b, EvenA
OddA, b, OddA
EvenB, a, OddB
OddB, a, EvenB
EvenB, b, EvenB / b
OddB, b, OddB / b
