import { messageOf } from "../../../src/system/errors.ts";
import { asRecord, parseJson } from "../../../src/system/json.ts";
import { type Channel, check, type Installed, type Trial } from "./trial.ts";

function checkSays(command: string, said: string, expected: string): void {
  check(said.includes(expected), `${command} should say "${expected}", but said:\n${said.trimEnd()}`);
}

/** Does what a user does first: asks for the version, asks a question, and looks for an update. */
export async function tryInstalled(trial: Trial, { yo, updater }: Installed, { manager }: Channel): Promise<void> {
  const { run, standIn } = trial;
  const { version, publicKey } = trial.manifest;
  const printed = (await run(yo, ["--version"])).trim();
  check(printed === `yo ${version}`, `yo --version printed "${printed}", not "yo ${version}".`);
  checkSays("yo ask", await run(yo, ["ask", "name a river"]), standIn.answer);

  const [program, ...first] = updater;
  if (publicKey) {
    // This passes only if the key inside the executable is one that signed the manifest.
    const found = await run(program, [...first, "--check", "--json"]);
    const { current, latest } = asRecord(parseJson(found));
    check(current === version && latest === version, `yo-update --check did not find ${version}:\n${found.trimEnd()}`);
  }
  const expected = manager ?? (publicKey ? "is up to date" : "without a release key");
  checkSays("yo-update", await run(program, first).catch(messageOf), expected);
}
