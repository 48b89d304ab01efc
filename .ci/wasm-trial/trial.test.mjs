import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";

const lp = createRequire(import.meta.url)(process.env.BINDINGS);
const plants = readFileSync(new URL("../../tests/released/models/plants.lp", import.meta.url), "utf8");

// A random packing problem, on which Bland's rule takes minutes.
function packing(rows, columns) {
  let state = 1;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const sum = (count, column) =>
    Array.from({ length: count }, (_, at) => `${1 + below(1000)} x${column(at)}`).join(" + ");
  const row = () => ` ${sum(30, () => below(columns))} <= ${1000 + below(1000)}`;
  const all = () => sum(columns, (at) => at);
  return ["max", all(), "st", `${all()} <= 1e9`, ...Array.from({ length: rows }, row), "end"].join("\n");
}

test("a plain model is solved", () => {
  assert.match(lp.shop(), /^optimal\nobjective: 1550\n/);
  assert.equal(lp.solve(plants, false), "Dual 330.000000");
});

test("a model is decomposed on one thread", () => {
  assert.equal(lp.solve(plants, true), "DantzigWolfe 330.000000");
});

test("a time limit stops a solve, and no sooner than it should", () => {
  const [text, started] = [packing(2000, 6000), performance.now()];
  assert.equal(lp.stop_after(text, 1), "TimeLimit");
  assert.ok(performance.now() - started >= 1000);
  assert.match(lp.stop_after(plants, 3600), /^not stopped/);
});

test("text is read and written, and a path is an error", () => {
  assert.equal(lp.solve(lp.as_mps(plants), false), "Dual 330.000000");
  assert.throws(() => lp.as_mps(plants, "plants.mps"), /plants.mps: cannot write/);
});
