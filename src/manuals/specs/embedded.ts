import { readFileSync } from "node:fs";
import path from "../../../.cache/specs.bin" with { type: "file" };
import { type Archive, openArchive } from "./archive.ts";

/** The specs that scripts/specs/ reduced at build time. */
export const embeddedSpecs: Archive = openArchive(readFileSync(path));
