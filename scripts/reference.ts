// Writes the man page and the command reference from the registry. A test fails when either is out of date.
import { writeFileSync } from "node:fs";
import { manPage } from "./reference/man-page.ts";
import { markdownReference } from "./reference/markdown.ts";

for (const [path, text] of Object.entries({ "yo.1": manPage(), "docs/reference.md": markdownReference() })) {
  writeFileSync(new URL(`../${path}`, import.meta.url), text);
  console.log(`Wrote ${path}`);
}
