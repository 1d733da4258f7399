<!-- A statement's HTML, with its pictures and formulas. -->
<script lang="ts">
  import { prepareWebLinks } from '../web-links';
  import './prose.css';

  interface Props {
    /** Sanitized by the server. */
    html: string;
    language: string;
    /** The address of the picture that the statement calls `assets/NAME`. */
    picture: (name: string) => string;
  }

  let { html, language, picture }: Props = $props();

  async function layOut(element: HTMLElement, formulas: HTMLElement[]) {
    element.setAttribute('aria-busy', 'true');
    // Without KaTeX the formulas stay readable as TeX.
    if (formulas.length > 0)
      await import('./math').then(({ typeset }) => typeset(formulas)).catch(() => undefined);
    element.removeAttribute('aria-busy');
    // What is too wide scrolls, and so needs keyboard focus.
    for (const part of [element, ...element.querySelectorAll<HTMLElement>('.display, table')]) {
      if (part.scrollWidth > part.clientWidth) part.tabIndex = 0;
    }
  }

  function fill(element: HTMLElement) {
    // A template's content is inert, so no picture is requested before its address is set.
    const template = document.createElement('template');
    template.innerHTML = html;
    for (const image of template.content.querySelectorAll('img')) {
      const name = (image.getAttribute('src') ?? '').replace(/^assets\//, '');
      image.src = picture(decodeURIComponent(name));
    }
    // Markdown cannot write the empty corner of a table as anything but a heading.
    for (const corner of template.content.querySelectorAll('th:empty:not([colspan], [rowspan])')) {
      corner.replaceWith(document.createElement('td'));
    }
    const formulas = [...template.content.querySelectorAll<HTMLElement>('.math')];
    element.replaceChildren(template.content);
    prepareWebLinks(element);
    void layOut(element, formulas);
  }
</script>

<div class="prose" lang={language || undefined} {@attach fill}></div>
