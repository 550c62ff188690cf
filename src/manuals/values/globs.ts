import { code, forms, list } from "./wording.ts";

const piece = forms(
  [/^\*\*\/$/, "any folders"],
  [/^\*+$/, "any text"],
  [/^\?$/, "any one character"],
  [/^\[[!^](.+)\]$/, "any character but `$1`"],
  [/^\[(.+)\]$/, "one of `$1`"],
  [/^\{(.*,.*)\}$/, (items) => list(items.split(",").map(code), "or")],
  [/^(.+)$/s, code],
);

export const glob = forms(
  [/^\*$/, "every name"],
  [/^\*([^*?[{\\]+)$/, "names that end in `$1`"],
  [/^([^*?[{\\]+)\/\*$/, "the names under `$1`"],
  [/^([^*?[{\\]+)\*$/, "names that start with `$1`"],
  [/^\*([^*?[{\\]+)\*$/, "names that contain `$1`"],
  [/^([^*?[{\\]+)$/, "the name `$1`"],
  [
    /^([^\\]+)$/,
    (text) =>
      `names made of ${text
        .match(/\*\*\/|\*+|\?|\[[^\]]+\]|\{[^}]*\}|[^*?[{]+|./g)
        ?.map(piece)
        .join(", then ")}`,
  ],
);

export const braces = forms(
  [
    /^([^{}]*)\{(-?\d+|[a-zA-Z])\.\.(-?\d+|[a-zA-Z])(?:\.\.(\d+))?\}([^{}]*)$/,
    (before, from, to, step, after) =>
      `the shell makes a word for each from ${code(before + from + after)} to ${code(before + to + after)}${step && `, in steps of ${step}`}`,
  ],
  [
    /^([^{}]*)\{([^{}]*,[^{}]*)\}([^{}]*)$/,
    (before, items, after) =>
      `the shell expands it to ${list(items.split(",").map((item) => code(before + item + after)))}`,
  ],
);
