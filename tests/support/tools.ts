import { existsSync } from "node:fs";
import { join } from "node:path";
import { mockProvider } from "./mock-provider.ts";
import { yoInTerminal } from "./terminal.ts";
import { sandbox } from "./yo.ts";

export const QUESTION = "what do my notes say";
export const NOTE = "The boiler code is tangerine.";
export const read = (path = "note.txt") => ({ name: "read_file", input: { path } });
export const run = (command) => ({ name: "run_command", input: { command } });

/** A user with two notes in their working folder. `settings` go at the top of their config. */
export async function toolUser(api = "openai-chat", { settings = "", ...options } = {}) {
  const mock = await mockProvider(options);
  const yo = sandbox({ config: `${settings}\n${mock.config(api)}` });
  yo.write("note.txt", `${NOTE}\n`);
  yo.write("café.txt", "Closed on Mondays.\n");
  const asked = () => mock.requests.filter(({ method }) => method === "POST");
  return {
    mock,
    yo,
    asked,
    last: () => asked().at(-1),
    /** yo may recover from a refusal, so an answer alone does not show that there was none. */
    refusals: () => asked().flatMap(({ rejected }) => rejected ?? []),
    exists: (name) => existsSync(join(yo.home, name)),
    terminal: (args) => yoInTerminal(yo, args, { rows: 60 }),
  };
}
