import { expect, vi } from "vitest";
import { start } from "./yo.ts";

/** Starts a process that runs `sql` on a database and keeps it open until it is stopped. */
export async function holdDatabase(file, sql) {
  const script = `
    globalThis.held = new (require("bun:sqlite").Database)(process.env.FILE);
    held.run(process.env.SQL);
    console.log("ready");
    setInterval(() => {}, 1000);`;
  const { child, seen, done } = start(process.execPath, ["-e", script], { env: { FILE: file, SQL: sql } });
  await vi.waitFor(() => expect(seen).toEqual({ stdout: "ready\n", stderr: "" }), { timeout: 20_000 });
  return {
    kill() {
      child.kill("SIGKILL");
      return done;
    },
  };
}
