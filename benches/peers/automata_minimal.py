"""Prints the size of the minimal DFA for "the Nth letter from the end is a".

Usage: automata_minimal.py N. Only determinising and minimising are timed.
"""

import sys
import time

from automata.base import config
from automata.fa.dfa import DFA
from automata.fa.nfa import NFA


def main() -> None:
    # The library's own switches for speed: it neither checks nor freezes a result.
    config.should_validate_automata = False
    config.allow_mutable_automata = True

    n = int(sys.argv[1])
    transitions = {i: {"a": {i + 1}, "b": {i + 1}} for i in range(1, n)}
    transitions[0] = {"a": {0, 1}, "b": {0}}
    transitions[n] = {}
    nfa = NFA(
        states=set(range(n + 1)),
        input_symbols={"a", "b"},
        transitions=transitions,
        initial_state=0,
        final_states={n},
    )

    start = time.perf_counter()
    dfa = DFA.from_nfa(nfa, minify=True)
    seconds = time.perf_counter() - start

    print(len(dfa.states))
    print(f"seconds: {seconds}", file=sys.stderr)


if __name__ == "__main__":
    main()
