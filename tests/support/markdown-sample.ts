const FENCE = "```";

/** An answer with one of everything that the renderer draws. */
export const SAMPLE = `# Finding large files

Use **find** with \`-size\`, or *du* for ~~files~~ folders. It leaves snake_case, *.txt and $VAR alone. See [the manual](https://www.gnu.org/software/findutils/manual/find.html) for more.

## Steps

1. **Search** the tree, which may take a while on a disk that holds many small files:
   ${FENCE}bash
   for f in *.log; do
   \tdu -h "$f" | sort -rh | head -n 20 # the twenty largest, biggest first
   done
   ${FENCE}
2. Check the result
   - by size
     - in blocks
   - [x] by age

> **Note:** 日本語のファイル名も、そのまま正しく表示されます。絵文字も使えます 🎉
>
> - even in a quote

| Option | Meaning | Default |
| --- | --- | ---: |
| \`-size\` | Matches files by their size, rounded up to a unit | none |
| \`-maxdepth\` | Stops descending | 42 |

---
Done.
`;
