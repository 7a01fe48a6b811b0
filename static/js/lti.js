// The steps of LTI that pass between Aforo's frame, its own window and the LMS.

document.querySelector("[data-sends-itself]")?.submit();

// A browser closes only a window that a page has opened, so the page also says it in words.
if (document.querySelector("[data-closes]")) close();

document.querySelector("[data-ends-registration]")?.addEventListener("click", ({ target }) => {
  (opener ?? parent).postMessage({ subject: "org.imsglobal.lti.close" }, target.dataset.endsRegistration);
});

// A frame that has cookies is left only if it has no storage.
{
  const hasStorage = () => {
    try {
      return Boolean(localStorage);
    } catch {
      return false;
    }
  };
  const stay = document.getElementById("stay");
  if (stay && hasStorage()) location.replace(stay.href);
  else document.getElementById("choice")?.removeAttribute("hidden");
}

// An assignment that is picked in the other window must be posted from this frame.
document.querySelector("[data-reply]")?.addEventListener("click", ({ target }) => {
  document.getElementById("opened").hidden = false;
  document.getElementById("stay")?.remove();
  const ask = async () => {
    const reply = await fetch(target.dataset.reply, { signal: AbortSignal.timeout(15000) }).catch(() => null);
    if (!reply || reply.status === 202 || reply.status >= 429) return setTimeout(ask, 1500);
    if (reply.status !== 200) return (target.hidden = true);
    const { url, jwt } = await reply.json();
    const form = document.getElementById("reply");
    [form.action, form.elements.JWT.value] = [url, jwt];
    form.submit();
  };
  setTimeout(ask, 1000);
}, { once: true });
