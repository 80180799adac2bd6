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
