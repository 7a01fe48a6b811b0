// Saves the forms as they are typed: at once on this device, and a moment later on the server.
// `base` is what this page last knew each field to hold. The server merges against it.
{
  const form = document.querySelector("[data-draft]");
  const status = document.getElementById("draft-status");
  const base = JSON.parse(form.elements.base.value);
  const contested = new Set();
  let timer, saving = Promise.resolve(), cleared = false, leaving = false, canKeep = true;

  // Other tabs write here too, so each change reads the entry afresh.
  const kept = (change = () => {}) => {
    try {
      const texts = JSON.parse(localStorage.getItem(form.dataset.key)) ?? {};
      change(texts);
      if (Object.keys(texts).length) localStorage.setItem(form.dataset.key, JSON.stringify(texts));
      else localStorage.removeItem(form.dataset.key);
      return texts;
    } catch {
      canKeep = false;
      return {};
    }
  };

  const show = (state) => {
    for (const text of status.children) text.hidden = text.dataset.state !== state;
    for (const promise of status.querySelectorAll("[data-kept]")) promise.hidden = (promise.dataset.kept === "yes") !== canKeep;
    status.dataset.state = state;
  };

  const note = (kind, parts) => {
    const added = document.getElementById(kind).content.firstElementChild.cloneNode(true);
    for (const [part, text] of Object.entries(parts)) added.querySelector(`[data-${part}]`).textContent = text || "—";
    document.getElementById("draft-notes").append(added);
    return added;
  };

  const contest = ({ name, theirs, by }) => {
    const field = form.elements[name];
    if (contested.has(name)) return;
    contested.add(name);
    field.classList.add("doubted");
    const label = field.getAttribute("aria-label") ?? field.labels[0].textContent;
    const question = note("conflict", { field: label, by, theirs, mine: field.value });
    question.addEventListener("click", ({ target }) => {
      if (!target.matches("button")) return;
      if (target.value === "theirs") field.value = theirs;
      base[name] = theirs;
      contested.delete(name);
      field.classList.remove("doubted");
      question.remove();
      typed(field);
    });
  };

  // Returns whether any field has changed that this page had not shown yet.
  const merge = (sent, { texts, editors, conflicts, from_report }) => {
    const others = new Set();
    let changed = false;
    conflicts.filter(({ name }) => name in sent).forEach(contest);
    for (const [name, text] of Object.entries(texts)) {
      const field = form.elements[name];
      if (!(name in sent) || contested.has(name)) continue;
      if (text !== sent[name]) {
        // Typed into since: the next save finds the conflict.
        if (field.value !== sent[name]) continue;
        field.value = text;
        field.classList.add("changed");
        changed = true;
        // The list of files says what the report filled in.
        if (!from_report.includes(name)) others.add(editors[name]);
      }
      base[name] = text;
    }
    kept((pending) => {
      for (const name in pending) {
        if (contested.has(name) || !(name in sent)) continue;
        if (pending[name].text === sent[name]) delete pending[name];
        else if (pending[name].text === form.elements[name].value) pending[name].base = base[name];
      }
    });
    form.elements.base.value = JSON.stringify(base);
    if (others.size) {
      document.querySelector("#draft-notes .others")?.remove();
      note("others", { by: [...others].join(", ") }).querySelector("button").onclick = ({ target }) => target.closest(".note").remove();
    }
    return changed;
  };

  const send = async () => {
    const sent = Object.fromEntries(Object.keys(base).map((name) => [name, form.elements[name].value]));
    const seen = { ...base };
    // Logging in again, in another tab, changes the token.
    const token = form.elements.csrfmiddlewaretoken;
    token.value = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? token.value;
    try {
      // The changed fields alone fit in one packet. The whole form takes ten.
      const changed = (texts) => Object.fromEntries(Object.entries(texts).filter(([name]) => sent[name] !== seen[name]));
      const body = new URLSearchParams({ ...changed(sent), base: JSON.stringify(changed(seen)), user: form.dataset.user, csrfmiddlewaretoken: token.value });
      const reply = await fetch(form.dataset.draft, { method: "POST", body, signal: AbortSignal.timeout(15000) });
      if (reply.status === 401 || reply.status === 403) return show("expired"), false;
      const merged = await reply.json();
      // The reply is out of date about a conflict that was settled meanwhile.
      for (const name in seen) if (base[name] !== seen[name]) delete sent[name];
      const hasNews = merge(sent, merged);
      show(contested.size ? "contested" : Object.keys(base).some((name) => form.elements[name].value !== base[name]) ? "saving" : "saved");
      return !merged.conflicts.length && !contested.size && !hasNews;
    } catch {
      show("offline");
      timer = setTimeout(save, 5000);
      return false;
    }
  };

  // True if the server now has this very page, with nothing new for the student to see.
  const save = () => {
    clearTimeout(timer);
    return (saving = saving.then(send));
  };

  const typed = (field) => {
    if (!(field.name in base)) return;
    kept((pending) => (pending[field.name] = { base: base[field.name], text: field.value }));
    field.classList.remove("changed");
    if (!["offline", "expired"].includes(status.dataset.state)) show("saving");
    clearTimeout(timer);
    timer = setTimeout(save, 800);
  };

  form.addEventListener("input", ({ target }) => typed(target));

  form.addEventListener("submit", async (event) => {
    if (cleared) return;
    event.preventDefault();
    if (leaving) return;
    leaving = true;
    if (await save()) {
      cleared = true;
      form.requestSubmit(event.submitter);
      cleared = false;
      setTimeout(() => (leaving = false), 3000);
    } else {
      leaving = false;
      if (status.dataset.state === "saved" && form.querySelector(".changed")) show("unseen");
      status.focus();
    }
  });

  form.addEventListener("refresh", save);
  addEventListener("online", save);
  document.addEventListener("visibilitychange", () => leaving || save());
  if ("shared" in form.dataset) setInterval(() => document.hidden || save(), 30000);

  const unsent = Object.entries(kept()).filter(([name]) => name in base);
  for (const [name, pending] of unsent) {
    form.elements[name].value = pending.text;
    base[name] = pending.base;
  }
  if (unsent.length) save();
}
