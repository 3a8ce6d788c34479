// Limits that suit a browser, a phone's too. docs/playground.md lists them.

export const limits = {
  seconds: 30,
  memory: "256M",
  /** The text of one result, and of one term of a reduction. */
  resultBytes: 256 * 1024,
  reductionBytes: 16 * 1024,
  /** The next steps of a term, each of which holds the whole term. */
  nextStepsBytes: 4 << 20,
  /** How many results may be as long as that. Only one trace may, as it has a term for each step. */
  largeResults: 4,
  /** Steps of a trace, or by clicking. */
  steps: 200,
  /** Characters of a term whose redexes can be clicked. */
  steppedCharacters: 4000,
  cases: 2000,
  proofRows: 200,
  results: 100,
  pictures: 10,
  problems: 50,
  /** No further result is shown once those before it have so many characters. */
  pageCharacters: 200_000,
} as const;
