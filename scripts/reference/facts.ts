// What the man page and the reference both say. Text between backticks is code.
import { loadCommands } from "../../src/cli/registry.ts";
import { optionSynopsis } from "../../src/cli/synopsis.ts";
import { GLOBAL_OPTIONS, MODEL_OPTIONS } from "../../src/commands/options.ts";
import type { CommandSpec, OptionSpecs } from "../../src/commands/spec.ts";
import { ANY_NAME, SETTINGS } from "../../src/config/schema.ts";
import { PRESETS } from "../../src/providers/presets.ts";

/** A term, or several that mean the same, and its meaning. */
export type Row = readonly [terms: string | readonly string[], meaning: string];

export interface Table {
  title: string;
  /** What the terms are. */
  column: string;
  rows: readonly Row[];
}

export const SYNOPSES = ["yo [options] <question...>", "yo <command> [options]", "yo-update [options]"];

export const DESCRIPTION = [
  "yo streams the answer to a question from OpenAI, Anthropic, Gemini, Ollama or any compatible server. With no model, it answers questions about a command from this machine's manuals. Run `yo setup` to choose a model.",
  "Words that fit a command's grammar run that command, and all others are a question. `yo ask` or `--` makes a question of any words. Options go before a question, or after one that is in quotes.",
  "Standard output holds only the result. Notices and errors go to standard error.",
];

function optionRows(specs: OptionSpecs): Row[] {
  return Object.entries(specs).map(([name, spec]) => {
    const unsaid = spec.choices?.some((choice) => !spec.help.includes(choice));
    return [optionSynopsis(name, spec), unsaid ? `${spec.help} (${spec.choices?.join(", ")})` : spec.help];
  });
}

export interface CommandFacts extends CommandSpec {
  /** Sentences that follow the summary. */
  notes: string[];
  ownOptions: Row[];
}

function factsOf(command: CommandSpec): CommandFacts {
  const specs = command.options;
  const shared = Object.entries(MODEL_OPTIONS);
  const asksModel = shared.every(([name, spec]) => specs[name] === spec);
  const own = Object.entries(specs).filter(([name]) => !(asksModel && name in MODEL_OPTIONS));
  const aliases = command.paths.slice(1).map((path) => `\`yo ${path.join(" ")}\``);
  const notes = [
    command.details ?? "",
    aliases.length > 0 ? `Also written ${aliases.join(" or ")}.` : "",
    asksModel ? "Takes the options for asking a model." : "",
  ];
  return { ...command, notes: notes.filter(Boolean), ownOptions: optionRows(Object.fromEntries(own)) };
}

export const COMMAND_FACTS = (await loadCommands()).map(factsOf);

const providerVariables = [...PRESETS].flatMap(([name, { keyVariables, urlVariable }]): Row[] => [
  ...(keyVariables.length > 0 ? [[keyVariables, `The key for ${name}`] as const] : []),
  ...(urlVariable ? [[urlVariable.name, `The address of ${name}`] as const] : []),
]);

export const TABLES: readonly Table[] = [
  { title: "Options for asking a model", column: "Option", rows: optionRows(MODEL_OPTIONS) },
  { title: "Options of every command", column: "Option", rows: optionRows(GLOBAL_OPTIONS) },
  {
    title: "Settings",
    column: "Key",
    rows: SETTINGS.map(({ key, help, default: fallback }) => [
      key.replaceAll(ANY_NAME, "NAME"),
      fallback === undefined ? help : `${help}; \`${fallback}\` by default`,
    ]),
  },
  {
    title: "Exit status",
    column: "Code",
    rows: [
      ["0", "Done, even if the token cap cut the answer or the reader closed the pipe"],
      ["1", "The provider, network or disk failed, or the model refused or gave no text"],
      ["2", "The usage, config or input is wrong, or a model is needed and none is set up"],
      ["130", "Interrupted"],
      ["any", "When `yo cmd` or `yo fix` runs a command, the status of that command"],
    ],
  },
  {
    title: "Environment",
    column: "Variable",
    rows: [
      [["YO_PROVIDER", "YO_MODEL"], "The provider and model; they win over the config, and options win over them"],
      ["YO_CONFIG", "Another config file"],
      ["YO_RELEASES_URL", "Where `yo update` looks for releases"],
      ["YO_GITHUB_TOKEN", "A token for GitHub, for a private repository or a higher rate limit"],
      [["YO_SHELL", "YO_LAST_COMMAND", "YO_LAST_STATUS"], "Set for yo alone by the script of `yo init`"],
      ["YO_SESSION", "Set likewise: an id of the shell, by which `-c` finds its last conversation"],
      ["YO_HANDOFF", "Set likewise: the file through which yo hands an accepted command to the shell"],
      ["YO_PICK", "Set likewise, by Alt-M alone: with no model, `yo cmd` prints the example that you pick"],
      [["YO_CMD_KEY", "YO_EXPLAIN_KEY"], "Other keys for the script of `yo init` to bind"],
      ...providerVariables,
      [["HTTPS_PROXY", "HTTP_PROXY", "NO_PROXY"], "The proxy, and the hosts that are reached without it"],
      [["XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME"], "Replace `~/.config`, `~/.local/share` and `~/.cache`"],
      ["MANPATH", "Where the manuals are"],
      ["SHELL", "The shell that answers and commands are written for"],
      ["TMUX_PANE", "The pane in which `yo fix` reads the failed command's output"],
      [["VISUAL", "EDITOR"], "The editor"],
      ["NO_COLOR", "Turns colour off, as does `TERM=dumb`"],
    ],
  },
  {
    title: "Files",
    column: "Path",
    rows: [
      ["~/.config/yo/config.toml", "The settings"],
      ["~/.local/share/yo/history.db", "Past conversations"],
      ["~/.cache/yo/", "Cached answers, manuals and model names; safe to delete"],
      ["./.env", "Read for an API key when no other source has one"],
    ],
  },
];
