// The verdict beside the contract form. It must never pass for one on other terms.

const form = document.getElementById("contract");
const check = document.getElementById("check");
const shown = [check, document.getElementById("running-verdict")];
// These have no bearing on the verdict. Any other field may.
const ABOUT = /^(csrfmiddlewaretoken|name|advertiser|agency|owner|po_number|external_id|terms|.*reason)$/;
let askedAbout, answeredAbout, lastAnswer;

function terms() {
  const fields = [...new FormData(form)].filter(([name]) => !ABOUT.test(name));
  return JSON.stringify(fields);
}

function dimIfOutdated() {
  const outdated = answeredAbout !== undefined && answeredAbout !== terms();
  for (const part of shown) part.classList.toggle("outdated", outdated);
}

form.addEventListener("input", dimIfOutdated);
form.addEventListener("change", dimIfOutdated);
// The counter-offers inside it make requests of their own.
const on = (name, handle) => check.addEventListener(name, (event) => event.target === check && handle(event));

on("htmx:beforeSend", () => (askedAbout = terms()));

on("htmx:beforeSwap", ({ detail }) => {
  if (askedAbout !== terms()) return void (detail.shouldSwap = false);
  // It is asked for again and again, but screen readers should hear only a change.
  if (lastAnswer === detail.serverResponse) detail.shouldSwap = false;
  [answeredAbout, lastAnswer] = [askedAbout, detail.serverResponse];
  dimIfOutdated();
});

on("htmx:afterRequest", ({ detail }) => {
  for (const part of shown) part.hidden = !detail.successful;
});

// After Back, the browser puts back what was typed, with no event.
addEventListener("pageshow", () => setTimeout(() => form.dispatchEvent(new Event("change"))));
