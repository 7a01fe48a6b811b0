// Makes the forms' tables behave like a spreadsheet: Enter moves on, and pasted cells spread.
{
  const form = document.getElementById("worksheet");
  const inputAt = (row, column) => row?.cells[column]?.querySelector("input");

  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches("td input")) return;
    event.preventDefault();
    const inputs = [...form.querySelectorAll("td input")];
    inputs[inputs.indexOf(event.target) + 1]?.focus();
  });

  form.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text").replace(/\r?\n$/, "");
    if (!event.target.matches("td input") || !/[\t\n]/.test(text)) return;
    event.preventDefault();
    const first = event.target.closest("td");
    let row = first.parentElement;
    for (const line of text.split(/\r?\n/)) {
      line.split("\t").forEach((value, offset) => {
        const input = inputAt(row, first.cellIndex + offset);
        if (!input) return;
        input.value = value.trim();
        input.dispatchEvent(new Event("input", { bubbles: true }));
      });
      row = row?.nextElementSibling;
    }
  });
}
