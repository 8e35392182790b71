// Replaces the page's contents with the server's newest drawing, once a second.
async function refresh() {
  let lost = false;
  try {
    const response = await fetch(location.origin + location.pathname, { signal: AbortSignal.timeout(5000) });
    if (!response.ok) throw new Error(response.statusText);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    document.querySelector("main").replaceWith(page.querySelector("main"));
    document.body.dataset.refreshed = "true";
  } catch {
    lost = true;
  }
  document.getElementById("lost").hidden = !lost;
  setTimeout(refresh, 1000);
}
setTimeout(refresh, 1000);
