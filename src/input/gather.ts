import type { Host } from "../system/host.ts";
import type { Reporter } from "../terminal/reporter.ts";
import type { Attachment } from "./attachment.ts";

export interface InputRequest {
  /** Files, folders, globs and URLs, in order. `-` is standard input. */
  files: string[];
  /** False under `--no-stdin`. */
  stdin: boolean;
  hasQuestion: boolean;
  /** Ends the wait for standard input. */
  signal?: AbortSignal;
}

/** All that goes with a question: what `files` name, then standard input unless `-` gave it a place. */
export async function gatherInput(request: InputRequest, host: Host, reporter: Reporter): Promise<Attachment[]> {
  const { files, signal } = request;
  const hasQuestion = request.hasQuestion || files.length > 0;
  const kind = request.stdin && !files.includes("-") ? host.stdin.kind() : "none";
  const readsStdin = kind !== "none" && !(kind === "terminal" && hasQuestion);
  if (files.length === 0 && !readsStdin) return [];

  const [{ TextBudget }, { attachStdin }] = await Promise.all([import("./limits.ts"), import("./stdin.ts")]);
  const reading = { host, reporter, budget: new TextBudget() };
  const named = files.length > 0 ? await (await import("./sources.ts")).attachSources(files, reading, signal) : [];
  return readsStdin ? [...named, ...(await attachStdin(hasQuestion, reading, signal))] : named;
}
