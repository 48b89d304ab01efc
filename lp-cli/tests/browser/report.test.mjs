import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const HOSTILE = "</script><img/src=x/onerror=alert(1)>";
const folder = mkdtempSync(join(tmpdir(), "lpmodel-"));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });

after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

const range = (count) => [...Array(count).keys()];

// Each plant makes all that its oven allows: plant p makes p + 1, which is worth 50 - p a unit.
function plants(count) {
  const name = (p) => (p === 33 ? HOSTILE : `make[Øst,${p}]`);
  return [
    ...["OBJSENSE MAX", "ROWS", " N gain", " L steel"],
    ...range(count).map((p) => ` L oven${p}`),
    "COLUMNS",
    ...range(count).map((p) => ` ${name(p)} gain ${50 - p} oven${p} 1\n ${name(p)} steel 1`),
    ...["RHS", " steel 10000", ...range(count).map((p) => ` oven${p} ${p + 1}`)],
    ...["BOUNDS", " MI B make[Øst,7]", " LO B make[Øst,8] -3", "ENDATA"],
  ].join("\n");
}

// Fails the test on a script error, a dialog, or a request for anything but the page.
async function open(t, model, flags = [], settings = {}) {
  const file = join(folder, "report.html");
  execFileSync(process.env.LPMODEL, ["solve", "-", "--report", file, ...flags], { input: model });
  const page = await browser.newPage(settings);
  const url = pathToFileURL(file).href;
  const surprises = [];
  page.on("pageerror", (error) => surprises.push(error.message));
  page.on("console", (message) => surprises.push(message.text()));
  page.on("dialog", (dialog) => surprises.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => request.url() === url || surprises.push(request.url()));
  t.after(() => page.close().then(() => assert.deepEqual(surprises, [])));
  await page.goto(url);
  return { page, bytes: statSync(file).size };
}

function table(page, id) {
  const section = page.locator(`#${id}`);
  return {
    search: (text) => section.getByRole("searchbox").fill(text),
    click: (name) => section.getByRole("button", { name: new RegExp(`^${name}`) }).click(),
    column: (number) => section.locator(`td:nth-child(${number})`).allTextContents(),
    count: () => section.locator("output").textContent(),
  };
}

test("a search finds names on every page, in any case", async (t) => {
  const variables = table((await open(t, plants(45))).page, "variables");
  await variables.search("øST ,44");
  assert.deepEqual(await variables.column(1), ["make[Øst,44]"]);
  assert.deepEqual(await variables.column(2), ["45"]);
  await variables.search("nowhere");
  assert.equal(await variables.count(), "no name matches");
  await variables.search("");
  assert.equal(await variables.count(), "1 to 20 of 45");
});

test("headings sort numbers as numbers, and names as people count", async (t) => {
  const { page } = await open(t, plants(45));
  const [variables, binding] = [table(page, "variables"), table(page, "binding")];
  const first = async (listing, column) => (await listing.column(column)).slice(0, 3);
  await variables.click("cost");
  assert.deepEqual(await first(variables, 5), ["6", "7", "8"]);
  await variables.click("cost");
  assert.deepEqual(await first(variables, 5), ["50", "49", "48"]);
  await variables.click("lower");
  assert.deepEqual(await first(variables, 3), ["-inf", "-3", "0"]);
  await binding.search("oven1");
  await binding.click("constraint");
  await binding.click("constraint");
  assert.deepEqual(await first(binding, 1), ["oven19", "oven18", "oven17"]);
  await binding.search("");
  assert.deepEqual(await first(binding, 1), ["oven44", "oven43", "oven42"]);
  await binding.click("constraint");
  assert.deepEqual(await first(binding, 3), ["50", "49", "48"]);
});

test("pages turn, and a name that is markup stays text", async (t) => {
  const { page } = await open(t, plants(45));
  const variables = table(page, "variables");
  await variables.click("Next");
  await variables.click("Next");
  assert.equal(await variables.count(), "41 to 45 of 45");
  await variables.click("Previous");
  assert.equal((await variables.column(1))[13], HOSTILE);
  assert.equal(await page.locator("img").count(), 0);
});

test("with no script, the first rows and the pictures still show", async (t) => {
  const flags = ["--method", "dantzig-wolfe", "--no-presolve"];
  const { page } = await open(t, plants(45), flags, { javaScriptEnabled: false });
  assert.deepEqual(await table(page, "variables").column(2), range(20).map((p) => `${p + 1}`));
  assert.match(await page.locator("#facts").textContent(), /Dantzig-Wolfe: /);
  assert.ok(await page.locator("#structure svg").isVisible());
  assert.match(await page.locator("#convergence").textContent(), /objective[^]*proven bound/);
});

test("a table that is too large keeps its greatest values, and says so", async (t) => {
  const count = 60000;
  const name = (index) => createHash("sha256").update(`${index}`).digest("hex");
  const columns = range(count).map((index) => ` ${name(index)} cost 1`);
  const bounds = range(count).map((index) => ` LO B ${name(index)} ${index}`);
  const model = ["ROWS\n N cost\nCOLUMNS", ...columns, "BOUNDS", ...bounds, "ENDATA"].join("\n");
  const { page, bytes } = await open(t, model);
  assert.ok(bytes < 2e6, `${bytes} bytes`);
  const variables = table(page, "variables");
  await variables.click("value");
  const [, leftOut] = (await page.locator("#variables p").textContent()).match(/leaves out (\d+)/);
  assert.equal((await variables.column(2))[0], leftOut);
  assert.equal(await variables.count(), `1 to 20 of ${count - leftOut}`);
});
