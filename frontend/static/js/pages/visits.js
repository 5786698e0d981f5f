/** Keeps the list of viewings up to date. */

import { pause } from "../lib/http.js";

for (;;) {
  await pause(4000);
  if (document.hidden) continue;
  const html = await fetch(location.href).then((response) => response.text()).catch(() => "");
  const [fresh, shown] = [new DOMParser().parseFromString(html, "text/html"), document].map((page) => page.getElementById("visits"));
  if (fresh && !fresh.isEqualNode(shown)) {
    const focused = document.activeElement.id;
    shown.replaceWith(fresh);
    document.getElementById(focused)?.focus();
  }
}
