const DEFAULT_PORT = "11434";

/** Reads `OLLAMA_HOST` as Ollama does: `host`, `host:port`, `:port`, IPv6 or a URL, each with an optional path. */
export function ollamaUrl(value: string): string {
  const text = value.trim().replace(/^["']|["']$/g, "");
  if (text === "ollama.com") return "https://ollama.com";
  const [, scheme, authority = "", path = ""] = /^(?:([a-z]+):\/\/)?([^/]*)(.*)$/is.exec(text) ?? [];
  const isBareIpv6 = /^[0-9a-f]*:[0-9a-f]*:[0-9a-f:]*$/i.test(authority);
  const [, host = "", port] = isBareIpv6 ? ["", `[${authority}]`] : (/^(.*?)(?::(\d*))?$/s.exec(authority) ?? []);
  // An address to listen on is not one to dial.
  const dialled = host === "" || host === "0.0.0.0" ? "127.0.0.1" : host === "[::]" ? "[::1]" : host;
  // A scheme without a port means that scheme's own port.
  const dialledPort = port || (scheme ? "" : DEFAULT_PORT);
  return `${scheme ?? "http"}://${dialled}${dialledPort && `:${dialledPort}`}${path}`;
}
