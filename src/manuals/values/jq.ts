import { all, code, either, forms, table } from "./wording.ts";

const BUILTIN =
  table(`. print the input as it is|.. take every value, at any depth|keys,keys_unsorted list the keys|length take the length|add add the items together|sort sort the items
  unique drop repeated items|reverse reverse the order|first take the first item|last take the last item|min take the least|max take the greatest|flatten flatten nested arrays|type name the type
  to_entries turn it into key and value pairs|from_entries make an object of the pairs|tostring turn it into text|tonumber turn it into a number|fromjson parse it as JSON|tojson write it as JSON
  @csv write a CSV row|@tsv write a tab-separated row|@base64 encode as Base64|@base64d decode Base64|@uri encode for a URL|@sh quote for the shell|not negate it|values drop nulls|paths list every path`);
const CALL =
  table(`select keep those where|sort_by sort by|group_by group by|unique_by keep one item for each|min_by take the item with the least|max_by take the item with the greatest
  map to each item, apply|map_values to each value, apply|with_entries to each key and value pair, apply|del delete|has test for the key|join join the items with|split split at|test test against the regex|contains test whether it contains`);
const step = forms(
  [/^\[\]$/, "each item"],
  [/^\[-1\]$/, "the last item"],
  [/^\[(\d+)\]$/, "item $1 (counted from 0)"],
  [/^\[(-?\d*:-?\d*)\]$/, "the slice $1"],
  [/^\[?"(.*)"\]?$|^(\w+)$/, "the field `$1$2`"],
);

/** Splits at a sign outside brackets and strings. Gives nothing if the brackets do not balance. */
function split(text: string, sign: string): string[] {
  const pieces = [""];
  let depth = 0;
  for (const token of text.match(/"(?:\\.|[^"\\])*"|\|=|./gs) ?? []) {
    if (/^[([{]$/.test(token)) depth += 1;
    if (/^[)\]}]$/.test(token) && --depth < 0) return [];
    pieces.push(token === sign && depth === 0 ? "" : `${pieces.pop()}${token}`.trimStart());
  }
  return depth === 0 ? pieces.map((piece) => piece.trim()) : [];
}

const isBalanced = (text: string): boolean => split(text, "|").length > 0;
const filter = either(
  BUILTIN,
  forms(
    [
      /^(?=\.)((?:\.[A-Za-z_]\w*\b\??|\."[^"]*"|\.?\[[^[\]]*\]\??)+)$/,
      (path) =>
        all(path.match(/\[[^\]]*\]|"[^"]*"|\w+/g) ?? [], step)
          ?.join(", then ")
          .replace(/^/, "take "),
    ],
    [/^(\w+)\((.+)\)$/s, (name, inner) => (isBalanced(inner) ? CALL(name)?.concat(` ${code(inner)}`) : undefined)],
    [/^\[(.+)\]$/s, (inner) => jqProgram(inner)?.replace(/^.*$/s, "collect into an array ($&)")],
    [
      /^\{(.+)\}$/s,
      (inner) =>
        all(split(inner, ","), forms([/^"?([\w-]+)"?\s*(?::|$)/, "`$1`"]))
          ?.join(", ")
          .replace(/^/, "build an object with "),
    ],
    [/^(\w+|\.[\w.]+) ([-+*/]|[=!<>]=|[<>]) (\w+|\.[\w.]+|"[^"]*")$/, "work out `$1 $2 $3`"],
    [/^"(.*\\\(.*)"$/, "fill in the text `$1`"],
    [/^(\.[\w.[\]]+)\s*=\s*([^=].*)$/, "set `$1` to `$2`"],
    [/^(\.[\w.[\]]+)\s*\/\/\s*(.+)$/, "take `$1`, or `$2` if that is null or false"],
  ),
);

export function jqProgram(text: string): string | undefined {
  return all(split(text, "|"), (stage) => all(split(stage, ","), filter)?.join(", and also "))?.join("; then ");
}
