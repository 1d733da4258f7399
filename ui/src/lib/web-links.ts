// Links from a statement or the manual to the internet.

import { copyText } from './clipboard';
import { toast } from './components';
import { isDesktop } from './desktop';
import { strings } from './text';

/**
 * Makes the links under `root` open beside the contest. The desktop window shows only Podium's
 * pages, so there a click copies the address.
 */
export function prepareWebLinks(root: ParentNode): void {
  for (const link of root.querySelectorAll<HTMLAnchorElement>('a[href]:not([href^="#"])')) {
    const address = link.getAttribute('href') ?? '';
    Object.assign(link, { target: '_blank', rel: 'noreferrer', title: address });
    link.classList.toggle('worded', !address.includes(link.textContent.trim()));
    if (!isDesktop) continue;
    link.onclick = (event) => {
      event.preventDefault();
      toast(copyText(address) ? strings.addressCopied(address) : address);
    };
  }
}
