// One small chart for each figure of the runs: bars for a few runs, a line for many.

const MOST_BARS = 12;

function drawRuns(runs) {
  for (const chart of document.querySelectorAll("[data-figure]")) drawFigure(chart, runs, chart.dataset.figure);
}

function drawFigure(chart, runs, figure) {
  const format = figure === "seconds" ? rounded : whole;
  const y = d3.scale.linear().domain([0, d3.max(runs, (run) => run[figure]) || 1]).nice(4);
  const up = y.ticks(4).filter((tick) => figure === "seconds" || Number.isInteger(tick));
  const left = 12 + 8 * d3.max(up, (tick) => format(tick).length);
  const view = frame(chart, { height: 170, margin: { top: 8, right: 14, bottom: 38, left } });
  const { svg, plot, width, height } = view;
  const x = d3.scale.linear().domain([runs[0].run - 0.5, runs.at(-1).run + 0.5]).range([0, width]);
  y.range([height, 0]);

  const isFew = runs.length <= MOST_BARS;
  const across = isFew ? runs.map(({ run }) => run) : x.ticks(5);
  drawAxis(view, "bottom", x, { ticks: across, format: whole, hasGrid: false });
  drawAxis(view, "left", y, { ticks: up, format });
  title(plot, "Run", width / 2, height + 34);

  const [middle, top] = [({ run }) => x(run), (run) => y(run[figure])];
  if (isFew) {
    const thickness = 0.55 * (x(1) - x(0));
    marks(plot, "rect", "point", runs).attr({
      x: (run) => middle(run) - thickness / 2,
      y: top,
      width: thickness,
      height: (run) => height - top(run),
    });
  } else {
    plot.append("path").attr({ class: "area", d: d3.svg.area().x(middle).y0(height).y1(top)(runs) });
    plot.append("path").attr({ class: "line", d: d3.svg.line().x(middle).y(top)(runs) });
  }
  svg.call(explains, () => {
    const [pointer] = d3.mouse(plot.node());
    const run = nearest(runs, (other) => Math.abs(middle(other) - pointer));
    return [[`Run ${run.run}, ${run.finished}`], [bold(format(run[figure])), ` ${figure}`]];
  });
}
