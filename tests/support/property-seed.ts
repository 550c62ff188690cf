// Runs before every test file, so that each property test tries the same cases on every run.
import fc from "fast-check";

const seed = Number(process.env.YO_TEST_SEED || 1);
if (!Number.isSafeInteger(seed)) throw new Error("YO_TEST_SEED must be a whole number.");
fc.configureGlobal({ seed });
