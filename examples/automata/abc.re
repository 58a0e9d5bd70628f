# Thompson's automaton for this has long chains of ε-moves.
re:a*b*c*
