// The virtual bench's clock. The server keeps the state: each press tells it how much time passed.
{
  const form = document.getElementById("controls");
  const part = (id) => document.getElementById(id);
  const figure = (value, digits) => value.toLocaleString(document.documentElement.lang, { minimumFractionDigits: digits, maximumFractionDigits: digits, useGrouping: false });
  let clock, elapsed, speed = "1", waiting = false, last = performance.now();

  const reset = () => {
    clock = JSON.parse(part("clock").textContent);
    elapsed = 0;
    part("speed").value = speed;
  };

  const press = (value) => htmx.ajax("POST", form.action, { source: form, target: "#bench", values: { press: value } });

  const tick = (now) => {
    const level = () => clock.level + clock.rate * elapsed;
    // Nobody can press a button on time at five times the speed.
    const nearMark = clock.marks.some((mark) => Math.abs(level() - mark) < 2 * clock.rate);
    const step = Math.min(now - last, 250) / 1000;
    last = now;
    if (!waiting && (clock.rate || clock.watch !== null) && clock.level < clock.capacity) {
      elapsed += Math.max(step, 0) * (nearMark ? Math.min(speed, 1) : speed);
      part("level").setAttribute("height", 100 * Math.min(level() / clock.capacity, 1));
      part("litres").textContent = figure(1000 * level(), 1);
      if (clock.watch !== null) part("seconds").textContent = figure(clock.watch + elapsed, 2);
      if (level() > 1.001 * clock.capacity) press("");
    }
    requestAnimationFrame(tick);
  };

  form.addEventListener("htmx:configRequest", ({ detail }) => {
    detail.parameters.seconds = elapsed.toFixed(3);
    // After a skip, the water waits at the mark for the next press.
    if (detail.parameters.press === "wait") speed = "0";
    waiting = true;
  });

  form.addEventListener("htmx:afterSwap", () => {
    reset();
    waiting = false;
    part("unreachable").hidden = true;
    part("announcer").textContent = `${part("guide").textContent} ${part("litres").textContent} L`;
  });

  // A page of another kind, such as the login's, has no place inside the bench.
  form.addEventListener("htmx:beforeSwap", ({ detail }) => {
    if (detail.xhr.responseURL === form.action) return;
    detail.shouldSwap = false;
    location.reload();
  });

  for (const failure of ["htmx:sendError", "htmx:responseError"]) {
    form.addEventListener(failure, () => {
      part("unreachable").hidden = false;
      part("unreachable").scrollIntoView();
    });
  }

  form.addEventListener("change", ({ target }) => target.id === "speed" && (speed = target.value));
  form.addEventListener("click", ({ target }) => {
    const control = target.closest("[data-presses]");
    if (control) press(control.dataset.presses);
  });

  reset();
  requestAnimationFrame(tick);
}
