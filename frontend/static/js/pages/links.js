/** Buttons that copy a link's address, where the browser allows it. */

for (const button of navigator.clipboard ? document.querySelectorAll("[data-copy]") : []) {
  button.hidden = false;
  button.onclick = () =>
    navigator.clipboard.writeText(button.dataset.copy).then(
      () => (button.textContent = "Copied"),
      () => (button.textContent = "Copy it by hand"),
    );
}
