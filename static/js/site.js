// What every page shares. Each page also works without it.

// Content that htmx loads into a dialog opens it.
document.addEventListener("htmx:afterSwap", ({ target }) => {
  const dialog = target.closest("dialog");
  if (dialog && !dialog.open) dialog.showModal();
});

document.addEventListener("click", ({ target }) => {
  if (!(target instanceof HTMLDialogElement)) return;
  target.close();
});

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-submits]")) target.form.requestSubmit();
});

document.addEventListener("change", ({ target }) => {
  if (!target.matches("[data-largest]")) return;
  target.setCustomValidity(target.files[0]?.size > target.dataset.largest ? target.dataset.tooLarge : "");
  target.reportValidity();
});

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-prints]")) print();
  if (target.matches("[data-selects]")) target.select();
});
