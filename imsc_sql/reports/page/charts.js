// What the charts share: their look, the colours of lift, and a rule's tooltip.

const pageStyle = getComputedStyle(document.body);
const colour = (name) => pageStyle.getPropertyValue(`--${name}`).trim();
const chartFont = { family: pageStyle.fontFamily, size: 12, color: colour("muted") };

const axis = (options) => ({
  gridcolor: colour("line"),
  zeroline: false,
  automargin: true,
  ticklabelstandoff: 4,
  ...options,
});

function draw(chart, traces, layout) {
  const look = {
    width: chart.clientWidth,
    font: chartFont,
    showlegend: false,
    hovermode: "closest",
    hoverlabel: {
      align: "left",
      bgcolor: "white",
      bordercolor: colour("muted"),
      font: { ...chartFont, color: colour("ink") },
    },
  };
  Plotly.react(chart, traces, { ...look, ...layout }, { displayModeBar: false, showTips: false });
}

function extent(rules, measure) {
  let [least, most] = [Infinity, -Infinity];
  for (const rule of rules) {
    least = Math.min(least, rule[measure]);
    most = Math.max(most, rule[measure]);
  }
  return [least, most];
}

// From pale to dark, so that the order survives grey print and colour blindness.
const LIFT_COLOURS = [[244, 196, 96], [232, 122, 74], [184, 55, 112], [96, 38, 134], [30, 24, 84]];
const rgb = (channels) => `rgb(${channels.map(Math.round).join(",")})`;

// Lift is a ratio with a long tail, so its scale is logarithmic.
function liftScale(rules) {
  const [least, most] = extent(rules, "lift").map(Math.log);
  const place = (lift) => (most > least ? (Math.log(lift) - least) / (most - least) : 0.5);
  const steps = LIFT_COLOURS.length - 1;
  const ticks = most > least ? [0, 0.25, 0.5, 0.75, 1] : [0.5];
  return {
    place,
    colourOf(lift) {
      const position = place(lift) * steps;
      const step = Math.min(Math.floor(position), steps - 1);
      const [from, to] = LIFT_COLOURS.slice(step);
      return rgb(from.map((channel, at) => channel + (to[at] - channel) * (position - step)));
    },
    markerOptions: {
      cmin: 0,
      cmax: 1,
      colorscale: LIFT_COLOURS.map((channels, step) => [step / steps, rgb(channels)]),
      colorbar: {
        title: { text: "Lift" },
        thickness: 10,
        outlinewidth: 0,
        tickvals: ticks,
        ticktext: ticks.map((tick) => rounded(Math.exp(least + tick * (most - least)))),
      },
    },
  };
}

function tooltip(rule) {
  const lines = (items) => items.map((item) => `<b>${chartText(shortened(item, 60))}</b>`);
  return [
    `If ${lines(rule.antecedent).join("<br>and ")}`,
    `then ${lines(rule.consequent).join("<br>and ")}`,
    `${counted(rule.count, "basket")}, support ${formats.support(rule.support)}`,
    `confidence ${formats.confidence(rule.confidence)}, lift ${formats.lift(rule.lift)}`,
  ].join("<br>");
}
