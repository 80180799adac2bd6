// The menu, tables on a phone, and rounded figures.

const closeAccountMenu = () => document.querySelector(".account")?.removeAttribute("open");

document.addEventListener("click", ({ target }) => {
  if (!target.closest(".account")) closeAccountMenu();
  const toggle = target.closest(".menu-toggle");
  toggle?.setAttribute("aria-expanded", toggle.getAttribute("aria-expanded") !== "true");
  // A finger can't hover, so a tap swaps a rounded figure with the exact one in its title.
  if (target.matches(".rounded-figure") && !target.closest("a")) {
    [target.textContent, target.title] = [target.title, target.textContent];
  }
});

document.addEventListener("keydown", ({ key, target }) => {
  if (key !== "Escape" || !target.closest(".account")) return;
  closeAccountMenu();
  document.querySelector(".account summary").focus();
});

htmx.onLoad((root) => {
  // On a phone each row is a card, in which a cell shows its column's heading: see phone.css.
  for (const table of root.querySelectorAll("table.stacks")) {
    const headings = [...table.tHead.rows[0].cells].map((cell) => cell.textContent.replace(/[↑↓]/, "").trim());
    for (const cell of table.querySelectorAll("td:not([colspan])")) cell.dataset.label = headings[cell.cellIndex];
  }
});
