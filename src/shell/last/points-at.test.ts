import { expect, test } from "vitest";
import { pointsAtFailure } from "./points-at.ts";

const LAST = { command: "git push origin main", status: 128 };
const list = (text) => text.trim().split(/\s*[|\n]\s*/);

const POINTING = list(`
  why did that fail? | what does this error mean | what went wrong | huh? | why? | what? | ??? | wtf | Why did it fail
  what happened | what just happened?! | what's wrong | what’s going on | what did I do wrong | where did I go wrong
  why didn't that work | why doesn't this work | why isn't it working | that didn't work | it failed, why
  explain this error | explain the error above | explain that | what does that mean | what does it mean? | what was that
  how do I fix this | how can I fix it | how to solve this problem | can you fix that | please help me with this error
  what is this error | what's the problem | what is the issue here | why am I getting this error | why did this crash
  what caused that | why is it failing | why does it keep crashing | why did the last command fail | what failed
  why did my command break | what is it complaining about | I don't understand this error | any idea why that failed
  ok so what went wrong there | ugh why | hmm, what now | how come | how come that failed | what am I missing
  why did git push fail | why was my push rejected | why did the build fail | why permission denied | why command not found
  what does exit code 128 mean | what is this stack trace telling me | how do I get around this error | debug this
  why did that fail on my new laptop | is this error because of my proxy | that failed, do I need sudo | help me
  what does the output mean | why the error | what the hell happened | tell me what went wrong
  why'd that fail | what's the matter | what should I do now | I got an error | why does this not compile
`);

const UNRELATED = list(`
  why do tests fail in CI | is this a good name: foo | what is ls -la | how do I undo my last commit | what time is it
  why is the sky blue | what is an error budget | how do I handle errors in rust | what does this error mean: ENOENT
  what does "that" mean | why did Rome fall | why did the Challenger launch fail | what went wrong at Chernobyl
  what happened in 1066 | what's wrong with eval | how do I fix a flat tire | explain this regex | explain closures
  what does this mean in git | what is this in JavaScript | how do I get the exit code | how do I run the last command again
  how do I get the exit code of the last command | how do I see the error output | how to make a test fail | why do tests fail
  what is a stack trace | what is a segfault | what does exit code 137 mean | what does 2>&1 mean | what does git push do
  how does git push work | explain git | what is origin main | why use git | how does it work | is it raining
  how are you | what can you do | hello | thanks | that worked | that is all | help me with tar | write a haiku about failure
  translate this to French | make it shorter | fix my grammar | is it ok to ignore warnings | what is the halting problem
  why does my cat keep meowing | why is my laptop slow | how do I make bash exit on error | how do I redirect errors to a file
  what is the standard error | how do I debug a python script | why would a disk fail | list common HTTP errors
  which command failed most in my history | why does \`ls -y\` fail | 为什么天是蓝的 | what is the meaning of life
  write a function that errors on null | name a library that error checks forms | how do I exit vim | what does permission denied mean
  what is the debug build | what is the exit command | how do I fix the time | what does it mean to be
  write a test that error is thrown | how do I catch this error in go | how do I make the script exit on error
`);

test.each(POINTING)("%j points at the failure", (question) => expect(pointsAtFailure(question, LAST)).toBe(true));

test.each([...UNRELATED, "", "why did that fail\nTypeError in foo"])("%j does not", (question) => {
  expect(pointsAtFailure(question, LAST)).toBe(false);
});
