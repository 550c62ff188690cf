/** Lets the types be checked before the first build has made the file. */
declare module "*.bin" {
  const path: string;
  export default path;
}
