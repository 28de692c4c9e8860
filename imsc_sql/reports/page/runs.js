// One small chart for each figure of the runs.

function drawRuns(runs) {
  const isFew = runs.length <= 12;
  for (const chart of document.querySelectorAll("[data-figure]")) {
    const { figure } = chart.dataset;
    const format = figure === "seconds" ? rounded : whole;
    const trace = {
      x: runs.map(({ run }) => run),
      y: runs.map((run) => run[figure]),
      hovertext: runs.map((run) => `Run ${run.run}, ${run.finished}<br><b>${format(run[figure])}</b> ${figure}`),
      hoverinfo: "text",
      marker: { color: colour("accent") },
      ...(isFew ? { type: "bar", width: 0.55 } : { mode: "lines", fill: "tozeroy", fillcolor: colour("line") }),
    };
    draw(chart, [trace], {
      height: 170,
      margin: { t: 8, r: 8, b: 24, l: 8 },
      hovermode: "x",
      xaxis: axis({
        title: { text: "Run", standoff: 4 },
        fixedrange: true,
        showgrid: false,
        ...(isFew && { dtick: 1 }),
      }),
      yaxis: axis({ fixedrange: true, rangemode: "tozero", nticks: 5, tickformat: ",~r" }),
    });
  }
}
