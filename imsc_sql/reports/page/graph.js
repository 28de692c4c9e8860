// The top rules as a graph in three columns: "if" items, rules, "then" items. Unlike a free
// layout, columns keep long product names from covering each other.

const GRAPH_RULES = 15;
const ROW_HEIGHT = 19;
const COLUMNS = { antecedent: -1, consequent: 1 };

function drawGraph(allRules, ordering, scale, onItem) {
  const chart = byId("graph");
  const rules = allRules.slice(0, GRAPH_RULES);
  const { ruleRows, itemRows } = arrange(rules);
  const [, mostBaskets] = extent(rules, "count");
  const font = { ...chartFont, color: colour("ink"), size: chart.clientWidth < 500 ? 10 : 12 };
  const labelWidth = chart.clientWidth * 0.37 - 12;

  const edges = rules.map((rule) => {
    const curves = SIDES.flatMap((side) =>
      rule[side].flatMap((item) => curve(ruleRows.get(rule), COLUMNS[side], itemRows[side].get(item))),
    );
    return {
      mode: "lines",
      x: curves.map((point) => point?.x),
      y: curves.map((point) => point?.y),
      line: { color: scale.colourOf(rule.lift), width: 1.4 },
      opacity: 0.7,
      hoverinfo: "skip",
    };
  });
  const ruleNodes = {
    mode: "markers",
    x: rules.map(() => 0),
    y: rules.map((rule) => ruleRows.get(rule)),
    hovertext: rules.map(tooltip),
    hoverinfo: "text",
    marker: {
      color: rules.map((rule) => scale.colourOf(rule.lift)),
      size: rules.map((rule) => 6 + 14 * Math.sqrt(rule.count / mostBaskets)),
      opacity: 1,
    },
  };
  const itemNodes = SIDES.map((side) => {
    const items = [...itemRows[side].keys()];
    return {
      mode: "markers",
      x: items.map(() => COLUMNS[side]),
      y: [...itemRows[side].values()],
      customdata: items,
      hovertext: items.map(chartText),
      hoverinfo: "text",
      marker: { color: colour("muted"), size: 9, symbol: side === "antecedent" ? "square" : "triangle-right" },
    };
  });
  const labels = (side, options) =>
    axis({
      range: [1, 0],
      fixedrange: true,
      showgrid: false,
      tickfont: font,
      tickvals: [...itemRows[side].values()],
      ticktext: [...itemRows[side].keys()].map((item) => chartText(fitted(item, labelWidth, font))),
      ...options,
    });

  const [ifNodes, thenNodes] = itemNodes;
  draw(chart, [...edges, ruleNodes, ifNodes, { ...thenNodes, yaxis: "y2" }], {
    height: Math.max(CHART_HEIGHT, ...SIDES.map((side) => ROW_HEIGHT * itemRows[side].size + 30)),
    margin: { t: 24, r: 8, b: 4, l: 8 },
    xaxis: axis({
      range: [-1.1, 1.1],
      fixedrange: true,
      showgrid: false,
      side: "top",
      tickangle: 0,
      tickvals: [-1, 1],
      ticktext: ["<b>If</b>", "<b>Then</b>"],
    }),
    yaxis: labels("antecedent"),
    yaxis2: labels("consequent", { overlaying: "y", side: "right" }),
  });
  chart.removeAllListeners("plotly_click");
  chart.on("plotly_click", ({ points: [{ customdata }] }) => customdata && onItem(customdata));
  byId("graph-title").textContent =
    rules.length < allRules.length
      ? `The top ${rules.length} of ${whole(allRules.length)} rules, ${ordering}`
      : "How the items are linked";
}

const ruler = document.createElement("canvas").getContext("2d");

function fitted(text, width, font) {
  ruler.font = `${font.size}px ${font.family}`;
  let letters = Math.min(text.length, 80);
  while (letters > 3 && ruler.measureText(shortened(text, letters)).width > width) letters--;
  return shortened(text, letters);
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
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  return spread(nodes.sort((a, b) => mean(heightsOf(a)) - mean(heightsOf(b))));
}

// An S-curve from a rule to an item, then a gap.
function curve(fromY, toX, toY) {
  const points = Array.from({ length: 25 }, (_, step) => {
    const t = step / 24;
    return { x: toX * t, y: fromY + (toY - fromY) * t * t * (3 - 2 * t) };
  });
  return [...points, null];
}
