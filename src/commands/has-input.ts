import type { Host } from "../system/host.ts";

/** Whether a file or a pipe brings text, beside the words. */
export function hasInput(options: { file: readonly string[]; "no-stdin": boolean }, { stdin }: Host): boolean {
  return options.file.length > 0 || (!options["no-stdin"] && !["terminal", "none"].includes(stdin.kind()));
}
