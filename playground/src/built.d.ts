// What tools/build.mjs writes into the page.

/** The text of each file under examples/, by its path from there. */
declare const EXAMPLE_FILES: Record<string, string>;
declare const VERSION: string;
