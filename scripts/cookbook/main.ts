// Measures the search on a file of questions. Each line has a question, a tab, and a regex for a right command.
// A question with no regex is off topic, and should be refused.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { prepareCookbook } from "./prepare.ts";

prepareCookbook();
const { findExamples } = await import("../../src/manuals/howto/examples.ts");
const machine = { env: process.env, platform: process.platform };
const file = process.argv[2] ?? join(import.meta.dir, "questions.tsv");
const counts = { questions: 0, first: 0, amongThree: 0, offTopic: 0, refused: 0 };

for (const line of readFileSync(file, "utf8").split(/\r?\n/).filter(Boolean)) {
  const [question = "", pattern] = line.split("\t");
  const commands = (await findExamples(question, machine)).map(({ command }) => command);
  const place = pattern ? commands.findIndex((command) => new RegExp(pattern).test(command)) : -1;
  counts[pattern ? "questions" : "offTopic"] += 1;
  if (place === 0) counts.first += 1;
  if (place >= 0) counts.amongThree += 1;
  if (!pattern && commands.length === 0) counts.refused += 1;
  else if (place !== 0) console.log(`${question}\n${commands.map((command) => `    ${command}\n`).join("")}`);
}
console.log(`Of ${counts.questions} questions, ${counts.first} were right first and ${counts.amongThree} among three.`);
console.log(`Of ${counts.offTopic} that are off topic, ${counts.refused} were refused.`);
