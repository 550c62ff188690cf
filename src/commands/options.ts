import { EFFORTS } from "../config/types.ts";
import { COUNT, SECONDS, TEMPERATURE } from "../config/value-types.ts";
import { COLOR_MODES } from "../terminal/style.ts";
import type { Argument, OptionSpecs } from "./spec.ts";

export const GLOBAL_OPTIONS = {
  json: { type: "flag", help: "Print the result as one JSON object" },
  verbose: { type: "count", short: "v", help: "Show requests; twice adds stack traces" },
  quiet: { type: "count", short: "q", help: "Hide notices; twice hides warnings too" },
  color: { type: "text", value: "WHEN", choices: COLOR_MODES, help: "Use colour: auto, always or never" },
  help: { type: "flag", short: "h", help: "Show help" },
  version: { type: "flag", short: "V", help: "Show the version" },
} as const satisfies OptionSpecs;

export const MODEL_OPTIONS = {
  provider: { type: "text", short: "p", value: "NAME", completes: "provider", help: "Provider to ask" },
  model: { type: "text", short: "m", value: "ID", completes: "model", help: "Model to ask, or an alias of one" },
  "max-tokens": {
    type: "number",
    short: "n",
    value: "N",
    limit: COUNT,
    help: "Cap the answer's length",
  },
  temperature: { type: "number", short: "T", value: "N", limit: TEMPERATURE, help: "Randomness, from 0 to 2" },
  effort: {
    type: "text",
    value: "LEVEL",
    choices: EFFORTS,
    help: "How hard the model thinks, from none to max",
  },
  system: { type: "text", short: "s", value: "TEXT", help: "Replace the default system prompt" },
  role: { type: "text", short: "r", value: "NAME", completes: "role", help: "Use a role's prompt" },
  file: {
    type: "list",
    short: "f",
    value: "PATH",
    completes: "file",
    help: "Attach a file, folder, glob or URL; repeatable",
  },
  last: { type: "flag", help: "Attach the last command, its status and its output" },
  continue: { type: "flag", short: "c", help: "Continue this shell's last conversation, or the latest" },
  conversation: {
    type: "text",
    short: "C",
    value: "NAME|ID",
    completes: "conversation",
    help: "Continue this conversation, or start one so named",
  },
  schema: { type: "text", value: "FILE", completes: "file", help: "Answer in JSON that fits this JSON Schema" },
  tools: { type: "flag", help: "Let the model look at this machine before it answers" },
  "no-tools": { type: "flag", help: "Do not let it, whatever the config says" },
  "max-steps": { type: "number", value: "N", limit: COUNT, help: "How many requests may call tools; 10 by default" },
  raw: { type: "flag", help: "Print the text as the model sent it" },
  copy: { type: "flag", help: "Copy the answer to the clipboard" },
  cache: { type: "flag", help: "Reuse the answer to an identical request" },
  "dry-run": { type: "flag", help: "Print the request instead of sending it" },
  "env-file": { type: "text", value: "FILE", completes: "file", help: "Read variables from this file" },
  timeout: {
    type: "number",
    value: "SECONDS",
    limit: SECONDS,
    help: "Give up after this much silence",
  },
  usage: { type: "flag", help: "Show the tokens used, and their cost" },
  reasoning: { type: "flag", help: "Show the model's reasoning on standard error" },
  "no-history": { type: "flag", help: "Do not store this exchange" },
  "no-redact": { type: "flag", help: "Do not mask secrets" },
  "no-stdin": { type: "flag", help: "Do not read standard input" },
  "no-pane": { type: "flag", help: "Do not read the last command's output from the terminal" },
  "no-manuals": { type: "flag", help: "Do not use this machine's manuals" },
} as const satisfies OptionSpecs;

export const QUESTION_WORDS = { name: "words", optional: true, rest: "text" } as const satisfies Argument;
