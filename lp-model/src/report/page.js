"use strict";

// A table's rows are lines of tab-separated cells, gzipped and in base 64.
async function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
  const text = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return (await new Response(text).text()).split("\n").slice(0, -1);
}

// Names sort as people count: x2 comes before x10.
function sortKey(line, column) {
  const cell = line.split("\t")[column];
  if (column > 0) return Number(cell.replace("inf", "Infinity"));
  return cell.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(12, "0"));
}

function sortedBy(lines, column, direction) {
  const keys = lines.map((line) => sortKey(line, column));
  const compare = (a, b) => direction * ((keys[a] > keys[b]) - (keys[a] < keys[b]));
  return [...lines.keys()].sort(compare).map((index) => lines[index]);
}

function tableRow(line) {
  const row = document.createElement("tr");
  for (const cell of line.split("\t")) row.insertCell().textContent = cell;
  return row;
}

async function activate(section) {
  const part = (selector) => section.querySelector(selector);
  const lines = await unpack(part("script").textContent);
  const pageRows = Number(section.dataset.page);
  const headings = [...section.querySelectorAll("th")];
  let sorted = lines;
  let found = lines;
  let first = 0;

  function turnTo(row) {
    first = row;
    const shown = found.slice(first, first + pageRows);
    const last = first + shown.length;
    part("tbody").replaceChildren(...shown.map(tableRow));
    part("output").value = last ? `${first + 1} to ${last} of ${found.length}` : "no name matches";
    part(".previous").disabled = first === 0;
    part(".next").disabled = last === found.length;
  }

  function search() {
    const words = part("input").value.toLowerCase().split(/\s+/);
    found = sorted.filter((line) => {
      const name = line.slice(0, line.indexOf("\t")).toLowerCase();
      return words.every((word) => name.includes(word));
    });
    turnTo(0);
  }

  // Clicks on one heading go through ascending, descending and the first order.
  function sort(heading, column) {
    const before = heading.getAttribute("aria-sort");
    const order = before ? { ascending: "descending" }[before] : "ascending";
    for (const other of headings) other.removeAttribute("aria-sort");
    if (order) heading.setAttribute("aria-sort", order);
    sorted = order ? sortedBy(lines, column, order === "ascending" ? 1 : -1) : lines;
    search();
  }

  headings.forEach((heading, column) => (heading.onclick = () => sort(heading, column)));
  part("input").oninput = search;
  part(".previous").onclick = () => turnTo(first - pageRows);
  part(".next").onclick = () => turnTo(first + pageRows);
  for (const control of section.querySelectorAll(":disabled")) control.disabled = false;
  search();
}

document.querySelectorAll(".listing").forEach(activate);
