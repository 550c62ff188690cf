import { DomUtils, parseDocument } from "htmlparser2";

type Node = ReturnType<typeof parseDocument>["children"][number];
type Element = ReturnType<typeof DomUtils.findAll>[number];

/** A page can declare any span, so the cells that are added have a bound. */
const WIDEST_TABLE = 100;

const cellOf = (html: string): Node[] => parseDocument(`<td>${html}</td>`).children;
const childrenNamed = (parent: Element, name: RegExp): Element[] =>
  parent.children.filter(DomUtils.isTag).filter((child) => name.test(child.name));

/** Gives each place that a merged cell covers a cell of its own, or the later cells would slip into other columns. */
export function fillMergedCells(section: Element): void {
  const [asAbove, empty] = [cellOf("(as above)"), cellOf("")];
  /** For each column, how many more rows a cell from above covers. */
  const covered: number[] = [];
  for (const row of childrenNamed(section, /^tr$/)) {
    const filled: Node[] = [];
    const passCovered = (): void => {
      for (; covered[filled.length]; filled.push(...asAbove))
        covered[filled.length] = (covered[filled.length] ?? 1) - 1;
    };
    const cells = childrenNamed(row, /^t[dh]$/);
    for (const cell of cells) {
      passCovered();
      const [columns = 1, rows = 1] = [cell.attribs.colspan, cell.attribs.rowspan].map((span) => Number(span) || 1);
      for (let at = 0; at === 0 || (at < columns && filled.length < WIDEST_TABLE); at++) {
        if (filled.length < WIDEST_TABLE) covered[filled.length] = Math.max(Math.trunc(rows) - 1, 0);
        filled.push(...(at === 0 ? [cell] : empty));
      }
    }
    passCovered();
    if (filled.length === cells.length) continue;
    const moved = new Set<Node>(cells);
    row.children = [...filled, ...row.children.filter((child) => !moved.has(child))];
  }
}
