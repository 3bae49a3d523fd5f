// The table of pairs, and who moves when one breaks up. Names only ever reach the page as text.
"use strict";

/**
 * @typedef {[left: number, right: number, producer: number, eliminator: number, leftRank: number, rightRank: number]} Pair
 * @typedef {[pair: number, cost: number, root: number]} Row a pair of the matching, and the rotation that repairs it
 * @typedef {{names: string[][], pairs: Pair[], predecessors: number[][], members: number[], rows: Row[]}} Data
 */

const NONE = -1;
const PAGE = 200;

/** @param {string} selector */
function element(selector) {
  return /** @type {HTMLElement} */ (document.querySelector(selector));
}

/** @type {Data} */
const data = JSON.parse(element("#data").textContent ?? "");
const [leftNames, rightNames] = data.names;
const members = new Set(data.members);
const search = /** @type {HTMLInputElement} */ (element("#search"));
const rows = data.rows.sort((a, b) => b[1] - a[1] || data.pairs[a[0]][0] - data.pairs[b[0]][0]);

/** @type {number[][]} */
const successors = data.predecessors.map(() => []);
data.predecessors.forEach((before, rotation) => before.forEach((earlier) => successors[earlier].push(rotation)));

/**
 * Returns the rotations that change when one leaves the set with its successors, or enters it with its predecessors.
 * @param {number} root
 */
function dragged(root) {
  const leaving = members.has(root);
  const changed = new Set([root]);
  for (const rotation of changed) {
    for (const next of (leaving ? successors : data.predecessors)[rotation]) {
      if (members.has(next) === leaving) changed.add(next);
    }
  }
  return changed;
}

/**
 * Returns, for each left agent whose partners change, those that it loses and those that it gains.
 * @param {Set<number>} changed
 */
function movesOf(changed) {
  /** @type {Map<number, string[][]>} */
  const moves = new Map();
  /** @type {(pair: Pair, has: (rotation: number) => boolean) => boolean} */
  const present = (pair, has) => (pair[2] === NONE || has(pair[2])) && !has(pair[3]);
  for (const pair of data.pairs) {
    const before = present(pair, (rotation) => members.has(rotation));
    const after = present(pair, (rotation) => members.has(rotation) !== changed.has(rotation));
    if (before === after) continue;
    const move = moves.get(pair[0]) ?? [[], []];
    move[Number(after)].push(rightNames[pair[1]]);
    moves.set(pair[0], move);
  }
  return moves;
}

/**
 * @param {string[]} names
 * @param {string[]} numbers
 */
function tableRow(names, numbers) {
  const line = document.createElement("tr");
  for (const name of names) Object.assign(line.insertCell(), { textContent: name, className: "name" });
  for (const number of numbers) line.insertCell().textContent = number;
  return line;
}

/** @type {Row | undefined} */
let chosen = rows[0];

/** @param {Row} row */
function choose(row) {
  chosen = row;
  const [index, cost, root] = row;
  const [left, right] = data.pairs[index];
  const changed = root === NONE ? new Set() : dragged(root);
  const couple = `${leftNames[left]} and ${rightNames[right]}`;
  element("#outcome").textContent = root === NONE
    ? `${couple} are together in every stable matching, so their break-up has no repair.`
    : `If ${couple} break up, ${cost} other ${cost === 1 ? "pair moves" : "pairs move"}:`;
  const lines = document.createDocumentFragment();
  const moves = [...movesOf(changed)].sort(([a], [b]) => Number(b === left) - Number(a === left) || a - b);
  for (const [agent, [from, to]] of moves) lines.append(tableRow([leftNames[agent], from.join(", "), to.join(", ")], []));
  element("#moves tbody").replaceChildren(lines);
  element("#moves").hidden = root === NONE;
  document.querySelectorAll("#poset circle").forEach((dot, rotation) => dot.classList.toggle("changed", changed.has(rotation)));
}

/** @param {Row} row */
function pairRow(row) {
  const [left, right, , , leftRank, rightRank] = data.pairs[row[0]];
  const line = tableRow([leftNames[left], rightNames[right]], [`${leftRank} / ${rightRank}`, row[2] === NONE ? "fixed" : `${row[1]}`]);
  line.tabIndex = 0;
  line.classList.toggle("chosen", row === chosen);
  line.onclick = () => {
    document.querySelector("tr.chosen")?.classList.remove("chosen");
    line.classList.add("chosen");
    choose(row);
  };
  line.onkeydown = (event) => {
    if (event.key === "Enter") line.click();
  };
  return line;
}

/** @param {string} text */
function plain(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

const searchable = data.names.map((names) => names.map(plain));

/** @param {number} most */
function list(most) {
  const wanted = plain(search.value.trim());
  /** @type {(row: Row, test: (name: string) => boolean) => boolean} */
  const has = (row, test) => searchable.some((names, side) => test(names[data.pairs[row[0]][side]]));
  const exact = new Set(rows.filter((row) => has(row, (name) => name === wanted)));
  const found = [...exact, ...rows.filter((row) => !exact.has(row) && has(row, (name) => name.includes(wanted)))];
  element("#pairs tbody").replaceChildren(...found.slice(0, most).map(pairRow));
  element("#shown").textContent = `Showing ${Math.min(most, found.length)} of ${found.length}.` +
    (data.predecessors.length > 0 ? " The weakest come first; choose a pair to see who would move." : "");
  Object.assign(element("#more"), { hidden: found.length <= most, onclick: () => list(most + PAGE) });
}

search.oninput = () => list(PAGE);
list(PAGE);
if (chosen) choose(chosen);
