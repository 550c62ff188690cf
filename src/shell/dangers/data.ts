import type { Danger } from "./danger.ts";

const REPLACES = "can replace a database's data";
const DELETES = "deletes data";

/** Databases and queues, where no verb of `verbs.ts` gives the harm away. */
export const DATA_DANGERS: readonly Danger[] = [
  { programs: "dropdb dropuser pg_dropcluster pg_resetwal pg_rewind pg_archivecleanup", does: DELETES },
  { programs: "pg_restore", unless: "-l --list -f --file", does: REPLACES },
  { programs: "mongorestore myloader influxd-restore", does: REPLACES },
  { programs: "mongoimport", flags: "--drop", does: REPLACES },
  { programs: "mysqlimport", flags: "-d --delete -r --replace", does: REPLACES },
  { programs: "xtrabackup mariabackup", flags: "--copy-back --move-back", does: REPLACES },
  { programs: "pgbench", flags: "-i --initialize", does: REPLACES },
  { programs: "bq", flags: "--replace", does: REPLACES },
  { programs: "wp", text: /\bdb (?:import|clean)|search-replace|site empty/, does: REPLACES },
  { programs: "drush", text: /\bsql[:-]sync|\bsite[:-]install|^si\b/, does: REPLACES },
  { programs: "heroku", text: /\bpg:(?:copy|push)/, does: REPLACES },
  { programs: "bq wp wrangler turso", text: /\b(?:drop|truncate) table|\bdelete from/i, does: DELETES },
  {
    programs: "redis-cli valkey-cli",
    text: /(?:^| )(?:unlink|swapdb|replicaof|slaveof|cluster reset|config set)\b/i,
    does: DELETES,
  },
];

export const DESTRUCTIVE_QUERY = new RegExp(
  [
    // Without ANALYZE, EXPLAIN only plans the statement.
    /(?<!\bexplain (?:query plan )?)\b(?:delete\s+(?:\w+\s+)?from|update\s+\S[^;]{0,200}?\sset|(?:replace|merge)\s+into)\b/,
    /\b(?:drop|truncate|alter|revoke|del)\s+(?!(?:from|as|and|or)\b)[\w"`'$\\[{]|\bdetach delete\b|\brestore database\b/,
    /\.(?:drop\w*|delete\w*|remove|update\w*|replaceOne|findOneAnd\w+)\(|(?:^|[ "'])\.restore\b|\bdel$/,
    /\b(?:flush(?:all|db)|shutdown|pg_terminate_backend|reset (?:master|slave|replica))\b|\bgrant\b.{0,200}\bto (?:public|\S*%)/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "i",
);

/** The ways to give a client a file of statements, such as a dump. */
export const QUERY_FILE =
  /(?:^| )(?:(?:-f|--file|-i|-init)[ =]?\S*\.(?:[cs]ql|dump)\b|--file[ =]|(?:source|\.read|\\i) \S|@\S+\.sql)/;
