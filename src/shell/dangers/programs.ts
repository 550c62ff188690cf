import { list } from "./danger.ts";

export const SHELLS = "sh ash bash csh dash fish ksh mksh tcsh zsh pwsh powershell cmd source .";
export const INTERPRETERS = "python perl ruby node nodejs php lua deno bun osascript tclsh Rscript";
export const DOWNLOADERS = "curl wget fetch http https aria2c nc ncat";
export const DATABASE_CLIENTS =
  "psql mysql mariadb sqlite duckdb sqlcmd sqlplus clickhouse-client cqlsh mongo mongosh redis-cli valkey-cli pgcli mycli litecli usql cockroach snowsql trino beeline cypher-shell influx";
/** These start a command that the parser does not follow. */
export const LAUNCHERS =
  list(`npx bunx pnpx uv uvx poetry pipenv pipx bundle conda direnv mise nix-shell tmux screen entr
  chronic ifne gosu su-exec sg setpriv prlimit numactl firejail bwrap proxychains torsocks xvfb-run hyperfine wsl adb
  vagrant lxc incus oc toybox noglob nocorrect repeat trap alias systemd-inhibit`);

/** The options whose value is a file that is replaced. */
export const OUTPUT_OPTIONS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    curl: "-o --output",
    wget: "-O --output-document",
    sort: "-o --output",
    shuf: "-o --output",
    iconv: "-o --output",
    openssl: "-out -keyout",
    pandoc: "-o --output",
    gpg: "-o --output",
    pg_dump: "-f --file",
    mysqldump: "-r --result-file",
    find: "-fprint -fprint0 -fprintf -fls",
  }),
);

/** One name for `python3.12`, `mkfs.ext4`, Homebrew's `gsed`, and `RM`, which macOS and Windows take for `rm`. */
export function familyOf(name: string): string {
  if (name === "Rscript") return name;
  return name
    .toLowerCase()
    .replace(/\.exe$/, "")
    .replace(/^(python|pip|perl|ruby|php|lua|sqlite)[\d.]+$/, "$1")
    .replace(/^(mkfs|fsck|newfs)[._].+/, "$1")
    .replace(/^g(rm|mv|cp|dd|sed|find|tar|shred|truncate|chmod|chown)$/, "$1");
}
