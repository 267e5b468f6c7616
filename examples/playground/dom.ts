export function byId<Kind extends HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** Points an attribute at a blob, or at nothing, and frees the blob that it pointed at. */
export function setBlob(
  element: HTMLElement,
  attribute: string,
  text: string | undefined,
  type: string,
): void {
  URL.revokeObjectURL(element.getAttribute(attribute) ?? '');
  element.hidden = text === undefined;
  if (text === undefined) element.removeAttribute(attribute);
  else element.setAttribute(attribute, URL.createObjectURL(new Blob([text], { type })));
}
