import { basename } from "node:path";

export type Generated = "lock file" | "minified" | "source map" | "generated";

const LOCK_FILE =
  /\.(?:lock|lockfile|lockb)$|[.-]lock\.(?:json|ya?ml|hcl|toml)$|^(?:(?:npm-)?shrinkwrap\.(?:json|yaml)|go(?:\.work)?\.sum|(?:package|cartfile)\.resolved|pylock\.(?:.+\.)?toml|cabal\.project\.freeze)$/;
const GENERATED_NAME = /\.(?:tsbuildinfo|pb\.(?:go|cc|h)|g\.dart|freezed\.dart)$|_pb2(?:_grpc)?\.pyi?$|^\.pnp\.c?js$/;
const HEADER_LINES = 30;
/** The comments and blank lines that open a file. */
const COMMENT = /^\s*(?:$|\/[/*]|[#*;%]|--|<[!?]|"""|\(\*|dnl\b)/;
const SAYS_GENERATED =
  /^\W*(?:@generated\b|<auto-?generated|(?:this (?:\w+ ){1,2})(?:is|was|has been) (?:auto-?|automatically |machine[- ])generated)/im;
const MENTIONS_GENERATING =
  /^\W*(?:do not \w+\W+)?(?:(?:this|code|file|is|was|automatically|auto)\W*){0,5}generated\b/im;
const FORBIDS_EDITS = /\b(?:do not|don't|never) (?:\w+ )?(?:edit|modify)\b/i;
/** No one writes code in lines of this length. */
const MINIFIED_LINE = 1000;

function hasGeneratedHeader(name: string, lines: string[]): boolean {
  const end = lines.findIndex((line) => !COMMENT.test(line));
  const comments = lines.slice(0, Math.min(end < 0 ? lines.length : end, HEADER_LINES));
  // In prose, # and * start a heading and a list.
  const header = comments.filter((line) => !/\.(?:md|txt|rst)$/.test(name) || line.startsWith("<!--")).join("\n");
  return SAYS_GENERATED.test(header) || (MENTIONS_GENERATING.test(header) && FORBIDS_EDITS.test(header));
}

/** Long lines of code make up most of it. One long string, such as an embedded picture, has too few braces. */
function isMinified(start: string, lines: string[]): boolean {
  const long = lines.filter((line) => line.length > MINIFIED_LINE).join("");
  return long.length > start.length / 2 && long.split(/[{};]/).length > long.length / 200;
}

/** What kind of program-made file this is, going by its name and its first few kilobytes. */
export function generatedKind(path: string, start: string): Generated | undefined {
  const name = basename(path).toLowerCase();
  const lines = start.split(/\r\n?|\n/);
  if (LOCK_FILE.test(name)) return "lock file";
  if (name.endsWith(".map") && /"(?:version"\s*:\s*3|mappings"|sources")/.test(start)) return "source map";
  if (/\.(?:[cm]?js|css)$/.test(name) && (/[.-]min\.\w+$/.test(name) || isMinified(start, lines))) return "minified";
  return GENERATED_NAME.test(name) || hasGeneratedHeader(name, lines) ? "generated" : undefined;
}
