// A user with names that are hard to complete, and with yo on the PATH.
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { executable, sandbox } from "./yo.ts";

export const ODD_ROLES = ["two words", "it's", 'say "hi"', "x$(touch ran)`touch ran`", "back\\slash:*!", "été"];

const CONFIG = `
provider = "ollama"
[providers.work]
base_url = "http://127.0.0.1:9/v1"
api_key_cmd = "touch ran"
${ODD_ROLES.map((name) => `[roles.${JSON.stringify(name)}]\nprompt = "p"`).join("\n")}
`;

export function completionBox() {
  const box = sandbox({ config: CONFIG });
  box.write(".cache/yo/models.json", JSON.stringify({ ollama: ["gemma3:4b", "gemma3:12b"], work: ["large"] }));
  box.write("my notes.txt", "");
  box.write("folder/inner.json", "");
  const bin = join(box.home, ".bin");
  mkdirSync(bin);
  for (const name of ["yo", "yo-update"]) symlinkSync(executable, join(bin, name));
  box.env.PATH = `${bin}:${box.env.PATH}`;
  return box;
}
