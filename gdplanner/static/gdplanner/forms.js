// Forms, and pages that update themselves. There is no inline script: the content policy forbids it.

function searchable(select, settings = {}) {
  const list = new TomSelect(select, {
    plugins: select.multiple ? ["remove_button"] : [],
    maxOptions: 300,
    hidePlaceholder: true,
    closeAfterSelect: true,
    refreshThrottle: 0,
    onItemAdd() {
      this.setTextboxValue("");
    },
    ...settings,
  });
  select.setAttribute("aria-hidden", "true"); // the search box stands in for it
  return list;
}

htmx.onLoad((root) => {
  for (const select of root.querySelectorAll("select[data-picker]")) {
    if (!select.tomselect) searchable(select);
  }
});

// A sponsorship has a share, and a standard line a goal. The other's field is neither shown nor sent.
function showKind(select) {
  for (const part of select.closest(".row").querySelectorAll("[data-kind]")) {
    part.hidden = part.dataset.kind !== select.value && !part.querySelector(".is-invalid");
    for (const field of part.querySelectorAll("input, select")) field.disabled = part.hidden;
  }
}

const KIND = ".row:has(> [data-kind]) select[name$=kind]";
htmx.onLoad((root) => root.querySelectorAll(KIND).forEach(showKind));
addEventListener("pageshow", () => setTimeout(() => document.querySelectorAll(KIND).forEach(showKind)));
document.addEventListener("input", ({ target }) => target.matches(KIND) && showKind(target), true);

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-submits]")) target.form.requestSubmit();
});

// Signing in again, in another tab, changes the token. What was typed here must not be lost to it.
const csrfCookie = () => document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1];

function renewCsrfToken(form) {
  const field = form.querySelector("[name=csrfmiddlewaretoken]");
  if (field && csrfCookie()) field.value = csrfCookie();
}

// A double click must not enter a contract twice.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post") return;
  const question = form.dataset.confirm;
  if (form.dataset.sent || (question && !confirm(question))) return event.preventDefault();
  form.dataset.sent = "yes";
  renewCsrfToken(form);
  event.submitter?.classList.add("btn-loading");
});
document.addEventListener("htmx:configRequest", ({ detail: { verb, parameters } }) => {
  if (verb === "post" && csrfCookie()) parameters.csrfmiddlewaretoken = csrfCookie();
});
addEventListener("pageshow", () => {
  // After Back, the browser puts back what was typed, and doesn't tell the pickers.
  setTimeout(() => {
    for (const select of document.querySelectorAll("select[data-picker].tomselected")) select.tomselect.sync();
  });
  for (const form of document.querySelectorAll("[data-sent]")) delete form.dataset.sent;
  for (const button of document.querySelectorAll(".btn-loading")) button.classList.remove("btn-loading");
});

// Figures that can't be refreshed must not pass for current.
document.addEventListener("htmx:afterRequest", ({ detail: { successful, xhr } }) => {
  document.getElementById("offline").hidden = successful || xhr.status === 401;
  document.getElementById("signed-out").hidden = xhr.status !== 401;
});
