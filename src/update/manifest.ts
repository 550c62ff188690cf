export const MANIFEST_FILE = "dist-manifest.json";
export const MANIFEST_FORMAT = 1;

export type ArtifactKind = "archive" | "checksum" | "installer" | "homebrew" | "scoop" | "npm";

export interface Digest {
  size: number;
  sha256: string;
}

export interface Artifact extends Digest {
  name: string;
  kind: ArtifactKind;
  target: string | null;
}

export interface Executable extends Digest {
  target: string;
  /** Its path inside the target's archive. */
  path: string;
}

/** dist-manifest.json. Old updaters read new manifests, so fields are only ever added. */
export interface Manifest {
  format: number;
  name: string;
  version: string;
  executables: Executable[];
  artifacts: Artifact[];
}
