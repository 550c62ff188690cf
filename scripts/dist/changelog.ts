import { decodeText } from "../../src/system/decode.ts";

/** A heading inside a block of code, such as a shell comment, starts no section. */
const CODE_OR_HEADING = /^(`{3,}|~{3,})[^`\n]*\n[\s\S]*?^\1|^## +(.*)/gm;

/** The text under `## 1.2.3`. The heading may also be written `## v1.2.3` or `## [1.2.3] - 2026-01-31`. */
export function releaseNotes(changelog: Uint8Array, version: string): string | undefined {
  const text = decodeText(changelog).replace(/\r\n?/g, "\n");
  const headings = [...text.matchAll(CODE_OR_HEADING)].filter(([, fence]) => !fence);
  const index = headings.findIndex(([, , title = ""]) => /^\[?v?([\w.-]+)/.exec(title)?.[1] === version);
  const heading = headings[index];
  if (!heading) return undefined;
  return text.slice(heading.index + heading[0].length, headings[index + 1]?.index).trim() || undefined;
}
