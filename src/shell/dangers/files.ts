import type { Danger } from "./danger.ts";
import { INTERPRETERS } from "./programs.ts";

const AWKS = "awk gawk mawk nawk";
const DELETES = "deletes files";
const OVERWRITES = "can overwrite files";
const IN_PLACE = "changes files in place";
const DESTRUCTIVE_CODE =
  /\b(?:unlink|rmtree|remove_tree|rmdir|rm_rf?|rm|truncate|rename|chmod|chown|kill|system|popen|exec|spawn|writeFile)(?:Sync)?\b|\b(?:os\.(?:remove|replace)|File\.(?:delete|write)|subprocess|child_process|shutil|eval|write_text|file_put_contents|qx|do shell script)\b|\bopen\b.*["'](?:wb?|>[^"']*)["']|`/s;

/** Deleting and overwriting. */
export const FILE_DANGERS: readonly Danger[] = [
  { programs: "rm rmdir unlink shred srm wipe rimraf trash-empty", does: DELETES },
  { programs: "find", flags: "-delete", does: DELETES },
  { programs: "rsync", text: /(?:^| )--(?:del|remove-s)/, unless: "-n --dry-run", does: DELETES },
  { programs: "tar zip", flags: "--remove-files --delete --move --recursive-unlink", does: DELETES },
  { programs: "zip", flags: "-m -d", does: DELETES },
  { programs: "fdupes jdupes", flags: "-d --delete", does: DELETES },
  { programs: "journalctl", text: /--vacuum/, does: "deletes logs" },
  { programs: "history", flags: "-c -d -w", does: "changes the shell's history" },
  { programs: "crontab", unless: "-l -e", does: "replaces or removes scheduled jobs" },
  { programs: "at batch", unless: "-l -c", does: "schedules commands that cannot be checked" },

  {
    programs: "rename mmv",
    unless: "-n --nono --no-act -o --no-overwrite",
    does: "moves files and can overwrite others",
  },
  { programs: "truncate sponge patch", unless: "--dry-run --check", does: IN_PLACE },
  { programs: "install", unless: "-d --directory", does: OVERWRITES },
  { programs: "gzip gunzip bzip2 bunzip2 xz unxz zstd", flags: "-f --force", unless: "-c --stdout", does: OVERWRITES },
  { programs: "7z 7za 7zz", text: /^d |-sdel|-aoa|^[xe] .*-y/, does: OVERWRITES },
  { programs: "ln", flags: "-f --force", does: OVERWRITES },
  { programs: "unzip", flags: "-o", does: OVERWRITES },
  { programs: "tar", flags: "--overwrite -P --absolute-names", does: OVERWRITES },
  { programs: "tar", text: /(?:^| )(?:-C ?|--directory[= ])\/(?: |$)/, flags: "-x --extract", does: OVERWRITES },
  { programs: "tar", flags: "--to-command --checkpoint-action", does: "runs commands that cannot be checked" },
  { programs: "curl", flags: "-O --remote-name --remote-name-all", does: OVERWRITES },
  { programs: "curl", text: /(?:-X|--request) ?DELETE\b/i, does: "asks a server to delete something" },
  { programs: "sed perl ruby yq", flags: "-i --in-place --inplace", does: IN_PLACE },
  { programs: "mogrify", unless: "-path -format", does: IN_PLACE },
  { programs: "magick gm", text: /^mogrify/, unless: "-path -format", does: IN_PLACE },
  { programs: "exiftool", text: /-overwrite_original|-delete_original/, does: IN_PLACE },
  { programs: "jpegoptim", unless: "-n --noaction -d --dest --stdout", does: IN_PLACE },
  { programs: "optipng oxipng", unless: "-out --out -dir --dir -simulate -backup -keep", does: IN_PLACE },
  { programs: "pngquant", flags: "-f --force", does: OVERWRITES },
  { programs: "gifsicle", flags: "-b --batch", does: IN_PLACE },
  {
    programs: "sips",
    text: /(?:^| )(?:-[szZrcf]|--(?:resample|rotate|crop|flip))/,
    unless: "-o --out",
    does: IN_PLACE,
  },
  { programs: "qpdf mat2", flags: "--replace-input --inplace", does: IN_PLACE },
  { programs: "dos2unix unix2dos", text: /./, unless: "-n --newfile -i --info", does: IN_PLACE },
  { programs: "recode", text: /\S [^-]/, does: IN_PLACE },
  { programs: "sd", text: /(?:^| )[^-]\S* \S+ \S/, unless: "-p --preview", does: IN_PLACE },
  { programs: "fallocate", flags: "-p --punch-hole -z --zero-range -c --collapse-range", does: IN_PLACE },
  { programs: "rdfind", text: /-deleteduplicates true/, except: /-dryrun true/, does: DELETES },
  { programs: "gpg", text: /--delete-/, does: "deletes keys" },
  { programs: "ssh-add", flags: "-D", does: "deletes keys" },
  { programs: "http https xh", verbs: "DELETE", does: "asks a server to delete something" },
  { programs: "curl", text: /_delete_by_query/, does: "asks a server to delete something" },
  { programs: AWKS, text: /(?:-i|--include)[ =]?inplace/, does: IN_PLACE },
  {
    programs: AWKS,
    text: /\bsystem ?\(|\| ?getline|\bprintf?\b(?:"[^"]*"|[^;{}"]){0,200}[>|] ?(?!"\/dev\/(?:std|null))["$(a-z]/,
    does: "runs commands or writes files",
  },
  {
    programs: "sed",
    text: /(?:^|[ ;{\d$])(?:e(?: |$)|w \S)|\/[gip]*(?:e[gip]*(?:$|[ ;}])|w \S)/,
    does: "runs commands or writes files",
  },
  {
    programs: INTERPRETERS,
    flags: "-c -e -E -p -r --eval",
    text: DESTRUCTIVE_CODE,
    does: "runs code that can do harm",
  },
];
