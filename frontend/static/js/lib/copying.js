/** @param {HTMLButtonElement} button whose `data-copy` selects the field to copy */
export function copyOnClick(button) {
  const label = button.textContent;
  button.ariaLive = "polite";
  button.addEventListener("blur", () => (button.textContent = label));
  button.addEventListener("click", async () => {
    const field = document.querySelector(button.dataset.copy);
    field.select?.();
    try {
      await navigator.clipboard.writeText(field.value ?? field.textContent);
      button.textContent = "Copied";
    } catch {
      button.textContent = "Press Ctrl+C"; // Browsers lend the clipboard only to HTTPS pages.
    }
  });
}
