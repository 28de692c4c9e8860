// Ties the search box, the table and the charts together.

// Shows the rules, and returns a function that redraws their charts.
function explore(data) {
  const rules = unpackRules(data);
  const scale = liftScale(rules);
  let order = { key: "lift", descending: true };
  let inOrder = rules;
  let found = rules;
  let page = 0;

  function turnTo(newPage) {
    page = newPage;
    drawTable(found, order, page, scale);
  }

  function drawCharts() {
    if (!found.length) return;
    drawScatter(found, scale);
    drawGraph(found, wording(order), scale, (item) => {
      byId("search").value = `"${item}"`;
      search();
    });
  }

  function search() {
    found = matching(inOrder, itemsSought(data.items, byId("search").value), byId("side").value);
    const all = counted(rules.length, "rule");
    byId("matches").textContent = found.length < rules.length ? `${whole(found.length)} of ${all}` : all;
    byId("found").hidden = !found.length;
    byId("no-match").hidden = found.length > 0;
    if (found.length) explain(found[0]);
    turnTo(0);
    drawCharts();
  }

  function sortBy(key) {
    order = { key, descending: key === order.key ? !order.descending : !SIDES.includes(key) };
    inOrder = sorted(rules, data.items, order);
    search();
  }

  byId("search").addEventListener("input", afterPause(search));
  byId("side").addEventListener("change", search);
  byId("page-size").addEventListener("change", () => turnTo(0));
  byId("previous").addEventListener("click", () => turnTo(page - 1));
  byId("next").addEventListener("click", () => turnTo(page + 1));
  for (const heading of headings) heading.addEventListener("click", () => sortBy(heading.dataset.key));
  search();
  return drawCharts;
}

function wording({ key, descending }) {
  if (SIDES.includes(key)) return "in the table’s order";
  return `by ${descending ? "highest" : "lowest"} ${key}`;
}

function afterPause(action) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, 150);
  };
}

const data = JSON.parse(byId("data").textContent);
const drawRuleCharts = data.rules.count.length ? explore(data) : null;
drawRuns(data.runs);

let drawnWidth = document.body.clientWidth;
function fitCharts() {
  if (document.body.clientWidth === drawnWidth) return;
  drawnWidth = document.body.clientWidth;
  drawRuleCharts?.();
  drawRuns(data.runs);
}
addEventListener("resize", afterPause(fitCharts));
matchMedia("print").addEventListener("change", fitCharts);
