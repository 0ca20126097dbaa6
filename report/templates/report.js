"use strict";
// The card of a wall or column is put together from the page's own table rows, so the two cannot disagree.
const card = document.getElementById("card");
const search = document.getElementById("find");
const MEMBER = /[WC]\d+$/;
const ZOOM_STEP = 1.6;
let chosen = null;

function made(tag, ...children) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

function copied(parent) {
  return [...parent.childNodes].map((node) => node.cloneNode(true));
}

function described(row) {
  const heads = row.closest("table").tHead.rows[0].cells;
  const list = made("dl");
  list.className = row.className;
  for (const cell of row.cells) {
    if (["", "–"].includes(cell.textContent.trim())) continue;
    const [title, unit] = heads[cell.cellIndex].children;
    const value = made("dd", cell.textContent.trim() + (unit ? ` ${unit.textContent}` : ""));
    value.className = cell.className;
    list.append(made("div", made("dt", ...copied(title)), value));
  }
  return row.classList.contains("worked") ? [list, made("p", ...copied(row.nextElementSibling.cells[0]))] : [list];
}

function choose(row) {
  for (const shape of document.querySelectorAll(".chosen")) shape.classList.remove("chosen");
  chosen = row;
  card.hidden = !row;
  if (!row) return [];
  let table = row.closest("table");
  const parts = [made("h4", `${table.dataset.place} · ${row.cells[0].textContent}`), ...described(row)];
  for (const key of row.dataset.see?.split(" ") ?? []) {
    const other = document.getElementById(key);
    if (!other) continue;
    if (other.closest("table") !== table) {
      table = other.closest("table");
      parts.push(made("h4", table.getAttribute("aria-label")));
    }
    parts.push(...described(other));
  }
  card.className = row.className;
  card.lastElementChild.replaceChildren(...parts);
  card.scrollTop = 0;
  const shapes = [...document.querySelectorAll(`[data-key="${row.id}"]`)];
  for (const shape of shapes) shape.classList.add("chosen");
  return shapes;
}

function zoom(figure, steps) {
  const sheet = figure.querySelector(".sheet");
  const before = Number(figure.style.getPropertyValue("--zoom"));
  const after = Math.min(40, Math.max(1, before * ZOOM_STEP ** steps));
  const middle = [sheet.scrollLeft + sheet.clientWidth / 2, sheet.scrollTop + sheet.clientHeight / 2];
  figure.style.setProperty("--zoom", after);
  const [x, y] = middle.map((at) => (at * after) / before);
  sheet.scrollTo(x - sheet.clientWidth / 2, y - sheet.clientHeight / 2);
}

// A wall may be two pixels thick, so a near miss counts. In the stacked view, a face lies under its wall's top.
function keyNear({ target, clientX, clientY }) {
  if (!target.matches("svg")) return target.dataset.key;
  const offsets = [2, 4, 6].flatMap((step) => [[0, -step], [0, step], [-step, 0], [step, 0]]);
  if (!target.querySelector("[data-layer]")) offsets.unshift(...Array.from({ length: 20 }, (_, step) => [0, -1 - step]));
  for (const [dx, dy] of offsets) {
    const key = document.elementFromPoint(clientX + dx, clientY + dy)?.dataset.key;
    if (key) return key;
  }
}

document.addEventListener("click", (event) => {
  const { target } = event;
  const key = keyNear(event);
  const row = key ? document.getElementById(key) : target.closest("tr");
  if (row && MEMBER.test(row.id)) choose(row);
  else if (target.dataset.zoom) zoom(target.closest("figure"), Number(target.dataset.zoom));
  else if (target.matches("#card > button")) choose(null);
});

document.addEventListener("change", ({ target }) => {
  if (target.matches("figure select")) target.closest("figure").dataset.shown = target.value;
});

document.addEventListener("keydown", ({ key }) => {
  if (key === "Escape") choose(null);
});

// Each Enter goes on to the next match. GlobalIds may differ only in case, so an exact one comes first.
search.addEventListener("submit", (event) => {
  event.preventDefault();
  const wanted = search.elements[0].value.trim();
  if (!wanted) return;
  const rows = [...document.querySelectorAll("details tr[id]")].filter((row) => MEMBER.test(row.id));
  const exact = rows.filter((row) => row.cells[1].textContent === wanted);
  const named = (row) => [...row.cells].some((cell) => cell.textContent.toLowerCase().includes(wanted.toLowerCase()));
  const matches = exact.length ? exact : rows.filter(named);
  search.elements[1].hidden = matches.length > 0;
  const shapes = choose(matches[(matches.indexOf(chosen) + 1) % matches.length] ?? null);
  shapes.at(-1)?.scrollIntoView({ block: "center", inline: "center" });
});

document.body.classList.add("live");
