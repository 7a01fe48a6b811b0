// The review screen: keys to move and to save, and one tap for a usual mark or comment.
{
  const form = document.getElementById("review");
  let unsaved = false;

  document.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) return form?.requestSubmit();
    const busy = event.target.closest("input, textarea, select, dialog, .scroll, .working");
    if (busy || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    document.querySelector(`[aria-keyshortcuts="${CSS.escape(event.key)}"]`)?.click();
  });

  form?.addEventListener("click", ({ target }) => {
    const { mark, comment } = target.dataset;
    if (mark) form.elements.written_mark.value = mark;
    if (comment) form.elements.comment.value = `${form.elements.comment.value}\n${comment}`.trim();
    unsaved ||= Boolean(mark || comment);
  });
  form?.addEventListener("input", () => (unsaved = true));
  form?.addEventListener("submit", () => (unsaved = false));
  addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
}
