import { code, forms } from "./wording.ts";

export const image = forms([
  /^(?:([\w-]+(?:\.[\w.-]+(?::\d+)?|:\d+))\/)?([a-z\d][a-z\d._/-]*)(?::([\w.-]+))?(@sha256:\w+)?$/,
  (registry, name, tag, digest) =>
    `the image ${code(name)}, ${digest ? "pinned by its digest" : tag ? `tag ${code(tag)}` : "with the default tag, `latest`"}${registry && `, in the registry ${registry}`}`,
]);
export const portMapping = forms(
  [
    /^(?:([\d.]+):)?([\d-]+):([\d-]+)(?:\/(tcp|udp))?$/,
    (address, host, inner, protocol) =>
      `${protocol && `${protocol.toUpperCase()} `}port ${host} of the host${address && ` (address ${address})`} leads to port ${inner} of the container`,
  ],
  [/^(\d+)$/, "a free port of the host leads to port $1 of the container"],
);
export const volume = forms(
  [
    /^([^:]+):(\/[^:]*)(?::([\w,]+))?$/,
    (source, target, flags) =>
      `${/^\w[\w.-]*$/.test(source) ? "the volume" : "the host's"} ${code(source)} appears in the container at ${code(target)}${/\bro\b/.test(flags) ? ", read-only" : ""}`,
  ],
  [/^(\/[^:]*)$/, "an unnamed volume at `$1` in the container"],
);
export const containerPath = forms([/^(\w[\w./-]*):(.+)$/, "`$2` in the container `$1`"]);
export const portForward = forms([/^(\d+):(\d+)$/, "local port $1 leads to port $2 in the cluster"]);
export const resource = forms([/^([a-z.]+)\/([a-z\d][a-z\d.-]*)$/, "the resource of type `$1` named `$2`"]);
export const selector = forms([
  /^([\w./-]+)(!?)==?([\w.-]+)$/,
  (label, not, value) => `those whose label ${code(label)} is ${not && "not "}${code(value)}`,
]);
export const packageVersion = forms(
  [/^(@?[\w./-]+?(?:\[[\w,]+\])?)(?:@|==?)([\^~]?\d[\w.*+:~-]*)$/, "the package `$1`, at version `$2`"],
  [/^(@?[\w./-]+)@latest$/, "the latest release of `$1`"],
  [/^([\w.-]+)>=([\d.]+)$/, "the package `$1`, version $2 or later"],
);
export function mount(text: string): string | undefined {
  const source = /(?:^|,)(?:src|source)=([^,]+)/.exec(text)?.[1];
  const target = /(?:^|,)(?:dst|destination|target)=([^,]+)/.exec(text)?.[1];
  return (
    source &&
    target &&
    volume(`${source}:${target}${/(?:^|,)(?:ro|readonly)(?:=true|=1)?(?:,|$)/.test(text) ? ":ro" : ""}`)
  );
}
