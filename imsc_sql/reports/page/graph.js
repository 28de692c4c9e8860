// The top rules as a graph in three columns: "if" items, rules, "then" items. Unlike a free
// layout, columns keep long product names from covering each other.

const GRAPH_RULES = 15;
const ROW_HEIGHT = 19;
const COLUMNS = { antecedent: -1, consequent: 1 };

function drawGraph(allRules, ordering, scale, onItem) {
  const chart = byId("graph");
  const rules = allRules.slice(0, GRAPH_RULES);
  const { ruleRows, itemRows } = arrange(rules);
  const allItems = SIDES.flatMap((side) => [...itemRows[side].keys()]);
  const mostBaskets = d3.max(rules, (rule) => rule.count);
  const fontSize = chart.clientWidth < 500 ? 10 : 12;
  const labelWidth = chart.clientWidth * 0.33;
  const { plot, width, height } = frame(chart, {
    height: Math.max(CHART_HEIGHT, ...SIDES.map((side) => ROW_HEIGHT * itemRows[side].size + 30)),
    margin: { top: 24, right: labelWidth, bottom: 4, left: labelWidth },
  });
  const place = (column, row) => [((column + 1) / 2) * width, row * height];
  const rulePlace = (rule) => place(0, ruleRows.get(rule));
  const colourOf = (rule) => scale.colourOf(rule.lift);

  for (const side of SIDES) {
    const column = COLUMNS[side];
    const itemPlace = (item) => place(column, itemRows[side].get(item));
    const edges = (rule) => rule[side].map((item) => curve(rulePlace(rule), itemPlace(item))).join("");
    marks(plot, "path", "edge", rules).attr({ d: edges, stroke: colourOf });
    title(plot, column < 0 ? "If" : "Then", place(column, 0)[0], -10);

    const items = marks(plot, "g", side, [...itemRows[side].keys()])
      .attr("transform", (item) => `translate(${itemPlace(item)})`)
      .on("click", onItem)
      .call(explains, (item) => [[item]]);
    items.append("path").attr({ class: "point", d: column < 0 ? "M-4,-4h8v8h-8z" : "M-4,-5l9,5l-9,5z" });
    items
      .append("text")
      .attr({ class: "label", x: 10 * column, dy: "0.32em", "text-anchor": column < 0 ? "end" : "start" })
      .style("font-size", `${fontSize}px`)
      .text((item) => fitted(item, labelWidth - 12, fontSize, allItems));
  }
  marks(plot, "circle", "point", rules)
    .attr({
      transform: (rule) => `translate(${rulePlace(rule)})`,
      r: (rule) => 3 + 7 * Math.sqrt(rule.count / mostBaskets),
      fill: colourOf,
    })
    .call(explains, ruleLines);
  byId("graph-title").textContent =
    rules.length < allRules.length
      ? `The top ${rules.length} of ${whole(allRules.length)} rules, ${ordering}`
      : "How the items are linked";
}

const ruler = document.createElement("canvas").getContext("2d");

function fitted(text, width, fontSize, others) {
  ruler.font = `${fontSize}px ${getComputedStyle(document.body).fontFamily}`;
  let letters = Math.min(text.length, 80);
  while (letters > 3 && ruler.measureText(shortened(text, letters, others)).width > width) letters--;
  return shortened(text, letters, others);
}

// Heights between 0 and 1. Putting each node at the mean height of its neighbours, a few times
// over, untangles the lines (the barycentre method).
function arrange(rules) {
  let ruleRows = spread(clustered(rules));
  const itemRows = {};
  const placeItems = () => {
    for (const side of SIDES) {
      itemRows[side] = spreadByMean([...new Set(rules.flatMap((rule) => rule[side]))], (item) =>
        rules.filter((rule) => rule[side].includes(item)).map((rule) => ruleRows.get(rule)),
      );
    }
  };
  placeItems();
  for (let sweep = 0; sweep < 4; sweep++) {
    ruleRows = spreadByMean([...ruleRows.keys()], (rule) =>
      SIDES.flatMap((side) => rule[side].map((item) => itemRows[side].get(item))),
    );
    placeItems();
  }
  return { ruleRows, itemRows };
}

// The rules, reordered so that those linked by shared items are next to each other.
function clustered(rules) {
  const itemsOf = (rule) => [...rule.antecedent, ...rule.consequent];
  const visited = new Set();
  function visit(rule) {
    if (visited.has(rule)) return;
    visited.add(rule);
    rules.filter((other) => itemsOf(other).some((item) => itemsOf(rule).includes(item))).forEach(visit);
  }
  rules.forEach(visit);
  return [...visited];
}

const spread = (nodes) => new Map(nodes.map((node, place) => [node, (place + 0.5) / nodes.length]));

function spreadByMean(nodes, heightsOf) {
  return spread(nodes.sort((a, b) => d3.mean(heightsOf(a)) - d3.mean(heightsOf(b))));
}

// An S-curve from a rule to an item.
function curve([fromX, fromY], [toX, toY]) {
  const middle = (fromX + toX) / 2;
  return `M${fromX},${fromY}C${middle},${fromY} ${middle},${toY} ${toX},${toY}`;
}
