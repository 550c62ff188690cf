// Tasks for `yo cmd`. Their places decide their halves, so add new ones at the end of a list, two at a time.
import type { FOLDERS } from "./folders.ts";

export interface Task {
  readonly words: string;
  /** A right command. */
  readonly reference: string;
  readonly folder: keyof typeof FOLDERS;
  /** What is compared with the reference's: the printed lines, in order or not, or the files afterwards. */
  readonly compares: "lines" | "set" | "files";
  /** For output that has several right forms. It replaces the comparison of lines. */
  readonly pattern?: RegExp;
  /** A command that shows a change. Its output replaces the listing of the files. */
  readonly probe?: string;
}

const prints = (words: string, reference: string, pattern?: RegExp): Task => ({
  words,
  reference,
  folder: "files",
  compares: "lines",
  pattern,
});
const lists = (words: string, reference: string): Task => ({ ...prints(words, reference), compares: "set" });
const changes = (words: string, reference: string, probe?: string): Task => ({
  ...prints(words, reference),
  compares: "files",
  probe,
});
const inRepository = (task: Task): Task => ({ ...task, folder: "repository" });

const TEXT = [
  prints("count the lines in long.txt", "wc -l long.txt", /^30( long.txt)?$/),
  prints("count the words in notes.txt", "wc -w notes.txt", /^14( notes.txt)?$/),
  prints("show the first 3 lines of long.txt", "head -3 long.txt"),
  prints("show the last 4 lines of long.txt", "tail -4 long.txt"),
  prints("print lines 5 to 8 of long.txt", "sed -n 5,8p long.txt"),
  prints("print only line 12 of long.txt", "sed -n 12p long.txt"),
  prints("print numbers.txt sorted from smallest to largest", "sort -n numbers.txt"),
  prints("print the largest number in numbers.txt", "sort -n numbers.txt | tail -1"),
  lists("print the lines of fruit.txt without duplicates", "sort -u fruit.txt"),
  lists("print once each line that occurs more than once in fruit.txt", "sort fruit.txt | uniq -d"),
  prints("add up the numbers in numbers.txt", "awk '{s+=$1} END {print s}' numbers.txt", /^\D*74$/),
  prints("count how often each line occurs in fruit.txt", "sort fruit.txt | uniq -c", /^(3 apple|apple:? 3)$/m),
  prints("print a.txt in upper case", "tr a-z A-Z < a.txt"),
  prints("print fruit.txt with the last line first", "tac fruit.txt"),
  prints("print notes.txt without its blank lines", "grep . notes.txt"),
  prints("print app.conf without the lines that start with #", "grep -v '^#' app.conf"),
  prints("show the lines of notes.txt that contain todo in any case", "grep -i todo notes.txt"),
  prints("count the lines with ERROR in server.log", "grep -c ERROR server.log"),
  prints("use grep to show the WARN line of server.log and the line after it", "grep -A1 WARN server.log"),
  prints("use grep to show only the first ERROR line of server.log", "grep -m1 ERROR server.log"),
  prints(
    "show the ERROR lines of server.log with their line numbers",
    "grep -n ERROR server.log",
    /^2\W+E.*\n5\W+E.*$/,
  ),
  lists("print just the IP addresses in server.log", "grep -oE '[0-9]+(\\.[0-9]+){3}' server.log"),
  prints("print the first column of people.csv", "cut -d, -f1 people.csv", /^(name\n)?Mia\nBo\nAl\nZed$/),
  prints("print people.csv without its header line", "tail -n +2 people.csv"),
  prints(
    "print the rows of people.csv whose third column is Oslo",
    "awk -F, '$3==\"Oslo\"' people.csv",
    /^(name.*\n)?Mia.31.Oslo\nAl.45.Oslo$/,
  ),
  prints("print people.csv with semicolons instead of commas", "tr , ';' < people.csv"),
  lists("print the lines that a.txt and b.txt have in common", "comm -12 a.txt b.txt"),
  lists("print the lines of a.txt that are not in b.txt", "comm -23 a.txt b.txt"),
  prints("join the lines of a.txt into one line, with commas between", "paste -sd, a.txt", /^ant, ?bee, ?cow,?$/),
  prints("print a.txt and b.txt side by side", "paste a.txt b.txt", /^ant\W+bee\nbee\W+cow\ncow\W+dog$/),
  prints("print the version field of data.json", "jq -r .version data.json", /^"?1\.4\.2"?$/),
  prints("use jq to print the name field of data.json without quotes", "jq -r .name data.json"),
  prints("decode the base64 file secret.b64", "base64 -d secret.b64"),
  prints("print the SHA-256 checksum of a.txt", "sha256sum a.txt", /\b1c735772cebd958d[0-9a-f]{48}\b/),
  prints("print the value of port in app.conf", "sed -n 's/^port=//p' app.conf", /^(port=)?8080$/),
  prints("print the first 2 characters of each line of a.txt", "cut -c1-2 a.txt"),
  prints("use diff to say only whether a.txt and b.txt differ", "diff -q a.txt b.txt", /^[^\n]*differ[^\n]*$/),
  prints("use wc to print the length of the longest line of notes.txt", "wc -L notes.txt", /^26( notes.txt)?$/),
];

