// A real interactive shell that has loaded `yo init`, with a mock provider behind it.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { mockProvider } from "./mock-provider.ts";
import { KEYS, startInTerminal } from "./terminal.ts";
import { executable, sandbox } from "./yo.ts";

// Each prompt is numbered, so that a test can wait for the next one.
const SHELLS = {
  bash: {
    file: ".bashrc",
    args: ["-i"],
    prompt: "PS1='[$((++prompts))]> ' PS2='more> '",
    load: 'eval "$(yo init bash)"',
  },
  zsh: {
    file: ".zshrc",
    args: ["-d", "-i"],
    prompt: "count() { PS1=\"[$((++prompts))]> \" }; prompts=0 PS2='more> '; precmd_functions+=(count); bindkey -e",
    load: 'eval "$(yo init zsh)"',
  },
  fish: {
    file: ".config/fish/config.fish",
    args: ["-i"],
    prompt: `set fish_greeting; set fish_autosuggestion_enabled 0; set prompts 1
      function count_prompt --on-event fish_postexec; set -g prompts (math $prompts + 1); end
      function fish_mode_prompt; end
      function fish_prompt; echo "[$prompts]> "; end`,
    load: "yo init fish | source",
  },
  pwsh: {
    file: ".config/powershell/Microsoft.PowerShell_profile.ps1",
    args: ["-NoLogo", "-NoProfileLoadTime"],
    prompt: `Set-PSReadLineOption -PredictionSource None
      function prompt { $global:succeeded = $?; "[$(@(Get-History).Count + 1)]> " }`,
    load: "yo init powershell | Out-String | Invoke-Expression",
  },
};

export const has = ({ box }, name) => existsSync(join(box.home, name));

/**
 * `before` and `after` are start-up lines on either side of `load`, the one that loads yo.
 * `under` is a program and its arguments, such as strace, that starts the shell.
 */
export async function liveShell(name, options = {}) {
  const { file, args, prompt } = SHELLS[name];
  const { before = "", after = "", load = SHELLS[name].load, twice = false, env = {}, under = [] } = options;
  const mock = await mockProvider();
  const box = sandbox({ config: mock.config(), env: { PATH: `${dirname(executable)}:${process.env.PATH}`, ...env } });
  box.write(
    file,
    `${["prompts=0".repeat(name === "bash"), prompt, before, load, twice ? load : "", after].join("\n")}\n`,
  );
  // Keeps fish from indexing every man page in the background.
  for (const folder of [".local/share", ".cache"]) box.write(`${folder}/fish/generated_completions/none`, "");
  const [program, ...words] = [...under, name, ...args];
  const terminal = startInTerminal(program, words, { env: box.env, cwd: box.home, columns: 160, rows: 100 });
  let prompts = 1;
  const line = (text) => terminal.waitFor((screen) => screen.endsWith(`[${prompts}]> ${text}`.trimEnd()));
  await line("");

  /** Types a line, and returns what is printed between it and the next prompt. */
  async function enter(keys, accept = KEYS.enter) {
    terminal.type(keys + accept);
    prompts++;
    const screen = await line("");
    const output = screen.slice(screen.lastIndexOf(`[${prompts - 1}]>`));
    return output.split("\n").slice(1, -1).join("\n");
  }

  /** Enters a line that must ask the model, and returns the question. */
  async function ask(keys) {
    const count = mock.requests.length;
    await enter(keys);
    if (mock.requests.length === count) throw new Error(`Nothing was asked:\n${terminal.screen()}`);
    return mock.requests.at(-1).messages.at(-1).text;
  }

  return { ...terminal, mock, box, enter, ask, line };
}
