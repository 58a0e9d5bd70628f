"""Parses a word with Lark's Earley parser, and prints the number of nodes in its tree.

Usage: lark_earley.py GRAMMAR WORD, both files. Only the parse is timed.
"""

import sys
import time
from pathlib import Path

from lark import Lark


def main() -> None:
    grammar, word = (Path(name).read_text(encoding="utf-8") for name in sys.argv[1:])
    # The basic lexer gives the parser tokens, as letc does; the default is slower.
    parser = Lark(
        grammar, start="sum", parser="earley", lexer="basic", keep_all_tokens=True
    )

    start = time.perf_counter()
    tree = parser.parse(word)
    seconds = time.perf_counter() - start

    print(1 + sum(len(node.children) for node in tree.iter_subtrees()))
    print(f"seconds: {seconds}", file=sys.stderr)


if __name__ == "__main__":
    main()
