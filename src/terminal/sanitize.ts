const STRING_SEQUENCE = /(?:\x1b[\]PX^_]|[\x90\x98\x9d-\x9f])[^\x07\x1b\x9c\n]*(?:\x07|\x1b\\|\x9c)?/;
const CONTROL_SEQUENCE = /(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]?/;
const SHORT_ESCAPE = /\x1b[ -/]*[0-~]?/;
// Bidirectional overrides can make a command read as another.
const CONTROL_CHARACTER = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/;
const UNSAFE = new RegExp(
  [STRING_SEQUENCE, CONTROL_SEQUENCE, SHORT_ESCAPE, CONTROL_CHARACTER].map(({ source }) => source).join("|"),
  "g",
);

/** Removes all that a terminal would act on, except newlines and tabs. */
export function sanitize(text: string): string {
  return text.replace(UNSAFE, "");
}

/** Sanitizes a text that arrives in pieces, with the same result wherever it was cut. */
export function streamSanitizer(): (piece: string) => string {
  let held = "";
  return (piece) => {
    const text = held + piece;
    held = "";
    const clean = text.replace(UNSAFE, (sequence: string, at: number) => {
      // It may go on in the next piece. Its two ends are enough to tell how.
      if (at + sequence.length === text.length) held = sequence.replace(/^(..).+(..)$/s, "$1$2");
      return "";
    });
    if (held || !/[\ud800-\udbff]/.test(clean.slice(-1))) return clean;
    held = clean.slice(-1);
    return clean.slice(0, -1);
  };
}
