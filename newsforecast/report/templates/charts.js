// Draws the charts that charts.py describes. Labels go on a canvas, where text can only be text.
const REPORT = JSON.parse(document.getElementById("report-data").textContent);

// Lines differ in pattern as well as colour, for grey print.
const STYLES = {
  observed: { colour: "#1f2933", borderWidth: 1.8 },
  planning: { colour: "#0b62a4", borderWidth: 2 },
  low: { colour: "#c75300", borderDash: [6, 3] },
  high: { colour: "#00815f", borderDash: [2, 2] },
  plan: { colour: "#8e4fa8", showLine: false, pointRadius: 4, pointStyle: "rectRot" },
  capacity: { colour: "#b3261e", borderWidth: 2, borderDash: [9, 4] },
  points: { colour: "#66727f99", showLine: false, pointRadius: 1.5, pointStyle: "circle" },
  narrow: { colour: "#0b62a438" },
  wide: { colour: "#0b62a41f" },
  other: { borderDash: [8, 3, 2, 3] },
};
const OTHER_COLOURS = ["#8e4fa8", "#66727f", "#a07800", "#c2185b", "#00838f"];

function formatNumber(value, decimals, signed = false) {
  if (value === null || Number.isNaN(value)) return "–";
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  const options = { ...digits, useGrouping: "always", signDisplay: signed ? "exceptZero" : "negative" };
  return value.toLocaleString(REPORT.locale, options).replace("-", "−");
}

// As Wording.show does.
function formatAmount(value) {
  const size = Math.abs(value);
  return formatNumber(value, size >= 1000 ? 0 : size >= 10 ? 1 : size >= 1 ? 2 : 3);
}

function datasets(layers) {
  let others = 0;
  return layers.flatMap(({ style, label, values, lower }) => {
    const { colour = OTHER_COLOURS[others++ % OTHER_COLOURS.length], ...look } = STYLES[style];
    const line = { label, data: values, borderColor: colour, backgroundColor: colour, pointStyle: "line", ...look };
    if (!lower) return [line];
    const edge = { ...line, borderWidth: 0, pointStyle: "rect", pointHoverRadius: 0, order: 1 };
    return [{ ...edge, fill: "+1", lower }, { ...edge, data: lower, label: "" }];
  });
}

function yearAxis(axis) {
  const starts = axis.map((label, at) => at).filter((at) => axis[at].length === 4 || axis[at].endsWith("-01"));
  return {
    grid: { display: false },
    afterBuildTicks(scale) {
      const step = Math.ceil(starts.length / Math.max(2, scale.chart.width / 62));
      scale.ticks = starts.filter((_, n) => (starts.length - 1 - n) % step === 0).map((value) => ({ value }));
    },
    ticks: { autoSkip: false, maxRotation: 0, callback: (at) => axis[at].slice(0, 4) },
  };
}

function tooltipLine({ dataset, dataIndex, raw }) {
  const from = dataset.lower ? `${formatAmount(dataset.lower[dataIndex])} – ` : "";
  return `${dataset.label}: ${from}${formatAmount(raw)}`;
}

function drawChart(canvas, { unit, axis, layers }) {
  Chart.getChart(canvas)?.destroy();
  const axisNumber = (value) => value.toLocaleString(REPORT.locale, { useGrouping: "always" });
  new Chart(canvas, {
    type: "line",
    data: { labels: axis, datasets: datasets(layers) },
    options: {
      animation: false,
      maintainAspectRatio: false,
      devicePixelRatio: Math.max(3, devicePixelRatio), // sharp on paper too
      color: "#1f2933",
      elements: { point: { radius: 0 }, line: { borderWidth: 1.5 } },
      interaction: { mode: "index", intersect: false },
      scales: {
        x: yearAxis(axis),
        y: {
          border: { display: false },
          title: { display: Boolean(unit), text: unit, padding: 0 },
          ticks: { maxTicksLimit: 6, callback: axisNumber },
        },
      },
      plugins: {
        // A chart may be copied out of its page.
        subtitle: { display: Boolean(REPORT.simulated), text: REPORT.simulated, align: "end", color: "#a84600" },
        legend: {
          position: "bottom",
          onClick: null,
          labels: { usePointStyle: true, pointStyleWidth: 20, boxHeight: 7, padding: 8, filter: (item) => item.text },
        },
        tooltip: { filter: (item) => item.dataset.label && item.raw !== null, callbacks: { label: tooltipLine } },
      },
    },
  });
}

const scenarioChoice = document.getElementById("scenario");

function showScenario(first) {
  const chosen = scenarioChoice.value;
  for (const part of document.querySelectorAll("[data-scenario]")) part.hidden = part.dataset.scenario !== chosen;
  for (const canvas of document.querySelectorAll("canvas[data-chart]")) {
    const chart = REPORT.charts[canvas.dataset.chart];
    if (first || chart.layers.some((layer) => layer.scenario)) {
      drawChart(canvas, { ...chart, layers: chart.layers.filter((layer) => (layer.scenario ?? chosen) === chosen) });
    }
  }
}

Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
scenarioChoice.addEventListener("change", () => showScenario(false));
showScenario(true);
