// Draws each chart from the figure beside it. Plotly is large, so it loads only here.
{
  const plotly = document.createElement("script");
  plotly.src = document.currentScript.dataset.plotly;
  plotly.onload = () => {
    for (const chart of document.querySelectorAll("[data-chart]")) {
      const { data, layout } = JSON.parse(chart.nextElementSibling.textContent);
      const zooms = !layout.xaxis.fixedrange;
      Plotly.newPlot(chart, data, layout, { responsive: true, displayModeBar: false, showTips: zooms });
    }
  };
  document.head.append(plotly);
}
