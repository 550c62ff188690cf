// Checks one input after another. Each is first written to FOLDER/input, so that it outlives a crash or a kill.
import { readFileSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { YoError } from "../../src/system/errors.ts";
import { Random } from "./random.ts";
import { TARGETS } from "./registry.ts";

const [name = "", folder = "", seed, first, deadline, replayed] = process.argv.slice(2);
const target = (await TARGETS[name]?.())?.target;

for (let number = Number(first); target && Date.now() < Number(deadline); number++) {
  const input = replayed ? readFileSync(replayed) : target.generate(new Random(`${seed} ${number}`));
  writeFileSync(join(folder, "input"), input);
  writeSync(1, ".");
  try {
    await target.check(input, folder);
  } catch (error) {
    if (!(error instanceof YoError) || error.code === "internal") {
      writeSync(2, `${String(error).slice(0, 400)}\n${(error as Error).stack?.match(/^ +at .*/m) ?? ""}`);
      process.exit(1);
    }
  }
  if (replayed) break;
}
