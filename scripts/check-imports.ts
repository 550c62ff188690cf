// Fails when an import points up the layers of `src/`, leaves `src/`, or closes a cycle.
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";

const ROOT = join(import.meta.dir, "..");

/** Highest first, as in docs/architecture.md. */
const LAYERS = [
  "main.ts",
  "cli",
  "commands",
  "setup",
  "doctor",
  "chat",
  "propose",
  "explain",
  "ask",
  "tools",
  "context.ts",
  "update",
  "providers",
  "input",
  "manuals",
  "shell",
  "history",
  "terminal",
  "config",
  "message.ts",
  "system",
];

/** Matched as text, because a transpiler drops the imports of types. */
const RELATIVE_IMPORT = /\b(?:from|import)\s*\(?\s*"(\.\.?\/[^"]+)"/g;

type Graph = ReadonlyMap<string, readonly string[]>;

function importsOf(file: string): string[] {
  const matches = readFileSync(join(ROOT, file), "utf8").matchAll(RELATIVE_IMPORT);
  return [...new Set(matches.map(([, path = ""]) => posix.join(posix.dirname(file), path)))];
}

function layerFaults(file: string, imports: readonly string[]): string[] {
  const depthOf = (path: string): number => (path.startsWith("src/") ? LAYERS.indexOf(path.split("/")[1] ?? "") : -1);
  if (!file.startsWith("src/")) return [];
  if (depthOf(file) < 0) return [`${file} is in no layer. Add its folder to scripts/check-imports.ts.`];
  return imports
    .filter((target) => target.endsWith(".ts") && depthOf(target) < depthOf(file))
    .map((target) => `${file} imports ${target}, which is not below it.`);
}

function cycles(graph: Graph): string[] {
  const found: string[] = [];
  const finished = new Set<string>();
  const visit = (file: string, trail: readonly string[]): void => {
    if (trail.includes(file)) {
      found.push(`Cycle: ${[...trail.slice(trail.indexOf(file)), file].join(" → ")}`);
    } else if (!finished.has(file)) {
      for (const target of graph.get(file) ?? []) visit(target, [...trail, file]);
      finished.add(file);
    }
  };
  for (const file of graph.keys()) visit(file, []);
  return found;
}

const files = [...new Bun.Glob("{src,scripts,npm}/**/*.ts").scanSync(ROOT)]
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => !file.endsWith(".test.ts"))
  .sort();
const graph: Graph = new Map(files.map((file) => [file, importsOf(file)]));
const faults = [...[...graph].flatMap(([file, imports]) => layerFaults(file, imports)), ...cycles(graph)];

for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exit(1);
console.log(`Checked the imports of ${files.length} files.`);
