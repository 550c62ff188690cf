import { code, commaList, forms, table } from "./wording.ts";

export const subnet = forms(
  [/^0\.0\.0\.0\/0$/, "every IPv4 address"],
  [
    /^((?:\d{1,3}\.){3}\d{1,3})\/(\d\d?)$/,
    (address, prefix) => {
      const octets = address.split(".").map(Number);
      if (Number(prefix) > 32 || octets.some((octet) => octet > 255)) return undefined;
      const span = 2 ** (32 - Number(prefix));
      const first = Math.floor(octets.reduce((sum, octet) => sum * 256 + octet) / span) * span;
      const dotted = (value: number): string => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255).join(".");
      return `an address with a prefix of ${prefix} bits: its network runs from ${dotted(first)} to ${dotted(first + span - 1)}`;
    },
  ],
);
export const url = forms([
  /^([a-z][a-z\d+]*):\/\/(?:[^@/]*@)?([\w.-]+)(?::(\d+))?(\/[^?#]*)?(?:\?([^#]*))?(?:#.*)?$/,
  (scheme, host, port, path, query) =>
    `a URL: ${scheme}, ${/^(?:s3|gs)$/.test(scheme) ? "bucket" : "host"} ${code(host)}${port && `, port ${port}`}${path.length > 1 ? `, path ${code(path)}` : ""}${query && `, query ${code(query)}`}`,
]);
export const login = forms([/^([\w.-]+)@([\w.-]+)$/, "user `$1` on the host `$2`"], [/^([\w.-]+)$/, "the host `$1`"]);
export const remotePath = forms([
  /^(?:([\w.-]+)@)?([\w.-]{2,}):(?!\/\/|:)(.*)$/,
  (user, host, path) =>
    `${path ? code(path) : "the home folder"} on the host ${code(host)}${user && `, as user ${code(user)}`}`,
]);
export const endpoint = forms([/^([\w.-]+):(\d+)$/, "port $2 of `$1`"], [/^:(\d+)$/, "port $1"]);
export const ports = commaList(
  forms([/^(\d+)$/, "port $1"], [/^(\d+)[-:](\d+)$/, "ports $1 to $2"], [/^(\d+)\/(tcp|udp)$/, "$2 port $1"]),
);

export const forward = (listener: string, connector: string) =>
  forms([
    /^(?:([\w.*-]+):)?(\d+):([\w.-]+):(\d+)$/,
    (bind, port, host, target) =>
      `port ${port} on ${listener}${bind && ` (address ${bind})`} leads to port ${target} of ${code(host)}, as seen from ${connector}`,
  ]);
export const socks = forms([/^(?:[\w.]+:)?(\d+)$/, "a SOCKS proxy on local port $1"]);
export const header = forms([/^([\w-]+): *\S/, "sends the header `$1` with this value"]);
export const setting = forms([/^([\w./-]+)=(.+)$/s, "sets `$1` to `$2`"]);
export const method = table(
  "GET fetch the resource|POST send data to the resource|PUT replace the resource|PATCH change part of the resource|DELETE delete the resource|HEAD fetch only the headers",
);
