// Draws each [data-chart] from the JSON inside it, and offers its data as a CSV file.

const CHART_CONFIG = { responsive: true, displayModeBar: false, showSendToCloud: false };

htmx.onLoad((root) => {
  for (const holder of root.querySelectorAll("[data-chart]")) {
    const { data, layout, table } = JSON.parse(holder.querySelector("script").textContent);
    const plot = holder.querySelector(".plot");
    holder.querySelector(".chart-data")?.addEventListener("click", () => save(holder.dataset.chart, table ?? tableOf(data)));
    // Plotly would let the dates touch on a phone.
    if (/^\d{4}-/.test(data[0]?.x[0])) layout.xaxis.nticks = Math.ceil(plot.clientWidth / 100);
    Plotly.newPlot(plot, structuredClone(data), layout, CHART_CONFIG).then(() => {
      plot.on("plotly_click", ({ points: [point] }) => {
        const link = point.data.meta?.links?.[point.pointIndex];
        if (link) location.assign(link);
      });
    });
  }
});

document.addEventListener("htmx:beforeCleanupElement", ({ target }) => {
  if (target.classList?.contains("plot")) Plotly.purge(target);
});

function rowsOf(trace) {
  if (trace.z) return trace.y.flatMap((name, row) => trace.x.map((x, at) => [name, x, trace.z[row][at]]));
  return trace.x.map((x, at) => [trace.name, x, trace.y[at]]);
}

function tableOf(traces) {
  return [["series", "at", "value"], ...traces.flatMap(rowsOf)];
}

function cell(value) {
  if (typeof value !== "string") return value ?? "";
  const text = value.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&");
  // The apostrophe keeps a spreadsheet from running the text as a formula.
  return `"${text.replace(/^[=+\-@]/, "'$&").replaceAll('"', '""')}"`;
}

function save(title, rows) {
  const text = rows.map((row) => row.map(cell).join(",")).join("\r\n");
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(["\ufeff", text], { type: "text/csv" }));
  link.download = `${title}.csv`;
  link.click();
  URL.revokeObjectURL(link.href);
}
