// Fetches a page that the server writes for paper.

import { ApiError, refusalError } from '$lib/api/client';
import { strings } from '$lib/text';

export interface PaperPage {
  style: string;
  /** HTML, in which the server has escaped all that users wrote. */
  body: string;
}

const between = (html: string, tag: string) =>
  html.slice(html.indexOf(`<${tag}>`) + tag.length + 2, html.lastIndexOf(`</${tag}>`));

export async function fetchPage(href: string): Promise<PaperPage> {
  const response = await fetch(href).catch(() => {
    throw new ApiError('unreachable', strings.unreachable);
  });
  if (!response.ok) throw refusalError(response.status, await response.json().catch(() => null));
  const html = await response.text();
  return { style: between(html, 'style'), body: between(html, 'body') };
}
