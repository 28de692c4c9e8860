// What the charts share: a frame, axes, the tooltip, and the colours of lift.

const CHART_HEIGHT = 400;

// Empties a chart. Returns its plot, whose origin is inside the margins, and the plot's size.
function frame(chart, { height, margin: { top, right, bottom, left } }) {
  chart.replaceChildren();
  tooltip.hidden = true;
  const svg = d3.select(chart).append("svg").attr({ width: chart.clientWidth, height });
  const plot = svg.append("g").attr("transform", `translate(${left},${top})`);
  return { svg, plot, width: chart.clientWidth - left - right, height: height - top - bottom };
}

const marks = (plot, tag, className, values) =>
  plot.append("g").selectAll(tag).data(values).enter().append(tag).attr("class", className);

const title = (plot, text, x, y) => plot.append("text").attr({ class: "title", x, y }).text(text);

function drawAxis({ plot, width, height }, side, scale, { ticks, format, hasGrid = true }) {
  const isBottom = side === "bottom";
  const axis = d3.svg.axis().scale(scale).orient(side).tickValues(ticks).tickFormat(format);
  plot
    .append("g")
    .attr("transform", `translate(0,${isBottom ? height : 0})`)
    .call(axis.tickPadding(6).tickSize(hasGrid ? -(isBottom ? height : width) : 0));
}

const tooltip = byId("tooltip");
addEventListener("scroll", () => (tooltip.hidden = true));

// Shows the lines that `describe` gives for the mark under the pointer, if it gives any.
function explains(selection, describe) {
  function show(value) {
    const lines = describe(value);
    tooltip.hidden = !lines;
    if (!lines) return;
    tooltip.replaceChildren(...lines.map((parts) => element("div", "", ...parts)));
    tooltip.style.left = 0; // Near the right edge it would wrap, and be measured too narrow.
    const { clientX, clientY } = d3.event;
    const { offsetWidth, offsetHeight } = tooltip;
    const left = Math.min(clientX + 12, document.documentElement.clientWidth - offsetWidth - 4);
    const top = clientY > offsetHeight + 12 ? clientY - offsetHeight - 12 : clientY + 16;
    Object.assign(tooltip.style, { left: `${left}px`, top: `${top}px` });
  }
  // A finger leaves as soon as it lifts, so its tooltip stays until the next touch or scroll.
  const hide = () => (tooltip.hidden ||= d3.event.pointerType !== "touch");
  selection.on({ pointerdown: show, pointermove: show, pointerleave: hide });
}

const bold = (text) => element("b", "", element("bdi", "", text));

function ruleLines(rule) {
  const side = (word, items) => items.map((item, at) => [at ? "and " : word, bold(shortened(item, 60))]);
  return [
    ...side("If ", rule.antecedent),
    ...side("then ", rule.consequent),
    [`${counted(rule.count, "basket")}, support ${formats.support(rule.support)}`],
    [`confidence ${formats.confidence(rule.confidence)}, lift ${formats.lift(rule.lift)}`],
  ];
}

// The value with the least distance; of equals the last, which is painted on top.
const nearest = (values, distance) =>
  values.reduce((best, value) => (distance(value) <= distance(best) ? value : best));

// From pale to dark, so that the order survives grey print and colour blindness.
const LIFT_COLOURS = ["#f4c460", "#e87a4a", "#b83770", "#602686", "#1e1854"];

// Lift is a ratio with a long tail, so its scale is logarithmic. `stops` has a lift for each colour.
function liftScale(rules) {
  const [least, most] = d3.extent(rules, (rule) => rule.lift);
  if (least === most) return { stops: [least], colourOf: () => LIFT_COLOURS[2] };
  const stops = LIFT_COLOURS.map((_, step) => least * (most / least) ** (step / (LIFT_COLOURS.length - 1)));
  return { stops, colourOf: d3.scale.log().domain(stops).range(LIFT_COLOURS) };
}
