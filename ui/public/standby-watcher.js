// A worker that makes a page's requests to the standby. The host serves it with a content security
// policy that admits the standby's address alone, which the page's own policy does not.

/** @param {MessageEvent<{ url: string, body?: string, millis: number }>} event */
onmessage = async ({ data: { url, body, millis }, ports: [port] }) => {
  const timeout = new AbortController();
  const timer = setTimeout(() => timeout.abort(), millis);
  try {
    const method = body === undefined ? 'GET' : 'POST';
    const response = await fetch(url, { method, body, signal: timeout.signal });
    port.postMessage({ status: response.status, json: await response.json() });
  } catch {
    port.postMessage(undefined);
  }
  clearTimeout(timer);
};
