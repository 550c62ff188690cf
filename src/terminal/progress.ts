import type { Host } from "../system/host.ts";
import type { Reporter } from "./reporter.ts";

export interface Progress {
  show(bytesSoFar: number): void;
  /** Wipes the bar. */
  end(): void;
}

const WIDEST_BAR = 30;
const NARROWEST_BAR = 5;
const CLEAR_TO_END = "\x1b[K";

export function formatBytes(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  const kilobytes = Math.round(bytes / 1000);
  return kilobytes < 1000 ? `${kilobytes} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** A narrow terminal loses the bar first, then the label. */
function progressLine(label: string, percent: number, total: number, width: number): string {
  const figures = `${String(percent).padStart(3)}% of ${formatBytes(total)}`;
  const cells = Math.min(WIDEST_BAR, width - Bun.stringWidth(`${label} [] ${figures}`));
  if (cells >= NARROWEST_BAR) {
    return `${label} [${"#".repeat(Math.floor((cells * percent) / 100)).padEnd(cells, "-")}] ${figures}`;
  }
  return Bun.stringWidth(`${label} ${figures}`) <= width ? `${label} ${figures}` : figures.slice(0, width);
}

/** Draws on standard error, and only where a person is watching. */
export function progressBar({ stderr, env }: Host, reporter: Reporter, label: string, totalBytes: number): Progress {
  const isWanted = stderr.isTerminal && reporter.verbosity >= 0 && env.TERM !== "dumb";
  let drawn: number | undefined;
  return {
    show(bytesSoFar: number): void {
      const percent = bytesSoFar >= totalBytes ? 100 : Math.floor((bytesSoFar * 100) / totalBytes);
      if (!isWanted || percent === drawn) return;
      drawn = percent;
      // Some terminals wrap as soon as the last column is written.
      stderr.write(`\r${progressLine(label, percent, totalBytes, stderr.columns() - 1)}${CLEAR_TO_END}`);
    },
    end(): void {
      if (drawn !== undefined) stderr.write(`\r${CLEAR_TO_END}`);
      drawn = undefined;
    },
  };
}
