// Records which functions a question runs, so that the build can put their bytecode side by side.
// See https://bun.com/docs/bundler/executables#profile-guided-bytecode-layout
import { join } from "node:path";
import { onTerminal, piped } from "./measure.ts";
import type { Rig } from "./rig.ts";

export async function recordBytecodeOrder(rig: Rig): Promise<void> {
  const question = rig.question();
  // Only the first question creates the history, so the second is the usual one.
  await piped(question, "exit")();
  const path = join(import.meta.dir, "bytecode.order");
  // A terminal adds the renderer to all that a pipe needs.
  await onTerminal({ ...question, env: { ...question.env, BUN_BYTECODE_ORDER_OUT: path } }, "exit")();
  console.log(`Wrote ${path}`);
}
