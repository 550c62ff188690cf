import { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { TARGETS } from "./registry.ts";
import { supervise } from "./supervise.ts";

const USAGE = `Usage: npm run fuzz -- TARGET SECONDS [SEED]
       npm run fuzz -- TARGET FILE    checks a saved input again
Targets: ${Object.keys(TARGETS).join(", ")}. Needs Linux, because the caps are read from /proc.`;
const FINDINGS = ".cache/fuzz";

async function fuzz(name: string, seconds: number, seed: string, folder: string): Promise<boolean> {
  const deadline = Date.now() + seconds * 1000;
  let [done, findings] = [0, 0];
  while (Date.now() < deadline) {
    const { inputs, fault } = await supervise([name, folder, seed, `${done}`, `${deadline}`], folder);
    done += inputs;
    if (!fault) break;
    if (inputs === 0) throw new Error(`The target did not start: ${fault}`);
    const saved = join(FINDINGS, `${name}-${seed}-${done - 1}`);
    mkdirSync(FINDINGS, { recursive: true });
    copyFileSync(join(folder, "input"), saved);
    console.log(`${saved}: ${fault}`);
    findings++;
  }
  console.log(`${name}, seed ${seed}: ${done} inputs, ${findings} failed`);
  return findings === 0;
}

async function replay(name: string, file: string, folder: string): Promise<boolean> {
  const { fault } = await supervise([name, folder, "", "0", "Infinity", file], folder);
  console.log(`${file}: ${fault ?? "passes"}`);
  return !fault;
}

const [name = "", extent = "", seed = "1"] = process.argv.slice(2);
const isTimed = Number(extent) > 0;
if (!Object.hasOwn(TARGETS, name) || !(isTimed || existsSync(extent)) || process.platform !== "linux") {
  console.error(USAGE);
  process.exit(2);
}
const folder = mkdtempSync(join(tmpdir(), "yo-fuzz-"));
try {
  const passed = await (isTimed ? fuzz(name, Number(extent), seed, folder) : replay(name, extent, folder));
  process.exitCode = passed ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
