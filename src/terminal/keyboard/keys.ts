import { sanitize } from "../sanitize.ts";

/** What each key does, as in Emacs and readline. A key has several forms because terminals differ. */
const BINDINGS = {
  enter: ["\r", "\x1bOM"],
  newline: ["\n", "\x1b\r", "\x1b\n", "\x1b[13;2u", "\x1b[27;2;13~"],
  complete: ["\t"],
  escape: ["\x1b"],
  interrupt: ["\x03"],
  suspend: ["\x1a"],
  clearScreen: ["\x0c"],
  left: ["\x02", "\x1b[D", "\x1bOD"],
  right: ["\x06", "\x1b[C", "\x1bOC"],
  up: ["\x10", "\x1b[A", "\x1bOA"],
  down: ["\x0e", "\x1b[B", "\x1bOB"],
  home: ["\x01", "\x1b[H", "\x1bOH", "\x1b[1~", "\x1b[7~"],
  end: ["\x05", "\x1b[F", "\x1bOF", "\x1b[4~", "\x1b[8~"],
  wordLeft: ["\x1bb", "\x1b[1;5D", "\x1b[1;3D", "\x1bOd"],
  wordRight: ["\x1bf", "\x1b[1;5C", "\x1b[1;3C", "\x1bOc"],
  backspace: ["\x7f", "\x08"],
  delete: ["\x1b[3~"],
  deleteOrEnd: ["\x04"],
  cutToStart: ["\x15"],
  cutToEnd: ["\x0b"],
  cutToSpace: ["\x17"],
  cutWordLeft: ["\x1b\x7f", "\x1b\x08"],
  cutWordRight: ["\x1bd", "\x1b[3;5~"],
  yank: ["\x19"],
  transpose: ["\x14"],
  undo: ["\x1f"],
  searchBack: ["\x12"],
} as const;

export type Action = keyof typeof BINDINGS;
export type Key = Action | { text: string; isPasted?: boolean };

const ACTIONS = new Map<string, Action>(
  Object.entries(BINDINGS).flatMap(([action, forms]) => forms.map((form) => [form, action as Action] as const)),
);

const PASTE_START = "\x1b[200~";
const PASTE_END = "\x1b[201~";
/** A paste, an escape sequence, a run of text, or one control character. */
const TOKEN =
  /\x1b\[200~(.*?)(?:\x1b\[201~|$)|\x1b(?:\[[0-?]*[ -/]*[@-~]?|O.?|[^\x1b\x03])?|([^\x00-\x08\x0b\x0c\x0e-\x1f\x7f]+)|./gsu;

/** Text as an editor may hold it: one kind of line end, and no control characters. */
export function editableText(text: string): string {
  return sanitize(text.replace(/\r\n?/g, "\n"));
}

function keysOfRun(run: string): Key[] {
  const body = run.replace(/(?:\r\n?|\n)$/, "");
  // A line feed on its own is Ctrl-J. After text it is an Enter, typed before the terminal was in raw mode.
  const ending: Key[] = body === run ? [] : [run === "\n" ? "newline" : "enter"];
  // Nobody types past the end of a line in one burst, so this is a paste from a terminal that does not mark them.
  if (/[\r\n]/.test(body)) return [{ text: editableText(body), isPasted: true }, ...ending];
  const parts = body.split(/(\t)/).filter(Boolean);
  return [...parts.map((part): Key => (part === "\t" ? "complete" : { text: editableText(part) })), ...ending];
}

/** The keys in one burst of input. Unknown sequences are dropped. */
export function decodeKeys(burst: string): Key[] {
  return [...burst.matchAll(TOKEN)].flatMap(([token, pasted, run]): Key[] => {
    if (pasted !== undefined) return [{ text: editableText(pasted), isPasted: true }];
    if (run !== undefined) return keysOfRun(run);
    const action = ACTIONS.get(token);
    return action ? [action] : [];
  });
}

/** How many milliseconds of silence end this burst. Plain keys need no wait. */
export function waitMsFor(burst: string): number {
  if (burst.lastIndexOf(PASTE_START) > burst.lastIndexOf(PASTE_END)) return 2000;
  if (/\x1b(?:\[[0-?]*|O)?$/.test(burst.slice(-16))) return 100;
  return /[\r\n]/.test(burst) ? 10 : 0;
}
