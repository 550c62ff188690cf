// Values that are one word from a program's fixed list.
import { commaList, either, forms, table } from "./wording.ts";

export const restartPolicy = either(
  table(
    "no never restart it|always restart it whenever it stops|unless-stopped restart it unless someone stopped it|on-failure restart it if it exits with an error",
  ),
  forms([/^on-failure:(\d+)$/, "restart it if it exits with an error, up to $1 times"]),
);
export const ddConversions = commaList(
  table(`fsync flush data and metadata to the disk before finishing|fdatasync flush data to the disk before finishing|notrunc do not truncate the output
  noerror go on after read errors|sync pad short input blocks|sparse skip over blocks of zeros|ucase change to capitals|lcase change to small letters`),
);
export const ddFlags = commaList(
  table(
    "direct bypass the cache|sync,dsync wait for the disk at each write|append add to the end|fullblock wait for whole blocks",
  ),
);
export const ddStatus = table(
  "progress show progress while copying|none print only errors|noxfer leave out the final statistics",
);
export const priority =
  table(`emerg,0 emergencies only|alert,1 alerts and worse|crit,2 critical messages and worse|err,3 errors and worse|warning,4 warnings and worse
  notice,5 notices and worse|info,6 everything but debug messages|debug,7 every message`);
export const mountOptions = commaList(
  either(
    table(`ro read-only|rw read and write|remount change a mount that exists|loop treat a file as a device|bind show a folder in a second place
  noexec run no programs from it|nosuid ignore set-ID bits|nodev ignore device files|noatime do not record access times|defaults the default options`),
    forms([/^(\w+)=(.+)$/, "`$1` set to `$2`"]),
  ),
);
export const kubectlOutput = either(
  table("yaml print YAML|json print JSON|wide print a table with more columns|name print only the names"),
  forms(
    [/^jsonpath=(.+)$/, "print only what the JSONPath template `$1` selects"],
    [/^custom-columns=(.+)$/, "print a table with the columns `$1`"],
  ),
);
export const changeKinds = (text: string): string | undefined =>
  commaList(
    table("A added|C copied|D deleted|M modified|R renamed|T changed in type|U unmerged"),
    "or",
  )([...text].join(","))?.replace(/^/, "only files that are ");
export const dimensions = forms(
  [/^(\d+)x(\d+)$/, "$1 pixels wide by $2 high"],
  [/^(\d+)x$/, "$1 pixels wide"],
  [/^x(\d+)$/, "$1 pixels high"],
  [/^(\d+)%$/, "$1% of the size"],
);
export const videoFilter = commaList(
  forms(
    [/^scale=(\d+):-[12]$/, "scale to $1 pixels wide, keeping the shape"],
    [/^scale=-[12]:(\d+)$/, "scale to $1 pixels high, keeping the shape"],
    [/^scale=(\d+)[:x](\d+)$/, "scale to $1 by $2 pixels"],
    [/^fps=([\d./]+)$/, "make $1 frames a second"],
    [/^crop=(\d+):(\d+)(?::\d+:\d+)?$/, "crop to $1 by $2 pixels"],
  ),
);
export const niceness = forms(
  [/^(-\d+)$/, "a niceness of $1: a higher priority"],
  [/^\+?([1-9]\d*)$/, "a niceness of $1: a lower priority"],
);
