// The menu's entries: empty starts, and the files under examples/ with something to try on each.

import type { Language } from "../protocol";
import type { Work } from "./work";

const FILES_OF: Record<Language, RegExp> = {
  let: /^[^/]+\.let$/,
  grammars: /^grammars\//,
  automata: /^automata\//,
  attributes: /^attributes\/.*\.ag$/,
};

/** What a first visit shows. */
const FIRST: Record<Language, string> = {
  let: "hello.let",
  grammars: "arithmetic.cfg",
  automata: "nondeterministic.fa",
  attributes: "fractions.ag",
};

const FIELDS: Record<string, Record<string, string> | undefined> = {
  "wc.let": { input: "A grammar says what a language is;\na parser says whether a word is in it.\n" },

  "all_nullable.cfg": { word: "b" },
  "ambiguous_sums.cfg": { word: "a + a * a" },
  "anbn.cfg": { word: "aaabbb", method: "cyk" },
  "arithmetic.cfg": { word: "id + id * id", method: "ll1" },
  "backtrack.cfg": { word: "aacb", method: "descent" },
  "balanced.cfg": { word: "aabbab", method: "ll1" },
  "common_prefix.cfg": { word: "aabb", method: "ll2" },
  "dangling_else.cfg": { word: "if cond then if cond then stm else stm" },
  "left_recursive.cfg": { word: "baa", method: "lr0" },
  "matched_else.cfg": { word: "if cond then if cond then stm else stm", method: "lalr" },
  "not_lr.cfg": { word: "aaba" },
  "nullable_recursion.cfg": { word: "bcabca", method: "slr" },
  "optional.cfg": { word: "ace", method: "ll1" },
  "predictive.cfg": { word: "baab", method: "ll1" },
  "sums.cfg": { word: "n + n * n", method: "slr" },
  "switch.ebnf": { word: "switch ( id ) { const : id = const ; }" },
  "two_lookaheads.cfg": { word: "aabc", method: "ll2" },
  "twos_or_odd_threes.cfg": { word: "aaabbb" },
  "twos_or_threes.cfg": { word: "aaaaaabbbbbb" },
  "unrestricted.cfg": { word: "aabb", method: "bfs" },
  "useless.cfg": { word: "abc" },

  "abc.re": { word: "aabc" },
  "ambiguous.re": { word: "aaac" },
  "anbn.pda": { word: "aabb" },
  "anbncn.tm": { word: "aabbcc" },
  "four_states.fa": { word: "abacc" },
  "nondeterministic.fa": { word: "aabab", expression: "(a|b)*b" },
  "palindromes.tm": { word: "abba" },
  "parity.fst": { word: "abab" },
  "parity.pda": { word: "abab" },

  "calculator.ag": { word: "2*(3+4)" },
  "cipher.ag": { word: "ciao11" },
  "circular.ag": { word: "b" },
  "declarations.ag": { word: "int x, y;" },
  "fractions.ag": { word: "10.01" },
  "postfix.ag": { word: "1 + 2 * 3" },
  "tiny.ag": { word: "program One; begin write 1 end." },
};

const STARTS: [title: string, language: Language, name: string, text: string][] = [
  ["New program", "let", "main.let", "fn main() {\n    \n}\n"],
  ["New grammar", "grammars", "new.cfg", "S -> ε\n"],
  ["New finite automaton", "automata", "new.fa", "start: q0\nfinal:\n"],
  ["New pushdown automaton", "automata", "new.pda", "start: q0\nfinal:\nstack: Z\naccept: final\n"],
  ["New transducer", "automata", "new.fst", "start: q0\nfinal: q0\nq0, a, q0 / b\n"],
  ["New Turing machine", "automata", "new.tm", "tapes: 1\nstart: q0\nfinal: done\nq0, _, done, _, S\n"],
  ["New attribute grammar", "attributes", "new.ag", "synthesized size: int on S\n\nS -> a    S.size = 1\n"],
];

export function startsIn(wanted: Language): [title: string, work: Work][] {
  const own = STARTS.filter(([, language]) => language === wanted);
  return own.map(([title, language, name, text]) => [title, { language, name, text, positions: [], fields: {} }]);
}

export function examplesIn(language: Language): Work[] {
  const own = Object.entries(EXAMPLE_FILES).filter(([path]) => FILES_OF[language].test(path));
  return own.map(([path, text]) => {
    const name = path.replace(/.*\//, "");
    return { language, name, text, positions: [], fields: FIELDS[name] ?? {} };
  });
}

export function firstExample(language: Language): Work {
  const examples = examplesIn(language);
  return examples.find(({ name }) => name === FIRST[language]) ?? examples[0];
}
