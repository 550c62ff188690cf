// Runs the manual reader over every page in sections 1 and 8, and lists crashes, slow pages and leftover roff.
// Usage: node scripts/bootstrap.mjs bun scripts/check-manuals.ts [MANUAL_FOLDER]
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { readPage } from "../src/manuals/pages/read-page.ts";

const SLOW_MS = 3000;
/** A page about roff or regular expressions may print these on purpose, so read each finding against `man`. */
const ROFF = /\\f[BIRP](?![a-z]{2}\\)|\\f[[(]C|\\\((?:aq|em|bu|dq|lq|cq)|\\\*[([]|^\.(?:TP|PP|SH|IP|RS|BR)\b|\uffff/m;

async function findFault(path: string, name: string, section: string): Promise<[string, string] | undefined> {
  const start = performance.now();
  const manual = (await readPage(name, { kind: "man", path, section }))?.manual;
  if (performance.now() - start > SLOW_MS) return ["slow", ""];
  if (!manual) return ["unreadable", ""];
  const entries = [...manual.options, ...manual.entries].flatMap(({ term, description }) => [term, description]);
  const text = [manual.summary, manual.synopsis, manual.description, ...entries].join("\n");
  if (text.trim() === "") return ["empty", ""];
  const at = text.search(ROFF);
  return at < 0 ? undefined : ["roff", JSON.stringify(text.slice(Math.max(0, at - 30), at + 40))];
}

const root = process.argv[2] ?? "/usr/share/man";
const counts: Record<string, number> = { pages: 0, crash: 0, slow: 0, unreadable: 0, empty: 0, roff: 0 };
for (const section of ["1", "8"]) {
  const folder = join(root, `man${section}`);
  for (const file of existsSync(folder) ? readdirSync(folder) : []) {
    const name = file.slice(0, file.lastIndexOf(`.${section}`));
    const fault = await findFault(join(folder, file), name, section).catch(
      (error) => ["crash", String(error)] as const,
    );
    for (const kind of fault ? ["pages", fault[0]] : ["pages"]) counts[kind] = (counts[kind] ?? 0) + 1;
    if (fault) console.log(fault[0], file, fault[1]);
  }
}
console.log(JSON.stringify(counts));
process.exitCode = counts.crash || counts.slow ? 1 : 0;
