/** Browsers and Node both have this, but the package is compiled with the types of neither. */
interface ImportMeta {
  url: string;
}
