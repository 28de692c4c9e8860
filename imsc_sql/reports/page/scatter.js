// Support against confidence, coloured by lift.

const CHART_HEIGHT = 400;
// Cells across and up. Finer than a dot, so one dot a cell looks like all of them, and SVG stays
// quick without WebGL, which remote desktops often lack.
const GRID = 90;

function drawScatter(rules, scale) {
  const chart = byId("scatter");
  const [least, most] = extent(rules, "support");
  const isLog = most > 10 * least;
  const along = (rule) => (isLog ? Math.log10(rule.support) : rule.support);
  const title = (text) => ({ text, standoff: 8 });
  // Around a lone value, Plotly would add 100% on either side.
  const upTo = (share) => ({
    autorangeoptions: { clipmin: -0.04 * share, clipmax: 1.06 * Math.min(share, 1) },
  });

  function show(inView, zoom) {
    const dots = strongestOfEachCell(inView, along);
    const trace = {
      type: "scatter",
      mode: "markers",
      x: dots.map((rule) => rule.support),
      y: dots.map((rule) => rule.confidence),
      hovertext: dots.map(tooltip),
      hoverinfo: "text",
      marker: {
        ...scale.markerOptions,
        color: dots.map((rule) => scale.place(rule.lift)),
        size: dots.length > 1000 ? 5 : dots.length > 100 ? 7 : 11,
        opacity: 0.85,
      },
    };
    const shares = (range) => ({ tickformat: ".3~p", ...(range && { range }) });
    draw(chart, [trace], {
      height: CHART_HEIGHT,
      margin: { t: 8, r: 0, b: 40, l: 50 },
      xaxis: axis({
        title: title(isLog ? "Support (log scale)" : "Support"),
        type: isLog ? "log" : "linear",
        ...(isLog ? { dtick: most > 300 * least ? 1 : "D2" } : { nticks: 6, ...upTo(2 * most) }),
        ...shares(zoom?.x),
      }),
      yaxis: axis({ title: title("Confidence"), ...upTo(1), ...shares(zoom?.y) }),
    });
    const meaning =
      dots.length < inView.length
        ? `${counted(dots.length, "dot")} for ${counted(inView.length, "rule")}: where rules ` +
          "overlap, the one with the highest lift is drawn."
        : "Each dot is a rule.";
    byId("scatter-note").textContent = `${meaning} Drag to zoom; double-click to go back.`;
  }

  chart.removeAllListeners?.("plotly_relayout");
  show(rules);
  chart.on("plotly_relayout", () => {
    const { xaxis, yaxis } = chart.layout;
    if (xaxis.autorange && yaxis.autorange) return show(rules);
    const within = (value, [low, high]) => low <= value && value <= high;
    show(
      rules.filter((rule) => within(along(rule), xaxis.range) && within(rule.confidence, yaxis.range)),
      { x: xaxis.range, y: yaxis.range },
    );
  });
}

// In rising order of lift, so that the strongest are painted last.
function strongestOfEachCell(rules, along) {
  const points = rules.map((rule) => ({ rule, x: along(rule), y: rule.confidence }));
  const [across, up] = [extent(points, "x"), extent(points, "y")];
  const step = (value, [low, high]) => Math.round((GRID * (value - low)) / (high - low || 1));
  const cells = new Map();
  for (const { rule, x, y } of points) {
    const cell = step(x, across) * (GRID + 1) + step(y, up);
    if (!cells.has(cell) || rule.lift > cells.get(cell).lift) cells.set(cell, rule);
  }
  return [...cells.values()].sort((a, b) => a.lift - b.lift);
}
