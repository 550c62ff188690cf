import { version } from "../../package.json";

/** What the release builder tells an executable about itself. */
export interface ReleaseInfo {
  version: string;
}

declare const YO_RELEASE: string | undefined;

/** Absent in a build from source. */
const RELEASE: ReleaseInfo | undefined = typeof YO_RELEASE === "string" ? JSON.parse(YO_RELEASE) : undefined;

export const VERSION: string = RELEASE?.version ?? version;
