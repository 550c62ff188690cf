// Reads PowerShell with tree-sitter, so that scripts can be checked on a machine that cannot run them.
import { createRequire } from "node:module";
import { Language, Parser } from "web-tree-sitter";

await Parser.init();
const grammar = createRequire(import.meta.url).resolve("tree-sitter-powershell/tree-sitter-powershell.wasm");
const parser = new Parser().setLanguage(await Language.load(grammar));

/** The root of the script's syntax tree. */
export const parsePowerShell = (script) => parser.parse(script).rootNode;

function faultsUnder(node) {
  if (!node.hasError) return [];
  const inner = node.isError ? [] : node.children.flatMap(faultsUnder);
  return inner.length > 0 ? inner : [node];
}

/** One line for each place where the script does not parse. */
export function powerShellErrors(script) {
  return faultsUnder(parsePowerShell(script)).map(
    (node) => `line ${node.startPosition.row + 1}: ${node.isMissing ? `missing ${node.type}` : node.text.slice(0, 80)}`,
  );
}

/** The name of each command that is called under `node`, in order. */
export const commandsIn = (node) => node.descendantsOfType("command_name").map(({ text }) => text);

/** The value of each single-quoted string under `node`. */
export const literalsIn = (node) =>
  node.descendantsOfType("verbatim_string_characters").map(({ text }) => text.slice(1, -1).replaceAll("''", "'"));
