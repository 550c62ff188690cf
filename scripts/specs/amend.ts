import type { Spec } from "../../src/manuals/specs/archive.ts";

/** For well-known commands whose spec does not say what they are. */
const SUMMARIES = new Map([
  ["aws", "Manage Amazon Web Services"],
  ["az", "Manage Microsoft Azure"],
  ["babel", "Compile JavaScript with Babel"],
  ["bunx", "Run a program from an npm package with Bun, fetching it if need be"],
  ["cosign", "Sign and verify container images and other files"],
  ["firebase", "Manage and deploy Firebase projects"],
  ["heroku", "Manage Heroku apps"],
  ["kubectl", "Control a Kubernetes cluster"],
  ["make", "Build targets by the rules of a makefile"],
  ["mosh", "Open a remote shell that survives a changing connection"],
  ["playwright", "Run browser tests with Playwright"],
  ["pytest", "Run Python tests"],
  ["su", "Run a shell or command as another user"],
  ["systemctl", "Control systemd and its services"],
  ["tailscale", "Manage this machine's connection to a Tailscale network"],
  ["webpack", "Bundle JavaScript modules and their assets"],
]);
/** Every subcommand takes these commands' own options, though their specs do not say so. */
const ALL_PERSISTENT = ["kubectl", "kubecolor"];

/** Fills the gaps in the spec of a top-level command. */
export function amendSpec(command: string, spec: Spec): Spec {
  const description = spec.description || (SUMMARIES.get(command) ?? "");
  if (!ALL_PERSISTENT.includes(command)) return { ...spec, description };
  return { ...spec, description, options: spec.options?.map((option) => ({ ...option, persistent: true })) };
}
