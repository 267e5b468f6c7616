import { expect, test } from 'vitest';
import { colour, svgDocument, tag } from '../src/picture/svg.js';

test('text stays text, in content and in attributes', () => {
  const name = '"><script>&\u0001\ud800😀';
  const escaped = '&#34;&#62;&#60;script&#62;&#38;\uFFFD\uFFFD😀';
  const picture = svgDocument(name, 10, 20, [
    tag('text', { id: name, x: 1 / 3, y: undefined }, name),
  ]);
  expect(picture).toContain(`<title>${escaped}</title>`);
  expect(picture).toContain(`<text id="${escaped}" x="0.333">${escaped}</text>`);
  expect(picture).toMatch(/^<svg xmlns="http:\/\/www.w3.org\/2000\/svg" [^>]*viewBox="0 0 10 20"/);
});

test('colours do not repeat soon', () => {
  expect(new Set(Array.from({ length: 100 }, (_, index) => colour(index))).size).toBe(100);
});
