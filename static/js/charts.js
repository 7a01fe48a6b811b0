// Draws each chart from the figure beside it. Plotly is large, so it loads only here.
{
  const plotly = document.createElement("script");
  plotly.src = document.currentScript.dataset.plotly;
  plotly.onload = () => {
    for (const chart of document.querySelectorAll("[data-chart]")) {
      const { data, layout } = JSON.parse(chart.nextElementSibling.textContent);
      const zooms = !layout.xaxis.fixedrange;
      Plotly.newPlot(chart, data, layout, { responsive: true, displayModeBar: false, showTips: zooms });
      // A trace's `meta` is an address, which the chosen point's x completes.
      chart.on("plotly_click", ({ points: [point] }) => {
        if (point.data.meta) location.assign(point.data.meta + point.x.toExponential(4).replace("+", ""));
      });
    }
  };
  // With this id taken, Plotly leaves out its maps' styles, which the security policy would refuse.
  plotly.id = "9f215cf04c5486422605d13261cb87401f4e7763b6296af81e98efbc0130da53";
  document.head.append(plotly);
}
