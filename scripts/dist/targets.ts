export interface Target {
  triple: string;
  /** As Node's `process.platform` and `process.arch`. */
  os: "linux" | "darwin" | "win32";
  cpu: "x64" | "arm64";
  libc?: "glibc" | "musl";
  /** Bun's name for it: `--target=<bun>`, and the npm package `@oven/<bun>`. */
  bun: string;
}

const CPUS = [
  { prefix: "x86_64", cpu: "x64", bun: "x64" },
  { prefix: "aarch64", cpu: "arm64", bun: "aarch64" },
] as const;

const SYSTEMS = [
  { suffix: "unknown-linux-gnu", os: "linux", libc: "glibc", bun: "linux-CPU" },
  { suffix: "unknown-linux-musl", os: "linux", libc: "musl", bun: "linux-CPU-musl" },
  { suffix: "apple-darwin", os: "darwin", libc: undefined, bun: "darwin-CPU" },
  { suffix: "pc-windows-msvc", os: "win32", libc: undefined, bun: "windows-CPU" },
] as const;

export const TARGETS: readonly Target[] = SYSTEMS.flatMap(({ suffix, os, libc, bun }) =>
  CPUS.map((cpu) => ({
    triple: `${cpu.prefix}-${suffix}`,
    os,
    cpu: cpu.cpu,
    libc,
    bun: `bun-${bun.replace("CPU", cpu.bun)}`,
  })),
);
