// Draws a PDF's pages as pictures, since a PDF in a frame cannot be printed with the page around it.

import {
  getDocument,
  GlobalWorkerOptions,
  type PDFPageProxy,
} from 'pdfjs-dist/legacy/build/pdf.mjs';
import worker from 'pdfjs-dist/legacy/build/pdf.worker.mjs?worker&url';

GlobalWorkerOptions.workerSrc = worker;

export const MAX_PAGES = 50;
const POINTS_PER_INCH = 72;
const DOTS_PER_INCH = 220;
/** A poster is drawn at a lower resolution. */
const MAX_SIDE_DOTS = 3000;
/** The longer side of the sketch in which the margins are found. */
const SKETCH_DOTS = 400;

/** A part of a page, in points. */
type Box = Record<'left' | 'top' | 'width' | 'height', number>;

export interface PdfPage {
  /** An object URL, which the caller revokes. */
  src: string;
  widthPoints: number;
}

async function draw(page: PDFPageProxy, box: Box, scale: number): Promise<HTMLCanvasElement> {
  const canvas = document.createElement('canvas');
  canvas.width = Math.ceil(box.width * scale);
  canvas.height = Math.ceil(box.height * scale);
  const offsets = { offsetX: -box.left * scale, offsetY: -box.top * scale };
  await page.render({ canvas, viewport: page.getViewport({ scale, ...offsets }), intent: 'print' })
    .promise;
  return canvas;
}

/** The page without its white margins. The paper has its own, and both would shrink the text. */
async function inkedBox(page: PDFPageProxy): Promise<Box> {
  const { width, height } = page.getViewport({ scale: 1 });
  const whole = { left: 0, top: 0, width, height };
  const scale = SKETCH_DOTS / Math.max(width, height);
  const sketch = await draw(page, whole, scale);
  const dots = sketch.getContext('2d')?.getImageData(0, 0, sketch.width, sketch.height).data ?? [];
  let [left, top, right, bottom] = [Infinity, Infinity, -1, -1];
  for (let at = 0; at < dots.length; at += 4) {
    if (dots[at] === 255 && dots[at + 1] === 255 && dots[at + 2] === 255) continue;
    const [x, y] = [(at / 4) % sketch.width, Math.floor(at / 4 / sketch.width)];
    [left, right] = [Math.min(left, x), Math.max(right, x)];
    [top, bottom] = [Math.min(top, y), y];
  }
  if (bottom < 0) return whole;
  return {
    left: (left - 1) / scale,
    top: (top - 1) / scale,
    width: (right - left + 3) / scale,
    height: (bottom - top + 3) / scale,
  };
}

async function pictureOf(page: PDFPageProxy): Promise<PdfPage> {
  const box = await inkedBox(page);
  const scale = Math.min(
    DOTS_PER_INCH / POINTS_PER_INCH,
    MAX_SIDE_DOTS / Math.max(box.width, box.height),
  );
  const canvas = await draw(page, box, scale);
  const picture = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  canvas.width = 0;
  if (!picture) throw new Error('the browser is out of memory');
  return { src: URL.createObjectURL(picture), widthPoints: box.width };
}

export async function drawPages(url: string): Promise<PdfPage[]> {
  // The security policy allows neither generated code nor WebAssembly.
  const loading = getDocument({ url, isEvalSupported: false, useWasm: false });
  try {
    const pdf = await loading.promise;
    if (pdf.numPages > MAX_PAGES) throw new Error(`it has more than ${MAX_PAGES} pages`);
    const pages = [];
    for (let number = 1; number <= pdf.numPages; number++)
      pages.push(await pictureOf(await pdf.getPage(number)));
    return pages;
  } finally {
    void loading.destroy();
  }
}
