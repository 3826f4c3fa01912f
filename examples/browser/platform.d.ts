/** The bundler puts the image in the worker, so that the page has nothing to fetch. */
declare module "*.platform" {
  const bytes: Uint8Array;
  export default bytes;
}
