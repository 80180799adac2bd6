const reference = document.getElementById("reference");
const FIRST = ["quotes", "contracts", "capacity"];
const rank = (tag) => (FIRST.includes(tag) ? FIRST.indexOf(tag) : FIRST.length);

SwaggerUIBundle({
  domNode: reference,
  url: reference.dataset.schema,
  validatorUrl: null, // it would send the document to swagger.io
  deepLinking: false, // it puts a link inside each button, which screen readers can't reach
  defaultModelsExpandDepth: -1,
  tagsSorter: (one, other) => rank(one) - rank(other),
  syntaxHighlight: false,
});

// Swagger UI leaves its examples out of the keyboard's reach, and some lists without a name.
new MutationObserver(() => {
  for (const example of reference.querySelectorAll("pre:not([tabindex])")) example.tabIndex = 0;
  for (const list of reference.querySelectorAll("select:not([aria-label])")) {
    list.ariaLabel = list.closest("[data-param-name]")?.dataset.paramName ?? "Example";
  }
}).observe(reference, { childList: true, subtree: true });
