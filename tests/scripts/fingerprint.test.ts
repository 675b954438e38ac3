import { expect, it } from "vitest";
import { hashProgram } from "../../scripts/build/fingerprint.ts";

const PROGRAM = `import { min } from "x"; var k = 2, m = 3; var t = [];
function f(a, b) { return { a, c: min(a * k, b - m), s: "s", r: /a/, n: 1n, g: Math.abs(b), w: \`w\${a}\` }; }
t.push(1); t.push(2); var unused = f(t, 0); export default f;`;

it.each([
  ["a variable is renamed", (text) => text.replaceAll(/\bb\b/g, "z").replaceAll(/\bk\b/g, "q")],
  ["declarations swap places", (text) => text.replace("var k = 2, m = 3;", "var m = 3; var k = 2;")],
  ["a shorthand is spelt out", (text) => text.replace("{ a,", "{ a: a,")],
  ["an import gets a local name", (text) => text.replace("{ min }", "{ min as least }").replace("min(", "least(")],
])("the hash stays if %s", (_, change) => {
  expect([change(PROGRAM) === PROGRAM, hashProgram(change(PROGRAM))]).toEqual([false, hashProgram(PROGRAM)]);
});

it.each([
  ["k = 2", "k = 4"],
  ["k = 2, m = 3", "k = 3, m = 2"],
  ["a * k, b - m", "b * k, a - m"],
  ["a * k, b - m", "a * m, b - k"],
  ["b - m", "m - b"],
  ["f(a, b)", "f(b, a)"],
  ["c:", "d:"],
  ['"s"', '"z"'],
  ["/a/", "/b/"],
  ["1n", "1"],
  ["`w", "`v"],
  ["Math.abs", "Math.sign"],
  ["Math.abs", "Other.abs"],
  ["{ min }", "{ max as min }"],
  ['"x"', '"y"'],
  ["t.push(1); t.push(2);", "t.push(2); t.push(1);"],
  ["f(t, 0)", "f(t, 1)"],
])("the hash changes with %s → %s", (before, after) => {
  expect(hashProgram(PROGRAM.replace(before, after))).not.toBe(hashProgram(PROGRAM));
});
