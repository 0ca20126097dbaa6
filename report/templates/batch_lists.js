// The lists and their filters. Only one page of each is in the document, and data enters it only as text.
const PAGE_ROWS = 25;
const packed = JSON.parse(byId("data").textContent);
const buildings = packed.rows.map((cells) =>
  Object.fromEntries(packed.keys.map((key, column) => [key, packed.values[cells[column]]])));
const inOrderOf = (rank) => buildings.filter((b) => b[rank]).sort((a, b) => a[rank] - b[rank]);
const members = {
  strengthen: inOrderOf("strengthen_rank"),
  test: inOrderOf("test_rank"),
  errors: buildings.filter((b) => b.outcome === "error"),
  all: buildings,
};

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function cellContent(building, key) {
  if (key === "conclusion") {
    return [document.querySelector(`[data-outcome="${building.outcome}"] .mark`).cloneNode(true), building.conclusion];
  }
  if (key !== "name") return [building[key] ?? ""];
  const name = element(building.link ? "a" : "span", "", building.name);
  if (building.link) name.href = "./" + building.link;
  return building.id ? [element("span", "id", building.id), name] : [name];
}

function pagedList(section) {
  const keys = [...section.querySelectorAll("th")].map((heading) => heading.dataset.key);
  const [back, on, status] = section.querySelector(".pager").children;
  let shown = [];
  let first = 0;
  function turnTo(start) {
    first = start;
    const page = shown.slice(first, first + PAGE_ROWS);
    section.querySelector("tbody").replaceChildren(...page.map((building) =>
      element("tr", "", ...keys.map((key) => element("td", key, ...cellContent(building, key))))));
    section.querySelector("table").hidden = !shown.length;
    back.hidden = on.hidden = shown.length <= PAGE_ROWS;
    back.disabled = first === 0;
    on.disabled = first + PAGE_ROWS >= shown.length;
    status.textContent = shown.length ? filled(status, first + 1, first + page.length, shown.length) : status.dataset.none;
  }
  back.onclick = () => turnTo(first - PAGE_ROWS);
  on.onclick = () => turnTo(first + PAGE_ROWS);
  return (matches) => {
    shown = members[section.id].filter(matches);
    turnTo(0);
  };
}

function describe(building) {
  return element("p", "", ...cellContent(building, "name"), element("br", ""), ...cellContent(building, "conclusion"),
    element("br", ""), element("span", "quiet", building.reason));
}

const views = [...document.querySelectorAll(".list")].map(pagedList);
if (byId("map")) views.push(buildingMap(buildings.filter((b) => b.longitude !== null), describe));

const districts = [...new Set(buildings.map((b) => b.district))].filter(Boolean);
for (const district of districts.sort(new Intl.Collator(document.documentElement.lang).compare)) {
  byId("district").add(new Option(district, district));
}
byId("district").hidden = !districts.length;

function applyFilters() {
  const sought = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  const district = byId("district").selectedIndex ? byId("district").value : "";
  const outcome = byId("outcome").value;
  const matches = (b) => (!district || b.district === district) && (!outcome || b.outcome === outcome) &&
    sought.every((word) => (b.text ??= [b.id, b.name, b.district, b.file].join(" ").toLowerCase()).includes(word));
  for (const show of views) show(matches);
}
byId("filters").oninput = applyFilters;
byId("filters").onsubmit = (event) => event.preventDefault();
window.onpageshow = applyFilters; // coming back from a report restores the fields
applyFilters();
