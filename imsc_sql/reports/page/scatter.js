// Support against confidence, coloured by lift.

// Cells across and up. Finer than a dot, so one dot a cell looks like all of them, and SVG stays
// quick without WebGL, which remote desktops often lack.
const GRID = 90;
const HOVER_PIXELS = 20;

// `zoom` holds the ranges of support and confidence to show. Without it, all the rules are shown.
function drawScatter(rules, scale, zoom) {
  const view = frame(byId("scatter"), {
    height: CHART_HEIGHT,
    margin: { top: 8, right: 62, bottom: 42, left: zoom ? 66 : 54 },
  });
  const { svg, plot, width, height } = view;
  const [least, most] = zoom?.support ?? d3.extent(rules, (rule) => rule.support);
  const isLog = least > 0 && most > 10 * least;
  const x = shareScale(isLog, [least, most], [0, width], !zoom);
  const y = shareScale(false, zoom?.confidence ?? d3.extent(rules, (rule) => rule.confidence), [height, 0], !zoom);
  const across = isLog ? logTicks(x, most > 300 * least) : x.ticks(Math.max(2, width / (zoom ? 100 : 70)));
  drawAxis(view, "bottom", x, shareTicks(across));
  drawAxis(view, "left", y, shareTicks(y.ticks(7)));
  title(plot, isLog ? "Support (log scale)" : "Support", width / 2, height + 38);
  title(plot, "Confidence", -height / 2, zoom ? -56 : -44).attr("transform", "rotate(-90)");
  drawLegend(view, scale);

  const within = (value, [low, high]) => low <= value && value <= high;
  const inView = zoom
    ? rules.filter((rule) => within(rule.support, zoom.support) && within(rule.confidence, zoom.confidence))
    : rules;
  const dots = strongestOfEachCell(inView, x, y, view);
  marks(plot, "circle", "point", dots).attr({
    cx: (dot) => dot.x,
    cy: (dot) => dot.y,
    r: dots.length > 1000 ? 2.5 : dots.length > 100 ? 3.5 : 5.5,
    fill: (dot) => scale.colourOf(dot.rule.lift),
  });
  const meaning =
    dots.length < inView.length
      ? `${counted(dots.length, "dot")} for ${counted(inView.length, "rule")}: where rules ` +
        "overlap, the one with the highest lift is drawn."
      : "Each dot is a rule.";
  byId("scatter-note").textContent = `${meaning} Drag to zoom; double-click to go back.`;

  const brush = d3.svg.brush().x(x).y(y);
  const sheet = plot.append("g").attr("class", "brush").call(brush);
  brush.on("brushend", () => {
    const [support, confidence] = d3.transpose(brush.extent());
    const isDrag = x(support[1]) - x(support[0]) > 4 && y(confidence[0]) - y(confidence[1]) > 4;
    if (isDrag) drawScatter(rules, scale, { support, confidence });
    else sheet.call(brush.clear());
  });
  svg.on("dblclick", () => drawScatter(rules, scale));
  sheet.call(explains, () => {
    const [left, top] = d3.mouse(plot.node());
    const distance = (dot) => Math.hypot(dot.x - left, dot.y - top);
    const dot = dots.length && nearest(dots, distance);
    return dot && distance(dot) <= HOVER_PIXELS ? ruleLines(dot.rule) : null;
  });
}

// Padding keeps the outermost dots, or a lone one, off the edges.
function shareScale(isLog, [least, most], pixels, isPadded) {
  const padding = isPadded ? 0.05 : 0;
  if (isLog) {
    const factor = (most / least) ** padding;
    return d3.scale.log().domain([least / factor, most * factor]).range(pixels);
  }
  const margin = padding * (most - least || most);
  return d3.scale.linear().domain([least - margin, most + margin]).range(pixels);
}

const logTicks = (scale, isWide) =>
  scale.ticks().filter((tick) => (isWide ? "1" : "125").includes(tick.toExponential(0)[0]));

const shareTicks = (ticks) => ({
  ticks: ticks.filter((tick) => tick >= 0 && tick < 1 + 1e-9),
  format: numberFormat({ style: "percent", maximumSignificantDigits: 6 }),
});

function drawLegend({ plot, width, height }, { stops, colourOf }) {
  const legend = plot.append("g").attr("transform", `translate(${width + 10},24)`);
  const length = stops.length > 1 ? height - 30 : 10;
  const share = (_, step) => (stops.length > 1 ? step / (stops.length - 1) : 0.5);
  const gradient = legend.append("linearGradient").attr({ id: "lifts", x2: 0, y1: 1, y2: 0 });
  gradient.selectAll("stop").data(stops).enter().append("stop").attr({ offset: share, "stop-color": colourOf });
  legend.append("text").attr("y", -12).text("Lift");
  legend.append("rect").attr({ width: 10, height: length, fill: "url(#lifts)" });
  marks(legend, "text", "lift", stops)
    .attr({ x: 14, y: (lift, step) => length * (1 - share(lift, step)), dy: "0.32em" })
    .text(rounded);
}

// In rising order of lift, so that the strongest are painted last.
function strongestOfEachCell(rules, x, y, { width, height }) {
  const cells = new Map();
  for (const rule of rules) {
    const dot = { rule, x: x(rule.support), y: y(rule.confidence) };
    const cell = Math.round((GRID * dot.x) / width) * (GRID + 1) + Math.round((GRID * dot.y) / height);
    if (!cells.has(cell) || rule.lift > cells.get(cell).rule.lift) cells.set(cell, dot);
  }
  return [...cells.values()].sort((a, b) => a.rule.lift - b.rule.lift);
}