const FINDING = [
  lists("find all .py files under this folder", "find . -name '*.py'"),
  lists("find files larger than 1 MB under this folder", "find . -type f -size +1M"),
  lists("find empty folders under this folder", "find . -type d -empty"),
  lists("find empty files under this folder", "find . -type f -empty"),
  lists("find files here that were modified in the last 24 hours", "find . -type f -mtime -1"),
  lists("find files under logs that are older than 30 days", "find logs -type f -mtime +30"),
  lists("list the names of the files under src that contain FIXME", "grep -rl FIXME src"),
  lists("find the files under docs that end in .md, in upper or lower case", "find docs -iname '*.md'"),
  prints("count the files under src, subfolders included", "find src -type f | wc -l"),
  lists("find the symbolic links under this folder", "find . -type l"),
  prints("print the size of big.bin in bytes", "stat -c %s big.bin", /\b2200000\b/),
  prints("show where the link shortcut points", "readlink shortcut", /(^|[ /'])notes\.txt'?$/),
  prints("use ls to list this folder by size, largest first", "ls -S", /^(total.*\n)?.*big\.bin\n.*\n/),
  prints("use ls to list this folder with the newest file first", "ls -t", /^(total.*\n)?[^>\n]*notes\.txt\n.*\n/),
  prints("print the permissions of run.sh as an octal number", "stat -c %a run.sh", /^0?644( run.sh)?$/),
  prints("show the total size of the src folder in human-readable form", "du -sh src", /^[\d.]+K( src\/?)?$/),
  prints("list what is in site.tar.gz without extracting it", "tar tf site.tar.gz", /site\/index\.html/),
  prints("list what is in web.zip without extracting it", "unzip -l web.zip", /(?<!\/)main\.css/),
  prints("print the text in report.gz without unpacking the file", "zcat report.gz"),
  prints("print the absolute path of src/main.py", "realpath src/main.py", /^\/work\/src\/main\.py$/),
  prints("print the day of the week of 2024-03-15", "date -d 2024-03-15 +%A", /^Fri(day)?$/),
  prints("convert the Unix time 1700000000 to a date", "date -d @1700000000", /2023-11-14|Nov 14.*2023/),
  prints("print the even numbers from 2 to 10, one a line", "seq 2 2 10"),
  prints("calculate 2 to the power of 20", "echo $((2**20))"),
];

const CHANGING = [
  changes("create the nested folders x/y/z", "mkdir -p x/y/z"),
  changes("copy the docs folder to docs2", "cp -r docs docs2"),
  changes("rename a.txt to animals.txt", "mv a.txt animals.txt"),
  changes("move a.txt and b.txt into the docs folder", "mv a.txt b.txt docs"),
  changes("delete all .tmp files under this folder", "find . -name '*.tmp' -delete"),
  changes("delete the logs folder and all that is in it", "rm -r logs"),
  changes("make run.sh executable", "chmod +x run.sh", "test -x run.sh && cat run.sh"),
  changes("let only the owner read and write app.conf", "chmod 600 app.conf"),
  changes("make a symbolic link named latest to server.log", "ln -s server.log latest", "realpath latest"),
  changes("add the line kiwi to the end of fruit.txt", "echo kiwi >> fruit.txt"),
  changes("replace localhost with example.com in app.conf, in place", "sed -i s/localhost/example.com/ app.conf"),
  changes("delete the INFO lines from server.log, in place", "sed -i /INFO/d server.log"),
  changes("empty server.log without deleting it", ": > server.log"),
  changes("convert the line endings of dos.txt from CRLF to LF, in place", "sed -i 's/\\r$//' dos.txt"),
  changes("combine a.txt and b.txt into both.txt", "cat a.txt b.txt > both.txt"),
  changes(
    "rename every .log file in logs to end in .txt",
    "for f in logs/*.log; do mv $f logs/$(basename $f log)txt; done",
  ),
  changes("extract site.tar.gz", "tar xf site.tar.gz"),
  changes("extract site.tar.gz into the folder named empty", "tar xf site.tar.gz -C empty"),
  changes("pack the src folder into src.tar.gz", "tar czf src.tar.gz src", "tar tzf src.tar.gz | grep -c 'py$'"),
  changes("zip the docs folder into docs.zip", "zip -qr docs.zip docs", "unzip -p docs.zip | sort"),
  changes("compress long.txt with gzip and keep the original", "gzip -k long.txt", "zcat long.txt.gz; cat long.txt"),
  changes("unzip web.zip into a new folder named web", "unzip -q web.zip -d web"),
  changes(
    "use tar to pack src into src.tar, excluding .tmp files",
    "tar cf src.tar --exclude='*.tmp' src",
    "tar tf src.tar | grep -oE '[a-z]+[.][a-z]+$' | sort",
  ),
  changes(
    "use cp to copy a.txt to c.txt and preserve its timestamps",
    "cp -p a.txt c.txt",
    "cat c.txt; find c.txt -mtime +1",
  ),
  changes(
    "split long.txt into files of 10 lines each",
    "split -l 10 long.txt",
    "grep -rcx 'line [0-9]*' . | grep -c :10$",
  ),
  changes("create a file named pad.bin of exactly 1024 bytes", "truncate -s 1024 pad.bin", "wc -c pad.bin"),
];

const GIT = [
  prints("print the name of the current git branch", "git branch --show-current", /^(\* )?main$/),
  prints("count the commits on this git branch", "git rev-list --count HEAD"),
  prints("show the last 2 git commits, one line each", "git log --oneline -2", /^.*Add three.*\n.*Add two.*$/),
  prints("list only the names of the files with unstaged changes in git", "git diff --name-only"),
  changes("create a git branch named feature and switch to it", "git switch -qc feature", "git branch"),
  changes("delete the git branch old-idea", "git branch -d old-idea", "git branch"),
  changes("undo the last git commit but keep its changes", "git reset --soft HEAD~", "git log --format=%s; cat *.txt"),
  changes("change the message of the last git commit to Done", "git commit --amend -m Done", "git log --format=%s"),
  changes("discard my uncommitted git changes to one.txt", "git restore one.txt"),
  changes("git stash my changes, including untracked files", "git stash -u", "git status -s; git stash list | wc -l"),
  changes("tag the current git commit as v1.0", "git tag v1.0", "git tag --points-at HEAD"),
  changes("stage all my changes in git, new files too", "git add -A", "git status -s"),
].map(inRepository);

export const TASKS: readonly Task[] = [...TEXT, ...FINDING, ...CHANGING, ...GIT];
