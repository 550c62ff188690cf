// llama.cpp copies a pattern into its grammar nearly as it is. It knows no `\d`, `\w` or `(?`, and matches the JSON text
// instead of the string in it. See `_visit_pattern` in ggml-org/llama.cpp, common/json-schema-to-grammar.cpp.

/** The parser refuses 2,000, and nested counts multiply: `MAX_REPETITION_THRESHOLD` in src/llama-grammar.cpp. */
export const MOST_REPEATS = 1000;

const TOKEN = /\((?:\?:|\?<\w+>)?|\[(?:\\.|[^\]\\])*\]|(?:[*+?]|\{\d+(?:,\d*)?\})\??|\\(?:u\w{4}|x\w\w|.)|./gsu;
const CLASS_MEMBER = /(\\(?:u\w{4}|x\w\w|.)|.)(?:-(\\(?:u\w{4}|x\w\w|.)|.))?/gsu;
const SHORTHANDS: Record<string, string> = { "\\d": "0-9", "\\w": "A-Za-z0-9_" };
/** JSON writes these with a backslash, so a grammar that let one through bare would break the answer. */
const ESCAPED_IN_JSON = `"\\${String.fromCharCode(...Array(32).keys())}`;

/** One character as the grammar and a regular expression both read it inside brackets. */
function classCharacter(source: string): string | undefined {
  if (/^(?:[\p{L}\d_]|\\u[\da-fA-F]{4}|\\x[\da-fA-F]{2})$/u.test(source)) return source;
  const mark = /^\\?([ -/:-@[-`{-~])$/.exec(source)?.[1];
  return mark && `\\x${mark.charCodeAt(0).toString(16)}`;
}

/** A literal, an escape or a class, as a letter or a plain class. */
function rewriteAtom(atom: string): string | undefined {
  if (/^[A-Za-z\d]$/.test(atom)) return atom;
  if (/^(?:[.^$]|\[[\]^].*)$/s.test(atom) || new RegExp(atom).test(ESCAPED_IN_JSON)) return undefined;
  const members = [...(atom.startsWith("[") ? atom.slice(1, -1) : atom).matchAll(CLASS_MEMBER)].map(
    ([member, from = "", to]) => {
      const ends = (to ? [from, to] : [from]).map(classCharacter);
      return ends.every(Boolean) ? ends.join("-") : SHORTHANDS[member];
    },
  );
  return members.every(Boolean) ? `[${members.join("")}]` : undefined;
}

function rewriteBody(body: string): string | undefined {
  /** The pattern so far, then each open group. `weight` counts the rules that its repeats unroll into. */
  let group = { text: "", weight: 0 };
  const outer: (typeof group)[] = [];
  let last = group;
  for (const [token] of body.matchAll(TOKEN)) {
    if (token.startsWith("(")) {
      outer.push(group);
      group = { text: "(", weight: 0 };
      last = { text: "", weight: 0 };
    } else if (token === "|") {
      // In `^a|b$`, each anchor belongs to one side only.
      if (outer.length === 0) return undefined;
      group.text += token;
    } else if (/^[*+?{]/.test(token)) {
      // Repeating what may be empty is left recursion, which is refused.
      if (new RegExp(`^${last.text}$`).test("")) return undefined;
      group.text += token.replace(/(?<=.)\?$/, "");
      group.weight += last.weight * (Math.max(1, ...(token.match(/\d+/g) ?? []).map(Number)) - 1);
    } else if (token === ")") {
      last = { text: `${group.text})`, weight: group.weight + 1 };
      const parent = outer.pop() ?? group;
      group = { text: parent.text + last.text, weight: parent.weight + last.weight };
    } else {
      last = { text: rewriteAtom(token) ?? "", weight: 1 };
      if (!last.text) return undefined;
      group = { text: group.text + last.text, weight: group.weight + 1 };
    }
  }
  return group.weight <= MOST_REPEATS ? group.text : undefined;
}

/** A pattern that matches the same strings and that llama.cpp can compile, if there is one. */
export function grammarPattern(pattern: unknown): string | undefined {
  const body = typeof pattern === "string" ? /^\^(.+)\$$/s.exec(pattern)?.[1] : undefined;
  try {
    const rewritten = body && rewriteBody(body);
    return rewritten ? `^${rewritten}$` : undefined;
  } catch (error) {
    // A piece that means nothing alone, such as the backslash of a closing `\$`.
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}
