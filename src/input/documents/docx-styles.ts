import { numeral } from "./numerals.ts";
import { child, children, countOf, type Element } from "./xml.ts";

const SAMPLES: Record<string, string> = { lowerLetter: "a", upperLetter: "A", lowerRoman: "i", upperRoman: "I" };
const DEEPEST_LEVEL = 8;
const LONGEST_ANCESTRY = 20;

export function setting(element: Element | undefined, ...path: string[]): string | undefined {
  return child(element, ...path)?.attributes.val;
}

function byAttribute(elements: Element[], attribute: string): Map<string | undefined, Element> {
  return new Map(elements.map((element) => [element.attributes[attribute], element]));
}

/** Word stores neither "this is a heading" nor an item's number with a paragraph. Both follow from its styles. */
export class WordStyles {
  private readonly styles: Map<string | undefined, Element>;
  private readonly lists: Map<string | undefined, Element>;
  private readonly definitions: Map<string | undefined, Element>;
  private readonly counters = new Map<Element, number[]>();
  private readonly begun = new Set<Element>();

  constructor(styles: Element | undefined, numbering: Element | undefined) {
    this.styles = byAttribute(children(styles, "style"), "styleId");
    this.lists = byAttribute(children(numbering, "num"), "numId");
    this.definitions = byAttribute(children(numbering, "abstractNum"), "abstractNumId");
  }

  /** 0 for body text. */
  headingLevel(properties: Element | undefined): number {
    const outline = this.inherited(properties, "outlineLvl");
    if (outline) return (countOf(outline, 9, 9) + 1) % 10;
    const id = setting(properties, "pStyle");
    const name = setting(this.styles.get(id), "name") ?? id ?? "";
    return /^title$/i.test(name) ? 1 : countOf(/^heading ?(\d)$/i.exec(name)?.[1], 0);
  }

  /** The indent and the bullet or number of the next paragraph, if it is in a list. */
  nextMarker(properties: Element | undefined): string {
    const id = this.inherited(properties, "numPr", "numId");
    if (!id || id === "0") return "";
    const depth = countOf(this.inherited(properties, "numPr", "ilvl"), 0, DEEPEST_LEVEL);
    const indent = "  ".repeat(depth);
    const list = this.lists.get(id);
    const definition = this.definitionOf(list);
    const atLevel = (parent: Element | undefined, name: string, at: number): Element | undefined =>
      children(parent, name).find(({ attributes }) => attributes.ilvl === String(at));
    const level = (at: number): Element | undefined =>
      child(atLevel(list, "lvlOverride", at), "lvl") ?? atLevel(definition, "lvl", at);
    if (!definition || !level(depth)) return `${indent}- `;

    const start = (at: number): number => countOf(setting(level(at), "start"), 1);
    const counts = (this.counters.get(definition) ?? []).slice(0, depth + 1);
    counts[depth] = (counts[depth] ?? start(depth) - 1) + 1;
    const override = atLevel(list, "lvlOverride", depth);
    if (override && !this.begun.has(override)) {
      counts[depth] = countOf(setting(override, "startOverride"), counts[depth]);
      this.begun.add(override);
    }
    this.counters.set(definition, counts);
    if (setting(level(depth), "numFmt") === "bullet") return `${indent}- `;
    const pattern = (setting(level(depth), "lvlText") ?? `%${depth + 1}.`).slice(0, 100);
    const label = pattern.replace(/%([1-9])/g, (_, digit) => {
      const style = child(level(depth), "isLgl") ? "" : setting(level(digit - 1), "numFmt");
      return numeral(counts[digit - 1] ?? start(digit - 1), SAMPLES[style ?? ""]);
    });
    return label && `${indent}${label} `;
  }

  private definitionOf(list: Element | undefined): Element | undefined {
    const own = this.definitions.get(setting(list, "abstractNumId"));
    const link = setting(own, "numStyleLink");
    if (!link) return own;
    return this.definitions.get(
      setting(this.lists.get(setting(this.styles.get(link), "pPr", "numPr", "numId")), "abstractNumId"),
    );
  }

  private inherited(properties: Element | undefined, ...path: string[]): string | undefined {
    let value = setting(properties, ...path);
    let style = this.styles.get(setting(properties, "pStyle"));
    for (let step = 0; value === undefined && style && step < LONGEST_ANCESTRY; step++) {
      value = setting(style, "pPr", ...path);
      style = this.styles.get(setting(style, "basedOn"));
    }
    return value;
  }
}
