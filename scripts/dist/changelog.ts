import { decodeText } from "../../src/system/decode.ts";

/** The text under `## 1.2.3`. The heading may also be written `## v1.2.3` or `## [1.2.3] - 2026-01-31`. */
export function releaseNotes(changelog: Uint8Array, version: string): string | undefined {
  const sections = decodeText(changelog).replace(/\r\n?/g, "\n").split(/^## +/m).slice(1);
  const section = sections.find((text) => /^\[?v?([\w.-]+)/.exec(text)?.[1] === version);
  return section?.replace(/^.*/, "").trim() || undefined;
}
