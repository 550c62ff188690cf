// Takes the furniture off a page. Only what is known to be furniture goes, so a forum's answers stay wherever they are.
import { DomUtils, type parseDocument } from "htmlparser2";

type Page = ReturnType<typeof parseDocument>;
type Element = ReturnType<typeof DomUtils.findAll>[number];

/** Characters, without white space. */
interface Size {
  text: number;
  linked: number;
  links: number;
}

/** Less text than this is a teaser or a message, not a page's content. */
const LEAST_CONTENT = 200;
const LEAST_SHARE = 0.3;
const LONGEST_BANNER = 2000;

const words = (list: string): RegExp => new RegExp(`(?:^|[\\s_-])(?:${list})(?:$|[\\s_-])`, "i");
const COOKIE_BANNER =
  /(?:cookies?|consent|gdpr)[_-]*(?:banner|bar|notice|consent|popup|modal|dialog|law|overlay)|onetrust|cookiebot/i;
const FURNITURE_ROLE = /^(?:banner|contentinfo|complementary|search|dialog|menu|menubar)$/;
const FURNITURE_NAME = words("sidebar|footer|masthead|menu|nav|navbar|breadcrumbs?|share|social|newsletter|ads?");
const CONTENT_NAME = words("comments?|answers?|reply|replies|(?:foot|end)notes?");

const namesOf = ({ attribs }: Element): string => `${attribs.id ?? ""} ${attribs.class ?? ""} ${attribs.role ?? ""}`;
const childrenOf = (parent: Page | Element): Element[] => parent.children.filter(DomUtils.isTag);
const holds = (element: Element, tags: RegExp): boolean => DomUtils.existsOne(({ name }) => tags.test(name), [element]);

/** The signs of a page's main content, surest first. */
const MAIN_SIGNS: ((element: Element) => boolean)[] = [
  ({ name, attribs }) => name === "main" || attribs.role === "main",
  ({ name, attribs }) => name === "article" || attribs.role === "article" || attribs.itemprop === "articleBody",
  ({ attribs }) => /^(?:main|content|main[_-]?content)$/i.test(attribs.id ?? ""),
];

function sizeOf(parent: Page | Element): Size {
  const size = { text: 0, linked: 0, links: 0 };
  for (const child of parent.children) {
    if (DomUtils.isText(child)) size.text += child.data.replace(/\s+/g, "").length;
    if (!DomUtils.isTag(child)) continue;
    const inner = sizeOf(child);
    size.text += inner.text;
    size.linked += child.name === "a" ? inner.text : inner.linked;
    size.links += child.name === "a" ? 1 : inner.links;
  }
  return size;
}

const textIn = (elements: Element[]): number => elements.reduce((sum, element) => sum + sizeOf(element).text, 0);

function outermost(parent: Page | Element, fits: (element: Element) => boolean): Element[] {
  return childrenOf(parent).flatMap((child) => (fits(child) ? [child] : outermost(child, fits)));
}

/** Returns whether any text went with them. */
function remove(elements: Element[]): boolean {
  const gone = new Set<unknown>(elements);
  for (const parent of new Set(elements.map((element) => element.parent))) {
    if (parent) parent.children = parent.children.filter((child) => !gone.has(child));
  }
  return textIn(elements) > 0;
}

/** An index is all navigation, and some forums keep their posts in `noscript`. */
function removeUnlessContent(parent: Page | Element, fits: (element: Element) => boolean): boolean {
  const found = outermost(parent, fits);
  const size = textIn(found);
  const rest = sizeOf(parent).text - size;
  const isContent = size > rest && (size >= LEAST_CONTENT || rest === 0) && rest < LONGEST_BANNER;
  return !isContent && remove(found);
}

const isNavigation = (element: Element): boolean =>
  (element.name === "nav" || element.attribs.role === "navigation") && !holds(element, /^(?:main|article|pre)$/);

const isCookieBanner = (element: Element): boolean =>
  COOKIE_BANNER.test(namesOf(element)) &&
  !holds(element, /^(?:html|body|main|article|h1|pre)$/) &&
  sizeOf(element).text < LONGEST_BANNER;

function isFurniture(element: Element, mainSize: number): boolean {
  const { text, linked, links } = sizeOf(element);
  const isMarked =
    /^(?:header|footer|aside)$/.test(element.name) ||
    FURNITURE_ROLE.test(element.attribs.role ?? "") ||
    FURNITURE_NAME.test(namesOf(element));
  if (isMarked && text < mainSize) {
    const hasContent = DomUtils.existsOne((inner) => CONTENT_NAME.test(namesOf(inner)), element.children);
    if (!hasContent && !holds(element, /^(?:h1|pre|th)$/)) return true;
  }
  const isListOfLinks = links >= 3 && linked > text * 0.8 && /^(?:div|ul|ol|section)$/.test(element.name);
  return isListOfLinks && !holds(element, /^(?:h1|p|pre|table)$/);
}

function furnitureAround(page: Page, main: Element[]): Element[] {
  const kept = new Set(main);
  const above = new Set<unknown>();
  for (const element of main) for (let up = element.parent; up; up = up.parent) above.add(up);
  const mainSize = textIn(main);
  const within = (parent: Page | Element): Element[] =>
    childrenOf(parent).flatMap((child) => {
      if (kept.has(child)) return [];
      if (above.has(child)) return within(child);
      if (CONTENT_NAME.test(namesOf(child))) return [];
      return isFurniture(child, mainSize) ? [child] : within(child);
    });
  return within(page);
}

/** Changes the page. Returns what it left out, to complete "without". */
export function keepMainContent(page: Page): string | undefined {
  removeUnlessContent(page, ({ name }) => name === "noscript");
  removeUnlessContent(page, ({ attribs }) => "hidden" in attribs && attribs.hidden !== "until-found");
  const hadBanner = remove(outermost(page, isCookieBanner));
  const hadMenus = removeUnlessContent(page, isNavigation);
  const least = Math.max(LEAST_CONTENT, sizeOf(page).text * LEAST_SHARE);
  const main = MAIN_SIGNS.map((sign) => outermost(page, sign)).find((found) => textIn(found) >= least);
  if (main && remove(furnitureAround(page, main))) return "the menus, sidebars and footers around its main content";
  return [hadMenus && "its menus", hadBanner && "its cookie banner"].filter(Boolean).join(" and ") || undefined;
}
